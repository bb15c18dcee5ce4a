#include "reader/asset/survey.h"

#include "reader/asset/asset.h"
#include "reader/json/scan.h"
#include "reader/os/os.h"
#include "reader/source/index.h"

#include <libdeflate.h>

enum { WINDOW_SIZE = 8 * SDTF_PAGE_SIZE, SMALLEST_SURVEYED = 1 << 20 };

typedef struct survey {
    const sdtf_source *source;
    sdtf_index_footer *footer;
    sdtf_page_entry *entries;
    sdtf_outline outline; /* for its kernel and its names */
    char *window;
    size_t start;         /* of the window in the content; that of a page */
    const char *at, *end; /* in the window */
} survey;

static size_t place(const survey *s)
{
    return s->start + (size_t)(s->at - s->window);
}

/* A file is read directly, which spares a copy. Loading the last page tells if it has changed. */
static bool read_window(const survey *s, uint64_t offset, size_t size)
{
    size_t got;
    return s->source->fd < 0
               ? sdtf_source_copy(s->source, offset, size, s->window, NULL) == SDTF_OK
               : sdtf_os_fill(s->source->fd, offset, s->window, size, &got) == 0 && got == size;
}

/* Moves the window on if it has fewer than `ahead` bytes left. */
static bool look_ahead(survey *s, size_t ahead)
{
    if ((size_t)(s->end - s->at) >= ahead)
        return true;
    size_t at = place(s), start = at - at % SDTF_PAGE_SIZE, left = s->footer->content_size - start;
    sdtf_bytes bytes = {(uint8_t *)s->window, left < WINDOW_SIZE ? left : WINDOW_SIZE};
    if (at - start + (size_t)(s->end - s->at) == bytes.size)
        return true;
    if (!read_window(s, SDTF_HEADER_SIZE + start, bytes.size))
        return false;
    for (size_t page = 0; page < sdtf_pages_in(bytes.size); page++)
        s->entries[start / SDTF_PAGE_SIZE + page].sample = sdtf_index_sample(bytes, page);
    s->start = start;
    s->at = s->window + (at - start);
    s->end = s->window + bytes.size;
    return true;
}

/* From an opening bracket to past its closing one, page by page. */
static bool pass_container(survey *s, uint32_t *count)
{
    const char opening = *s->at++, *first = sdtf_skip_space(s->at, s->end);
    if (first == s->end)
        return false;
    const bool counted = opening == '[' && *first != ']';
    sdtf_mark state = {0, 0}, marks[SDTF_PAGE_SIZE / SDTF_SEGMENT_SIZE];
    while (look_ahead(s, 1) && s->at < s->end) {
        size_t lead = place(s) % SDTF_PAGE_SIZE, left = SDTF_PAGE_SIZE - lead;
        const char *end = (size_t)(s->end - s->at) < left ? s->end : s->at + left;
        if (lead == 0)
            s->entries[place(s) / SDTF_PAGE_SIZE].start = state;
        const char *closing =
            s->outline.kernel->measure(s->at, end, lead % SDTF_SEGMENT_SIZE, &state, marks);
        s->at = closing ? closing + 1 : end;
        if (closing) {
            *count = counted ? state.commas + 1 : 0;
            return *closing == opening + 2;
        }
    }
    return false;
}

static bool pass_member(survey *s, const sdtf_string *key)
{
    const sdtf_member_outline *listed = sdtf_outline_member(&s->outline, key);
    const ptrdiff_t number = listed ? listed - s->outline.members : -1;
    struct sdtf_stored_member found = {.begin = (uint32_t)place(s)};
    if (s->at == s->end || (listed && *s->at != (number == SDTF_INFO_MEMBER ? '{' : '[')))
        return false;
    if ((*s->at | 0x20) != '{')
        return (s->at = sdtf_scan_value(s->at, s->end, 0)) != NULL;
    if (!pass_container(s, &found.count))
        return false;
    found.end = (uint32_t)place(s);
    if (listed)
        s->footer->members[number] = found;
    return true;
}

static bool pass_root(survey *s)
{
    if (!look_ahead(s, 1) || !(s->at = sdtf_scan_mark(s->at, s->end, '{')))
        return false;
    for (bool first = true; look_ahead(s, SDTF_PAGE_SIZE); first = false) {
        sdtf_string key;
        sdtf_scan_result next = sdtf_scan_next(&s->at, s->end, '}', first, &key);
        if (next == SDTF_SCAN_CLOSED) {
            s->at = sdtf_skip_space(s->at, s->end);
            return place(s) == s->footer->content_size;
        }
        if (next != SDTF_SCAN_MORE || !pass_member(s, &key))
            break;
    }
    return false;
}

/* The entries stand where they would at the end of a file, so they are read in the same way. */
static bool fill(const sdtf_source *source, sdtf_stored_index *index)
{
    const size_t size = index->document.content.size, pages = sdtf_pages_in(size);
    sdtf_status status;
    index->spread = 1;
    index->footer.content_size = (uint32_t)size;
    index->tail.copy =
        sdtf_allocate_zeroed(source->context, sdtf_index_size(size), 1, &status, NULL);
    index->tail.bytes = (sdtf_bytes){index->tail.copy, sdtf_index_size(size)};
    survey s = {.source = source, .footer = &index->footer, .entries = (void *)index->tail.copy};
    s.at = s.end = s.window = sdtf_allocate(source->context, WINDOW_SIZE, 1, &status, NULL);
    bool passed = s.entries && s.window &&
                  sdtf_outline_start(&(sdtf_text){.context = source->context}, sdtf_root_names,
                                     SDTF_INDEX_MEMBERS, &s.outline, NULL) == SDTF_OK &&
                  pass_root(&s);
    sdtf_free(s.window);
    for (size_t page = 0; passed && page < pages; page += SDTF_LEAF_PAGES) {
        size_t count = pages - page < SDTF_LEAF_PAGES ? pages - page : SDTF_LEAF_PAGES;
        const sdtf_page_entry *first = &s.entries[page];
        index->leaves[page / SDTF_LEAF_PAGES] = (sdtf_leaf_entry){
            first->start.commas, libdeflate_crc32(0, first, count * sizeof *first)};
    }
    /* Opening looks at the content's end for padding. */
    return passed && !sdtf_pages_open(&index->pages, source, SDTF_HEADER_SIZE, size, NULL) &&
           !sdtf_pages_need(&index->pages, s.start, size, NULL);
}

void sdtf_survey(sdtf_source *source)
{
    uint8_t head[SDTF_HEADER_SIZE];
    sdtf_document document;
    sdtf_status status;
    if (source->data || source->size < SMALLEST_SURVEYED || source->document.format ||
        source->context->options.flags & SDTF_NO_INDEX ||
        sdtf_source_copy(source, 0, sizeof head, head, NULL) != SDTF_OK ||
        !sdtf_header_has_magic((sdtf_bytes){head, sizeof head}) ||
        sdtf_header_check(head, source->size, NULL, NULL, &document, NULL) != SDTF_OK ||
        document.content.size < SMALLEST_SURVEYED)
        return;
    sdtf_stored_index *index =
        sdtf_allocate_zeroed(source->context, 1, sizeof *index, &status, NULL);
    if (!index)
        return;
    index->document = document;
    if (!fill(source, index)) {
        sdtf_index_close(index);
        return;
    }
    index->document.content = index->pages.bytes;
    source->index = index;
    source->close_index = sdtf_index_close;
}
