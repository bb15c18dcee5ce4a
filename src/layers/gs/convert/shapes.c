/* The shapes of items as the points and objects of a model. Each instance is one of its own. */
#include "layers/geometry/values/values.h"
#include "layers/gs/convert/converter.h"

/* Radians cannot say 90 degrees, so what rounding adds to those is taken off. */
static double to_degrees(double radians)
{
    return round(radians * (180 / SDTF_PI) * 1e12) / 1e12;
}

static bool circle_frame(const sdtf_arc_form *arc, sdtf_gs_frame *frame)
{
    double from = arc->angles.from, to = arc->angles.to;
    *frame = (sdtf_gs_frame){.origin = arc->centre,
                             .axes = {arc->x, arc->y},
                             .has_angles = fabs(to - from) < 2 * SDTF_PI - 1e-12,
                             .angles = {to_degrees(fmin(from, to)), to_degrees(fmax(from, to))}};
    return sdtf_gs_complete_frame(SDTF_GS_CIRCLE, frame);
}

bool sdtf_gs_frame_of(const sdtf_value *value, sdtf_type type, uint32_t *as, sdtf_gs_frame *frame)
{
    sdtf_typed typed;
    bool round = type == SDTF_TYPE_CIRCLE || type == SDTF_TYPE_ARC;
    if ((!round && type != SDTF_TYPE_RAY && type != SDTF_TYPE_PLANE) ||
        sdtf_value_typed(value, type, &typed, NULL) != SDTF_OK || !typed.has_value)
        return false;
    *as = round ? SDTF_GS_CIRCLE : type == SDTF_TYPE_RAY ? SDTF_GS_RAY : SDTF_GS_PLANE;
    if (type == SDTF_TYPE_RAY) {
        *frame = (sdtf_gs_frame){.origin = typed.as.ray.origin, .axes = {typed.as.ray.direction}};
    } else if (type == SDTF_TYPE_PLANE) {
        *frame = (sdtf_gs_frame){.origin = typed.as.plane.origin,
                                 .axes = {typed.as.plane.x_axis, typed.as.plane.y_axis}};
    } else {
        sdtf_arc arc = type == SDTF_TYPE_ARC
                           ? typed.as.arc
                           : (sdtf_arc){typed.as.circle.plane, typed.as.circle.radius, 2 * SDTF_PI};
        return circle_frame(&(sdtf_arc_form){arc.plane.origin,
                                             sdtf_times(arc.radius, sdtf_unit(arc.plane.x_axis)),
                                             sdtf_times(arc.radius, arc.plane.y_axis),
                                             {0, arc.angle}},
                            frame);
    }
    return sdtf_gs_complete_frame(*as, frame);
}

/* ---- One instance ---- */

typedef struct instance {
    gs_converter *converter;
    const sdtf_shape *shape;
    const sdtf_transform *transform;
} instance;

static sdtf_index add_moved(const instance *in, sdtf_xyz position)
{
    position = sdtf_move(in->transform, position);
    if (!gs_is_finite(position))
        sdtf_fail_far(in->converter->task);
    return sdtf_gs_add_point(in->converter->e, position);
}

/* "colour" is the format's own name for that of a point. */
static sdtf_index add_vertex(const instance *in, size_t vertex)
{
    gs_converter *c = in->converter;
    sdtf_index point = add_moved(in, sdtf_shape_vertex(in->shape, vertex));
    if (!in->shape->colors)
        return point;
    double parts[3];
    for (size_t i = 0; i < 3; i++)
        parts[i] = sdtf_color_share(in->shape->colors[4 * vertex + i]);
    sdtf_string name = gs_text("colour");
    sdtf_index attribute = sdtf_gs_column(c, SDTF_GS_POINTS, &name);
    sdtf_gs_fill_cells(
        c, attribute, (sdtf_gs_range){point, 1},
        sdtf_gs_datum_word(c->e, GS_VALUES, sdtf_datum_numbers(SDTF_TYPE_POINT3D, parts, 3)));
    return point;
}

