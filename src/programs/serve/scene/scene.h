/* The page's geometry. docs/viewer.md has the layout of the packets. The entry's parts must have
 * been found. */
#ifndef SERVE_SCENE_H
#define SERVE_SCENE_H

#include "programs/serve/made/order.h"

/* The item and the chunk of each part. */
serve_maker serve_make_parts;

/* The batches of a slice of the parts. It ends early once it is large or has taken long. */
serve_maker serve_make_batches;

#endif
