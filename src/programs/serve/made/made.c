#include "programs/serve/made/made.h"

#include <errno.h>
#include <stdlib.h>

#include "programs/serve/made/exports.h"
#include "programs/serve/made/tables.h"
#include "programs/serve/scene/legend.h"
#include "programs/serve/scene/scene.h"

#define LONGEST_NOTE 2000

static const struct kind {
    serve_maker *make;
    const char *type;
    bool spooled;  /* it can be of any size, and so goes to a temporary file */
    bool of_parts; /* the entry's parts are found first */
} kinds[] = {
    [SERVE_GLB] = {serve_make_glb, "model/gltf-binary", .spooled = true},
    [SERVE_CSV] = {serve_make_csv, "text/csv; charset=utf-8", .spooled = true},
    [SERVE_TOTALS] = {serve_make_totals, "application/json", .spooled = false},
    [SERVE_COLUMNS] = {serve_make_columns, "application/json", .spooled = false},
    [SERVE_MATCHES] = {serve_make_matches, SERVE_OCTETS, .spooled = false},
    [SERVE_PARTS] = {serve_make_parts, SERVE_OCTETS, .of_parts = true},
    [SERVE_BATCHES] = {serve_make_batches, SERVE_OCTETS, .of_parts = true},
    [SERVE_LEGEND] = {serve_make_legend, SERVE_OCTETS, .of_parts = true},
};

typedef struct spool {
    int fd;
    serve_patience *patience;
    sdtf_error cause; /* of the first failure */
} spool;

static int write_spool(void *user, const void *data, size_t size)
{
    spool *to = user;
    if (serve_go_on(to->patience, &to->cause) != SDTF_OK)
        return ECANCELED;
    return sdtf_os_write(to->fd, data, size);
}

static sdtf_status make_spooled(serve_maker *make, serve_order *order, serve_mapping *out,
                                sdtf_error *error)
{
    spool to = {.fd = -1, .patience = &order->filter.patience};
    render_buffer buffer = {.sink = write_spool, .user = &to};
    order->out = &buffer;
    buffer.failure = sdtf_os_open_scratch(&(const char *){NULL}, true, &to.fd);
    sdtf_status status = buffer.failure ? SDTF_OK : make(order, error);
    if (status == SDTF_OK && !render_flush(&buffer)) {
        out->size = (size_t)buffer.drained;
        buffer.failure = out->size == buffer.drained
                             ? sdtf_os_map(to.fd, 0, out->size, false, &out->start)
                             : ENOMEM;
    }
    order->out = NULL;
    render_free(&buffer);
    sdtf_os_close(to.fd);
    if (buffer.failure == ECANCELED)
        return (*error = to.cause).status;
    if (!buffer.failure)
        return status;
    sdtf_set_error(error, SDTF_ERROR_IO, "the server cannot write its temporary file; see $TMPDIR");
    error->system_error = buffer.failure == ENOMEM || buffer.failure == EMFILE ? buffer.failure : 0;
    return SDTF_ERROR_IO;
}

/* Notes quote the asset, so all but printable ASCII is percent-encoded. */
static void spell_note(render_buffer *out, const render_buffer *notes)
{
    for (size_t i = 0; i + 1 < notes->size && out->size < LONGEST_NOTE; i++) {
        unsigned char byte = (unsigned char)notes->data[i];
        if (byte >= ' ' && byte <= '~' && byte != '%')
            render_char(out, (char)byte);
        else
            render_format(out, "%%%02X", byte);
    }
    if (out->size > 0)
        render_char(out, '\0');
}

static sdtf_status make(serve_exchange *exchange, serve_product *product, sdtf_error *error)
{
    const struct kind *kind = &kinds[exchange->target.route];
    serve_entry *entry = exchange->entry;
    serve_order order = {entry, &exchange->target, &exchange->site->options.limits,
                         .out = &product->body};
    sdtf_status status =
        serve_filter_open(&order.filter, entry->asset, order.target, exchange->patience, error);
    if (status == SDTF_OK)
        status = serve_go_on(&order.filter.patience, error);
    if (status == SDTF_OK && kind->of_parts)
        status = serve_parts_find(&entry->parts, &order.filter, &entry->memory, error);
    if (status == SDTF_OK)
        status = kind->spooled ? make_spooled(kind->make, &order, &product->spooled, error)
                               : kind->make(&order, error);
    if (kind->spooled)
        spell_note(&product->note, &order.filter.note);
    serve_filter_close(&order.filter);
    if (status == SDTF_OK && (product->body.failure || product->note.failure))
        return render_no_memory(error);
    if (entry->file.fd >= 0 && serve_file_written(&entry->file))
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
    if (status == SDTF_OK)
        status = serve_entry_version(entry, &product->version, error);
    if (order.flawed)
        *product->version.etag = '\0';
    product->lasts = status == SDTF_OK && *product->version.etag;
    return status;
}

static void reply_with(serve_exchange *exchange, const serve_product *product)
{
    const struct kind *kind = &kinds[exchange->target.route];
    serve_reply *reply = &exchange->reply;
    reply->status = 200;
    reply->type = kind->type;
    reply->version = *product->version.etag ? &product->version : NULL;
    reply->takes_ranges = kind->spooled && reply->version;
    reply->data = kind->spooled ? product->spooled.start : product->body.data;
    reply->size = kind->spooled ? product->spooled.size : product->body.size;
    if (product->note.size > 0)
        serve_add_field(exchange, "Sdtf-Note", product->note.data);
}

sdtf_status serve_made(serve_exchange *exchange, sdtf_error *error)
{
    serve_site *site = exchange->site;
    serve_entry *entry = exchange->entry;
    /* What was made from other files holds only if those are unchanged, and looking takes time. */
    if (!exchange->may_wait && entry->externals > 0)
        return SERVE_LATER;
    sdtf_status status =
        exchange->may_wait ? serve_entry_version(entry, &exchange->version, error) : SDTF_OK;
    if (status != SDTF_OK)
        return status;
    exchange->product = serve_store_find(&site->store, entry->serial, exchange->spelled);
    if (!exchange->product) {
        if (!exchange->may_wait)
            return SERVE_LATER;
        uint64_t held = site->store.size;
        if (held > site->store.most && held - site->store.most >= site->most_held) {
            serve_refuse(exchange, 503, "too much geometry is on its way to other clients; retry");
            return SDTF_OK;
        }
        if (!(exchange->product = serve_product_new(entry->serial, exchange->spelled)))
            return render_no_memory(error);
        status = make(exchange, exchange->product, error);
        serve_store_add(&site->store, exchange->product);
        serve_cache_trim(&site->cache);
    }
    reply_with(exchange, exchange->product);
    return status;
}
