/* The IN of `sdtf convert` when it is a table or lines of JSON, and the flags that go with it. */
#ifndef CLI_IMPORT_H
#define CLI_IMPORT_H

#include "programs/cli/destination.h"
#include "programs/cli/import/job.h"
#include "programs/cli/input.h"

/* clang-format off */
#define CLI_IMPORT_FLAGS \
    {"from", CLI_TEXT, "FORMAT", "csv or jsonl, whatever IN's extension is", 0, 0}, \
    {"branch-by", CLI_TEXTS, "COLUMN", "make a branch for each value of a column", 0, 0}, \
    {"items", CLI_TEXT, "COLUMN", "make one chunk, with the other columns as attributes", 0, 0}, \
    {"column-type", CLI_TEXTS, "NAME=TYPE", "a column's type, such as string or double", 0, 0}, \
    {"separator", CLI_TEXT, "CHAR", "what stands between cells: a character, tab or none", 0, 0}, \
    {"decimal", CLI_TEXT, "MARK", "a table's decimal mark: point or comma", 0, 0}, \
    {"header-line", CLI_NUMBER, "N", "the line that names the columns; 0 for none", 0, INT32_MAX}, \
    {"encoding", CLI_TEXT, "NAME", "utf-8, utf-16, utf-16le, utf-16be or windows-1252", 0, 0}, \
    {"base", CLI_PATH, "ASSET", "the asset that JSON lines were printed from", 0, 0}
/* clang-format on */

typedef struct cli_import {
    bool (*read)(import_job *job); /* NULL if IN is not named as text */
    import_options options;
} cli_import;

/* Each returns an exit status, having reported any failure. */
int cli_read_import_flags(const cli_call *call, cli_import *out);

/* As cli_open. Text leaves the input without a format. */
int cli_open_import(const cli_call *call, const cli_import *import, cli_input *input);

/* Writes such text to `to`, or makes it the input's asset if `to` is NULL. */
int cli_run_import(const cli_call *call, const cli_import *import, cli_input *input,
                   const cli_destination *to);

#endif
