/* The digests of Rhino objects. */
#ifndef DIFF_OBJECTS_H
#define DIFF_OBJECTS_H

#include "programs/cli/diff/side.h"

/* Decodes the Rhino items that diff_read_item has met, view by view, and completes their digests.
 */
void diff_read_objects(diff_side *side);

#endif
