/* libsdtf: validation. The rules of sdtf.h hold here.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_VALIDATE_H
#define SDTF_VALIDATE_H

#include "sdtf.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sdtf_severity { SDTF_SEVERITY_ERROR = 0, SDTF_SEVERITY_WARNING = 1 } sdtf_severity;

/* Valid during the callback. */
typedef struct sdtf_finding {
    const char *code; /* stable, such as "INDEX_OUT_OF_RANGE" */
    sdtf_severity severity;
    const char *pointer;
    uint64_t offset;
    const char *cause;
    uint64_t reserved[4];
} sdtf_finding;

typedef void (*sdtf_finding_fn)(void *user, const sdtf_finding *finding);

typedef struct sdtf_report {
    uint64_t errors, warnings; /* all that were found */
    bool truncated; /* the callback got only limits.max_findings of them, errors before warnings */
    uint64_t reserved[4];
} sdtf_report;

/* Reads everything, and passes each finding to `callback`, which may be NULL, on the calling thread
 * and in a fixed order: header, root, typeHints, buffers, bufferViews, gzip data, accessors,
 * attributes, items, nodes, their children's hints, chunks, cycles. SDTF_OK means that the check
 * ran: the verdict is `report->errors`. Each thread inflates one whole view at a time.
 *
 * A record that is not JSON gets one finding, which in a text file gives the line and column. A
 * repeated key is reported where it does not count. Of a node's children with another hint, the
 * first item and the first node are reported; all known names and 160 unknown ones are compared. */
SDTF_API sdtf_status sdtf_validate(const sdtf_asset *asset, sdtf_finding_fn callback, void *user,
                                   sdtf_report *report, sdtf_error *error);

/* The same for a file that may not even open: what keeps it from opening is a finding, and what can
 * still be read is checked. Takes the source. */
SDTF_API sdtf_status sdtf_validate_source(sdtf_source *source, sdtf_finding_fn callback, void *user,
                                          sdtf_report *report, sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
