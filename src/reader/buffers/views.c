/* One view at a time: its stored bytes, where they lie, and what they decode to. */
#include "reader/buffers/buffers.h"

static sdtf_status find_view(const sdtf_asset *asset, sdtf_index index, sdtf_view *view,
                             sdtf_span *span, sdtf_error *error)
{
    sdtf_status status = sdtf_get_view(asset, index, view, error);
    return status == SDTF_OK ? sdtf_view_span(asset, view, span, error) : status;
}

/* The slot that keeps a view's bytes once they are copied. */
static sdtf_status fetched_slot(const sdtf_asset *asset, sdtf_index view, _Atomic(void *) **out,
                                sdtf_error *error)
{
    sdtf_buffers *buffers = atomic_load(&asset->cache->buffers);
    _Atomic(void *) *slots = atomic_load(&buffers->fetched);
    if (!slots) {
        sdtf_status status;
        _Atomic(void *) *fresh = sdtf_allocate_zeroed(asset->context, buffers->view_count,
                                                      sizeof *fresh, &status, error);
        if (!fresh)
            return status;
        if (atomic_compare_exchange_strong(&buffers->fetched, &slots, fresh))
            slots = fresh;
        else
            sdtf_free(fresh);
    }
    *out = &slots[view];
    return SDTF_OK;
}

/* The stored bytes, in an allocation of their own unless they are in memory already. */
static sdtf_status get_stored(const sdtf_asset *asset, const sdtf_span *span, sdtf_blob *out,
                              sdtf_error *error)
{
    *out = (sdtf_blob){0};
    sdtf_status status = sdtf_span_readable(span, error);
    if (status != SDTF_OK)
        return status;
    _Atomic(void *) *slots = atomic_load(&atomic_load(&asset->cache->buffers)->fetched);
    sdtf_bytes bytes = {slots ? atomic_load(&slots[span->view]) : NULL, (size_t)span->length};
    if (!bytes.data)
        status = sdtf_source_fetch(span->source, asset->context, span->offset, span->length, &bytes,
                                   &out->allocation, error);
    if (status != SDTF_OK)
        return sdtf_fail_in_view(status, span->view, SDTF_NO_OFFSET, error);
    out->data = bytes.data;
    out->size = bytes.size;
    return SDTF_OK;
}

sdtf_status sdtf_view_bytes(const sdtf_asset *asset, sdtf_index view, sdtf_bytes *out,
                            sdtf_error *error)
{
    *out = (sdtf_bytes){0};
    sdtf_view record;
    sdtf_span span;
    sdtf_blob stored = {0};
    _Atomic(void *) *slot = NULL;
    sdtf_status status = find_view(asset, view, &record, &span, error);
    if (status == SDTF_OK && !span.source->data)
        status = fetched_slot(asset, view, &slot, error);
    if (status == SDTF_OK)
        status = get_stored(asset, &span, &stored, error);
    void *earlier = NULL;
    if (slot && stored.allocation &&
        !atomic_compare_exchange_strong(slot, &earlier, stored.allocation)) {
        sdtf_free(stored.allocation);
        stored.data = earlier;
    }
    *out = (sdtf_bytes){stored.data, stored.size};
    return status;
}

sdtf_status sdtf_accessor_bytes(const sdtf_asset *asset, sdtf_index accessor, sdtf_bytes *out,
                                sdtf_error *error)
{
    *out = (sdtf_bytes){0};
    sdtf_accessor record;
    sdtf_status status = sdtf_get_accessor(asset, accessor, &record, error);
    return status == SDTF_OK ? sdtf_view_bytes(asset, record.view, out, error) : status;
}

sdtf_status sdtf_view_location(const sdtf_asset *asset, sdtf_index view, sdtf_location *out,
                               sdtf_error *error)
{
    *out = (sdtf_location){.fd = -1};
    sdtf_view record;
    sdtf_span span;
    sdtf_status status = find_view(asset, view, &record, &span, error);
    if (status == SDTF_OK)
        *out = (sdtf_location){.fd = span.source->fd, .offset = span.offset, .length = span.length};
    return status;
}

void sdtf_blob_free(sdtf_blob *blob)
{
    if (!blob)
        return;
    sdtf_free(blob->allocation);
    *blob = (sdtf_blob){0};
}

static sdtf_status check_encoding(const sdtf_view *view, sdtf_error *error)
{
    if (view->encoding != SDTF_ENCODING_OTHER)
        return SDTF_OK;
    const sdtf_string *name = &view->content_encoding;
    sdtf_error_format(error, SDTF_ERROR_UNSUPPORTED,
                      "has the content encoding \"%.*s\", and only gzip can be decoded",
                      name->size < 64 ? (int)name->size : 64, name->data);
    return sdtf_fail_in_view(SDTF_ERROR_UNSUPPORTED, view->index, sdtf_value_offset(&view->json),
                             error);
}

