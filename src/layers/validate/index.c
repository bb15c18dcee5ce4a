#include "layers/validate/index.h"

#include "reader/asset/paged.h"
#include "reader/json/scan.h"
#include "reader/source/endian.h"

#include <libdeflate.h>

/* Where the bytes of the attached buffer end; UINT64_MAX if that cannot be told. */
static uint64_t end_of_buffer(const sdtf_asset *asset)
{
    sdtf_buffer buffer = {0};
    if (sdtf_count(asset, SDTF_BUFFERS) > 0 &&
        (sdtf_get_buffer(asset, 0, &buffer, NULL) != SDTF_OK || buffer.length > UINT32_MAX))
        return UINT64_MAX;
    return asset->document.attached_offset + (buffer.uri.size ? 0 : buffer.length);
}

sdtf_bare_file sdtf_bare_file_of(const sdtf_asset *asset, const sdtf_stored_index *found)
{
    const sdtf_document *document = &asset->document;
    sdtf_bare_file file = {document->format == SDTF_FORMAT_BINARY, document->total_size,
                           document->content_offset, document->content.size};
    if (file.binary) {
        /* The last view may be an indexed file itself. */
        uint64_t start = asset->source->size - found->footer.size;
        if (found->found && start < file.size && start >= end_of_buffer(asset))
            file.size = start;
        return file;
    }
    /* Whatever white space follows the line with the last brace is an index, or what is left of
     * one. */
    const char *text = asset->text.data;
    size_t size = asset->text.size;
    while (sdtf_is_space(text[size - 1]))
        size--;
    while (size < asset->text.size && (text[size] == '\r' || text[size] == '\n'))
        size++;
    file.content_size = size;
    file.size = file.content_offset + size;
    return file;
}

static void to_stored(void *numbers, size_t size)
{
    for (uint8_t *at = numbers; at < (uint8_t *)numbers + size; at += 4) {
        uint32_t number;
        memcpy(&number, at, 4);
        sdtf_put_little32(at, number);
    }
}

static sdtf_mark state_at(const sdtf_outline *outline, const char *at)
{
    for (int array = 0; array < SDTF_ARRAY_COUNT; array++) {
        const sdtf_member_outline *each = &outline->members[array];
        if (each->count > 0 && each->begin + 1 < at && at < each->end)
            return outline->marks[sdtf_segment_of(outline, at) - 1];
    }
    return (sdtf_mark){0, 0};
}

/* Fills the three parts, which are zeroed. Returns the checksum. */
static uint32_t fill(const sdtf_outline *outline, sdtf_bytes content, sdtf_page_entry *pages,
                     sdtf_index_footer footer)
{
    const size_t count = sdtf_pages_in(content.size), leaf_count = sdtf_leaves_in(content.size);
    sdtf_leaf_entry *leaves = (sdtf_leaf_entry *)(pages + count);
    for (size_t i = 0; i < count; i++)
        pages[i] = (sdtf_page_entry){state_at(outline, outline->text + i * SDTF_PAGE_SIZE),
                                     sdtf_index_sample(content, i)};
    for (size_t i = 0, first = 0; i < leaf_count; i++, first += SDTF_LEAF_PAGES) {
        size_t size = (i + 1 < leaf_count ? SDTF_LEAF_PAGES : count - first) * sizeof *pages;
        leaves[i].commas = pages[first].start.commas;
        to_stored(pages + first, size);
        leaves[i].checksum = libdeflate_crc32(0, pages + first, size);
    }
    for (int i = 0; i < SDTF_INDEX_MEMBERS; i++) {
        const sdtf_member_outline *each = &outline->members[i];
        if (each->begin)
            footer.members[i] =
                (struct sdtf_stored_member){(uint32_t)(each->begin - outline->text),
                                            (uint32_t)(each->end - outline->text), each->count};
    }
    sdtf_index_footer *stored = memcpy(leaves + leaf_count, &footer, sizeof footer);
    size_t before = leaf_count * sizeof *leaves;
    to_stored(leaves, before + sizeof footer);
    uint32_t checksum = libdeflate_crc32(0, leaves, before + offsetof(sdtf_index_footer, checksum));
    sdtf_put_little32((uint8_t *)&stored->checksum, checksum);
    memcpy(stored->magic, SDTF_INDEX_MAGIC, sizeof stored->magic);
    return checksum;
}

