#include "programs/serve/made/store.h"

#include <assert.h>
#include <stdlib.h>

/* So few that going through them all is quick. */
#define MOST_PRODUCTS 2048

serve_product *serve_product_new(uint64_t serial, const char *target)
{
    serve_product *product = malloc(sizeof *product + strlen(target) + 1);
    if (!product)
        return NULL;
    *product = (serve_product){.serial = serial, .hash = serve_hash(serial, target), .users = 1};
    memcpy(product->target, target, strlen(target) + 1);
    return product;
}

static uint64_t size_of(const serve_product *product)
{
    return sizeof *product + strlen(product->target) + product->body.size + product->spooled.size;
}

/* Called with the lock held, which it lets go of before it frees anything. */
static void trim_and_unlock(serve_store *store, uint64_t most)
{
    TAILQ_HEAD(, serve_product) dropped = TAILQ_HEAD_INITIALIZER(dropped);
    for (serve_product *each = TAILQ_FIRST(&store->by_use), *next; each; each = next) {
        next = TAILQ_NEXT(each, by_use);
        bool fits = store->size <= most && store->count <= MOST_PRODUCTS;
        if (each->users > 0 || (each->lasts && fits))
            continue;
        TAILQ_REMOVE(&store->by_use, each, by_use);
        TAILQ_INSERT_TAIL(&dropped, each, by_use);
        store->size -= size_of(each);
        store->count--;
    }
    sdtf_os_unlock(&store->lock);
    for (serve_product *each = TAILQ_FIRST(&dropped), *next; each; each = next) {
        next = TAILQ_NEXT(each, by_use);
        render_free(&each->body);
        render_free(&each->note);
        serve_unmap(&each->spooled);
        free(each);
    }
}

void serve_store_add(serve_store *store, serve_product *product)
{
    char *fitted = product->body.size > 0 ? realloc(product->body.data, product->body.size) : NULL;
    if (fitted)
        product->body = (render_buffer){.data = fitted, .size = product->body.size};
    product->lasts &= size_of(product) <= store->most;
    sdtf_os_lock(&store->lock);
    if (store->count++ == 0)
        TAILQ_INIT(&store->by_use);
    TAILQ_INSERT_TAIL(&store->by_use, product, by_use);
    store->size += size_of(product);
    /* One that does not last leaves the others their place. */
    trim_and_unlock(store, product->lasts ? store->most : UINT64_MAX);
}

serve_product *serve_store_find(serve_store *store, uint64_t serial, const char *target)
{
    uint64_t hash = serve_hash(serial, target);
    sdtf_os_lock(&store->lock);
    serve_product *found = TAILQ_FIRST(&store->by_use);
    while (found && (found->hash != hash || found->serial != serial || !found->lasts ||
                     strcmp(found->target, target) != 0))
        found = TAILQ_NEXT(found, by_use);
    if (found) {
        found->users++;
        TAILQ_REMOVE(&store->by_use, found, by_use);
        TAILQ_INSERT_TAIL(&store->by_use, found, by_use);
    }
    sdtf_os_unlock(&store->lock);
    return found;
}

void serve_store_release(serve_store *store, serve_product *product)
{
    if (!product)
        return;
    sdtf_os_lock(&store->lock);
    assert(product->users > 0);
    product->users--;
    trim_and_unlock(store, product->lasts ? store->most : UINT64_MAX);
}

void serve_store_free(serve_store *store)
{
    sdtf_os_lock(&store->lock);
    trim_and_unlock(store, 0);
    assert(store->count == 0);
}
