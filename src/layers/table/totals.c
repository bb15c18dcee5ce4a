/* sdtf_get_totals: one walk reads the nodes, and deals their lists of items out to the threads in
 * batches. A thread reads an item's attributes once, for the sum and all keys together. */
#include "layers/table/totals.h"

#include "layers/table/adder.h"
#include "layers/table/places.h"
#include "reader/asset/cursor.h"
#include "reader/os/os.h"

#include <assert.h>
#include <string.h>

#define ATTRIBUTE_PREFIX SDTF_ATTRIBUTE_PREFIX "."

enum { BATCH_PLACES = 2048, BATCH_LISTS = 64 };

/* Where a key comes from: one of these, or from 0 on the attribute of that number. */
enum { KEY_CHUNK = -1, KEY_BRANCH = -2, KEY_TYPE = -3 };

_Static_assert(SDTF_MOST_KEYS < (int)SDTF_MOST_WANTED, "the keys and the summed attribute fit");

typedef struct worker {
    sdtf_place_list batch[BATCH_LISTS];
    size_t list_count;
    uint64_t batch_number, visits, visits_left;
    sdtf_cursor items;
    sdtf_attribute_reader *attribute_reader;
    sdtf_known_hint *hints;
    uint32_t found; /* a bit for each of the attributes that some item has */
    sdtf_groups groups;
    sdtf_group *group; /* of the last place */
    sdtf_adder adder;
    sdtf_status status;
    sdtf_error error;
} worker;

typedef struct job {
    const sdtf_asset *asset;
    const char *attributes[SDTF_MOST_WANTED];
    uint32_t attribute_count, key_count;
    bool sums_attribute; /* the first */
    bool by_chunk;
    int keys[SDTF_MOST_KEYS];
    sdtf_grouping *grouping; /* takes the places instead, on one thread; or NULL */
    sdtf_totals_row all;
    worker *workers;
    /* The lock guards the rest. */
    sdtf_os_mutex lock;
    sdtf_places places; /* with a limit there is one thread, which counts it down */
    uint64_t batches;
    bool ended;
} job;

/* ---- Dealing out the places ---- */

static sdtf_status fill_batch(job *shared, worker *own)
{
    sdtf_place_list *rest = &shared->places.rest;
    sdtf_status status = SDTF_OK;
    for (uint32_t room = BATCH_PLACES;
         status == SDTF_OK && room > 0 && own->list_count < BATCH_LISTS;) {
        if (rest->items.count == 0) {
            status = sdtf_places_step(&shared->places, &own->error);
            continue;
        }
        sdtf_place_list *taken = &own->batch[own->list_count++];
        *taken = *rest;
        taken->items.count = taken->items.count < room ? taken->items.count : room;
        if (taken->tested == SDTF_NONE)
            sdtf_indices_skip(&rest->items, taken->items.count);
        else
            rest->items.count = 0;
        room -= taken->items.count;
    }
    return status;
}

/* Takes the result of the last batch, and gives the status with which the next one ends. */
static sdtf_status next_batch(job *shared, worker *own, sdtf_status status)
{
    sdtf_os_lock(&shared->lock);
    own->list_count = 0;
    if (status == SDTF_OK || status == SDTF_END) {
        sdtf_status spent =
            sdtf_walk_spend(shared->places.walk, own->visits, &own->visits_left, &own->error);
        status = spent == SDTF_OK ? status : spent;
    }
    own->visits = 0;
    if (status == SDTF_OK) {
        own->batch_number = shared->batches++;
        status = shared->ended ? SDTF_END : fill_batch(shared, own);
    }
    shared->ended |= status != SDTF_OK;
    sdtf_os_unlock(&shared->lock);
    return status;
}

/* ---- Adding them up ---- */

static sdtf_status enter_group(worker *own, const sdtf_value *keys)
{
    if (own->group && sdtf_group_has_keys(own->group, keys))
        return SDTF_OK;
    sdtf_adder_flush(&own->adder);
    sdtf_status status = own->adder.status;
    if (status == SDTF_OK)
        status = sdtf_groups_find(&own->groups, keys, &own->group, &own->error);
    if (status == SDTF_OK)
        own->adder.into = &own->group->sum;
    return status;
}

