/* The writer's one buffer. Bytes wait in memory while they are few. Then they move on: to a target,
 * or into a file without a name, from which they can be read again. */
#ifndef SDTF_WRITE_SPOOL_H
#define SDTF_WRITE_SPOOL_H

#include "layers/write/digits.h"
#include "layers/write/job.h"

/* Zero it and set `job` to start, and `target` if the bytes go to one. */
typedef struct sdtf_spool {
    sdtf_job *job;
    sdtf_target *target;
    char *data; /* the bytes after those that have moved on */
    size_t used, capacity;
    uint64_t moved;
    int fd;             /* of the file, once bytes have moved there */
    const char *folder; /* where that is */
} sdtf_spool;

/* Gives a target the last bytes, and frees the rest. */
void sdtf_spool_end(sdtf_spool *spool);

/* Ends a spool that has the job's target, and the job. Unless that has failed, the output is final.
 */
sdtf_status sdtf_spool_commit(sdtf_spool *spool, sdtf_error *error);

/* Whether `size` more bytes fit in memory now. If they are too many for that, memory is empty. */
bool sdtf_spool_make_room(sdtf_spool *spool, size_t size);
void sdtf_spool_overflow(sdtf_spool *spool, const void *data, size_t size);

static inline void sdtf_spool_put(sdtf_spool *spool, const void *data, size_t size)
{
    /* Empty bytes may be a NULL pointer, which memcpy does not take. */
    if (size == 0)
        return;
    if (size >= spool->capacity - spool->used) {
        sdtf_spool_overflow(spool, data, size);
        return;
    }
    memcpy(spool->data + spool->used, data, size);
    spool->used += size;
}

static inline void sdtf_spool_text(sdtf_spool *spool, const char *text)
{
    sdtf_spool_put(spool, text, strlen(text));
}

static inline uint64_t sdtf_spool_size(const sdtf_spool *spool)
{
    return spool->moved + spool->used;
}

/* Puts `before`, and then the number. */
static inline void sdtf_spool_natural(sdtf_spool *spool, const char *before, uint64_t value)
{
    char text[SDTF_DIGITS_ROOM];
    sdtf_spool_text(spool, before);
    sdtf_spool_put(spool, text, sdtf_print_natural(value, text));
}

/* Each puts `before`, and then the shortest digits that read back. */
void sdtf_put_double(sdtf_spool *spool, const char *before, double number);
void sdtf_put_float(sdtf_spool *spool, const char *before, float number);

/* A JSON string. Bad UTF-8 fails the job, with `what` as the subject of the message. */
void sdtf_spool_string(sdtf_spool *spool, const char *text, size_t size, const char *what);

/* Puts `key` and then such a string, unless `text` is NULL. */
void sdtf_spool_member(sdtf_spool *spool, const char *key, const char *text, const char *what);

/* A file without a name where the spools have theirs; -1 if the job has failed. */
int sdtf_open_scratch(sdtf_job *job);

/* Reads exactly that part of a file, or fails the job. */
bool sdtf_read_part(sdtf_job *job, int fd, uint64_t offset, size_t size, char *to);

/* Puts part of a file in a spool that has a target; inside the kernel where that is possible. */
void sdtf_spool_copy(sdtf_spool *spool, int fd, uint64_t offset, uint64_t length);

#endif
