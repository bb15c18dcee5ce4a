/* Sets of record indices, a bit each. */
#ifndef SDTF_BASE_BITS_H
#define SDTF_BASE_BITS_H

#include "reader/base/context.h"

/* An empty set with room for the indices below `count`. Free it with sdtf_free. */
static inline sdtf_status sdtf_bits_create(sdtf_context *context, uint64_t count, uint64_t **out,
                                           sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    *out = sdtf_allocate_zeroed(context, count / 64 + 1, sizeof **out, &status, error);
    return status;
}

static inline bool sdtf_bits_has(const uint64_t *bits, sdtf_index index)
{
    return bits[index / 64] >> index % 64 & 1;
}

static inline void sdtf_bits_add(uint64_t *bits, sdtf_index index)
{
    bits[index / 64] |= UINT64_C(1) << index % 64;
}

static inline void sdtf_bits_remove(uint64_t *bits, sdtf_index index)
{
    bits[index / 64] &= ~(UINT64_C(1) << index % 64);
}

#endif
