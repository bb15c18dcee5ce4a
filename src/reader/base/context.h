/* The options in force for one source and all that is opened from it, and the memory they hold. */
#ifndef SDTF_BASE_CONTEXT_H
#define SDTF_BASE_CONTEXT_H

#include "sdtf.h"

#include <stdatomic.h>

typedef struct sdtf_context {
    /* With defaults filled in, `threads` at least 1 and `folder` copied. Only limits.max_visits
     * stays 0, since its default depends on the content. */
    sdtf_options options;
    atomic_size_t used;
} sdtf_context;

/* The context lives until it is released and its last allocation is freed. */
sdtf_status sdtf_context_create(const sdtf_options *options, sdtf_context **out, sdtf_error *error);
void sdtf_context_release(sdtf_context *context);

/* Each returns NULL with `*status` set to SDTF_ERROR_MEMORY or, past limits.max_memory, to
 * SDTF_ERROR_LIMIT; on success `*status` is SDTF_OK. The product is checked. A failed reallocation
 * leaves `memory`, which may be NULL, as it was. */
void *sdtf_allocate(sdtf_context *context, uint64_t count, size_t size, sdtf_status *status,
                    sdtf_error *error);
void *sdtf_allocate_zeroed(sdtf_context *context, uint64_t count, size_t size, sdtf_status *status,
                           sdtf_error *error);
/* A large zeroed block of which little may ever be touched. */
void *sdtf_allocate_sparse(sdtf_context *context, uint64_t size, sdtf_status *status,
                           sdtf_error *error);
void *sdtf_reallocate(sdtf_context *context, void *memory, uint64_t count, size_t size,
                      sdtf_status *status, sdtf_error *error);
void sdtf_free(void *memory);

#define SDTF_FREE_ALL(...)                                                                         \
    do {                                                                                           \
        void *blocks[] = {__VA_ARGS__};                                                            \
        for (size_t block = 0; block < SDTF_COUNT(blocks); block++)                                \
            sdtf_free(blocks[block]);                                                              \
    } while (0)

/* A growing array. Zero it to start, and sdtf_free its data to end. */
typedef struct sdtf_vector {
    void *data;
    size_t count, capacity;
} sdtf_vector;

/* The same with a type. `any` is what the functions take. */
#define SDTF_ARRAY_OF(type)                                                                        \
    union {                                                                                        \
        sdtf_vector any;                                                                           \
        struct {                                                                                   \
            type *data; /* NOLINT(bugprone-macro-parentheses): a type cannot have them */          \
            size_t count, capacity;                                                                \
        };                                                                                         \
    }

/* Makes room for `more` elements of `size` bytes after the last. */
sdtf_status sdtf_vector_reserve(sdtf_context *context, sdtf_vector *vector, size_t more,
                                size_t size, sdtf_error *error);
sdtf_status sdtf_vector_append(sdtf_context *context, sdtf_vector *vector, const void *elements,
                               size_t count, size_t size, sdtf_error *error);

#endif
