/* "geom" of the released layout: points and objects. */
#include "layers/gs/loader.h"

#include <math.h>

/* The quick way through a list: takes elements while they are plain numbers below `bound` that are
 * not the last, and there is room. The cursor stays at the first that is not. */
SDTF_INLINE void take_plain_numbers(gs_reader *reader, gs_numbers *list, size_t bound)
{
    const char *at = reader->at, *end = reader->end;
    size_t count = list->count;
    for (uint32_t number = 0; count < list->capacity; list->data[count++] = number) {
        const char *after = sdtf_scan_index(at, end, &number);
        if (!after || number >= bound ||
            sdtf_scan_next(&after, end, ']', false, NULL) != SDTF_SCAN_MORE)
            break;
        at = after;
    }
    reader->at = at;
    list->count = count;
}

static void read_map(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    for (bool more = gs_enter(reader, "a list of position numbers"); more; more = gs_next(reader)) {
        take_plain_numbers(reader, &loader->model->points, SDTF_NONE);
        uint32_t position = SDTF_NONE;
        if (gs_peek(reader) == '-') {
            sdtf_gs_expected(reader, GS_POSITION_LOST, "a position's number");
        } else if (!gs_null(reader)) {
            position = gs_index(reader, "a position's number, or null");
            /* Bad, but not deleted. No text has this many positions. */
            position -= position == SDTF_NONE;
        }
        GS_PUSH(reader, loader->model->points, position);
    }
}

static bool has_nan(sdtf_xyz xyz)
{
    return isnan(xyz.x) || isnan(xyz.y) || isnan(xyz.z);
}

static void read_positions(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    for (bool more = gs_enter(reader, "a list of positions"); more; more = gs_next(reader)) {
        sdtf_xyz position = {NAN, NAN, NAN};
        if (!gs_null(reader))
            sdtf_gs_read_xyz(reader, "a position [x, y, z]", &position);
        GS_PUSH(reader, loader->model->positions, position);
    }
}

static bool is_misplaced(const sdtf_gs_model *model, size_t point)
{
    uint32_t position = model->points.data[point];
    return position < SDTF_NONE - 1 &&
           (position >= model->positions.count || has_nan(model->positions.data[position]));
}

static void report_misplaced(gs_loader *loader, size_t point)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    uint32_t position = model->points.data[point];
    if (position >= model->positions.count) {
        sdtf_gs_problem(reader, GS_POSITION_INVALID, reader->at,
                        "point %zu lies at position %u, which does not exist", point, position);
        return;
    }
    sdtf_gs_problem(reader, GS_POSITION_LOST, reader->at,
                    "point %zu counts as deleted: position %u, or a number in it, is null", point,
                    position);
    model->points.data[point] = SDTF_NONE;
}

/* The map comes before the positions, so only a second reading knows where it is wrong. */
static void check_map(gs_loader *loader, const char *map)
{
    gs_reader *reader = &loader->reader;
    const sdtf_gs_model *model = loader->model;
    size_t point = 0;
    while (point < model->points.count && !is_misplaced(model, point))
        point++;
    if (point == model->points.count)
        return;
    const char *after = reader->at;
    sdtf_gs_seek(reader, map);
    point = 0;
    for (bool more = gs_enter(reader, "a list"); more; more = gs_next(reader), point++) {
        if (is_misplaced(model, point))
            report_misplaced(loader, point);
        sdtf_gs_value(reader);
    }
    sdtf_gs_seek(reader, after);
}

static void read_points(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    gs_tuple points = gs_tuple_at(reader, "[position numbers, positions]");
    if (!gs_element(reader, &points))
        return;
    const char *map = reader->at;
    read_map(loader);
    if (gs_optional(reader, &points)) {
        read_positions(loader);
        gs_leave(reader, &points);
        check_map(loader, map);
        return;
    }
    /* The one list that is left is no map: purge() makes it of the positions. */
    sdtf_gs_problem(reader, GS_POSITION_LOST, points.begin,
                    "all positions are lost, as the gs-json library's purge() leaves a model");
    loader->purged = true;
    loader->model->points.count = 0;
}

