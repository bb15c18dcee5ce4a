/* What the maker of a slow route is given. */
#ifndef SERVE_ORDER_H
#define SERVE_ORDER_H

#include "programs/serve/entry.h"

typedef struct serve_order {
    serve_entry *entry;
    const serve_target *target;
    const sdtf_limits *limits;
    serve_filter filter; /* whose `patience`, `reader` and `note` are the maker's to use too */
    render_buffer *out;
    bool flawed; /* by a failure that may pass, so that the result is not kept */
} serve_order;

typedef sdtf_status serve_maker(serve_order *order, sdtf_error *error);

/* Opens the geometry as the command does, to stop when the order's patience ends. */
sdtf_status serve_order_geometry(serve_order *order, sdtf_geometry **out, sdtf_error *error);

/* The page's binary replies are packets: arrays, each at a multiple of 8 bytes, then JSON that says
 * where they are, and last the JSON's length in 4 bytes. All numbers are little-endian. */

/* Appends `size` bytes, or zeros if `data` is NULL, and returns their offset. */
size_t serve_packet_add(render_buffer *out, const void *data, size_t size);

/* As 0xbbggrr. */
uint32_t serve_pack_color(sdtf_color color);

/* Frees the JSON. */
void serve_packet_end(render_buffer *out, render_buffer *json);

#endif
