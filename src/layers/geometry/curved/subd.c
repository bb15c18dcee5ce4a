/* The rules are from Catmull and Clark, "Recursively Generated B-spline Surfaces on Arbitrary
 * Topological Meshes", 1978; beside creases from Biermann, Levin and Zorin, "Piecewise Smooth
 * Subdivision Surfaces with Normal Control", 2000; for sharp edges from DeRose, Kass and Truong,
 * "Subdivision Surfaces in Character Animation", 1998; and for the limit from Halstead, Kass and
 * DeRose, "Efficient, Fair Interpolation Using Catmull-Clark Surfaces", 1993.
 *
 * Faces and edges add to sums at their neighbours, so no level needs lists of those. */
#include "layers/geometry/curved/subd.h"

#include <string.h>

enum { FEW_FACES = 1 << 14, MOST_LEVELS = 6 };

typedef struct sums {
    sdtf_xyz all;     /* at an edge, its faces' points; at a vertex, those and its neighbours */
    sdtf_xyz creased; /* the neighbours along creases */
    sdtf_xyz sharp;   /* those, and the ones along sharp edges */
    uint32_t faces, edges, creases, sharps;
    float sharpness;
} sums;

static void free_net(sdtf_net *net)
{
    SDTF_FREE_ALL(net->vertices.data, net->edges.data, net->sides.data, net->faces.data);
}

static uint32_t first_side(const sdtf_net *net, size_t face)
{
    return face > 0 ? net->faces.data[face - 1] : 0;
}

static uint32_t side_before(const sdtf_net *net, size_t face, uint32_t side)
{
    return (side > first_side(net, face) ? side : net->faces.data[face]) - 1;
}

static sdtf_xyz point_at(const sdtf_net *net, uint32_t end)
{
    return net->vertices.data[sdtf_net_vertex_at(net, end)].at;
}

/* ---- Sectors: the faces around a vertex from one crease to the next ---- */

static uint32_t root_of(uint32_t *parents, uint32_t side)
{
    while (parents[side] != side)
        side = parents[side] = parents[parents[side]];
    return side;
}

/* Gives each side a parent, by which it leads to one side of the sector at its start. After those
 * comes, for each end of each smooth edge, a side that starts in its sector, or SDTF_NONE. */
static uint32_t *find_sectors(sdtf_task *task, const sdtf_net *net)
{
    uint32_t *parents = sdtf_task_allocate(task, net->sides.count + 2 * net->edges.count, 4);
    if (!parents)
        return NULL;
    uint32_t *at_ends = memset(parents + net->sides.count, 0xff, 8 * net->edges.count);
    for (size_t face = 0; face < net->faces.count; face++) {
        for (uint32_t i = first_side(net, face); i < net->faces.data[face]; i++) {
            const uint32_t ends[] = {net->sides.data[i],
                                     net->sides.data[side_before(net, face, i)] ^ 1};
            parents[i] = i;
            for (int k = 0; k < 2; k++) {
                if (at_ends[ends[k]] != SDTF_NONE)
                    parents[root_of(parents, i)] = root_of(parents, at_ends[ends[k]]);
                else if (!net->edges.data[ends[k] / 2].crease)
                    at_ends[ends[k]] = i;
            }
        }
    }
    return parents;
}

/* Rhino takes a corner's angle in steps of 5 degrees. The sum of its creases' directions has the
 * length 2 cos(angle / 2). */
static double angle_of(sdtf_tag tag, sdtf_xyz directions)
{
    if (tag != SDTF_CORNER)
        return tag == SDTF_DART ? 2 * SDTF_PI : SDTF_PI;
    double angle = 2 * acos(sdtf_lesser(sdtf_length(directions) / 2, 1)), step = SDTF_PI / 36;
    return step * sdtf_greater(round(angle / step), 1);
}

/* A smooth edge's point is drawn towards a tagged end, by how wide a face of its sector is. */
static void find_pulls(sdtf_task *task, sdtf_net *net)
{
    uint32_t *parents = find_sectors(task, net);
    sums *sectors = sdtf_task_zeros(task, net->sides.count, sizeof *sectors);
    for (size_t face = 0; sectors && face < net->faces.count; face++) {
        for (uint32_t i = first_side(net, face); i < net->faces.data[face]; i++) {
            const uint32_t ends[] = {net->sides.data[i],
                                     net->sides.data[side_before(net, face, i)] ^ 1};
            sums *own = &sectors[root_of(parents, i)];
            own->faces++;
            for (int k = 0; k < 2; k++)
                if (net->edges.data[ends[k] / 2].crease)
                    own->sharp = sdtf_plus(
                        own->sharp,
                        sdtf_unit(sdtf_minus(point_at(net, ends[k] ^ 1), point_at(net, ends[k]))));
        }
    }
    for (uint32_t end = 0; sectors && end < 2 * net->edges.count; end++) {
        uint32_t side = parents[net->sides.count + end];
        sdtf_tag tag = net->vertices.data[sdtf_net_vertex_at(net, end)].tag;
        const sums *own = side != SDTF_NONE ? &sectors[root_of(parents, side)] : NULL;
        if (own && tag != SDTF_SMOOTH)
            net->edges.data[end / 2].pulls[end % 2] =
                cos(angle_of(tag, own->sharp) / own->faces) / 4;
    }
    sdtf_free(sectors);
    sdtf_free(parents);
}

