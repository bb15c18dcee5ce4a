#include "reader/source/gzip.h"

#include "reader/base/error.h"
#include "reader/source/deflate.h"
#include "reader/source/endian.h"

#include <errno.h>
#include <libdeflate.h>
#include <string.h>

enum {
    FIXED_HEADER_SIZE = 10,
    TRAILER_SIZE = 8,
    /* The trailer's size is allocated without a check if it is under either. */
    TRUSTED_SIZE = 32 << 20,
    TRUSTED_RATIO = 24
};

enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED_FLAGS = 0xe0 };

#define DAMAGED(error, offset, ...)                                                                \
    SDTF_FAIL_AT(error, SDTF_ERROR_GZIP, NULL, offset, "damaged gzip data: " __VA_ARGS__)

static bool only_padding(sdtf_bytes data, size_t at)
{
    while (at < data.size && (data.data[at] == 0 || data.data[at] == ' ' || data.data[at] == '\r' ||
                              data.data[at] == '\n'))
        at++;
    return at == data.size;
}

static sdtf_status cut_short(sdtf_bytes data, sdtf_error *error)
{
    return DAMAGED(error, data.size, "it is cut short");
}

static size_t past_text(sdtf_bytes data, size_t at)
{
    const uint8_t *nul = at < data.size ? memchr(data.data + at, 0, data.size - at) : NULL;
    return nul ? (size_t)(nul - data.data) + 1 : data.size;
}

static sdtf_status skip_header(sdtf_bytes data, size_t *position, sdtf_error *error)
{
    size_t at = *position;
    size_t left = data.size - at;
    if (left > 0 && memcmp(data.data + at, "\x1f\x8b\x08", left < 3 ? left : 3) != 0)
        return DAMAGED(error, at, "%s",
                       at ? "other bytes follow its end" : "it does not start as gzip does");
    if (left < FIXED_HEADER_SIZE + TRAILER_SIZE)
        return cut_short(data, error);
    unsigned flags = data.data[at + 3];
    if (flags & RESERVED_FLAGS)
        return DAMAGED(error, at + 3, "its header has an unknown flag");
    at += FIXED_HEADER_SIZE;
    if (flags & HAS_EXTRA)
        at += 2 + sdtf_little16(data.data + at);
    if (flags & HAS_NAME)
        at = past_text(data, at);
    if (flags & HAS_COMMENT)
        at = past_text(data, at);
    *position = at + (flags & HAS_CRC ? 2 : 0);
    return *position < data.size ? SDTF_OK : cut_short(data, error);
}

/* The true size of all members. Finds every fault but a wrong checksum or match distance. */
static sdtf_status measure(sdtf_bytes data, uint64_t limit, uint64_t *inflated, sdtf_error *error)
{
    *inflated = 0;
    size_t at = 0;
    do {
        sdtf_status status = skip_header(data, &at, error);
        if (status != SDTF_OK)
            return status;
        uint64_t size;
        size_t used;
        sdtf_deflate_result result = sdtf_deflate_measure(
            (sdtf_bytes){data.data + at, data.size - at}, limit - *inflated, &size, &used);
        at += used;
        if (result == SDTF_DEFLATE_TOO_LARGE)
            return SDTF_FAIL_AT(
                error, SDTF_ERROR_LIMIT, NULL, 0,
                "the gzip data inflates to more than the limit of %s bytes (limits.max_inflated)",
                sdtf_grouped(limit).text);
        if (result == SDTF_DEFLATE_INVALID)
            return DAMAGED(error, at, "a compressed block is invalid");
        if (result == SDTF_DEFLATE_CUT || data.size - at < TRAILER_SIZE)
            return cut_short(data, error);
        uint32_t stated = sdtf_little32(data.data + at + 4);
        if (stated != (uint32_t)size)
            return DAMAGED(error, at + 4, "it inflates to %s bytes, but its trailer says %s",
                           sdtf_grouped(size).text, sdtf_grouped(stated).text);
        at += TRAILER_SIZE;
        *inflated += size;
    } while (!only_padding(data, at));
    return SDTF_OK;
}

/* Each thread has its own errno, so that address tells threads apart. Two may share a slot. */
static _Atomic(struct libdeflate_decompressor *) *slot_of_this_thread(sdtf_inflaters *inflaters)
{
    uint64_t mixed = (uint64_t)(uintptr_t)&errno * UINT64_C(0x9e3779b97f4a7c15);
    return &inflaters->slots[(mixed >> 48) % SDTF_INFLATER_SLOTS].idle;
}

