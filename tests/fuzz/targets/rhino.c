/* A 3dm file: as it is, and with its chunks' CRCs mended, which else would stop nearly every change
 * before the decoders. */
#include "fuzz/targets.h"

#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_HEADER = 12, HAS_CRC = 0x8000 };

/* The size of the body, if a chunk that the decoders check starts here; else 0. */
static size_t chunk_at(const uint8_t *at, const uint8_t *end)
{
    static const char types[][5] = {"\xfa\x7f\x02\x00", "\xf9\xff\x02\x00", "\xfb\xff\x02\x00",
                                    "\xfc\xff\x02\x00", "\x72\x80\x00\x02", "\x00\x80\x00\x40",
                                    "\x02\x80\x00\x40"};
    if (end - at < CHUNK_HEADER + 4 || at[1] < 0x7f || memcmp(at + 7, "\0\0\0\0", 5) != 0)
        return 0;
    size_t size = at[4] | at[5] << 8 | (size_t)at[6] << 16;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (memcmp(at, types[i], 4) == 0 && size >= 4 && size <= (size_t)(end - at) - CHUNK_HEADER)
            return size;
    return 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level takes sixteen bytes of a small input */
uint32_t mend_3dm(uint8_t *at, const uint8_t *end)
{
    uint32_t crc = 0;
    const uint8_t *own = at;
    while (at < end) {
        size_t size = chunk_at(at, end);
        if (size == 0) {
            at++;
            continue;
        }
        crc = libdeflate_crc32(crc, own, (size_t)(at - own));
        size_t stored = at[1] << 8 & HAS_CRC ? 4 : 0;
        uint8_t *body_end = at + CHUNK_HEADER + size - stored;
        uint32_t inner = mend_3dm(at + CHUNK_HEADER, body_end);
        for (size_t i = 0; i < stored; i++)
            body_end[i] = (uint8_t)(inner >> 8 * i);
        own = at = body_end + stored;
    }
    return libdeflate_crc32(crc, own, (size_t)(at - own));
}

typedef struct wrapper {
    trial *run;
    sdtf_bytes file;
} wrapper;

static sdtf_status resolve(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    (void)uri;
    const wrapper *own = user;
    return sdtf_source_memory(own->file.data, own->file.size, &own->run->options, out, error);
}

sdtf_asset *open_3dm(trial *run, sdtf_bytes file)
{
    static char text[512];
    static wrapper own;
    own = (wrapper){run, file};
    int size =
        snprintf(text, sizeof text,
                 "{\"chunks\":[{\"items\":[0]}],\"items\":[{\"accessor\":0}],\"accessors\":[{"
                 "\"bufferView\":0}],\"bufferViews\":[{\"buffer\":0,\"byteOffset\":0,"
                 "\"byteLength\":%zu,\"contentType\":\"model/vnd.3dm\"}],\"buffers\":[{"
                 "\"byteLength\":%zu,\"uri\":\"a.3dm\"}]}",
                 file.size, file.size);
    sdtf_options options = run->options;
    options.resolve = resolve;
    options.resolve_user = &own;
    sdtf_asset *asset;
    passed(run, sdtf_open_memory(text, (size_t)size, &options, &asset, &run->error));
    return asset;
}

static void read_3dm(trial *run, sdtf_bytes file)
{
    sdtf_asset *asset = open_3dm(run, file);
    if (asset)
        read_geometry(run, asset);
    sdtf_close(asset);
}

void exercise_rhino(trial *run, sdtf_bytes input)
{
    read_3dm(run, input);
    uint8_t *mended = input.size > 0 ? malloc(input.size) : NULL;
    if (mended) {
        mend_3dm(memcpy(mended, input.data, input.size), mended + input.size);
        if (memcmp(mended, input.data, input.size) != 0)
            read_3dm(run, (sdtf_bytes){mended, input.size});
    }
    free(mended);
}
