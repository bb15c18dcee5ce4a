/* Random breps at every scale and at map coordinates, against their formulas. */
#include "layers/geometry/curved/mesher.h"
#include "meshes.h"
#include "support.h"

#define TURN (2 * SDTF_PI)

enum { FINE = 240, MOST_POINTS = 600 };

static sdtf_geometry_options options;
static sdtf_context *context;
static sdtf_builder b;
static sdtf_mesher m;
static uint64_t seed = 15;
static int round_number;

/* Where a round's brep lies: a point of the test is at origin + x * axes[0] + ... */
static sdtf_xyz origin, axes[3];
static double scale;

static const sdtf_xyz nowhere, x_axis = {1, 0, 0}, y_axis = {0, 1, 0}, z_axis = {0, 0, 1};

static void start(void)
{
    cr_assert(sdtf_context_create(NULL, &context, NULL) == SDTF_OK);
    options = (sdtf_geometry_options){SDTF_GEOMETRY_EDGES, .max_vertices = 1 << 24,
                                      .max_triangles = 1 << 22};
    sdtf_builder_start(&b, context, &options);
    b.doubles = true;
}

static void stop(void)
{
    sdtf_mesher_free(&m);
    sdtf_builder_free(&b);
    sdtf_context_release(context);
}

TestSuite(breps, .init = start, .fini = stop);

static double between(double low, double high)
{
    return low + (high - low) * random_below(&seed, 1 << 30) / (1 << 30);
}

static sdtf_xyz turned(sdtf_xyz v)
{
    return sdtf_plus(sdtf_mix(v.x, axes[0], v.y, axes[1]), sdtf_times(v.z, axes[2]));
}

static sdtf_xyz placed(sdtf_xyz p)
{
    return sdtf_plus(origin, turned(p));
}

/* Every other round has a tolerance, and every third lies at map coordinates. */
static bool next_round(int rounds)
{
    if (round_number++ == rounds)
        return false;
    scale = pow(10, between(-3, 6));
    origin = round_number % 3 ? nowhere : (sdtf_xyz){2600000, 1200000, 400};
    sdtf_xyz up = sdtf_unit((sdtf_xyz){between(-1, 1), between(-1, 1), between(-1, 1)});
    axes[2] = sdtf_times(scale, up);
    axes[0] = sdtf_times(scale, sdtf_across(up));
    axes[1] = sdtf_cross(up, axes[0]);
    options.tolerance = round_number % 2 ? 0 : scale * pow(10, between(-3, -0.5));
    options.angle = options.tolerance > 0 ? 45 : 7.5;
    sdtf_builder_reset(&b);
    sdtf_mesher_begin(&m, &b);
    SDTF_EXTEND(m.task, m.brep.surfaces, 64); /* so that they stay where they are */
    m.brep.surfaces.count = 0;
    return true;
}

/* ---- Building ---- */

static const sdtf_surface *add_surface(sdtf_surface surface)
{
    SDTF_PUSH(m.task, m.brep.surfaces, surface);
    return &m.brep.surfaces.data[m.brep.surfaces.count - 1];
}

static sdtf_track whole(sdtf_curve curve)
{
    return (sdtf_track){curve, .range = sdtf_domain_of(&m.forms, curve)};
}

static sdtf_curve polyline(const sdtf_xyz *at, uint32_t count)
{
    sdtf_weighted points[MOST_POINTS];
    double knots[MOST_POINTS];
    for (uint32_t i = 0; i < count; i++) {
        points[i] = (sdtf_weighted){at[i], 1};
        knots[i] = i > 0 ? knots[i - 1] + pow(10, between(-1, 1)) : between(-100, 100);
    }
    return sdtf_make_nurbs(&m.forms, &(sdtf_nurbs){1, count, knots, points});
}

/* The same line as a smooth curve of some degree, which has each point so many times. */
static sdtf_curve stacked(const sdtf_xyz *at, uint32_t count)
{
    sdtf_weighted points[MOST_POINTS];
    double knots[MOST_POINTS];
    uint32_t degree = 2 + random_below(&seed, 2);
    for (uint32_t i = 0; i < (count + 1) * degree; i++) {
        points[i] = (sdtf_weighted){at[i / degree % count], 1};
        knots[i] = i;
    }
    return sdtf_make_nurbs(&m.forms, &(sdtf_nurbs){degree, count * degree, knots, points});
}

