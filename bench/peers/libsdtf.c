/* libsdtf, through its public header. */
#include "driver.h"

#include <pthread.h>
#include <sched.h>
#include <sdtf.h>
#include <stdlib.h>
#include <string.h>

static _Thread_local sdtf_error error;

static inline void must(sdtf_status status)
{
    if (status != SDTF_OK)
        bench_fail(error.message);
}

/* Whether a cursor or walk gave another record. */
static inline bool more(sdtf_status status)
{
    if (status == SDTF_END)
        return false;
    must(status);
    return true;
}

static sdtf_kernel find_kernel(const char *name)
{
    for (sdtf_kernel kernel = SDTF_KERNEL_AUTO; sdtf_kernel_name(kernel); kernel++)
        if (strcmp(sdtf_kernel_name(kernel), name) == 0)
            return kernel;
    bench_fail("there is no such kernel");
}

static sdtf_asset *open_asset(const bench_task *task)
{
    sdtf_options options = {.flags =
                                SDTF_VALIDATE_CONTENT_ONLY | (task->plain ? SDTF_FORCE_PLAIN : 0),
                            .threads = task->threads,
                            .kernel = find_kernel(task->kernel)};
    sdtf_asset *asset;
    must(sdtf_open(task->paths[0], &options, &asset, &error));
    return asset;
}

static sdtf_cursor *open_cursor(const sdtf_asset *asset, sdtf_array array)
{
    sdtf_cursor *cursor;
    must(sdtf_cursor_open(asset, array, &cursor, &error));
    return cursor;
}

static inline double sum_numbers(const sdtf_value *value)
{
    double sum = 0;
    if (value->kind == SDTF_NUMBER) {
        must(sdtf_value_double(value, &sum, &error));
    } else if (value->kind == SDTF_ARRAY || value->kind == SDTF_OBJECT) {
        enum { BATCH = 64 };
        double batch[BATCH];
        sdtf_numbers numbers = sdtf_value_numbers(value);
        for (size_t count = BATCH; count == BATCH;) {
            count = sdtf_numbers_doubles(&numbers, batch, BATCH);
            for (size_t i = 0; i < count; i++)
                sum += batch[i];
        }
    }
    return sum;
}

static inline double item_answer(const sdtf_item *item)
{
    return sum_numbers(&item->value) + (item->type_hint == SDTF_NONE ? 0 : item->type_hint) +
           (item->accessor == SDTF_NONE ? 0 : item->accessor);
}

/* ---- Work on an open asset ---- */

/* One thread's part of a job. */
typedef struct share {
    const sdtf_asset *asset;
    const bench_task *task;
    uint32_t part, parts;
    double (*work)(const struct share *);
    double answer;
} share;

static uint32_t share_start(const share *job, uint32_t part, uint32_t count)
{
    return (uint32_t)((uint64_t)count * part / job->parts);
}

static double read_item(const share *job)
{
    sdtf_item item;
    must(sdtf_get_item(job->asset, job->task->index, &item, &error));
    return item_answer(&item);
}

static double read_view(const share *job)
{
    sdtf_bytes bytes;
    must(sdtf_view_bytes(job->asset, job->task->index, &bytes, &error));
    uint64_t sum = 0;
    for (size_t i = 0; i < bytes.size; i++)
        sum += bytes.data[i];
    return (double)sum;
}

static double sum_by_stats(const share *job)
{
    sdtf_stats stats;
    must(sdtf_get_stats(job->asset, NULL, job->task->attribute, &stats, &error));
    return stats.sum;
}

static double go_through_set(sdtf_cursor *sets, sdtf_index index, const char *name)
{
    sdtf_attributes set;
    sdtf_attribute attribute;
    sdtf_cursor_seek(sets, index);
    must(sdtf_cursor_attributes(sets, &set, &error));
    while (sdtf_attributes_next(&set, &attribute))
        if (sdtf_string_equals(&attribute.name, name))
            return sum_numbers(&attribute.item.value);
    return 0;
}

