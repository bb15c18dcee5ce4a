#include "reader/query/walk.h"

#include "reader/asset/asset.h"
#include "reader/base/bits.h"
#include "reader/base/names.h"

#include <stdio.h>
#include <string.h>

enum { FREE_VISITS = 1000000 };

#define NO_BRANCH SIZE_MAX

uint64_t sdtf_max_visits(const sdtf_asset *asset)
{
    uint64_t chosen = asset->context->options.limits.max_visits;
    return chosen ? chosen : FREE_VISITS + (uint64_t)asset->text.size;
}

/* A node on the path. Only the last is kept whole, since the path can be a million long: the
 * others are read again when they are left. */
typedef struct frame {
    sdtf_index index;
    uint32_t position, next_position;
    sdtf_indices nodes; /* that remain */
} frame;

struct sdtf_walk {
    const sdtf_asset *asset;
    sdtf_query query;
    sdtf_cursor *cursors[SDTF_ITEMS + 1]; /* by array; opened on first use */
    sdtf_vector frames, names;
    sdtf_node top, below;  /* where the path starts; the last node that was read under that */
    const sdtf_node *node; /* one of those two, or NULL if the path's last must be read again */
    sdtf_indices items;    /* of `node`, that remain */
    uint32_t item_position;
    sdtf_index chunk, next_chunk, chunk_count;
    bool top_pending;
    bool searching;
    bool explained; /* or the caller has skipped items, so that nothing can be said of them all */
    size_t branch_depth; /* frames above the node that matched the branch, or NO_BRANCH */
    /* Two bits for each node. A walk sets the first while the node is on the path. A search sets
     * one for good, on meeting the node outside or inside a matching branch. */
    uint64_t *marks;
    uint64_t visits, max_visits, items_left;
};

static frame *last_frame(const sdtf_walk *walk)
{
    return (frame *)walk->frames.data + walk->frames.count - 1;
}

/* Whether a mark could matter: most trees are one level of leaves, and need none. */
static bool takes_mark(const sdtf_walk *walk, const sdtf_node *node)
{
    return node->array == SDTF_NODES && (walk->searching || node->nodes.count > 0);
}

static sdtf_index mark_of(const sdtf_walk *walk, sdtf_index node)
{
    return 2 * node + (walk->searching && walk->branch_depth != NO_BRANCH);
}

static sdtf_status fail_visits(uint64_t max_visits, sdtf_error *error)
{
    return SDTF_FAIL(error, SDTF_ERROR_LIMIT,
                     "walking the tree takes more than %s visits (limits.max_visits); nodes or "
                     "items that are shared multiply its paths",
                     sdtf_grouped(max_visits).text);
}

sdtf_status sdtf_check_visits(const sdtf_asset *asset, uint64_t visits, sdtf_error *error)
{
    return visits > sdtf_max_visits(asset) ? fail_visits(sdtf_max_visits(asset), error) : SDTF_OK;
}

/* The bytes between the record's commas, for one that failed or has white space beside it. */
static size_t span_of(const sdtf_walk *walk, sdtf_array array, sdtf_index index)
{
    const sdtf_outline *outline = &walk->asset->outline;
    const char *begin = sdtf_outline_seek(outline, &outline->members[array], index);
    const char *end =
        sdtf_outline_seek_from(outline, &outline->members[array], begin, index, index + 1);
    return end > begin ? (size_t)(end - begin) : 0; /* a record that did not load has no place */
}

static inline size_t padded_size(const sdtf_value *json)
{
    const char *begin = json->data, *end = begin + json->size;
    while ((uint8_t)begin[-1] <= ' ')
        begin--;
    while ((uint8_t)*end <= ' ')
        end++;
    return (size_t)(end - begin);
}