/* A closed cubic near FINE points, as an intersection gives. It starts near the first. */
static sdtf_curve fitted(const sdtf_xyz *at)
{
    sdtf_weighted points[FINE + 3];
    double knots[FINE + 5];
    for (int i = 0; i < FINE + 5; i++) {
        knots[i] = i;
        if (i < FINE + 3)
            points[i] =
                (sdtf_weighted){sdtf_mix(8.0 / 6, at[(i + FINE - 1) % FINE], -1.0 / 6,
                                         sdtf_plus(at[(i + FINE - 2) % FINE], at[i % FINE])),
                                1};
    }
    return sdtf_make_nurbs(&m.forms, &(sdtf_nurbs){3, FINE + 3, knots, points});
}

static uint32_t add_edge(sdtf_track track, sdtf_xyz from, sdtf_xyz to)
{
    SDTF_PUSH(m.task, m.brep.edges, (sdtf_edge){track, {from, to}, .gap = 1e-4 * scale});
    return (uint32_t)m.brep.edges.count - 1;
}

/* The track runs as the edge does. */
static void add_trim(sdtf_track track, uint32_t edge, bool against, bool ends_loop)
{
    if (against)
        track.range = (sdtf_interval){track.range.to, track.range.from};
    SDTF_PUSH(m.task, m.brep.trims,
              (sdtf_trim){track, edge, .against = against, .ends_loop = ends_loop});
}

/* Of the trims since the last face. */
static void add_face(const sdtf_surface *surface, sdtf_xyz normal, bool reversed)
{
    sdtf_run before =
        m.brep.faces.count > 0 ? m.brep.faces.data[m.brep.faces.count - 1].trims : (sdtf_run){0};
    uint32_t first = before.first + before.count;
    SDTF_PUSH(m.task, m.brep.faces,
              (sdtf_face){surface, normal, reversed,
                          .trims = {first, (uint32_t)m.brep.trims.count - first}});
}

/* The trims of the only surface, to which holes can be added. */
static void open_surface(void)
{
    sdtf_brep_of_surface(&m.brep);
    m.brep.faces.count = 0;
}

static sdtf_surface revolved(sdtf_curve profile)
{
    sdtf_curve around = sdtf_make_arc(&m.forms, nowhere, x_axis, y_axis, (sdtf_interval){0, TURN});
    return (sdtf_surface){
        SDTF_REVOLVED,
        .curves = {sdtf_with_domain(&m.forms, around, (sdtf_interval){0, TURN}), profile},
        .origin = origin, .axis = sdtf_unit(axes[2])};
}

/* ---- Checking ---- */

static const sdtf_shape *mesh(void)
{
    sdtf_mesh_brep(&m, "brep");
    cr_assert(sdtf_builder_ok(&b), "round %d: %s", round_number, b.task.error.message);
    cr_assert(b.shapes.count == 2 && b.shapes.data[1].edges, "round %d", round_number);
    return b.shapes.data;
}

/* In the test's own coordinates. An open one has no volume. */
static void expect_sizes(const sdtf_shape *shape, double area, double volume)
{
    mesh_facts own = facts_of(shape);
    double area_off = own.area / (area * scale * scale) - 1,
           volume_off = own.volume / (volume * pow(scale, 3)) - 1;
    cr_expect(volume == 0 || (own.open == 0 && own.crowded == 0 && own.volume > 0),
              "round %d: %zu open, %zu crowded", round_number, own.open, own.crowded);
    cr_expect(own.backwards <= (options.tolerance > 0 ? 0.05 : 1e-3) * own.area,
              "round %d: %g is backwards", round_number, own.backwards / own.area);
    cr_expect(options.tolerance > 0 || fabs(area_off) <= 0.005, "round %d: the area is off by %g",
              round_number, area_off);
    cr_expect(options.tolerance > 0 || volume == 0 || fabs(volume_off) <= 0.01,
              "round %d: the volume is off by %g", round_number, volume_off);
}

static void expect_near(const sdtf_shape *shape, const sdtf_xyz *points, size_t count)
{
    double tolerance =
        options.tolerance > 0 ? options.tolerance : sdtf_diagonal(shape->bounds) / 500;
    double farthest = farthest_from(shape, points, count);
    cr_expect(farthest <= tolerance + 1e-4 * scale, "round %d: a point is %g tolerances away",
              round_number, farthest / tolerance);
}

