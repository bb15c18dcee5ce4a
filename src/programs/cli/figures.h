/* What `stats` and `totals` share. */
#ifndef CLI_FIGURES_H
#define CLI_FIGURES_H

#include "programs/cli/command.h"

/* clang-format off */
#define CLI_ATTRIBUTE_FLAG \
    {"attribute", CLI_TEXT, "NAME", "take this attribute of each item instead of its value", 0, 0}
/* clang-format on */

/* Says what a sum left out, and if that is all there was. `name` is the input's. */
void cli_note_left_out(const cli_call *call, const char *name, const sdtf_stats *stats);

#endif
