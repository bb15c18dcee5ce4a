/* The edits of attributes and groups. */
#include "layers/gs/edit/editor.h"

/* SDTF_NONE after a failure. */
static sdtf_index require(sdtf_gs_editor *e, uint32_t scope, const char *name)
{
    sdtf_index holder = sdtf_gs_find_holder(e, sdtf_gs_text_word(e, scope, name));
    if (holder != SDTF_NONE || !gs_ok(e))
        return holder;
    sdtf_names names = {0};
    for (size_t i = 0; i < e->holders.count && !names.full; i++) {
        if (!gs_is_in_scope(e, i, scope))
            continue;
        sdtf_string each = sdtf_gs_word_name(e, e->holders.data[i].name);
        sdtf_names_add(&names, &each);
    }
    e->task->status = sdtf_gs_not_found(scope == GS_GROUPS ? "group" : "attribute of that level",
                                        name, &names, &e->task->error);
    return SDTF_NONE;
}

static uint32_t id_of(sdtf_gs_editor *e, sdtf_gs_entity entity)
{
    const gs_body *body = NULL;
    if (entity.level == SDTF_GS_POINTS)
        sdtf_gs_check_points(e, &entity.index, 1);
    else if (sdtf_gs_check_level(e, entity.level))
        body = sdtf_gs_body(e, entity.index);
    if (!body || entity.level == SDTF_GS_OBJECTS)
        return entity.index;
    uint32_t count = sdtf_gs_part_count(body, entity.level);
    if (entity.part < count)
        return sdtf_gs_part_id(body, entity.level, entity.part);
    sdtf_task_fail(e->task, SDTF_ERROR_RANGE, "%s %u does not exist: object %u has %s",
                   sdtf_gs_level_noun(entity.level), entity.part, entity.index,
                   sdtf_grouped(count).text);
    return SDTF_NONE;
}

static void delete_holder(sdtf_gs_editor *e, sdtf_index index)
{
    if (index == SDTF_NONE)
        return;
    gs_holder *holder = &e->holders.data[index];
    sdtf_free(holder->cells.data);
    holder->cells = (gs_numbers){0};
    holder->deleted = true;
}

/* ---- Attributes ---- */

sdtf_status sdtf_gs_define_attribute(sdtf_gs_editor *e, sdtf_gs_level level, const char *name,
                                     sdtf_gs_data_type type, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    if (type == SDTF_GS_ANY || !sdtf_gs_data_type_name(type))
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                       "an attribute holds strings, numbers or booleans, or lists of one of them");
    if (sdtf_gs_check_level(e, level))
        sdtf_gs_typed_holder(e, sdtf_gs_text_word(e, level, name), type);
    return sdtf_gs_end_edit(e, error);
}

sdtf_status sdtf_gs_delete_attribute(sdtf_gs_editor *e, sdtf_gs_level level, const char *name,
                                     sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    if (sdtf_gs_check_level(e, level))
        delete_holder(e, require(e, level, name));
    return sdtf_gs_end_edit(e, error);
}

sdtf_status sdtf_gs_set_value(sdtf_gs_editor *e, sdtf_gs_entity entity, const char *attribute,
                              sdtf_datum value, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    uint32_t id = id_of(e, entity);
    sdtf_index holder = require(e, entity.level, attribute);
    uint32_t word = sdtf_gs_datum_word(e, GS_VALUES, value);
    if (gs_ok(e)) {
        sdtf_value json = sdtf_gs_word_value(e, word);
        sdtf_gs_data_type type = e->holders.data[holder].type;
        if (!sdtf_gs_fits(&json, type))
            sdtf_task_fail(e->task, SDTF_ERROR_TYPE, "the attribute \"%.80s\" needs a %s, not %s%s",
                           attribute, sdtf_gs_data_type_name(type), sdtf_value_phrase(&json).text,
                           type >= SDTF_GS_STRINGS && json.kind == SDTF_ARRAY ? " with other values"
                                                                              : "");
    }
    sdtf_gs_set_cell(e, holder, id, word);
    return sdtf_gs_end_edit(e, error);
}

/* ---- Groups ---- */

sdtf_status sdtf_gs_set_group(sdtf_gs_editor *e, const char *name, const char *parent,
                              sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    sdtf_index above = parent ? require(e, GS_GROUPS, parent) : SDTF_NONE;
    sdtf_index group = sdtf_gs_holder(e, sdtf_gs_text_word(e, GS_GROUPS, name));
    bool may_loop = gs_ok(e) && (group == above || e->holders.data[group].is_parent);
    for (sdtf_index up = above; may_loop && up != SDTF_NONE; up = sdtf_gs_parent(e, up))
        if (up == group)
            sdtf_task_fail(e->task, SDTF_ERROR_CYCLE, "the group \"%.80s\" would be inside itself",
                           name);
    if (gs_ok(e))
        gs_nest(e, group, above);
    return sdtf_gs_end_edit(e, error);
}

sdtf_status sdtf_gs_delete_group(sdtf_gs_editor *e, const char *name, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    delete_holder(e, require(e, GS_GROUPS, name));
    return sdtf_gs_end_edit(e, error);
}

sdtf_status sdtf_gs_set_member(sdtf_gs_editor *e, const char *group, sdtf_gs_entity entity,
                               bool member, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    sdtf_index holder = require(e, GS_GROUPS, group);
    sdtf_gs_add_fact(e, holder, entity.level, id_of(e, entity), member);
    return sdtf_gs_end_edit(e, error);
}

/* `value` is NULL to delete it. */
static sdtf_status change_property(sdtf_gs_editor *e, const char *group, const char *name,
                                   const sdtf_datum *value, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    sdtf_index holder = group ? require(e, GS_GROUPS, group) : GS_METADATA;
    uint32_t key = sdtf_gs_text_word(e, GS_VALUES, name);
    sdtf_gs_add_fact(e, holder, group ? GS_PROPERTY : GS_FIELD, key,
                     value ? sdtf_gs_datum_word(e, GS_VALUES, *value) : 0);
    return sdtf_gs_end_edit(e, error);
}

sdtf_status sdtf_gs_set_property(sdtf_gs_editor *e, const char *group, const char *name,
                                 sdtf_datum value, sdtf_error *error)
{
    return change_property(e, group, name, &value, error);
}

sdtf_status sdtf_gs_delete_property(sdtf_gs_editor *e, const char *group, const char *name,
                                    sdtf_error *error)
{
    return change_property(e, group, name, NULL, error);
}
