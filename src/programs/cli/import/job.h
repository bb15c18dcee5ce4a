/* One import: its options, its text, and what it tells. It keeps the first failure, so functions
 * here return only whether all is still well. */
#ifndef IMPORT_JOB_H
#define IMPORT_JOB_H

#include "programs/common/buffer.h"
#include "sdtf_write.h"

typedef enum import_encoding {
    IMPORT_GUESS,
    IMPORT_UTF8,
    IMPORT_UTF16, /* in either order */
    IMPORT_UTF16_LITTLE,
    IMPORT_UTF16_BIG,
    IMPORT_WINDOWS_1252
} import_encoding;

enum { IMPORT_NO_SEPARATOR = '\n' };
#define IMPORT_NO_HEADER UINT64_MAX

/* What is zero is found from the text. */
typedef struct import_options {
    import_encoding encoding;
    char separator, decimal;
    bool needs_lines; /* no lines are a failure, not an empty asset */
    uint64_t header_line;
    const char *const *branch_by, *const *column_types; /* as the flags have them; NULL ends each */
    const char *items;
    const sdtf_asset *base;
    sdtf_options reading;
    sdtf_note_fn note;
    void *note_user;
} import_options;

typedef struct import_job {
    import_options options;
    const char *text, *end; /* UTF-8, whose only NUL is at `end` */
    sdtf_writer *writer;
    size_t column_notes;
    sdtf_error error; /* its status is the job's */
} import_job;

static inline bool import_ok(const import_job *job)
{
    return job->error.status == SDTF_OK;
}

/* Both start with the line of `at` unless that is NULL, and the column unless that is 0. The first
 * returns false. Of notes on columns only the first few are told. */
SDTF_PRINTF(4, 5)
bool import_fail(import_job *job, const char *at, size_t column, const char *format, ...);
SDTF_PRINTF(4, 5)
void import_note(import_job *job, const char *at, size_t column, const char *format, ...);

/* Takes the result of a call that was given `error`. A refused value is blamed on that place. */
bool import_check(import_job *job, sdtf_status status, const sdtf_error *error, const char *at,
                  size_t column);

/* Fails the job unless `granted`, which it returns. */
bool import_has_memory(import_job *job, bool granted);

/* Appends to a buffer that serves as an array. */
static inline bool import_append(import_job *job, render_buffer *array, const void *data,
                                 size_t size)
{
    render_bytes(array, data, size);
    return !array->failure || import_has_memory(job, false);
}

/* The start of the line after the one that `at` is in, or the end of the text. */
const char *import_next_line(const char *at);

/* From 1. It takes linear time. */
size_t import_line(const import_job *job, const char *at);

/* The start of some text in quotes, for a message. */
typedef struct import_excerpt {
    char text[48];
} import_excerpt;

import_excerpt import_quote(const char *text, size_t size);

#endif
