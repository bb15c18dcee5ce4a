/* Replies that took long to make, kept for the next client. Those used longest ago are dropped to
 * keep within a bound. */
#ifndef SERVE_STORE_H
#define SERVE_STORE_H

#include <sys/queue.h>

#include "programs/common/buffer.h"
#include "programs/serve/file.h"
#include "reader/os/os.h"

/* Once it is stored, only the store changes it. */
typedef struct serve_product {
    render_buffer body; /* empty if the reply is `spooled` */
    serve_mapping spooled;
    render_buffer note; /* the value of a header, with its NUL; or empty */
    serve_version version;

    uint64_t serial, hash; /* of the entry that it was made from, and of `target` */
    size_t users;
    bool lasts; /* else it goes with its last user */
    TAILQ_ENTRY(serve_product) by_use;
    char target[];
} serve_product;

/* Set `most`, and zero the rest. */
typedef struct serve_store {
    uint64_t most;
    _Atomic uint64_t size; /* past `most` only by what replies are being sent from */
    sdtf_os_mutex lock;
    size_t count;
    TAILQ_HEAD(, serve_product) by_use; /* the oldest first */
} serve_store;

/* An empty product, to be filled and stored. NULL if memory runs out. */
serve_product *serve_product_new(uint64_t serial, const char *target);

/* After each, the caller is a user of the product, and releases it. */
void serve_store_add(serve_store *store, serve_product *product);
serve_product *serve_store_find(serve_store *store, uint64_t serial, const char *target);

void serve_store_release(serve_store *store, serve_product *product);
void serve_store_free(serve_store *store);

#endif
