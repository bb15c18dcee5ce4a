#include "reader/source/document.h"

#include "reader/base/error.h"
#include "reader/source/dialect.h"
#include "reader/source/gzip.h"
#include "reader/source/index.h"
#include "reader/source/sniff.h"
#include "reader/source/utf16.h"

#include <string.h>

/* A .gz file that a server compressed again has two. */
enum { MAX_GZIP_LAYERS = 2 };

sdtf_context *sdtf_source_context(const sdtf_source *source)
{
    return source->context;
}

/* Reads no more than a header's worth of a binary sdTF. */
static sdtf_status sniff_source(const sdtf_source *source, uint8_t *head, sdtf_wrapping *out,
                                sdtf_error *error)
{
    size_t size = source->size < SDTF_SNIFF_SIZE ? (size_t)source->size : SDTF_SNIFF_SIZE;
    size_t first = size < SDTF_HEADER_SIZE ? size : SDTF_HEADER_SIZE;
    sdtf_source_announce(source, 0, first, false);
    sdtf_status status = sdtf_source_copy(source, 0, first, head, error);
    if (status == SDTF_OK && sdtf_header_has_magic((sdtf_bytes){head, first}))
        size = first;
    if (status == SDTF_OK)
        status = sdtf_source_copy(source, first, size - first, head + first, error);
    return status == SDTF_OK ? sdtf_sniff((sdtf_bytes){head, size}, out, error) : status;
}

/* Replaces the source's bytes with what they encode. */
static sdtf_status unwrap(sdtf_source *source, sdtf_wrapping wrapping, sdtf_error *error)
{
    sdtf_status status = sdtf_source_load(source, source->context, error);
    if (status != SDTF_OK)
        return status;
    sdtf_bytes bytes = {source->data, (size_t)source->size};
    sdtf_blob plain = {0};
    if (wrapping == SDTF_WRAPPING_GZIP)
        status = sdtf_gzip_inflate(source->context, NULL, bytes, NULL, &plain, error);
    else
        status = sdtf_utf16_decode(source->context, bytes, wrapping == SDTF_WRAPPING_UTF16_BIG,
                                   &plain.allocation, &plain.size, error);
    if (status == SDTF_OK)
        sdtf_source_adopt(source, plain.allocation, plain.size);
    return status;
}

/* Undoes gzip around the whole file, and tells what is inside. */
static sdtf_status unzip_source(sdtf_source *source, uint8_t *head, sdtf_wrapping *out,
                                sdtf_error *error)
{
    sdtf_status status = sniff_source(source, head, out, error);
    for (int layers = 0; status == SDTF_OK && *out == SDTF_WRAPPING_GZIP; layers++) {
        if (layers == MAX_GZIP_LAYERS)
            return SDTF_FAIL(error, SDTF_ERROR_FORMAT,
                             "not an sdTF file: it is gzip data inside gzip data, three deep");
        status = unwrap(source, *out, error);
        if (status == SDTF_OK)
            status = sniff_source(source, head, out, error);
    }
    return status;
}

static void skip_bom(sdtf_document *document)
{
    size_t size = sdtf_bom_size(document->content);
    document->content.data += size;
    document->content.size -= size;
    document->content_offset += size;
}

sdtf_text sdtf_document_text(sdtf_source *source, const sdtf_document *document)
{
    const char *data = document->content.size ? (const char *)document->content.data : "";
    size_t size = document->content.size;
    for (size_t end = size; end > 0 && strchr(" \t\r\n", data[end - 1]); end--)
        size = data[end - 1] ? size : end - 1;
    return (sdtf_text){.data = data,
                       .size = size,
                       .base = document->content_offset,
                       .context = source->context,
                       .lines = document->format == SDTF_FORMAT_BINARY ? NULL : &source->lines};
}

static sdtf_status find_text(sdtf_source *source, sdtf_document *out, sdtf_error *error)
{
    if (source->size > INT32_MAX)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT,
                         "has %s%s bytes of JSON, more than the 2 GiB that sdTF allows",
                         source->unfinished ? "at least " : "", sdtf_grouped(source->size).text);
    sdtf_status status = sdtf_source_load(source, source->context, error);
    if (status != SDTF_OK)
        return status;
    sdtf_source_announce(source, 0, source->size, true);
    /* Some programs end a text file with a NUL or a Ctrl-Z. */
    size_t size = (size_t)source->size;
    while (size > 0 && (source->data[size - 1] == 0 || source->data[size - 1] == 0x1a))
        size--;
    *out = (sdtf_document){
        .content = {source->data, size}, .total_size = size, .attached_offset = size};
    skip_bom(out);
    sdtf_text text = sdtf_document_text(source, out);
    return sdtf_json_dialect(&text, &out->format, error);
}

static sdtf_status load_content(sdtf_source *source, sdtf_document *document, sdtf_error *error)
{
    sdtf_bytes *content = &document->content;
    sdtf_status status = SDTF_OK;
    if (source->data) {
        sdtf_source_announce(source, 0, document->attached_offset, true);
        content->data = source->data + SDTF_HEADER_SIZE;
    } else if (source->content) {
        content->data = source->content;
    } else {
        status = sdtf_source_fetch(source, source->context, SDTF_HEADER_SIZE, content->size,
                                   content, &source->content, error);
    }
    if (status == SDTF_OK)
        skip_bom(document);
    return status;
}

sdtf_status sdtf_source_salvage(sdtf_source *source, sdtf_header_fault_fn callback, void *user,
                                sdtf_document *out, sdtf_error *error)
{
    uint8_t head[SDTF_SNIFF_SIZE];
    sdtf_wrapping wrapping;
    sdtf_status status = unzip_source(source, head, &wrapping, error);
    if (status != SDTF_OK)
        return status;
    if (wrapping == SDTF_WRAPPING_BINARY) {
        uint64_t size = source->streamed ? SDTF_SIZE_UNKNOWN : source->size;
        status = sdtf_header_check(head, size, callback, user, out, error);
        return status == SDTF_OK ? load_content(source, out, error) : status;
    }
    if (wrapping != SDTF_WRAPPING_UTF8)
        status = unwrap(source, wrapping, error);
    return status == SDTF_OK ? find_text(source, out, error) : status;
}

sdtf_status sdtf_source_document(sdtf_source *source, sdtf_document *out, sdtf_error *error)
{
    if (source->document.format) {
        *out = source->document;
        return SDTF_OK;
    }
    sdtf_status status = sdtf_source_salvage(source, NULL, NULL, out, error);
    if (status == SDTF_OK)
        source->document = *out;
    return status;
}

sdtf_status sdtf_source_format(sdtf_source *source, sdtf_format *out, sdtf_error *error)
{
    /* The magic settles it, so that a damaged header can still be validated. */
    uint8_t head[SDTF_SNIFF_SIZE];
    sdtf_wrapping wrapping = SDTF_WRAPPING_UTF8;
    sdtf_status status = unzip_source(source, head, &wrapping, error);
    sdtf_document document = {.format = SDTF_FORMAT_BINARY};
    if (status == SDTF_OK && wrapping == SDTF_WRAPPING_UTF8)
        status = sdtf_index_find(source, error);
    if (source->index)
        document = source->index->document;
    else if (status == SDTF_OK && wrapping != SDTF_WRAPPING_BINARY)
        status = sdtf_source_document(source, &document, error);
    if (status == SDTF_OK)
        *out = document.format;
    return status;
}
