/* Reading the attributes of both layouts. */
#include "layers/gs/loader.h"

typedef struct filling {
    gs_loader *loader;
    sdtf_gs_attribute attribute;
    uint32_t first_value;
    uint32_t *column; /* of its level's cells */
    uint32_t entries; /* how many the text gave for them so far */
    uint32_t highest; /* of the value numbers so far */
    const char *highest_at;
    const char *array_at; /* the entity index array that is being read */
} filling;

static void read_value(filling *f)
{
    gs_reader *reader = &f->loader->reader;
    sdtf_gs_model *model = f->loader->model;
    sdtf_value value = sdtf_gs_value(reader);
    if (reader->status != SDTF_OK)
        return;
    GS_PUSH(reader, model->values,
            (gs_value){gs_span_of(model, value.data, reader->at), f->attribute.index});
    bool listed = f->attribute.data_type >= SDTF_GS_STRINGS && value.kind == SDTF_ARRAY;
    if (!sdtf_gs_fits(&value, f->attribute.data_type))
        sdtf_gs_problem(reader, GS_ATTRIBUTE_TYPE, value.data,
                        "expected a %s, not %s%s; it is read as it is",
                        sdtf_gs_data_type_name(f->attribute.data_type),
                        sdtf_value_phrase(&value).text, listed ? " with other values" : "");
}

/* ---- The released layout: value numbers that nest as the topology does ---- */

typedef void (*element_fn)(filling *f, sdtf_index entity);

/* A value is found by its position, as the library finds it. The library lets lists fall out of
 * step with the geometry, so an entity that has no entry has no value, and an entry that has no
 * entity is left out. */
SDTF_INLINE void read_each(filling *f, sdtf_gs_level level, gs_slots slots, element_fn read)
{
    gs_reader *reader = &f->loader->reader;
    const char *at = reader->at;
    uint32_t count = 0;
    bool listed = gs_peek(reader) == '[';
    if (!listed && !gs_null(reader)) {
        sdtf_gs_expected(reader, GS_ATTRIBUTE_TOPOLOGY, "a list that nests as the topology does");
        return;
    }
    for (bool more = listed && gs_enter(reader, "a list"); more; more = gs_next(reader), count++) {
        sdtf_index entity = gs_slot(&slots, count);
        if (entity != SDTF_NONE && !gs_is_deleted(f->loader->model, level, entity))
            read(f, entity);
        else
            sdtf_gs_value(reader);
    }
    f->entries += level == f->attribute.level ? count : 0;
    if (count != slots.count)
        sdtf_gs_problem(reader, GS_ATTRIBUTE_MISALIGNED, at,
                        "expected an entry for each %s, so %s, not %s; the rest %s",
                        sdtf_gs_level_noun(level), sdtf_grouped(slots.count).text,
                        sdtf_grouped(count).text,
                        count < slots.count ? "have no value" : "are left out");
}

static void read_number(filling *f, sdtf_index entity)
{
    gs_reader *reader = &f->loader->reader;
    const char *at = reader->at;
    uint32_t number = SDTF_NONE;
    if (gs_peek(reader) == '[')
        sdtf_gs_expected(reader, GS_ATTRIBUTE_MISALIGNED, "a value's number at this depth");
    else if (!gs_null(reader))
        number = gs_index(reader, "a value's number");
    if (number == SDTF_NONE)
        return;
    if (number > f->highest || !f->highest_at) {
        f->highest = number;
        f->highest_at = at;
    }
    f->column[entity] = f->first_value + number;
}

SDTF_INLINE void read_parts(filling *f, sdtf_gs_level level, uint32_t owner, element_fn read)
{
    read_each(f, level, gs_slots_of(f->loader, level, owner), read);
}

static void read_wire(filling *f, sdtf_index wire)
{
    read_parts(f, f->attribute.level, f->loader->model->wires.data[wire], read_number);
}

static void read_face(filling *f, sdtf_index face)
{
    read_parts(f, f->attribute.level, f->loader->model->faces.data[face], read_number);
}

