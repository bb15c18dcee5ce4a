/* Reading the groups of the released layout and the collections of the draft.
 *
 * A released group's "props" is a list of pairs or an object. Its "topos" is empty or six trees:
 * faces and wires as [[object, [numbers]]]; then face edges, face vertices, wire edges and wire
 * vertices as [[object, [[face or wire, [numbers]]]]]. */
#include "layers/gs/loader.h"

static void join(gs_loader *loader, sdtf_gs_level level, sdtf_index entity)
{
    sdtf_gs_model *model = loader->model;
    uint32_t mark = (uint32_t)model->groups.count + 1;
    if (!loader->joined[level])
        loader->joined[level] = sdtf_gs_zeroes(&loader->reader, model->counts[level]);
    if (!loader->joined[level] || loader->joined[level][entity] == mark)
        return;
    loader->joined[level][entity] = mark;
    GS_PUSH(&loader->reader, model->members[level], entity);
}

static void read_members(gs_loader *loader, sdtf_gs_level level)
{
    gs_reader *reader = &loader->reader;
    for (bool more = gs_enter(reader, "a list of numbers"); more; more = gs_next(reader)) {
        sdtf_index entity = sdtf_gs_read_entity(loader, level);
        if (entity != SDTF_NONE)
            join(loader, level, entity);
    }
}

/* ---- Topos: six trees of [object, [parts]] or [object, [[wire or face, [parts]]]] ---- */

enum { MOST_DEPTH = 3 };

typedef struct tree {
    sdtf_gs_level levels[MOST_DEPTH];
    uint32_t depth;
} tree;

/* Reads a position among the parts of an object, wire or face. SDTF_NONE after a problem, or
 * if the part was left out. */
static sdtf_index read_part(gs_loader *loader, sdtf_gs_level outer_level, sdtf_index outer,
                            sdtf_gs_level level)
{
    const sdtf_gs_model *model = loader->model;
    const char *at = loader->reader.at;
    uint32_t position = gs_index(&loader->reader, "a topo's number");
    if (position == SDTF_NONE)
        return SDTF_NONE;
    uint32_t owner = outer;
    if (outer_level != SDTF_GS_OBJECTS)
        owner = (outer_level == SDTF_GS_WIRES ? &model->wires : &model->faces)->data[outer];
    gs_slots slots = gs_slots_of(loader, level, owner);
    if (position < slots.count)
        return gs_slot(&slots, position);
    sdtf_gs_problem(&loader->reader, GS_ENTITY_MISSING, at, "%s %u does not exist: the %s has %s",
                    sdtf_gs_level_noun(level), position, sdtf_gs_level_noun(outer_level),
                    sdtf_grouped(slots.count).text);
    return SDTF_NONE;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_DEPTH deep */
static void read_branches(gs_loader *loader, const tree *shape, uint32_t depth, sdtf_index outer)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_level level = shape->levels[depth];
    bool leaves = depth + 1 == shape->depth || depth + 1 == MOST_DEPTH;
    for (bool more = gs_enter(reader, "a list of topos"); more; more = gs_next(reader)) {
        gs_tuple branch = gs_tuple_at(reader, "[number, list of its topos]");
        if (!leaves && !gs_element(reader, &branch))
            continue;
        sdtf_index entity = depth == 0 ? sdtf_gs_read_entity(loader, level)
                                       : read_part(loader, shape->levels[depth - 1], outer, level);
        if (leaves) {
            if (entity != SDTF_NONE)
                join(loader, level, entity);
            continue;
        }
        if (entity == SDTF_NONE) {
            sdtf_gs_skip_rest(reader);
        } else if (gs_element(reader, &branch)) {
            read_branches(loader, shape, depth + 1, entity);
            gs_leave(reader, &branch);
        }
    }
}

static void read_topos(gs_loader *loader)
{
    static const tree trees[] = {
        {{SDTF_GS_OBJECTS, SDTF_GS_FACES}, 2},
        {{SDTF_GS_OBJECTS, SDTF_GS_WIRES}, 2},
        {{SDTF_GS_OBJECTS, SDTF_GS_FACES, SDTF_GS_EDGES}, 3},
        {{SDTF_GS_OBJECTS, SDTF_GS_FACES, SDTF_GS_VERTICES}, 3},
        {{SDTF_GS_OBJECTS, SDTF_GS_WIRES, SDTF_GS_EDGES}, 3},
        {{SDTF_GS_OBJECTS, SDTF_GS_WIRES, SDTF_GS_VERTICES}, 3},
    };
    gs_reader *reader = &loader->reader;
    gs_tuple topos = gs_tuple_at(reader, "six lists of topos, or none");
    for (size_t i = 0; i < sizeof trees / sizeof *trees && gs_optional(reader, &topos); i++)
        read_branches(loader, &trees[i], 0, 0);
    gs_leave(reader, &topos);
}

static sdtf_status join_named(void *loader, sdtf_gs_level level, sdtf_index index,
                              sdtf_error *error)
{
    (void)error;
    join(loader, level, index);
    return SDTF_OK;
}

/* A list of entity index arrays, or one alone. */
static void read_index_arrays(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    const char *first = sdtf_scan_mark(reader->at, reader->end, '[');
    if (first && first < reader->end && sdtf_is_digit(*first)) {
        sdtf_gs_read_index_array(reader, loader->model, join_named, loader);
        return;
    }
    for (bool more = gs_enter(reader, "a list of entity index arrays"); more;
         more = gs_next(reader))
        sdtf_gs_read_index_array(reader, loader->model, join_named, loader);
}