sdtf_status sdtf_make_index(const sdtf_asset *asset, const sdtf_bare_file *file,
                            sdtf_new_index *out, sdtf_error *error)
{
    *out = (sdtf_new_index){0};
    const sdtf_outline *outline;
    sdtf_status status = sdtf_need_all(asset, &outline, error);
    if (status != SDTF_OK || file->content_size < SDTF_SMALLEST_INDEXED)
        return status;
    const sdtf_bytes content = {(const uint8_t *)asset->text.data, file->content_size};
    const size_t spread = file->binary ? 1 : SDTF_INDEX_SPREAD;
    const size_t plain = sdtf_index_size(content.size);
    const size_t padding =
        (size_t)(SDTF_INDEX_RESIDUE - file->size - plain * spread) % SDTF_INDEX_MODULUS;
    const size_t size = padding + plain * spread;
    if (file->size + size > (file->binary ? UINT32_MAX : INT32_MAX))
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT,
                         "an index would take the file past the %d GiB that its form allows",
                         file->binary ? 4 : 2);
    uint8_t *parts = sdtf_allocate_zeroed(asset->context, 1, plain, &status, error);
    if (parts && (out->bytes = sdtf_allocate(asset->context, 1, size, &status, error))) {
        out->size = size;
        out->checksum = fill(outline, content, (sdtf_page_entry *)parts,
                             (sdtf_index_footer){.content_offset = (uint32_t)file->content_offset,
                                                 .content_size = (uint32_t)content.size,
                                                 .ends = sdtf_index_ends(content),
                                                 .file_size = (uint32_t)(file->size + size),
                                                 .size = (uint32_t)size,
                                                 .version = SDTF_INDEX_VERSION});
        memset(out->bytes, ' ', padding);
        for (size_t i = 0; i < plain * spread; i++)
            out->bytes[padding + i] = file->binary                ? parts[i]
                                      : parts[i / 8] >> i % 8 & 1 ? '\t'
                                                                  : ' ';
    }
    sdtf_free(parts);
    return status;
}

sdtf_status sdtf_has_index(const sdtf_asset *asset, const sdtf_bare_file *file,
                           const sdtf_new_index *index, bool *out, sdtf_error *error)
{
    *out = false;
    if (asset->source->size != file->size + index->size)
        return SDTF_OK;
    sdtf_bytes stored;
    void *copy;
    sdtf_status status = sdtf_source_fetch(asset->source, asset->context, file->size, index->size,
                                           &stored, &copy, error);
    *out =
        status == SDTF_OK && (!index->bytes || memcmp(stored.data, index->bytes, index->size) == 0);
    sdtf_free(copy);
    return status;
}

static sdtf_status find_fault(const sdtf_asset *asset, const sdtf_stored_index *found,
                              const char **fault, sdtf_error *error)
{
    sdtf_bare_file file = sdtf_bare_file_of(asset, found);
    if (!found->found || (file.binary && file.size == asset->document.total_size && found->fault))
        return SDTF_OK;
    *fault = found->fault;
    if (*fault)
        return SDTF_OK;
    sdtf_new_index made;
    bool same = false;
    sdtf_status status = sdtf_make_index(asset, &file, &made, error);
    if (status == SDTF_OK)
        status = sdtf_has_index(asset, &file, &made, &same, error);
    sdtf_free(made.bytes);
    *fault = same ? NULL : "does not agree with the content";
    return status;
}

void sdtf_check_index(const sdtf_asset *asset, sdtf_findings *findings)
{
    /* Looking can cost a request, so it needs a reason. */
    bool may_have = asset->document.content.size >= SDTF_SMALLEST_INDEXED ||
                    asset->source->size % SDTF_INDEX_MODULUS == SDTF_INDEX_RESIDUE;
    if (!may_have || findings->status != SDTF_OK)
        return;
    sdtf_stored_index *found;
    const char *fault = NULL;
    findings->status = sdtf_index_open(asset->source, &found, &findings->failure);
    if (found)
        findings->status = find_fault(asset, found, &fault, &findings->failure);
    if (fault && findings->status == SDTF_OK) {
        sdtf_error what;
        sdtf_error_format(&what, SDTF_ERROR_CHANGED,
                          "the stored index %s; 'sdtf index' makes it anew", fault);
        sdtf_error_place(&what, NULL, asset->source->size - found->footer.size);
        sdtf_findings_add(findings, SDTF_CODE_STORED_INDEX_INVALID, &what);
    }
    sdtf_index_close(found);
}
