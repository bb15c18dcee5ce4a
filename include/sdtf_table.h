/* libsdtf: columns, statistics and totals. The rules of sdtf.h hold here.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_TABLE_H
#define SDTF_TABLE_H

#include "sdtf.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One attribute of the `count` items from `first` on. Where an item lacks it, `json` is absent. */
SDTF_API sdtf_status sdtf_read_column(const sdtf_asset *asset, const char *name, sdtf_index first,
                                      sdtf_index count, sdtf_item *out, sdtf_error *error);

/* The same as numbers: NaN where it is missing or null, SDTF_ERROR_TYPE where it is no number. */
SDTF_API sdtf_status sdtf_read_column_doubles(const sdtf_asset *asset, const char *name,
                                              sdtf_index first, sdtf_index count, double *out,
                                              sdtf_error *error);

typedef struct sdtf_stats {
    uint64_t count;
    double sum;            /* exact, then rounded once, so the order of the items does not matter */
    double min, max;       /* NaN if count is 0 */
    uint64_t skipped;      /* values that are no numbers: text, booleans, nulls, stored objects */
    uint64_t skipped_text; /* those of them that are numbers stored as text, such as "12" */
    uint64_t reserved[2];
} sdtf_stats;

/* Over all JSON numbers, at any depth, in the values of the items that sdtf_select would select, or
 * in their attribute of that name. `filter` and `attribute` may be NULL. An attribute that nothing
 * in the asset has is SDTF_ERROR_NOT_FOUND. An item that is in three places counts once; see
 * sdtf_get_totals. */
SDTF_API sdtf_status sdtf_get_stats(const sdtf_asset *asset, const sdtf_filter *filter,
                                    const char *attribute, sdtf_stats *out, sdtf_error *error);

typedef struct sdtf_totals_options {
    const char *attribute; /* whose numbers are added up; NULL for the items' values */
    /* What to group by, 16 at most: "chunk" (its label), "branch" (the name of the node that holds
     * the item), "type", or an attribute's name, which may have "attributes." in front. */
    const char *const *by;
    size_t by_count;
    uint64_t reserved[6];
} sdtf_totals_options;

typedef struct sdtf_totals_row {
    const sdtf_value *group; /* one for each of `by`; null where the items have none */
    uint64_t places;         /* in the trees, whether or not they hold a number */
    sdtf_stats stats;
    uint64_t reserved[4];
} sdtf_totals_row;

/* The row is valid during the callback. Any status but SDTF_OK stops the call and becomes its
 * result. */
typedef sdtf_status (*sdtf_totals_fn)(void *user, const sdtf_totals_row *row, sdtf_error *error);

/* As sdtf_get_stats, but over every place that sdtf_walk_open would visit, so the figures are those
 * that Grasshopper shows. Once all is read, `callback` gets a row for each group on the calling
 * thread, sorted by value, and `all` gets them together, with no `group`. `filter`, `options`,
 * `callback` and `all` may be NULL. A cycle or a bad record fails the call. Each thread holds about
 * 100 bytes for a group, and 32 for each of its keys. */
SDTF_API sdtf_status sdtf_get_totals(const sdtf_asset *asset, const sdtf_filter *filter,
                                     const sdtf_totals_options *options, sdtf_totals_fn callback,
                                     void *user, sdtf_totals_row *all, sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
