/* What is known of many items only once all of them are read. */
#ifndef SERVE_TABLES_H
#define SERVE_TABLES_H

#include "programs/serve/made/order.h"

/* A slice of the rows of `totals --json`, with that of all groups. */
serve_maker serve_make_totals;

/* The names of the attributes that the items in the trees have. */
serve_maker serve_make_columns;

/* A packet with a bit for each item, set if it passes the filter in some place. The zeros at both
 * ends are left out, and all under a limit of 0: `bytes` has the offset and the count of the rest.
 * The JSON also counts those `items` and the listing's `entries`, of which `damaged` are errors,
 * and tells at which offset the item to `find` is first `found`. */
serve_maker serve_make_matches;

#endif