/* ---- A ball with slices off: a seam, poles, holes, and trims with parameters of their own ---- */

static sdtf_xyz on_ball(double u, double v)
{
    return (sdtf_xyz){cos(u) * cos(v), sin(u) * cos(v), sin(v)};
}

/* Adds a circle on the ball, and a hole for it whose ends miss each other. */
static uint32_t cut_ball(sdtf_xyz middle, double angle)
{
    sdtf_xyz x = sdtf_times(sin(angle), sdtf_across(middle)), y = sdtf_cross(middle, x),
             flat[FINE + 1];
    sdtf_xyz centre = sdtf_times(cos(angle), middle), first = placed(sdtf_plus(centre, x));
    for (int i = 0; i <= FINE; i++) {
        sdtf_xyz at = sdtf_plus(centre, sdtf_mix(cos(TURN * i / FINE), x, sin(TURN * i / FINE), y));
        flat[i] = (sdtf_xyz){atan2(-at.y, -at.x) + SDTF_PI, asin(at.z), 0};
    }
    flat[FINE].x += between(-1e-4, 1e-4) * angle;
    sdtf_curve circle =
        sdtf_make_arc(&m.forms, placed(centre), turned(x), turned(y), (sdtf_interval){0, TURN});
    uint32_t edge = add_edge(whole(circle), first, first);
    add_trim(whole(random_below(&seed, 2) ? polyline(flat, FINE + 1) : fitted(flat)), edge, true,
             true);
    return edge;
}

Test(breps, a_sliced_ball_is_closed_and_faces_outwards_whichever_way_it_was_made)
{
    while (next_round(60)) {
        sdtf_interval half = {-SDTF_PI / 2, SDTF_PI / 2};
        const sdtf_surface *ball = add_surface(revolved(sdtf_with_domain(
            &m.forms, sdtf_make_arc(&m.forms, origin, axes[0], axes[2], half), half)));
        open_surface();
        sdtf_xyz middles[12], points[MOST_POINTS];
        double angles[12], area = 2 * TURN, volume = 2 * TURN / 3;
        uint32_t edges[12], count = 0, kept = 0;
        for (int tries = 0; tries < 12; tries++) {
            double u = between(0, TURN), v = between(-1.2, 1.2);
            sdtf_xyz middle = on_ball(u, v);
            double room = cos(u) > 0 ? asin(fabs(middle.y)) : SDTF_PI / 2 - fabs(v) - 0.2;
            room = fmin(room, SDTF_PI / 2 - fabs(v) - 0.2);
            for (uint32_t i = 0; i < count; i++)
                room = fmin(room, acos(sdtf_dot(middle, middles[i])) - angles[i]);
            if (room < 0.01)
                continue;
            /* Some nearly touch, and some are tiny. */
            double angle =
                tries % 3 ? room - pow(10, between(-3, -2)) : room * pow(10, between(-3, 0)) * 0.9;
            double height = 1 - cos(angle);
            edges[count] = cut_ball(middles[count] = middle, angles[count] = angle);
            count++;
            area += SDTF_PI * (pow(sin(angle), 2) - 2 * height);
            volume -= SDTF_PI * height * height * (1 - height / 3);
        }
        bool inwards = random_below(&seed, 2);
        add_face(ball, nowhere, inwards);
        for (uint32_t i = 0; i < count; i++) {
            bool backwards = random_below(&seed, 2);
            add_trim((sdtf_track){0}, edges[i], backwards, true);
            add_face(NULL, sdtf_times(backwards ? -1 : 1, sdtf_unit(turned(middles[i]))),
                     inwards != backwards);
        }
        for (int i = 0; i < MOST_POINTS; i++) {
            sdtf_xyz at = on_ball(between(0, TURN), asin(between(-1, 1)));
            for (uint32_t k = 0; k < count; k++)
                at = sdtf_mix(1, at, -fmax(sdtf_dot(at, middles[k]) - cos(angles[k]), 0),
                              middles[k]);
            points[kept++] = placed(at);
        }
        const sdtf_shape *shape = mesh();
        expect_sizes(shape, area, volume);
        expect_near(shape, points, kept);
    }
}

/* ---- A sheet of any degree, with a random trim ---- */

