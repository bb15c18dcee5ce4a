/* The places are sorted by view and item. Threads claim runs of them, and put the results in a ring
 * of slots, from which the calling thread delivers them in order. A thread waits while too many
 * bytes are undelivered, unless it has the very next item. */
#include "layers/geometry/items/reading.h"

#include "reader/asset/asset.h"
#include "reader/base/sort.h"
#include "reader/query/walk.h"

#include <assert.h>

enum {
    STEPS_A_VISIT = 256,
    SLOTS = 2048,
    LONGEST_CLAIM = 32,
    MOST_WAITING = 16 << 20,   /* bytes */
    MOST_UNPUBLISHED = 1 << 20 /* bytes, in one thread */
};

typedef struct slot {
    sdtf_shapes shapes;
    uint64_t effort;
    size_t size;
    bool ready;
} slot;

typedef struct job {
    sdtf_reading *reading;
    const sdtf_place *places;
    size_t count;
    uint32_t threads;
    bool doubles;
    sdtf_take_fn take;
    void *user;
    slot *slots; /* a slot is its claimer's until it is ready, and then the calling thread's */
    /* The lock guards `ready` and the rest. */
    sdtf_os_mutex lock;
    size_t delivered, claimed, waiting;
    size_t fetched; /* the first place of the last view that was loaded ahead */
    bool stopped;
    sdtf_task failure; /* of any thread's decoding */
} job;

typedef struct worker {
    sdtf_item_reader *reader;
    size_t next, end; /* of its claim */
    sdtf_cached *ahead;
} worker;

void sdtf_reading_begin(sdtf_reading *reading, sdtf_geometry *geometry)
{
    const sdtf_asset *asset = geometry->asset;
    *reading = (sdtf_reading){.geometry = geometry, .task.context = asset->context};
    /* The default limit knows only of the content, so each byte of the views adds to it here. */
    sdtf_info info;
    uint64_t visits = sdtf_max_visits(asset);
    if (!asset->context->options.limits.max_visits && sdtf_get_info(asset, &info, NULL) == SDTF_OK)
        visits += info.attached_size / 8;
    if (SDTF_MULTIPLY_OVERFLOWS(visits, STEPS_A_VISIT, &reading->steps_left))
        reading->steps_left = UINT64_MAX;
    reading->reader = sdtf_borrow_reader(geometry, &reading->task);
}

bool sdtf_reading_add(sdtf_reading *reading, sdtf_index item, uint32_t tag)
{
    sdtf_index view;
    if (!sdtf_task_ok(&reading->task))
        return false;
    bool wanted = sdtf_may_be_geometry(reading->reader, item, &view);
    if (wanted)
        SDTF_PUSH(&reading->task, reading->places, (sdtf_place){view + 1, item, tag});
    reading->tally.no_geometry += !wanted;
    return wanted;
}

bool sdtf_reading_spend(sdtf_reading *reading, uint64_t steps, uint64_t times)
{
    if (SDTF_MULTIPLY_OVERFLOWS(steps, times, &steps) || steps > reading->steps_left)
        sdtf_task_fail(&reading->task, SDTF_ERROR_LIMIT,
                       "shared or repeated geometry multiplies past the limit on visits "
                       "(limits.max_visits)");
    else
        reading->steps_left -= steps;
    return sdtf_task_ok(&reading->task);
}

/* ---- The threads. Each step begins and ends with the lock held, and is false if it is not due. */

static void deliver_item(const job *j, size_t first, const slot *from)
{
    sdtf_reading *reading = j->reading;
    size_t end = first + 1;
    while (end < j->count && j->places[end].item == j->places[first].item)
        end++;
    sdtf_tally_add(&reading->tally, &from->shapes, end - first);
    if (sdtf_reading_spend(reading, from->effort, 1) &&
        from->shapes.count + from->shapes.skip_count > 0)
        j->take(j->user, &from->shapes, j->places + first, end - first);
}

static bool repeats(const job *j, size_t place)
{
    return place > 0 && j->places[place].item == j->places[place - 1].item;
}

