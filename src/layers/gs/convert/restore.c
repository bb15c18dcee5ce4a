/* The way back from the asset that export.c makes of a model. People edit such assets, so nothing
 * here is taken on trust. */
#include "layers/gs/convert/converter.h"

static sdtf_value member_of(const sdtf_value *object, const char *name)
{
    sdtf_value member;
    sdtf_value_member(object, name, &member);
    return member;
}

/* Absent unless the value is a string. */
static sdtf_string string_of(sdtf_value value)
{
    return value.kind == SDTF_STRING ? sdtf_quoted(value.data, value.data + value.size)
                                     : (sdtf_string){0};
}

/* SDTF_GS_LEVELS if it is none. */
static sdtf_gs_level level_named(const sdtf_string *name)
{
    sdtf_gs_level level = 0;
    while (level < SDTF_GS_LEVELS && !sdtf_string_equals(name, sdtf_gs_level_name(level)))
        level++;
    return level;
}

/* ---- The chunk "model" ---- */

static void declare_attribute(gs_converter *c, const sdtf_value *declared)
{
    sdtf_string name = string_of(member_of(declared, "name")),
                level = string_of(member_of(declared, "level"));
    sdtf_string type = string_of(member_of(declared, "dataType")), uuid = gs_text("uuid");
    sdtf_index index = name.data && level_named(&level) < SDTF_GS_LEVELS
                           ? sdtf_gs_column(c, level_named(&level), &name)
                           : SDTF_NONE;
    SDTF_PUSH(c->task, c->attributes, index);
    if (index == SDTF_NONE)
        return;
    gs_holder *attribute = &c->e->holders.data[index];
    for (sdtf_gs_data_type each = SDTF_GS_STRING; each <= SDTF_GS_BOOLEANS; each++)
        attribute->type =
            sdtf_string_equals(&type, sdtf_gs_data_type_name(each)) ? each : attribute->type;
    attribute->marked = c->is_draft;
    sdtf_value value = member_of(declared, "uuid");
    sdtf_gs_add_pair(c->e, index, GS_FIELD, &uuid, &value);
}

static void find_head(gs_converter *c)
{
    sdtf_node chunk;
    sdtf_index index;
    sdtf_type type;
    sdtf_error error;
    sdtf_status status = sdtf_find_chunk(c->asset, "model", &chunk, &error);
    if (sdtf_is_fatal(status))
        sdtf_task_adopt(c->task, status, &error);
    if (status != SDTF_OK || !sdtf_indices_next(&chunk.items, &index))
        return;
    sdtf_value head = sdtf_gs_item_at(c, index, &type).value;
    sdtf_string layout = string_of(member_of(&head, "layout"));
    c->is_draft = sdtf_string_equals(&layout, "draft");
    if (c->is_draft || sdtf_string_equals(&layout, "released")) {
        c->head = head;
        c->head_item = index;
    }
}

/* A part of such an asset may lack that chunk, but starts with a point or an object. */
static bool starts_with_an_entity(gs_converter *c)
{
    sdtf_attribute number;
    sdtf_item first;
    sdtf_error error;
    sdtf_status status = sdtf_get_item(c->asset, 0, &first, &error);
    const char *const names[] = {"gs:point", "gs:object"};
    for (size_t i = 0;
         i < SDTF_COUNT(names) && (status == SDTF_OK || status == SDTF_ERROR_NOT_FOUND); i++)
        if ((status = sdtf_find_attribute(c->asset, first.attributes, names[i], &number, &error)) ==
            SDTF_OK)
            return true;
    if (sdtf_is_fatal(status))
        sdtf_task_adopt(c->task, status, &error);
    return false;
}

