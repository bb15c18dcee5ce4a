/* The way back from the item that export_objects.c makes of an object. */
#include "layers/geometry/values/values.h"
#include "layers/gs/convert/converter.h"
#include "layers/gs/exporter.h"

/* Into `positions`. False if they are no list of finite positions. */
static bool read_positions(gs_converter *c, const sdtf_value *value)
{
    sdtf_typed typed;
    if (value->kind != SDTF_ARRAY ||
        sdtf_value_typed(value, SDTF_TYPE_POLYLINE, &typed, NULL) != SDTF_OK)
        return false;
    size_t count = typed.as.list.rows;
    sdtf_xyz *positions = SDTF_EXTEND(c->task, c->positions, count);
    bool finite =
        positions && sdtf_list_doubles(&typed.as.list, (double *)positions, 3 * count) == 3 * count;
    for (size_t i = 0; finite && i < count; i++)
        finite = gs_is_finite(positions[i]);
    return finite;
}

/* Fills `points` with the point at each position. One that has no item of its own is put there,
 * and one that lies elsewhere is replaced. */
static bool place_points(gs_converter *c, const sdtf_value *numbers)
{
    sdtf_gs_editor *e = c->e;
    sdtf_value each;
    for (sdtf_iterator all = sdtf_value_iterate(numbers); sdtf_iterator_next(&all, NULL, &each);) {
        sdtf_index point = gs_number_in(each);
        if (point == SDTF_NONE || c->points.count == c->positions.count ||
            !sdtf_gs_reach(c, SDTF_GS_POINTS, point + UINT64_C(1)))
            return false;
        sdtf_xyz position = c->positions.data[c->points.count];
        if (!gs_is_live(e, point)) {
            SDTF_PUSH(c->task, c->placed, point);
            e->points.data[point] = position;
        }
        if (!sdtf_same(e->points.data[point], position)) {
            if (!c->may_add_points)
                return false;
            point = sdtf_gs_add_point(e, position);
            SDTF_PUSH(c->task, c->placed, point);
            sdtf_gs_lose(c, GS_LOST_POINT, NULL);
        }
        SDTF_PUSH(c->task, c->points, point);
    }
    return c->points.count == c->positions.count && gs_ok(e);
}

static bool sketch_all_points(gs_converter *c, bool closed)
{
    for (size_t i = 0; i < c->points.count; i++)
        gs_add_corner(c->e, &c->e->wires, c->points.data[i], SDTF_NONE);
    gs_end_ring(c->e, &c->e->wires, closed, SDTF_NONE);
    return c->points.count > 0;
}

static bool is_true(const sdtf_value *value)
{
    return value->kind == SDTF_BOOLEAN && *value->data == 't';
}

static bool sketch_polyline(gs_converter *c, const sdtf_value *value, const gs_object_keys *keys)
{
    gs_positions *at = &c->positions;
    bool closed = is_true(&keys->closed);
    if (!read_positions(c, value) || at->count < 2 ||
        (closed && !sdtf_same(at->data[0], at->data[at->count - 1])))
        return false;
    at->count -= closed;
    return place_points(c, &keys->points) && sketch_all_points(c, closed);
}

/* ---- From JSON ---- */

static bool sketch_ring(gs_converter *c, gs_sketch *sketch, const sdtf_value *ring, bool closed)
{
    size_t count = 0;
    sdtf_value each;
    for (sdtf_iterator all = sdtf_value_iterate(ring); sdtf_iterator_next(&all, NULL, &each);
         count++) {
        uint32_t corner = gs_number_in(each);
        if (corner >= c->points.count)
            return false;
        gs_add_corner(c->e, sketch, c->points.data[corner], SDTF_NONE);
    }
    gs_end_ring(c->e, sketch, closed, SDTF_NONE);
    return count > 0;
}

static bool sketch_face(gs_converter *c, const sdtf_value *face)
{
    sdtf_gs_editor *e = c->e;
    size_t first = e->faces.rings.count;
    sdtf_value ring;
    for (sdtf_iterator all = sdtf_value_iterate(face); sdtf_iterator_next(&all, NULL, &ring);)
        if (!sketch_ring(c, &e->faces, &ring, true))
            return false;
    if (e->faces.rings.count - first < 2)
        return true;
    e->polygon.plane.steps = 0;
    sdtf_gs_fill_face(e, first);
    sdtf_gs_lose(c, GS_LOST_HOLES, NULL);
    return sdtf_gs_effort(c, e->polygon.plane.steps, 1);
}

