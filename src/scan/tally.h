/* One thread's share of the statistics: JSON values in, a total out. */
#ifndef SDTF_SCAN_TALLY_H
#define SDTF_SCAN_TALLY_H

#include "scan/total.h"
#include "json/number.h"
#include "json/text.h"

typedef struct sdtf_tally {
    const sdtf_text *text;
    sdtf_vector overridden;           /* names of members to pass over, the nearest last */
    struct sdtf_shared_value *shared; /* large values, and how often each was added */
    size_t waiting;
    double batch[SDTF_TOTAL_BATCH];
    sdtf_total total;
} sdtf_tally;

void sdtf_tally_start(sdtf_tally *tally, const sdtf_text *text);
void sdtf_tally_flush(sdtf_tally *tally);

/* Adds the number at `at`, and returns where it ends. */
static inline const char *sdtf_tally_number(sdtf_tally *tally, const char *at)
{
    if (tally->waiting == SDTF_TOTAL_BATCH)
        sdtf_tally_flush(tally);
    const char *end = tally->text->data + tally->text->size;
    return sdtf_parse_double(at, end, &tally->batch[tally->waiting++]);
}

/* Adds the numbers in an array or object, leaving out members that a repeated key overrides. One
 * that may be `shared` among many items is read only once. */
sdtf_status sdtf_tally_container(sdtf_tally *tally, const sdtf_value *value, bool shared,
                                 sdtf_error *error);

/* Completes `total`. */
sdtf_status sdtf_tally_finish(sdtf_tally *tally, sdtf_error *error);
void sdtf_tally_free(sdtf_tally *tally);

#endif