/* `twins` tells which vertices are one point, so that only true borders are naked. */
static void add_mesh(const instance *in, const uint32_t *twins)
{
    gs_converter *c = in->converter;
    sdtf_gs_editor *e = c->e;
    c->points.count = 0;
    uint32_t *points = SDTF_EXTEND(c->task, c->points, in->shape->vertex_count);
    if (!points)
        return;
    memset(points, 0xff, c->points.count * sizeof *points);
    bool mirror = sdtf_determinant(in->transform) < 0;
    for (size_t i = 0; i < in->shape->triangle_count && gs_ok(e); i++) {
        const uint32_t *from = in->shape->indices + 3 * i;
        const uint32_t corners[] = {twins[from[0]], twins[from[1 + mirror]],
                                    twins[from[2 - mirror]]};
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
            continue;
        for (size_t k = 0; k < 3; k++) {
            if (points[corners[k]] == SDTF_NONE)
                points[corners[k]] = add_vertex(in, corners[k]);
            gs_add_corner(e, &e->faces, points[corners[k]], SDTF_NONE);
        }
        gs_end_ring(e, &e->faces, true, SDTF_NONE);
    }
    sdtf_gs_find_wires(e);
    /* In the mesh that Rhino stores, two faces can have different vertices along their edge. */
    if (in->shape->solid && e->wires.rings.count > 0)
        sdtf_gs_lose(c, GS_LOST_SOLID, NULL);
    if (e->faces.rings.count > 0)
        sdtf_gs_add_body(e, SDTF_GS_POLYMESH, NULL, 0);
}

static void add_polylines(const instance *in)
{
    sdtf_gs_editor *e = in->converter->e;
    const sdtf_shape *shape = in->shape;
    for (size_t line = 0; line < shape->polyline_count && gs_ok(e); line++) {
        uint32_t first = shape->starts[line], end = shape->starts[line + 1];
        assert(end > first);
        bool closed = end - first > 3 &&
                      sdtf_same(sdtf_shape_vertex(shape, first), sdtf_shape_vertex(shape, end - 1));
        for (uint32_t i = first; i < end - closed; i++)
            gs_add_corner(e, &e->wires, add_vertex(in, i), SDTF_NONE);
        gs_end_ring(e, &e->wires, closed, SDTF_NONE);
        sdtf_gs_add_body(e, SDTF_GS_POLYLINE, NULL, 0);
    }
}

/* False if the transform makes it something else. The gs-json library cannot list an ellipse. */
static bool add_framed(const instance *in, uint32_t type, sdtf_gs_frame frame)
{
    sdtf_gs_editor *e = in->converter->e;
    if (!sdtf_is_identity(in->transform) &&
        (!sdtf_gs_turn_frame(in->transform, &type, &frame) || type == SDTF_GS_ELLIPSE))
        return false;
    gs_add_corner(e, &e->wires, add_moved(in, frame.origin), SDTF_NONE);
    gs_end_ring(e, &e->wires, false, SDTF_NONE);
    sdtf_gs_add_body(e, type, &frame, 0);
    return true;
}

/* ---- One item ---- */

static void add_points(gs_converter *c, const sdtf_shape *shape)
{
    for (size_t i = 0; i < shape->instance_count && gs_ok(c->e); i++)
        for (size_t k = 0; k < shape->vertex_count; k++)
            add_vertex(&(instance){c, shape, &shape->instances[i]}, k);
}

static void add_meshes(gs_converter *c, const sdtf_shape *shape)
{
    uint32_t *twins =
        sdtf_gs_find_twins(c->task, (const sdtf_xyz *)shape->doubles, shape->vertex_count, 0);
    for (size_t i = 0; twins && i < shape->instance_count; i++)
        add_mesh(&(instance){c, shape, &shape->instances[i]}, twins);
    sdtf_free(twins);
}

static void add_curves(gs_converter *c, const sdtf_shape *shape, const sdtf_value *value,
                       sdtf_type type)
{
    sdtf_gs_frame frame;
    uint32_t as = SDTF_GS_CIRCLE;
    bool framed = sdtf_gs_frame_of(value, type, &as, &frame) ||
                  circle_frame(sdtf_shape_arc(shape), &frame),
         lost = false;
    for (size_t i = 0; i < shape->instance_count && gs_ok(c->e); i++) {
        instance in = {c, shape, &shape->instances[i]};
        if (framed && add_framed(&in, as, frame))
            continue;
        lost = shape->symbol && !shape->edges;
        if (!lost)
            add_polylines(&in);
    }
    sdtf_string name = gs_text(lost ? sdtf_type_name(type) : "");
    if (lost)
        sdtf_gs_lose(c, GS_LOST_SYMBOL, &name);
}

/* Normals follow from the faces, and the colour of a value is one of its attributes. */
static void count_looks(gs_converter *c, const sdtf_shape *shape, bool from_rhino)
{
    const sdtf_string uvs = gs_text("texture coordinates"), color = gs_text("Rhino's colour");
    bool colored = from_rhino && shape->has_color;
    if (shape->uvs || colored)
        sdtf_gs_lose(c, GS_LOST_LOOKS, colored ? &color : &uvs);
    if (shape->uvs)
        sdtf_names_add(&c->losses[GS_LOST_LOOKS].names, &uvs);
}

