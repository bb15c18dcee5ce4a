#include "reader/json/kernels/pair.h"
#include "reader/json/lanes.h"

SDTF_INLINE uint64_t find_in_quarter(const char *at, char fold, char wanted)
{
    return sdtf_lanes_bits((sdtf_lanes_load(at) | (int8_t)fold) == (int8_t)wanted);
}

SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    return find_in_quarter(at, fold, wanted) | find_in_quarter(at + 16, fold, wanted) << 16 |
           find_in_quarter(at + 32, fold, wanted) << 32 |
           find_in_quarter(at + 48, fold, wanted) << 48;
}

#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_portable_kernel = {measure, seek, sift, NULL};
