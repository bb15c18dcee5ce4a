/* One block of 64 bytes: which commas part the elements, and whether the array ends. A word has a
 * bit for each byte, the first byte lowest.
 *
 * A byte is in a string if an odd number of quotes lead up to it, so the strings are the running
 * parity of the quotes (Langdale and Lemire, "Parsing Gigabytes of JSON per Second", 2019).
 *
 * The depth of every byte is found in the same way, as a binary counter with a word for each of its
 * bits. The lowest bit flips at each bracket, so it is their running parity. It carries into the
 * next where an opening bracket leaves it 0 or a closing one leaves it 1, and so on:
 *
 *     text    {"a":[1,2]},{},
 *     bit 0   111110000100100
 *     bit 1   000001111000000    the commas that count are where all bits are 0
 *
 * Three bits cover real records. A carry out of them means deeper nesting or the closing bracket,
 * and that block is done again bracket by bracket. */
#ifndef SDTF_JSON_KERNELS_STEP_H
#define SDTF_JSON_KERNELS_STEP_H

#include "reader/json/kernels/kernel.h"
#include "reader/json/lanes.h"

#include <assert.h>

enum { BLOCK_SIZE = SDTF_BLOCK_SIZE, DEPTH_BITS = 3 };

/* Each bit becomes the parity of the bits up to it: a carry-less product with all ones. */
#ifdef __PCLMUL__
#include <immintrin.h>

SDTF_INLINE uint64_t running_parity(uint64_t bits)
{
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)bits), _mm_set1_epi8(-1), 0);
    return (uint64_t)_mm_cvtsi128_si64(product);
}
#else
SDTF_INLINE uint64_t running_parity(uint64_t bits)
{
    bits ^= bits << 1;
    bits ^= bits << 2;
    bits ^= bits << 4;
    bits ^= bits << 8;
    bits ^= bits << 16;
    return bits ^ bits << 32;
}
#endif

/* What one block hands to the next. */
typedef struct carry {
    uint64_t escaped;   /* 1 if the next byte follows a backslash */
    uint64_t in_string; /* all bits set, or none */
    uint64_t depth;
} carry;

SDTF_INLINE sdtf_mark mark_of(const carry *state, uint32_t commas)
{
    assert(state->depth >> 30 == 0 && state->escaped <= 1 && state->in_string + 1 <= 1);
    return (sdtf_mark){
        commas, (uint32_t)(state->depth << 2 | state->escaped << 1 | (state->in_string & 1))};
}

SDTF_INLINE carry carry_of(sdtf_mark mark)
{
    return (carry){mark.state >> 1 & 1, 0 - (uint64_t)(mark.state & 1), mark.state >> 2};
}

typedef struct found {
    uint64_t commas;
    uint64_t keys;    /* the quotes that open a string at depth 1 */
    uint64_t closing; /* the bit of the bracket that ends the pass, if it is in this block */
} found;

/* `all` has the commas and opening quotes of every depth. */
SDTF_INLINE found count_brackets(uint64_t opens, uint64_t closes, found all, uint64_t *depth)
{
    found result = {0, 0, 0};
    for (uint64_t rest = opens | closes | all.commas | all.keys; rest && !result.closing;
         rest &= rest - 1) {
        uint64_t bit = rest & (0 - rest);
        result.commas |= *depth == 0 ? all.commas & bit : 0;
        result.keys |= *depth == 1 ? all.keys & bit : 0;
        result.closing = *depth == 0 ? closes & bit : 0;
        *depth += (uint64_t)((opens & bit) != 0) - ((closes & bit) != 0);
    }
    return result;
}

SDTF_INLINE found step(const char *at, carry *state)
{
    uint64_t quotes = find(at, 0, '"');
    uint64_t backslashes = find(at, 0, '\\');
    if (SDTF_UNLIKELY(backslashes | state->escaped))
        quotes &= ~sdtf_find_escaped(backslashes, &state->escaped);
    uint64_t quoted = running_parity(quotes) ^ state->in_string;
    state->in_string = (uint64_t)((int64_t)quoted >> 63);
    /* Setting bit 5 turns [ and ] into { and }. */
    uint64_t opens = find(at, 0x20, '{') & ~quoted;
    uint64_t closes = find(at, 0x20, '}') & ~quoted;
    found all = {find(at, 0, ',') & ~quoted, quotes & quoted, 0}, result = all;

    uint64_t flips = opens | closes;
    for (int bit = 0; bit < DEPTH_BITS; bit++) {
        uint64_t plane = running_parity(flips) ^ (0 - (state->depth >> bit & 1));
        result.commas &= ~plane;
        result.keys &= bit ? ~plane : plane;
        flips &= plane ^ opens;
    }
    if (SDTF_UNLIKELY(flips | state->depth >> DEPTH_BITS))
        return count_brackets(opens, closes, all, &state->depth);
    state->depth += (uint64_t)(SDTF_COUNT_ONES(opens) - SDTF_COUNT_ONES(closes));
    assert(state->depth >> DEPTH_BITS == 0);
    return result;
}

/* The block at `at`, or a copy padded with spaces if the text ends within it. */
SDTF_INLINE const char *whole_block(const char *at, const char *end, char padded[BLOCK_SIZE])
{
    if (SDTF_LIKELY(end - at >= BLOCK_SIZE))
        return at;
    memset(padded, ' ', BLOCK_SIZE);
    return memcpy(padded, at, (size_t)(end - at));
}

#endif
