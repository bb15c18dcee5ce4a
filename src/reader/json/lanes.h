/* Sixteen bytes at a time, with the vector unit that every processor of an architecture has. Each
 * function reads 16 bytes and returns a bit for each. */
#ifndef SDTF_JSON_LANES_H
#define SDTF_JSON_LANES_H

#include "reader/os/compiler.h"

#include <stdint.h>
#include <string.h>

typedef int8_t sdtf_lanes SDTF_VECTOR_OF(16);

#if defined(__SSE2__)
#include <emmintrin.h>

SDTF_INLINE uint32_t sdtf_lanes_bits(sdtf_lanes flags)
{
    return (uint32_t)_mm_movemask_epi8((__m128i)flags);
}
#elif defined(__aarch64__)
#include <arm_neon.h>

SDTF_INLINE uint32_t sdtf_lanes_bits(sdtf_lanes flags)
{
    const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t weighted = vandq_u8((uint8x16_t)flags, weights);
    return vaddv_u8(vget_low_u8(weighted)) | (uint32_t)vaddv_u8(vget_high_u8(weighted)) << 8;
}
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>

SDTF_INLINE uint32_t sdtf_lanes_bits(sdtf_lanes flags)
{
    return wasm_i8x16_bitmask((v128_t)flags);
}
#else
SDTF_INLINE uint32_t sdtf_lanes_bits(sdtf_lanes flags)
{
    uint32_t bits = 0;
    for (int i = 0; i < 16; i++)
        bits |= (uint32_t)(flags[i] & 1) << i;
    return bits;
}
#endif

SDTF_INLINE sdtf_lanes sdtf_lanes_load(const char *at)
{
    sdtf_lanes bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

SDTF_INLINE uint32_t sdtf_lanes_equal(const char *a, const char *b)
{
    return sdtf_lanes_bits(sdtf_lanes_load(a) == sdtf_lanes_load(b));
}

SDTF_INLINE uint32_t sdtf_lanes_digits(const char *at)
{
    /* The addition moves the digits to the ten highest values of a signed byte. */
    typedef uint8_t wrapping SDTF_VECTOR_OF(16);
    return sdtf_lanes_bits((sdtf_lanes)((wrapping)sdtf_lanes_load(at) + (127 - '9')) > 117);
}

/* Quotes, backslashes, controls and, since the lanes are signed, every byte outside ASCII. */
SDTF_INLINE uint32_t sdtf_lanes_string_stops(const char *at)
{
    sdtf_lanes bytes = sdtf_lanes_load(at);
    return sdtf_lanes_bits((bytes == '"') | (bytes == '\\') | (bytes < ' '));
}

/* Quotes and the four brackets. */
SDTF_INLINE uint32_t sdtf_lanes_structure(const char *at)
{
    sdtf_lanes bytes = sdtf_lanes_load(at);
    sdtf_lanes folded = bytes | 0x20;
    return sdtf_lanes_bits((bytes == '"') | (folded == '{') | (folded == '}'));
}

/* The bytes that a backslash escapes: those after a run of odd length. Adding a run's first bit to
 * the run carries to the byte after it, and the parity of the two places gives that of the length.
 */
SDTF_INLINE uint64_t sdtf_find_escaped(uint64_t backslashes, uint64_t *escaped_next)
{
    const uint64_t even = UINT64_C(0x5555555555555555);
    uint64_t first = *escaped_next;
    uint64_t runs = backslashes & ~first;
    uint64_t starts = runs & ~(runs << 1);
    uint64_t from_even = runs + (starts & even);
    uint64_t from_odd;
    *escaped_next = SDTF_ADD_OVERFLOWS(runs, starts & ~even, &from_odd);
    return (((from_even & ~even) | (from_odd & even)) & ~runs) | first;
}

/* A hint, whose address may lie past the text's end. Pointer arithmetic may not go there. */
SDTF_INLINE void sdtf_prefetch_address(uintptr_t address)
{
    SDTF_PREFETCH((const void *)address); /* NOLINT(performance-no-int-to-ptr) */
}

/* Asks for the text that a scan will reach soon. */
SDTF_INLINE void sdtf_prefetch(const char *at)
{
    sdtf_prefetch_address((uintptr_t)at + 2048);
}

/* Eight bytes, the first in the lowest bits. */
SDTF_INLINE uint64_t sdtf_load_word(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    word = SDTF_LITTLE_WORD(word);
    return word;
}

#endif
