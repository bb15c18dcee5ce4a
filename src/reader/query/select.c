/* The set of items that pass a filter. */
#include "reader/asset/asset.h"
#include "reader/base/bits.h"
#include "reader/query/walk.h"

struct sdtf_selection {
    sdtf_index count, total;
    uint64_t *chosen; /* NULL if all items are */
};

typedef struct selector {
    sdtf_selection *selection;
    const sdtf_query *query;
    sdtf_cursor *items;
    uint64_t *judged;
} selector;

static bool is_full(const selector *state)
{
    return state->selection->count >= state->query->limit;
}

static void add(sdtf_selection *selection, sdtf_index item)
{
    selection->count += !sdtf_bits_has(selection->chosen, item);
    sdtf_bits_add(selection->chosen, item);
}

static sdtf_status judge(selector *state, sdtf_index index, sdtf_error *error)
{
    if (sdtf_bits_has(state->judged, index))
        return SDTF_OK;
    sdtf_bits_add(state->judged, index);
    sdtf_status status = SDTF_OK;
    bool passes = !sdtf_query_tests_items(state->query);
    if (!passes) {
        sdtf_item item;
        sdtf_cursor_seek(state->items, index);
        status = sdtf_cursor_item(state->items, &item, error);
        if (status == SDTF_OK)
            status = sdtf_query_test(state->query, &item, &passes, error);
    }
    if (passes)
        add(state->selection, index);
    return status;
}

static sdtf_status judge_trees(selector *state, sdtf_walk *search, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    const sdtf_node *node = NULL;
    while (status == SDTF_OK && !is_full(state) &&
           (status = sdtf_search_next(search, &node, error)) == SDTF_OK) {
        sdtf_indices items = node->items;
        sdtf_index index = 0;
        while (status == SDTF_OK && !is_full(state) && sdtf_indices_next(&items, &index))
            status = judge(state, index, error);
    }
    return status == SDTF_END ? SDTF_OK : status;
}

static sdtf_status choose(const sdtf_asset *asset, const sdtf_filter *filter,
                          sdtf_selection *selection, sdtf_error *error)
{
    sdtf_walk *search = NULL;
    sdtf_status status = sdtf_search_open(asset, NULL, filter, &search, error);
    if (status != SDTF_OK)
        return status;
    selector state = {selection, sdtf_walk_query(search), NULL, NULL};
    bool only_trees = state.query->chunks || state.query->branch_name;
    status = sdtf_bits_create(asset->context, selection->total, &state.judged, error);
    if (status == SDTF_OK)
        status = sdtf_cursor_open(asset, SDTF_ITEMS, &state.items, error);
    /* A limit keeps the items that a walk would give first. */
    if (status == SDTF_OK && (only_trees || filter->limit))
        status = judge_trees(&state, search, error);
    for (sdtf_index i = 0;
         status == SDTF_OK && !only_trees && i < selection->total && !is_full(&state); i++)
        status = judge(&state, i, error);
    if (status == SDTF_OK)
        sdtf_query_explain(state.query, selection->count > 0);
    sdtf_cursor_close(state.items);
    sdtf_free(state.judged);
    sdtf_walk_close(search);
    return status;
}

/* A test may tell one place of an item from another, so every place is visited. */
static sdtf_status choose_places(const sdtf_asset *asset, sdtf_filter filter,
                                 sdtf_selection *selection, sdtf_error *error)
{
    uint64_t limit = filter.limit ? filter.limit : UINT64_MAX;
    filter.limit = 0;
    sdtf_walk *walk;
    sdtf_step step;
    sdtf_status status = sdtf_walk_open(asset, NULL, &filter, &walk, error);
    while ((status == SDTF_OK || status == SDTF_ERROR_CYCLE) && selection->count < limit)
        if ((status = sdtf_walk_next(walk, &step, error)) == SDTF_OK && step.kind == SDTF_STEP_ITEM)
            add(selection, step.item.index);
    sdtf_walk_close(walk);
    return status == SDTF_END ? SDTF_OK : status;
}

static sdtf_status begin(const sdtf_asset *asset, bool all, sdtf_selection **out, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    sdtf_index total = sdtf_count(asset, SDTF_ITEMS);
    if (!(*out = sdtf_allocate(asset->context, 1, sizeof **out, &status, error)))
        return status;
    **out = (sdtf_selection){.count = all ? total : 0, .total = total};
    return all ? SDTF_OK : sdtf_bits_create(asset->context, total, &(*out)->chosen, error);
}

static sdtf_status end(sdtf_status status, sdtf_selection **out)
{
    if (status != SDTF_OK) {
        sdtf_selection_close(*out);
        *out = NULL;
    }
    return status;
}

sdtf_status sdtf_select(const sdtf_asset *asset, const sdtf_filter *filter, sdtf_selection **out,
                        sdtf_error *error)
{
    sdtf_status status = begin(asset, !sdtf_filter_is_set(filter), out, error);
    if (status == SDTF_OK && *out && sdtf_filter_is_set(filter))
        status = filter->test ? choose_places(asset, *filter, *out, error)
                              : choose(asset, filter, *out, error);
    return end(status, out);
}

sdtf_status sdtf_select_items(const sdtf_asset *asset, const sdtf_index *items, size_t count,
                              sdtf_selection **out, sdtf_error *error)
{
    sdtf_status status = begin(asset, false, out, error);
    for (size_t i = 0; status == SDTF_OK && *out && i < count; i++) {
        if (items[i] < (*out)->total)
            add(*out, items[i]);
        else
            status = sdtf_get_item(asset, items[i], &(sdtf_item){0}, error);
    }
    return end(status, out);
}

sdtf_index sdtf_selection_count(const sdtf_selection *selection)
{
    return selection->count;
}

bool sdtf_selection_has(const sdtf_selection *selection, sdtf_index item)
{
    return !selection->chosen || sdtf_bits_has(selection->chosen, item);
}

sdtf_index sdtf_selection_next(const sdtf_selection *selection, sdtf_index from)
{
    if (from >= selection->total)
        return SDTF_NONE;
    if (!selection->chosen)
        return from;
    sdtf_index word = from / 64;
    uint64_t bits = selection->chosen[word] & UINT64_MAX << from % 64;
    while (bits == 0 && word < selection->total / 64)
        bits = selection->chosen[++word];
    return bits ? word * 64 + (sdtf_index)SDTF_TRAILING_ZEROS(bits) : SDTF_NONE;
}

void sdtf_selection_close(sdtf_selection *selection)
{
    if (selection)
        sdtf_free(selection->chosen);
    sdtf_free(selection);
}
