/* sdtf_get_stats: the items are cut into blocks, which the threads take in turn. */
#include "layers/table/adder.h"
#include "reader/asset/attribute_reader.h"
#include "reader/os/os.h"
#include "reader/query/filter.h"

enum { BLOCKS_PER_THREAD = 32 };

typedef struct worker {
    sdtf_skeleton items;
    sdtf_attribute_reader *attribute_reader;
    sdtf_item_batch batch;
    sdtf_adder adder;
    bool found; /* some item has the attribute */
    sdtf_status status;
    uint32_t block; /* the last that it took */
    sdtf_error error;
} worker;

typedef struct job {
    const sdtf_asset *asset;
    const sdtf_selection *selection; /* NULL for all items */
    const uint64_t *hints; /* those that pass, if the filter asks for no more; else NULL */
    const char *attribute;
    worker *workers;
    uint32_t block_count;
    atomic_uint next_block;
} job;

static sdtf_status add_set(worker *own, sdtf_index set)
{
    sdtf_item found;
    sdtf_status status = sdtf_attribute_reader_get(own->attribute_reader, set, &found, &own->error);
    if (status != SDTF_OK)
        return status;
    own->found |= found.json.kind != SDTF_ABSENT;
    return sdtf_adder_item(&own->adder, &found, true);
}

/* Empties the batch. */
static sdtf_status add_batch(worker *own)
{
    sdtf_item_batch *batch = &own->batch;
    const size_t count = batch->count;
    batch->count = 0;
    sdtf_status status = SDTF_OK;
    for (size_t i = 0; batch->of_sets && i < count && status == SDTF_OK; i++)
        status = add_set(own, batch->sets[i]);
    if (!batch->of_sets)
        sdtf_adder_scalars(&own->adder, batch->starts, count);
    else if (count >= sdtf_batch_size(true))
        sdtf_adder_flush(&own->adder);
    return status == SDTF_OK ? own->adder.status : status;
}

/* The sets before it come first, and so would their faults. */
static sdtf_status add_plainly(const job *shared, worker *own, sdtf_index index)
{
    sdtf_item item;
    sdtf_status status = own->batch.of_sets ? add_batch(own) : SDTF_OK;
    if (status == SDTF_OK)
        status = sdtf_get_item(shared->asset, index, &item, &own->error);
    if (status != SDTF_OK || !sdtf_batch_passes(&own->batch, item.type_hint))
        return status;
    return own->batch.of_sets ? add_set(own, item.attributes)
                              : sdtf_adder_item(&own->adder, &item, false);
}

static sdtf_status add_block(const job *shared, worker *own)
{
    uint64_t total = sdtf_count(shared->asset, SDTF_ITEMS);
    sdtf_index end = (sdtf_index)(total * (own->block + 1) / shared->block_count);
    sdtf_status status = SDTF_OK;
    sdtf_item_batch *batch = &own->batch;
    for (sdtf_index i = (sdtf_index)(total * own->block / shared->block_count);
         status == SDTF_OK;) {
        if (shared->selection)
            i = sdtf_selection_next(shared->selection, i);
        if (i >= end)
            return add_batch(own);
        uint32_t count = sdtf_match_batch(&own->items, i, shared->selection ? 1 : end - i, batch);
        i += count;
        if (count == 0)
            status = add_plainly(shared, own, i++);
        else if (batch->whole.kind != SDTF_ABSENT)
            sdtf_adder_other(&own->adder, &batch->whole, false);
        if (status == SDTF_OK && batch->count >= sdtf_batch_size(batch->of_sets))
            status = add_batch(own);
    }
    return status;
}

static void work(void *argument, uint32_t number)
{
    job *shared = argument;
    worker *own = &shared->workers[number];
    sdtf_skeleton_start(&own->items, shared->asset, SDTF_ITEMS);
    sdtf_adder_start(&own->adder, &shared->asset->text, &own->error);
    own->attribute_reader = NULL;
    own->batch.of_sets = shared->attribute != NULL;
    own->batch.hints = shared->hints;
    own->batch.count = 0;
    own->batch.passed = own->found = false;
    own->block = 0;
    own->status = shared->attribute
                      ? sdtf_attribute_reader_open(shared->asset, shared->attribute,
                                                   &own->attribute_reader, &own->error)
                      : SDTF_OK;
    while (own->status == SDTF_OK &&
           (own->block = atomic_fetch_add(&shared->next_block, 1)) < shared->block_count)
        own->status = add_block(shared, own);
    if (own->status == SDTF_OK)
        own->status = sdtf_adder_finish(&own->adder);
    else
        atomic_store(&shared->next_block, shared->block_count);
    sdtf_attribute_reader_close(own->attribute_reader);
    sdtf_adder_free(&own->adder);
}

/* Every block before a failed one was finished, so the first fault in the file is the one told. */
static sdtf_status gather(const job *shared, const sdtf_query *query, uint32_t count,
                          sdtf_stats *out, sdtf_error *error)
{
    const worker *failed = NULL;
    bool passed = false, found = false;
    sdtf_sum sum;
    sdtf_sum_start(&sum);
    for (const worker *each = shared->workers; each < shared->workers + count; each++) {
        if (each->status != SDTF_OK && (!failed || each->block < failed->block))
            failed = each;
        passed |= each->batch.passed;
        found |= each->found;
        sdtf_sum_merge(&sum, &each->adder.sum, 1);
    }
    if (failed && error)
        *error = failed->error;
    if (failed)
        return failed->status;
    sdtf_query_explain(query, passed);
    sdtf_sum_finish(&sum, out);
    if (shared->attribute && !found)
        return sdtf_require_attribute(shared->asset, shared->attribute, error);
    return SDTF_OK;
}

sdtf_status sdtf_get_stats(const sdtf_asset *asset, const sdtf_filter *filter,
                           const char *attribute, sdtf_stats *out, sdtf_error *error)
{
    /* A type is tested as the items are added. Anything more needs a selection. */
    sdtf_filter beyond_type = filter ? *filter : (sdtf_filter){0};
    beyond_type.type = NULL;
    sdtf_selection *selection = NULL;
    sdtf_query query = {0};
    sdtf_status status = sdtf_filter_is_set(&beyond_type)
                             ? sdtf_select(asset, filter, &selection, error)
                             : sdtf_query_open(asset, filter, &query, error);
    uint32_t threads = sdtf_adder_threads(&asset->text);
    job shared = {.asset = asset,
                  .selection = selection,
                  .hints = query.hints,
                  .attribute = attribute,
                  .block_count = threads > 1 ? threads * BLOCKS_PER_THREAD : 1};
    if (status == SDTF_OK)
        shared.workers = sdtf_allocate(asset->context, threads, sizeof(worker), &status, error);
    if (shared.workers) {
        sdtf_os_run_parallel(threads, work, &shared);
        status = gather(&shared, &query, threads, out, error);
    }
    sdtf_free(shared.workers);
    sdtf_query_close(&query);
    sdtf_selection_close(selection);
    return status;
}