void sdtf_gs_restore_head(gs_converter *c)
{
    sdtf_gs_editor *e = c->e;
    find_head(c);
    c->is_model = c->head_item != SDTF_NONE || starts_with_an_entity(c);
    sdtf_value metadata = member_of(&c->head, "metadata"), skins = member_of(&c->head, "skins"),
               each;
    sdtf_gs_add_head(e, &metadata, &skins);
    if (c->is_draft) {
        /* Saving puts in the released layout's. */
        sdtf_gs_add_fact(e, GS_METADATA, GS_FIELD, sdtf_gs_text_word(e, GS_VALUES, "filetype"), 0);
        sdtf_gs_add_fact(e, GS_METADATA, GS_FIELD, sdtf_gs_text_word(e, GS_VALUES, "version"), 0);
    }
    sdtf_value list = member_of(&c->head, "attributes");
    for (sdtf_iterator all = sdtf_value_iterate(&list); sdtf_iterator_next(&all, NULL, &each);)
        declare_attribute(c, &each);
    list = member_of(&c->head, "pointSets");
    c->losses[GS_LOST_POINT_SET].count = sdtf_value_count(&list);
    list = member_of(&c->head, "groups");
    for (sdtf_iterator all = sdtf_value_iterate(&list); sdtf_iterator_next(&all, NULL, &each);)
        if (each.kind == SDTF_STRING)
            sdtf_gs_holder(e, sdtf_gs_word(e, GS_GROUPS, &each));
}

/* A draft can have any of these as an unknown property. */
static bool is_taken(gs_owner owner, const sdtf_string *name)
{
    const char *const *taken[] = {
        [GS_IN_ROOT] = (const char *const[]){"metadata", "geom", "attribs", "groups", NULL},
        [GS_IN_GEOM] = (const char *const[]){"points", "objs", NULL},
        [GS_IN_ATTRIBS] = sdtf_gs_level_keys,
        [GS_IN_ATTRIBUTE] = (const char *const[]){"data_type", "geom_type", "name", "values", NULL},
        [GS_IN_GROUP] =
            (const char *const[]){"name", "parent", "props", "points", "objs", "topos", NULL}};
    for (const char *const *each = taken[owner]; *each; each++)
        if (sdtf_string_equals(name, *each))
            return true;
    return false;
}

static void restore_field(gs_converter *c, const sdtf_value *field)
{
    sdtf_string name = string_of(member_of(field, "name")), in = string_of(member_of(field, "in"));
    sdtf_value value = member_of(field, "value"), group = member_of(field, "group");
    uint32_t attribute = gs_number_in(member_of(field, "attribute"));
    gs_owner owner = group.kind == SDTF_STRING            ? GS_IN_GROUP
                     : attribute < c->attributes.count    ? GS_IN_ATTRIBUTE
                     : sdtf_string_equals(&in, "geom")    ? GS_IN_GEOM
                     : sdtf_string_equals(&in, "attribs") ? GS_IN_ATTRIBS
                                                          : GS_IN_ROOT;
    sdtf_index holder = owner == GS_IN_GROUP
                            ? sdtf_gs_find_holder(c->e, sdtf_gs_word(c->e, GS_GROUPS, &group))
                        : owner == GS_IN_ATTRIBUTE ? c->attributes.data[attribute]
                                                   : (sdtf_index)owner;
    /* A data type that we do not know is kept as one of these. */
    const gs_holder *own =
        owner == GS_IN_ATTRIBUTE && holder != SDTF_NONE ? &c->e->holders.data[holder] : NULL;
    bool lacks_type = own && own->type == SDTF_GS_ANY && !own->marked;
    if (is_taken(owner, &name) && !(lacks_type && sdtf_string_equals(&name, "data_type")))
        sdtf_gs_lose(c, GS_LOST_FIELD, &name);
    else if (name.data && holder != SDTF_NONE)
        sdtf_gs_add_pair(c->e, holder, GS_FIELD, &name, &value);
}

void sdtf_gs_restore_fields(gs_converter *c)
{
    sdtf_value list = member_of(&c->head, "unknown"), each;
    for (sdtf_iterator all = sdtf_value_iterate(&list);
         gs_ok(c->e) && sdtf_iterator_next(&all, NULL, &each);)
        restore_field(c, &each);
}

/* ---- The parts of objects ---- */

/* What a part of the item has become. A draft's face has the vertices and edges of its wires, and
 * may now be many. */
static sdtf_gs_range ids_of(const gs_converter *c, const gs_body *body, sdtf_gs_level level,
                            uint32_t part)
{
    if (part >= sdtf_gs_part_count(body, level))
        return (sdtf_gs_range){0, 0};
    bool all = c->is_draft && level == SDTF_GS_FACES;
    return (sdtf_gs_range){sdtf_gs_part_id(body, level, part), all ? body->faces - part : 1};
}

