/* Vectors of two words, for the kernels whose registers have 16 bytes. */
#ifndef SDTF_JSON_KERNELS_PAIR_H
#define SDTF_JSON_KERNELS_PAIR_H

#include "reader/json/lanes.h"

typedef uint64_t words SDTF_VECTOR_OF(16);

SDTF_INLINE uint32_t top_bits(words bits)
{
#ifdef __wasm_simd128__
    return wasm_i64x2_bitmask((v128_t)bits);
#else
    return (uint32_t)(bits[0] >> 63 | bits[1] >> 63 << 1);
#endif
}

SDTF_INLINE words spread(uint32_t bits)
{
    static const words choices[] = {
        {0, 0}, {UINT64_MAX, 0}, {0, UINT64_MAX}, {UINT64_MAX, UINT64_MAX}};
    return choices[bits & 3];
}

#endif
