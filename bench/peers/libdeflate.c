/* Bare libdeflate: one decompressor, one buffer, and the places of the gzip views known. */
#include "driver.h"

#include <libdeflate.h>
#include <sdtf.h>
#include <stdlib.h>

static struct {
    struct libdeflate_decompressor *decompressor;
    sdtf_bytes *views;
    size_t count;
    uint8_t *buffer;
    size_t capacity;
} state;

/* The asset stays open, since the views point into its mapping. */
static void prepare(const char *path)
{
    static sdtf_asset *asset;
    sdtf_error error;
    if (sdtf_open(path, NULL, &asset, &error) != SDTF_OK)
        bench_fail(error.message);
    sdtf_index count = sdtf_count(asset, SDTF_VIEWS);
    state.views = calloc((size_t)count + 1, sizeof *state.views);
    state.decompressor = libdeflate_alloc_decompressor();
    if (!state.views || !state.decompressor)
        bench_fail("out of memory");
    for (sdtf_index i = 0; i < count; i++) {
        sdtf_view view;
        if (sdtf_get_view(asset, i, &view, &error) != SDTF_OK ||
            sdtf_view_bytes(asset, i, &state.views[state.count], &error) != SDTF_OK)
            bench_fail(error.message);
        state.count += view.encoding == SDTF_ENCODING_GZIP;
    }
}

static size_t inflate_view(sdtf_bytes view)
{
    for (;;) {
        size_t size = 0;
        enum libdeflate_result result = libdeflate_gzip_decompress(
            state.decompressor, view.data, view.size, state.buffer, state.capacity, &size);
        if (result == LIBDEFLATE_SUCCESS)
            return size;
        if (result != LIBDEFLATE_INSUFFICIENT_SPACE)
            bench_fail("damaged gzip data");
        free(state.buffer);
        state.capacity = 2 * state.capacity + view.size;
        state.buffer = malloc(state.capacity);
        if (!state.buffer)
            bench_fail("out of memory");
    }
}

static double inflate_all(const bench_task *task)
{
    if (!state.views)
        prepare(task->paths[0]);
    double answer = 0;
    for (size_t i = 0; i < state.count; i++) {
        size_t size = inflate_view(state.views[i]);
        answer += bench_bytes_answer(state.buffer, size);
    }
    return answer;
}

const bench_job bench_jobs[] = {{"inflate", inflate_all}, {NULL, NULL}};