static bool deliver(job *j)
{
    const sdtf_geometry_options *options = &j->reading->geometry->options;
    size_t first = j->delivered, end = first, freed = 0;
    for (; end < j->claimed && end - first < LONGEST_CLAIM && j->slots[end % SLOTS].ready; end++)
        j->slots[end % SLOTS].ready = false;
    if (end == first)
        return false;
    sdtf_os_unlock(&j->lock);
    for (size_t i = first; i < end; i++) {
        slot *own = &j->slots[i % SLOTS];
        if (!repeats(j, i))
            deliver_item(j, i, own);
        freed += own->size;
        sdtf_shapes_free(&own->shapes);
    }
    sdtf_task *task = &j->reading->task;
    if (options->progress)
        (void)SDTF_TASK_CALL(task, options->progress(options->user, end, j->count, &task->error));
    sdtf_os_lock(&j->lock);
    j->delivered = end;
    j->waiting -= freed;
    j->stopped |= !sdtf_task_ok(task);
    return true;
}

static size_t fill_slot(const job *j, sdtf_item_reader *reader, size_t place)
{
    slot *own = &j->slots[place % SLOTS];
    if (!repeats(j, place))
        sdtf_read_item(reader, j->places[place].item, &own->shapes);
    own->effort = repeats(j, place) ? 0 : reader->builder.effort;
    reader->builder.effort -= own->effort;
    own->size = own->shapes.skip_count * sizeof(sdtf_skip);
    for (size_t i = 0; i < own->shapes.count; i++)
        own->size += sdtf_shape_size(&own->shapes.shapes[i]);
    return own->size;
}

/* Claims get shorter towards the end, so that the threads end together. */
static bool decode(job *j, worker *w)
{
    if (w->next == w->end && j->claimed < j->count &&
        j->claimed - j->delivered <= SLOTS - LONGEST_CLAIM) {
        size_t share = (j->count - j->claimed) / (8 * (size_t)j->threads);
        w->next = j->claimed;
        w->end = j->claimed += share < LONGEST_CLAIM ? share + 1 : LONGEST_CLAIM;
    }
    if (w->next == w->end || (j->waiting >= MOST_WAITING && w->next != j->delivered))
        return false;
    sdtf_os_unlock(&j->lock);
    const sdtf_task *task = &w->reader->builder.task;
    size_t first = w->next, size = 0;
    do
        size += fill_slot(j, w->reader, w->next++);
    while (w->next < w->end && size < MOST_UNPUBLISHED && sdtf_task_ok(task));
    sdtf_os_lock(&j->lock);
    while (first < w->next)
        j->slots[first++ % SLOTS].ready = true;
    j->waiting += size;
    sdtf_task_adopt(&j->failure, task->status, &task->error);
    j->stopped |= !sdtf_task_ok(task);
    return true;
}

/* Inflating is no work to share, so one thread loads the next view while the others are still in
 * this one. Views of few items spread over the threads anyway. */
static bool fetch_ahead(job *j, worker *w)
{
    if (w->next < w->end || j->fetched > j->claimed)
        return false;
    size_t next = j->claimed;
    while (next < j->count && j->places[next].source == j->places[j->claimed].source)
        next++;
    j->fetched = next;
    if (next == j->count || next - j->claimed <= LONGEST_CLAIM)
        return false;
    uint32_t current = j->places[j->claimed].source;
    sdtf_os_unlock(&j->lock);
    sdtf_cache *cache = &j->reading->geometry->cache;
    if (w->ahead) {
        sdtf_cache_release(cache, &w->reader->held);
        w->reader->held = w->ahead;
        w->ahead = NULL;
    }
    sdtf_task ignored = {.context = cache->asset->context}; /* its items meet a failure again */
    w->reader->builder.effort += sdtf_cache_hold(cache, &ignored, j->places[next].source - 1,
                                                 current - (current > 0), &w->ahead) /
                                 8;
    sdtf_os_lock(&j->lock);
    return true;
}