/* So that a draft's values are found on the face as well as on its wire. */
static void copy_to_face(gs_converter *c, const gs_body *body, sdtf_index attribute)
{
    uint32_t count = body->rings[1].first_corner;
    for (uint32_t i = 0;
         body->wires == 1 && gs_corner_count(body) == 2 * count && i < count && gs_ok(c->e); i++)
        sdtf_gs_fill_cells(c, attribute, (sdtf_gs_range){body->corners[count + i].id, 1},
                           gs_cell(&c->e->holders.data[attribute], body->corners[i].id));
}

/* `name` is a level's, a colon and an attribute's. False if it is not. */
static bool restore_part_values(gs_converter *c, const gs_body *body, sdtf_string name,
                                const sdtf_value *values)
{
    sdtf_gs_level level = SDTF_GS_VERTICES;
    while (level <= SDTF_GS_FACES && !gs_strip(&name, sdtf_gs_level_name(level)))
        level++;
    if (level > SDTF_GS_FACES || !gs_strip(&name, ":"))
        return false;
    sdtf_index attribute = sdtf_gs_column(c, level, &name);
    sdtf_iterator all = sdtf_value_iterate(values);
    sdtf_value each;
    for (uint32_t part = 0; sdtf_iterator_next(&all, NULL, &each); part++) {
        sdtf_gs_range ids = ids_of(c, body, level, part);
        if (ids.count == 0 && each.kind != SDTF_NULL)
            sdtf_gs_lose(c, GS_LOST_PART, &name);
        else if (each.kind != SDTF_NULL)
            sdtf_gs_fill_cells(c, attribute, ids, sdtf_gs_word(c->e, GS_VALUES, &each));
    }
    if (c->is_draft && level < SDTF_GS_WIRES && body->faces == 1)
        copy_to_face(c, body, attribute);
    return true;
}

void sdtf_gs_restore_topos(gs_converter *c, sdtf_index group, const sdtf_string *name,
                           const sdtf_value *topos)
{
    sdtf_gs_editor *e = c->e;
    sdtf_gs_level level = level_named(name);
    sdtf_value pair, number;
    for (sdtf_iterator all = sdtf_value_iterate(topos); level >= SDTF_GS_VERTICES &&
                                                        level <= SDTF_GS_FACES && gs_ok(e) &&
                                                        sdtf_iterator_next(&all, NULL, &pair);) {
        sdtf_iterator both = sdtf_value_iterate(&pair);
        uint32_t object =
            sdtf_iterator_next(&both, NULL, &number) ? gs_number_in(number) : SDTF_NONE;
        uint32_t part = sdtf_iterator_next(&both, NULL, &number) ? gs_number_in(number) : SDTF_NONE;
        const gs_body *body = object < c->restored_objects ? e->bodies.data[object] : NULL;
        sdtf_gs_range ids = body ? ids_of(c, body, level, part) : (sdtf_gs_range){0, 0};
        if (ids.count == 0 && (body || !c->is_filtered))
            sdtf_gs_lose(c, GS_LOST_PART, name);
        sdtf_gs_effort(c, GS_STEPS_A_CELL, ids.count);
        for (uint32_t i = 0; i < ids.count; i++)
            sdtf_gs_add_fact(e, group, level, ids.first + i, 1);
    }
}

/* ---- Points and objects ---- */

typedef struct entity {
    sdtf_item item;
    sdtf_type type;
    sdtf_attributes set;
    sdtf_value point, object;
    gs_object_keys keys;
} entity;

/* Where the value of an attribute goes that says what the entity is; else NULL. */
static sdtf_value *key_of(entity *it, sdtf_string name)
{
    const struct {
        const char *name;
        sdtf_value *value;
    } keys[] = {{"point", &it->point},        {"object", &it->object},
                {"type", &it->keys.type},     {"points", &it->keys.points},
                {"closed", &it->keys.closed}, {"parameters", &it->keys.parameters}};
    for (size_t i = gs_strip(&name, "gs:") ? 0 : SDTF_COUNT(keys); i < SDTF_COUNT(keys); i++)
        if (sdtf_string_equals(&name, keys[i].name))
            return keys[i].value;
    return NULL;
}

