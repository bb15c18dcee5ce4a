#include "programs/serve/exchange.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "programs/common/text.h"

#define JSON_TYPE "application/json"

/* Up to this size a body is covered by the limit on connections. */
#define SMALL_BODY (64 << 10)

void serve_add_field(serve_exchange *exchange, const char *name, const char *value)
{
    serve_reply *reply = &exchange->reply;
    assert(reply->field_count < SERVE_MOST_FIELDS);
    if (reply->field_count < SERVE_MOST_FIELDS)
        reply->fields[reply->field_count++] = (serve_field){name, value};
}

void serve_clear_reply(serve_exchange *exchange)
{
    if (exchange->charged)
        exchange->site->held -= exchange->charged;
    exchange->charged = 0;
    serve_unmap(&exchange->window);
    sdtf_blob_free(&exchange->blob);
    exchange->blob = (sdtf_blob){0};
    render_free(&exchange->text);
    exchange->text = (render_buffer){0};
    serve_store_release(&exchange->site->store, exchange->product);
    exchange->product = NULL;
    serve_entry_release(exchange->entry);
    exchange->entry = NULL;
    exchange->reply = (serve_reply){0};
}

bool serve_charge(serve_exchange *exchange, uint64_t bytes)
{
    serve_site *site = exchange->site;
    exchange->charged += bytes;
    if (atomic_fetch_add(&site->held, bytes) < site->most_held)
        return true;
    serve_refuse(exchange, 503, "too many inflated views and large slices are on their way; retry");
    return false;
}

static void send_text(serve_exchange *exchange, unsigned status)
{
    render_char(&exchange->text, '\n');
    serve_reply *reply = &exchange->reply;
    reply->status = status;
    reply->type = JSON_TYPE;
    reply->data = exchange->text.data;
    reply->size = exchange->text.failure ? 0 : exchange->text.size;
}

sdtf_status serve_reply_json(serve_exchange *exchange, sdtf_error *error)
{
    send_text(exchange, 200);
    if (exchange->text.failure)
        return render_no_memory(error);
    if (exchange->text.size > SMALL_BODY)
        serve_charge(exchange, exchange->text.size);
    return SDTF_OK;
}

unsigned serve_status_of(const sdtf_error *error)
{
    int number = error->system_error;
    switch (error->status) {
    case SDTF_ERROR_ARGUMENT:
        return 400;
    case SDTF_ERROR_DENIED:
        return 403;
    case SDTF_ERROR_NOT_FOUND:
        return 404;
    case SDTF_ERROR_IO:
        if (number == EMFILE || number == ENFILE || number == ENOMEM)
            return 503;
        return number == EACCES || number == EPERM ? 403 : number == ENOENT ? 404 : 500;
    case SDTF_ERROR_NETWORK:
        return 502;
    case SDTF_ERROR_MEMORY:
    case SDTF_ERROR_CHANGED:
    case SDTF_ERROR_CANCELLED:
        return 503;
    default:
        return 422;
    }
}

static void begin_error(render_buffer *out, const char *before, unsigned status, const char *code,
                        const char *message)
{
    render_format(out, "%s\"error\":{\"status\":%u,\"code\":\"%s\",\"message\":", before, status,
                  code);
    render_quoted(out, message);
}

void serve_render_error(render_buffer *out, const char *before, const sdtf_error *error)
{
    begin_error(out, before, serve_status_of(error), sdtf_status_name(error->status),
                error->message);
    if (*error->pointer) {
        render_text(out, ",\"pointer\":");
        render_quoted(out, error->pointer);
    }
    if (error->offset != SDTF_NO_OFFSET)
        render_uint_after(out, ",\"offset\":", error->offset);
    render_char(out, '}');
}

static void send_failure(serve_exchange *exchange, unsigned status)
{
    render_char(&exchange->text, '}');
    send_text(exchange, status);
    if (status == 503)
        serve_add_field(exchange, "Retry-After", "1");
}

void serve_fail(serve_exchange *exchange, const sdtf_error *error)
{
    serve_clear_reply(exchange);
    serve_render_error(&exchange->text, "{", error);
    send_failure(exchange, serve_status_of(error));
}

