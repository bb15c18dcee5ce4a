/* gs-JSON: a model that opens is whole, so nothing read from it may fail or point outside it. */
#include "fuzz/targets.h"

#include <math.h>

typedef struct reader {
    trial *run;
    const sdtf_gs_model *model;
} reader;

static void see_entity(const reader *in, sdtf_gs_level level, sdtf_index index)
{
    REQUIRE(index < sdtf_gs_count(in->model, level));
    see_number(in->run, index);
}

static void see_range(const reader *in, sdtf_gs_level level, sdtf_gs_range range)
{
    REQUIRE(!range.count || (uint64_t)range.first + range.count <= sdtf_gs_count(in->model, level));
    see_number(in->run, range.count);
}

static void see_outline(const reader *in, sdtf_gs_range vertices, sdtf_gs_range edges,
                        const sdtf_index *points)
{
    see_range(in, SDTF_GS_VERTICES, vertices);
    see_range(in, SDTF_GS_EDGES, edges);
    for (uint32_t i = 0; i < vertices.count; i++) {
        sdtf_xyz position;
        REQUIRE(sdtf_gs_read_positions(in->model, points + i, 1, &position, NULL) == SDTF_OK);
        REQUIRE(isfinite(position.x) && isfinite(position.y) && isfinite(position.z));
    }
}

static void read_points(const reader *in)
{
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, SDTF_GS_POINTS); i++) {
        sdtf_gs_point point;
        sdtf_gs_list users;
        REQUIRE(sdtf_gs_get_point(in->model, i, &point, NULL) == SDTF_OK);
        see_bytes(in->run, &point.position, sizeof point.position);
        if (!passed(in->run, sdtf_gs_point_vertices(in->model, i, &users, &in->run->error)))
            continue;
        for (uint32_t j = 0; j < users.count; j++) {
            sdtf_gs_vertex vertex;
            REQUIRE(sdtf_gs_get_vertex(in->model, users.indices[j], &vertex, NULL) == SDTF_OK);
            REQUIRE(vertex.point == i && !point.deleted);
            see_entity(in, SDTF_GS_OBJECTS, vertex.object);
        }
    }
}

static void read_topology(const reader *in)
{
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, SDTF_GS_EDGES); i++) {
        sdtf_gs_edge edge;
        REQUIRE(sdtf_gs_get_edge(in->model, i, &edge, NULL) == SDTF_OK);
        for (int end = 0; end < 2; end++) {
            see_entity(in, SDTF_GS_VERTICES, edge.vertices[end]);
            see_entity(in, SDTF_GS_POINTS, edge.points[end]);
        }
    }
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, SDTF_GS_WIRES); i++) {
        sdtf_gs_wire wire;
        REQUIRE(sdtf_gs_get_wire(in->model, i, &wire, NULL) == SDTF_OK && wire.vertices.count > 0);
        see_outline(in, wire.vertices, wire.edges, wire.points);
    }
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, SDTF_GS_FACES); i++) {
        sdtf_gs_face face;
        REQUIRE(sdtf_gs_get_face(in->model, i, &face, NULL) == SDTF_OK && face.vertices.count > 0);
        see_outline(in, face.vertices, face.edges, face.points);
        see_range(in, SDTF_GS_WIRES, face.holes);
    }
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, SDTF_GS_OBJECTS); i++) {
        sdtf_gs_object object;
        sdtf_gs_frame frame;
        REQUIRE(sdtf_gs_get_object(in->model, i, &object, NULL) == SDTF_OK);
        see_outline(in, object.vertices, object.edges, object.points);
        see_range(in, SDTF_GS_WIRES, object.wires);
        see_range(in, SDTF_GS_FACES, object.faces);
        see_value(in->run, &object.parameters);
        if (passed(in->run, sdtf_gs_get_frame(in->model, i, &frame, &in->run->error)))
            see_bytes(in->run, frame.axes, sizeof frame.axes);
    }
}

static sdtf_status on_entity(void *user, sdtf_gs_level level, sdtf_index index, sdtf_error *error)
{
    (void)error;
    see_entity(user, level, index);
    return SDTF_OK;
}

static void read_attribute(reader *in, sdtf_index index)
{
    sdtf_gs_attribute attribute;
    REQUIRE(sdtf_gs_get_attribute(in->model, index, &attribute, NULL) == SDTF_OK);
    see_string(in->run, &attribute.name);
    for (sdtf_index i = 0; i < sdtf_gs_count(in->model, attribute.level); i++) {
        sdtf_value value;
        REQUIRE(sdtf_gs_attribute_value(in->model, index, i, &value, NULL) == SDTF_OK);
        see_bytes(in->run, value.data, value.size);
        if (i == 0 && value.kind == SDTF_ARRAY)
            passed(in->run, sdtf_gs_resolve(in->model, &value, on_entity, in, &in->run->error));
    }
}

static void read_group(const reader *in, sdtf_index index, sdtf_index count)
{
    sdtf_gs_group group;
    REQUIRE(sdtf_gs_get_group(in->model, index, &group, NULL) == SDTF_OK);
    REQUIRE(group.parent == SDTF_NONE || group.parent < count);
    see_string(in->run, &group.name);
    for (uint32_t i = 0; i < group.children.count; i++)
        REQUIRE(group.children.indices[i] < count);
    for (sdtf_gs_level level = 0; level < SDTF_GS_LEVELS; level++)
        for (uint32_t i = 0; i < group.members[level].count; i++)
            see_entity(in, level, group.members[level].indices[i]);
    sdtf_string name;
    sdtf_value value;
    for (uint32_t i = 0; i < group.properties; i++) {
        REQUIRE(sdtf_gs_get_property(in->model, index, i, &name, &value, NULL) == SDTF_OK);
        see_string(in->run, &name);
        see_value(in->run, &value);
    }
    passed(in->run, sdtf_gs_find_property(in->model, index, "depth", &value, &in->run->error));
}