/* ---- The points of the next level: those of the vertices, the edges and the faces ---- */

static void add_to(sdtf_xyz *sum, uint32_t *count, sdtf_xyz point)
{
    *sum = sdtf_plus(*sum, point);
    ++*count;
}

static sdtf_xyz face_point(const sdtf_net *net, size_t face)
{
    sdtf_xyz sum = {0};
    uint32_t count = 0;
    for (uint32_t i = first_side(net, face); i < net->faces.data[face]; i++)
        add_to(&sum, &count, point_at(net, net->sides.data[i]));
    return sdtf_times(1.0 / count, sum);
}

static sdtf_xyz edge_point(const sdtf_net *net, const sdtf_net_edge *edge, const sums *own)
{
    sdtf_net_vertex a = net->vertices.data[edge->ends[0]], b = net->vertices.data[edge->ends[1]];
    sdtf_xyz middle = sdtf_between(a.at, b.at, 0.5);
    if (edge->crease || own->faces != 2)
        return middle;
    double pull =
        a.tag != SDTF_SMOOTH && b.tag != SDTF_SMOOTH ? 0 : edge->pulls[0] - edge->pulls[1];
    sdtf_xyz smooth =
        sdtf_mix(1, sdtf_mix(0.5, middle, 0.25, own->all), pull, sdtf_minus(a.at, b.at));
    return sdtf_between(smooth, middle,
                        sdtf_lesser((edge->sharpness[0] + edge->sharpness[1]) / 2, 1));
}

/* One whose tag does not fit its edges stays where it is. */
static sdtf_xyz vertex_point(sdtf_net_vertex vertex, const sums *own)
{
    double n = own->edges;
    uint32_t along = own->creases + own->sharps;
    sdtf_xyz sharp = along == 2 ? sdtf_mix(0.75, vertex.at, 0.125, own->sharp) : vertex.at;
    if (vertex.tag == SDTF_CORNER ||
        (vertex.tag != SDTF_CREASE && (own->faces != own->edges || n < 2)))
        return vertex.at;
    sdtf_xyz plain = vertex.tag != SDTF_CREASE
                         ? sdtf_mix(1 - 2 / n, vertex.at, 1 / (n * n), own->all)
                     : own->creases == 2 ? sdtf_mix(0.75, vertex.at, 0.125, own->creased)
                                         : vertex.at;
    return along >= 2 ? sdtf_between(plain, sharp, sdtf_lesser(own->sharpness, 1)) : plain;
}

static void add_neighbour(sums *own, const sdtf_net_edge *edge, int end, sdtf_xyz other)
{
    add_to(&own->all, &own->edges, other);
    if (edge->crease) {
        add_to(&own->creased, &own->creases, other);
        own->sharp = sdtf_plus(own->sharp, other);
    } else if (edge->sharpness[end] > 0) {
        add_to(&own->sharp, &own->sharps, other);
        own->sharpness = fmaxf(own->sharpness, edge->sharpness[end]);
    }
}

static void find_points(sdtf_task *task, const sdtf_net *net, sdtf_net *next)
{
    size_t vertices = net->vertices.count, edges = net->edges.count;
    next->vertices.count = 0;
    sdtf_net_vertex *to = SDTF_EXTEND(task, next->vertices, vertices + edges + net->faces.count);
    sums *all = sdtf_task_zeros(task, vertices + edges, sizeof *all);
    for (size_t face = 0; all && face < net->faces.count; face++) {
        sdtf_xyz point = face_point(net, face);
        to[vertices + edges + face] = (sdtf_net_vertex){point, SDTF_SMOOTH};
        for (uint32_t i = first_side(net, face); i < net->faces.data[face]; i++) {
            sums *vertex = &all[sdtf_net_vertex_at(net, net->sides.data[i])];
            sums *edge = &all[vertices + net->sides.data[i] / 2];
            add_to(&vertex->all, &vertex->faces, point);
            add_to(&edge->all, &edge->faces, point);
        }
    }
    for (uint32_t i = 0; all && i < edges; i++) {
        const sdtf_net_edge *edge = &net->edges.data[i];
        to[vertices + i] = (sdtf_net_vertex){edge_point(net, edge, &all[vertices + i]),
                                             edge->crease ? SDTF_CREASE : SDTF_SMOOTH};
        for (int end = 0; end < 2; end++)
            add_neighbour(&all[edge->ends[end]], edge, end, point_at(net, 2 * i + !end));
    }
    for (size_t i = 0; all && i < vertices; i++)
        to[i] = (sdtf_net_vertex){vertex_point(net->vertices.data[i], &all[i]),
                                  net->vertices.data[i].tag};
    sdtf_free(all);
}

