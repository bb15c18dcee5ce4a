/* The way back from the chunk "model", which has what belongs to no point, object or group. */
#include "layers/gs/convert/converter.h"

/* Absent unless the value is a string. */
static sdtf_string string_of(sdtf_value value)
{
    return value.kind == SDTF_STRING ? sdtf_quoted(value.data, value.data + value.size)
                                     : (sdtf_string){0};
}

static void declare_attribute(gs_converter *c, const sdtf_value *declared)
{
    sdtf_string name = string_of(gs_member_of(declared, "name")),
                level = string_of(gs_member_of(declared, "level"));
    sdtf_string type = string_of(gs_member_of(declared, "dataType")), uuid = gs_text("uuid");
    sdtf_index index = name.data && gs_level_named(&level) < SDTF_GS_LEVELS
                           ? sdtf_gs_column(c, gs_level_named(&level), &name)
                           : SDTF_NONE;
    SDTF_PUSH(c->task, c->attributes, index);
    if (index == SDTF_NONE)
        return;
    gs_holder *attribute = &c->e->holders.data[index];
    for (sdtf_gs_data_type each = SDTF_GS_STRING; each <= SDTF_GS_BOOLEANS; each++)
        attribute->type =
            sdtf_string_equals(&type, sdtf_gs_data_type_name(each)) ? each : attribute->type;
    attribute->marked = c->is_draft;
    sdtf_value value = gs_member_of(declared, "uuid");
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
    sdtf_string layout = string_of(gs_member_of(&head, "layout"));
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
    sdtf_value metadata = gs_member_of(&c->head, "metadata"),
               skins = gs_member_of(&c->head, "skins"), each;
    sdtf_gs_add_head(e, &metadata, &skins);
    if (c->is_draft) {
        /* Saving puts in the released layout's. */
        sdtf_gs_add_fact(e, GS_METADATA, GS_FIELD, sdtf_gs_text_word(e, GS_VALUES, "filetype"), 0);
        sdtf_gs_add_fact(e, GS_METADATA, GS_FIELD, sdtf_gs_text_word(e, GS_VALUES, "version"), 0);
    }
    sdtf_value list = gs_member_of(&c->head, "attributes");
    for (sdtf_iterator all = sdtf_value_iterate(&list); sdtf_iterator_next(&all, NULL, &each);)
        declare_attribute(c, &each);
    list = gs_member_of(&c->head, "pointSets");
    c->losses[GS_LOST_POINT_SET].count = sdtf_value_count(&list);
    list = gs_member_of(&c->head, "groups");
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
    sdtf_string name = string_of(gs_member_of(field, "name")),
                in = string_of(gs_member_of(field, "in"));
    sdtf_value value = gs_member_of(field, "value"), group = gs_member_of(field, "group");
    uint32_t attribute = gs_number_in(gs_member_of(field, "attribute"));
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
    sdtf_value list = gs_member_of(&c->head, "unknown"), each;
    for (sdtf_iterator all = sdtf_value_iterate(&list);
         gs_ok(c->e) && sdtf_iterator_next(&all, NULL, &each);)
        restore_field(c, &each);
}