static void restore_values(gs_converter *c, entity *it, sdtf_gs_level level, sdtf_index index)
{
    for (sdtf_attribute each; gs_ok(c->e) && sdtf_attributes_next(&it->set, &each);) {
        sdtf_string name = each.name, rest = name;
        if (key_of(it, name) ||
            (level == SDTF_GS_OBJECTS && gs_strip(&rest, "gs:") &&
             restore_part_values(c, c->e->bodies.data[index], rest, &each.item.value)))
            continue;
        gs_strip(&name, "gs:own:");
        sdtf_index attribute = sdtf_gs_column(c, level, &name);
        sdtf_gs_fill_cells(c, attribute, (sdtf_gs_range){index, 1},
                           sdtf_gs_attribute_word(c, &each));
    }
}

static bool restore_point(gs_converter *c, const entity *it, sdtf_index point)
{
    sdtf_xyz position;
    if (it->type != SDTF_TYPE_POINT3D || !gs_first_position(&it->item.value, &position) ||
        gs_is_live(c->e, point) || !sdtf_gs_reach(c, SDTF_GS_POINTS, point + UINT64_C(1)))
        return false;
    c->e->points.data[point] = position;
    return true;
}

static bool restore_object(gs_converter *c, const entity *it, sdtf_index object)
{
    if (!sdtf_gs_reach(c, SDTF_GS_OBJECTS, object + UINT64_C(1)) || c->e->bodies.data[object])
        return false;
    gs_body *body = sdtf_gs_restore_body(c, &it->item, it->type, &it->keys);
    c->e->bodies.data[object] = body;
    return body != NULL;
}

/* Does nothing unless the item has a number on that level. */
static void restore_item(gs_converter *c, sdtf_index item, sdtf_gs_level level)
{
    gs_made *made = &c->made[item];
    entity it = {0};
    it.item = sdtf_gs_item_at(c, item, &it.type);
    sdtf_attributes set = it.set = sdtf_gs_set_at(c, it.item.attributes);
    sdtf_value *key;
    for (sdtf_attribute each; sdtf_attributes_next(&set, &each);)
        if ((key = key_of(&it, each.name)))
            *key = each.item.value;
    bool points = level == SDTF_GS_POINTS;
    sdtf_index index = gs_number_in(points ? it.point : it.object);
    if (index == SDTF_NONE)
        return;
    made->numbered = true;
    made->restored = (points ? restore_point : restore_object)(c, &it, index);
    if (made->restored) {
        *(points ? &made->points : &made->objects) = (sdtf_gs_range){index, 1};
        restore_values(c, &it, level, index);
    }
}

static void restore_level(gs_converter *c, sdtf_gs_level level)
{
    for (size_t i = 0; i < c->met.count && gs_ok(c->e); i++)
        if (!c->made[c->met.data[i]].restored)
            restore_item(c, c->met.data[i], level);
}

/* An object keeps its points, chosen or not. */
static void drop_unchosen(gs_converter *c)
{
    sdtf_gs_editor *e = c->e;
    bool *kept = sdtf_task_zeros(c->task, e->points.count, sizeof *kept);
    for (size_t i = 0; kept && i < c->met.count; i++) {
        const gs_made *made = &c->made[c->met.data[i]];
        if (made->points.count > 0) {
            kept[made->points.first] = made->chosen;
        } else if (made->objects.count > 0 && !made->chosen) {
            gs_free_body(e->bodies.data[made->objects.first]);
            e->bodies.data[made->objects.first] = NULL;
        }
    }
    sdtf_gs_delete_unused(e, kept);
    sdtf_free(kept);
}

void sdtf_gs_restore_items(gs_converter *c)
{
    const sdtf_gs_level levels[] = {SDTF_GS_POINTS, SDTF_GS_OBJECTS};
    if (c->head_item != SDTF_NONE)
        c->made[c->head_item].restored = true;
    restore_level(c, SDTF_GS_POINTS);
    restore_level(c, SDTF_GS_OBJECTS);
    sdtf_value deleted = member_of(&c->head, "deletedAtEnd");
    for (size_t k = 0; k < SDTF_COUNT(levels); k++) {
        uint32_t count = gs_number_in(member_of(&deleted, sdtf_gs_level_name(levels[k])));
        sdtf_gs_reach(c, levels[k],
                      (uint64_t)gs_id_count(c->e, levels[k]) + (count == SDTF_NONE ? 0 : count));
    }
    c->may_add_points = true;
    restore_level(c, SDTF_GS_OBJECTS);
    c->restored_objects = c->e->bodies.count;
    drop_unchosen(c);
}