static inline sdtf_status aim(sdtf_walk *walk, sdtf_array array, sdtf_index index,
                              sdtf_error *error)
{
    if (walk->visits >= walk->max_visits)
        return fail_visits(walk->max_visits, error);
    if (!walk->cursors[array]) {
        sdtf_status status = sdtf_cursor_open(walk->asset, array, &walk->cursors[array], error);
        if (status != SDTF_OK)
            return status;
    }
    sdtf_cursor_seek(walk->cursors[array], index);
    return SDTF_OK;
}

static inline void charge(sdtf_walk *walk, size_t bytes)
{
    walk->visits += 1 + bytes / SDTF_BYTES_A_VISIT;
}

static sdtf_status read_node(sdtf_walk *walk, sdtf_array array, sdtf_index index, sdtf_node *out,
                             sdtf_error *error)
{
    sdtf_status status = aim(walk, array, index, error);
    if (status != SDTF_OK)
        return status;
    status = sdtf_cursor_node(walk->cursors[array], out, error);
    charge(walk, status == SDTF_OK ? padded_size(&out->json) : span_of(walk, array, index));
    return status;
}

static inline void describe(const sdtf_walk *walk, sdtf_step_kind kind, uint32_t position,
                            sdtf_step *out)
{
    out->kind = kind;
    out->chunk = walk->chunk;
    out->depth = (uint32_t)walk->frames.count - 1;
    out->position = position;
    out->node = walk->node;
    out->path = walk->names.data;
    memset(out->reserved, 0, sizeof out->reserved);
}

static void describe_node(const sdtf_walk *walk, sdtf_step_kind kind, sdtf_step *out)
{
    describe(walk, kind, last_frame(walk)->position, out);
    out->item = sdtf_no_item;
}

static inline sdtf_status ask(const sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    if (!walk->query.test)
        return SDTF_OK;
    sdtf_error own;
    own.status = SDTF_OK;
    sdtf_status status = walk->query.test(walk->query.test_user, step, &own);
    if (status != SDTF_OK && status != SDTF_END && error) {
        sdtf_callback_result(status, &own, "the filter's test failed");
        *error = own;
    }
    return status;
}

/* The last node leaves the path. */
static void pop(sdtf_walk *walk)
{
    if (!walk->searching && takes_mark(walk, walk->node))
        sdtf_bits_remove(walk->marks, mark_of(walk, last_frame(walk)->index));
    walk->names.count = --walk->frames.count;
    if (walk->query.branch_name && walk->branch_depth == walk->frames.count)
        walk->branch_depth = NO_BRANCH;
    walk->node = NULL;
    walk->items.count = 0;
}

/* The functions that take a step return SDTF_END when they have none to give. */

static inline sdtf_status next_item(sdtf_walk *walk, sdtf_step *out, sdtf_error *error)
{
    sdtf_index index = 0;
    while (walk->items_left > 0 && sdtf_indices_next(&walk->items, &index)) {
        uint32_t position = walk->item_position++;
        sdtf_status status = aim(walk, SDTF_ITEMS, index, error);
        if (status != SDTF_OK)
            return status;
        status = sdtf_cursor_item(walk->cursors[SDTF_ITEMS], &out->item, error);
        charge(walk,
               status == SDTF_OK ? padded_size(&out->item.json) : span_of(walk, SDTF_ITEMS, index));
        bool passes = true;
        if (status == SDTF_OK && sdtf_query_tests_items(&walk->query)) {
            status = sdtf_query_test(&walk->query, &out->item, &passes, error);
            /* A sound attribute set is read once, but a bad one each time. */
            if (status != SDTF_OK)
                charge(walk, span_of(walk, SDTF_ATTRIBUTES, out->item.attributes));
        }
        if (status != SDTF_OK)
            return status;
        if (!passes)
            continue;
        describe(walk, SDTF_STEP_ITEM, position, out);
        status = ask(walk, out, error);
        walk->items_left -= status == SDTF_OK;
        if (status != SDTF_END)
            return status;
    }
    return SDTF_END;
}

