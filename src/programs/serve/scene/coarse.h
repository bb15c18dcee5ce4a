/* A shape's indices, in full and with less detail. Both name the same vertices, so the page can
 * draw either while its camera moves, and the second costs it little memory. */
#ifndef SERVE_COARSE_H
#define SERVE_COARSE_H

#include "programs/common/buffer.h"
#include "sdtf_geometry.h"

typedef struct serve_indices {
    const uint32_t *at; /* 3 a triangle, 2 a line */
    size_t count;
} serve_indices;

/* Zero it to start. */
typedef struct serve_detail {
    serve_indices fine, coarse;
    render_buffer room;
} serve_detail;

/* The indices last until the next call. Points have none, and edges no coarse ones. False if memory
 * runs out. */
bool serve_detail_of(serve_detail *detail, const sdtf_shape *shape);

#endif