void serve_refuse(serve_exchange *exchange, unsigned status, const char *message)
{
    serve_clear_reply(exchange);
    begin_error(&exchange->text, "{", status, status == 503 ? "busy" : "request", message);
    render_char(&exchange->text, '}');
    send_failure(exchange, status);
}

static void apply_range(serve_exchange *exchange)
{
    serve_reply *reply = &exchange->reply;
    char *text = exchange->content_range;
    uint64_t first = 0;
    uint64_t length = 0;
    unsigned status = serve_parse_range(exchange->headers.range, reply->size, &first, &length);
    if (status == 200)
        return;
    if (status == 416) {
        snprintf(text, sizeof exchange->content_range, "bytes */%" PRIu64, reply->size);
        serve_refuse(exchange, status, "the range starts past the end");
    } else {
        snprintf(text, sizeof exchange->content_range, "bytes %" PRIu64 "-%" PRIu64 "/%" PRIu64,
                 first, first + length - 1, reply->size);
        reply->status = status;
        reply->size = length;
        if (reply->file)
            reply->offset += first;
        else
            reply->data = (const char *)reply->data + first;
    }
    serve_add_field(exchange, "Content-Range", text);
}

/* A 304 keeps its body, which is not sent: its length is what Content-Length has to say. */
static void apply_conditions(serve_exchange *exchange)
{
    serve_reply *reply = &exchange->reply;
    const serve_version *version = reply->version;
    reply->status = serve_check_conditions(&exchange->headers, version->etag, version->modified);
    if (reply->status == 412)
        serve_refuse(exchange, 412, "the file is no longer the one that the request names");
    else if (reply->status == 200 && reply->takes_ranges && strcmp(exchange->method, "GET") == 0 &&
             serve_range_applies(&exchange->headers, version->etag, version->modified))
        apply_range(exchange);
}

static void add_cors_fields(serve_exchange *exchange)
{
    const char *origin = exchange->headers.origin;
    const char *const *allowed = exchange->site->origins;
    while (*allowed && strcmp(*allowed, "*") != 0 && !(origin && strcmp(*allowed, origin) == 0))
        allowed++;
    if (!*allowed || strcmp(*allowed, "*") != 0)
        serve_add_field(exchange, "Vary", "Origin");
    if (!*allowed)
        return;
    serve_add_field(exchange, "Access-Control-Allow-Origin", *allowed);
    if (exchange->reply.status != 204) {
        serve_add_field(exchange, "Access-Control-Expose-Headers", "*");
        return;
    }
    serve_add_field(exchange, "Access-Control-Allow-Methods", "GET, HEAD");
    serve_add_field(exchange, "Access-Control-Allow-Headers", "*, Authorization");
    serve_add_field(exchange, "Access-Control-Max-Age", "86400");
}

void serve_finish_reply(serve_exchange *exchange)
{
    serve_reply *reply = &exchange->reply;
    if (reply->version)
        apply_conditions(exchange);
    if (reply->file) {
        reply->data =
            serve_file_address(reply->file, reply->offset, reply->size, &exchange->window);
        if (!reply->data)
            serve_refuse(exchange, 503, "the file cannot be mapped; a smaller range may work");
    }
    if (reply->type)
        serve_add_field(exchange, "Content-Type", reply->type);
    if (reply->version)
        serve_add_field(exchange, "ETag", reply->version->etag);
    if (reply->takes_ranges) {
        if (reply->version && *reply->version->date)
            serve_add_field(exchange, "Last-Modified", reply->version->date);
        serve_add_field(exchange, "Accept-Ranges", "bytes");
    }
    serve_route route = exchange->target.route;
    bool lasts = reply->version && route != SERVE_VIEWER && route < SERVE_COLUMNS;
    serve_add_field(exchange, "Cache-Control", lasts ? exchange->site->cache_control : "no-cache");
    serve_add_field(exchange, "X-Content-Type-Options", "nosniff");
    if (*exchange->site->origins)
        add_cors_fields(exchange);
}
