/* What the page colours its parts by. They must have been found. */
#ifndef SERVE_LEGEND_H
#define SERVE_LEGEND_H

#include "programs/serve/made/order.h"

/* A packet with a double for each part, or NaN where it has no value. Its `kind` says what they
 * are: "colors" as 0xbbggrr, "numbers" (of a list, the mean), or the positions of "categories".
 * Each element of a list is a category, and a part has the one that is most frequent in its list.
 */
serve_maker serve_make_legend;

#endif