typedef struct sheet {
    sdtf_nurbs ways[2];
    double knots[2][24];
    sdtf_weighted points[12 * 12];
} sheet;

static sdtf_xyz on_sheet(const sheet *s, double u, double v)
{
    sdtf_xyz sum = {0};
    double weight = 0, across[12];
    for (uint32_t k = 0; k < s->ways[1].count; k++)
        across[k] = b_spline(&s->ways[1], k, s->ways[1].degree, v);
    for (uint32_t i = 0; i < s->ways[0].count; i++) {
        double along = b_spline(&s->ways[0], i, s->ways[0].degree, u);
        for (uint32_t k = 0; k < s->ways[1].count; k++) {
            sum = sdtf_mix(1, sum, along * across[k], s->points[i * s->ways[1].count + k].at);
            weight += along * across[k] * s->points[i * s->ways[1].count + k].weight;
        }
    }
    return sdtf_times(1 / weight, sum);
}

/* Its domain is from 0 to 1, and its knots are not clamped. */
static const sdtf_surface *add_sheet(sheet *s, uint32_t lowest_degree)
{
    sdtf_surface out = {.kind = SDTF_NURBS};
    for (int axis = 0; axis < 2; axis++) {
        uint32_t degree = lowest_degree + random_below(&seed, 4),
                 spans = 1 + random_below(&seed, 5);
        s->ways[axis] = (sdtf_nurbs){degree, degree + spans, s->knots[axis], NULL};
        out.net.knots[axis] = m.forms.knots.count;
        for (uint32_t i = 0; i < spans + 2 * degree - 1; i++) {
            double place = i + 1.0 - degree;
            s->knots[axis][i] =
                (place + (place == 0 || place == spans ? 0 : between(-0.3, 0.3))) / spans;
            SDTF_PUSH(m.task, m.forms.knots, s->knots[axis][i]);
        }
        out.curves[axis] = sdtf_make_spans(&m.forms, &s->ways[axis]);
    }
    out.net.points = m.forms.points.count;
    uint32_t row = out.net.row = s->ways[1].count;
    double height = between(0, 0.4), stretch = pow(10, between(-1, 0)), shear = between(-0.3, 0.3);
    for (uint32_t i = 0; i < s->ways[0].count * row; i++) {
        uint32_t column = i / row;
        double x = column * 0.4, weight = between(0.6, 1.6);
        sdtf_xyz at = {x, stretch * (i % row) * 0.4 + shear * x, between(-height, height)};
        s->points[i] = (sdtf_weighted){sdtf_times(weight, at), weight};
        SDTF_PUSH(m.task, m.forms.points, (sdtf_weighted){sdtf_times(weight, placed(at)), weight});
    }
    return add_surface(out);
}

typedef struct star {
    double radius, waves[3], phases[3];
} star;

static sdtf_xyz in_star(const star *s, double share, double turns)
{
    double radius = 1;
    for (int i = 0; i < 3; i++)
        radius += s->waves[i] * sin((i + 2) * TURN * turns + s->phases[i]);
    radius *= share * s->radius;
    return (sdtf_xyz){0.5 + radius * cos(TURN * turns), 0.5 + radius * sin(TURN * turns), 0};
}

static sdtf_xyz sheet_in_star(const sheet *s, const star *outline, double share, double turns)
{
    sdtf_xyz at = in_star(outline, share, turns);
    return on_sheet(s, at.x, at.y);
}

static void add_star(const sheet *s, const star *outline, double share, bool hole)
{
    sdtf_xyz flat[FINE], space[FINE];
    for (int i = 0; i < FINE; i++) {
        double turns = (double)i / FINE;
        flat[i] = in_star(outline, share, turns + 0.1 * sin(TURN * turns));
        space[i] = placed(sheet_in_star(s, outline, share, turns));
    }
    add_trim(whole(fitted(flat)), add_edge(whole(fitted(space)), space[0], space[0]), hole, true);
}

