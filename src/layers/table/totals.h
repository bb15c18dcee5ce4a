/* The groups of sdtf_get_totals, for a caller that adds up something else. */
#ifndef SDTF_TABLE_TOTALS_H
#define SDTF_TABLE_TOTALS_H

#include "layers/table/groups.h"

typedef struct sdtf_grouping {
    /* Gets each place, on the calling thread, with the number of its group in `groups`. */
    sdtf_status (*place)(void *user, uint32_t group, sdtf_index item);
    void *user;
    sdtf_groups groups; /* zero it to start, and free it either way */
} sdtf_grouping;

/* After a failure of `place`, the error holds nothing. */
sdtf_status sdtf_group_places(const sdtf_asset *asset, const sdtf_filter *filter,
                              const sdtf_totals_options *options, sdtf_grouping *grouping,
                              sdtf_error *error);

#endif