static void take_item(void *converter, const sdtf_shapes *shapes, const sdtf_place *places,
                      size_t count)
{
    (void)count;
    gs_converter *c = converter;
    sdtf_gs_editor *e = c->e;
    sdtf_type type;
    sdtf_item item = sdtf_gs_item_at(c, shapes->item, &type);
    gs_made *made = &c->made[shapes->item];
    made->points.first = (sdtf_index)e->points.count;
    made->objects.first = (sdtf_index)e->bodies.count;
    for (size_t i = 0; i < shapes->count; i++) {
        const sdtf_shape *shape = &shapes->shapes[i];
        count_looks(c, shape, places->source > 0);
        if (sdtf_gs_effort(c, sdtf_shape_steps(shape), shape->instance_count) &&
            shape->kind == SDTF_SHAPE_POINTS)
            add_points(c, shape);
    }
    made->points.count = (uint32_t)e->points.count - made->points.first;
    for (size_t i = 0; i < shapes->count && gs_ok(e); i++) {
        if (shapes->shapes[i].kind == SDTF_SHAPE_TRIANGLES)
            add_meshes(c, &shapes->shapes[i]);
        else if (shapes->shapes[i].kind == SDTF_SHAPE_LINES)
            add_curves(c, &shapes->shapes[i], &item.value, type);
    }
    made->objects.count = (uint32_t)e->bodies.count - made->objects.first;
    if (shapes->count == 1 && *shapes->shapes->name)
        made->name = sdtf_gs_text_word(e, GS_VALUES, shapes->shapes->name);
    sdtf_task_adopt(&c->reading.task, c->task->status, &c->task->error);
}

/* ---- All items ---- */

static bool is_foreign(const gs_converter *c, sdtf_index item)
{
    return c->made[item].chosen && !c->made[item].restored;
}

/* The reading only counts what is no geometry. This names it. */
static void add_to_reading(gs_converter *c, sdtf_index index)
{
    sdtf_type type;
    sdtf_item item = sdtf_gs_item_at(c, index, &type);
    bool null = item.value.kind <= SDTF_NULL && item.accessor == SDTF_NONE;
    sdtf_type_hint hint = {.name = gs_text(null ? "null" : "untyped")};
    if (sdtf_reading_add(&c->reading, index, 0) && !null &&
        (type != SDTF_TYPE_JSON || sdtf_is_gs_object(&item.value)))
        return;
    if (!null && type == SDTF_TYPE_UNKNOWN)
        sdtf_get_type_hint(c->asset, item.type_hint, &hint, NULL);
    else if (!null && type != SDTF_TYPE_NONE)
        hint.name = gs_text(sdtf_type_name(type));
    sdtf_names_add(&c->reading.tally.kinds, &hint.name);
}

/* Shapes come view by view. Objects are numbered as the trees list their items. */
static void order_objects(gs_converter *c, size_t first)
{
    gs_body **bodies = c->e->bodies.data;
    size_t count = 0;
    gs_body **ordered = sdtf_task_allocate(c->task, c->e->bodies.count - first, sizeof(gs_body *));
    for (size_t i = 0; ordered && i < c->met.count; i++) {
        sdtf_gs_range *objects = &c->made[c->met.data[i]].objects;
        if (!is_foreign(c, c->met.data[i]))
            continue;
        for (uint32_t k = 0; k < objects->count; k++)
            ordered[count + k] = bodies[objects->first + k];
        objects->first = (sdtf_index)(first + count);
        count += objects->count;
    }
    assert(!ordered || first + count == c->e->bodies.count);
    for (size_t i = 0; i < count; i++)
        bodies[first + i] = ordered[i];
    sdtf_free((void *)ordered);
}

void sdtf_gs_convert_shapes(gs_converter *c)
{
    size_t first = c->e->bodies.count;
    for (size_t i = 0; i < c->met.count && gs_ok(c->e); i++)
        if (is_foreign(c, c->met.data[i]))
            add_to_reading(c, c->met.data[i]);
    sdtf_task_adopt(&c->reading.task, c->task->status, &c->task->error);
    sdtf_reading_run(&c->reading, true, take_item, c);
    sdtf_task_adopt(c->task, c->reading.task.status, &c->reading.task.error);
    order_objects(c, first);
    for (size_t i = 0; i < c->met.count && gs_ok(c->e); i++)
        if (is_foreign(c, c->met.data[i]))
            sdtf_gs_copy_attributes(c, c->met.data[i]);
}