static sdtf_status add_place(const job *shared, worker *own, const sdtf_place_list *from,
                             sdtf_index index)
{
    sdtf_item item, attributes[SDTF_MOST_WANTED];
    sdtf_value keys[SDTF_MOST_KEYS];
    assert(!shared->sums_attribute || shared->attribute_count > 0); /* it is the first */
    own->items.next = index;
    sdtf_status status = sdtf_cursor_item(&own->items, &item, &own->error);
    if (status == SDTF_OK && shared->attribute_count > 0)
        status = sdtf_attribute_reader_get(own->attribute_reader, item.attributes, attributes,
                                           &own->error);
    size_t bytes = 0;
    for (uint32_t i = 0; status == SDTF_OK && i < shared->attribute_count; i++) {
        own->found |= (uint32_t)(attributes[i].json.kind != SDTF_ABSENT) << i;
        bytes += attributes[i].value.size;
    }
    for (uint32_t i = 0; status == SDTF_OK && i < shared->key_count; i++) {
        int key = shared->keys[i];
        if (key == KEY_TYPE) {
            const sdtf_known_hint *hint;
            status = sdtf_know_hint(shared->asset, &own->hints, item.type_hint, &hint, &own->error);
            keys[i] = hint->name;
        } else if (key < 0) {
            keys[i] = key == KEY_CHUNK ? from->chunk : from->branch;
        } else {
            keys[i] = attributes[key].value.kind == SDTF_ABSENT ? sdtf_null : attributes[key].value;
        }
        bytes += key < 0 ? keys[i].size : 0;
    }
    if (status != SDTF_OK || (status = enter_group(own, keys)) != SDTF_OK)
        return status;
    own->visits += sdtf_visits_of(&item.json, bytes);
    own->group->places++;
    if (shared->grouping)
        return shared->grouping->place(shared->grouping->user,
                                       sdtf_group_number(&own->groups, own->group), index);
    return sdtf_adder_item(&own->adder, shared->sums_attribute ? attributes : &item, false);
}

/* A batch that runs out of visits is left unfinished: next_batch then fails. */
static sdtf_status add_batch(job *shared, worker *own)
{
    for (sdtf_place_list *each = own->batch; each < own->batch + own->list_count; each++) {
        for (sdtf_index index; own->visits <= own->visits_left && sdtf_next_place(each, &index);) {
            if (!sdtf_place_passes(&shared->places, index))
                continue;
            sdtf_status status = add_place(shared, own, each, index);
            if (status != SDTF_OK)
                return status;
            if (shared->places.limit > 0 && --shared->places.limit == 0)
                return SDTF_END;
        }
    }
    return SDTF_OK;
}

static void work(void *argument, uint32_t number)
{
    job *shared = argument;
    worker *own = &shared->workers[number];
    const sdtf_asset *asset = shared->asset;
    own->groups = (sdtf_groups){.context = asset->context, .key_count = shared->key_count};
    sdtf_cursor_start(&own->items, asset, SDTF_ITEMS);
    sdtf_adder_start(&own->adder, &asset->text, &own->error);
    sdtf_status status = SDTF_OK;
    if (shared->attribute_count > 0)
        status = sdtf_attribute_reader_open_many(asset, shared->attributes, shared->attribute_count,
                                                 &own->attribute_reader, &own->error);
    /* What stops an item comes before what the walk met after it. */
    do {
        status = next_batch(shared, own, status);
        sdtf_status added = add_batch(shared, own);
        status = added == SDTF_OK ? status : added;
    } while (own->list_count > 0 || status == SDTF_OK);
    own->status = status == SDTF_END ? sdtf_adder_finish(&own->adder) : status;
    sdtf_adder_free(&own->adder);
    sdtf_attribute_reader_close(own->attribute_reader);
    sdtf_free(own->hints);
}

/* ---- The call ---- */

static int number_attribute(job *shared, const char *name)
{
    uint32_t i = 0;
    while (i < shared->attribute_count && strcmp(shared->attributes[i], name) != 0)
        i++;
    shared->attributes[i] = name;
    shared->attribute_count += i == shared->attribute_count;
    return (int)i;
}