static void read_object(filling *f, sdtf_index object)
{
    gs_reader *reader = &f->loader->reader;
    if (f->attribute.level >= SDTF_GS_WIRES) {
        read_parts(f, f->attribute.level, object, read_number);
        return;
    }
    gs_tuple parts = gs_tuple_at(reader, "[those of the wires, those of the faces]");
    parts.over = gs_null(reader);
    if (gs_optional(reader, &parts))
        read_parts(f, SDTF_GS_WIRES, object, read_wire);
    if (gs_optional(reader, &parts))
        read_parts(f, SDTF_GS_FACES, object, read_face);
    else
        sdtf_gs_problem(reader, GS_ATTRIBUTE_MISALIGNED, parts.begin,
                        "expected %s; those that are missing have no value", parts.what);
    gs_leave(reader, &parts);
}

/* The same as read_each for the points or objects of a part, which has only some. */
static void read_some(filling *f, sdtf_gs_level level, element_fn read)
{
    gs_reader *reader = &f->loader->reader;
    const gs_numbers *numbers = &f->loader->model->numbers[level];
    uint32_t number = 0, next = 0;
    for (bool more = gs_enter(reader, "a list"); more; more = gs_next(reader), number++) {
        if (next < numbers->count && numbers->data[next] == number)
            read(f, next++);
        else
            sdtf_gs_value(reader);
    }
    reader->omissions += number != f->loader->listed[level];
}

static void read_column(filling *f)
{
    gs_reader *reader = &f->loader->reader;
    sdtf_gs_model *model = f->loader->model;
    const char *at = reader->at;
    sdtf_gs_level level = f->attribute.level;
    gs_numbers *cells = &model->cells[level];
    const uint32_t count = model->counts[level];
    model->loose |= gs_peek(reader) == 'n';
    if (count > 0) {
        sdtf_gs_stop(reader, sdtf_vector_reserve(reader->context, &cells->any, count,
                                                 sizeof *cells->data, reader->error));
        if (reader->status != SDTF_OK)
            return;
        /* SDTF_NONE has every bit set. */
        f->column = memset(cells->data + cells->count, 0xff, count * sizeof *cells->data);
        cells->count += count;
    }
    sdtf_gs_level top = level == SDTF_GS_POINTS ? SDTF_GS_POINTS : SDTF_GS_OBJECTS;
    element_fn read = top == level ? read_number : read_object;
    if (f->loader->survey)
        read_some(f, top, read);
    else
        read_each(f, top, (gs_slots){{0, model->counts[top]}, model->counts[top], NULL}, read);
    /* Many attributes with empty lists would fill the memory from a small file. */
    if (f->entries < count)
        sdtf_gs_visit(reader, count - f->entries, at);
}

static void read_numbered_values(filling *f)
{
    gs_reader *reader = &f->loader->reader;
    const sdtf_gs_model *model = f->loader->model;
    gs_tuple parts = gs_tuple_at(reader, "[value numbers, values]");
    if (gs_element(reader, &parts))
        read_column(f);
    if (!gs_element(reader, &parts))
        return;
    for (bool more = gs_enter(reader, "a list of values"); more; more = gs_next(reader))
        read_value(f);
    gs_leave(reader, &parts);
    size_t count = model->values.count - f->first_value;
    if (f->highest_at && f->highest >= count)
        sdtf_gs_problem(reader, GS_ATTRIBUTE_INDEX, f->highest_at,
                        "value %u does not exist: the attribute has %s", f->highest,
                        sdtf_grouped(count).text);
}

/* ---- The draft layout: each value with the entities that have it ---- */

static void assign(filling *f, sdtf_index entity, uint32_t value)
{
    GS_PUSH(&f->loader->reader, f->loader->holders[f->attribute.level], entity);
    GS_PUSH(&f->loader->reader, f->loader->held[f->attribute.level], value);
}

/* A wire or face entity stands for its wire or face, and a vertex entity for its vertex. */
static sdtf_status assign_named(void *user, sdtf_gs_level level, sdtf_index index,
                                sdtf_error *error)
{
    (void)error;
    filling *f = user;
    const sdtf_gs_model *model = f->loader->model;
    sdtf_gs_level wanted = f->attribute.level;
    if (level == SDTF_GS_OBJECTS && wanted != level) {
        sdtf_gs_range object = {index, 1};
        level = sdtf_gs_object_parts(model, object, SDTF_GS_FACES).count   ? SDTF_GS_FACES
                : sdtf_gs_object_parts(model, object, SDTF_GS_WIRES).count ? SDTF_GS_WIRES
                                                                           : SDTF_GS_VERTICES;
        index = sdtf_gs_object_parts(model, object, level).first;
    }
    if (level == wanted) {
        assign(f, index, (uint32_t)model->values.count - 1);
    } else if (f->array_at) {
        sdtf_gs_problem(&f->loader->reader, GS_ATTRIBUTE_TOPOLOGY, f->array_at,
                        "this names %s, but the attribute is on %s", sdtf_gs_level_name(level),
                        sdtf_gs_level_name(wanted));
        f->array_at = NULL;
    }
    return SDTF_OK;
}

