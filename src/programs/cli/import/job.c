#include "programs/cli/import/job.h"

#include "reader/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_COLUMN_NOTES = 20 };

typedef struct sentence {
    char text[sizeof((sdtf_error *)NULL)->message];
} sentence;

/* A line ends in LF, CR LF or CR; or in CR CR LF, where Windows has translated it twice. */
const char *import_next_line(const char *at)
{
    while (*at && *at != '\n' && *at != '\r')
        at++;
    if (at[0] == '\r' && at[1] == '\r' && at[2] == '\n')
        return at + 3;
    return at + (at[0] != '\0') + (at[0] == '\r' && at[1] == '\n');
}

size_t import_line(const import_job *job, const char *at)
{
    size_t line = 1;
    for (const char *next = job->text; *next && (next = import_next_line(next)) <= at;)
        line += next[-1] == '\n' || next[-1] == '\r';
    return line;
}

SDTF_PRINTF(4, 0)
static sentence compose(const import_job *job, const char *at, size_t column, const char *format,
                        va_list arguments)
{
    sentence out;
    int used = 0;
    if (at && column)
        used =
            snprintf(out.text, sizeof out, "line %zu, column %zu: ", import_line(job, at), column);
    else if (at)
        used = snprintf(out.text, sizeof out, "line %zu: ", import_line(job, at));
    vsnprintf(out.text + used, sizeof out - (size_t)used, format, arguments);
    return out;
}

bool import_fail(import_job *job, const char *at, size_t column, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (import_ok(job))
        sdtf_set_error(&job->error, SDTF_ERROR_FORMAT,
                       compose(job, at, column, format, arguments).text);
    va_end(arguments);
    return false;
}

void import_note(import_job *job, const char *at, size_t column, const char *format, ...)
{
    const import_options *options = &job->options;
    size_t rank = column ? job->column_notes++ : 0;
    va_list arguments;
    va_start(arguments, format);
    if (rank < MOST_COLUMN_NOTES)
        options->note(options->note_user, compose(job, at, column, format, arguments).text);
    else if (rank == MOST_COLUMN_NOTES)
        options->note(options->note_user, "further notes on columns are left out");
    va_end(arguments);
}

bool import_check(import_job *job, sdtf_status status, const sdtf_error *error, const char *at,
                  size_t column)
{
    if (status == SDTF_OK || !import_ok(job))
        return import_ok(job);
    if (status == SDTF_ERROR_TYPE || status == SDTF_ERROR_JSON || status == SDTF_ERROR_ARGUMENT)
        return import_fail(job, at, column, "%s", error->cause);
    job->error = *error;
    return false;
}

bool import_has_memory(import_job *job, bool granted)
{
    if (!granted && import_ok(job))
        render_no_memory(&job->error);
    return granted;
}

import_excerpt import_quote(const char *text, size_t size)
{
    import_excerpt out;
    size_t shown = sdtf_utf8_fit(text, size, sizeof out - sizeof "\"...\"");
    snprintf(out.text, sizeof out, "\"%.*s%s\"", (int)shown, text, shown < size ? "..." : "");
    return out;
}
