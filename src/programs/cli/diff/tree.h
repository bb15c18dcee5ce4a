/* Reads an asset's trees into a side. */
#ifndef DIFF_TREE_H
#define DIFF_TREE_H

#include "programs/cli/diff/side.h"

/* Zero the side, and set `name`, `key`, `asset` and `pool`. A failure is kept in it, and it must be
 * closed either way. The filter and the limits must last until then. */
void diff_side_open(diff_side *side, const sdtf_filter *filter, const sdtf_limits *limits,
                    render_buffer *out);
void diff_side_close(diff_side *side);

/* Whether it failed only because the filter names what this asset lacks. It is then empty. */
bool diff_side_lacks_name(const diff_side *side);

#endif
