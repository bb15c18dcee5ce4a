#include "layers/geometry/rhino/archive.h"

#include "reader/base/utf8.h"

#include <libdeflate.h>

#define HAS_VALUE 0x80000000U
#define HAS_CRC 0x8000U

void sdtf_3dm_fail(const rh_chunk *chunk, sdtf_status status, const char *cause)
{
    if (!sdtf_task_ok(chunk->task))
        return;
    sdtf_task_fail(chunk->task, status, "%s", cause);
    sdtf_error_place(&chunk->task->error, NULL, (uint64_t)(chunk->start - chunk->file));
}

void sdtf_3dm_put_text(sdtf_task *task, rh_texts *to, rh_list text)
{
    char *room = SDTF_EXTEND(task, *to, 3 * (size_t)text.count);
    if (!room)
        return;
    for (size_t at = 0, size = 2 * (size_t)text.count; at < size;) {
        uint32_t code;
        size_t length = sdtf_utf16_read(text.data + at, size - at, false, &code);
        if (code == 0)
            break;
        room += sdtf_utf8_write(length ? code : 0xfffd, room);
        at += length ? length : 2;
    }
    to->count = (size_t)(room - to->data);
}

static void sum_up_to(rh_chunk *chunk, const uint8_t *end)
{
    if (chunk->type & HAS_CRC && end > chunk->summed)
        chunk->crc = libdeflate_crc32(chunk->crc, chunk->summed, (size_t)(end - chunk->summed));
}

rh_chunk sdtf_3dm_enter(rh_chunk *outer, uint32_t type)
{
    const uint8_t *start = outer->at;
    rh_chunk none = rh_nothing_at(outer), inner = none;
    size_t left = (size_t)(outer->end - start);
    if (!sdtf_task_ok(outer->task))
        return none;
    if (left >= RH_CHUNK_HEADER) {
        inner.type = sdtf_little32(start);
        inner.value = sdtf_little64(start + 4);
    }
    uint64_t size = inner.type & HAS_VALUE ? 0 : inner.value;
    size_t crc = (inner.type & (HAS_VALUE | HAS_CRC)) == HAS_CRC ? 4 : 0;
    bool fits = left >= RH_CHUNK_HEADER && size >= crc && size <= left - RH_CHUNK_HEADER;
    if (!fits && outer->type == 0)
        RH_DAMAGED(&inner, "the file is cut short, or a chunk's length is wrong");
    else if (!fits)
        RH_DAMAGED(&inner, "a chunk reaches past the one that holds it");
    else if (type != RH_ANY && inner.type != type)
        RH_DAMAGED(&inner, "a chunk is not of the type that belongs there");
    if (!sdtf_task_ok(outer->task))
        return none;
    sum_up_to(outer, start);
    inner.at = inner.summed = start + RH_CHUNK_HEADER;
    outer->summed = outer->at = inner.at + size;
    inner.end = outer->at - crc;
    return inner;
}

static bool matches_crc(rh_chunk chunk)
{
    sum_up_to(&chunk, chunk.end);
    return chunk.crc == sdtf_little32(chunk.end);
}

static bool is_at_chunk(const rh_chunk *chunk)
{
    uint32_t type = sdtf_little32(chunk->at);
    uint64_t size = sdtf_little64(chunk->at + 4);
    return (type == RH_PLAIN || type == RH_COMPONENT || type == RH_CLASS) && size >= 4 &&
           size <= (size_t)(chunk->end - chunk->at) - RH_CHUNK_HEADER;
}

/* The fields that were not read, and those of later versions, may hold chunks. If the CRC says so,
 * they are looked for by their headers. */
void sdtf_3dm_leave(rh_chunk *chunk)
{
    if (!sdtf_task_ok(chunk->task) || (chunk->type & (HAS_VALUE | HAS_CRC)) != HAS_CRC ||
        matches_crc(*chunk))
        return;
    while (chunk->end - chunk->at > RH_CHUNK_HEADER) {
        if (is_at_chunk(chunk))
            sdtf_3dm_enter(chunk, RH_ANY);
        else
            chunk->at++;
    }
    if (!matches_crc(*chunk))
        RH_DAMAGED(chunk, "a chunk does not match its CRC");
}

static void check_major(rh_chunk *chunk, bool known)
{
    if (known)
        return;
    sdtf_3dm_leave(chunk); /* damage is the likelier cause */
    sdtf_3dm_fail(chunk, SDTF_ERROR_UNSUPPORTED, "it is stored in a layout that is not known");
}

uint32_t sdtf_3dm_version(rh_chunk *chunk, uint32_t major)
{
    uint32_t version = rh_u8(chunk);
    check_major(chunk, version >> 4 == major);
    return version & 15;
}

rh_chunk sdtf_3dm_enter_versioned(rh_chunk *outer, uint32_t major, uint32_t *minor)
{
    rh_chunk inner = sdtf_3dm_enter(outer, RH_PLAIN);
    check_major(&inner, rh_u32(&inner) == major);
    uint32_t read = rh_u32(&inner);
    if (minor)
        *minor = read;
    return inner;
}