/* Reads a negative number, which must be the -1 that closes a loop. */
static void read_closing(gs_reader *reader)
{
    const char *at = reader->at;
    if (reader->end - at > 2 && at[1] == '1' && (at[2] == ']' || sdtf_is_space(at[2]))) {
        reader->at += 2;
        return;
    }
    int64_t number = 0;
    if (sdtf_gs_integer(reader, -1, "a point's number, or -1", &number) && number != -1)
        sdtf_gs_problem(reader, GS_SHAPE_INVALID, at, "a point's number has no sign");
}

/* Notes that the vertex at the end of the loop so far is left out. */
static void leave_out_vertex(gs_loader *loader, size_t first_gap)
{
    const sdtf_gs_model *model = loader->model;
    gs_gaps *gaps = &loader->gaps[SDTF_GS_VERTICES];
    size_t slot = model->vertices.count - model->counts[SDTF_GS_VERTICES] + gaps->count - first_gap;
    GS_PUSH(&loader->reader, *gaps, (gs_gap){(uint32_t)model->loops.count, (uint32_t)slot});
}

/* Returns whether it ends in -1. `first_gap` is how many vertices earlier loops left out. */
static bool read_vertices(gs_loader *loader, size_t first_gap)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    const size_t points = model->counts[SDTF_GS_POINTS];
    const bool all_live = model->info.counts[SDTF_GS_POINTS] == points;
    const char *closing = NULL;
    for (bool more = gs_enter(reader, "a list of point numbers"); more; more = gs_next(reader)) {
        if (SDTF_UNLIKELY(closing != NULL)) {
            sdtf_gs_problem(reader, GS_WIRE_BROKEN, closing,
                            "-1 closes a wire or face only at its end, so it is left out");
            leave_out_vertex(loader, first_gap);
        }
        take_plain_numbers(reader, &model->vertices, all_live ? points : 0);
        closing = gs_peek(reader) == '-' ? reader->at : NULL;
        if (closing) {
            read_closing(reader);
            continue;
        }
        sdtf_index point = sdtf_gs_read_entity(loader, SDTF_GS_POINTS);
        if (SDTF_LIKELY(point != SDTF_NONE))
            GS_PUSH(reader, model->vertices, point);
        else
            leave_out_vertex(loader, first_gap);
    }
    return closing != NULL;
}

/* False if it has no vertex, and is left out. */
static bool read_loop(gs_loader *loader, bool face)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    const char *at = reader->at;
    const uint32_t loop = (uint32_t)model->loops.count;
    size_t *gaps = &loader->gaps[SDTF_GS_VERTICES].count, first_gap = *gaps;
    bool closed = read_vertices(loader, first_gap);
    if (model->vertices.count == model->counts[SDTF_GS_VERTICES]) {
        if (*gaps == first_gap && reader->status == SDTF_OK && *at == '[')
            sdtf_gs_problem(reader, GS_WIRE_BROKEN, at, "it has no point, so it is left out");
        *gaps = first_gap;
        return false;
    }
    uint32_t corners = sdtf_gs_end_loop(loader, closed || face, at);
    if (face && !closed)
        sdtf_gs_problem(reader, GS_FACE_OPEN, at, "a face should end in -1; it is read as closed");
    if (face)
        sdtf_gs_add_face(loader, loop, corners + (uint32_t)(*gaps - first_gap), at);
    else
        GS_PUSH(reader, model->wires, loop);
    return true;
}

/* Returns how many the file lists. */
static uint32_t read_loops(gs_loader *loader, sdtf_gs_level level)
{
    gs_reader *reader = &loader->reader;
    const bool faces = level == SDTF_GS_FACES;
    uint32_t slot = 0;
    for (bool more = gs_enter(reader, faces ? "a list of faces" : "a list of wires"); more;
         more = gs_next(reader), slot++)
        if (!read_loop(loader, faces))
            GS_PUSH(reader, loader->gaps[level],
                    (gs_gap){(uint32_t)loader->model->objects.count, slot});
    return slot;
}

