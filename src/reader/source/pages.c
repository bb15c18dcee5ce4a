#include "reader/source/pages.h"

#include "reader/base/error.h"

enum { ABSENT, LOADING, LOADED };

enum {
    MOST_AHEAD = 512,  /* pages */
    LONG_RUN = 32,     /* pages of a mapping, after which the system's own read-ahead is better */
    RETRY_PAUSE = 1000 /* ms; a loop over a million records must not wait for each to fail */
};

/* Pages lie where they do in the file, which need not be where the range starts. */
static size_t page_of(const sdtf_pages *pages, size_t at)
{
    return ((size_t)(pages->offset % SDTF_PAGE_SIZE) + at) / SDTF_PAGE_SIZE;
}

static size_t start_of(const sdtf_pages *pages, size_t page)
{
    size_t at = page ? page * SDTF_PAGE_SIZE - (size_t)(pages->offset % SDTF_PAGE_SIZE) : 0;
    return at < pages->bytes.size ? at : pages->bytes.size;
}

sdtf_status sdtf_pages_open(sdtf_pages *pages, const sdtf_source *source, uint64_t offset,
                            size_t size, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    pages->source = source;
    pages->offset = offset;
    if (!source->data)
        pages->copy = sdtf_allocate_sparse(source->context, size, &status, error);
    pages->bytes = (sdtf_bytes){source->data ? source->data + offset : pages->copy, size};
    if (pages->copy || source->announced)
        pages->states =
            sdtf_allocate_zeroed(source->context, page_of(pages, size) + 1, 1, &status, error);
    return status;
}

void sdtf_pages_close(sdtf_pages *pages)
{
    SDTF_FREE_ALL(pages->copy, pages->states);
}

/* Loads from an absent page up to `to`, and as many pages as lie loaded just before it. So a jump
 * costs only what it needs, and a scan takes few requests. It lets go of the lock meanwhile. */
static sdtf_status load(sdtf_pages *pages, size_t first, size_t to)
{
    size_t behind = 0, past = first;
    while (behind < first && behind < MOST_AHEAD && pages->states[first - behind - 1] == LOADED)
        behind++;
    while (start_of(pages, past) < pages->bytes.size && pages->states[past] == ABSENT &&
           (start_of(pages, past) < to || past < first + behind))
        pages->states[past++] = LOADING;
    size_t at = start_of(pages, first), size = start_of(pages, past) - at;
    sdtf_os_unlock(&pages->lock);
    sdtf_status status = SDTF_OK;
    sdtf_error failure;
    if (pages->copy)
        status =
            sdtf_source_copy(pages->source, pages->offset + at, size, pages->copy + at, &failure);
    else if (behind < LONG_RUN && past - first < LONG_RUN)
        sdtf_source_announce(pages->source, pages->offset + at, size, false);
    sdtf_os_lock(&pages->lock);
    memset(pages->states + first, status == SDTF_OK ? LOADED : ABSENT, past - first);
    if (status != SDTF_OK) {
        /* A 404, say, must not pass for a record that lacks something. */
        failure.status = status = sdtf_is_fatal(status) ? status : SDTF_ERROR_IO;
        pages->failure = failure;
        pages->retry_at = sdtf_os_now_ms() + RETRY_PAUSE;
    }
    sdtf_os_wake(&pages->lock);
    return status;
}

sdtf_status sdtf_pages_need(sdtf_pages *pages, size_t from, size_t to, sdtf_error *error)
{
    if (!pages->states)
        return SDTF_OK;
    to = to < pages->bytes.size ? to : pages->bytes.size;
    sdtf_status status = SDTF_OK;
    sdtf_os_lock(&pages->lock);
    for (size_t page = page_of(pages, from); status == SDTF_OK && start_of(pages, page) < to;) {
        if (pages->states[page] == LOADED)
            page++;
        else if (pages->states[page] == LOADING)
            sdtf_os_wait(&pages->lock);
        else if (pages->retry_at && sdtf_os_now_ms() < pages->retry_at)
            status = pages->failure.status;
        else
            status = load(pages, page, to);
    }
    if (status != SDTF_OK && error)
        *error = pages->failure;
    sdtf_os_unlock(&pages->lock);
    return status;
}
