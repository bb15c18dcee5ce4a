#include "reader/asset/paged.h"

#include "reader/json/check.h"
#include "reader/source/index.h"

enum {
    PAGE_SEGMENTS = SDTF_PAGE_SIZE / SDTF_SEGMENT_SIZE,
    /* How far a scan may read past what it needs. */
    LOOK_AHEAD = (SDTF_SIEVE_BLOCKS + 2) * SDTF_BLOCK_SIZE,
    HIGHEST_STATE = 1 << 30 /* from a deeper one a kernel could give up within a page */
};

_Static_assert((int)SDTF_INDEX_MEMBERS == SDTF_INFO_MEMBER + 1, "the index has every member");

/* What is kept for each of a leaf's pages. A page has the mark before it too. */
typedef struct leaf {
    atomic_bool marked[SDTF_LEAF_PAGES];
    sdtf_page_entry entries[SDTF_LEAF_PAGES];
    sdtf_mark marks[SDTF_LEAF_PAGES][1 + PAGE_SEGMENTS];
} leaf;

/* Each thing is made once, and is published by an atomic store. Here SDTF_END means that the index
 * is wrong. */
typedef struct sdtf_paged {
    const sdtf_asset *asset;
    sdtf_stored_index *index;
    size_t page_count;
    _Atomic(leaf *) leaves[SDTF_MOST_LEAVES];
    sdtf_os_mutex marking, outlining;
    sdtf_outline fresh; /* of the whole content */
    sdtf_error misfit;  /* why that cannot be used; under `outlining` */
    atomic_bool whole;  /* `fresh` has taken over */
} sdtf_paged;

static size_t page_at(const sdtf_paged *paged, const char *at)
{
    return (size_t)(at - paged->asset->text.data) / SDTF_PAGE_SIZE;
}

SDTF_NOINLINE static sdtf_status read_leaf(sdtf_paged *paged, size_t number, sdtf_error *error)
{
    sdtf_status status;
    leaf *read = sdtf_allocate(paged->asset->context, 1, sizeof *read, &status, error),
         *other = NULL;
    if (!read)
        return status;
    for (size_t i = 0; i < SDTF_LEAF_PAGES; i++)
        atomic_init(&read->marked[i], false);
    status = sdtf_index_leaf(paged->index, number, read->entries, error);
    if (status != SDTF_OK || !atomic_compare_exchange_strong(&paged->leaves[number], &other, read))
        sdtf_free(read);
    return status;
}

/* A page's entry, which those of its leaf's later pages follow. NULL after a failure. */
static const sdtf_page_entry *entry_of(sdtf_paged *paged, size_t page, sdtf_status *status,
                                       sdtf_error *error)
{
    const size_t number = page / SDTF_LEAF_PAGES;
    if (!atomic_load(&paged->leaves[number]) &&
        (*status = read_leaf(paged, number, error)) != SDTF_OK)
        return NULL;
    return &atomic_load(&paged->leaves[number])->entries[page % SDTF_LEAF_PAGES];
}

static sdtf_status get_entry(sdtf_paged *paged, size_t page, sdtf_page_entry *out,
                             sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    const sdtf_page_entry *entry = entry_of(paged, page, &status, error);
    if (entry)
        *out = *entry;
    return status;
}

/* Those of a page's segments; NULL until they are made. */
static const sdtf_mark *marks_of(sdtf_paged *paged, size_t page)
{
    leaf *known = atomic_load(&paged->leaves[page / SDTF_LEAF_PAGES]);
    page %= SDTF_LEAF_PAGES;
    return known && atomic_load(&known->marked[page]) ? known->marks[page] + 1 : NULL;
}

/* Narrows `*first` to the one of the pages up to `last` that holds a comma. The leaf entries tell
 * in which leaf that is, so no other is read. */
static sdtf_status find_page(sdtf_paged *paged, uint32_t comma, size_t *first, size_t last,
                             sdtf_error *error)
{
    const sdtf_leaf_entry *leaves = paged->index->leaves;
    size_t number = *first / SDTF_LEAF_PAGES;
    for (size_t count = last / SDTF_LEAF_PAGES - number; count > 0; count /= 2)
        number += leaves[number + 1 + count / 2].commas < comma ? count - count / 2 : 0;
    const size_t start = number * SDTF_LEAF_PAGES, end = start + SDTF_LEAF_PAGES - 1;
    size_t page = start > *first ? start : *first;
    sdtf_status status = SDTF_OK;
    const sdtf_page_entry *entry = entry_of(paged, page, &status, error);
    if (!entry)
        return status;
    for (size_t count = (end < last ? end : last) - page; count > 0; count /= 2) {
        size_t step = entry[1 + count / 2].start.commas < comma ? count - count / 2 : 0;
        entry += step;
        page += step;
    }
    /* The searches trust the entries to rise. */
    bool holds = (page == *first || entry->start.commas < comma) &&
                 (page == last ||
                  (page == end ? leaves[number + 1].commas : entry[1].start.commas) >= comma);
    *first = page;
    return holds ? SDTF_OK : SDTF_END;
}

