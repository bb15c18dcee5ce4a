/* The JSON around a slice of entries, and when a slice is full. */
#ifndef SERVE_SLICE_H
#define SERVE_SLICE_H

#include "programs/common/buffer.h"
#include "programs/serve/target.h"

#define SERVE_NO_LENGTH UINT64_MAX

typedef struct serve_slice {
    render_buffer *out;
    uint64_t offset, limit, count;
} serve_slice;

serve_slice serve_slice_begin(render_buffer *out, const serve_target *target, const char *name);

/* Whether there is room for another entry, which the caller must then append to `out`. */
bool serve_slice_add(serve_slice *slice);

void serve_slice_end(serve_slice *slice, uint64_t length, bool more);

/* Takes back the closing brace of the object that was just appended, to add to it. */
void serve_reopen(render_buffer *out);

#endif