/* Of the quads of a fine mesh, with the next finer one's gain added again by a third. */
static double area_in_star(const sheet *s, const star *outline, double inner)
{
    enum { RINGS = 24, RAYS = 200 };
    static sdtf_xyz at[RINGS + 1][RAYS + 1];
    double sums[3] = {0};
    for (int i = 0; i <= RINGS; i++)
        for (int k = 0; k <= RAYS; k++)
            at[i][k] = sheet_in_star(s, outline, inner + (1 - inner) * i / RINGS, (double)k / RAYS);
    for (int step = 1; step <= 2; step++)
        for (int i = 0; i < RINGS; i += step)
            for (int k = 0; k < RAYS; k += step)
                sums[step] +=
                    sdtf_length(sdtf_cross(sdtf_minus(at[i + step][k + step], at[i][k]),
                                           sdtf_minus(at[i][k + step], at[i + step][k]))) /
                    2;
    return sums[1] + (sums[1] - sums[2]) / 3;
}

static size_t lines_of(const sdtf_shape *edges)
{
    return edges->vertex_count - edges->polyline_count;
}

Test(breps, a_trimmed_sheet_of_any_degree_is_open_only_at_its_edges)
{
    while (next_round(48)) {
        sheet s;
        const sdtf_surface *surface = add_sheet(&s, 2);
        star outline = {.radius = between(0.05, 0.3)};
        for (int i = 0; i < 3; i++) {
            outline.waves[i] = between(0, 0.2);
            outline.phases[i] = between(0, TURN);
        }
        double inner = random_below(&seed, 3) ? 1 - pow(10, between(-2, -0.1)) : 0;
        add_star(&s, &outline, 1, false);
        if (inner > 0)
            add_star(&s, &outline, inner, true);
        add_face(surface, nowhere, random_below(&seed, 2));
        sdtf_xyz points[MOST_POINTS];
        for (int i = 0; i < MOST_POINTS; i++)
            points[i] = placed(sheet_in_star(&s, &outline, between(inner, 1), between(0, 1)));
        const sdtf_shape *shape = mesh();
        cr_expect(facts_of(shape).open == lines_of(shape + 1), "round %d", round_number);
        expect_sizes(shape, area_in_star(&s, &outline, inner), 0);
        expect_near(shape, points, MOST_POINTS);
    }
}

Test(breps, a_whole_sheet_with_kinks_is_the_same_with_and_without_the_triangulation)
{
    while (next_round(40)) {
        sheet s;
        add_sheet(&s, 1);
        sdtf_xyz points[MOST_POINTS];
        for (int i = 0; i < MOST_POINTS; i++)
            points[i] = placed(on_sheet(&s, between(0, 1), between(0, 1)));
        double areas[2];
        for (int plain = 0; plain < 2; plain++) {
            sdtf_builder_reset(&b);
            m.brep.edges.count = m.brep.trims.count = m.brep.faces.count = 0;
            m.plain = plain;
            sdtf_brep_of_surface(&m.brep);
            const sdtf_shape *shape = mesh();
            mesh_facts own = facts_of(shape);
            cr_expect(own.open == lines_of(shape + 1) && own.crowded == 0, "round %d",
                      round_number);
            expect_near(shape, points, MOST_POINTS);
            areas[plain] = own.area;
        }
        cr_expect(options.tolerance > 0 || fabs(areas[0] / areas[1] - 1) < 0.005, "round %d: %g",
                  round_number, areas[0] / areas[1]);
    }
}

/* ---- Revolved and extruded ---- */

Test(breps, a_revolved_polygon_has_sharp_edges_and_a_thin_ring_stays_round)
{
    while (next_round(40)) {
        double area = 0, volume = 0,
               thin = fmax(pow(10, between(-3.5, -0.3)), 1e-11 * origin.x / scale);
        sdtf_xyz at[8], space[8];
        for (int i = 0; i < 8; i++) {
            at[i] = (sdtf_xyz){i % 7 ? between(0.2, 1) : 0, 0, i + between(0, 0.9)};
            space[i] = placed(at[i]);
            if (i > 0) {
                double r = at[i].x, s = at[i - 1].x;
                area += SDTF_PI * (r + s) * sdtf_distance(at[i], at[i - 1]);
                volume += SDTF_PI * (r * r + r * s + s * s) * (at[i].z - at[i - 1].z) / 3;
            }
        }
        bool ring = round_number % 5 == 0;
        sdtf_surface surface =
            revolved(ring ? sdtf_make_arc(&m.forms, placed(x_axis), sdtf_times(thin, axes[0]),
                                          sdtf_times(thin, axes[2]), (sdtf_interval){0, TURN})
                     : round_number % 5 > 2 ? stacked(space, 8)
                                            : polyline(space, 8));
        surface.transposed = random_below(&seed, 2);
        add_surface(surface);
        sdtf_brep_of_surface(&m.brep);
        const sdtf_shape *shape = mesh();
        expect_sizes(shape, ring ? TURN * TURN * thin : area,
                     ring ? TURN * SDTF_PI * thin * thin : volume);
        /* A normal that was shared across a kink would lean towards the neighbour's. */
        for (size_t i = 0; !ring && i < 3 * (size_t)shape->triangle_count; i++) {
            const uint32_t *own = shape->indices + i / 3 * 3;
            double lean = sdtf_dot(sdtf_minus(sdtf_floats_at(shape->normals, own[0]),
                                              sdtf_floats_at(shape->normals, own[i % 3])),
                                   axes[2]);
            cr_expect(fabs(lean) < 0.03 * scale, "round %d: %g at the scale %g", round_number,
                      lean / scale, scale);
        }
    }
}