static const sdtf_mark *narrow(const sdtf_outline *outline, uint32_t comma, size_t *first,
                               size_t *last)
{
    sdtf_paged *paged = outline->narrow_user;
    if (atomic_load(&paged->whole))
        return paged->fresh.marks + *first;
    size_t page = *first / PAGE_SEGMENTS;
    const sdtf_mark *marks = find_page(paged, comma, &page, *last / PAGE_SEGMENTS, NULL) == SDTF_OK
                                 ? marks_of(paged, page)
                                 : NULL;
    size_t start = page * PAGE_SEGMENTS, end = start + PAGE_SEGMENTS - 1;
    *first = start > *first ? start : *first;
    *last = end < *last ? end : *last;
    return marks ? marks + (*first - start) : NULL;
}

/* Whether the part of an array in the page from `start` to `end` is as the index says. */
static bool fits(const sdtf_outline *outline, const sdtf_member_outline *array, const char *start,
                 const char *end, const sdtf_page_entry entries[2], sdtf_mark *marks)
{
    if (array->count == 0 || array->begin >= end || array->end <= start)
        return true;
    if (array->begin >= start && *array->begin != '[')
        return false;
    const char *at = array->begin >= start ? array->begin + 1 : start;
    sdtf_mark state = array->begin + 1 >= start ? (sdtf_mark){0, 0} : entries[0].start;
    size_t offset = (size_t)(at - start);
    const char *closing = outline->kernel->measure(at, end, offset % SDTF_SEGMENT_SIZE, &state,
                                                   marks + offset / SDTF_SEGMENT_SIZE);
    if (array->end <= end)
        return closing == array->end - 1 && *closing == ']' && state.commas + 1 == array->count;
    return !closing && state.commas == entries[1].start.commas &&
           state.state == entries[1].start.state;
}

/* For a page that is loaded. */
static sdtf_status mark_page(sdtf_paged *paged, size_t page, sdtf_error *error)
{
    const sdtf_outline *outline = &paged->asset->outline;
    const sdtf_bytes content = paged->index->document.content;
    const bool last = page + 1 == paged->page_count;
    sdtf_page_entry entries[2] = {0};
    sdtf_status status = get_entry(paged, page, &entries[0], error);
    if (status == SDTF_OK && !last)
        status = get_entry(paged, page + 1, &entries[1], error);
    if (status != SDTF_OK)
        return status;
    if (entries[0].sample != sdtf_index_sample(content, page) ||
        entries[0].start.state > HIGHEST_STATE)
        return SDTF_END;
    sdtf_mark marks[1 + PAGE_SEGMENTS] = {entries[0].start};
    const char *start = outline->text + page * SDTF_PAGE_SIZE;
    const char *end = last ? outline->text + content.size : start + SDTF_PAGE_SIZE;
    for (int array = 0; array < SDTF_ARRAY_COUNT; array++)
        if (!fits(outline, &outline->members[array], start, end, entries, marks + 1))
            return SDTF_END;
    leaf *own = atomic_load(&paged->leaves[page / SDTF_LEAF_PAGES]);
    sdtf_os_lock(&paged->marking);
    if (!marks_of(paged, page))
        memcpy(own->marks[page % SDTF_LEAF_PAGES], marks, sizeof marks);
    atomic_store(&own->marked[page % SDTF_LEAF_PAGES], true);
    sdtf_os_unlock(&paged->marking);
    return SDTF_OK;
}

static sdtf_status mark_record(sdtf_paged *paged, const sdtf_member_outline *array,
                               sdtf_index index, sdtf_index *until, sdtf_error *error)
{
    const size_t opening = page_at(paged, array->begin + 1),
                 closing = page_at(paged, array->end - 1);
    size_t first = index ? opening : page_at(paged, array->begin);
    sdtf_status status = index ? find_page(paged, index, &first, closing, error) : SDTF_OK;
    size_t last = index + 1 < array->count ? opening : closing;
    if (status == SDTF_OK)
        status = find_page(paged, index + 1, &last, closing, error);
    if (status == SDTF_OK && last < first)
        status = SDTF_END;
    for (size_t page = first; status == SDTF_OK && page <= last; page++) {
        if (marks_of(paged, page))
            continue;
        status = sdtf_pages_need(&paged->index->pages, page * SDTF_PAGE_SIZE,
                                 (last + 1) * SDTF_PAGE_SIZE + LOOK_AHEAD, error);
        if (status == SDTF_OK)
            status = mark_page(paged, page, error);
    }
    sdtf_page_entry next = {.start.commas = array->count};
    if (status == SDTF_OK && last < closing)
        status = get_entry(paged, last + 1, &next, error);
    *until = next.start.commas < array->count ? next.start.commas : array->count;
    return status;
}

