/* A range of a source that is loaded page by page as it is needed, each to its own place. So what
 * has been loaded can be read as if all had. */
#ifndef SDTF_SOURCE_PAGES_H
#define SDTF_SOURCE_PAGES_H

#include "reader/os/os.h"
#include "reader/source/source.h"

enum { SDTF_PAGE_SIZE = 32 << 10 };

/* Zero it to start. It must not move. */
typedef struct sdtf_pages {
    const sdtf_source *source;
    uint64_t offset; /* of the range */
    sdtf_bytes bytes;
    uint8_t *copy; /* `bytes`, unless they are the source's own; zero where not loaded */
    sdtf_os_mutex lock;
    uint8_t *states; /* under the lock, as the rest is; NULL if nothing needs loading */
    uint64_t retry_at;
    sdtf_error failure;
} sdtf_pages;

/* Close it even after a failure. */
sdtf_status sdtf_pages_open(sdtf_pages *pages, const sdtf_source *source, uint64_t offset,
                            size_t size, sdtf_error *error);
void sdtf_pages_close(sdtf_pages *pages);

/* Loads `bytes` from `from` up to `to`, which may lie past the end. Any thread may call it. */
sdtf_status sdtf_pages_need(sdtf_pages *pages, size_t from, size_t to, sdtf_error *error);

#endif
