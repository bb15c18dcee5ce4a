/* Merges shapes into batches: arrays that the page hands to the GPU as they are, and draws with one
 * call each. docs/viewer.md has the layout. */
#ifndef SERVE_BATCHES_H
#define SERVE_BATCHES_H

#include "programs/serve/scene/coarse.h"

enum { SERVE_OPEN_BATCHES = 32, SERVE_KNOWN_KEYS = 1024 };

typedef struct serve_batch {
    const char *kind; /* NULL while the batch is free */
    bool painted;     /* its vertices have colours */
    uint64_t key;     /* of the one shape that it has instances of; 0 if it holds copies */
    sdtf_xyz origin;
    uint32_t first_part, last_part;
    size_t index_size;
    render_buffer vertices, colors, instances, fine, coarse;
} serve_batch;

/* Set `out`, and zero the rest. */
typedef struct serve_batcher {
    render_buffer *out;
    render_buffer json; /* of the batches that are in `out`, with commas between them */
    uint64_t size;      /* about that of all batches, also those still open */
    serve_detail detail;
    serve_batch open[SERVE_OPEN_BATCHES];
    struct serve_use {
        uint64_t key, vertices; /* how many have been copied */
    } uses[SERVE_KNOWN_KEYS];
} serve_batcher;

/* `part` counts from the packet's first, and rises. Unless `color` is 0, the shape has that in
 * place of its part's. If memory runs out, `out` has a failure. */
void serve_batcher_add(serve_batcher *batcher, const sdtf_shape *shape, uint16_t part,
                       uint32_t color);

/* Closes the open batches, and frees all but `json`. */
void serve_batcher_end(serve_batcher *batcher);

sdtf_xyz serve_moved(const sdtf_transform *transform, sdtf_xyz point);

#endif
