/* gs-JSON objects that no geometry.* type holds: meshes, elliptical arcs and odd polylines. */
#include "layers/geometry/shape/arcs.h"
#include "layers/geometry/values/values.h"

typedef struct object {
    sdtf_builder *builder;
    sdtf_task *task;
    sdtf_list positions;
    sdtf_xyz *at;
} object;

static bool member_is(const sdtf_value *value, const char *name, const char *text)
{
    sdtf_value member;
    sdtf_string string;
    return sdtf_value_member(value, name, &member) &&
           sdtf_value_string(&member, &string, NULL) == SDTF_OK &&
           sdtf_string_equals(&string, text);
}

bool sdtf_is_gs_object(const sdtf_value *value)
{
    sdtf_value positions;
    return member_is(value, "format", "gs-json") &&
           sdtf_value_member(value, "positions", &positions);
}

static bool read_member(const object *o, const sdtf_value *value, const char *name, sdtf_type type,
                        sdtf_typed *out)
{
    sdtf_value member;
    if (!sdtf_value_member(value, name, &member) || member.kind == SDTF_NULL)
        sdtf_task_fail(o->task, SDTF_ERROR_RECORD, "a gs-JSON object has no %s", name);
    return SDTF_TASK_DO(o->task, sdtf_value_typed(&member, type, out, &o->task->error));
}

static sdtf_iterator elements_of(const object *o, const sdtf_value *list)
{
    if (list->kind != SDTF_ARRAY && list->kind != SDTF_ABSENT)
        sdtf_task_fail(o->task, SDTF_ERROR_RECORD,
                       "a gs-JSON object has a face, wire or ring that is no list");
    return sdtf_value_iterate(list);
}

static bool next_element(const object *o, sdtf_iterator *list, sdtf_value *out)
{
    return sdtf_task_ok(o->task) && sdtf_iterator_next(list, NULL, out);
}

static bool next_position(const object *o, sdtf_iterator *ring, sdtf_xyz *out)
{
    sdtf_value number;
    uint64_t index = 0;
    if (!next_element(o, ring, &number))
        return false;
    if (sdtf_value_uint64(&number, &index, NULL) != SDTF_OK || index >= o->positions.rows)
        sdtf_task_fail(o->task, SDTF_ERROR_RANGE,
                       "a gs-JSON object names a position that it does not have");
    else
        *out = o->at[index];
    return sdtf_task_ok(o->task);
}

static void draw_faces(const object *o, const sdtf_value *faces)
{
    sdtf_polygon *polygon = &o->builder->polygon;
    bool thin = false;
    sdtf_value face, ring;
    for (sdtf_iterator all = elements_of(o, faces); next_element(o, &all, &face);) {
        sdtf_polygon_begin(polygon);
        for (sdtf_iterator rings = elements_of(o, &face); next_element(o, &rings, &ring);) {
            sdtf_xyz corner = {0};
            for (sdtf_iterator points = elements_of(o, &ring); next_position(o, &points, &corner);)
                SDTF_PUSH(o->task, polygon->corners, corner);
            sdtf_polygon_end_ring(polygon);
        }
        sdtf_add_polygon(o->builder);
        thin |= polygon->plane.triangles.count == 0;
    }
    sdtf_end_shape(o->builder, SDTF_SHAPE_TRIANGLES);
    if (thin)
        sdtf_task_fail(o->task, SDTF_ERROR_UNSUPPORTED,
                       "a face has no area, or fewer than three corners");
}

/* A wire of one point is a point, and any longer one a polyline. */
static void draw_wires(const object *o, const sdtf_value *wires, sdtf_shape_kind kind)
{
    sdtf_value wire, points, closed;
    for (sdtf_iterator all = elements_of(o, wires); next_element(o, &all, &wire);) {
        sdtf_value_member(&wire, "points", &points);
        sdtf_iterator ring = elements_of(o, &points), again = ring;
        if ((sdtf_value_count(&points) > 1) != (kind == SDTF_SHAPE_LINES))
            continue;
        sdtf_xyz position = {0};
        while (next_position(o, &ring, &position))
            sdtf_add_vertex(o->builder, position);
        if (kind == SDTF_SHAPE_POINTS)
            continue;
        bool is_closed = false;
        if (sdtf_value_member(&wire, "closed", &closed))
            sdtf_value_bool(&closed, &is_closed, NULL);
        if (is_closed && next_position(o, &again, &position))
            sdtf_add_vertex(o->builder, position);
        sdtf_end_polyline(o->builder);
    }
    sdtf_end_shape(o->builder, kind);
}

static void draw_elliptical_arc(const object *o, const sdtf_value *value)
{
    sdtf_typed axes, angles;
    if (!read_member(o, value, "axes", SDTF_TYPE_PLANE, &axes) ||
        !read_member(o, value, "angles", SDTF_TYPE_INTERVAL, &angles))
        return;
    /* Three triples, read as a plane only for their shape. */
    sdtf_add_arc(o->builder, o->at[0], axes.as.plane.origin, axes.as.plane.x_axis,
                 angles.as.interval.from * (SDTF_PI / 180),
                 sdtf_sweep_of(angles.as.interval) * (SDTF_PI / 180));
    sdtf_end_polyline(o->builder);
    sdtf_end_shape(o->builder, SDTF_SHAPE_LINES);
}

static void draw(const object *o, const sdtf_value *value)
{
    sdtf_value faces, wires;
    sdtf_value_member(value, "faces", &faces);
    if (o->positions.rows == 0) {
        sdtf_task_fail(o->task, SDTF_ERROR_UNSUPPORTED, "a gs-JSON object has no points");
    } else if (member_is(value, "type", "polymesh") || member_is(value, "type", "polyline") ||
               member_is(value, "type", "acorn")) {
        /* The wires of a mesh only repeat edges of its faces. */
        draw_faces(o, &faces);
        if (o->builder->shapes.count > 0 || !sdtf_value_member(value, "wires", &wires))
            return;
        draw_wires(o, &wires, SDTF_SHAPE_LINES);
        draw_wires(o, &wires, SDTF_SHAPE_POINTS);
    } else if (member_is(value, "type", "ellipse")) {
        draw_elliptical_arc(o, value);
    }
}

void sdtf_draw_gs_object(sdtf_builder *b, const sdtf_value *value)
{
    object o = {.builder = b, .task = &b->task};
    sdtf_typed positions;
    if (!read_member(&o, value, "positions", SDTF_TYPE_POLYLINE, &positions))
        return;
    o.positions = positions.as.list;
    if (!(o.at = sdtf_task_allocate(o.task, o.positions.rows, sizeof *o.at)))
        return;
    sdtf_list_doubles(&positions.as.list, (double *)o.at, 3 * o.positions.rows);
    draw(&o, value);
    sdtf_free(o.at);
    if (b->shapes.count == 0)
        sdtf_task_fail(o.task, SDTF_ERROR_UNSUPPORTED,
                       "gs-JSON gives no shape to a NURBS, Bezier or unknown object, or to one "
                       "whose axes span no plane");
}
