#include "reader/json/kernels/pair.h"

#include <arm_neon.h>

/* The load deals the bytes to four vectors in turn, so inserting their flags into one another
 * restores the order: four bits in each lane, then eight after the narrowing shift. */
SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    uint8x16x4_t bytes = vld4q_u8((const uint8_t *)at);
    uint8x16_t flags[4];
    for (int i = 0; i < 4; i++)
        flags[i] = vceqq_u8(vorrq_u8(bytes.val[i], vdupq_n_u8(fold)), vdupq_n_u8(wanted));
    uint8x16_t nibbles =
        vsriq_n_u8(vsriq_n_u8(flags[3], flags[2], 1), vsriq_n_u8(flags[1], flags[0], 1), 2);
    uint8x8_t bits = vshrn_n_u16(vreinterpretq_u16_u8(vsriq_n_u8(nibbles, nibbles, 4)), 4);
    return vget_lane_u64(vreinterpret_u64_u8(bits), 0);
}

#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_neon_kernel = {measure, seek, sift, NULL};
