/* A line for each change, in the order of B's trees. */
#ifndef DIFF_CHANGES_H
#define DIFF_CHANGES_H

#include "programs/cli/diff/side.h"

/* Prints the first `limit` changes between two paired sides, and returns how many there are in all.
 * A failure is kept in its side. */
uint64_t diff_print_changes(diff_side *sides, render_buffer *out, bool json, uint64_t limit);

#endif
