/* The walk as a search uses it. */
#ifndef SDTF_QUERY_WALK_H
#define SDTF_QUERY_WALK_H

#include "query/filter.h"

/* Opens a walk that gives no items, and passes over nodes that it has been through. So it is linear
 * however nodes are shared, a cycle does it no harm, and it needs no limit. */
sdtf_status sdtf_search_open(const sdtf_asset *asset, const sdtf_node *from,
                             const sdtf_filter *filter, sdtf_walk **out, sdtf_error *error);

/* The next node whose items are inside the filter's chunks and branches; else SDTF_END. */
sdtf_status sdtf_search_next(sdtf_walk *walk, const sdtf_node **out, sdtf_error *error);

const sdtf_query *sdtf_walk_query(const sdtf_walk *walk);

#endif
