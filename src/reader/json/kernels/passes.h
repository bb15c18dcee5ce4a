/* The outline's passes, compiled once for each kernel. Before including this, a kernel defines:
 *
 *   find(at, fold, wanted)  a block's bytes that equal `wanted` with the bits of `fold` set
 *   words                   a vector of 64-bit words
 *   top_bits(words)         the highest bit of each word
 *   spread(bits)            words that are all ones where `bits` has a 1
 *
 * One that defines GATHERS_SLOWLY (see stride.h) also has:
 *
 *   characters              a vector of bytes
 *   gather(flags, bits, n)  stores a bit for each of those as the nth part of a word */
#ifndef SDTF_JSON_KERNELS_PASSES_H
#define SDTF_JSON_KERNELS_PASSES_H

#include "reader/json/kernels/stride.h"

/* A mark has 30 bits for the depth. */
enum { DEEPEST = 1 << 29 };

/* Up to a segment, block by block. Returns the closing bracket or NULL. A part of a block comes
 * first, with its padding in front, so that `state` is true of the byte after the last. */
static const char *step_through(const char *at, size_t size, carry *state, uint32_t *commas)
{
    char padded[BLOCK_SIZE];
    for (size_t offset = 0, part = size % BLOCK_SIZE; offset < size; part = 0) {
        const char *block = at + offset;
        if (part) {
            /* A backslash before `at` comes again, as the padding's last byte. */
            memset(padded, ' ', BLOCK_SIZE);
            padded[BLOCK_SIZE - part - 1] = state->escaped ? '\\' : ' ';
            state->escaped = 0;
            memcpy(padded + BLOCK_SIZE - part, at, part);
            block = padded;
        }
        found result = step(block, state);
        offset += part ? part : BLOCK_SIZE;
        *commas += (uint32_t)SDTF_COUNT_ONES(result.commas);
        if (result.closing)
            return at + (offset + (size_t)SDTF_TRAILING_ZEROS(result.closing) - BLOCK_SIZE);
    }
    return NULL;
}

/* Strides do the bulk. Where one refuses, as it does at the closing bracket, its segments are
 * stepped through, and then strides are tried again. An array's first segment is always stepped
 * through: a short one ends there, and should not pay for a stride. */
static const char *measure(const char *at, const char *end, size_t lead, sdtf_mark *mark,
                           sdtf_mark *marks)
{
    carry state = carry_of(*mark);
    uint32_t commas = mark->commas;
    const char *closing = NULL;
    planes bits;
    carries ends;
    sdtf_mark unwanted[STRIDE_SEGMENTS];
    for (int to_step = lead || !marks; at < end && !closing && state.depth <= DEEPEST;) {
        if (to_step == 0 && end - at >= STRIDE_SIZE && stride(at, &state, &bits, &ends, NO_KEYS)) {
            mark_segments(&bits.commas, &ends, &commas, marks ? marks : unwanted);
            at += STRIDE_SIZE;
            marks = marks ? marks + STRIDE_SEGMENTS : NULL;
            continue;
        }
        to_step = (to_step ? to_step : STRIDE_SEGMENTS) - 1;
        size_t whole = SDTF_SEGMENT_SIZE - lead;
        size_t size = (size_t)(end - at) < whole ? (size_t)(end - at) : whole;
        closing = step_through(at, size, &state, &commas);
        if (marks && !closing && size == whole)
            *marks++ = mark_of(&state, commas);
        at += size;
        lead = 0;
    }
    *mark = closing ? (sdtf_mark){commas, 0} : mark_of(&state, commas);
    return closing;
}

static const char *seek(const char *at, const char *end, sdtf_mark from, uint32_t wanted)
{
    assert(wanted > from.commas);
    carry state = carry_of(from);
    uint32_t left = wanted - from.commas;
    char padded[BLOCK_SIZE];
    for (size_t offset = 0; offset < (size_t)(end - at); offset += BLOCK_SIZE) {
        uint64_t commas = step(whole_block(at + offset, end, padded), &state).commas;
        uint32_t count = (uint32_t)SDTF_COUNT_ONES(commas);
        if (count >= left) {
            while (--left)
                commas &= commas - 1;
            return at + offset + SDTF_TRAILING_ZEROS(commas);
        }
        left -= count;
    }
    /* Only if the bytes changed after they were outlined. */
    return end - 1;
}

/* The byte after a block's last is not at hand, so a key that opens there is let through. */
#define BEFORE(initials) ((initials) >> 1 | UINT64_C(1) << 63)

SDTF_INLINE bool sift_stride(sdtf_sieve *sieve, carry *state)
{
    planes bits;
    plane initials;
    const bool letter = (uint8_t)((sieve->initials[0] | 0x20) - 'a') < 26;
    if (!stride(sieve->next, state, &bits, &(carries){0}, letter ? sieve->initials[0] : 0))
        return false;
    for (uint8_t n = letter; n < sieve->initial_count; n++) {
        for (int i = 0; i < BLOCKS; i++)
            initials.blocks[i] = find(sieve->next + i * BLOCK_SIZE, 0, sieve->initials[n]);
        for (int v = 0; v < VECTORS; v++)
            bits.initials.vectors[v] |= initials.vectors[v];
    }
    uint64_t filled = 0;
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        words keys =
            bits.quotes.vectors[v] & BEFORE(bits.initials.vectors[v] | bits.backslashes.vectors[v]);
        words all = bits.commas.vectors[v] | keys;
        memcpy(&sieve->blocks[v * LANES], &all, sizeof all);
        filled |= (uint64_t)top_bits(all | -all) << v * LANES;
    }
    sieve->filled = filled;
    sieve->next += STRIDE_SIZE;
    return true;
}

SDTF_INLINE void sift_steps(sdtf_sieve *sieve, const char *end, carry *state)
{
    char padded[BLOCK_SIZE];
    const char *at = sieve->next;
    uint64_t ends = 0, filled = 0;
    for (int i = 0; i < BLOCKS && !ends && at < end; i++) {
        const char *block = whole_block(at, end, padded);
        found result = step(block, state);
        uint64_t initials = find(block, 0, '\\');
        for (uint8_t n = 0; n < sieve->initial_count; n++)
            initials |= find(block, 0, sieve->initials[n]);
        ends = result.commas | result.closing;
        sieve->blocks[i] = ends | (result.keys & BEFORE(initials));
        filled |= (uint64_t)(sieve->blocks[i] != 0) << i;
        at = result.closing || end - at < BLOCK_SIZE ? end : at + BLOCK_SIZE;
    }
    sieve->filled = filled;
    sieve->next = at;
}

static void sift(sdtf_sieve *sieve, const char *end, bool wide)
{
    _Static_assert((int)SDTF_SIEVE_BLOCKS == BLOCKS, "a stride fills the window");
    carry state = carry_of(sieve->state);
    sieve->window = sieve->next;
    if (!wide || end - sieve->next < STRIDE_SIZE || !sift_stride(sieve, &state))
        sift_steps(sieve, end, &state);
    if (sieve->next < end)
        sieve->state = mark_of(&state, 0);
}

#endif
