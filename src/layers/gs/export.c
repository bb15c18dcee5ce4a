/* A model as the chunks of an sdTF: its points, its objects, its groups and all the rest. */
#include "layers/gs/exporter.h"

#include "layers/write/collector.h"
#include "layers/write/job.h"

static void write_chunk(gs_export *e, const char *name, sdtf_children nodes, sdtf_children items)
{
    sdtf_new_node chunk = {.name = name, .nodes = nodes, .items = items};
    if (e->out.status == SDTF_OK && nodes.count + items.count > 0)
        e->out.status = sdtf_writer_chunk(e->writer, &chunk, SDTF_NONE, NULL, e->out.error);
}

sdtf_index sdtf_gs_export_entity(gs_export *e, sdtf_gs_level level, sdtf_index index)
{
    if (level == SDTF_GS_OBJECTS)
        return sdtf_gs_export_object(e, index);
    sdtf_gs_add_own_values(e, SDTF_GS_POINTS, index);
    sdtf_gs_begin_entry(e, "point", SDTF_TYPE_UINT32);
    sdtf_gs_put_index(&e->out, "", gs_number_of(e->model, level, index));
    sdtf_xyz position = gs_position(e->model, index);
    return sdtf_gs_write_item(e, sdtf_datum_point3d(&position), sdtf_gs_end_set(e));
}

static void write_level(gs_export *e, sdtf_gs_level level)
{
    e->lister.level(e, level);
    write_chunk(e, sdtf_gs_level_name(level), (sdtf_children){0},
                (sdtf_children){e->listed.data, e->listed.count, 0});
    e->listed.count = 0;
}

/* ---- Groups ---- */

/* Topos are no items, so they are named: [object, number in that object]. */
static void add_topos(gs_export *e, sdtf_gs_level level, sdtf_gs_list topos)
{
    if (topos.count == 0)
        return;
    sdtf_gs_begin_entry(e, sdtf_gs_level_name(level), SDTF_TYPE_JSON);
    for (uint32_t i = 0; i < topos.count; i++) {
        sdtf_gs_range object = {sdtf_gs_owner(e->model, level, topos.indices[i]), 1};
        sdtf_gs_put_index(&e->out, i ? "],[" : "[[", object.first);
        sdtf_gs_put_index(&e->out, ",",
                          topos.indices[i] - sdtf_gs_object_parts(e->model, object, level).first);
    }
    sdtf_gs_put(&e->out, "]]");
}

static sdtf_index write_group_set(gs_export *e, const sdtf_gs_group *group)
{
    for (uint32_t i = 0; i < group->properties; i++) {
        sdtf_string name;
        sdtf_value value;
        sdtf_gs_get_property(e->model, group->index, i, &name, &value, NULL);
        sdtf_gs_add_entry(e, &name, &value);
    }
    if (group->uuid.data) {
        sdtf_gs_begin_entry(e, "uuid", SDTF_TYPE_STRING);
        sdtf_gs_put_string(&e->out, "", &group->uuid);
    }
    for (int level = SDTF_GS_VERTICES; level <= SDTF_GS_FACES; level++)
        add_topos(e, level, group->members[level]);
    return sdtf_gs_end_set(e);
}

static void list_records(gs_export *e, sdtf_gs_list entities, const uint32_t *record_of)
{
    uint32_t *room = GS_EXTEND(&e->out, e->listed, entities.count);
    for (uint32_t i = 0; room && i < entities.count; i++)
        room[i] = record_of[entities.indices[i]];
}

static void write_group(gs_export *e, sdtf_index index, uint32_t *node_of)
{
    sdtf_gs_group group;
    sdtf_gs_get_group(e->model, index, &group, NULL);
    sdtf_index set = write_group_set(e, &group);
    gs_numbers *listed = &e->listed;
    list_records(e, group.children, node_of);
    e->lister.group(e, &group);
    sdtf_gs_put_name(&e->out, &group.name);
    if (e->out.status != SDTF_OK)
        return;
    size_t nodes = group.children.count;
    sdtf_new_node node = {.name = e->out.text.data,
                          .nodes = {listed->data, nodes, 0},
                          .items = {listed->data + nodes, listed->count - nodes, 0}};
    e->out.status = sdtf_writer_node(e->writer, &node, set, &node_of[index], e->out.error);
    e->out.text.count = listed->count = 0;
}

