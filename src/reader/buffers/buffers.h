/* The buffers of an asset, each opened on first use, and where a view lies in them. */
#ifndef SDTF_BUFFERS_BUFFERS_H
#define SDTF_BUFFERS_BUFFERS_H

#include "reader/asset/asset.h"
#include "reader/source/gzip.h"
#include "reader/source/source.h"

typedef struct sdtf_open_buffer {
    const sdtf_source *source; /* NULL if it failed */
    sdtf_source *external;     /* the same, unless the buffer is attached */
    uint64_t offset, size;     /* in the source, whatever the record states */
    uint64_t stated_size;
    sdtf_error failure[]; /* one, if it failed */
} sdtf_open_buffer;

/* Every pointer in it is set once: threads that race each do the work, and one result stays. */
typedef struct sdtf_buffers {
    sdtf_inflaters inflaters;
    atomic_uint local_files;
    sdtf_index buffer_count, view_count;
    _Atomic(_Atomic(void *) *) fetched; /* for each view, its bytes if they had to be copied */
    _Atomic(sdtf_open_buffer *) open[];
} sdtf_buffers;

sdtf_status sdtf_asset_buffers(const sdtf_asset *asset, sdtf_buffers **out, sdtf_error *error);

/* `*out` lives with the asset. Fails with SDTF_ERROR_DENIED where the options forbid the URI,
 * SDTF_ERROR_RECORD if that is malformed or the bytes are nowhere, and else as its source does. */
sdtf_status sdtf_buffer_open(const sdtf_asset *asset, sdtf_index index, sdtf_open_buffer **out,
                             sdtf_error *error);

/* The stored bytes of one view. */
typedef struct sdtf_span {
    const sdtf_source *source;
    uint64_t offset, length; /* in the source */
    sdtf_index view, buffer;
} sdtf_span;

/* Opens the view's buffer and holds the view to it. */
sdtf_status sdtf_view_span(const sdtf_asset *asset, const sdtf_view *view, sdtf_span *out,
                           sdtf_error *error);

/* Fails for bytes that a stream has passed on and not kept. */
sdtf_status sdtf_span_readable(const sdtf_span *span, sdtf_error *error);

/* sdtf_view_decode, with `spare` as in sdtf_gzip_inflate. */
sdtf_status sdtf_view_decode_over(const sdtf_asset *asset, sdtf_index view, void **spare,
                                  sdtf_blob *out, sdtf_error *error);

/* Names the view as the place of an error, and returns `status`. */
SDTF_COLD sdtf_status sdtf_fail_in_view(sdtf_status status, sdtf_index view, uint64_t offset,
                                        sdtf_error *error);

#endif