/* The members cannot be corrected: callers have their counts. */
static sdtf_status outline_afresh(sdtf_paged *paged, sdtf_error *error)
{
    const sdtf_asset *asset = paged->asset;
    sdtf_text text = asset->text;
    text.outline = NULL;
    sdtf_outline *fresh = &paged->fresh;
    sdtf_outline_free(fresh);
    sdtf_status status =
        sdtf_outline_start(&text, sdtf_root_names, SDTF_INDEX_MEMBERS, fresh, error);
    if (status == SDTF_OK)
        status = sdtf_outline_text(&text, fresh, error);
    for (int i = 0; status == SDTF_OK && i < SDTF_INDEX_MEMBERS; i++) {
        const sdtf_member_outline *found = &fresh->members[i], *told = &asset->outline.members[i];
        if (found->begin != told->begin || found->end != told->end || found->count != told->count)
            status = SDTF_FAIL(error, SDTF_ERROR_CHANGED,
                               "\"%s\" was edited after the file was indexed; run 'sdtf index' on "
                               "it again, or open it with SDTF_NO_INDEX",
                               sdtf_root_names[i]);
    }
    return status;
}

sdtf_status sdtf_need_all(const sdtf_asset *asset, const sdtf_outline **outline, sdtf_error *error)
{
    sdtf_paged *paged = asset->paged;
    if (outline)
        *outline = paged ? &paged->fresh : &asset->outline;
    if (!paged || atomic_load(&paged->whole))
        return SDTF_OK;
    sdtf_status status = sdtf_pages_need(&paged->index->pages, 0, SIZE_MAX, error);
    if (status != SDTF_OK)
        return status;
    sdtf_os_lock(&paged->outlining);
    status = paged->misfit.status;
    if (!atomic_load(&paged->whole) && (status == SDTF_OK || status == SDTF_ERROR_MEMORY)) {
        sdtf_source_announce(asset->source, 0, asset->document.attached_offset, true);
        status = paged->misfit.status = outline_afresh(paged, &paged->misfit);
        atomic_store(&paged->whole, status == SDTF_OK);
    }
    if (status != SDTF_OK && error)
        *error = paged->misfit;
    sdtf_os_unlock(&paged->outlining);
    return status;
}

sdtf_status sdtf_need_record(const sdtf_asset *asset, sdtf_array array, sdtf_index index,
                             sdtf_index *until, sdtf_error *error)
{
    const sdtf_member_outline *records = &asset->outline.members[array];
    sdtf_status status = !asset->paged || atomic_load(&asset->paged->whole)
                             ? SDTF_END
                             : mark_record(asset->paged, records, index, until, error);
    if (status != SDTF_END)
        return status;
    *until = records->count;
    return sdtf_need_all(asset, NULL, error);
}

sdtf_bytes sdtf_content(const sdtf_asset *asset)
{
    if (asset->paged && sdtf_pages_need(&asset->paged->index->pages, 0, SIZE_MAX, NULL) != SDTF_OK)
        return (sdtf_bytes){0};
    return asset->document.content;
}

sdtf_status sdtf_paged_open(sdtf_asset *asset, sdtf_error *error)
{
    sdtf_stored_index *index = asset->source->index;
    sdtf_outline *outline = &asset->outline;
    sdtf_text *text = &asset->text;
    for (int i = 0; i < SDTF_INDEX_MEMBERS; i++) {
        const struct sdtf_stored_member *each = &index->footer.members[i];
        if (each->end >= text->size || (i == SDTF_INFO_MEMBER && each->count > 0))
            return SDTF_END;
        if (each->end)
            outline->members[i] = (sdtf_member_outline){text->data + each->begin,
                                                        text->data + each->end, each->count};
    }
    const struct sdtf_stored_member *info = &index->footer.members[SDTF_INFO_MEMBER];
    sdtf_status status = sdtf_pages_need(&index->pages, info->begin, info->end + LOOK_AHEAD, error);
    if (status != SDTF_OK)
        return status;
    if (info->end && sdtf_json_check(text, text->data + info->begin, text->data + info->end, 1,
                                     &(sdtf_value){0}, NULL) != SDTF_OK)
        return SDTF_END;
    sdtf_paged *paged = asset->paged =
        sdtf_allocate_zeroed(asset->context, 1, sizeof *paged, &status, error);
    if (!paged)
        return status;
    paged->asset = asset;
    paged->index = index;
    paged->page_count = sdtf_pages_in(index->footer.content_size);
    outline->narrow = narrow;
    outline->narrow_user = paged;
    /* Counting lines would need all the text before an error. */
    if (index->pages.copy)
        text->lines = NULL;
    return status;
}

void sdtf_paged_close(sdtf_paged *paged)
{
    if (!paged)
        return;
    for (size_t i = 0; i * SDTF_LEAF_PAGES < paged->page_count; i++)
        sdtf_free(atomic_load(&paged->leaves[i]));
    sdtf_outline_free(&paged->fresh);
    sdtf_free(paged);
}
