/* The little-endian numbers of sdTF's header, gzip and 3dm. */
#ifndef SDTF_SOURCE_ENDIAN_H
#define SDTF_SOURCE_ENDIAN_H

#include <stdint.h>

static inline uint32_t sdtf_little16(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8;
}

static inline uint32_t sdtf_little32(const uint8_t *at)
{
    return sdtf_little16(at) | sdtf_little16(at + 2) << 16;
}

static inline uint64_t sdtf_little64(const uint8_t *at)
{
    return sdtf_little32(at) | (uint64_t)sdtf_little32(at + 4) << 32;
}

static inline void sdtf_put_little32(uint8_t *at, uint32_t number)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(number >> 8 * i);
}

#endif
