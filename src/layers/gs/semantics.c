/* Looking up attributes, groups and properties. */
#include "layers/gs/model.h"

#include <string.h>

sdtf_status sdtf_gs_not_found(const char *noun, const char *name, const sdtf_names *names,
                              sdtf_error *error)
{
    return SDTF_FAIL(error, SDTF_ERROR_NOT_FOUND, "no %s is named \"%.80s\"; there are %s", noun,
                     name, names->text[0] ? names->text : "none");
}

sdtf_status sdtf_gs_get_attribute(const sdtf_gs_model *model, sdtf_index index,
                                  sdtf_gs_attribute *out, sdtf_error *error)
{
    if (index >= model->attributes.count)
        return sdtf_gs_no_such("attribute", index, model->attributes.count, error);
    *out = model->attributes.data[index];
    return SDTF_OK;
}

sdtf_status sdtf_gs_find_attribute(const sdtf_gs_model *model, sdtf_gs_level level,
                                   const char *name, sdtf_gs_attribute *out, sdtf_error *error)
{
    sdtf_names names = {0};
    for (sdtf_index i = 0; i < model->attributes.count; i++) {
        const sdtf_gs_attribute *attribute = &model->attributes.data[i];
        if (attribute->level != level)
            continue;
        if (sdtf_string_equals(&attribute->name, name))
            return sdtf_gs_get_attribute(model, i, out, error);
        sdtf_names_add(&names, &attribute->name);
    }
    return sdtf_gs_not_found("attribute of that level", name, &names, error);
}

uint32_t sdtf_gs_held_count(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index entity)
{
    if (model->info.layout == SDTF_GS_RELEASED)
        return model->columns[level].count;
    return gs_list_of(model->value_lists[level], entity).count;
}

const gs_value *sdtf_gs_held(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index entity,
                             uint32_t position)
{
    assert(position < sdtf_gs_held_count(model, level, entity));
    const uint32_t *lists = model->value_lists[level];
    uint32_t number = lists ? lists[lists[entity] + position]
                            : model->cells[level].data[position * model->counts[level] + entity];
    if (number == SDTF_NONE || model->text.data[model->values.data[number].span.offset] == 'n')
        return NULL;
    return &model->values.data[number];
}

static uint32_t find_listed(const sdtf_gs_model *model, sdtf_gs_list values, sdtf_index attribute)
{
    for (uint32_t low = 0, high = values.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        sdtf_index found = model->values.data[values.indices[middle]].attribute;
        if (found == attribute)
            return middle;
        if (found < attribute)
            low = middle + 1;
        else
            high = middle;
    }
    return SDTF_NONE;
}

sdtf_status sdtf_gs_attribute_value(const sdtf_gs_model *model, sdtf_index attribute,
                                    sdtf_index entity, sdtf_value *out, sdtf_error *error)
{
    *out = (sdtf_value){0};
    if (attribute >= model->attributes.count)
        return sdtf_gs_no_such("attribute", attribute, model->attributes.count, error);
    sdtf_gs_level level = model->attributes.data[attribute].level;
    if (entity >= model->counts[level])
        return sdtf_gs_no_such(sdtf_gs_level_noun(level), entity, model->counts[level], error);
    uint32_t position =
        model->info.layout == SDTF_GS_RELEASED
            ? attribute - model->columns[level].first
            : find_listed(model, gs_list_of(model->value_lists[level], entity), attribute);
    const gs_value *value =
        position == SDTF_NONE ? NULL : sdtf_gs_held(model, level, entity, position);
    if (value)
        *out = gs_value_of(model, value->span);
    return SDTF_OK;
}

sdtf_status sdtf_gs_get_group(const sdtf_gs_model *model, sdtf_index index, sdtf_gs_group *out,
                              sdtf_error *error)
{
    if (index >= model->groups.count)
        return sdtf_gs_no_such("group", index, model->groups.count, error);
    const gs_group *group = &model->groups.data[index];
    *out = (sdtf_gs_group){.index = index,
                           .parent = group->parent,
                           .name = group->name,
                           .uuid = group->uuid,
                           .children = gs_list_of(model->child_lists, index),
                           .properties = group->properties.count,
                           .json = gs_value_of(model, group->json)};
    for (int level = 0; level < SDTF_GS_LEVELS; level++) {
        sdtf_gs_range own = group->members[level];
        if (own.count > 0)
            out->members[level] = (sdtf_gs_list){model->members[level].data + own.first, own.count};
    }
    return SDTF_OK;
}

sdtf_status sdtf_gs_find_group(const sdtf_gs_model *model, const char *name, sdtf_gs_group *out,
                               sdtf_error *error)
{
    sdtf_string wanted = {name, strlen(name), false};
    sdtf_index index = sdtf_gs_find_name(&model->group_names, &wanted);
    if (index != SDTF_NONE)
        return sdtf_gs_get_group(model, index, out, error);
    sdtf_names names = {0};
    for (size_t i = 0; i < model->groups.count && !names.full; i++)
        sdtf_names_add(&names, &model->groups.data[i].name);
    return sdtf_gs_not_found("group", name, &names, error);
}

sdtf_status sdtf_gs_get_property(const sdtf_gs_model *model, sdtf_index group, uint32_t position,
                                 sdtf_string *name, sdtf_value *value, sdtf_error *error)
{
    if (group >= model->groups.count)
        return sdtf_gs_no_such("group", group, model->groups.count, error);
    sdtf_gs_range own = model->groups.data[group].properties;
    if (position >= own.count)
        return sdtf_gs_no_such("property", position, own.count, error);
    const gs_member *property = &model->properties.data[own.first + position];
    *name = property->name;
    *value = gs_value_of(model, property->value);
    return SDTF_OK;
}

sdtf_status sdtf_gs_find_property(const sdtf_gs_model *model, sdtf_index group, const char *name,
                                  sdtf_value *out, sdtf_error *error)
{
    if (group >= model->groups.count)
        return sdtf_gs_no_such("group", group, model->groups.count, error);
    sdtf_names names = {0};
    sdtf_string each;
    for (uint32_t i = 0; sdtf_gs_get_property(model, group, i, &each, out, NULL) == SDTF_OK; i++) {
        if (sdtf_string_equals(&each, name))
            return SDTF_OK;
        sdtf_names_add(&names, &each);
    }
    *out = (sdtf_value){0};
    return sdtf_gs_not_found("property of the group", name, &names, error);
}