static void read_model(reader *in)
{
    sdtf_gs_info info;
    sdtf_gs_get_info(in->model, &info);
    see_bytes(in->run, info.counts, sizeof info.counts);
    see_string(in->run, &info.location);
    see_value(in->run, &info.metadata);
    read_points(in);
    read_topology(in);
    for (sdtf_index i = 0; i < info.point_sets; i++) {
        sdtf_gs_point_set set;
        REQUIRE(sdtf_gs_get_point_set(in->model, i, &set, NULL) == SDTF_OK);
        see_range(in, SDTF_GS_POINTS, set.points);
    }
    for (sdtf_index i = 0; i < info.attributes; i++)
        read_attribute(in, i);
    for (sdtf_index i = 0; i < info.groups; i++)
        read_group(in, i, info.groups);
    sdtf_gs_attribute attribute;
    sdtf_gs_group group;
    sdtf_error *error = &in->run->error;
    passed(in->run, sdtf_gs_find_attribute(in->model, SDTF_GS_FACES, "kerb", &attribute, error));
    passed(in->run, sdtf_gs_find_group(in->model, "pavilion", &group, error));
}

static sdtf_status see_output(void *user, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    see_bytes(user, data, size);
    return SDTF_OK;
}

static void export_model(trial *run, const sdtf_gs_model *model)
{
    if (!passed(run, sdtf_gs_write_obj(model, sdtf_output_sink(see_output, run), &run->error)))
        REQUIRE(fell_short(run));
    sdtf_asset *asset;
    sdtf_report report;
    if (passed(run, sdtf_gs_to_asset(model, &asset, &run->error)) &&
        passed(run, sdtf_validate(asset, see_finding, run, &report, &run->error)))
        REQUIRE(report.errors == 0);
    else
        REQUIRE(fell_short(run));
    sdtf_close(asset);
}

void read_gs_model(trial *run, const sdtf_gs_model *model)
{
    read_model(&(reader){run, model});
    export_model(run, model);
}

/* The same but for indices, which only the numbers of an excerpt make equal. */
static void require_same_item(const sdtf_asset *part, sdtf_index own, const sdtf_asset *whole,
                              sdtf_index index)
{
    sdtf_item ours, theirs;
    sdtf_attributes our_set = {0}, their_set = {0};
    REQUIRE(!sdtf_get_item(part, own, &ours, NULL) && !sdtf_get_item(whole, index, &theirs, NULL));
    sdtf_get_attributes(part, ours.attributes, &our_set, NULL);
    sdtf_get_attributes(whole, theirs.attributes, &their_set, NULL);
    REQUIRE(our_set.count == their_set.count);
    for (sdtf_attribute a = {.item = ours}, b = {.item = theirs};;) {
        REQUIRE(same_bytes((sdtf_bytes){(const uint8_t *)a.item.value.data, a.item.value.size},
                           (sdtf_bytes){(const uint8_t *)b.item.value.data, b.item.value.size}));
        if (!sdtf_attributes_next(&our_set, &a) || !sdtf_attributes_next(&their_set, &b))
            return;
    }
}

/* A surveyed excerpt has the items of the whole conversion, and may pass over a fault. */
static void excerpt_model(trial *run, sdtf_bytes input, const sdtf_gs_model *model)
{
    sdtf_options options = run->options;
    options.flags |= SDTF_FORCE_PAGED;
    sdtf_source *source;
    sdtf_gs_excerpt *excerpt = NULL;
    sdtf_asset *whole = NULL;
    sdtf_gs_choice choice = {SDTF_NONE, .items_a_node = 1 + input.size % 5, .nodes_a_node = 2};
    if (passed(run, sdtf_source_memory(input.data, input.size, &options, &source, &run->error)))
        REQUIRE(passed(run, sdtf_gs_excerpt_open(source, &choice, &excerpt, &run->error)) ||
                !model || fell_short(run));
    if (excerpt && model && passed(run, sdtf_gs_to_asset(model, &whole, &run->error))) {
        REQUIRE(excerpt->items == sdtf_count(whole, SDTF_ITEMS));
        for (sdtf_index i = 0; i < sdtf_count(excerpt->asset, SDTF_ITEMS); i++)
            if (excerpt->numbers[i] != SDTF_NONE)
                require_same_item(excerpt->asset, i, whole, excerpt->numbers[i]);
    }
    sdtf_close(whole);
    sdtf_gs_excerpt_close(excerpt);
}

void exercise_gs(trial *run, sdtf_bytes input)
{
    sdtf_error *error = &run->error;
    sdtf_gs_model *model;
    if (passed(run, sdtf_gs_open_memory(input.data, input.size, &run->options, &model, error)))
        read_gs_model(run, model);
    excerpt_model(run, input, model);
    sdtf_source *source;
    sdtf_report report;
    if (passed(run, sdtf_source_memory(input.data, input.size, &run->options, &source, error)) &&
        passed(run, sdtf_gs_validate_source(source, see_finding, run, &report, error)))
        REQUIRE(model || report.errors > 0 || fell_short(run));
    sdtf_gs_close(model);
}
