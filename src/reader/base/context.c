#include "reader/base/context.h"

#include "reader/base/error.h"
#include "reader/os/os.h"

#include <assert.h>
#include <stdalign.h>
#include <string.h>

enum {
    KNOWN_FLAGS = SDTF_NO_MAP | SDTF_ALLOW_OUTSIDE | SDTF_FORCE_PAGED | SDTF_FORCE_PLAIN |
                  SDTF_VALIDATE_CONTENT_ONLY | SDTF_NO_INDEX
};

enum { ZEROED = 1, SPARSE = 2 };
enum { SMALL_BLOCK = 1024 };

/* Stands before every allocation, so that freeing needs only the pointer. */
typedef struct block {
    alignas(max_align_t) sdtf_context *context;
    size_t size;
} block;

static void *take(const sdtf_allocator *allocator, size_t size, unsigned how)
{
    bool zeroed = how & ZEROED;
    /* A small block is cleared here, since calloc passes malloc's quickest way by. */
    if (!allocator->allocate && size > SMALL_BLOCK)
        return how & SPARSE ? sdtf_os_reserve(size) : sdtf_os_resize(NULL, 0, size, zeroed);
    void *memory = allocator->allocate ? allocator->allocate(allocator->user, size)
                                       : sdtf_os_resize(NULL, 0, size, false);
    return memory && zeroed ? memset(memory, 0, size) : memory;
}

static void give_back(sdtf_allocator allocator, void *memory, size_t size)
{
    if (allocator.release)
        allocator.release(allocator.user, memory, size);
    else
        sdtf_os_resize(memory, size, 0, false);
}

static size_t context_size(const char *folder)
{
    return sizeof(sdtf_context) + (folder ? strlen(folder) + 1 : 0);
}

static uint64_t or_default(uint64_t limit, uint64_t fallback)
{
    return limit ? limit : fallback;
}

static void fill_defaults(sdtf_options *options)
{
    sdtf_limits *limits = &options->limits;
    limits->max_depth = or_default(limits->max_depth, 256);
    limits->max_inflated = or_default(limits->max_inflated, UINT64_C(1) << 30);
    limits->max_memory = or_default(limits->max_memory, UINT64_C(8) << 30);
    limits->max_findings = or_default(limits->max_findings, 1000);
    uint32_t threads = options->threads == SDTF_ALL_CORES ? sdtf_os_cores() : options->threads;
    options->threads = threads > SDTF_MAX_THREADS ? SDTF_MAX_THREADS : threads ? threads : 1;
}

sdtf_status sdtf_context_create(const sdtf_options *options, sdtf_context **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_options chosen = options ? *options : (sdtf_options){0};
    if (!chosen.allocator.allocate != !chosen.allocator.release)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "an allocator needs both of its functions");
    if (chosen.flags & ~(uint32_t)KNOWN_FLAGS)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the options have a flag that this version does not know");
    fill_defaults(&chosen);
    size_t size = context_size(chosen.folder);
    sdtf_context *context = take(&chosen.allocator, size, 0);
    if (!context)
        return SDTF_FAIL(error, SDTF_ERROR_MEMORY, "out of memory");
    if (chosen.folder)
        chosen.folder = memcpy(context + 1, chosen.folder, size - sizeof *context);
    context->options = chosen;
    /* The owner's hold counts as one byte, so the context ends when the count reaches zero. */
    atomic_init(&context->used, 1);
    *out = context;
    return SDTF_OK;
}

static void refund(sdtf_context *context, size_t size)
{
    size_t used = atomic_fetch_sub(&context->used, size);
    assert(used >= size);
    if (used == size)
        give_back(context->options.allocator, context, context_size(context->options.folder));
}

void sdtf_context_release(sdtf_context *context)
{
    if (context)
        refund(context, 1);
}

static sdtf_status out_of_memory(uint64_t size, sdtf_error *error)
{
    return SDTF_FAIL(error, SDTF_ERROR_MEMORY, "out of memory: could not allocate %s bytes",
                     sdtf_grouped(size).text);
}