void sdtf_inflaters_free(sdtf_inflaters *inflaters)
{
    for (size_t i = 0; i < SDTF_INFLATER_SLOTS; i++)
        if (inflaters->slots[i].idle)
            libdeflate_free_decompressor(inflaters->slots[i].idle);
}

/* SDTF_ERROR_GZIP stands for too little room too: only measuring tells the two apart. */
static sdtf_status inflate(sdtf_inflaters *inflaters, sdtf_bytes data, uint8_t *buffer,
                           size_t capacity, size_t *size, sdtf_error *error)
{
    _Atomic(struct libdeflate_decompressor *) *slot =
        inflaters ? slot_of_this_thread(inflaters) : NULL;
    struct libdeflate_decompressor *inflater = slot ? atomic_exchange(slot, NULL) : NULL;
    if (!inflater)
        inflater = libdeflate_alloc_decompressor();
    if (!inflater)
        return SDTF_FAIL(error, SDTF_ERROR_MEMORY, "out of memory");
    size_t at = 0;
    bool good;
    *size = 0;
    do {
        size_t used = 0;
        size_t made = 0;
        good =
            libdeflate_gzip_decompress_ex(inflater, data.data + at, data.size - at, buffer + *size,
                                          capacity - *size, &used, &made) == LIBDEFLATE_SUCCESS;
        at += good ? used : 0;
        *size += made;
    } while (good && !only_padding(data, at));
    if (slot)
        inflater = atomic_exchange(slot, inflater);
    if (inflater)
        libdeflate_free_decompressor(inflater);
    return good ? SDTF_OK : DAMAGED(error, at, "it does not match its checksum");
}

/* The last member's size, if it is safe to try; else 0. For one member it is the whole size. */
static uint64_t size_hint(sdtf_bytes data, uint64_t limit)
{
    if (data.size < FIXED_HEADER_SIZE + TRAILER_SIZE)
        return 0;
    uint64_t hint = sdtf_little32(data.data + data.size - 4);
    uint64_t ratio = hint <= TRUSTED_SIZE ? SDTF_MAX_RATIO : TRUSTED_RATIO;
    return hint <= limit && hint / ratio <= data.size ? hint : 0;
}

static sdtf_status inflate_allocated(sdtf_context *context, sdtf_inflaters *inflaters,
                                     sdtf_bytes data, uint64_t capacity, void **spare,
                                     sdtf_blob *out, sdtf_error *error)
{
    sdtf_status status;
    size_t size = 0;
    uint8_t *buffer = sdtf_reallocate(context, spare ? *spare : NULL, capacity, 1, &status, error);
    if (buffer && spare)
        *spare = NULL;
    if (buffer)
        status = inflate(inflaters, data, buffer, (size_t)capacity, &size, error);
    if (status == SDTF_OK)
        *out = (sdtf_blob){buffer, size, buffer};
    else
        sdtf_free(buffer);
    return status;
}

sdtf_status sdtf_gzip_inflate(sdtf_context *context, sdtf_inflaters *inflaters, sdtf_bytes data,
                              void **spare, sdtf_blob *out, sdtf_error *error)
{
    uint64_t limit = context->options.limits.max_inflated;
    uint64_t size = size_hint(data, limit);
    if (size > 0) {
        sdtf_status status = inflate_allocated(context, inflaters, data, size, spare, out, error);
        if (status == SDTF_OK)
            return status;
    }
    sdtf_status status = measure(data, limit, &size, error);
    return status == SDTF_OK ? inflate_allocated(context, inflaters, data, size, spare, out, error)
                             : status;
}

sdtf_status sdtf_gzip_inflate_into(sdtf_context *context, sdtf_inflaters *inflaters,
                                   sdtf_bytes data, void *buffer, size_t capacity, size_t *size,
                                   sdtf_error *error)
{
    uint64_t limit = context->options.limits.max_inflated;
    uint8_t nowhere;
    sdtf_status status = inflate(inflaters, data, buffer ? buffer : &nowhere,
                                 capacity < limit ? capacity : (size_t)limit, size, error);
    if (status != SDTF_ERROR_GZIP)
        return status;
    *size = 0;
    uint64_t needed;
    sdtf_status measured = measure(data, limit < SIZE_MAX ? limit : SIZE_MAX, &needed, error);
    if (measured != SDTF_OK || needed <= capacity)
        return measured != SDTF_OK ? measured : status;
    *size = (size_t)needed;
    return SDTF_FAIL(error, SDTF_ERROR_SPACE, "needs a buffer of %s bytes, not %s",
                     sdtf_grouped(needed).text, sdtf_grouped(capacity).text);
}
