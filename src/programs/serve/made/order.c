#include "programs/serve/made/order.h"

#include <math.h>

#include "programs/common/model.h"

static sdtf_status go_on(void *user, uint64_t done, uint64_t total, sdtf_error *error)
{
    (void)done;
    (void)total;
    return serve_go_on(&((serve_filter *)user)->patience, error);
}

static void keep_note(void *user, const char *note)
{
    serve_keep_note(&((serve_filter *)user)->note, note);
}

sdtf_status serve_order_geometry(serve_order *order, sdtf_geometry **out, sdtf_error *error)
{
    const sdtf_asset *asset = order->entry->asset;
    const serve_target *target = order->target;
    const serve_texts *given = target->conditions;
    if (given[SERVE_ITEM].count + given[SERVE_AT].count == 0 &&
        render_keep_to_objects(asset, &order->filter.library, target->by.at, target->by.count))
        keep_note(&order->filter,
                  "reading the model's objects; chunk chooses its points or groups");
    sdtf_geometry_options options = {.note = keep_note, .progress = go_on, .user = &order->filter};
    return sdtf_geometry_open(asset, &options, out, error);
}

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