static sdtf_status make_room(sdtf_walk *walk, const sdtf_node *node, sdtf_error *error)
{
    sdtf_context *context = walk->asset->context;
    sdtf_status status = sdtf_vector_reserve(context, &walk->frames, 1, sizeof(frame), error);
    if (status == SDTF_OK)
        status = sdtf_vector_reserve(context, &walk->names, 1, sizeof(sdtf_string), error);
    if (status == SDTF_OK && !walk->marks && takes_mark(walk, node))
        status = sdtf_bits_create(context, 2 * (uint64_t)sdtf_count(walk->asset, SDTF_NODES),
                                  &walk->marks, error);
    return status;
}

static sdtf_status enter(sdtf_walk *walk, const sdtf_node *node, uint32_t position, sdtf_step *out,
                         sdtf_error *error)
{
    sdtf_status status = make_room(walk, node, error);
    if (status != SDTF_OK)
        return status;
    if (takes_mark(walk, node))
        sdtf_bits_add(walk->marks, mark_of(walk, node->index));
    if (walk->branch_depth == NO_BRANCH && node->array == SDTF_NODES) {
        if (sdtf_branch_matches(&walk->query.branch, &node->name))
            walk->branch_depth = walk->frames.count;
        else if (node->nodes.count == 0 && node != &walk->top)
            return SDTF_END;
    }
    walk->frames.count++;
    *last_frame(walk) = (frame){node->index, position, 0, node->nodes};
    ((sdtf_string *)walk->names.data)[walk->names.count++] = node->name;
    walk->node = node;
    walk->items = node->items;
    walk->item_position = 0;
    if (walk->branch_depth == NO_BRANCH || walk->searching)
        walk->items.count = 0;
    describe_node(walk, SDTF_STEP_ENTER, out);
    if ((status = ask(walk, out, error)) != SDTF_OK)
        pop(walk);
    return status;
}

static sdtf_status next_top(sdtf_walk *walk, sdtf_step *out, sdtf_error *error)
{
    if (walk->top_pending) {
        walk->top_pending = false;
        return enter(walk, &walk->top, walk->chunk == SDTF_NONE ? 0 : walk->chunk, out, error);
    }
    while (walk->items_left > 0 && walk->next_chunk < walk->chunk_count) {
        walk->chunk = walk->next_chunk++;
        if (walk->query.chunks && !sdtf_bits_has(walk->query.chunks, walk->chunk))
            continue;
        sdtf_status status = read_node(walk, SDTF_CHUNKS, walk->chunk, &walk->top, error);
        if (status != SDTF_OK ||
            (status = enter(walk, &walk->top, walk->chunk, out, error)) != SDTF_END)
            return status;
    }
    return SDTF_END;
}

static sdtf_status fail_cycle(sdtf_walk *walk, sdtf_index index, sdtf_error *error)
{
    const frame *parent = last_frame(walk);
    charge(walk, 0);
    if (walk->visits > walk->max_visits)
        return fail_visits(walk->max_visits, error);
    char pointer[48];
    snprintf(pointer, sizeof pointer, "/nodes/%u/nodes/%u", parent->index,
             parent->next_position - 1);
    if (parent->index == index)
        return SDTF_FAIL_AT(error, SDTF_ERROR_CYCLE, pointer, SDTF_NO_OFFSET,
                            "node %u lists itself, which makes a cycle", index);
    return SDTF_FAIL_AT(error, SDTF_ERROR_CYCLE, pointer, SDTF_NO_OFFSET,
                        "node %u is its own descendant: the nodes form a cycle", index);
}

/* For a leaf that a glance has shown to be another branch. */
static sdtf_status pass_over(sdtf_walk *walk, sdtf_index index, sdtf_error *error)
{
    charge(walk, walk->query.nodes->size);
    sdtf_status status =
        walk->searching ? make_room(walk, &(sdtf_node){.array = SDTF_NODES}, error) : SDTF_OK;
    if (status == SDTF_OK && walk->searching)
        sdtf_bits_add(walk->marks, mark_of(walk, index));
    return status == SDTF_OK ? SDTF_END : status;
}