static void read_frame(gs_loader *loader, gs_object *object, gs_tuple *parameters, bool origin_lost)
{
    static const struct {
        uint32_t axes;
        bool angles;
        const char *what;
    } shapes[] = {
        [SDTF_GS_ACORN] = {0, false, "[0]"},
        [SDTF_GS_RAY] = {1, false, "[1, direction]"},
        [SDTF_GS_PLANE] = {3, false, "[2, x axis, y axis, z axis]"},
        [SDTF_GS_CIRCLE] = {3, true, "[3, x axis, y axis, z axis, angles]"},
        [SDTF_GS_ELLIPSE] = {3, true, "[4, x axis, y axis, z axis, angles]"},
    };
    gs_reader *reader = &loader->reader;
    sdtf_gs_frame frame = {0};
    parameters->what = shapes[object->type].what;
    for (uint32_t i = 0; i < shapes[object->type].axes && gs_element(reader, parameters); i++)
        sdtf_gs_read_xyz(reader, "a vector [x, y, z]", &frame.axes[i]);
    if (shapes[object->type].angles && gs_optional(reader, parameters) && !gs_null(reader)) {
        double angles[2] = {0, 0};
        frame.has_angles = sdtf_gs_numbers(reader, 2, 2, "two angles, or null", angles) != 0;
        frame.angles = (sdtf_interval){angles[0], angles[1]};
    }
    if (has_nan(frame.axes[0]) || has_nan(frame.axes[1]) || has_nan(frame.axes[2]) ||
        isnan(frame.angles.from) || isnan(frame.angles.to))
        sdtf_gs_problem(reader, GS_POSITION_LOST, parameters->begin,
                        "an axis or angle has null for a number, so the %s has no shape",
                        sdtf_gs_type_name(object->type));
    else if (!origin_lost)
        sdtf_gs_add_frame(loader, object, &frame, parameters->begin);
}

static void read_parameters(gs_loader *loader, gs_object *object, bool origin_lost)
{
    gs_reader *reader = &loader->reader;
    gs_tuple parameters = gs_tuple_at(reader, "[type, parameters...]");
    if (!gs_element(reader, &parameters))
        return;
    object->type = gs_index(reader, "an object's type number");
    if (object->type <= SDTF_GS_ELLIPSE)
        read_frame(loader, object, &parameters, origin_lost);
    if (!parameters.over)
        sdtf_gs_skip_rest(reader);
    object->parameters = gs_span_of(loader->model, parameters.begin, reader->at);
}

void sdtf_gs_read_object(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    gs_object object = sdtf_gs_begin_object(loader);
    if (gs_null(reader)) {
        GS_PUSH(reader, loader->model->objects, object);
        return;
    }
    gs_tuple parts = gs_tuple_at(reader, "an object [wires, faces, parameters], or null");
    uint32_t listed = 0;
    for (int level = SDTF_GS_WIRES; level <= SDTF_GS_FACES && gs_element(reader, &parts); level++)
        listed += read_loops(loader, level);
    if (gs_element(reader, &parts))
        read_parameters(loader, &object,
                        listed > 0 && loader->model->loops.count == object.first_loop);
    gs_leave(reader, &parts);
    sdtf_gs_end_object(loader, &object, parts.begin);
}

void sdtf_gs_read_geom(gs_loader *loader)
{
    enum { POINTS, OBJS };
    static const char *const names[] = {"points", "objs", NULL};
    gs_reader *reader = &loader->reader;
    gs_fields fields = {
        .names = names, .what = "an object with points and objs", .owner = GS_IN_GEOM};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;) {
        if (field == POINTS) {
            read_points(loader);
            sdtf_gs_end_points(loader);
            continue;
        }
        for (bool more = gs_enter(reader, "a list of objects"); more; more = gs_next(reader))
            sdtf_gs_read_object(loader);
    }
    sdtf_gs_require_layout(loader, &fields, OBJS + 1, "\"points\" nor \"objs\"");
    sdtf_gs_end_geometry(loader);
}
