/* The groups of sdtf_get_totals. Each thread finds its groups by the bytes of their keys, which is
 * quick. One group may so be held several times: by several threads, or spelled as 1 and as 1.0.
 * Sorting them all by value at the end brings those together. */
#ifndef SDTF_TABLE_GROUPS_H
#define SDTF_TABLE_GROUPS_H

#include "layers/table/short_sum.h"

enum { SDTF_MOST_KEYS = 16 };

typedef struct sdtf_group {
    sdtf_short_sum sum;
    uint64_t places;
    uint32_t hash, key_count;
    sdtf_value keys[]; /* never absent */
} sdtf_group;

/* Zero it and set the first two to start. */
typedef struct sdtf_groups {
    sdtf_context *context;
    uint32_t key_count;
    sdtf_vector list;
    uint32_t *slots; /* a hash table of places in `list`, from 1 on */
    size_t slot_count;
} sdtf_groups;

bool sdtf_group_has_keys(const sdtf_group *group, const sdtf_value *keys);

/* The group with these keys, added if need be. It is valid until the next call. */
sdtf_status sdtf_groups_find(sdtf_groups *groups, const sdtf_value *keys, sdtf_group **out,
                             sdtf_error *error);

uint32_t sdtf_group_number(const sdtf_groups *groups, const sdtf_group *group);

/* All groups of `count` threads, by value, in an allocation. */
sdtf_status sdtf_groups_sort(sdtf_groups *const *tables, uint32_t count, sdtf_group ***out,
                             size_t *held, sdtf_error *error);

/* How many sorted groups equal the first, itself included. That gets the shortest spelling of each
 * key, so that the threads make no difference. */
size_t sdtf_groups_unite(sdtf_group *const *sorted, size_t count);

/* Gives the rows of `count` threads' groups, as sdtf_get_totals does. */
sdtf_status sdtf_groups_deliver(sdtf_groups *const *tables, uint32_t count, sdtf_totals_fn callback,
                                void *user, sdtf_totals_row *all, sdtf_error *error);

void sdtf_groups_free(sdtf_groups *groups);

#endif
