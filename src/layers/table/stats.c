/* sdtf_get_stats: the items are cut into blocks, which the threads take in turn. */
#include "layers/table/adder.h"
#include "reader/asset/attribute_reader.h"
#include "reader/asset/cursor.h"
#include "reader/os/os.h"
#include "reader/query/filter.h"

enum { BLOCKS_PER_THREAD = 32 };

typedef struct worker {
    sdtf_cursor items;
    sdtf_attribute_reader *attribute_reader;
    sdtf_adder adder;
    bool found; /* some item has the attribute */
    sdtf_status status;
    uint32_t block; /* the last that it took */
    sdtf_error error;
} worker;

typedef struct job {
    const sdtf_asset *asset;
    const sdtf_selection *selection; /* NULL for all items */
    const char *attribute;
    worker *workers;
    uint32_t block_count;
    atomic_uint next_block;
} job;

static inline sdtf_status add_item(worker *own)
{
    sdtf_item item;
    sdtf_status status = sdtf_cursor_item(&own->items, &item, &own->error);
    if (status == SDTF_OK && own->attribute_reader) {
        status =
            sdtf_attribute_reader_get(own->attribute_reader, item.attributes, &item, &own->error);
        own->found |= item.json.kind != SDTF_ABSENT;
    }
    return status == SDTF_OK ? sdtf_adder_item(&own->adder, &item, own->attribute_reader != NULL)
                             : status;
}

static sdtf_status add_block(const job *shared, worker *own)
{
    uint64_t count = sdtf_count(shared->asset, SDTF_ITEMS);
    sdtf_index end = (sdtf_index)(count * (own->block + 1) / shared->block_count);
    sdtf_status status = SDTF_OK;
    for (sdtf_index i = (sdtf_index)(count * own->block / shared->block_count); status == SDTF_OK;
         i++) {
        if (shared->selection)
            i = sdtf_selection_next(shared->selection, i);
        if (i >= end)
            break;
        own->items.next = i;
        status = add_item(own);
    }
    return status;
}

static void work(void *argument, uint32_t number)
{
    job *shared = argument;
    worker *own = &shared->workers[number];
    sdtf_cursor_start(&own->items, shared->asset, SDTF_ITEMS);
    sdtf_adder_start(&own->adder, &shared->asset->text, &own->error);
    own->attribute_reader = NULL;
    own->found = false;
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
static sdtf_status gather(const job *shared, uint32_t count, sdtf_stats *out, sdtf_error *error)
{
    const worker *failed = NULL;
    bool found = false;
    sdtf_sum sum;
    sdtf_sum_start(&sum);
    for (const worker *each = shared->workers; each < shared->workers + count; each++) {
        if (each->status != SDTF_OK && (!failed || each->block < failed->block))
            failed = each;
        found |= each->found;
        sdtf_sum_merge(&sum, &each->adder.sum, 1);
    }
    if (failed && error)
        *error = failed->error;
    if (failed)
        return failed->status;
    sdtf_sum_finish(&sum, out);
    if (shared->attribute && !found)
        return sdtf_require_attribute(shared->asset, shared->attribute, error);
    return SDTF_OK;
}

sdtf_status sdtf_get_stats(const sdtf_asset *asset, const sdtf_filter *filter,
                           const char *attribute, sdtf_stats *out, sdtf_error *error)
{
    sdtf_selection *selection = NULL;
    sdtf_status status =
        sdtf_filter_is_set(filter) ? sdtf_select(asset, filter, &selection, error) : SDTF_OK;
    if (status != SDTF_OK)
        return status;
    uint32_t threads = sdtf_adder_threads(&asset->text);
    job shared = {asset, selection, attribute, NULL, threads > 1 ? threads * BLOCKS_PER_THREAD : 1,
                  0};
    shared.workers = sdtf_allocate(asset->context, threads, sizeof(worker), &status, error);
    if (shared.workers) {
        sdtf_os_run_parallel(threads, work, &shared);
        status = gather(&shared, threads, out, error);
    }
    sdtf_free(shared.workers);
    sdtf_selection_close(selection);
    return status;
}
