/* A filter made ready for one asset. It belongs to one thread. */
#ifndef SDTF_QUERY_FILTER_H
#define SDTF_QUERY_FILTER_H

#include "reader/asset/skim.h"
#include "reader/query/condition.h"

/* The attribute by which people know a chunk. */
#define SDTF_LABEL "Name"

/* A node's name or a path with wildcards. */
typedef struct sdtf_branch_pattern {
    const char *name;
    bool is_path;
    sdtf_path path;
    uint32_t wildcards;
} sdtf_branch_pattern;

typedef struct sdtf_query {
    uint64_t *chunks, *hints; /* those that match; NULL where all do */
    char *branch_name;        /* NULL if every branch matches */
    sdtf_branch_pattern branch;
    sdtf_skimmer *nodes;    /* with a branch */
    sdtf_vector conditions; /* of sdtf_condition * */
    uint64_t limit;
    sdtf_note_fn note;
    void *note_user;
    sdtf_status (*test)(void *user, const sdtf_step *step, sdtf_error *error);
    void *test_user;
} sdtf_query;

/* Whether a filter, which may be NULL, can leave out items of a chunk that it takes. */
static inline bool sdtf_filter_thins(const sdtf_filter *filter)
{
    return filter &&
           (filter->branch || filter->type || filter->where_count || filter->limit || filter->test);
}

static inline bool sdtf_filter_is_set(const sdtf_filter *filter)
{
    return sdtf_filter_thins(filter) || (filter && filter->chunk);
}

/* `filter` may be NULL, and is not used after the call. Close `out` even after a failure. */
sdtf_status sdtf_query_open(const sdtf_asset *asset, const sdtf_filter *filter, sdtf_query *out,
                            sdtf_error *error);
void sdtf_query_close(sdtf_query *query);

static inline bool sdtf_query_tests_items(const sdtf_query *query)
{
    return query->hints || query->conditions.count > 0;
}

static inline sdtf_condition *sdtf_query_condition(const sdtf_query *query, size_t index)
{
    return ((sdtf_condition **)query->conditions.data)[index];
}

/* Call it once all items are tested. It tells the filter's `note` of numbers stored as text and, if
 * nothing passed, why. */
void sdtf_query_explain(const sdtf_query *query, bool any_passed);

/* Whether the item has the type and the attributes that the filter asks for. */
sdtf_status sdtf_query_test(const sdtf_query *query, const sdtf_item *item, bool *out,
                            sdtf_error *error);

/* Whether a glance shows that a node is neither the query's branch nor above any. If so, `name` is
 * its name, and `query->nodes` has its size. */
bool sdtf_query_passes_over(const sdtf_query *query, sdtf_index node, sdtf_string *name);

bool sdtf_selection_has(const sdtf_selection *selection, sdtf_index item);

/* The pattern points at `text`. */
sdtf_branch_pattern sdtf_branch_pattern_of(const char *text);
bool sdtf_branch_matches(const sdtf_branch_pattern *pattern, const sdtf_string *name);

/* Fails with SDTF_ERROR_NOT_FOUND, and lists the `kind`s that exist. */
struct sdtf_names;
sdtf_status sdtf_fail_no_match(const char *kind, const char *wanted, const struct sdtf_names *names,
                               sdtf_error *error);

#endif