static double look_up(sdtf_cursor *items, sdtf_index set, const char *name)
{
    sdtf_item attribute;
    must(sdtf_cursor_lookup(items, set, name, &attribute, &error));
    return sum_numbers(&attribute.value);
}

static inline double sum_in_loop(const share *job, bool whole_sets)
{
    const char *name = job->task->attribute;
    sdtf_cursor *items = open_cursor(job->asset, SDTF_ITEMS);
    sdtf_cursor *sets = whole_sets ? open_cursor(job->asset, SDTF_ATTRIBUTES) : NULL;
    sdtf_index count = sdtf_count(job->asset, SDTF_ITEMS);
    sdtf_index first = share_start(job, job->part, count);
    sdtf_index end = share_start(job, job->part + 1, count);
    double sum = 0;
    sdtf_cursor_seek(items, first);
    for (sdtf_index i = first; i < end; i++) {
        sdtf_item item;
        must(sdtf_cursor_item(items, &item, &error));
        if (!name)
            sum += sum_numbers(&item.value);
        else if (item.attributes != SDTF_NONE)
            sum += (sets ? go_through_set : look_up)(sets ? sets : items, item.attributes, name);
    }
    sdtf_cursor_close(sets);
    sdtf_cursor_close(items);
    return sum;
}

static double sum_by_cursor(const share *job)
{
    return sum_in_loop(job, false);
}

static double sum_by_whole_sets(const share *job)
{
    return sum_in_loop(job, true);
}

static double random_by_index(const share *job)
{
    sdtf_index count = sdtf_count(job->asset, SDTF_ITEMS);
    double answer = 0;
    for (uint64_t n = job->part; n < job->task->reads; n += job->parts) {
        sdtf_item item;
        must(sdtf_get_item(job->asset, bench_pick(n, count), &item, &error));
        answer += item_answer(&item);
    }
    return answer;
}

static double random_by_cursor(const share *job)
{
    sdtf_cursor *items = open_cursor(job->asset, SDTF_ITEMS);
    sdtf_index count = sdtf_count(job->asset, SDTF_ITEMS);
    double answer = 0;
    for (uint32_t n = 0; n < job->task->reads; n++) {
        sdtf_item item;
        sdtf_cursor_seek(items, bench_pick(n, count));
        must(sdtf_cursor_item(items, &item, &error));
        answer += item_answer(&item);
    }
    sdtf_cursor_close(items);
    return answer;
}

static double count_tree_items(const share *job)
{
    sdtf_walk *walk;
    sdtf_step step;
    uint64_t count = 0;
    must(sdtf_walk_open(job->asset, NULL, NULL, &walk, &error));
    while (more(sdtf_walk_next(walk, &step, &error)))
        count += step.kind == SDTF_STEP_ITEM;
    sdtf_walk_close(walk);
    return (double)count;
}

static double count_errors(const share *job)
{
    sdtf_report report;
    must(sdtf_validate(job->asset, NULL, NULL, &report, &error));
    return (double)report.errors;
}

static double inflate_view(const share *job, sdtf_index view)
{
    static struct {
        uint8_t *data;
        size_t capacity;
    } buffers[BENCH_MAX_THREADS];
    for (;;) {
        uint8_t **data = &buffers[job->part].data;
        size_t size, *capacity = &buffers[job->part].capacity;
        sdtf_status status =
            sdtf_view_decode_into(job->asset, view, *data, *capacity, &size, &error);
        if (status != SDTF_ERROR_SPACE) {
            must(status);
            return bench_bytes_answer(*data, size);
        }
        free(*data);
        *capacity = size;
        *data = malloc(size);
        if (!*data)
            bench_fail("out of memory");
    }
}

