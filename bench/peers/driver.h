/* What the native readers share: the call, the clock, the mapping and the choice of items.
 *
 * A job returns its answer, a number that the harness compares with the other readers'. Reading an
 * item means adding up the numbers in its value, its type hint's index and its accessor's index.
 * The first run is never counted, so a job may keep what it sets up there for the later ones. */
#ifndef BENCH_DRIVER_H
#define BENCH_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bench_task {
    char **paths;          /* ends in NULL */
    const char *attribute; /* to sum instead of the values, or NULL */
    const char *kernel;
    uint32_t index;   /* of the item or view to read */
    uint32_t reads;   /* of random items, or of each small file */
    uint32_t threads; /* at most BENCH_MAX_THREADS */
    uint32_t plain;   /* nonzero to read every record through jsmn */
} bench_task;

enum { BENCH_MAX_THREADS = 64 };

typedef struct bench_job {
    const char *name;
    double (*run)(const bench_task *task);
} bench_job;

/* Each reader defines its jobs; the last has no name. */
extern const bench_job bench_jobs[];

__attribute__((noreturn)) void bench_fail(const char *cause);

/* Readable zeros follow the file, since simdjson reads past the end of its input. */
typedef struct bench_file {
    void *space; /* what to unmap */
    size_t space_size;
    const char *data, *content;
    size_t size, content_size;
} bench_file;

bench_file bench_map(const char *path);
void bench_unmap(const bench_file *file);

/* The n-th random index below `count`: the same for every reader. */
static inline uint32_t bench_pick(uint64_t n, uint32_t count)
{
    uint64_t mixed = (n + 1) * UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ (mixed >> 31)) * UINT64_C(0xbf58476d1ce4e5b9);
    return (uint32_t)(((mixed >> 32) * count) >> 32);
}

/* The answer for a view's bytes: cheap, so that the time is the inflater's. */
static inline double bench_bytes_answer(const uint8_t *data, size_t size)
{
    size_t sum = size ? size + data[size / 2] + data[size - 1] : 0;
    return (double)sum;
}

#ifdef __cplusplus
}
#endif

#endif
