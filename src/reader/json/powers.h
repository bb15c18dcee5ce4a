/* Powers of ten in binary, for reading and printing numbers. powers.py makes the tables. */
#ifndef SDTF_JSON_POWERS_H
#define SDTF_JSON_POWERS_H

#include "reader/os/compiler.h"

#include <stdint.h>

enum { SDTF_SMALLEST_POWER = -342, SDTF_LARGEST_POWER = 324 };

/* The leading 128 bits of each power from the smallest on, rounded down; the high word first. */
extern const uint64_t sdtf_powers_of_ten[SDTF_LARGEST_POWER - SDTF_SMALLEST_POWER + 1]
                                        [2] SDTF_HIDDEN;

enum { SDTF_MOST_WHOLE_DIGITS = 16 };

/* What each group of eight digits is worth, from a number's first digit on. The first group's
 * weight is `exact`, which has 26 bits, plus rest[0]. All have the number's sign. */
typedef struct sdtf_group_weights {
    _Alignas(16) double rest[4];
    double exact;
} sdtf_group_weights;

/* For a positive number, and a negative one. */
extern const sdtf_group_weights sdtf_weights_by_whole_digits[SDTF_MOST_WHOLE_DIGITS + 1]
                                                            [2] SDTF_HIDDEN;

/* Loading from 32 - n gives a mask that turns n characters into digits and clears the rest. */
extern const char sdtf_digit_masks[64] SDTF_HIDDEN;

/* Returns the high word of the product. */
static inline uint64_t sdtf_multiply(uint64_t a, uint64_t b, uint64_t *low)
{
#ifdef SDTF_UINT128
    SDTF_UINT128 product = (SDTF_UINT128)a * b;
    *low = (uint64_t)product;
    return (uint64_t)(product >> 64);
#else
    uint64_t middle = (a >> 32) * (uint32_t)b + ((uint64_t)(uint32_t)a * (uint32_t)b >> 32);
    uint64_t other = (uint32_t)a * (b >> 32) + (uint32_t)middle;
    *low = a * b;
    return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
#endif
}

#endif
