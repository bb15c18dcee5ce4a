#include "programs/serve/bytes.h"

#include <assert.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>

#include "programs/viewer/files.h"

#define DEFAULT_MAX_INFLATED (UINT64_C(1) << 30)

static void reply_with(serve_exchange *exchange, const char *type, const serve_version *version)
{
    serve_reply *reply = &exchange->reply;
    reply->status = 200;
    reply->type = type;
    reply->version = version;
    reply->takes_ranges = true;
}

/* Opened as a page, an SVG image say, such bytes get an origin of their own and run nothing. */
static void isolate(serve_exchange *exchange)
{
    serve_add_field(exchange, "Content-Security-Policy", "sandbox; default-src 'none'");
    if (!*exchange->site->origins)
        serve_add_field(exchange, "Cross-Origin-Resource-Policy", "same-origin");
}

/* The forms of one resource differ in their bytes, so each needs a tag of its own. */
static void extend_etag(serve_version *version, const char *text)
{
    size_t quote = strlen(version->etag) - 1;
    assert(version->etag[quote] == '"');
    snprintf(version->etag + quote, sizeof version->etag - quote, "-%.*s\"",
             (int)strcspn(text, "\""), text);
}

static void note_encoding(serve_exchange *exchange, bool gzipped)
{
    serve_add_field(exchange, "Vary", "Accept-Encoding");
    if (gzipped) {
        serve_add_field(exchange, "Content-Encoding", "gzip");
        extend_etag(&exchange->version, "gzip");
    }
}

static sdtf_status inflate_viewer_file(serve_exchange *exchange, const viewer_file *file,
                                       sdtf_error *error)
{
    if (!serve_charge(exchange, file->size))
        return SDTF_OK;
    char *room = render_reserve(&exchange->text, file->size);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool done = room && inflater &&
                libdeflate_gzip_decompress(inflater, file->gzip, file->gzip_size, room, file->size,
                                           NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    exchange->reply.data = room;
    exchange->reply.size = file->size;
    return done ? SDTF_OK : render_no_memory(error);
}

sdtf_status serve_viewer_file(serve_exchange *exchange, sdtf_error *error)
{
    const viewer_file *file = NULL;
    for (size_t i = 0; i < viewer_file_count; i++)
        if (strcmp(viewer_files[i].name, exchange->target.path) == 0)
            file = &viewer_files[i];
    if (!file)
        return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND,
                              viewer_file_count ? "the viewer has no such file"
                                                : "this build has no viewer; see /api/");
    bool gzipped = serve_accepts_gzip(exchange->headers.accept_encoding);
    if (!gzipped && !exchange->may_wait)
        return SERVE_LATER;
    exchange->version = (serve_version){0};
    snprintf(exchange->version.etag, sizeof exchange->version.etag, "%s", file->etag);
    reply_with(exchange, file->content_type, &exchange->version);
    note_encoding(exchange, gzipped);
    serve_add_field(exchange, "Content-Security-Policy", file->policy);
    exchange->reply.data = file->gzip;
    exchange->reply.size = file->gzip_size;
    return gzipped ? SDTF_OK : inflate_viewer_file(exchange, file, error);
}

sdtf_status serve_whole_file(serve_exchange *exchange, sdtf_error *error)
{
    const serve_file *file = &exchange->entry->file;
    if (file->fd < 0)
        return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND, "this asset is not a local file");
    reply_with(exchange, serve_file_type(exchange->target.path), &file->version);
    isolate(exchange);
    exchange->reply.file = file;
    exchange->reply.size = file->status.size;
    return SDTF_OK;
}

/* No encoder makes data grow by a quarter, so there is no need to read such a view to refuse it. */
static bool is_past_limit(const serve_site *site, uint64_t stored)
{
    uint64_t limit = site->options.limits.max_inflated;
    limit = limit ? limit : DEFAULT_MAX_INFLATED;
    return stored > SIZE_MAX / 2 || (stored > limit && stored - limit > limit / 4 + 65536);
}

