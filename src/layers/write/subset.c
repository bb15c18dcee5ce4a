#include "layers/write/subset.h"

#include "reader/query/filter.h"

sdtf_kept sdtf_kept_open(sdtf_job *job, const sdtf_asset *asset, const sdtf_subset *subset,
                         sdtf_array array)
{
    sdtf_kept kept = {
        .job = job, .subset = subset, .array = array, .count = sdtf_count(asset, array)};
    if (sdtf_job_ok(job))
        job->task.status = sdtf_cursor_open(asset, array, &kept.cursor, &job->task.error);
    return kept;
}

static sdtf_status read_record(sdtf_kept *kept, sdtf_error *error)
{
    sdtf_cursor_seek(kept->cursor, kept->next++);
    switch (kept->array) {
    case SDTF_ITEMS:
        return sdtf_cursor_item(kept->cursor, &kept->as.item, error);
    case SDTF_ATTRIBUTES:
        return sdtf_cursor_attributes(kept->cursor, &kept->as.attributes, error);
    case SDTF_ACCESSORS:
        return sdtf_cursor_accessor(kept->cursor, &kept->as.accessor, error);
    case SDTF_VIEWS:
        return sdtf_cursor_view(kept->cursor, &kept->as.view, error);
    case SDTF_TYPE_HINTS:
        return sdtf_cursor_type_hint(kept->cursor, &kept->as.type_hint, error);
    default:
        return sdtf_cursor_node(kept->cursor, &kept->as.node, error);
    }
}

bool sdtf_kept_next(sdtf_kept *kept)
{
    sdtf_job *job = kept->job;
    while (sdtf_job_ok(job) && kept->next < kept->count &&
           sdtf_subset_index(kept->subset, kept->array, kept->next) == SDTF_NONE)
        kept->next++;
    if (kept->next < kept->count && SDTF_JOB_DO(job, read_record(kept, &job->task.error)))
        return true;
    sdtf_cursor_close(kept->cursor);
    return false;
}

static void keep(sdtf_subset *subset, sdtf_array array, sdtf_index index)
{
    if (index != SDTF_NONE)
        subset->numbers[array][index] = 1;
}

static void keep_tree(sdtf_job *job, const sdtf_asset *asset, const sdtf_filter *filter,
                      sdtf_subset *subset)
{
    sdtf_walk *walk;
    if (!SDTF_JOB_DO(job, sdtf_walk_open(asset, NULL, filter, &walk, &job->task.error)))
        return;
    /* The open nodes above this depth have a kept item below them. */
    uint32_t fruitful = 0;
    sdtf_step step;
    for (sdtf_status status;
         (status = sdtf_walk_next(walk, &step, &job->task.error)) != SDTF_END;) {
        if (status == SDTF_ERROR_CYCLE)
            continue;
        if (!sdtf_job_note(job, status))
            break;
        if (step.kind == SDTF_STEP_ITEM) {
            uint32_t *reached = &subset->reached[step.node->array][step.node->index];
            *reached = step.position < *reached ? *reached : step.position + 1;
            keep(subset, SDTF_ITEMS, step.item.index);
            subset->has_items = true;
            fruitful = step.depth + 1;
        } else if (step.kind == SDTF_STEP_LEAVE &&
                   (step.depth < fruitful || !sdtf_filter_thins(filter))) {
            /* A whole chunk keeps its empty branches, which mean something to Grasshopper. */
            keep(subset, step.node->array, step.node->index);
            fruitful = step.depth;
        }
    }
    sdtf_walk_close(walk);
}

static void keep_named_by_item(sdtf_subset *subset, const sdtf_item *item)
{
    keep(subset, SDTF_TYPE_HINTS, item->type_hint);
    keep(subset, SDTF_ACCESSORS, item->accessor);
    keep(subset, SDTF_ATTRIBUTES, item->attributes);
}

static void keep_named_by(sdtf_subset *subset, sdtf_kept *kept)
{
    sdtf_attribute attribute;
    if (kept->array == SDTF_ITEMS) {
        keep_named_by_item(subset, &kept->as.item);
    } else if (kept->array == SDTF_ATTRIBUTES) {
        while (sdtf_attributes_next(&kept->as.attributes, &attribute))
            keep_named_by_item(subset, &attribute.item);
    } else if (kept->array == SDTF_ACCESSORS) {
        keep(subset, SDTF_VIEWS, kept->as.accessor.view);
    } else {
        keep(subset, SDTF_TYPE_HINTS, kept->as.node.type_hint);
        keep(subset, SDTF_ATTRIBUTES, kept->as.node.attributes);
    }
}

void sdtf_subset_find(sdtf_job *job, const sdtf_asset *asset, const sdtf_filter *filter,
                      sdtf_subset *out)
{
    *out = (sdtf_subset){.partial = sdtf_filter_is_set(filter)};
    if (!out->partial)
        return;
    for (sdtf_array array = 0; array <= SDTF_TYPE_HINTS; array++) {
        out->numbers[array] = sdtf_job_allocate(job, sdtf_count(asset, array), sizeof(sdtf_index));
        if (array <= SDTF_NODES)
            out->reached[array] =
                sdtf_job_allocate(job, sdtf_count(asset, array), sizeof(uint32_t));
    }
    keep_tree(job, asset, filter, out);
    /* Each array names only later ones, the lists of children aside. */
    for (sdtf_array array = 0; array <= SDTF_ACCESSORS; array++)
        for (sdtf_kept kept = sdtf_kept_open(job, asset, out, array); sdtf_kept_next(&kept);)
            keep_named_by(out, &kept);
    for (sdtf_array array = 0; array <= SDTF_TYPE_HINTS && sdtf_job_ok(job); array++)
        for (sdtf_index i = 0, last = 0, count = sdtf_count(asset, array); i < count; i++)
            if (out->numbers[array][i])
                out->numbers[array][i] = ++last;
}

void sdtf_subset_free(sdtf_subset *subset)
{
    for (size_t i = 0; i < SDTF_ARRAY_COUNT; i++)
        sdtf_free(subset->numbers[i]);
    for (size_t i = 0; i <= SDTF_NODES; i++)
        sdtf_free(subset->reached[i]);
}
