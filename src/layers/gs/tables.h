/* The containers of a model: typed vectors, lists by key, and names in order. */
#ifndef SDTF_GS_TABLES_H
#define SDTF_GS_TABLES_H

#include "reader/base/context.h"
#include "reader/base/sort.h"
#include "sdtf_gs.h"

#include <assert.h>

typedef SDTF_ARRAY_OF(uint32_t) gs_numbers;

/* Sorts `count` values, or their positions if `values` is NULL, into a list for each key below
 * `key_count`, keeping their order. The table is one allocation: where each list starts, where the
 * last ends, and then the lists. With no values it is NULL. */
sdtf_status sdtf_gs_make_lists(sdtf_context *context, const uint32_t *keys, const uint32_t *values,
                               size_t count, uint32_t key_count, uint32_t **table,
                               sdtf_error *error);

static inline sdtf_gs_list gs_list_of(const uint32_t *table, uint32_t key)
{
    if (!table)
        return (sdtf_gs_list){NULL, 0};
    return (sdtf_gs_list){table + table[key], table[key + 1] - table[key]};
}

/* Sorts the numbers and drops the repeats. The second finds one among them, or gives SDTF_NONE. */
void sdtf_gs_sort_distinct(gs_numbers *numbers);
uint32_t sdtf_gs_position_in(const gs_numbers *sorted, uint32_t number);

typedef struct gs_name {
    sdtf_string text;
    uint32_t scope, index;
} gs_name;

typedef SDTF_ARRAY_OF(gs_name) gs_names;

/* By scope, then text, then index. */
void sdtf_gs_sort_names(gs_names *names);

/* Whether the sorted name at `position` repeats the one before it. */
bool sdtf_gs_name_repeats(const gs_names *names, size_t position);

/* The lowest index that has the name, among sorted names of one scope; or SDTF_NONE. */
sdtf_index sdtf_gs_find_name(const gs_names *names, const sdtf_string *text);

#endif
