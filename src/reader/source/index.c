#include "reader/source/index.h"

#include "reader/json/lanes.h"
#include "reader/source/endian.h"

#include <assert.h>
#include <libdeflate.h>

enum {
    SAMPLE_SIZE = 256,
    END_SIZE = 4096,
    REMOTE_TAIL = 64 << 10, /* one request then brings the whole index of most assets */
    LONGEST_BOMS = 64
};

_Static_assert(sizeof(sdtf_page_entry) == 12 && sizeof(sdtf_leaf_entry) == 8 &&
                   sizeof(sdtf_index_footer) == 144,
               "the structs have the stored layout");

uint32_t sdtf_index_sample(sdtf_bytes content, size_t page)
{
    size_t at = page * SDTF_PAGE_SIZE, left = content.size - at;
    return libdeflate_crc32(0, content.data + at, left < SAMPLE_SIZE ? left : SAMPLE_SIZE);
}

uint32_t sdtf_index_ends(sdtf_bytes content)
{
    return libdeflate_crc32(libdeflate_crc32(0, content.data, END_SIZE),
                            content.data + content.size - END_SIZE, END_SIZE);
}

/* Copies `size` bytes of the index that start `back` bytes before its end. */
static sdtf_status read_back(sdtf_stored_index *index, size_t back, size_t size, void *to,
                             sdtf_error *error)
{
    assert(back * index->spread <= index->tail.bytes.size);
    size_t at = index->tail.bytes.size - back * index->spread;
    sdtf_status status = sdtf_pages_need(&index->tail, at, at + size * index->spread, error);
    const char *stored = (const char *)index->tail.bytes.data + at;
    if (status == SDTF_OK && index->spread == 1)
        memcpy(to, stored, size);
    /* Only a tab is odd. The product gathers the lowest bit of each byte in the top one. */
    const uint64_t lowest = UINT64_C(0x0101010101010101), gather = UINT64_C(0x0102040810204080);
    for (size_t i = 0; status == SDTF_OK && index->spread > 1 && i < size; i++)
        ((uint8_t *)to)[i] = (uint8_t)((sdtf_load_word(stored + 8 * i) & lowest) * gather >> 56);
    return status;
}

static void to_native(void *numbers, size_t size)
{
    for (uint8_t *at = numbers; SDTF_BIG_ENDIAN && at < (uint8_t *)numbers + size; at += 4)
        memcpy(at, &(uint32_t){sdtf_little32(at)}, 4);
}

sdtf_status sdtf_index_leaf(sdtf_stored_index *index, size_t leaf, sdtf_page_entry *out,
                            sdtf_error *error)
{
    size_t first = leaf * SDTF_LEAF_PAGES, left = sdtf_pages_in(index->footer.content_size) - first;
    size_t size = (left < SDTF_LEAF_PAGES ? left : SDTF_LEAF_PAGES) * sizeof *out;
    sdtf_status status = read_back(
        index, sdtf_index_size(index->footer.content_size) - first * sizeof *out, size, out, error);
    if (status != SDTF_OK)
        return status;
    bool intact = libdeflate_crc32(0, out, size) == index->leaves[leaf].checksum;
    to_native(out, size);
    return intact && out->start.commas == index->leaves[leaf].commas ? SDTF_OK : SDTF_END;
}

static bool members_fit(const sdtf_index_footer *footer)
{
    for (int i = 0; i < SDTF_INDEX_MEMBERS; i++) {
        const struct sdtf_stored_member *each = &footer->members[i];
        bool absent = (each->begin | each->end | each->count) == 0;
        if (!absent &&
            (each->begin == 0 || each->begin >= each->end || each->end >= footer->content_size ||
             each->count >= each->end - each->begin))
            return false;
        for (const struct sdtf_stored_member *other = footer->members; other < each; other++)
            if (other->begin < each->end && each->begin < other->end)
                return false;
    }
    return true;
}

/* Reads the footer and the leaf entries, which are loaded. */
static const char *read_footer(sdtf_stored_index *index)
{
    sdtf_index_footer stored, *footer = &index->footer;
    read_back(index, sizeof stored, sizeof stored, &stored, NULL);
    *footer = stored;
    to_native(footer, sizeof *footer);
    index->found = memcmp(stored.magic, SDTF_INDEX_MAGIC, sizeof stored.magic) == 0 &&
                   footer->size < index->tail.source->size;
    if (!index->found)
        return "is absent";
    if (footer->version != SDTF_INDEX_VERSION)
        return "has a version that this library does not know";
    if (footer->content_size < SDTF_SMALLEST_INDEXED || footer->content_size > INT32_MAX ||
        footer->content_size > index->tail.source->size ||
        sdtf_index_size(footer->content_size) * index->spread > footer->size)
        return "is damaged";
    size_t size = sdtf_leaves_in(footer->content_size) * sizeof *index->leaves;
    read_back(index, size + sizeof stored, size, index->leaves, NULL);
    uint32_t checksum = libdeflate_crc32(libdeflate_crc32(0, index->leaves, size), &stored,
                                         offsetof(sdtf_index_footer, checksum));
    to_native(index->leaves, size);
    return checksum == footer->checksum && members_fit(footer) ? NULL : "is damaged";
}

