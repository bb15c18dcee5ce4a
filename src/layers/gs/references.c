/* The gs-json library checks nothing when it loads, and its edits leave references to what is gone.
 * One rule covers them: a reference that leads nowhere is left out, with a warning, and everything
 * else keeps the meaning that it has in the file. So attributes and groups, which name a vertex by
 * its position in the file's list, must count the gaps that this leaves. */
#include "layers/gs/loader.h"

static bool check_entity(gs_loader *loader, sdtf_gs_level level, uint32_t index, const char *at)
{
    const sdtf_gs_model *model = loader->model;
    if (index == SDTF_NONE || loader->reader.status != SDTF_OK)
        return false;
    bool listed = index < model->counts[level];
    if (listed && !gs_is_deleted(model, level, index))
        return true;
    if (listed || (level == SDTF_GS_POINTS && loader->purged))
        sdtf_gs_problem(&loader->reader, GS_ENTITY_DELETED, at,
                        "%s %u is deleted, so it is left out here", sdtf_gs_level_noun(level),
                        index);
    else
        sdtf_gs_problem(&loader->reader, GS_ENTITY_MISSING, at,
                        "%s %u does not exist: the model has %s", sdtf_gs_level_noun(level), index,
                        sdtf_grouped(model->counts[level]).text);
    return false;
}

sdtf_index sdtf_gs_read_entity(gs_loader *loader, sdtf_gs_level level)
{
    static const char *const whats[] = {"a point's number", "a vertex's number",
                                        "an edge's number", "a wire's number",
                                        "a face's number",  "an object's number"};
    gs_reader *reader = &loader->reader;
    const char *at = reader->at;
    /* The library's merge() writes null for what was deleted in the other model. */
    if (gs_peek(reader) == 'n' && loader->model->info.layout == SDTF_GS_RELEASED) {
        sdtf_gs_value(reader);
        sdtf_gs_problem(reader, GS_ENTITY_DELETED, at, "null names no %s, so it is left out",
                        sdtf_gs_level_noun(level));
        return SDTF_NONE;
    }
    uint32_t entity = gs_index(reader, whats[level]);
    return check_entity(loader, level, entity, at) ? entity : SDTF_NONE;
}

/* ---- Gaps ---- */

static uint32_t gaps_before(const gs_gap *gaps, size_t count, uint32_t owner, uint32_t slot)
{
    uint32_t low = 0;
    for (uint32_t high = (uint32_t)count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (gaps[middle].owner < owner || (gaps[middle].owner == owner && gaps[middle].slot < slot))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void sdtf_gs_add_gaps(gs_slots *slots, const gs_gaps *all, uint32_t owner)
{
    uint32_t first = gaps_before(all->data, all->count, owner, 0);
    uint32_t count = gaps_before(all->data, all->count, owner + 1, 0) - first;
    slots->count += count;
    slots->gaps = count ? all->data + first : NULL;
}

sdtf_index sdtf_gs_search_slots(const gs_slots *slots, uint32_t slot)
{
    uint32_t count = slots->count - slots->entities.count;
    uint32_t before = gaps_before(slots->gaps, count, slots->gaps->owner, slot);
    assert(before <= slot);
    if ((before < count && slots->gaps[before].slot == slot) ||
        slot - before >= slots->entities.count)
        return SDTF_NONE;
    return slots->entities.first + slot - before;
}

/* ---- Names ---- */

/* For each element of the list at the cursor, whether a later one has its name. */
static uint32_t *find_reused(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    const sdtf_value list = sdtf_gs_value(reader);
    sdtf_gs_seek(reader, list.data);
    gs_names *names = &loader->names;
    uint32_t count = 0;
    names->count = 0;
    sdtf_iterator elements = sdtf_value_iterate(&list);
    for (sdtf_value each, name; sdtf_iterator_next(&elements, NULL, &each); count++)
        if (sdtf_value_member(&each, "name", &name) && name.kind == SDTF_STRING)
            GS_PUSH(reader, *names,
                    (gs_name){sdtf_quoted(name.data, name.data + name.size), 0, count});
    sdtf_gs_sort_names(names);
    uint32_t *reused = sdtf_gs_zeroes(reader, count);
    for (size_t i = 1; reused && i < names->count; i++)
        reused[names->data[i - 1].index] = sdtf_gs_name_repeats(names, i);
    return reused;
}

/* The library saves what it has renamed under the old name, and loads the last of each name. Only
 * the run on checked text looks ahead for that: the first run gives up at GS_NAME_REPEATED. */
void sdtf_gs_read_named(gs_loader *loader, const char *what, gs_named_fn read, sdtf_gs_level level)
{
    gs_reader *reader = &loader->reader;
    if (gs_null(reader)) {
        loader->model->loose = true;
        return;
    }
    bool look_ahead = reader->checked && loader->model->info.layout == SDTF_GS_RELEASED;
    uint32_t *reused = look_ahead ? find_reused(loader) : NULL, position = 0;
    for (bool more = gs_enter(reader, what); more; more = gs_next(reader)) {
        if (reused && reused[position++])
            sdtf_gs_problem(reader, GS_NAME_REUSED, sdtf_gs_value(reader).data,
                            "a later one has the same name, so this one is left out");
        else
            read(loader, level);
    }
    sdtf_free(reused);
}
