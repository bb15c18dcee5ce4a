/* Opening and closing, and the sources whose bytes JavaScript holds. */
#include "bindings/js/native/stack.h"

#include <stdlib.h>

enum { PIECE_SIZE = 256 << 10 };

/* The first makes sure that a whole range is at hand, and the second copies a part of it. All three
 * give SDTF_ERROR_CANCELLED if they throw, as they do when something must be fetched first. */
SDTF_WASM_IMPORT(sources, need) sdtf_status js_need(void *source, double offset, double size);
SDTF_WASM_IMPORT(sources, read) sdtf_status js_read(double offset, void *to, size_t size);
SDTF_WASM_IMPORT(sources, resolve) sdtf_status js_resolve(const char *uri, sdtf_source **out);

static sdtf_status read_range(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                              void *sink_user, sdtf_error *error)
{
    static char piece[PIECE_SIZE];
    sdtf_status status = js_need(user, (double)offset, (double)size);
    for (uint64_t done = 0; status == SDTF_OK && done < size; done += PIECE_SIZE) {
        size_t part = size - done < PIECE_SIZE ? (size_t)(size - done) : PIECE_SIZE;
        if ((status = js_read((double)done, piece, part)) == SDTF_OK)
            status = sink(sink_user, piece, part, error);
    }
    return status;
}

static sdtf_status resolve(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    (void)user, (void)error;
    return js_resolve(uri, out);
}

/* Pushes the source: the file at `path`, or if that is NULL the one that `user` stands for. */
SDTF_WASM_EXPORT(source)
sdtf_status js_source(const char *path, void *user, double size, uint32_t flags,
                      double max_inflated, double max_visits, double max_memory)
{
    const sdtf_options options = {.flags = flags,
                                  .limits = {.max_inflated = (uint64_t)max_inflated,
                                             .max_visits = (uint64_t)max_visits,
                                             .max_memory = (uint64_t)max_memory},
                                  .resolve = resolve};
    const sdtf_transport transport = {.user = user, .size = (uint64_t)size, .read = read_range};
    sdtf_source *source;
    sdtf_status status = path ? sdtf_source_path(path, &options, &source, &js_error)
                              : sdtf_source_transport(&transport, &options, &source, &js_error);
    js_number((uintptr_t)source);
    return status;
}

/* The asset, and the counts of its arrays by their names. */
SDTF_WASM_EXPORT(open) sdtf_status js_open(sdtf_source *source)
{
    sdtf_asset *asset;
    sdtf_status status = sdtf_open_source(source, &asset, &js_error);
    if (status != SDTF_OK)
        return status;
    js_number((uintptr_t)asset);
    sdtf_array array = 0;
    for (; sdtf_array_name(array); array++) {
        js_name(sdtf_array_name(array));
        js_number(sdtf_count(asset, array));
    }
    js_object(array);
    return SDTF_OK;
}

SDTF_WASM_EXPORT(close) void js_close(sdtf_asset *asset)
{
    sdtf_close(asset);
}

/* Room for a call's text, until the next call. */
SDTF_WASM_EXPORT(room) void *js_room(size_t size)
{
    static void *room;
    free(room);
    return room = malloc(size);
}