/* Replaces the stored bytes that the reply has with the decoded ones. */
static sdtf_status inflate_view(serve_exchange *exchange, sdtf_error *error)
{
    serve_reply *reply = &exchange->reply;
    if (is_past_limit(exchange->site, reply->size))
        return sdtf_set_error(error, SDTF_ERROR_LIMIT,
                              "the view is too large to inflate; accept gzip, or ask for ?raw");
    uint64_t stored_size = reply->size;
    if (!serve_charge(exchange, stored_size))
        return SDTF_OK;
    void *copy = reply->file ? malloc((size_t)stored_size + 1) : NULL;
    sdtf_bytes stored = {reply->file ? copy : reply->data, (size_t)stored_size};
    sdtf_status status = SDTF_OK;
    if (reply->file)
        status = copy ? serve_file_read(reply->file, reply->offset, copy, stored.size, error)
                      : render_no_memory(error);
    if (status == SDTF_OK)
        status = sdtf_view_decode_stored(exchange->entry->asset, exchange->target.index, stored,
                                         &exchange->blob, error);
    free(copy);
    if (reply->file && serve_file_written(reply->file))
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
    exchange->site->held += exchange->blob.size - stored_size;
    exchange->charged = exchange->blob.size;
    reply->file = NULL;
    reply->data = exchange->blob.data;
    reply->size = exchange->blob.size;
    return status;
}

/* A view of an external buffer changes with either of two files. */
static void set_view_version(serve_exchange *exchange, const serve_file *file)
{
    serve_version *version = &exchange->version;
    *version = exchange->entry->file.version;
    if (!file || file == &exchange->entry->file)
        return;
    extend_etag(version, file->version.etag + 1);
    if (file->version.modified > version->modified) {
        version->modified = file->version.modified;
        memcpy(version->date, file->version.date, sizeof version->date);
    }
}

static sdtf_status find_stored(serve_exchange *exchange, const sdtf_view *view, sdtf_error *error)
{
    serve_reply *reply = &exchange->reply;
    serve_entry *entry = exchange->entry;
    sdtf_status status = serve_entry_locate(entry, view, &reply->file, &reply->offset, error);
    reply->size = view->length;
    if (status != SDTF_OK || reply->file)
        return status;
    if (!exchange->may_wait)
        return SERVE_LATER;
    sdtf_bytes bytes = {0};
    status = sdtf_view_bytes(entry->asset, view->index, &bytes, error);
    reply->data = bytes.data;
    return status;
}

sdtf_status serve_view(serve_exchange *exchange, sdtf_error *error)
{
    const serve_target *target = &exchange->target;
    sdtf_view view;
    sdtf_status status = sdtf_get_view(exchange->entry->asset, target->index, &view, error);
    if (status != SDTF_OK)
        return status;
    bool encoded = view.encoding != SDTF_ENCODING_NONE;
    bool negotiated = view.encoding == SDTF_ENCODING_GZIP && !target->raw && !target->download;
    bool passes = negotiated && serve_accepts_gzip(exchange->headers.accept_encoding);
    bool inflates = encoded && !passes && !target->raw;
    if (inflates && !exchange->may_wait)
        return SERVE_LATER;
    status = find_stored(exchange, &view, error);
    if (status != SDTF_OK)
        return status;

    set_view_version(exchange, exchange->reply.file);
    const char *type = serve_view_type(&view, exchange->type);
    reply_with(exchange, encoded && target->raw ? SERVE_OCTETS : type, &exchange->version);
    isolate(exchange);
    if (negotiated)
        note_encoding(exchange, passes);
    if (target->download) {
        serve_view_disposition(&view, exchange->disposition);
        serve_add_field(exchange, "Content-Disposition", exchange->disposition);
    }
    return inflates ? inflate_view(exchange, error) : SDTF_OK;
}