static void read_listed_value(filling *f)
{
    gs_reader *reader = &f->loader->reader;
    const sdtf_gs_model *model = f->loader->model;
    gs_tuple parts = gs_tuple_at(reader, "[value, entities]");
    if (gs_element(reader, &parts))
        read_value(f);
    bool more = gs_element(reader, &parts) && gs_enter(reader, "a list of entities");
    for (; more; more = gs_next(reader)) {
        f->array_at = reader->at;
        if (gs_peek(reader) == '[') {
            sdtf_gs_read_index_array(reader, model, assign_named, f);
            continue;
        }
        sdtf_index entity = sdtf_gs_read_entity(f->loader, f->attribute.level);
        if (entity != SDTF_NONE)
            assign(f, entity, (uint32_t)model->values.count - 1);
    }
    gs_leave(reader, &parts);
}

/* ---- Both ---- */

/* SDTF_GS_LEVELS after a problem. */
static sdtf_gs_level read_level(gs_reader *reader)
{
    const char *at = reader->at;
    sdtf_string name = sdtf_gs_string(reader, "the name of a level");
    sdtf_gs_level level = 0;
    while (level < SDTF_GS_LEVELS && !sdtf_string_equals(&name, sdtf_gs_level_keys[level]))
        level++;
    if (level == SDTF_GS_LEVELS && name.data)
        sdtf_gs_problem(reader, GS_SHAPE_INVALID, at,
                        "expected points, vertices, edges, wires, faces or objs");
    return level;
}

static void check_level(filling *f)
{
    const char *at = f->loader->reader.at;
    sdtf_gs_level level = read_level(&f->loader->reader);
    if (level != f->attribute.level && level != SDTF_GS_LEVELS)
        sdtf_gs_problem(&f->loader->reader, GS_ATTRIBUTE_TOPOLOGY, at,
                        "the attribute is on %s, but is listed under %s", sdtf_gs_level_keys[level],
                        sdtf_gs_level_keys[f->attribute.level]);
}

/* One that we do not know is kept as an unknown property. */
static sdtf_gs_data_type read_data_type(gs_loader *loader, const gs_fields *fields, int field)
{
    gs_reader *reader = &loader->reader;
    const char *at = reader->at;
    sdtf_string name = sdtf_gs_string(reader, "the name of a data type");
    for (sdtf_gs_data_type type = SDTF_GS_STRING; type <= SDTF_GS_BOOLEANS; type++)
        if (sdtf_string_equals(&name, sdtf_gs_data_type_name(type)))
            return type;
    if (name.data)
        sdtf_gs_problem(reader, GS_ATTRIBUTE_TYPE, at,
                        "expected string, number or boolean, or one of them with []");
    sdtf_gs_seek(reader, at);
    sdtf_gs_pass_field(loader, fields, field);
    return SDTF_GS_ANY;
}

static void read_values(filling *f)
{
    gs_reader *reader = &f->loader->reader;
    if (f->attribute.level == SDTF_GS_LEVELS)
        sdtf_gs_value(reader);
    else if (f->loader->model->info.layout == SDTF_GS_RELEASED)
        read_numbered_values(f);
    else
        for (bool more = gs_enter(reader, "a list of values"); more; more = gs_next(reader))
            read_listed_value(f);
}