static sdtf_status next_child(sdtf_walk *walk, sdtf_step *out, sdtf_error *error)
{
    sdtf_status status = SDTF_END;
    sdtf_index index = 0;
    while (status == SDTF_END && walk->items_left > 0 &&
           sdtf_indices_next(&last_frame(walk)->nodes, &index)) {
        uint32_t position = last_frame(walk)->next_position++;
        if (walk->marks && sdtf_bits_has(walk->marks, mark_of(walk, index))) {
            status = walk->searching ? SDTF_END : fail_cycle(walk, index, error);
            continue;
        }
        if (walk->branch_depth == NO_BRANCH && walk->visits < walk->max_visits &&
            sdtf_query_passes_over(&walk->query, index, &(sdtf_string){0})) {
            status = pass_over(walk, index, error);
            continue;
        }
        walk->node = NULL;
        status = read_node(walk, SDTF_NODES, index, &walk->below, error);
        if (status == SDTF_OK)
            status = enter(walk, &walk->below, position, out, error);
    }
    return status;
}

static sdtf_status leave(sdtf_walk *walk, sdtf_step *out, sdtf_error *error)
{
    sdtf_index index = last_frame(walk)->index;
    if (walk->frames.count == 1) {
        walk->node = &walk->top;
    } else if (!walk->node && !walk->searching) {
        sdtf_status status = read_node(walk, SDTF_NODES, index, &walk->below, error);
        if (status != SDTF_OK)
            return status;
        walk->node = &walk->below;
    }
    describe_node(walk, SDTF_STEP_LEAVE, out);
    pop(walk);
    return SDTF_OK;
}

sdtf_status sdtf_walk_next(sdtf_walk *walk, sdtf_step *out, sdtf_error *error)
{
    sdtf_status status = walk->items.count > 0 ? next_item(walk, out, error) : SDTF_END;
    if (status == SDTF_END && walk->frames.count == 0) {
        status = next_top(walk, out, error);
        if (status == SDTF_END && !walk->explained) {
            sdtf_query_explain(&walk->query, walk->items_left < walk->query.limit);
            walk->explained = true;
        }
    } else if (status == SDTF_END) {
        status = next_child(walk, out, error);
        if (status == SDTF_END)
            status = leave(walk, out, error);
    }
    /* Going on from these would only repeat them. */
    if (status == SDTF_ERROR_MEMORY ||
        (status == SDTF_ERROR_LIMIT && walk->visits >= walk->max_visits)) {
        walk->frames.count = walk->items.count = 0;
        walk->items_left = 0;
        walk->explained = true;
    }
    return status;
}

void sdtf_walk_skip_items(sdtf_walk *walk)
{
    walk->items.count = 0;
    walk->explained = true;
}

void sdtf_walk_skip_node(sdtf_walk *walk)
{
    sdtf_walk_skip_items(walk);
    if (walk->frames.count > 0)
        last_frame(walk)->nodes.count = 0;
}

static sdtf_status start_at(sdtf_walk *walk, const sdtf_node *from, sdtf_error *error)
{
    if (from->array > SDTF_NODES || from->index >= sdtf_count(walk->asset, from->array))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "a walk must start at a chunk or a node of its asset");
    bool is_chunk = from->array == SDTF_CHUNKS;
    if (!is_chunk && walk->query.chunks)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "a walk that starts at a node cannot filter by chunk");
    walk->chunk = is_chunk ? from->index : SDTF_NONE;
    walk->chunk_count = 0;
    walk->top = *from;
    walk->top_pending = !walk->query.chunks || sdtf_bits_has(walk->query.chunks, from->index);
    return SDTF_OK;
}