/* Of a circle's arc about its chord, and of an ellipse about its short axis. Either can be thinner
 * than the tolerance. */
Test(breps, a_spindle_and_a_lentil_keep_their_area_and_volume)
{
    while (next_round(40)) {
        double a = fmax(pow(10, between(-1.7, 0)), sqrt(1e-10 * origin.x / scale)), s = sin(a),
               c = cos(a), e = sqrt(1 - a * a);
        bool lentil = random_below(&seed, 2);
        add_surface(revolved(lentil
                                 ? sdtf_make_arc(&m.forms, origin, axes[0], sdtf_times(a, axes[2]),
                                                 (sdtf_interval){-TURN / 4, TURN / 4})
                                 : sdtf_make_arc(&m.forms, placed(sdtf_times(-c, x_axis)), axes[0],
                                                 axes[2], (sdtf_interval){-a, a})));
        sdtf_brep_of_surface(&m.brep);
        expect_sizes(mesh(), lentil ? TURN * (1 + a * a * atanh(e) / e) : 2 * TURN * (s - a * c),
                     lentil ? 2 * TURN * a / 3 : TURN * (s - s * s * s / 3 - a * c));
    }
}

Test(breps, a_rough_terrain_gets_a_wider_angle_unless_one_is_chosen)
{
    enum { SIDE = 60 };
    uint32_t triangles[2] = {0};
    for (int chosen = 0; chosen < 2 && next_round(2); chosen++) {
        options = (sdtf_geometry_options){options.flags, .angle = chosen ? 7 : SDTF_DEFAULT_ANGLE,
                                          .max_vertices = 1 << 24, .max_triangles = 1 << 22};
        for (int i = 0; i < SIDE + 2; i++)
            SDTF_PUSH(m.task, m.forms.knots, i);
        for (int x = 0; x < SIDE; x++)
            for (int y = 0; y < SIDE; y++)
                SDTF_PUSH(m.task, m.forms.points, (sdtf_weighted){{x, y, between(0, 1.5)}, 1});
        sdtf_curve spans =
            sdtf_make_spans(&m.forms, &(sdtf_nurbs){3, SIDE, m.forms.knots.data, NULL});
        add_surface((sdtf_surface){SDTF_NURBS, .curves = {spans, spans}, .net.row = SIDE});
        sdtf_brep_of_surface(&m.brep);
        triangles[chosen] = mesh()->triangle_count;
    }
    cr_expect(triangles[0] < 140000 && triangles[1] > 200000, "%u and %u", triangles[0],
              triangles[1]);
}

/* A tube whose wall may be far thinner than the tolerance. A mitre through its axis keeps the area
 * of a wall, and stretches that of a cap. */