static bool sketch_json(gs_converter *c, const sdtf_value *value, const gs_object_keys *keys)
{
    sdtf_value list, each, points, closed;
    sdtf_value_member(value, "positions", &list);
    if (!sdtf_is_gs_object(value) || !read_positions(c, &list) || !place_points(c, &keys->points))
        return false;
    sdtf_value_member(value, "wires", &list);
    for (sdtf_iterator all = sdtf_value_iterate(&list); sdtf_iterator_next(&all, NULL, &each);) {
        sdtf_value_member(&each, "points", &points);
        sdtf_value_member(&each, "closed", &closed);
        if (!sketch_ring(c, &c->e->wires, &points, is_true(&closed)))
            return false;
    }
    sdtf_value_member(value, "faces", &list);
    for (sdtf_iterator all = sdtf_value_iterate(&list); sdtf_iterator_next(&all, NULL, &each);)
        if (!sketch_face(c, &each))
            return false;
    /* A draft's vertex entity has no wire. */
    return c->e->wires.rings.count + c->e->faces.rings.count > 0 || c->points.count == 0 ||
           sketch_all_points(c, false);
}

/* ---- From a value with a frame ---- */

/* Whether the item's numbers are still what the frame gives. Sines differ between systems. */
static bool agrees(const sdtf_typed *typed, uint32_t object_type, const sdtf_gs_frame *frame)
{
    sdtf_gs_object object = {.type = object_type, .vertices.count = 1, .wires.count = 1};
    if (sdtf_gs_item_type(&object, frame) != typed->type)
        return false;
    gs_shape held;
    double expected[sizeof held / sizeof(double)], found[SDTF_COUNT(expected)];
    size_t count = (size_t)sdtf_gs_frame_datum(typed->type, frame, &held).words[0];
    memcpy(expected, &held, count * sizeof(double));
    memcpy(found, &typed->as, count * sizeof(double));
    for (size_t i = 0; i < count; i++)
        if (!(fabs(found[i] - expected[i]) <= 1e-12 * (1 + fabs(expected[i]))))
            return false;
    return true;
}

/* If the value was edited, `frame` becomes that value's. */
static bool sketch_framed(gs_converter *c, const sdtf_value *value, sdtf_type type,
                          const gs_object_keys *keys, sdtf_gs_frame *frame)
{
    sdtf_typed typed = {0};
    uint32_t object_type = gs_number_in(keys->type), as;
    if (sdtf_value_typed(value, type, &typed, NULL) != SDTF_OK || !typed.has_value)
        return false;
    /* Each of the types that can agree begins with its origin. */
    memcpy(&frame->origin, &typed.as, sizeof frame->origin);
    if (!agrees(&typed, object_type, frame) &&
        !(sdtf_gs_frame_of(value, type, &as, frame) && as == object_type))
        return false;
    SDTF_PUSH(c->task, c->positions, frame->origin);
    return gs_is_finite(frame->origin) && place_points(c, &keys->points) &&
           sketch_all_points(c, false);
}

/* Of a draft, whose parameters are a vector at most. */
static bool find_draft_frame(const sdtf_value *value, sdtf_type type, uint32_t object_type,
                             const sdtf_value *vector, sdtf_gs_frame *frame)
{
    *frame = (sdtf_gs_frame){0};
    uint32_t as;
    if (object_type > SDTF_GS_PLANE)
        return false;
    if (!sdtf_gs_frame_of(value, type, &as, frame) && object_type != SDTF_GS_ACORN)
        gs_first_position(vector, &frame->axes[object_type == SDTF_GS_RAY ? 0 : 2]);
    return true;
}

gs_body *sdtf_gs_restore_body(gs_converter *c, const sdtf_item *item, sdtf_type type,
                              const gs_object_keys *keys)
{
    sdtf_gs_editor *e = c->e;
    const sdtf_value *value = &item->value;
    uint32_t object_type = gs_number_in(keys->type);
    sdtf_gs_frame frame;
    sdtf_iterator rest;
    gs_framing framing = sdtf_gs_parse_frame(&keys->parameters, object_type, &frame, &rest);
    bool framed = framing == GS_WHOLE_FRAME;
    if (c->is_draft) {
        framed = find_draft_frame(value, type, object_type, &keys->parameters, &frame);
        bool understood =
            (framed && object_type != SDTF_GS_ACORN) || object_type == SDTF_GS_POLYLINE;
        rest = sdtf_value_iterate(understood ? &(sdtf_value){0} : &keys->parameters);
    }
    c->positions.count = c->points.count = c->placed.count = 0;
    bool fits = false;
    if (type == SDTF_TYPE_JSON) {
        fits = sketch_json(c, value, keys);
    } else if (type == SDTF_TYPE_POLYLINE) {
        fits = object_type == SDTF_GS_POLYLINE && sketch_polyline(c, value, keys);
    } else if (framed) {
        fits = sketch_framed(c, value, type, keys, &frame);
    }
    /* A file with such a type, but without its axes, would not open. */
    fits &= object_type != SDTF_NONE && (framed || (framing == GS_DAMAGED_FRAME && !c->is_draft) ||
                                         object_type > SDTF_GS_ELLIPSE);
    if (fits)
        return sdtf_gs_make_body(e, object_type, framed ? &frame : NULL,
                                 sdtf_gs_rest_word(e, rest));
    for (size_t i = 0; i < c->placed.count; i++)
        e->points.data[c->placed.data[i]].x = NAN;
    gs_clear_sketches(e);
    return NULL;
}