/* Fills `document` but for its bytes. False if the index was made for a file of another shape. */
static bool lay_out(sdtf_stored_index *index, const uint8_t *head)
{
    const sdtf_index_footer *footer = &index->footer;
    sdtf_document *document = &index->document;
    uint64_t size = index->tail.source->size, bare = size - footer->size;
    *document = (sdtf_document){SDTF_FORMAT_JSON, .total_size = bare, .attached_offset = bare};
    if (index->spread == 1 &&
        (sdtf_header_check(head, size, NULL, NULL, document, NULL) != SDTF_OK ||
         document->total_size != size || document->attached_offset > bare))
        return false;
    uint64_t skipped = footer->content_offset - document->content_offset;
    document->content_offset = footer->content_offset;
    return footer->file_size == size && skipped <= LONGEST_BOMS &&
           document->content_offset + footer->content_size == document->attached_offset;
}

static sdtf_status examine(sdtf_stored_index *index, const sdtf_source *source, sdtf_error *error)
{
    uint8_t head[SDTF_HEADER_SIZE];
    sdtf_source_announce(source, 0, sizeof head, false);
    sdtf_status status = sdtf_source_copy(source, 0, sizeof head, head, error);
    if (status != SDTF_OK)
        return status;
    index->spread = sdtf_header_has_magic((sdtf_bytes){head, sizeof head}) ? 1 : SDTF_INDEX_SPREAD;
    size_t tail = sdtf_index_size(source->size < INT32_MAX ? (size_t)source->size : INT32_MAX) *
                  index->spread;
    if (tail > source->size)
        return SDTF_OK;
    size_t first = source->remote ? REMOTE_TAIL
                                  : (sizeof index->footer + sizeof index->leaves) * index->spread;
    if ((status = sdtf_pages_open(&index->tail, source, source->size - tail, tail, error)) ==
        SDTF_OK)
        status = sdtf_pages_need(&index->tail, first < tail ? tail - first : 0, tail, error);
    if (status != SDTF_OK || (index->fault = read_footer(index)))
        return status;
    index->fault = "was made for other content";
    if (!lay_out(index, head))
        return SDTF_OK;
    sdtf_pages *pages = &index->pages;
    size_t size = index->footer.content_size;
    if ((status = sdtf_pages_open(pages, source, index->footer.content_offset, size, error)) ||
        (status = sdtf_pages_need(pages, 0, END_SIZE, error)) ||
        (status = sdtf_pages_need(pages, size - END_SIZE, size, error)) ||
        sdtf_index_ends(pages->bytes) != index->footer.ends)
        return status;
    index->document.content = pages->bytes;
    bool written = source->fd >= 0 && sdtf_os_stamp_is_broken(source->fd, index->footer.checksum);
    index->fault = written ? "is older than the last write to the file" : NULL;
    return SDTF_OK;
}

sdtf_status sdtf_index_open(const sdtf_source *source, sdtf_stored_index **out, sdtf_error *error)
{
    sdtf_status status;
    sdtf_stored_index *index = *out =
        sdtf_allocate_zeroed(source->context, 1, sizeof **out, &status, error);
    if (!index)
        return status;
    index->fault = "is absent";
    if (source->size > SDTF_HEADER_SIZE && !source->streamed && !source->unfinished)
        status = examine(index, source, error);
    if (status != SDTF_OK) {
        sdtf_index_close(index);
        *out = NULL;
    }
    return status;
}

void sdtf_index_close(sdtf_stored_index *index)
{
    if (!index)
        return;
    sdtf_pages_close(&index->pages);
    sdtf_pages_close(&index->tail);
    sdtf_free(index);
}

sdtf_status sdtf_index_find(sdtf_source *source, sdtf_error *error)
{
    if (source->close_index || source->size < SDTF_SMALLEST_INDEXED ||
        source->size % SDTF_INDEX_MODULUS != SDTF_INDEX_RESIDUE ||
        source->context->options.flags & SDTF_NO_INDEX || source->document.format)
        return SDTF_OK;
    sdtf_stored_index *index;
    sdtf_status status = sdtf_index_open(source, &index, error);
    if (!index)
        return status;
    source->close_index = sdtf_index_close;
    if (index->fault)
        sdtf_index_close(index);
    else
        source->index = index;
    return SDTF_OK;
}
