/* The geometry.* types. */
#include "layers/geometry/shape/arcs.h"
#include "layers/geometry/values/values.h"

#define TURN (2 * SDTF_PI)

/* A point of the outline that is turned about the z axis, and its normal. */
typedef struct ring {
    double radius, height, outwards, upwards;
} ring;

/* From a plane's coordinates to the world's. As in Rhino, the x axis keeps its direction. */
static sdtf_transform frame_of(sdtf_builder *b, sdtf_plane plane)
{
    sdtf_xyz x = sdtf_unit(plane.x_axis), z = sdtf_unit(sdtf_cross(x, sdtf_unit(plane.y_axis)));
    if (sdtf_length(z) == 0)
        sdtf_task_fail(&b->task, SDTF_ERROR_TYPE, "the axes of its plane span no plane");
    return sdtf_from_columns(x, sdtf_cross(z, x), z, plane.origin);
}

/* ---- Points and lines ---- */

static void add_path(sdtf_builder *b, const sdtf_transform *frame, const sdtf_xyz *points,
                     size_t count)
{
    for (size_t i = 0; i < count; i++)
        sdtf_add_vertex(b, sdtf_move(frame, points[i]));
    sdtf_end_polyline(b);
}

static void draw_point(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_add_vertex(b, (sdtf_xyz){value->as.point.x, value->as.point.y, value->as.point.z});
}

static void add_arrow(sdtf_builder *b, sdtf_xyz from, sdtf_xyz way)
{
    static const sdtf_xyz shaft[] = {{0, 0, 0}, {1, 0, 0}};
    static const sdtf_xyz head[] = {{0.85, 0.06, 0}, {1, 0, 0}, {0.85, -0.06, 0}};
    sdtf_xyz side = sdtf_times(sdtf_length(way), sdtf_across(sdtf_unit(way)));
    sdtf_transform frame = sdtf_from_columns(way, side, (sdtf_xyz){0}, from);
    add_path(b, &frame, shaft, SDTF_COUNT(shaft));
    add_path(b, &frame, head, SDTF_COUNT(head));
}

static void draw_vector(sdtf_builder *b, const sdtf_typed *value)
{
    add_arrow(b, (sdtf_xyz){0},
              (sdtf_xyz){value->as.point.x, value->as.point.y, value->as.point.z});
}

static void draw_ray(sdtf_builder *b, const sdtf_typed *value)
{
    add_arrow(b, value->as.ray.origin, value->as.ray.direction);
}

static void add_rectangle(sdtf_builder *b, const sdtf_transform *frame, sdtf_interval x,
                          sdtf_interval y)
{
    const sdtf_xyz corners[] = {{x.from, y.from, 0},
                                {x.to, y.from, 0},
                                {x.to, y.to, 0},
                                {x.from, y.to, 0},
                                {x.from, y.from, 0}};
    add_path(b, frame, corners, SDTF_COUNT(corners));
}

static void draw_plane(sdtf_builder *b, const sdtf_typed *value)
{
    static const sdtf_xyz axes[] = {{1.4, 0, 0}, {0, 0, 0}, {0, 1, 0}};
    sdtf_transform frame = frame_of(b, value->as.plane);
    add_rectangle(b, &frame, (sdtf_interval){-1, 1}, (sdtf_interval){-1, 1});
    add_path(b, &frame, axes, SDTF_COUNT(axes));
}

static void draw_rectangle(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_transform frame = frame_of(b, value->as.rectangle.plane);
    add_rectangle(b, &frame, value->as.rectangle.x, value->as.rectangle.y);
}

static void draw_line(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_add_vertex(b, value->as.line.from);
    sdtf_add_vertex(b, value->as.line.to);
    sdtf_end_polyline(b);
}

static void draw_polyline(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_list list = value->as.list;
    sdtf_xyz *points = sdtf_add_vertices(b, list.rows);
    if (points)
        sdtf_list_doubles(&list, (double *)points, 3 * list.rows);
    if (list.rows > 1)
        sdtf_end_polyline(b);
    else if (!sdtf_end_shape(b, SDTF_SHAPE_POINTS))
        sdtf_task_fail(&b->task, SDTF_ERROR_UNSUPPORTED, "a polyline has no points");
}

static void add_ellipse(sdtf_builder *b, sdtf_plane plane, double r1, double r2, double sweep)
{
    sdtf_transform frame = frame_of(b, plane);
    sdtf_add_arc(b, plane.origin, sdtf_times(r1, sdtf_column(&frame, 0)),
                 sdtf_times(r2, sdtf_column(&frame, 1)), 0, sweep);
    sdtf_end_polyline(b);
}

