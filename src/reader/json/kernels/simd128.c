#include "reader/json/lanes.h"

SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    uint64_t bits = 0;
    SDTF_UNROLL(4)
    for (int i = 0; i < 64; i += 16)
        bits |= (uint64_t)sdtf_lanes_bits((sdtf_lanes_load(at + i) | fold) == wanted) << i;
    return bits;
}

#define GATHERS_SLOWLY

typedef sdtf_lanes characters;

/* Four stores cost less than joining the parts, which `volatile` keeps the compiler from doing. */
SDTF_INLINE void gather(characters flags, uint64_t *bits, size_t part)
{
    typedef volatile uint16_t SDTF_MAY_ALIAS quarter;
    ((quarter *)bits)[part] = (uint16_t)sdtf_lanes_bits(flags);
}

#include "reader/json/kernels/pair.h"
#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_simd128_kernel = {measure, seek, sift, NULL};
