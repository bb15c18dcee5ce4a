/* The walk as the library itself uses it. */
#ifndef SDTF_QUERY_WALK_H
#define SDTF_QUERY_WALK_H

#include "reader/query/filter.h"

/* Opens a walk that gives no items, and passes over nodes that it has been through. So it is linear
 * however nodes are shared, a cycle does it no harm, and it needs no limit. */
sdtf_status sdtf_search_open(const sdtf_asset *asset, const sdtf_node *from,
                             const sdtf_filter *filter, sdtf_walk **out, sdtf_error *error);

/* The next node whose items are inside the filter's chunks and branches; else SDTF_END. */
sdtf_status sdtf_search_next(sdtf_walk *walk, const sdtf_node **out, sdtf_error *error);

/* For a caller that reads items itself. After entering a node, this takes its items from the walk:
 * none outside the filter's branch, and not tested in any other way. */
sdtf_indices sdtf_walk_take_items(sdtf_walk *walk);

/* limits.max_visits, or its default for this asset. */
uint64_t sdtf_max_visits(const sdtf_asset *asset);

/* Fails with SDTF_ERROR_LIMIT if so many are more than that. */
sdtf_status sdtf_check_visits(const sdtf_asset *asset, uint64_t visits, sdtf_error *error);

/* A step counts once, and once more for each so many bytes of its record. */
enum { SDTF_BYTES_A_VISIT = 128 };

/* What reading a record, and so many bytes besides, counts against limits.max_visits. */
uint64_t sdtf_visits_of(const sdtf_value *record, size_t bytes);

/* Counts such visits as the walk's own, and tells how many more there may be. */
sdtf_status sdtf_walk_spend(sdtf_walk *walk, uint64_t visits, uint64_t *left, sdtf_error *error);

const sdtf_query *sdtf_walk_query(const sdtf_walk *walk);

#endif