static void draw_arc(sdtf_builder *b, const sdtf_typed *value)
{
    const sdtf_arc *arc = &value->as.arc;
    add_ellipse(b, arc->plane, arc->radius, arc->radius, arc->angle);
}

static void draw_circle(sdtf_builder *b, const sdtf_typed *value)
{
    const sdtf_circle *circle = &value->as.circle;
    add_ellipse(b, circle->plane, circle->radius, circle->radius, TURN);
}

static void draw_ellipse(sdtf_builder *b, const sdtf_typed *value)
{
    add_ellipse(b, value->as.ellipse.plane, value->as.ellipse.r1, value->as.ellipse.r2, TURN);
}

/* ---- Solids. They face outwards, and where faces meet they have the very same positions. ---- */

static void add_triangle(sdtf_builder *b, size_t first, size_t second, size_t third)
{
    uint32_t *to = SDTF_EXTEND(&b->task, b->vertices.indices, 3);
    if (!to)
        return;
    to[0] = (uint32_t)first;
    to[1] = (uint32_t)second;
    to[2] = (uint32_t)third;
}

static void add_box(sdtf_builder *b, const sdtf_transform *frame, const sdtf_interval *extents)
{
    /* Bits 0, 1 and 2 of a corner choose the high end of x, y and z. */
    static const uint8_t faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                        {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    for (size_t face = 0; face < 6; face++) {
        for (size_t i = 0; i < 4; i++) {
            double at[3];
            for (int axis = 0; axis < 3; axis++) {
                bool high = faces[face][i] >> axis & 1;
                sdtf_interval ends = extents[axis];
                at[axis] = high == (ends.from < ends.to) ? ends.to : ends.from;
            }
            sdtf_add_vertex(b, sdtf_move(frame, (sdtf_xyz){at[0], at[1], at[2]}));
        }
        add_triangle(b, 4 * face, 4 * face + 1, 4 * face + 2);
        add_triangle(b, 4 * face, 4 * face + 2, 4 * face + 3);
    }
}

static void draw_box(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_transform frame = frame_of(b, value->as.box.plane);
    add_box(b, &frame, value->as.box.extents);
}

static void draw_bounding_box(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_xyz min = value->as.bounding_box.min, max = value->as.bounding_box.max;
    add_box(b, &sdtf_identity,
            (const sdtf_interval[]){{min.x, max.x}, {min.y, max.y}, {min.z, max.z}});
}

/* Adds a ring of vertices, and with `before` the triangles between that ring and this. The outline
 * must run upwards on the outside. */
static void add_ring(sdtf_builder *b, const sdtf_transform *frame, uint32_t steps, ring own,
                     const ring *before)
{
    size_t first = b->vertices.positions.count;
    sdtf_xyz *positions = sdtf_add_vertices(b, steps);
    float *normals = sdtf_add_normals(b, steps);
    for (size_t i = 0; normals && i < steps; i++) {
        double c = cos(TURN * (double)i / steps), s = sin(TURN * (double)i / steps);
        positions[i] = sdtf_move(frame, (sdtf_xyz){own.radius * c, own.radius * s, own.height});
        sdtf_xyz normal = {own.outwards * c, own.outwards * s, own.upwards};
        sdtf_store_floats(normals + 3 * i, sdtf_turn(frame, normal));
        size_t here = first + i, next = first + (i + 1) % steps;
        if (before && before->radius != 0)
            add_triangle(b, here - steps, next - steps, next);
        if (before && own.radius != 0)
            add_triangle(b, here - steps, next, here);
    }
}

/* A side with a cap at each end that has a radius. The normal is the same all along the side. */
static void add_frustum(sdtf_builder *b, sdtf_plane plane, double from, double to, double height)
{
    sdtf_transform frame = frame_of(b, plane);
    double low = fabs(height < 0 ? to : from), high = fabs(height < 0 ? from : to);
    double bottom = height < 0 ? height : 0, top = height < 0 ? 0 : height;
    const ring strips[][2] = {
        {{0, bottom, 0, -1}, {low, bottom, 0, -1}},
        {{low, bottom, top - bottom, low - high}, {high, top, top - bottom, low - high}},
        {{high, top, 0, 1}, {0, top, 0, 1}}};
    uint32_t steps = sdtf_arc_steps(b, fmax(low, high), TURN, 1);
    for (size_t i = 0; i < SDTF_COUNT(strips); i++) {
        if (strips[i][0].radius == 0 && strips[i][1].radius == 0)
            continue;
        add_ring(b, &frame, steps, strips[i][0], NULL);
        add_ring(b, &frame, steps, strips[i][1], &strips[i][0]);
    }
}

/* As in Rhino, the apex is the plane's origin. */
static void draw_cone(sdtf_builder *b, const sdtf_typed *value)
{
    add_frustum(b, value->as.cone.plane, 0, value->as.cone.radius, value->as.cone.height);
}

static void draw_cylinder(sdtf_builder *b, const sdtf_typed *value)
{
    const sdtf_circle *base = &value->as.cylinder.base_circle;
    add_frustum(b, base->plane, base->radius, base->radius, value->as.cylinder.height);
}

/* Turns the part of a circle that starts at its bottom. Each way of curving has half the tolerance.
 */
static void add_tube(sdtf_builder *b, const sdtf_transform *frame, double major, double minor,
                     double sweep)
{
    uint32_t around = sdtf_arc_steps(b, major + minor, TURN, 0.5);
    uint32_t steps = sdtf_arc_steps(b, minor, sweep, 0.5);
    ring before = {0};
    for (uint32_t i = 0; i <= steps && sdtf_builder_ok(b); i++) {
        double out = i < steps ? sin(sweep * i / steps) : 0, up = -cos(sweep * i / steps);
        ring own = {major + minor * out, minor * up, out, up};
        add_ring(b, frame, around, own, i > 0 ? &before : NULL);
        before = own;
    }
}

static void draw_sphere(sdtf_builder *b, const sdtf_typed *value)
{
    sdtf_transform frame = frame_of(b, (sdtf_plane){value->as.sphere.center, {1, 0, 0}, {0, 1, 0}});
    add_tube(b, &frame, 0, fabs(value->as.sphere.radius), SDTF_PI);
}

static void draw_torus(sdtf_builder *b, const sdtf_typed *value)
{
    const sdtf_torus *torus = &value->as.torus;
    sdtf_transform frame = frame_of(b, torus->plane);
    add_tube(b, &frame, fabs(torus->major_radius), fabs(torus->minor_radius), TURN);
}

static const struct drawer {
    void (*draw)(sdtf_builder *b, const sdtf_typed *value);
    sdtf_shape_kind kind;
    bool symbol;
} drawers[] = {
    [SDTF_TYPE_ARC] = {draw_arc, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_BOUNDING_BOX] = {draw_bounding_box, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_BOX] = {draw_box, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_CIRCLE] = {draw_circle, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_CONE] = {draw_cone, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_CYLINDER] = {draw_cylinder, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_ELLIPSE] = {draw_ellipse, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_LINE] = {draw_line, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_PLANE] = {draw_plane, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_POINT] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POINT2D] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POINT2F] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POINT3D] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POINT3F] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POINT4D] = {draw_point, SDTF_SHAPE_POINTS, false},
    [SDTF_TYPE_POLYLINE] = {draw_polyline, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_RAY] = {draw_ray, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_RECTANGLE] = {draw_rectangle, SDTF_SHAPE_LINES, false},
    [SDTF_TYPE_SPHERE] = {draw_sphere, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_TORUS] = {draw_torus, SDTF_SHAPE_TRIANGLES, false},
    [SDTF_TYPE_VECTOR] = {draw_vector, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_VECTOR2D] = {draw_vector, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_VECTOR2F] = {draw_vector, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_VECTOR3D] = {draw_vector, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_VECTOR3F] = {draw_vector, SDTF_SHAPE_LINES, true},
    [SDTF_TYPE_VECTOR4D] = {draw_vector, SDTF_SHAPE_LINES, true},
};

bool sdtf_type_has_shape(sdtf_type type)
{
    return (size_t)type < SDTF_COUNT(drawers) && drawers[type].draw;
}

void sdtf_draw_value(sdtf_builder *b, const sdtf_value *value, sdtf_type type)
{
    sdtf_typed typed;
    if (!SDTF_TASK_DO(&b->task, sdtf_value_typed(value, type, &typed, &b->task.error)))
        return;
    drawers[type].draw(b, &typed);
    sdtf_shape *shape = sdtf_end_shape(b, drawers[type].kind);
    if (shape) {
        shape->symbol = drawers[type].symbol;
        shape->solid = shape->kind == SDTF_SHAPE_TRIANGLES;
    } else if (b->shapes.count == 0) {
        sdtf_task_fail(&b->task, SDTF_ERROR_UNSUPPORTED, "a solid has a radius of 0");
    }
}