/* Turns an offset in the gzip data into one in the file, where the view lies in the asset's own. */
static sdtf_status place_inflation(const sdtf_asset *asset, const sdtf_view *view,
                                   sdtf_status status, sdtf_error *error)
{
    if (status == SDTF_OK || !error)
        return status;
    sdtf_span span;
    bool in_file = error->offset != SDTF_NO_OFFSET &&
                   sdtf_view_span(asset, view, &span, NULL) == SDTF_OK &&
                   span.source == asset->source;
    return sdtf_fail_in_view(status, view->index,
                             in_file ? span.offset + error->offset : SDTF_NO_OFFSET, error);
}

static sdtf_status inflate_view(const sdtf_asset *asset, const sdtf_view *view, sdtf_bytes stored,
                                void **spare, sdtf_blob *out, sdtf_error *error)
{
    sdtf_buffers *buffers;
    sdtf_status status = sdtf_asset_buffers(asset, &buffers, error);
    if (status == SDTF_OK)
        status = sdtf_gzip_inflate(asset->context, &buffers->inflaters, stored, spare, out, error);
    return place_inflation(asset, view, status, error);
}

sdtf_status sdtf_view_decode_over(const sdtf_asset *asset, sdtf_index view, void **spare,
                                  sdtf_blob *out, sdtf_error *error)
{
    *out = (sdtf_blob){0};
    sdtf_view record;
    sdtf_span span;
    sdtf_status status = find_view(asset, view, &record, &span, error);
    if (status == SDTF_OK)
        status = check_encoding(&record, error);
    if (status == SDTF_OK)
        status = get_stored(asset, &span, out, error);
    if (status != SDTF_OK || record.encoding == SDTF_ENCODING_NONE)
        return status;
    sdtf_blob stored = *out;
    *out = (sdtf_blob){0};
    status =
        inflate_view(asset, &record, (sdtf_bytes){stored.data, stored.size}, spare, out, error);
    sdtf_blob_free(&stored);
    return status;
}

sdtf_status sdtf_view_decode(const sdtf_asset *asset, sdtf_index view, sdtf_blob *out,
                             sdtf_error *error)
{
    return sdtf_view_decode_over(asset, view, NULL, out, error);
}

sdtf_status sdtf_view_decode_stored(const sdtf_asset *asset, sdtf_index view, sdtf_bytes stored,
                                    sdtf_blob *out, sdtf_error *error)
{
    *out = (sdtf_blob){0};
    sdtf_view record;
    sdtf_status status = sdtf_get_view(asset, view, &record, error);
    if (status == SDTF_OK)
        status = check_encoding(&record, error);
    if (status != SDTF_OK)
        return status;
    if (!stored.data)
        stored = (sdtf_bytes){(const uint8_t *)"", 0};
    if (record.encoding == SDTF_ENCODING_GZIP)
        return inflate_view(asset, &record, stored, NULL, out, error);
    *out = (sdtf_blob){stored.data, stored.size, NULL};
    return SDTF_OK;
}

static sdtf_status copy_plain(const sdtf_span *span, void *buffer, size_t capacity, size_t *size,
                              sdtf_error *error)
{
    *size = span->length < SIZE_MAX ? (size_t)span->length : SIZE_MAX;
    sdtf_status status =
        span->length > capacity
            ? SDTF_FAIL(error, SDTF_ERROR_SPACE, "needs a buffer of %s bytes, not %s",
                        sdtf_grouped(span->length).text, sdtf_grouped(capacity).text)
            : sdtf_span_readable(span, error);
    if (status == SDTF_OK) {
        sdtf_source_expect(span->source, span->offset, span->length);
        status = sdtf_source_copy(span->source, span->offset, *size, buffer, error);
    }
    return status == SDTF_OK ? status
                             : sdtf_fail_in_view(status, span->view, SDTF_NO_OFFSET, error);
}

sdtf_status sdtf_view_decode_into(const sdtf_asset *asset, sdtf_index view, void *buffer,
                                  size_t capacity, size_t *size, sdtf_error *error)
{
    *size = 0;
    if (!buffer)
        capacity = 0;
    sdtf_view record;
    sdtf_span span;
    sdtf_status status = find_view(asset, view, &record, &span, error);
    if (status == SDTF_OK)
        status = check_encoding(&record, error);
    if (status != SDTF_OK)
        return status;
    if (record.encoding == SDTF_ENCODING_NONE)
        return copy_plain(&span, buffer, capacity, size, error);
    sdtf_blob stored;
    status = get_stored(asset, &span, &stored, error);
    if (status != SDTF_OK)
        return status;
    status = sdtf_gzip_inflate_into(asset->context, &atomic_load(&asset->cache->buffers)->inflaters,
                                    (sdtf_bytes){stored.data, stored.size}, buffer, capacity, size,
                                    error);
    sdtf_blob_free(&stored);
    return place_inflation(asset, &record, status, error);
}
