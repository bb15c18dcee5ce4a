#include "layers/geometry/rhino/decoder.h"

#include "reader/base/sort.h"
#include "reader/source/gzip.h"

#include <libdeflate.h>

enum { ZLIB_HEADER = 2 };

void sdtf_decoder_free(sdtf_decoder *decoder)
{
    if (decoder->inflater)
        libdeflate_free_decompressor(decoder->inflater);
    sdtf_free(decoder->room.data);
    sdtf_free(decoder->name.data);
    sdtf_free(decoder->curves.data);
    sdtf_free(decoder->loops.data);
    sdtf_mesher_free(&decoder->mesher);
}

void *sdtf_decoder_room(sdtf_decoder *decoder, uint64_t size)
{
    uint64_t count = size / sizeof(double) + 1;
    decoder->room.count = 0;
    return SDTF_EXTEND(&decoder->builder->task, decoder->room,
                       count < SIZE_MAX ? (size_t)count : SIZE_MAX);
}

rh_packed sdtf_3dm_packed(rh_chunk *chunk, uint64_t size)
{
    rh_packed array = {.size = rh_u32(chunk)};
    if (array.size == 0)
        return array;
    array.crc = rh_u32(chunk);
    uint32_t method = rh_u8(chunk);
    array.compressed = method == 1;
    array.stored = array.compressed ? sdtf_3dm_enter(chunk, RH_PLAIN) : *chunk;
    size_t stored = (size_t)(array.stored.end - array.stored.at);
    if ((size != SIZE_MAX && array.size != size) || method > 1 ||
        (array.compressed && (stored < ZLIB_HEADER || array.size / SDTF_MAX_RATIO > stored)))
        RH_DAMAGED(chunk, "an array does not have the size that its count asks for");
    if (array.size > chunk->task->context->options.limits.max_inflated)
        sdtf_3dm_fail(chunk, SDTF_ERROR_LIMIT,
                      "an array inflates to more than the limit (limits.max_inflated)");
    if (!array.compressed)
        rh_bytes(chunk, array.size);
    return array;
}

/* The CRC does the job of zlib's checksum and the chunk's, so only the stream inside is read. */
bool sdtf_3dm_unpack(sdtf_decoder *decoder, const rh_packed *array, size_t width, void *to,
                     size_t slack)
{
    sdtf_task *task = &decoder->builder->task;
    if (array->compressed && !decoder->inflater &&
        !(decoder->inflater = libdeflate_alloc_decompressor()))
        sdtf_task_fail(task, SDTF_ERROR_MEMORY, "out of memory");
    if (!to || !sdtf_task_ok(task))
        return false;
    const rh_chunk *stored = &array->stored;
    decoder->builder->effort += array->size / 64;
    size_t size = 0;
    if (!array->compressed)
        memcpy(to, stored->at, array->size);
    else if (libdeflate_deflate_decompress(decoder->inflater, stored->at + ZLIB_HEADER,
                                           (size_t)(stored->end - stored->at) - ZLIB_HEADER, to,
                                           array->size + slack, &size) != LIBDEFLATE_SUCCESS ||
             size != array->size)
        RH_DAMAGED(stored, "a compressed array does not inflate to its size");
    if (sdtf_task_ok(task) && libdeflate_crc32(0, to, array->size) != array->crc)
        RH_DAMAGED(stored, "an array does not match its CRC");
    for (size_t at = 0; SDTF_BIG_ENDIAN && at < array->size; at += width)
        for (size_t i = 0; i < width / 2; i++)
            sdtf_swap_bytes((char *)to + at + i, (char *)to + at + width - 1 - i, 1);
    return sdtf_task_ok(task);
}