static double inflate_views(const share *job)
{
    sdtf_cursor *views = open_cursor(job->asset, SDTF_VIEWS);
    sdtf_index count = sdtf_count(job->asset, SDTF_VIEWS);
    sdtf_index first = share_start(job, job->part, count);
    double answer = 0;
    sdtf_cursor_seek(views, first);
    for (sdtf_index i = first; i < share_start(job, job->part + 1, count); i++) {
        sdtf_view view;
        must(sdtf_cursor_view(views, &view, &error));
        if (view.encoding == SDTF_ENCODING_GZIP)
            answer += inflate_view(job, i);
    }
    sdtf_cursor_close(views);
    return answer;
}

/* ---- Jobs ---- */

/* Opening and closing are part of the time. Only the library starts threads. */
static double opened(const bench_task *task, double (*work)(const share *))
{
    sdtf_asset *asset = open_asset(task);
    double answer = work(&(share){.asset = asset, .task = task, .parts = 1});
    sdtf_close(asset);
    return answer;
}

static void *run_share(void *argument)
{
    share *job = argument;
    job->answer = job->work(job);
    return NULL;
}

/* Linux may leave a new thread on its creator's core for longer than a job takes. */
static void start_share(pthread_t *thread, share *job)
{
    pthread_attr_t attributes;
    cpu_set_t cores;
    int own = sched_getcpu();
    pthread_attr_init(&attributes);
    if (own >= 0 && sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1) {
        CPU_CLR(own, &cores);
        pthread_attr_setaffinity_np(&attributes, sizeof cores, &cores);
    }
    if (pthread_create(thread, &attributes, run_share, job) != 0)
        bench_fail("cannot start a thread");
    pthread_attr_destroy(&attributes);
}

/* The asset stays open between runs, and the caller's threads divide the work. */
static double shared(const bench_task *task, double (*work)(const share *))
{
    static sdtf_asset *asset;
    if (!asset)
        asset = open_asset(task);
    share shares[BENCH_MAX_THREADS];
    pthread_t threads[BENCH_MAX_THREADS];
    uint32_t parts = task->threads;
    for (uint32_t i = 1; i < parts; i++) {
        shares[i] = (share){asset, task, i, parts, work, 0};
        start_share(&threads[i], &shares[i]);
    }
    double answer = work(&(share){asset, task, 0, parts, work, 0});
    for (uint32_t i = 1; i < parts; i++) {
        pthread_join(threads[i], NULL);
        answer += shares[i].answer;
    }
    return answer;
}

#define JOB(name, how, work)                                                                       \
    static double name(const bench_task *task)                                                     \
    {                                                                                              \
        return how(task, work);                                                                    \
    }

JOB(item_job, opened, read_item)
JOB(view_job, opened, read_view)
JOB(sum_job, opened, sum_by_stats)
JOB(sum_cursor_job, opened, sum_by_cursor)
JOB(sum_sets_job, opened, sum_by_whole_sets)
JOB(random_job, opened, random_by_index)
JOB(random_cursor_job, opened, random_by_cursor)
JOB(walk_job, opened, count_tree_items)
JOB(validate_job, opened, count_errors)
JOB(inflate_job, shared, inflate_views)
JOB(shared_random_job, shared, random_by_index)
JOB(shared_sum_job, shared, sum_by_cursor)

static double has_kernel(const bench_task *task)
{
    return sdtf_kernel_available(find_kernel(task->kernel));
}

const bench_job bench_jobs[] = {
    {"item", item_job},
    {"view", view_job},
    {"sum", sum_job},
    {"sum-cursor", sum_cursor_job},
    {"sum-sets", sum_sets_job},
    {"random", random_job},
    {"random-cursor", random_cursor_job},
    {"walk", walk_job},
    {"validate", validate_job},
    {"inflate", inflate_job},
    {"shared-random", shared_random_job},
    {"shared-sum", shared_sum_job},
    {"has-kernel", has_kernel},
    {NULL, NULL},
};
