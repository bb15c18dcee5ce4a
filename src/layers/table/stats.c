/* sdtf_get_stats: the items are cut into blocks, which the threads take in turn. */
#include "layers/table/adder.h"
#include "reader/asset/attribute_reader.h"
#include "reader/os/os.h"
#include "reader/query/bits.h"
#include "reader/query/filter.h"

enum { BLOCKS_PER_THREAD = 32, BATCH = SDTF_ADDER_ITEMS };

typedef struct worker {
    sdtf_skeleton items;
    sdtf_attribute_reader *attribute_reader;
    sdtf_adder adder;
    bool passed, found; /* some item has one of `hints`; has the attribute */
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

/* One step after another over all of a batch, so that the processor can overlap the items. */
static sdtf_status add_items(const job *shared, worker *own, sdtf_item *items, uint32_t count)
{
    if (shared->hints) {
        uint32_t kept = 0;
        for (const sdtf_item *each = items; each < items + count; each++)
            if (each->type_hint != SDTF_NONE && sdtf_bits_has(shared->hints, each->type_hint))
                items[kept++] = *each;
        count = kept;
        own->passed |= kept > 0;
    }
    for (sdtf_item *each = items; own->attribute_reader && each < items + count; each++) {
        sdtf_status status =
            sdtf_attribute_reader_get(own->attribute_reader, each->attributes, each, &own->error);
        if (status != SDTF_OK)
            return status;
        own->found |= each->json.kind != SDTF_ABSENT;
    }
    return sdtf_adder_items(&own->adder, items, count, own->attribute_reader != NULL);
}

static sdtf_status add_block(const job *shared, worker *own)
{
    uint64_t total = sdtf_count(shared->asset, SDTF_ITEMS);
    sdtf_index end = (sdtf_index)(total * (own->block + 1) / shared->block_count);
    sdtf_status status = SDTF_OK;
    sdtf_item items[BATCH];
    for (sdtf_index i = (sdtf_index)(total * own->block / shared->block_count);
         status == SDTF_OK;) {
        if (shared->selection)
            i = sdtf_selection_next(shared->selection, i);
        if (i >= end)
            break;
        uint32_t count = shared->selection ? 1 : end - i < BATCH ? end - i : BATCH;
        count = sdtf_match_items(&own->items, i, count, items);
        if (count == 0)
            status = sdtf_get_item(shared->asset, i, &items[count++], &own->error);
        if (status == SDTF_OK)
            status = add_items(shared, own, items, count);
        i += count;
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
    own->passed = own->found = false;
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
        passed |= each->passed;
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