/* ---- Properties ---- */

static void add_property(gs_loader *loader, sdtf_string name, const sdtf_value *value)
{
    sdtf_gs_model *model = loader->model;
    if (!name.data || value->kind == SDTF_ABSENT)
        return;
    GS_PUSH(&loader->reader, loader->names, (gs_name){name, 0, (uint32_t)model->properties.count});
    GS_PUSH(&loader->reader, model->properties,
            (gs_member){name, gs_span_of(model, value->data, value->data + value->size)});
}

static void read_pair(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    gs_tuple pair = gs_tuple_at(reader, "a property [name, value]");
    if (!gs_element(reader, &pair))
        return;
    sdtf_string name = sdtf_gs_string(reader, "a property's name");
    if (!gs_element(reader, &pair))
        return;
    sdtf_value value = sdtf_gs_value(reader);
    add_property(loader, name, &value);
    gs_leave(reader, &pair);
}

static void drop_overridden(gs_loader *loader, size_t first)
{
    gs_member *properties = loader->model->properties.data;
    sdtf_gs_sort_names(&loader->names);
    for (size_t i = 1; i < loader->names.count; i++) {
        if (!sdtf_gs_name_repeats(&loader->names, i))
            continue;
        gs_member *earlier = &properties[loader->names.data[i - 1].index];
        sdtf_gs_problem(&loader->reader, GS_KEY_REPEATED, earlier->name.data - 1,
                        "this property is given again, and the last one counts");
        earlier->value.size = 0;
    }
    size_t kept = first;
    for (size_t i = first; i < loader->model->properties.count; i++)
        if (properties[i].value.size)
            properties[kept++] = properties[i];
    loader->model->properties.count = kept;
}

/* An object, as the texts have it, or a list of pairs, as real files do. */
static sdtf_gs_range read_properties(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    size_t first = loader->model->properties.count;
    loader->names.count = 0;
    if (gs_peek(reader) == '{') {
        sdtf_value object = sdtf_gs_value(reader), value;
        sdtf_iterator members = sdtf_value_iterate(&object);
        for (sdtf_string name; sdtf_iterator_next(&members, &name, &value);)
            add_property(loader, name, &value);
    } else {
        for (bool more = gs_enter(reader, "properties, as an object or a list of pairs"); more;
             more = gs_next(reader))
            read_pair(loader);
    }
    if (reader->status == SDTF_OK)
        drop_overridden(loader, first);
    return (sdtf_gs_range){(sdtf_index)first, (uint32_t)(loader->model->properties.count - first)};
}

/* ---- A group ---- */

enum { NAME, PARENT, PROPERTIES, POINTS, OBJECTS, TOPOS, UUID, ENTITIES, CHILDREN };

static void read_field(gs_loader *loader, gs_group *group, int field)
{
    gs_reader *reader = &loader->reader;
    if (field != NAME && gs_null(reader)) {
        loader->model->loose |= field != PARENT;
        return;
    }
    switch (field) {
    case NAME:
    case UUID:
        *(field == NAME ? &group->name : &group->uuid) = sdtf_gs_string(reader, "a string");
        break;
    case PARENT:
    case CHILDREN:
        *(field == PARENT ? &group->parent_at : &group->children_at) = sdtf_gs_value(reader).data;
        break;
    case PROPERTIES:
        group->properties = read_properties(loader);
        break;
    case TOPOS:
        if (loader->survey)
            sdtf_gs_value(reader);
        else
            read_topos(loader);
        break;
    case ENTITIES:
        read_index_arrays(loader);
        break;
    default:
        read_members(loader, field == POINTS ? SDTF_GS_POINTS : SDTF_GS_OBJECTS);
    }
}

static void read_group(gs_loader *loader, sdtf_gs_level unused)
{
    (void)unused;
    static const struct {
        const char *what, *names[GS_MOST_FIELDS];
        int meanings[GS_MOST_FIELDS];
    } layouts[] = {
        [SDTF_GS_RELEASED] = {"a group",
                              {"name", "parent", "props", "points", "objs", "topos"},
                              {NAME, PARENT, PROPERTIES, POINTS, OBJECTS, TOPOS}},
        [SDTF_GS_DRAFT] = {"a collection",
                           {"name", "uuid", "entities", "collections", "properties"},
                           {NAME, UUID, ENTITIES, CHILDREN, PROPERTIES}},
    };
    sdtf_gs_model *model = loader->model;
    sdtf_gs_layout layout = model->info.layout;
    gs_group group = {.parent = SDTF_NONE};
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        group.members[level].first = (sdtf_index)model->members[level].count;
    gs_fields fields = {
        .names = layouts[layout].names, .what = layouts[layout].what, .owner = GS_IN_GROUP};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;)
        read_field(loader, &group, layouts[layout].meanings[field]);
    sdtf_gs_require(loader, &fields, NAME);
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        group.members[level].count =
            (uint32_t)model->members[level].count - group.members[level].first;
    group.json = gs_span_of(model, fields.begin, loader->reader.at);
    if (group.name.data)
        GS_PUSH(&loader->reader, model->group_names,
                (gs_name){group.name, 0, (uint32_t)model->groups.count});
    GS_PUSH(&loader->reader, model->groups, group);
}

void sdtf_gs_read_groups(gs_loader *loader)
{
    sdtf_gs_read_named(loader, "a list of groups", read_group, SDTF_GS_LEVELS);
}
