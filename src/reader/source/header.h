/* The 20 bytes that start a binary sdTF, and the parts that they divide it into. */
#ifndef SDTF_SOURCE_HEADER_H
#define SDTF_SOURCE_HEADER_H

#include "sdtf.h"

enum { SDTF_HEADER_SIZE = 20, SDTF_TOTAL_AT = 8 };

#define SDTF_SIZE_UNKNOWN UINT64_MAX

typedef struct sdtf_document {
    sdtf_format format;
    sdtf_bytes content;      /* the JSON text, at most INT32_MAX bytes; it lives with the source */
    uint64_t content_offset; /* in the file */
    uint64_t total_size;     /* as the header states it; for JSON, where the text ends */
    uint64_t attached_offset, attached_size;
} sdtf_document;

typedef enum sdtf_header_fault_kind {
    SDTF_HEADER_INCOMPLETE,     /* fewer than 20 bytes */
    SDTF_HEADER_VERSION,        /* not 1 */
    SDTF_HEADER_CONTENT_FORMAT, /* not 0 */
    SDTF_HEADER_CUT_SHORT,      /* the file is shorter than its total length */
    SDTF_HEADER_TOTAL_LENGTH,   /* too small for the header and the content */
    SDTF_HEADER_CONTENT_LENGTH, /* not positive, or past the end of the file */
    SDTF_HEADER_TRAILING_BYTES  /* the only one that opening lets pass */
} sdtf_header_fault_kind;

/* `fault` has the cause and the offset. Any status but SDTF_OK stops the check. */
typedef sdtf_status (*sdtf_header_fault_fn)(void *user, sdtf_header_fault_kind kind,
                                            const sdtf_error *fault, sdtf_error *error);

bool sdtf_header_has_magic(sdtf_bytes head);

/* Fails once a pipe or a stream has given more than any header can state: it may have no end. */
sdtf_status sdtf_check_received(uint64_t size, sdtf_error *error);

/* Checks the header, of which `head` holds as much as the file has, and fills all of `out` but the
 * content's pointer. Without a callback the first fault is the failure; with one, this behaves as
 * sdtf_source_salvage says. A stream passes SDTF_SIZE_UNKNOWN. */
sdtf_status sdtf_header_check(const uint8_t *head, uint64_t file_size,
                              sdtf_header_fault_fn callback, void *user, sdtf_document *out,
                              sdtf_error *error);

#endif
