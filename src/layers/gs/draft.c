/* "geometry" of the draft layout: point sets and entities. Each entity is an object, numbered
 * through the three arrays, and a face's periphery and holes are its object's wires.
 *
 * The draft contradicts itself. Where the shape of the JSON tells two spellings apart, both are
 * read; elsewhere its examples decide. These are the choices, also those of ranges.c, attributes.c
 * and groups.c:
 *
 *  - It first had "points", "vertices", "wires" and "faces" in "geometry". Those are read too.
 *  - A vertex is [set, point] or [set, [points]], also mixed, and "closed" is 1 or [1].
 *  - It gives an entity three elements, but shows two. The third is optional, except for a ray's
 *    direction and a plane's normal.
 *  - A face has one list of vertices, or a list of wires of which the first is the periphery.
 *  - It names three.js's matrix, which is stored by column, but shows a translation in the fourth
 *    number. So a transform is 16 numbers by row, divided by w, and the identity if there is none.
 *    It moves points, but not the vector of a ray or plane.
 *  - It mentions polar and spherical point sets, with no encoding. All are read as Cartesian.
 *  - A plane has only a normal. Its x axis is the world's axis that lies nearest to the plane.
 *  - It speaks of four arrays and of topology numbers 0 to 4, but shows three arrays. 0 is a point
 *    if two indices follow it and else a vertex entity, 1 is a wire, 2 and 3 are a face, and 4 is
 *    an error.
 *  - It likens ranges to Python's slices, but calls [0,-1] all edges. So both ends are included. A
 *    negative step runs backwards, and a range that never reaches its end is an error.
 *  - After a null, the next index counts through all that was skipped. A null at the end truncates.
 *  - Of an edge's vertices, 0 is its start and 1 its end.
 *  - A collection's "entities" is a list of index arrays, or one alone. One that ends at an entity
 *    puts that object in the collection.
 *  - An attribute has index arrays or plain numbers. A number counts through its level in the whole
 *    model, implicit entities too. Where an entity is listed under two values, the last counts.
 *  - It wants a collection defined before its use, but uses "one_vertex" without. That is an error.
 *  - It shows comments, and "collections" in braces. Only JSON is read, and only a list. */
#include "layers/geometry/math/vectors.h"
#include "layers/gs/loader.h"

static void transform_points(gs_loader *loader, const sdtf_gs_point_set *set, const char *at)
{
    for (uint32_t i = 0; i < set->points.count; i++) {
        sdtf_xyz *position = &loader->model->positions.data[set->points.first + i];
        double moved[4];
        for (int row = 0; row < 4; row++) {
            const double *m = set->transform.rows[row];
            moved[row] = sdtf_dot((sdtf_xyz){m[0], m[1], m[2]}, *position) + m[3];
        }
        *position = (sdtf_xyz){moved[0] / moved[3], moved[1] / moved[3], moved[2] / moved[3]};
        if (!isfinite(position->x) || !isfinite(position->y) || !isfinite(position->z)) {
            sdtf_gs_problem(&loader->reader, GS_POSITION_INVALID, at,
                            "the transform takes point %u of its set to infinity", i);
            return;
        }
    }
}

static void read_point_set(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    sdtf_gs_point_set set = {
        .index = (sdtf_index)model->point_sets.count,
        .dimensions = 2,
        .points.first = (sdtf_index)model->points.count,
        .transform = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}}};
    gs_tuple parts = gs_tuple_at(reader, "a point set [points, transform]");
    bool more = gs_element(reader, &parts) && gs_enter(reader, "a list of points");
    for (; more; more = gs_next(reader), set.points.count++) {
        sdtf_xyz position;
        if (sdtf_gs_read_xyz(reader, "a point [x, y] or [x, y, z]", &position) == 3)
            set.dimensions = 3;
        GS_PUSH(reader, model->points, (uint32_t)model->positions.count);
        GS_PUSH(reader, model->positions, position);
    }
    if (gs_optional(reader, &parts) && !gs_null(reader)) {
        const char *at = reader->at;
        double numbers[16];
        if (sdtf_gs_numbers(reader, 16, 16, "a transform of 16 numbers", numbers)) {
            memcpy(set.transform.rows, numbers, sizeof numbers);
            transform_points(loader, &set, at);
        }
    }
    gs_leave(reader, &parts);
    GS_PUSH(reader, model->point_sets, set);
}

