/* Members of groups, properties and unknown fields, as a log of what was set and taken away. */
#include "layers/gs/edit/editor.h"

void sdtf_gs_add_fact(sdtf_gs_editor *e, sdtf_index holder, uint32_t kind, uint32_t key,
                      uint32_t value)
{
    if (e->facts.count + e->holders.count >= INT32_MAX)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "the groups have too many members");
    SDTF_PUSH(e->task, e->facts, (gs_fact){holder, kind, key, value});
    if (holder == GS_METADATA && gs_ok(e))
        e->words.data[key].metadata = value;
}

void sdtf_gs_add_pair(sdtf_gs_editor *e, sdtf_index holder, uint32_t kind, const sdtf_string *name,
                      const sdtf_value *value)
{
    uint32_t key = sdtf_gs_string_word(e, GS_VALUES, name);
    sdtf_gs_add_fact(e, holder, kind, key, sdtf_gs_word(e, GS_VALUES, value));
}

void sdtf_gs_add_head(sdtf_gs_editor *e, const sdtf_value *metadata, const sdtf_value *skins)
{
    sdtf_iterator members = sdtf_value_iterate(metadata);
    sdtf_string name;
    for (sdtf_value value;
         metadata->kind == SDTF_OBJECT && sdtf_iterator_next(&members, &name, &value);)
        sdtf_gs_add_pair(e, GS_METADATA, GS_FIELD, &name, &value);
    if (metadata->kind > SDTF_NULL && metadata->kind != SDTF_OBJECT)
        sdtf_tell(e->note, e->note_user, "left out the metadata, which is %s",
                  sdtf_value_phrase(metadata).text);
    name = gs_text("skins");
    sdtf_gs_add_pair(e, GS_IN_ROOT, GS_FIELD, &name, skins);
}

static size_t key_count(const sdtf_gs_editor *e, uint32_t kind)
{
    return kind >= GS_PROPERTY ? e->words.count : gs_id_count(e, kind);
}

static bool is_moot(const sdtf_gs_editor *e, const gs_fact *fact)
{
    return e->holders.data[fact->holder].deleted ||
           (fact->kind == SDTF_GS_POINTS && !gs_is_live(e, fact->key)) ||
           (fact->kind == SDTF_GS_OBJECTS && !e->bodies.data[fact->key]);
}

/* Goes through the log holder by holder. `places` has, by kind and key, one more than the place in
 * `kept` of the last fact that was put there. Returns how many those are. */
static uint32_t replay(sdtf_gs_editor *e, const uint32_t *order, gs_fact *kept, uint32_t **places)
{
    uint32_t count = 0;
    for (size_t i = 0; i < e->facts.count; i++) {
        const gs_fact *fact = &e->facts.data[order[i]];
        if (is_moot(e, fact))
            continue;
        if (!places[fact->kind] && !(places[fact->kind] = sdtf_task_zeros(
                                         e->task, key_count(e, fact->kind), sizeof **places)))
            break;
        uint32_t *place = &places[fact->kind][fact->key];
        if (*place == 0 || kept[*place - 1].holder != fact->holder || kept[*place - 1].value == 0)
            *place = ++count;
        kept[*place - 1] = *fact;
    }
    return count;
}

void sdtf_gs_tidy_facts(sdtf_gs_editor *e)
{
    size_t count = e->facts.count;
    if (count == 0)
        return;
    uint32_t *keys = sdtf_task_allocate(e->task, count, sizeof *keys), *lists = NULL;
    uint32_t *places[GS_FACT_KINDS] = {0};
    gs_fact *kept = sdtf_task_allocate(e->task, count, sizeof *kept);
    for (size_t i = 0; kept && i < count; i++)
        keys[i] = e->facts.data[i].holder;
    (void)SDTF_TASK_DO(e->task,
                       sdtf_gs_make_lists(e->task->context, keys, NULL, count,
                                          (uint32_t)e->holders.count, &lists, &e->task->error));
    /* The lists follow one another. */
    count = lists && kept ? replay(e, lists + lists[0], kept, places) : 0;
    if (gs_ok(e)) {
        e->facts.count = 0;
        for (size_t i = 0; i < count; i++)
            if (kept[i].value != 0)
                e->facts.data[e->facts.count++] = kept[i];
    }
    for (int kind = 0; kind < GS_FACT_KINDS; kind++)
        sdtf_free(places[kind]);
    SDTF_FREE_ALL(keys, lists, kept);
}