/* Counts a block of `count` elements against the limit, and gives its whole size. */
static sdtf_status charge(sdtf_context *context, uint64_t count, size_t size, size_t *total,
                          sdtf_error *error)
{
    uint64_t wanted;
    if (SDTF_MULTIPLY_OVERFLOWS(count, size, &wanted) ||
        SDTF_ADD_OVERFLOWS(wanted, sizeof(block), &wanted))
        wanted = UINT64_MAX;
    uint64_t limit = context->options.limits.max_memory;
    size_t used = atomic_load(&context->used);
    do {
        if (wanted > limit || used > limit - wanted)
            return SDTF_FAIL(error, SDTF_ERROR_LIMIT,
                             "needs more than the memory limit of %s bytes (limits.max_memory)",
                             sdtf_grouped(limit).text);
        if (wanted > PTRDIFF_MAX || used > SIZE_MAX - wanted)
            return out_of_memory(wanted, error);
    } while (!atomic_compare_exchange_weak(&context->used, &used, used + (size_t)wanted));
    *total = (size_t)wanted;
    return SDTF_OK;
}

static void *resize(const sdtf_allocator *allocator, block *old, size_t total)
{
    if (!allocator->allocate)
        return sdtf_os_resize(old, old->size, total, false);
    void *fresh = allocator->allocate(allocator->user, total);
    if (fresh) {
        memcpy(fresh, old, old->size < total ? old->size : total);
        allocator->release(allocator->user, old, old->size);
    }
    return fresh;
}

/* While a block moves, both its sizes count against the limit. */
static void *allocate(sdtf_context *context, block *old, uint64_t count, size_t size, unsigned how,
                      sdtf_status *status, sdtf_error *error)
{
    const sdtf_allocator *allocator = &context->options.allocator;
    size_t total = 0, before = old ? old->size : 0;
    if ((*status = charge(context, count, size, &total, error)) != SDTF_OK)
        return NULL;
    block *fresh = old ? resize(allocator, old, total) : take(allocator, total, how);
    if (old || !fresh)
        atomic_fetch_sub(&context->used, fresh ? before : total);
    if (!fresh) {
        *status = out_of_memory(total, error);
        return NULL;
    }
    *fresh = (block){context, total};
    return fresh + 1;
}

void *sdtf_allocate(sdtf_context *context, uint64_t count, size_t size, sdtf_status *status,
                    sdtf_error *error)
{
    return allocate(context, NULL, count, size, 0, status, error);
}

void *sdtf_allocate_zeroed(sdtf_context *context, uint64_t count, size_t size, sdtf_status *status,
                           sdtf_error *error)
{
    return allocate(context, NULL, count, size, ZEROED, status, error);
}

void *sdtf_allocate_sparse(sdtf_context *context, uint64_t size, sdtf_status *status,
                           sdtf_error *error)
{
    return allocate(context, NULL, size, 1, SPARSE | ZEROED, status, error);
}

void *sdtf_reallocate(sdtf_context *context, void *memory, uint64_t count, size_t size,
                      sdtf_status *status, sdtf_error *error)
{
    return allocate(context, memory ? (block *)memory - 1 : NULL, count, size, 0, status, error);
}

void sdtf_free(void *memory)
{
    if (!memory)
        return;
    block *start = (block *)memory - 1;
    block header = *start;
    give_back(header.context->options.allocator, start, header.size);
    refund(header.context, header.size);
}

sdtf_status sdtf_vector_reserve(sdtf_context *context, sdtf_vector *vector, size_t more,
                                size_t size, sdtf_error *error)
{
    if (vector->data && more <= vector->capacity - vector->count)
        return SDTF_OK;
    uint64_t needed;
    if (SDTF_ADD_OVERFLOWS(vector->count, more, &needed))
        needed = UINT64_MAX;
    uint64_t grown = (uint64_t)vector->capacity + vector->capacity / 2 + 16;
    uint64_t capacity = needed > grown ? needed : grown;
    sdtf_status status;
    void *data = sdtf_reallocate(context, vector->data, capacity, size, &status, error);
    if (!data)
        return status;
    vector->data = data;
    vector->capacity = (size_t)capacity;
    return SDTF_OK;
}

sdtf_status sdtf_vector_append(sdtf_context *context, sdtf_vector *vector, const void *elements,
                               size_t count, size_t size, sdtf_error *error)
{
    sdtf_status status = sdtf_vector_reserve(context, vector, count, size, error);
    if (status != SDTF_OK || count == 0)
        return status;
    memcpy((char *)vector->data + vector->count * size, elements, count * size);
    vector->count += count;
    return SDTF_OK;
}