static void read_vertex(gs_loader *loader, const sdtf_gs_point_set *set)
{
    gs_reader *reader = &loader->reader;
    const char *at = reader->at;
    uint32_t point = gs_index(reader, "a point's number in its set");
    if (set && point != SDTF_NONE && point >= set->points.count)
        sdtf_gs_problem(reader, GS_ENTITY_MISSING, at,
                        "point %u does not exist: point set %u has %s", point, set->index,
                        sdtf_grouped(set->points.count).text);
    GS_PUSH(reader, loader->model->vertices, set ? set->points.first + point : 0);
}

/* In either spelling: [set, point] or [set, [points]]. */
static void read_vertex_id(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    const sdtf_gs_model *model = loader->model;
    gs_tuple id = gs_tuple_at(reader, "[point set, point] or [point set, [points]]");
    if (!gs_element(reader, &id))
        return;
    const char *at = reader->at;
    uint32_t number = gs_index(reader, "a point set's number");
    bool exists = number < model->point_sets.count;
    if (!exists && number != SDTF_NONE)
        sdtf_gs_problem(reader, GS_ENTITY_MISSING, at,
                        "point set %u does not exist: the model has %s", number,
                        sdtf_grouped(model->point_sets.count).text);
    const sdtf_gs_point_set *set = exists ? &model->point_sets.data[number] : NULL;
    if (!gs_element(reader, &id))
        return;
    if (gs_peek(reader) != '[')
        read_vertex(loader, set);
    else
        for (bool more = gs_enter(reader, "points"); more; more = gs_next(reader))
            read_vertex(loader, set);
    gs_leave(reader, &id);
}

/* One vertex id, or a list of them. */
static void read_vertices(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    if (sdtf_gs_nesting(reader) < 2)
        read_vertex_id(loader);
    else
        for (bool more = gs_enter(reader, "vertices"); more; more = gs_next(reader))
            read_vertex_id(loader);
}

static uint32_t end_wire(gs_loader *loader, bool closed, const char *at)
{
    GS_PUSH(&loader->reader, loader->model->wires, (uint32_t)loader->model->loops.count);
    return sdtf_gs_end_loop(loader, closed, at);
}

/* A list of the periphery and the holes, or the periphery alone. */
static void read_face(gs_loader *loader, const gs_object *object)
{
    gs_reader *reader = &loader->reader;
    bool listed = sdtf_gs_nesting(reader) >= 3 && gs_enter(reader, "wires");
    do {
        const char *at = reader->at;
        bool periphery = loader->model->loops.count == object->first_loop;
        read_vertices(loader);
        uint32_t corners = end_wire(loader, true, at);
        if (periphery)
            sdtf_gs_add_face(loader, object->first_loop, corners, at);
    } while (listed && gs_next(reader));
}

/* In either spelling: 1 or [1]. */
static bool read_closed(gs_reader *reader)
{
    static const char what[] = "0 for an open polyline or 1 for a closed one";
    bool listed = gs_peek(reader) == '[';
    if (listed && !gs_enter(reader, what))
        return false;
    const char *at = reader->at;
    uint32_t flag = gs_index(reader, what);
    if (flag > 1 && flag != SDTF_NONE)
        sdtf_gs_problem(reader, GS_SHAPE_INVALID, at, "expected %s, not %u", what, flag);
    if (listed)
        sdtf_gs_skip_rest(reader);
    return flag == 1;
}

/* A draft's plane has only its normal. */
static void complete_plane(sdtf_gs_frame *frame)
{
    sdtf_xyz normal = sdtf_unit(frame->axes[0]);
    frame->axes[2] = frame->axes[0];
    frame->axes[0] = sdtf_across(normal);
    frame->axes[1] = sdtf_cross(normal, frame->axes[0]);
}

/* Returns whether they close a polyline. */
static bool read_parameters(gs_loader *loader, gs_object *object, gs_tuple *parts,
                            sdtf_gs_frame *frame)
{
    gs_reader *reader = &loader->reader;
    bool has_vector = object->type == SDTF_GS_RAY || object->type == SDTF_GS_PLANE;
    if (!(has_vector ? gs_element(reader, parts) : gs_optional(reader, parts)))
        return false;
    const char *at = reader->at;
    bool closed = false;
    if (has_vector)
        sdtf_gs_read_xyz(reader, "a vector [x, y, z]", &frame->axes[0]);
    else if (object->type == SDTF_GS_POLYLINE)
        closed = read_closed(reader);
    else
        sdtf_gs_value(reader);
    if (object->type == SDTF_GS_PLANE)
        complete_plane(frame);
    object->parameters = gs_span_of(loader->model, at, reader->at);
    return closed;
}

