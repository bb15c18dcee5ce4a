/* The 3dm views that have been decoded and indexed. Threads that want the same one wait for the
 * first, and those that no thread holds are dropped, the longest unused first. */
#ifndef SDTF_GEOMETRY_ITEMS_CACHE_H
#define SDTF_GEOMETRY_ITEMS_CACHE_H

#include "layers/geometry/rhino/model.h"
#include "reader/os/os.h"

typedef struct sdtf_cached {
    sdtf_index view;
    sdtf_task loading; /* a failure is kept too, so that it is not met again for every item */
    sdtf_blob bytes;
    sdtf_3dm model;
    /* The cache's lock guards the rest. */
    bool ready;
    uint32_t users;
    size_t size; /* while it has no users; it is then in the list */
    struct sdtf_cached *older, *newer;
} sdtf_cached;

/* Zero it and set the first two to start. */
typedef struct sdtf_cache {
    const sdtf_asset *asset;
    uint64_t most;
    sdtf_os_mutex lock;
    sdtf_cached **by_view;
    sdtf_cached *oldest, *newest;
    uint64_t size;
} sdtf_cache;

/* Makes `*held`, which is NULL or an earlier result, that view. If that cannot be read the task
 * fails. The caller is done with the views below `passed`, so a large one may give up its memory.
 * Returns how many bytes this call decoded. */
size_t sdtf_cache_hold(sdtf_cache *cache, sdtf_task *task, sdtf_index view, sdtf_index passed,
                       sdtf_cached **held);
void sdtf_cache_release(sdtf_cache *cache, sdtf_cached **held);

/* No view may be held. */
void sdtf_cache_free(sdtf_cache *cache);

#endif
