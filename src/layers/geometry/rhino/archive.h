/* The chunks of a 3dm file, and the numbers in them. A chunk is a type, and a value or a length and
 * a body. Nothing marks where in a body another chunk starts, and the body's CRC leaves those out.
 *
 * After the task has failed, numbers are 0 and bytes are NULL. */
#ifndef SDTF_GEOMETRY_RHINO_ARCHIVE_H
#define SDTF_GEOMETRY_RHINO_ARCHIVE_H

#include "layers/geometry/math/map.h"
#include "reader/source/endian.h"

#include <string.h>

#define RH_ANY 0U
#define RH_PLAIN 0x40008000U /* a chunk with no meaning of its own */
#define RH_CLASS 0x00027ffaU
#define RH_COMPONENT 0x40008002U

enum { RH_CHUNK_HEADER = 12, RH_ID = 16, RH_POINT = 24, RH_BOX = 48 };
enum { RH_PLANE = 128, RH_TRANSFORM = 128 };

/* What is left to read of a chunk's body. */
typedef struct rh_chunk {
    sdtf_task *task;
    const uint8_t *file, *start; /* where the file and this chunk begin */
    const uint8_t *at, *end;     /* the CRC is past the end */
    const uint8_t *summed;       /* `crc` covers the chunk's own bytes up to here */
    uint32_t type, crc;          /* the whole file has the type 0 */
    uint64_t value;
} rh_chunk;

typedef SDTF_ARRAY_OF(char) rh_texts;

/* Fails the task at the chunk. */
SDTF_COLD void sdtf_3dm_fail(const rh_chunk *chunk, sdtf_status status, const char *cause);
#define RH_DAMAGED(chunk, cause) sdtf_3dm_fail(chunk, SDTF_ERROR_RECORD, "damaged 3dm data: " cause)

/* An empty chunk of type 0. */
static inline rh_chunk rh_nothing_at(const rh_chunk *in)
{
    return (rh_chunk){in->task, in->file, in->at, in->at, in->at, in->at, 0, 0, 0};
}

static inline bool rh_more(const rh_chunk *chunk)
{
    return chunk->at < chunk->end && sdtf_task_ok(chunk->task);
}

static inline const uint8_t *rh_bytes(rh_chunk *chunk, uint64_t size)
{
    if (size > (size_t)(chunk->end - chunk->at))
        RH_DAMAGED(chunk, "a count or field reaches past the end of its chunk");
    if (!sdtf_task_ok(chunk->task))
        return NULL;
    chunk->at += size;
    return chunk->at - size;
}

static inline uint32_t rh_u8(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, 1);
    return at ? *at : 0;
}

static inline uint32_t rh_u16(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, 2);
    return at ? sdtf_little16(at) : 0;
}

static inline uint32_t rh_u32(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, 4);
    return at ? sdtf_little32(at) : 0;
}

static inline double rh_double_at(const uint8_t *at)
{
    uint64_t bits = sdtf_little64(at);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double rh_double(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, 8);
    return at ? rh_double_at(at) : 0;
}

static inline sdtf_interval rh_interval(rh_chunk *chunk)
{
    double from = rh_double(chunk);
    return (sdtf_interval){from, rh_double(chunk)};
}

static inline sdtf_xyz rh_point_at(const uint8_t *at)
{
    return (sdtf_xyz){rh_double_at(at), rh_double_at(at + 8), rh_double_at(at + 16)};
}

static inline sdtf_xyz rh_point(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, RH_POINT);
    return at ? rh_point_at(at) : (sdtf_xyz){0};
}

/* A UUID, as the two numbers that its digits spell. Its first three groups are little-endian. */
static inline sdtf_key rh_id_at(const uint8_t *at)
{
    sdtf_key id = {
        (uint64_t)sdtf_little32(at) << 32 | sdtf_little16(at + 4) << 16 | sdtf_little16(at + 6), 0};
    for (int i = 8; i < RH_ID; i++)
        id.low = id.low << 8 | at[i];
    return id;
}

/* All zeros stand for none. */
static inline bool rh_is_id(sdtf_key id)
{
    return id.high != 0 || id.low != 0;
}

static inline sdtf_key rh_id(rh_chunk *chunk)
{
    const uint8_t *at = rh_bytes(chunk, RH_ID);
    return at ? rh_id_at(at) : (sdtf_key){0};
}

/* A count, and so many elements. */
typedef struct rh_list {
    const uint8_t *data;
    uint32_t count;
} rh_list;

static inline rh_list rh_counted(rh_chunk *chunk, uint32_t count, size_t size)
{
    const uint8_t *data = rh_bytes(chunk, (uint64_t)count * size);
    return (rh_list){data, data ? count : 0};
}

static inline rh_list rh_elements(rh_chunk *chunk, size_t size)
{
    return rh_counted(chunk, rh_u32(chunk), size);
}

/* In UTF-16. */
static inline rh_list rh_text(rh_chunk *chunk)
{
    return rh_elements(chunk, 2);
}

/* Appends such a text as UTF-8, without a NUL. */
void sdtf_3dm_put_text(sdtf_task *task, rh_texts *to, rh_list text);

/* The next chunk in `outer`, which moves past it. It must be of that type, unless that is RH_ANY.
 */
rh_chunk sdtf_3dm_enter(rh_chunk *outer, uint32_t type);

/* Checks the CRC. */
void sdtf_3dm_leave(rh_chunk *chunk);

/* Both read a version, fail unless it has that major number, and give the minor one. The first
 * reads a byte, and the second, which enters a plain chunk, two numbers. */
uint32_t sdtf_3dm_version(rh_chunk *chunk, uint32_t major);
rh_chunk sdtf_3dm_enter_versioned(rh_chunk *outer, uint32_t major, uint32_t *minor);

#endif