/* In the draft layout `level` is SDTF_GS_LEVELS: the attribute itself tells. */
static void read_attribute(gs_loader *loader, sdtf_gs_level level)
{
    enum { TYPE_OR_UUID, LEVEL, NAME, VALUES };
    static const char *const released[] = {"data_type", "geom_type", "name", "values", NULL};
    static const char *const drafted[] = {"uuid", "topology", "name", "values", NULL};
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    const bool draft = level == SDTF_GS_LEVELS;
    filling f = {.loader = loader,
                 .attribute = {.index = (sdtf_index)model->attributes.count, .level = level},
                 .first_value = (uint32_t)model->values.count};
    gs_fields fields = {
        .names = draft ? drafted : released, .what = "an attribute", .owner = GS_IN_ATTRIBUTE};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;) {
        if (field == NAME)
            f.attribute.name = sdtf_gs_string(reader, "a name");
        else if (field == VALUES)
            read_values(&f);
        else if (field == LEVEL && draft)
            f.attribute.level = read_level(reader);
        else if (field == LEVEL)
            check_level(&f);
        else if (draft)
            f.attribute.uuid = sdtf_gs_string(reader, "a string");
        else
            f.attribute.data_type = read_data_type(loader, &fields, field);
    }
    if (draft)
        sdtf_gs_require(loader, &fields, LEVEL);
    else if (fields.end && !fields.starts[TYPE_OR_UUID])
        sdtf_gs_problem(reader, GS_ATTRIBUTE_TYPE, fields.begin,
                        "the attribute has no \"data_type\"");
    sdtf_gs_require(loader, &fields, NAME);
    sdtf_gs_require(loader, &fields, VALUES);
    f.attribute.json = gs_value_of(model, gs_span_of(model, fields.begin, reader->at));
    GS_PUSH(reader, model->attributes, f.attribute);
}

void sdtf_gs_read_attribs(gs_loader *loader)
{
    gs_fields fields = {.names = sdtf_gs_level_keys,
                        .what = "an object with attributes by level",
                        .owner = GS_IN_ATTRIBS};
    for (int level; (level = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;) {
        sdtf_gs_range *columns = &loader->model->columns[level];
        columns->first = (sdtf_index)loader->model->attributes.count;
        sdtf_gs_read_named(loader, "a list of attributes", read_attribute, level);
        columns->count = (uint32_t)loader->model->attributes.count - columns->first;
    }
}

void sdtf_gs_read_draft_attributes(gs_loader *loader)
{
    sdtf_gs_read_named(loader, "a list of attributes", read_attribute, SDTF_GS_LEVELS);
}

static void check_names(gs_loader *loader)
{
    const sdtf_gs_model *model = loader->model;
    gs_names *names = &loader->names;
    names->count = 0;
    for (uint32_t i = 0; i < model->attributes.count; i++) {
        const sdtf_gs_attribute *attribute = &model->attributes.data[i];
        if (attribute->name.data && attribute->level < SDTF_GS_LEVELS)
            GS_PUSH(&loader->reader, *names, (gs_name){attribute->name, attribute->level, i});
    }
    sdtf_gs_sort_names(names);
    for (size_t i = 0; i < names->count; i++)
        if (sdtf_gs_name_repeats(names, i))
            sdtf_gs_problem(&loader->reader, GS_NAME_REPEATED, names->data[i].text.data - 1,
                            "another attribute on %s has this name",
                            sdtf_gs_level_keys[names->data[i].scope]);
}

/* Of the values that one attribute gives an entity the last counts. Each list is in the order of
 * the text, so those of one attribute are neighbours; the lists are closed up in place. */
static void keep_those_that_count(const sdtf_gs_model *model, uint32_t *lists, uint32_t entities)
{
    const gs_value *values = model->values.data;
    uint32_t kept = lists[0];
    for (uint32_t entity = 0; entity < entities; entity++) {
        uint32_t begin = lists[entity], end = lists[entity + 1];
        assert(kept <= begin);
        lists[entity] = kept;
        for (uint32_t i = begin; i < end; i++)
            if (i + 1 == end || values[lists[i + 1]].attribute != values[lists[i]].attribute)
                lists[kept++] = lists[i];
    }
    lists[entities] = kept;
}

void sdtf_gs_end_attributes(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    check_names(loader);
    /* After problems a value's number may be anything, and a validation looks no value up. */
    for (int level = 0; level < SDTF_GS_LEVELS && !reader->findings; level++) {
        if (reader->status != SDTF_OK)
            return;
        uint32_t **lists = &model->value_lists[level];
        sdtf_gs_stop(reader, sdtf_gs_make_lists(reader->context, loader->holders[level].data,
                                                loader->held[level].data, loader->held[level].count,
                                                model->counts[level], lists, reader->error));
        if (*lists)
            keep_those_that_count(model, *lists, model->counts[level]);
    }
}