/* ---- Its edges and faces ---- */

static float snapped(float sharpness)
{
    return fabsf(sharpness - roundf(sharpness)) <= 0.01F ? roundf(sharpness) : sharpness;
}

/* An old end's number is that of the half edge which starts there. Then comes an edge for each
 * side, from its middle to that of its face. */
static void split(sdtf_task *task, const sdtf_net *net, sdtf_net *next)
{
    uint32_t middles = (uint32_t)net->vertices.count, halves = 2 * (uint32_t)net->edges.count;
    next->edges.count = next->sides.count = next->faces.count = 0;
    sdtf_net_edge *edges = SDTF_EXTEND(task, next->edges, halves + net->sides.count);
    uint32_t *sides = SDTF_EXTEND(task, next->sides, 4 * net->sides.count);
    uint32_t *faces = SDTF_EXTEND(task, next->faces, net->sides.count);
    for (uint32_t end = 0; faces && end < halves; end++) {
        const sdtf_net_edge *old = &net->edges.data[end / 2];
        float own = snapped(fmaxf(old->sharpness[end % 2] - 1, 0));
        float other = snapped(fmaxf(old->sharpness[!(end % 2)] - 1, 0));
        edges[end] = (sdtf_net_edge){{old->ends[end % 2], middles + end / 2},
                                     {own, snapped((own + other) / 2)},
                                     old->crease,
                                     {old->pulls[end % 2], 0}};
    }
    for (uint32_t face = 0; faces && face < net->faces.count; face++) {
        for (uint32_t i = first_side(net, face); i < net->faces.data[face]; i++) {
            uint32_t own = net->sides.data[i], before = side_before(net, face, i);
            edges[halves + i] =
                (sdtf_net_edge){.ends = {middles + own / 2, middles + halves / 2 + face}};
            *sides++ = 2 * own;
            *sides++ = 2 * (halves + i);
            *sides++ = 2 * (halves + before) + 1;
            *sides++ = 2 * (net->sides.data[before] ^ 1) + 1;
            faces[i] = 4 * (i + 1);
        }
    }
}

/* ---- The shape ---- */

/* The point of a quad, edge or vertex in the next level is about as far from its old place as the
 * surface is from the triangles there. Only the part along the normal counts, except on a crease.
 */
static double worst_sag(const sdtf_net *net, const sdtf_net_vertex *next)
{
    double worst = 0;
    for (size_t first = 0; first < net->sides.count; first += 4) {
        const uint32_t *sides = net->sides.data + first;
        sdtf_xyz at[4];
        double sag = 0;
        for (int k = 0; k < 4; k++)
            at[k] = point_at(net, sides[k]);
        sdtf_xyz normal = sdtf_unit(sdtf_cross(sdtf_minus(at[2], at[0]), sdtf_minus(at[3], at[1])));
        for (int k = 0; k < 4; k++) {
            sdtf_xyz middle = sdtf_between(at[k], at[(k + 1) % 4], 0.5);
            sdtf_xyz move = sdtf_minus(next[sdtf_net_vertex_at(net, sides[k])].at, at[k]);
            sdtf_xyz across = sdtf_minus(next[net->vertices.count + sides[k] / 2].at, middle);
            sag += fabs(sdtf_dot(across, normal)) / 2;
            if (net->edges.data[sides[k] / 2].crease)
                worst = sdtf_greater(
                    sdtf_length(sdtf_cross(move, sdtf_unit(sdtf_minus(middle, at[k])))), worst);
        }
        double twist = fabs(sdtf_dot(sdtf_minus(at[1], at[0]), normal)) / 2;
        worst = sdtf_greater(sag + twist, worst);
    }
    return worst;
}

