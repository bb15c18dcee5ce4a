/* Attributes and groups by name, and the cells of attributes. */
#include "layers/gs/edit/editor.h"

sdtf_index sdtf_gs_find_holder(const sdtf_gs_editor *e, uint32_t name)
{
    /* The edit that added it may have failed, and another have taken its place. */
    sdtf_index last = e->words.data[name].holder;
    bool live = last < e->holders.count && e->holders.data[last].name == name &&
                !e->holders.data[last].deleted;
    return live ? last : SDTF_NONE;
}

sdtf_index sdtf_gs_holder(sdtf_gs_editor *e, uint32_t name)
{
    if (sdtf_gs_find_holder(e, name) == SDTF_NONE && gs_ok(e)) {
        assert(e->words.data[name].scope <= GS_GROUPS);
        e->words.data[name].holder = (sdtf_index)e->holders.count;
        SDTF_PUSH(e->task, e->holders, (gs_holder){.name = name, .parent = SDTF_NONE});
    }
    return gs_ok(e) ? e->words.data[name].holder : SDTF_NONE;
}

sdtf_index sdtf_gs_typed_holder(sdtf_gs_editor *e, uint32_t name, sdtf_gs_data_type type)
{
    bool known = sdtf_gs_find_holder(e, name) != SDTF_NONE;
    sdtf_index index = sdtf_gs_holder(e, name);
    if (index == SDTF_NONE)
        return index;
    gs_holder *attribute = &e->holders.data[index];
    if (known && attribute->type != type) {
        sdtf_string text = sdtf_gs_word_name(e, name);
        sdtf_task_fail(e->task, SDTF_ERROR_TYPE,
                       "the attribute \"%.*s\" on %s is of type %s, not %s",
                       (int)(text.size < 80 ? text.size : 80), text.data,
                       sdtf_gs_level_name(e->words.data[name].scope),
                       sdtf_gs_data_type_name(attribute->type), sdtf_gs_data_type_name(type));
        return SDTF_NONE;
    }
    attribute->type = type;
    return index;
}

sdtf_index sdtf_gs_parent(sdtf_gs_editor *e, sdtf_index group)
{
    gs_holder *all = e->holders.data;
    sdtf_index parent = all[group].parent;
    while (parent != SDTF_NONE && all[parent].deleted)
        parent = all[parent].parent;
    /* Nobody need go that way again. */
    for (sdtf_index next; all[group].parent != parent; group = next) {
        next = all[group].parent;
        all[group].parent = parent;
    }
    return parent;
}

void sdtf_gs_set_cell(sdtf_gs_editor *e, sdtf_index attribute, uint32_t id, uint32_t word)
{
    if (!gs_ok(e))
        return;
    gs_numbers *cells = &e->holders.data[attribute].cells;
    word = word && sdtf_gs_word_value(e, word).kind != SDTF_NULL ? word : 0;
    if (word && id >= cells->count) {
        size_t more = id - cells->count + 1;
        uint32_t *added = SDTF_EXTEND(e->task, *cells, more);
        if (added)
            memset(added, 0, more * sizeof *added);
    }
    if (id < cells->count)
        cells->data[id] = word;
}
