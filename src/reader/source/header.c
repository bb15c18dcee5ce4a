#include "reader/source/header.h"

#include "reader/base/error.h"
#include "reader/source/endian.h"

#include <string.h>

enum { VERSION_AT = 4, CONTENT_AT = 12, FORMAT_AT = 16 };

typedef struct checker {
    sdtf_header_fault_fn callback;
    void *user;
    sdtf_status status;
    sdtf_error *error;
} checker;

bool sdtf_header_has_magic(sdtf_bytes head)
{
    return head.size >= 4 &&
           (memcmp(head.data, "sdtf", 4) == 0 || memcmp(head.data, "sdTF", 4) == 0);
}

sdtf_status sdtf_check_received(uint64_t size, sdtf_error *error)
{
    /* The largest asset, with room for stray bytes after it. */
    if (size <= (UINT64_C(4) << 30) + (1 << 20))
        return SDTF_OK;
    return SDTF_FAIL(error, SDTF_ERROR_LIMIT, "is longer than the 4 GiB that sdTF allows");
}

SDTF_COLD SDTF_PRINTF(4, 5) static void report(checker *check, sdtf_header_fault_kind kind,
                                               uint64_t offset, const char *format, ...)
{
    if (check->status != SDTF_OK)
        return;
    bool unknown = kind == SDTF_HEADER_VERSION || kind == SDTF_HEADER_CONTENT_FORMAT;
    sdtf_error fault = {0};
    va_list values;
    va_start(values, format);
    sdtf_error_vformat(&fault, unknown ? SDTF_ERROR_UNSUPPORTED : SDTF_ERROR_HEADER, format,
                       values);
    va_end(values);
    sdtf_error_place(&fault, NULL, offset);
    check->status =
        check->callback ? check->callback(check->user, kind, &fault, check->error) : fault.status;
    if (!check->callback && check->error)
        *check->error = fault;
}

/* Returns where the asset ends, as far as that can be told. */
static uint64_t check_lengths(checker *check, uint32_t total, uint32_t content, uint64_t file_size)
{
    uint64_t content_end = (uint64_t)SDTF_HEADER_SIZE + content;
    if (total > file_size)
        report(check, SDTF_HEADER_CUT_SHORT, SDTF_TOTAL_AT,
               "the header says %s bytes but the file has %s; was the download cut short?",
               sdtf_grouped(total).text, sdtf_grouped(file_size).text);
    if (content == 0 || content > INT32_MAX) {
        report(check, SDTF_HEADER_CONTENT_LENGTH, CONTENT_AT,
               "the header gives a content length of %s%s, which must be positive",
               content ? "-" : "", sdtf_grouped(0U - content).text);
    } else if (content_end > total) {
        bool content_fits = content_end <= file_size;
        report(check, content_fits ? SDTF_HEADER_TOTAL_LENGTH : SDTF_HEADER_CONTENT_LENGTH,
               content_fits ? SDTF_TOTAL_AT : CONTENT_AT,
               "the header's content length of %s bytes does not fit in its total length of %s",
               sdtf_grouped(content).text, sdtf_grouped(total).text);
        return file_size;
    } else if (total < file_size && check->callback) {
        report(check, SDTF_HEADER_TRAILING_BYTES, total,
               "the file goes on for %s bytes after the end that its header states",
               sdtf_grouped(file_size - total).text);
    }
    return total < file_size ? total : file_size;
}

sdtf_status sdtf_header_check(const uint8_t *head, uint64_t file_size,
                              sdtf_header_fault_fn callback, void *user, sdtf_document *out,
                              sdtf_error *error)
{
    checker check = {callback, user, SDTF_OK, error};
    if (file_size < SDTF_HEADER_SIZE) {
        report(&check, SDTF_HEADER_INCOMPLETE, file_size,
               "the file ends inside its 20-byte header; was the download cut short?");
        return check.status == SDTF_OK ? SDTF_END : check.status;
    }
    uint32_t version = sdtf_little32(head + VERSION_AT);
    uint32_t total = sdtf_little32(head + SDTF_TOTAL_AT);
    uint32_t content = sdtf_little32(head + CONTENT_AT);
    uint32_t format = sdtf_little32(head + FORMAT_AT);
    if (version != 1)
        report(&check, SDTF_HEADER_VERSION, VERSION_AT,
               "the header gives version %s, and only version 1 is known",
               sdtf_grouped(version).text);
    if (format != 0)
        report(&check, SDTF_HEADER_CONTENT_FORMAT, FORMAT_AT,
               "the header gives content format %s, and only 0 (JSON) is known",
               sdtf_grouped(format).text);
    uint64_t end = check_lengths(&check, total, content, file_size);
    if (check.status != SDTF_OK)
        return check.status;
    uint64_t content_end = (uint64_t)SDTF_HEADER_SIZE + content;
    if (content == 0 || content > INT32_MAX || content_end > end)
        return SDTF_END;
    *out = (sdtf_document){.format = SDTF_FORMAT_BINARY,
                           .content.size = content,
                           .content_offset = SDTF_HEADER_SIZE,
                           .total_size = total,
                           .attached_offset = content_end,
                           .attached_size = end - content_end};
    return SDTF_OK;
}
