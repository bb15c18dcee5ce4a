/* One thread's share of the statistics: JSON values in, a sum out. */
#ifndef SDTF_TABLE_ADDER_H
#define SDTF_TABLE_ADDER_H

#include "layers/table/short_sum.h"
#include "reader/json/text.h"

typedef struct sdtf_adder {
    const sdtf_text *text;
    struct sdtf_shared_value *shared; /* large values, and how often each was added */
    size_t waiting;
    const char *batch[SDTF_SUM_BATCH]; /* where each number starts */
    sdtf_sum sum;
    /* Optional: it takes the numbers in place of `sum`. Flush before changing it. */
    sdtf_short_sum *into;
    sdtf_status status; /* of the first failure, whose cause is in `error` */
    sdtf_error *error;
} sdtf_adder;

void sdtf_adder_start(sdtf_adder *adder, const sdtf_text *text, sdtf_error *error);
void sdtf_adder_flush(sdtf_adder *adder);

static inline void sdtf_adder_number(sdtf_adder *adder, const char *at)
{
    if (adder->waiting == SDTF_SUM_BATCH)
        sdtf_adder_flush(adder);
    adder->batch[adder->waiting++] = at;
}

void sdtf_adder_other(sdtf_adder *adder, const sdtf_value *value, bool shared);

/* Adds the numbers in an item's or attribute's value, but not those of members that a repeated key
 * overrides, and counts what else it holds. A value that may be `shared` among many items is read
 * only once. */
static inline sdtf_status sdtf_adder_item(sdtf_adder *adder, const sdtf_item *item, bool shared)
{
    if (item->value.kind == SDTF_NUMBER)
        sdtf_adder_number(adder, item->value.data);
    else if (item->json.kind != SDTF_ABSENT)
        sdtf_adder_other(adder, &item->value, shared);
    return adder->status;
}

/* Adds the numbers among the scalars, and counts the others. It overwrites `starts`. */
void sdtf_adder_scalars(sdtf_adder *adder, const char **starts, size_t count);

/* How many threads are worth starting to add up the asset. */
static inline uint32_t sdtf_adder_threads(const sdtf_text *text)
{
    uint32_t threads = (uint32_t)(text->size >> 18) + 1, most = text->context->options.threads;
    return threads < most ? threads : most;
}

/* Completes `sum`. */
sdtf_status sdtf_adder_finish(sdtf_adder *adder);
void sdtf_adder_free(sdtf_adder *adder);

#endif
