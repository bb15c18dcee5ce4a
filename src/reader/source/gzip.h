/* gzip (RFC 1952) through libdeflate: any number of members, under limits.max_inflated. The offset
 * of an error counts from the start of the gzip data. Good data of one member is inflated at once,
 * into the room that its trailer states; deflate.c measures only if that fails or is risky. */
#ifndef SDTF_SOURCE_GZIP_H
#define SDTF_SOURCE_GZIP_H

#include "reader/base/context.h"

enum { SDTF_INFLATER_SLOTS = 16, SDTF_MAX_RATIO = 1032 /* DEFLATE cannot do better */ };

/* Decompressors kept between calls, since making one costs as much as inflating a small view. Zero
 * it to start. Threads share it without a lock, each mostly on a cache line of its own. */
typedef struct sdtf_inflaters {
    struct {
        _Atomic(struct libdeflate_decompressor *) idle;
        char apart[128 - sizeof(void *)];
    } slots[SDTF_INFLATER_SLOTS];
} sdtf_inflaters;

void sdtf_inflaters_free(sdtf_inflaters *inflaters);

/* Into a new allocation, for which it may take `*spare` and leave NULL there: memory that is in use
 * is quicker to fill than fresh. `inflaters` and `spare` may be NULL. */
sdtf_status sdtf_gzip_inflate(sdtf_context *context, sdtf_inflaters *inflaters, sdtf_bytes data,
                              void **spare, sdtf_blob *out, sdtf_error *error);

/* Into the caller's buffer. With SDTF_ERROR_SPACE, `*size` is the capacity needed. */
sdtf_status sdtf_gzip_inflate_into(sdtf_context *context, sdtf_inflaters *inflaters,
                                   sdtf_bytes data, void *buffer, size_t capacity, size_t *size,
                                   sdtf_error *error);

#endif