static void write_groups(gs_export *e)
{
    const sdtf_gs_model *model = e->model;
    uint32_t *node_of = sdtf_gs_nones(&e->out, model->groups.count);
    for (size_t i = 0; i < model->groups.count && e->out.status == SDTF_OK; i++)
        write_group(e, model->group_order.data[i], node_of);
    for (sdtf_index i = 0; i < model->groups.count; i++)
        if (model->groups.data[i].parent == SDTF_NONE)
            list_records(e, (sdtf_gs_list){&i, 1}, node_of);
    write_chunk(e, "groups", (sdtf_children){e->listed.data, e->listed.count, 0},
                (sdtf_children){0});
    sdtf_free(node_of);
}

/* ---- What belongs to no entity ---- */

static void put_attribute(gs_printer *out, size_t index)
{
    const sdtf_gs_attribute *attribute = &out->model->attributes.data[index];
    sdtf_gs_put_string(out, "\"name\":", &attribute->name);
    sdtf_gs_put(out, ",\"level\":\"");
    sdtf_gs_put(out, sdtf_gs_level_name(attribute->level));
    sdtf_gs_put(out, "\",\"dataType\":\"");
    sdtf_gs_put(out, sdtf_gs_data_type_name(attribute->data_type));
    sdtf_gs_put(out, "\"");
    if (attribute->uuid.data)
        sdtf_gs_put_string(out, ",\"uuid\":", &attribute->uuid);
}

static void put_point_set(gs_printer *out, size_t index)
{
    const sdtf_gs_point_set *set = &out->model->point_sets.data[index];
    sdtf_gs_put_index(out, "\"first\":", set->points.first);
    sdtf_gs_put_index(out, ",\"count\":", set->points.count);
    sdtf_gs_put_index(out, ",\"dimensions\":", set->dimensions);
    /* A point set has its matrix by row, and sdTF by column. */
    for (int i = 0; i < 16; i++)
        sdtf_gs_put_double(out,
                           i % 4 ? ","
                           : i   ? "],["
                                 : ",\"transform\":[[",
                           set->transform.rows[i % 4][i / 4]);
    sdtf_gs_put(out, "]]");
}

static void put_unknown(gs_printer *out, size_t index)
{
    const gs_unknown *unknown = &out->model->unknown.data[index];
    sdtf_value value = gs_value_of(out->model, unknown->member.value);
    sdtf_gs_put_string(out, "\"name\":", &unknown->member.name);
    sdtf_gs_put_value(out, ",\"value\":", &value);
    sdtf_gs_put_double(out, ",\"offset\":", (double)sdtf_value_offset(&value));
    if (unknown->owner == GS_IN_GROUP)
        sdtf_gs_put_string(out, ",\"group\":", &out->model->groups.data[unknown->index].name);
    else if (unknown->owner == GS_IN_ATTRIBUTE)
        sdtf_gs_put_index(out, ",\"attribute\":", unknown->index);
    else if (unknown->owner != GS_IN_ROOT)
        sdtf_gs_put(out, unknown->owner == GS_IN_GEOM ? ",\"in\":\"geom\"" : ",\"in\":\"attribs\"");
}

/* Whether the file has its groups in the order in which a walk meets their nodes. */
static bool groups_are_in_order(const sdtf_gs_model *model)
{
    const gs_group *groups = model->groups.data;
    for (sdtf_index i = 0; i < model->groups.count; i++) {
        sdtf_index above = i ? i - 1 : SDTF_NONE;
        while (above != SDTF_NONE && above != groups[i].parent)
            above = groups[above].parent;
        if (above != groups[i].parent)
            return false;
    }
    return true;
}

/* What the other chunks cannot tell, where there is any, so that the model can come back. */
static void put_order(gs_printer *out)
{
    const sdtf_gs_model *model = out->model;
    if (model->deleted_at_end[SDTF_GS_POINTS] || model->deleted_at_end[SDTF_GS_OBJECTS]) {
        sdtf_gs_put_index(out,
                          ",\"deletedAtEnd\":{\"points\":", model->deleted_at_end[SDTF_GS_POINTS]);
        sdtf_gs_put_index(out, ",\"objects\":", model->deleted_at_end[SDTF_GS_OBJECTS]);
        sdtf_gs_put(out, "}");
    }
    if (groups_are_in_order(model))
        return;
    for (size_t i = 0; i < model->groups.count; i++)
        sdtf_gs_put_string(out, i ? "," : ",\"groups\":[", &model->groups.data[i].name);
    sdtf_gs_put(out, "]");
}

static void put_objects(gs_printer *out, const char *key, size_t count,
                        void (*put_members)(gs_printer *, size_t))
{
    if (count == 0)
        return;
    sdtf_gs_put(out, key);
    for (size_t i = 0; i < count; i++) {
        sdtf_gs_put(out, i ? "},{" : "[{");
        put_members(out, i);
    }
    sdtf_gs_put(out, "}]");
}

