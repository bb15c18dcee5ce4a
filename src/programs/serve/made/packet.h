/* The page's binary replies are packets: arrays, each at a multiple of 8 bytes, then JSON that says
 * where they are, and last the JSON's length in 4 bytes. All numbers are little-endian. */
#ifndef SERVE_PACKET_H
#define SERVE_PACKET_H

#include "programs/common/buffer.h"

/* Appends `size` bytes, or zeros if `data` is NULL, and returns their offset. */
size_t serve_packet_add(render_buffer *out, const void *data, size_t size);

/* As 0xbbggrr. */
uint32_t serve_pack_color(sdtf_color color);

/* Frees the JSON. */
void serve_packet_end(render_buffer *out, render_buffer *json);

#endif