static void work(void *shared, uint32_t number)
{
    job *j = shared;
    sdtf_geometry *geometry = j->reading->geometry;
    sdtf_task start = {.context = geometry->asset->context};
    worker w = {.reader = sdtf_borrow_reader(geometry, &start)};
    if (w.reader) {
        w.reader->builder.doubles |= j->doubles;
        w.reader->builder.effort = 0;
        w.reader->in_order = true;
    }
    sdtf_os_lock(&j->lock);
    sdtf_task_adopt(&j->failure, start.status, &start.error);
    j->stopped |= !w.reader;
    while (w.reader && !j->stopped &&
           (number == 0 ? j->delivered < j->count : w.next < w.end || j->claimed < j->count)) {
        if ((number == 0 ? deliver(j) : fetch_ahead(j, &w)) || decode(j, &w))
            sdtf_os_wake(&j->lock);
        else
            sdtf_os_wait(&j->lock);
    }
    sdtf_os_wake(&j->lock);
    sdtf_os_unlock(&j->lock);
    sdtf_cache_release(&geometry->cache, &w.ahead);
    sdtf_return_reader(w.reader);
}

/* ---- The calls ---- */

static int order_places(const void *left, const void *right)
{
    const sdtf_place *a = left, *b = right;
    if (a->source != b->source)
        return a->source < b->source ? -1 : 1;
    return a->item != b->item ? (a->item < b->item ? -1 : 1)
           : a->tag < b->tag  ? -1
                              : a->tag > b->tag;
}

static void sort_places(sdtf_place *places, size_t count)
{
    size_t sorted = 1;
    while (sorted < count && order_places(&places[sorted - 1], &places[sorted]) <= 0)
        sorted++;
    if (sorted < count)
        sdtf_sort(places, count, sizeof *places, order_places);
}

void sdtf_reading_run(sdtf_reading *reading, bool doubles, sdtf_take_fn take, void *user)
{
    sdtf_task *task = &reading->task;
    size_t count = reading->places.count, slot_count = count < SLOTS ? count : SLOTS;
    uint32_t threads = task->context->options.threads;
    job j = {.reading = reading,
             .places = reading->places.data,
             .count = count,
             .threads = count < threads ? (uint32_t)count : threads,
             .doubles = doubles,
             .take = take,
             .user = user,
             .failure.context = task->context};
    sdtf_return_reader(reading->reader);
    reading->reader = NULL;
    if (!(j.slots = sdtf_task_zeros(task, slot_count, sizeof(slot))))
        return;
    sort_places(reading->places.data, count);
    sdtf_os_run_parallel(j.threads, work, &j);
    assert(j.stopped || (j.delivered == count && j.waiting == 0));
    for (size_t i = 0; i < slot_count; i++)
        sdtf_shapes_free(&j.slots[i].shapes);
    sdtf_free(j.slots);
    sdtf_task_adopt(task, j.failure.status, &j.failure.error);
    const sdtf_geometry_options *options = &reading->geometry->options;
    if (sdtf_task_ok(task))
        sdtf_tally_tell(&reading->tally, options->note, options->user);
}

sdtf_status sdtf_reading_end(sdtf_reading *reading, sdtf_error *error)
{
    sdtf_return_reader(reading->reader);
    sdtf_free(reading->places.data);
    return sdtf_task_result(&reading->task, error);
}

typedef struct caller {
    sdtf_reading reading;
    sdtf_shapes_fn callback;
    void *user;
} caller;

static void call_back(void *user, const sdtf_shapes *shapes, const sdtf_place *places, size_t count)
{
    (void)places;
    (void)count;
    caller *c = user;
    (void)SDTF_TASK_CALL(&c->reading.task, c->callback(c->user, shapes, &c->reading.task.error));
}

sdtf_status sdtf_read_shapes(sdtf_geometry *geometry, const sdtf_selection *selection,
                             sdtf_shapes_fn callback, void *user, sdtf_error *error)
{
    caller c = {.callback = callback, .user = user};
    sdtf_reading_begin(&c.reading, geometry);
    sdtf_index count = sdtf_count(geometry->asset, SDTF_ITEMS);
    for (sdtf_index i = 0; (i = selection ? sdtf_selection_next(selection, i) : i) < count; i++)
        sdtf_reading_add(&c.reading, i, 0);
    sdtf_reading_run(&c.reading, false, call_back, &c);
    return sdtf_reading_end(&c.reading, error);
}