Test(breps, a_mitred_tube_with_a_sliver_of_a_wall_does_not_cross_itself)
{
    while (next_round(60)) {
        double wall = pow(10, between(-4, -0.3)), inner = 1 - wall, length = between(3, 30),
               start = between(0, TURN);
        double slopes[] = {between(-1, 1), between(-1, 1)},
               way = random_below(&seed, 2) ? TURN : -TURN;
        size_t first = m.forms.spans.count;
        sdtf_make_arc(&m.forms, nowhere, x_axis, y_axis, (sdtf_interval){0, way});
        sdtf_curve hole =
            sdtf_make_arc(&m.forms, nowhere, sdtf_times(inner, x_axis), sdtf_times(inner, y_axis),
                          (sdtf_interval){start, start - TURN});
        sdtf_with_domain(&m.forms, hole, (sdtf_interval){1, 3});
        sdtf_surface walls = {SDTF_EXTRUDED, random_below(&seed, 2),
                              .curves[0] = sdtf_curve_since(&m.forms, first)};
        walls.curves[1] = sdtf_make_line(&m.forms, nowhere, x_axis);
        double cap = SDTF_PI * (1 - inner * inner), area = TURN * (1 + inner) * length;
        for (int end = 0; end < 2; end++) {
            walls.ends[end].origin = placed(sdtf_times(end * length, z_axis));
            walls.ends[end].x = sdtf_mix(1, axes[0], slopes[end], axes[2]);
            walls.ends[end].y = axes[1];
            area += cap * hypot(1, slopes[end]);
        }
        sdtf_brep_of_extrusion(&m.brep, &m.divider, walls, 2, (bool[]){true, true});
        const sdtf_shape *shape = mesh();
        mesh_facts own = facts_of(shape);
        cr_expect(own.open == 0 && own.backwards == 0, "round %d: %g of %g", round_number,
                  own.backwards / own.area, wall);
        cr_expect(options.tolerance > 0 || fabs(own.area / (area * scale * scale) - 1) < 0.005,
                  "round %d", round_number);
        cr_expect(options.tolerance > 0 || wall < 0.001 ||
                      fabs(own.volume / (cap * length * pow(scale, 3)) - 1) < 0.01,
                  "round %d: %g %g", round_number, own.volume / (cap * length * pow(scale, 3)),
                  wall);
    }
}

/* ---- Flat faces ---- */

static void add_flat_ring(const sdtf_xyz *at, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        sdtf_xyz from = placed(at[i]), to = placed(at[(i + 1) % count]);
        add_trim((sdtf_track){0}, add_edge(whole(sdtf_make_line(&m.forms, from, to)), from, to),
                 false, i + 1 == count);
    }
}

Test(breps, a_lens_keeps_its_area_and_has_no_inner_points)
{
    while (next_round(20)) {
        double half = between(0.02, 1.5);
        sdtf_xyz from = placed(on_ball(-half, 0)), to = placed(on_ball(half, 0));
        sdtf_curve arc =
            sdtf_make_arc(&m.forms, origin, axes[0], axes[1], (sdtf_interval){-half, half});
        add_trim((sdtf_track){0}, add_edge(whole(arc), from, to), false, false);
        add_trim((sdtf_track){0}, add_edge(whole(sdtf_make_line(&m.forms, from, to)), from, to),
                 true, true);
        add_face(NULL, sdtf_unit(axes[2]), false);
        const sdtf_shape *shape = mesh();
        expect_sizes(shape, half - sin(2 * half) / 2, 0);
        cr_expect(shape->triangle_count == lines_of(shape + 1) - 2, "round %d", round_number);
    }
}

Test(breps, trims_that_cross_a_little_are_mended_and_those_that_cross_much_cost_their_face)
{
    while (next_round(12)) {
        bool much = round_number % 4 < 2;
        double over = much ? 30 : 5e-5;
        add_flat_ring((sdtf_xyz[]){{0, 0, 0}, {9, 0, 0}, {9, 9, 0}, {0, 9, 0}}, 4);
        add_flat_ring(
            (sdtf_xyz[]){{1, 1, 0}, {1, 2, 0}, {9 + over, much ? 40 : 3, 0}, {9 + over, 1, 0}}, 4);
        add_face(NULL, sdtf_unit(axes[2]), false);
        add_flat_ring((sdtf_xyz[]){{0, 0, 1}, {9, 0, 1}, {9, 9, 1}}, 3);
        add_face(NULL, sdtf_unit(axes[2]), false);
        options.flags = 0;
        sdtf_mesh_brep(&m, "brep");
        cr_expect(facts_of(b.shapes.data).open == (much ? 3 : 11), "round %d", round_number);
        cr_assert(b.shapes.count == 1U + much && sdtf_builder_ok(&b) != much, "round %d",
                  round_number);
        if (much) {
            cr_expect_str_eq(
                b.task.error.cause,
                "face 0 of the brep is left out: a face's trims cross, or run the wrong way");
            cr_expect(b.shapes.data[1].polyline_count == 8);
        }
    }
}