/* One level makes quads, and a net that is still small then gets another for its shading. */
static bool is_fine(const sdtf_forms *forms, const sdtf_net *net, const sdtf_net_vertex *next,
                    uint32_t level, double tolerance)
{
    uint32_t chosen = forms->builder->options->subd_level;
    if (level == (chosen > 0 ? chosen : MOST_LEVELS))
        return true;
    return chosen == 0 && level > (net->faces.count < FEW_FACES) &&
           worst_sag(net, next) <= tolerance;
}

/* Moves the vertices to where they would end, which their rings in the next level tell. */
static void move_to_limit(sdtf_task *task, sdtf_net *net, const sdtf_net_vertex *next)
{
    size_t vertices = net->vertices.count, edges = net->edges.count;
    sums *all = sdtf_task_zeros(task, vertices, sizeof *all);
    for (size_t i = 0; all && i < net->sides.count; i++) {
        sums *own = &all[sdtf_net_vertex_at(net, net->sides.data[i])];
        add_to(&own->all, &own->faces, next[vertices + edges + i / 4].at);
    }
    for (uint32_t end = 0; all && end < 2 * edges; end++) {
        sums *own = &all[sdtf_net_vertex_at(net, end)];
        add_to(&own->all, &own->edges, sdtf_times(4, next[vertices + end / 2].at));
        if (net->edges.data[end / 2].crease)
            add_to(&own->creased, &own->creases, next[vertices + end / 2].at);
    }
    for (size_t i = 0; all && i < vertices; i++) {
        sdtf_net_vertex *vertex = &net->vertices.data[i];
        double n = all[i].edges;
        if (vertex->tag == SDTF_CREASE && all[i].creases == 2)
            vertex->at = sdtf_mix(4.0 / 6, next[i].at, 1.0 / 6, all[i].creased);
        else if (vertex->tag != SDTF_CREASE && vertex->tag != SDTF_CORNER && all[i].faces == n &&
                 n >= 2)
            vertex->at = sdtf_mix(n / (n + 5), next[i].at, 1 / (n * (n + 5)), all[i].all);
    }
    sdtf_free(all);
}

/* Each sector has a vertex of its own, so that creases are sharp. The faces are quads by now. */
static void add_quads(sdtf_builder *b, const sdtf_net *net)
{
    uint32_t *parents = find_sectors(&b->task, net);
    uint32_t *numbers = sdtf_task_zeros(&b->task, net->sides.count, sizeof *numbers); /* from 1 */
    for (uint32_t first = 0; first < net->sides.count && sdtf_builder_ok(b); first += 4) {
        uint32_t own[4];
        sdtf_xyz at[4];
        for (uint32_t k = 0; k < 4; k++) {
            uint32_t *number = &numbers[root_of(parents, first + k)];
            at[k] = point_at(net, net->sides.data[first + k]);
            if (*number == 0) {
                sdtf_add_vertex(b, at[k]);
                *number = (uint32_t)b->vertices.positions.count;
            }
            own[k] = *number - 1;
        }
        int k = sdtf_distance(at[1], at[3]) < sdtf_distance(at[0], at[2]);
        sdtf_add_indices(
            b, (uint32_t[]){own[k], own[k + 1], own[k + 2], own[k], own[k + 2], own[(k + 3) % 4]},
            6, 0, false);
    }
    sdtf_free(numbers);
    sdtf_free(parents);
    sdtf_end_shape(b, SDTF_SHAPE_TRIANGLES);
}

void sdtf_mesh_subd(sdtf_forms *forms, sdtf_net *net)
{
    sdtf_task *task = forms->task;
    const sdtf_geometry_options *options = forms->builder->options;
    sdtf_bounding_box bounds = SDTF_NO_BOX;
    for (size_t i = 0; i < net->vertices.count; i++) {
        sdtf_enclose(&bounds, net->vertices.data[i].at);
        if (!sdtf_is_near(net->vertices.data[i].at))
            sdtf_fail_far(task);
    }
    sdtf_net next = {0};
    find_pulls(task, net);
    find_points(task, net, &next);
    for (uint32_t level = 0; sdtf_task_ok(task) && net->faces.count > 0; level++) {
        if (is_fine(forms, net, next.vertices.data, level, sdtf_tolerance_in(forms, bounds)))
            break;
        size_t size = net->sides.count + net->edges.count; /* loose edges double too */
        if (net->sides.count > options->max_triangles / 2 || size > UINT32_MAX / 32)
            sdtf_fail_triangles(forms);
        sdtf_work(forms, 4 * (uint64_t)size);
        split(task, net, &next);
        sdtf_net old = *net;
        *net = next;
        next = old;
        find_points(task, net, &next);
    }
    move_to_limit(task, net, next.vertices.data);
    add_quads(forms->builder, net);
    free_net(&next);
    free_net(net);
}