/* The hundreds of a known type are its array. The early spelling numbered the types otherwise, with
 * 200 for a polyline, so there the array gives the hundreds. */
static uint32_t read_type(gs_reader *reader, uint32_t kind, bool early)
{
    static const char *const arrays[] = {"vertex", "wire", "face"};
    const char *at = reader->at;
    uint32_t type = gs_index(reader, "an entity's type number");
    if (early && type != SDTF_NONE)
        return kind * 100 + type % 100;
    const char *name = sdtf_gs_type_name(type);
    if (strcmp(name, "unknown") != 0 && type / 100 != kind)
        sdtf_gs_problem(reader, GS_SHAPE_INVALID, at, "type %u, %s, is no %s entity", type, name,
                        arrays[kind]);
    return type;
}

static void read_entity(gs_loader *loader, uint32_t kind, bool early)
{
    gs_reader *reader = &loader->reader;
    gs_object object = sdtf_gs_begin_object(loader);
    gs_tuple parts = gs_tuple_at(reader, "an entity [type, vertices, parameters]");
    if (gs_element(reader, &parts))
        object.type = read_type(reader, kind, early);
    if (gs_element(reader, &parts)) {
        const char *at = reader->at;
        if (kind == GS_FACE_ENTITIES)
            read_face(loader, &object);
        else
            read_vertices(loader);
        sdtf_gs_frame frame = {0};
        bool closed = read_parameters(loader, &object, &parts, &frame);
        if (kind == GS_WIRE_ENTITIES)
            end_wire(loader, closed, at);
        if (kind == GS_VERTEX_ENTITIES && sdtf_gs_end_loop(loader, false, at) > 1)
            sdtf_gs_problem(reader, GS_SHAPE_INVALID, at, "a vertex entity has only one point");
        if (object.type <= SDTF_GS_PLANE)
            sdtf_gs_add_frame(loader, &object, &frame, at);
    }
    gs_leave(reader, &parts);
    sdtf_gs_end_object(loader, &object, parts.begin);
}

static void read_kind(gs_loader *loader, uint32_t kind, bool early)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    sdtf_gs_range *objects = &model->entities[kind];
    objects->first = (sdtf_index)model->objects.count;
    for (bool more = gs_enter(reader, "a list of entities"); more; more = gs_next(reader))
        read_entity(loader, kind, early);
    objects->count = (uint32_t)model->objects.count - objects->first;
}

static void read_entities(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    gs_tuple kinds = gs_tuple_at(reader, "[vertex entities, wire entities, face entities]");
    for (uint32_t kind = 0; kind < GS_ENTITY_KINDS && gs_optional(reader, &kinds); kind++)
        read_kind(loader, kind, false);
    gs_leave(reader, &kinds);
}

static void read_point_sets(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    for (bool more = gs_enter(reader, "a list of point sets"); more; more = gs_next(reader))
        read_point_set(loader);
    sdtf_gs_end_points(loader);
}

/* The early spelling has "points" for "pointsets", and a property for each array of "entities". */
void sdtf_gs_read_draft_geometry(gs_loader *loader)
{
    enum { POINT_SETS, ENTITIES, POINTS, VERTICES };
    static const char *const names[] = {"pointsets", "entities", "points", "vertices",
                                        "wires",     "faces",    NULL};
    gs_fields fields = {
        .names = names, .what = "an object with pointsets and entities", .owner = GS_IN_GEOM};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;) {
        bool early =
            fields.starts[POINTS] && !fields.starts[POINT_SETS] && !fields.starts[ENTITIES];
        if (field >= POINTS && !early)
            sdtf_gs_pass_field(loader, &fields, field);
        else if (field == ENTITIES)
            read_entities(loader);
        else if (field >= VERTICES)
            read_kind(loader, field - VERTICES, true);
        else
            read_point_sets(loader);
    }
    sdtf_gs_require_layout(loader, &fields, VERTICES, "\"pointsets\" nor \"points\"");
    sdtf_gs_end_geometry(loader);
}
