#include "programs/serve/made/packet.h"

#include <math.h>

size_t serve_packet_add(render_buffer *out, const void *data, size_t size)
{
    render_repeat(out, '\0', -out->size % 8);
    size_t offset = out->size;
    char *room = size > 0 ? render_reserve(out, size) : NULL;
    if (room) {
        (void)(data ? memcpy(room, data, size) : memset(room, 0, size));
        out->size += size;
    }
    return offset;
}

uint32_t serve_pack_color(sdtf_color color)
{
    const double channels[] = {color.r, color.g, color.b};
    uint32_t packed = 0;
    for (int i = 0; i < 3; i++)
        packed |= (uint32_t)lrint(255 * fmin(fmax(channels[i], 0), 1)) << 8 * i;
    return packed;
}

void serve_packet_end(render_buffer *out, render_buffer *json)
{
    uint32_t length = (uint32_t)json->size;
    serve_packet_add(out, json->data, json->size);
    render_bytes(out, &length, sizeof length);
    out->failure |= json->failure;
    render_free(json);
}
