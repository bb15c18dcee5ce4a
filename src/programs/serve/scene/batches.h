/* Merges shapes into batches: arrays that the page hands to the GPU as they are, and draws with one
 * call each. docs/viewer.md has the layout. */
#ifndef SERVE_BATCHES_H
#define SERVE_BATCHES_H

#include "programs/common/buffer.h"
#include "sdtf_geometry.h"

typedef struct serve_batcher serve_batcher;

/* Begins a packet in `out`, with the memory of an earlier one if `batcher` is not NULL: fresh
 * memory costs more than filling it. NULL if memory runs out. */
serve_batcher *serve_batcher_begin(serve_batcher *batcher, render_buffer *out);
void serve_batcher_free(serve_batcher *batcher);

/* About the bytes of all batches so far. */
uint64_t serve_batcher_size(const serve_batcher *batcher);

/* `part` counts from the packet's first, and rises. Unless `color` is 0, the shape has that in
 * place of its part's. If memory runs out, `out` has a failure. */
void serve_batcher_add(serve_batcher *batcher, const sdtf_shape *shape, uint16_t part,
                       uint32_t color);

/* Puts the last batches in `out`, and describes all in `json`, with commas between them. */
void serve_batcher_end(serve_batcher *batcher, render_buffer *json);

sdtf_xyz serve_moved(const sdtf_transform *transform, sdtf_xyz point);

#endif
