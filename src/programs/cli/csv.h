/* What the commands that print CSV share. */
#ifndef CLI_CSV_H
#define CLI_CSV_H

#include "programs/cli/command.h"
#include "programs/common/csv.h"

/* clang-format off */
#define CLI_CSV_GUARD_FLAG {"no-guard", CLI_SWITCH, NULL, "with --csv, for programs such as " \
    "pandas: leave text as it is, even if a spreadsheet would run it as a formula", 0, 0}
/* clang-format on */

/* Returns an exit status, having reported a wrong call. */
int cli_csv_check_flags(const cli_call *call);

/* Starts the call's output. */
render_csv cli_csv_begin(const cli_call *call);

/* Warns of what a spreadsheet will cut off. */
void cli_csv_end(const render_csv *csv, const char *name);

#endif