static sdtf_status read_options(job *shared, const sdtf_totals_options *options, sdtf_error *error)
{
    if (options->by_count > SDTF_MOST_KEYS)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "totals take at most %d names to group by",
                         SDTF_MOST_KEYS);
    shared->sums_attribute = options->attribute != NULL;
    if (options->attribute)
        number_attribute(shared, options->attribute);
    for (size_t i = 0; i < options->by_count; i++) {
        const char *name = options->by ? options->by[i] : NULL;
        if (!name)
            return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "a name to group by is NULL");
        size_t prefix = strlen(ATTRIBUTE_PREFIX);
        prefix = strncmp(name, ATTRIBUTE_PREFIX, prefix) == 0 ? prefix : 0;
        int key = strcmp(name, "chunk") == 0    ? KEY_CHUNK
                  : strcmp(name, "branch") == 0 ? KEY_BRANCH
                  : strcmp(name, "type") == 0   ? KEY_TYPE
                                                : number_attribute(shared, name + prefix);
        shared->keys[shared->key_count++] = key;
        shared->by_chunk |= key == KEY_CHUNK;
    }
    return SDTF_OK;
}

/* Every batch before a failed one was finished, so the first fault in the trees is the one told. */
static sdtf_status check_workers(const job *shared, uint32_t count, sdtf_error *error)
{
    const worker *failed = NULL;
    uint32_t found = 0;
    for (const worker *each = shared->workers; each < shared->workers + count; each++) {
        if (each->status != SDTF_OK && (!failed || each->batch_number < failed->batch_number))
            failed = each;
        found |= each->found;
    }
    if (failed) {
        *error = failed->error;
        return failed->status;
    }
    sdtf_status status = SDTF_OK;
    for (uint32_t i = 0; status == SDTF_OK && i < shared->attribute_count; i++)
        if (!(found >> i & 1))
            status = sdtf_require_attribute(shared->asset, shared->attributes[i], error);
    return status;
}

static sdtf_status run(job *shared, sdtf_totals_fn callback, void *user, sdtf_error *error)
{
    uint32_t threads =
        shared->places.limit || shared->grouping ? 1 : sdtf_adder_threads(&shared->asset->text);
    sdtf_groups *tables[SDTF_MAX_THREADS];
    sdtf_status status;
    shared->workers =
        sdtf_allocate_zeroed(shared->asset->context, threads, sizeof(worker), &status, error);
    if (!shared->workers)
        return status;
    sdtf_os_run_parallel(threads, work, shared);
    for (uint32_t i = 0; i < threads; i++)
        tables[i] = &shared->workers[i].groups;
    status = check_workers(shared, threads, error);
    if (shared->grouping) {
        shared->grouping->groups = shared->workers->groups;
    } else {
        if (status == SDTF_OK)
            status = sdtf_groups_deliver(tables, threads, callback, user, &shared->all, error);
        for (uint32_t i = 0; i < threads; i++)
            sdtf_groups_free(tables[i]);
    }
    sdtf_free(shared->workers);
    return status;
}

static sdtf_status add_up(job *shared, const sdtf_filter *filter,
                          const sdtf_totals_options *options, sdtf_totals_fn callback, void *user,
                          sdtf_error *error)
{
    sdtf_error failure;
    sdtf_status status = options ? read_options(shared, options, &failure) : SDTF_OK;
    if (status == SDTF_OK)
        status =
            sdtf_places_open(&shared->places, shared->asset, filter, shared->by_chunk, &failure);
    if (status == SDTF_OK)
        status = run(shared, callback, user, &failure);
    bool any = shared->grouping ? shared->grouping->groups.list.count > 0 : shared->all.places > 0;
    if (status == SDTF_OK)
        sdtf_places_explain(&shared->places, any);
    if (status != SDTF_OK && error)
        *error = failure;
    sdtf_places_close(&shared->places);
    return status;
}

sdtf_status sdtf_get_totals(const sdtf_asset *asset, const sdtf_filter *filter,
                            const sdtf_totals_options *options, sdtf_totals_fn callback, void *user,
                            sdtf_totals_row *all, sdtf_error *error)
{
    job shared = {.asset = asset};
    sdtf_status status = add_up(&shared, filter, options, callback, user, error);
    if (status == SDTF_OK && all)
        *all = shared.all;
    return status;
}

sdtf_status sdtf_group_places(const sdtf_asset *asset, const sdtf_filter *filter,
                              const sdtf_totals_options *options, sdtf_grouping *grouping,
                              sdtf_error *error)
{
    job shared = {.asset = asset, .grouping = grouping};
    return add_up(&shared, filter, options, NULL, NULL, error);
}
