/* The stream, in pieces of several sizes, against the same bytes opened whole. */
#include "fuzz/targets.h"

#include <stdlib.h>
#include <string.h>

typedef struct progress {
    uint64_t offset;
    bool done;
} progress;

typedef struct arrival {
    trial *run;
    const sdtf_asset *whole; /* NULL if the bytes do not open */
    const sdtf_asset *streamed;
    progress *views;
} arrival;

static sdtf_status on_metadata(void *user, const sdtf_asset *asset, sdtf_error *error)
{
    (void)error;
    arrival *state = user;
    REQUIRE(!state->streamed);
    REQUIRE(!state->whole || same_bytes(sdtf_content(asset), sdtf_content(state->whole)));
    state->streamed = asset;
    state->views = calloc((size_t)sdtf_count(asset, SDTF_VIEWS) + 1, sizeof *state->views);
    sdtf_bytes bytes;
    if (sdtf_count(asset, SDTF_VIEWS) > 0 &&
        passed(state->run, sdtf_view_bytes(asset, 0, &bytes, &state->run->error)))
        see_bytes(state->run, bytes.data, bytes.size);
    return SDTF_OK;
}

static sdtf_status on_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    (void)error;
    arrival *state = user;
    trial *run = state->run;
    REQUIRE(state->streamed && piece->view < sdtf_count(state->streamed, SDTF_VIEWS));
    progress *view = &state->views[piece->view];
    REQUIRE(!view->done && piece->offset == view->offset);
    *view = (progress){piece->offset + piece->bytes.size, piece->last};
    see_bytes(run, piece->bytes.data, piece->bytes.size);
    sdtf_bytes stored;
    if (state->whole && piece->bytes.size > 0 &&
        passed(run, sdtf_view_bytes(state->whole, piece->view, &stored, &run->error))) {
        REQUIRE(view->offset <= stored.size && piece->last == (view->offset == stored.size));
        REQUIRE(memcmp(stored.data + piece->offset, piece->bytes.data, piece->bytes.size) == 0);
    }
    sdtf_blob blob;
    if (piece->last && piece->offset == 0 && piece->view < 8 &&
        passed(run, sdtf_view_decode_stored(state->streamed, piece->view, piece->bytes, &blob,
                                            &run->error)))
        sdtf_blob_free(&blob);
    return SDTF_OK;
}

/* Each piece is freed after its push, so that a pointer kept to it is seen. The pieces grow, from
 * `step` bytes on. */
static bool push_all(trial *run, sdtf_stream *stream, sdtf_bytes input, size_t step)
{
    bool well = true;
    for (size_t at = 0; well && at < input.size; step += at / 64) {
        size_t size = step < input.size - at ? step : input.size - at;
        void *piece = memcpy(malloc(size), input.data + at, size);
        well = passed(run, sdtf_stream_push(stream, piece, size, &run->error));
        free(piece);
        at += size;
    }
    return well && passed(run, sdtf_stream_finish(stream, &run->error));
}

static bool stream_once(trial *run, const sdtf_asset *whole, sdtf_bytes input, size_t step)
{
    arrival state = {.run = run, .whole = whole};
    sdtf_stream_handler handler = {.user = &state, .metadata = on_metadata, .piece = on_piece};
    sdtf_stream *stream;
    if (!passed(run, sdtf_stream_open(&handler, &run->options, &stream, &run->error)))
        return false;
    bool finished = push_all(run, stream, input, step);
    if (finished) {
        REQUIRE(state.streamed && (whole || fell_short(run)));
        for (sdtf_index i = 0; i < sdtf_count(state.streamed, SDTF_VIEWS); i++)
            REQUIRE(state.views[i].done || state.views[i].offset == 0);
    }
    sdtf_stream_close(stream);
    free(state.views);
    return finished;
}

void exercise_stream(trial *run, sdtf_bytes input)
{
    sdtf_asset *whole;
    passed(run, sdtf_open_memory(input.data, input.size, &run->options, &whole, &run->error));
    bool at_once = stream_once(run, whole, input, input.size + 1);
    bool in_pieces = stream_once(run, whole, input, 1 + input.size % 23);
    REQUIRE(at_once == in_pieces || fell_short(run));
    sdtf_close(whole);
}