sdtf_status sdtf_walk_open(const sdtf_asset *asset, const sdtf_node *from,
                           const sdtf_filter *filter, sdtf_walk **out, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    sdtf_walk *walk = *out = sdtf_allocate_zeroed(asset->context, 1, sizeof *walk, &status, error);
    if (!walk)
        return status;
    walk->asset = asset;
    walk->max_visits = sdtf_max_visits(asset);
    walk->chunk_count = sdtf_count(asset, SDTF_CHUNKS);
    status = sdtf_query_open(asset, filter, &walk->query, error);
    walk->items_left = walk->query.limit;
    walk->branch_depth = walk->query.branch_name ? NO_BRANCH : 0;
    if (status == SDTF_OK && from)
        status = start_at(walk, from, error);
    if (status != SDTF_OK) {
        sdtf_walk_close(walk);
        *out = NULL;
    }
    return status;
}

void sdtf_walk_close(sdtf_walk *walk)
{
    if (!walk)
        return;
    for (int array = 0; array <= SDTF_ITEMS; array++)
        sdtf_cursor_close(walk->cursors[array]);
    sdtf_query_close(&walk->query);
    sdtf_free(walk->frames.data);
    sdtf_free(walk->names.data);
    sdtf_free(walk->marks);
    sdtf_free(walk);
}

sdtf_status sdtf_search_open(const sdtf_asset *asset, const sdtf_node *from,
                             const sdtf_filter *filter, sdtf_walk **out, sdtf_error *error)
{
    sdtf_status status = sdtf_walk_open(asset, from, filter, out, error);
    if (*out) {
        (*out)->searching = (*out)->explained = true;
        (*out)->max_visits = SDTF_UNLIMITED;
    }
    return status;
}

sdtf_status sdtf_search_next(sdtf_walk *walk, const sdtf_node **out, sdtf_error *error)
{
    sdtf_step step;
    sdtf_status status = SDTF_OK;
    do
        status = sdtf_walk_next(walk, &step, error);
    while (status == SDTF_OK && (step.kind != SDTF_STEP_ENTER || walk->branch_depth == NO_BRANCH));
    *out = walk->node;
    return status;
}

sdtf_indices sdtf_walk_take_items(sdtf_walk *walk)
{
    sdtf_indices items = walk->items;
    sdtf_walk_skip_items(walk);
    return items;
}

uint64_t sdtf_visits_of(const sdtf_value *record, size_t bytes)
{
    return 1 + (padded_size(record) + bytes) / SDTF_BYTES_A_VISIT;
}

sdtf_status sdtf_walk_spend(sdtf_walk *walk, uint64_t visits, uint64_t *left, sdtf_error *error)
{
    walk->visits += visits;
    *left = walk->max_visits - walk->visits;
    return walk->visits > walk->max_visits ? fail_visits(walk->max_visits, error) : SDTF_OK;
}

const sdtf_query *sdtf_walk_query(const sdtf_walk *walk)
{
    return &walk->query;
}

sdtf_status sdtf_find_branch(const sdtf_asset *asset, const sdtf_node *chunk, const char *branch,
                             sdtf_node *out, sdtf_error *error)
{
    if (!branch)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the branch's name is NULL");
    sdtf_branch_pattern pattern = sdtf_branch_pattern_of(branch);
    sdtf_names names = {0};
    sdtf_walk *walk = NULL;
    sdtf_status status = sdtf_search_open(asset, chunk, NULL, &walk, error);
    const sdtf_node *node = NULL;
    while (status == SDTF_OK && (status = sdtf_search_next(walk, &node, error)) == SDTF_OK) {
        if (node == &walk->top)
            continue;
        if (sdtf_branch_matches(&pattern, &node->name)) {
            *out = *node;
            break;
        }
        sdtf_names_add(&names, &node->name);
    }
    sdtf_walk_close(walk);
    return status == SDTF_END ? sdtf_fail_no_match("branch", branch, &names, error) : status;
}
