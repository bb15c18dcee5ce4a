#include "programs/serve/cache.h"

#include <assert.h>
#include <string.h>

void serve_cache_init(serve_cache *cache, uint64_t most_files, uint64_t most_memory)
{
    cache->most_files = most_files;
    cache->most_memory = most_memory;
    TAILQ_INIT(&cache->by_use);
}

static struct serve_bucket *bucket_of(serve_cache *cache, const char *path)
{
    return &cache->buckets[serve_hash(0, path) % SERVE_BUCKETS];
}

/* Under the lock. Closing an asset takes time, so it waits in `evicted` until after that. */
static void evict(serve_cache *cache, serve_entry *entry, struct serve_bucket *evicted)
{
    assert(entry->cached && cache->count > 0);
    TAILQ_REMOVE(&cache->by_use, entry, by_use);
    LIST_REMOVE(entry, bucket);
    LIST_INSERT_HEAD(evicted, entry, bucket);
    entry->cached = false;
    cache->count--;
}

static void unlock_and_release(serve_cache *cache, struct serve_bucket *evicted)
{
    sdtf_os_unlock(&cache->lock);
    for (serve_entry *entry = LIST_FIRST(evicted), *next; entry; entry = next) {
        next = LIST_NEXT(entry, bucket);
        serve_entry_release(entry);
    }
}

void serve_cache_free(serve_cache *cache)
{
    struct serve_bucket evicted = {0};
    sdtf_os_lock(&cache->lock);
    while (cache->count > 0)
        evict(cache, TAILQ_FIRST(&cache->by_use), &evicted);
    unlock_and_release(cache, &evicted);
    serve_entry_release(cache->fixed);
    serve_root_free(&cache->root);
}

/* This and the next two are called under the lock. */
static serve_entry *look_up(serve_cache *cache, const char *path)
{
    serve_entry *entry = LIST_FIRST(bucket_of(cache, path));
    while (entry && strcmp(entry->path, path) != 0)
        entry = LIST_NEXT(entry, bucket);
    return entry;
}

static serve_entry *use(serve_cache *cache, serve_entry *entry)
{
    if (TAILQ_NEXT(entry, by_use)) {
        TAILQ_REMOVE(&cache->by_use, entry, by_use);
        TAILQ_INSERT_TAIL(&cache->by_use, entry, by_use);
    }
    return serve_entry_retain(entry);
}

/* A reference to the entry of `path`, if that is still the file that `now` describes. `now` is NULL
 * if the path names nothing. */
static serve_entry *find(serve_cache *cache, const char *path, const sdtf_os_info *now,
                         struct serve_bucket *evicted)
{
    serve_entry *entry = look_up(cache, path);
    if (!entry)
        return NULL;
    if (now && serve_file_is(&entry->file, now))
        return use(cache, entry);
    evict(cache, entry, evicted);
    return NULL;
}

/* Another thread may have opened the same file meanwhile; its entry is then the one to use. */
static serve_entry *insert(serve_cache *cache, serve_entry *fresh)
{
    struct serve_bucket evicted = {0};
    sdtf_os_lock(&cache->lock);
    serve_entry *entry = find(cache, fresh->path, &fresh->file.status, &evicted);
    if (entry) {
        LIST_INSERT_HEAD(&evicted, fresh, bucket);
    } else {
        struct serve_bucket *bucket = bucket_of(cache, fresh->path);
        entry = serve_entry_retain(fresh);
        entry->cached = true;
        LIST_INSERT_HEAD(bucket, entry, bucket);
        TAILQ_INSERT_TAIL(&cache->by_use, entry, by_use);
        if (++cache->count > cache->most_files)
            evict(cache, TAILQ_FIRST(&cache->by_use), &evicted);
    }
    unlock_and_release(cache, &evicted);
    return entry;
}

/* A request must see a file that was replaced before it came, yet a stat for each is a large part
 * of a small reply. So a counter stands for time: a loop raises it once for all the
 * requests that one wait has found, and `confirm` reads it before its stat. An entry that was
 * confirmed at a request's moment, or later, was therefore looked at after the request came. */
uint64_t serve_cache_moment(serve_cache *cache)
{
    return ++cache->clock;
}

static serve_entry *find_confirmed(serve_cache *cache, const char *path, uint64_t since)
{
    sdtf_os_lock(&cache->lock);
    serve_entry *entry = look_up(cache, path);
    entry = entry && entry->confirmed >= since ? use(cache, entry) : NULL;
    sdtf_os_unlock(&cache->lock);
    return entry;
}

static serve_entry *confirm(serve_cache *cache, const char *path)
{
    sdtf_os_info now;
    struct serve_bucket evicted = {0};
    uint64_t moment = cache->clock;
    bool exists = serve_root_stat(&cache->root, path, &now);
    sdtf_os_lock(&cache->lock);
    serve_entry *entry = find(cache, path, exists ? &now : NULL, &evicted);
    if (entry && entry->confirmed < moment)
        entry->confirmed = moment;
    unlock_and_release(cache, &evicted);
    return entry;
}

sdtf_status serve_cache_get(serve_cache *cache, const char *path, uint64_t since, serve_entry **out,
                            sdtf_error *error)
{
    if (cache->fixed && strcmp(cache->fixed->path, path) == 0) {
        *out = serve_entry_retain(cache->fixed);
        return SDTF_OK;
    }
    *out = find_confirmed(cache, path, since);
    if (!*out)
        *out = confirm(cache, path);
    if (*out)
        return SDTF_OK;
    sdtf_status status = serve_entry_open(&cache->root, path, out, error);
    if (status == SDTF_OK)
        *out = insert(cache, *out);
    return status;
}

void serve_cache_forget(serve_cache *cache, serve_entry *entry)
{
    struct serve_bucket evicted = {0};
    sdtf_os_lock(&cache->lock);
    if (entry->cached)
        evict(cache, entry, &evicted);
    unlock_and_release(cache, &evicted);
}

static void prune(serve_cache *cache, bool changed_too)
{
    struct serve_bucket evicted = {0};
    uint64_t memory = 0;
    sdtf_os_lock(&cache->lock);
    for (serve_entry *entry = TAILQ_LAST(&cache->by_use, serve_queue), *older; entry;
         entry = older) {
        older = TAILQ_PREV(entry, serve_queue, by_use);
        size_t own = entry->memory;
        bool too_much = own > 0 && memory > 0 && memory + own > cache->most_memory;
        if (too_much || (changed_too && serve_file_changed(&entry->file)))
            evict(cache, entry, &evicted);
        else
            memory += own;
    }
    unlock_and_release(cache, &evicted);
}

void serve_cache_trim(serve_cache *cache)
{
    prune(cache, false);
}

void serve_cache_sweep(serve_cache *cache)
{
    prune(cache, true);
}
