#include "layers/geometry/items/cache.h"

#include "layers/geometry/shape/builder.h"
#include "reader/buffers/buffers.h"

#include <assert.h>

enum { WORTH_USING_AGAIN = 1 << 20 };

static void unlist(sdtf_cache *cache, const sdtf_cached *entry)
{
    *(entry->older ? &entry->older->newer : &cache->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &cache->newest) = entry->older;
    cache->size -= entry->size;
}

static void drop(sdtf_cache *cache, sdtf_cached *entry)
{
    assert(entry->users == 0);
    cache->by_view[entry->view] = NULL;
    sdtf_3dm_free(&entry->model);
    sdtf_blob_free(&entry->bytes);
    sdtf_free(entry);
}

static void drop_oldest(sdtf_cache *cache)
{
    sdtf_cached *oldest = cache->oldest;
    unlist(cache, oldest);
    drop(cache, oldest);
}

static void list(sdtf_cache *cache, sdtf_cached *entry)
{
    entry->size = sizeof *entry + sdtf_3dm_size(&entry->model) +
                  (entry->bytes.allocation ? entry->bytes.size : 0);
    while (cache->oldest && cache->size + entry->size > cache->most)
        drop_oldest(cache);
    entry->older = cache->newest;
    entry->newer = NULL;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = entry;
    cache->newest = entry;
    cache->size += entry->size;
}

void sdtf_cache_release(sdtf_cache *cache, sdtf_cached **held)
{
    sdtf_cached *entry = *held;
    if (!entry)
        return;
    *held = NULL;
    sdtf_os_lock(&cache->lock);
    if (--entry->users == 0)
        (sdtf_is_fatal(entry->loading.status) ? drop : list)(cache, entry);
    sdtf_os_unlock(&cache->lock);
}

static void *take_spare(sdtf_cache *cache, sdtf_index passed)
{
    sdtf_cached *oldest = cache->oldest;
    void *spare = oldest && oldest->view < passed && oldest->bytes.size >= WORTH_USING_AGAIN
                      ? oldest->bytes.allocation
                      : NULL;
    if (spare) {
        oldest->bytes.allocation = NULL;
        drop_oldest(cache);
    }
    return spare;
}

static void load(const sdtf_asset *asset, sdtf_cached *entry, void *spare)
{
    sdtf_task *task = &entry->loading;
    if (SDTF_TASK_DO(
            task, sdtf_view_decode_over(asset, entry->view, &spare, &entry->bytes, &task->error)))
        sdtf_3dm_index(&entry->model, task, (sdtf_bytes){entry->bytes.data, entry->bytes.size});
    else if (!sdtf_is_fatal(task->status))
        task->error.offset = SDTF_NO_OFFSET; /* it is none in the decoded view */
    sdtf_free(spare);
}

/* With the lock held, which it lets go of while it loads or waits. */
static size_t acquire(sdtf_cache *cache, sdtf_task *task, sdtf_index view, sdtf_index passed,
                      sdtf_cached **out)
{
    if (!cache->by_view)
        cache->by_view = sdtf_allocate_zeroed(task->context, sdtf_count(cache->asset, SDTF_VIEWS),
                                              sizeof(sdtf_cached *), &task->status, &task->error);
    sdtf_cached *entry = *out = cache->by_view ? cache->by_view[view] : NULL;
    if (entry) {
        if (entry->users++ == 0)
            unlist(cache, entry);
        while (!entry->ready)
            sdtf_os_wait(&cache->lock);
        return 0;
    }
    if (!cache->by_view || !(entry = sdtf_task_allocate(task, 1, sizeof *entry)))
        return 0;
    *entry = (sdtf_cached){.view = view, .loading.context = task->context, .users = 1};
    *out = cache->by_view[view] = entry;
    void *spare = take_spare(cache, passed);
    sdtf_os_unlock(&cache->lock);
    load(cache->asset, entry, spare);
    sdtf_os_lock(&cache->lock);
    entry->ready = true;
    sdtf_os_wake(&cache->lock);
    return entry->bytes.size;
}

size_t sdtf_cache_hold(sdtf_cache *cache, sdtf_task *task, sdtf_index view, sdtf_index passed,
                       sdtf_cached **held)
{
    size_t decoded = 0;
    if (sdtf_task_ok(task) && (!*held || (*held)->view != view)) {
        sdtf_cache_release(cache, held);
        sdtf_os_lock(&cache->lock);
        decoded = acquire(cache, task, view, passed, held);
        sdtf_os_unlock(&cache->lock);
    }
    if (*held)
        sdtf_task_adopt(task, (*held)->loading.status, &(*held)->loading.error);
    return decoded;
}

void sdtf_cache_free(sdtf_cache *cache)
{
    while (cache->oldest)
        drop_oldest(cache);
    sdtf_free((void *)cache->by_view);
}
