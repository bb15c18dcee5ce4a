/* What can be wrong with a model, and the findings of a validation. */
#ifndef SDTF_GS_PROBLEMS_H
#define SDTF_GS_PROBLEMS_H

#include "layers/gs/tables.h"
#include "reader/json/text.h"

typedef enum gs_problem {
    GS_NOT_A_MODEL,
    GS_JSON_INVALID,
    GS_LIMIT_EXCEEDED,
    GS_PROPERTY_MISSING,
    GS_SHAPE_INVALID,
    GS_POSITION_INVALID,
    GS_ENTITY_MISSING,
    GS_ATTRIBUTE_TOPOLOGY,
    GS_ATTRIBUTE_INDEX,
    GS_NAME_REPEATED,
    GS_GROUP_UNKNOWN,
    GS_GROUP_CYCLE,
    GS_RANGE_OUTSIDE,
    GS_KEY_REPEATED,
    GS_METADATA_UNUSUAL,
    GS_TYPE_UNKNOWN,
    GS_FACE_OPEN,
    GS_FACE_DEGENERATE,
    GS_ATTRIBUTE_TYPE,
    /* From here on, the warning is of something that the model is read without. */
    GS_FIRST_OMISSION,
    GS_ENTITY_DELETED = GS_FIRST_OMISSION,
    GS_POSITION_LOST,
    GS_WIRE_BROKEN,
    GS_ATTRIBUTE_MISALIGNED,
    GS_NAME_REUSED,
    GS_PARENT_INVALID
} gs_problem;

/* What opening fails with; SDTF_OK for a warning. */
sdtf_status sdtf_gs_problem_status(gs_problem problem);

typedef struct gs_finding {
    gs_problem problem;
    const char *at; /* in the text, or NULL */
    size_t number;  /* how many were found before it */
    char cause[sizeof(((sdtf_error *)NULL)->cause)];
} gs_finding;

typedef struct gs_findings {
    SDTF_ARRAY_OF(gs_finding) list;
    sdtf_report report;
} gs_findings;

/* Up to limits.max_findings of each severity are kept, so that warnings never hide an error. */
bool sdtf_gs_keeps_finding(const gs_findings *findings, const sdtf_context *context,
                           gs_problem problem);

/* Counts a finding, and keeps it if there is room. */
sdtf_status sdtf_gs_add_finding(gs_findings *findings, sdtf_context *context, gs_problem problem,
                                const char *at, const char *cause, sdtf_error *error);

/* Passes the findings on in the order of the text, which places them all in one pass. */
void sdtf_gs_deliver_findings(gs_findings *findings, const sdtf_text *text,
                              sdtf_finding_fn callback, void *user);

#endif