static void write_rest(gs_export *e)
{
    const sdtf_gs_model *model = e->model;
    gs_printer *out = &e->out;
    sdtf_gs_put(out, model->info.layout == SDTF_GS_DRAFT ? "{\"layout\":\"draft\""
                                                         : "{\"layout\":\"released\"");
    sdtf_gs_put_value(out, ",\"metadata\":", &model->info.metadata);
    if (model->info.skins.kind != SDTF_ABSENT)
        sdtf_gs_put_value(out, ",\"skins\":", &model->info.skins);
    put_objects(out, ",\"attributes\":", model->attributes.count, put_attribute);
    put_objects(out, ",\"pointSets\":", model->point_sets.count, put_point_set);
    put_objects(out, ",\"unknown\":", model->unknown.count, put_unknown);
    put_order(out);
    sdtf_gs_put(out, "}");
    sdtf_index item =
        sdtf_gs_write_item(e, sdtf_datum_json(out->text.data, out->text.count), SDTF_NONE);
    write_chunk(e, "model", (sdtf_children){0}, (sdtf_children){.count = 1, .first = item});
}

/* ---- The whole ---- */

static void list_level(gs_export *e, sdtf_gs_level level)
{
    uint32_t *items = e->item_of[level] = sdtf_gs_nones(&e->out, e->model->counts[level]);
    for (sdtf_index i = 0; i < e->model->counts[level] && e->out.status == SDTF_OK; i++) {
        if (gs_is_deleted(e->model, level, i))
            continue;
        items[i] = sdtf_gs_export_entity(e, level, i);
        list_records(e, (sdtf_gs_list){&i, 1}, items);
    }
}

static void list_members(gs_export *e, const sdtf_gs_group *group)
{
    list_records(e, group->members[SDTF_GS_OBJECTS], e->item_of[SDTF_GS_OBJECTS]);
    list_records(e, group->members[SDTF_GS_POINTS], e->item_of[SDTF_GS_POINTS]);
}

static const gs_lister whole = {list_level, list_members, NULL};

static sdtf_status write_model(const sdtf_gs_model *model, gs_lister lister, sdtf_writer *writer,
                               sdtf_error *error)
{
    gs_export e = {.out = {.model = model, .error = error},
                   .model = model,
                   .writer = writer,
                   .lister = lister};
    e.corner_of = sdtf_gs_nones(&e.out, model->points.count);
    e.seen = sdtf_gs_nones(&e.out, model->attributes.count);
    if (e.out.status == SDTF_OK) {
        write_level(&e, SDTF_GS_POINTS);
        write_level(&e, SDTF_GS_OBJECTS);
        write_groups(&e);
        write_rest(&e);
    }
    SDTF_FREE_ALL(e.item_of[SDTF_GS_POINTS], e.item_of[SDTF_GS_OBJECTS], e.corner_of, e.seen,
                  e.out.text.data, e.entries.data, e.set.data, e.corners.data, e.polyline.data,
                  e.found.data, e.listed.data);
    return e.out.status;
}

sdtf_status sdtf_gs_write_sdtf(const sdtf_gs_model *model, sdtf_writer *writer, sdtf_error *error)
{
    return write_model(model, whole, writer, error);
}

/* ---- In memory ---- */

sdtf_status sdtf_gs_make_asset(const sdtf_gs_model *model, gs_lister lister, sdtf_asset **out,
                               sdtf_error *error)
{
    *out = NULL;
    const sdtf_options *options = &model->text.context->options;
    sdtf_collector file;
    sdtf_status status = sdtf_collector_begin(&file, options, error);
    if (status != SDTF_OK)
        return status;
    sdtf_write_options writing = sdtf_write_options_of(model->text.context);
    sdtf_writer *writer;
    status = sdtf_writer_open(sdtf_collector_output(&file), &writing, &writer, error);
    if (status == SDTF_OK)
        status = write_model(model, lister, writer, error);
    if (status == SDTF_OK)
        status = sdtf_writer_finish(writer, error);
    sdtf_writer_close(writer);
    sdtf_source *source = sdtf_collector_end(&file, status);
    return source ? sdtf_open_source(source, out, error) : status;
}

sdtf_status sdtf_gs_to_asset(const sdtf_gs_model *model, sdtf_asset **out, sdtf_error *error)
{
    return sdtf_gs_make_asset(model, whole, out, error);
}
