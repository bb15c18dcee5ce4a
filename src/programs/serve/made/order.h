/* What the maker of a slow route is given. */
#ifndef SERVE_ORDER_H
#define SERVE_ORDER_H

#include "programs/serve/entry.h"

typedef struct serve_order {
    serve_entry *entry;
    const serve_target *target;
    const sdtf_limits *limits;
    serve_filter filter; /* whose `patience`, `reader` and `note` are the maker's to use too */
    render_buffer *out;
    bool flawed; /* by a failure that may pass, so that the result is not kept */
} serve_order;

typedef sdtf_status serve_maker(serve_order *order, sdtf_error *error);

/* Opens the geometry as the command does, to stop when the order's patience ends. */
sdtf_status serve_order_geometry(serve_order *order, sdtf_geometry **out, sdtf_error *error);

#endif
