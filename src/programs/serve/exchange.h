/* One request and its reply, apart from the HTTP library that carries them. */
#ifndef SERVE_EXCHANGE_H
#define SERVE_EXCHANGE_H

#include "programs/common/buffer.h"
#include "programs/serve/cache.h"
#include "programs/serve/headers.h"
#include "programs/serve/made/store.h"
#include "programs/serve/media.h"
#include "programs/serve/target.h"

#define SERVE_MOST_FIELDS 20

/* What all requests share. */
typedef struct serve_site {
    serve_cache cache;
    serve_store store;
    sdtf_options options;
    const char *const *hosts, *const *origins; /* allowed; NULL ends each */
    const char *address, *name;                /* of the listener, which are allowed too */
    bool checks_host;
    char cache_control[32];
    uint64_t most_held;
    _Atomic uint64_t held; /* bytes that replies hold: inflated views, and large JSON */
    atomic_bool stopping;  /* tells long work to give up */
} serve_site;

typedef struct serve_field {
    const char *name, *value;
} serve_field;

/* The body is `size` bytes: at `offset` in `file` if that is set, else at `data`. */
typedef struct serve_reply {
    unsigned status;
    const char *type;
    const serve_version *version; /* NULL if it has none */
    bool takes_ranges;
    const void *data;
    const serve_file *file;
    uint64_t offset, size;
    size_t field_count;
    serve_field fields[SERVE_MOST_FIELDS];
} serve_reply;

typedef struct serve_exchange {
    serve_site *site;
    const char *method, *spelled; /* the second is the target as it came */
    serve_patience patience;
    uint64_t arrival; /* a moment of the cache's, by which the request had come */
    bool may_wait;    /* false on a thread that other connections are waiting for */
    serve_headers headers;
    serve_target target;
    serve_reply reply;

    /* What the reply points into. */
    serve_entry *entry;
    serve_product *product;
    render_buffer text;
    sdtf_blob blob;
    serve_mapping window;
    uint64_t charged; /* to the site's `held` */

    /* Room for the values of fields. Unlike all above, it need not start as zeros. */
    serve_version version;
    char type[SERVE_TYPE_SIZE];
    char content_range[72];
    char disposition[SERVE_DISPOSITION_SIZE];
} serve_exchange;

/* What a route returns, in place of a status of the library's, if it must wait and may not. */
#define SERVE_LATER SDTF_END

/* `name` and `value` must last as long as the exchange. */
void serve_add_field(serve_exchange *exchange, const char *name, const char *value);

/* Counts bytes that the reply holds. If the site has too many already, the reply becomes a refusal
 * and the result is false. */
bool serve_charge(serve_exchange *exchange, uint64_t bytes);

/* Makes `text` the body of a reply with status 200. */
sdtf_status serve_reply_json(serve_exchange *exchange, sdtf_error *error);

/* Each replaces whatever the reply had with a JSON error. */
void serve_refuse(serve_exchange *exchange, unsigned status, const char *message);
void serve_fail(serve_exchange *exchange, const sdtf_error *error);

/* The HTTP status for a failure of the library's, and the member "error" that tells of it. */
unsigned serve_status_of(const sdtf_error *error);
void serve_render_error(render_buffer *out, const char *before, const sdtf_error *error);

/* Applies conditions and ranges, adds the fields that every reply has, and sets `data`. */
void serve_finish_reply(serve_exchange *exchange);

/* Frees all that the reply points into, and leaves the exchange ready for another try. */
void serve_clear_reply(serve_exchange *exchange);

#endif
