/* A stride is 64 blocks, done at once by the method of step.h. There each of four parities waits
 * for the one before, and each block for the last, which leaves the processor mostly idle. Here
 * every stage runs over all blocks before the next begins, on a plane: a bit for each byte of the
 * stride, with a block in each word of a vector.
 *
 * So a running parity has two levels. First each word gets its own, as if it began at 0. The words'
 * top bits then make one word, since there are 64, and its running parity tells which blocks really
 * begin at 1. Those are inverted. That word is also the state after each block, which a mark needs.
 *
 * A stride has no slow way of its own. If the depth leaves its three bits anywhere, by deep nesting
 * or at the closing bracket, it refuses, and the caller steps through the same bytes. */
#ifndef SDTF_JSON_KERNELS_STRIDE_H
#define SDTF_JSON_KERNELS_STRIDE_H

#include "reader/json/kernels/step.h"

enum {
    BLOCKS = 64,
    STRIDE_SIZE = BLOCKS * BLOCK_SIZE,
    STRIDE_SEGMENTS = STRIDE_SIZE / SDTF_SEGMENT_SIZE,
    LANES = sizeof(words) / sizeof(uint64_t),
    VECTORS = BLOCKS / LANES
};

_Static_assert(STRIDE_SIZE % SDTF_SEGMENT_SIZE == 0 && SDTF_SEGMENT_SIZE % BLOCK_SIZE == 0,
               "a mark falls between two blocks, and at the end of a stride");
_Static_assert(VECTORS % 8 == 0 && DEPTH_BITS == 3, "four parities each prefetch eight blocks");

#define UNROLLED SDTF_UNROLL(8)

typedef union plane {
    uint64_t blocks[BLOCKS];
    words vectors[VECTORS];
} plane;

typedef struct planes {
    plane quotes, backslashes, opens, closes, commas, initials;
} planes;

/* In place of an `initial`, which is else a letter or 0, and so of no other kind. */
enum { NO_KEYS = -1 };

#ifdef GATHERS_SLOWLY
/* To gather a bit from each byte costs more here than to compare. No byte is of two kinds, so three
 * bits tell all six apart, and only those are gathered:
 *
 *     100 quote    010 comma    001 opens    011 closes    110 backslash    101 initial */
SDTF_INLINE void classify_block(const char *at, int initial, planes *out, size_t i)
{
    UNROLLED
    for (size_t part = 0; part < BLOCK_SIZE / sizeof(characters); part++) {
        characters text;
        memcpy(&text, at + part * sizeof text, sizeof text);
        characters backslashes = text == '\\', closes = (text | 0x20) == '}';
        characters initials = initial == NO_KEYS ? (characters){0} : text == (int8_t)initial;
        gather((text == '"') | backslashes | initials, &out->quotes.blocks[i], part);
        gather((text == ',') | backslashes | closes, &out->commas.blocks[i], part);
        gather(((text | 0x20) == '{') | closes | initials, &out->opens.blocks[i], part);
    }
}

SDTF_INLINE void tell_apart(int initial, planes *out)
{
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        words a = out->quotes.vectors[v], b = out->commas.vectors[v], c = out->opens.vectors[v];
        out->quotes.vectors[v] = a & ~(initial == NO_KEYS ? b : b | c);
        out->commas.vectors[v] = b & ~(a | c);
        out->opens.vectors[v] = c & ~(initial == NO_KEYS ? b : a | b);
        out->closes.vectors[v] = b & c;
        out->backslashes.vectors[v] = a & b;
        if (initial != NO_KEYS)
            out->initials.vectors[v] = a & c;
    }
}
#else
SDTF_INLINE void classify_block(const char *at, int initial, planes *out, size_t i)
{
    char block[BLOCK_SIZE];
    memcpy(block, at, BLOCK_SIZE);
    out->quotes.blocks[i] = find(block, 0, '"');
    out->backslashes.blocks[i] = find(block, 0, '\\');
    out->opens.blocks[i] = find(block, 0x20, '{');
    out->closes.blocks[i] = find(block, 0x20, '}');
    out->commas.blocks[i] = find(block, 0, ',');
    if (initial != NO_KEYS)
        out->initials.blocks[i] = find(block, 0, (char)initial);
}

#define tell_apart(initial, out) ((void)0)
#endif

/* Memory is the limit, so requests for later bytes are spread over all the work: half of them here,
 * the others among the four parities. */
SDTF_INLINE void classify(const char *at, uintptr_t ahead, int initial, planes *out)
{
    for (size_t pair = 0; pair < BLOCKS; pair += 2) {
        sdtf_prefetch_address(ahead + pair * (BLOCK_SIZE / 2));
        UNROLLED
        for (size_t i = pair; i < pair + 2; i++)
            classify_block(at + i * BLOCK_SIZE, initial, out, i);
    }
    tell_apart(initial, out);
}

SDTF_INLINE bool any(words bits)
{
    return top_bits(bits | -bits) != 0;
}

SDTF_INLINE words word_parities(words bits)
{
    UNROLLED
    for (int shift = 1; shift < 64; shift *= 2)
        bits ^= bits << shift;
    return bits;
}

/* The running parity of all bits, starting from `first`, 0 or 1. Returns it at each block's end. */
SDTF_INLINE uint64_t parity(const words *bits, uint64_t first, words *out, uintptr_t ahead)
{
    uint64_t tops = 0;
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        if (v % (VECTORS / 8) == 0)
            sdtf_prefetch_address(ahead + v / (VECTORS / 8) * BLOCK_SIZE);
        out[v] = word_parities(bits[v]);
        tops |= (uint64_t)top_bits(out[v]) << v * LANES;
    }
    uint64_t after = running_parity(tops) ^ (0 - first);
    uint64_t before = after << 1 | first;
    UNROLLED
    for (int v = 0; v < VECTORS; v++)
        out[v] ^= spread((uint32_t)(before >> v * LANES));
    return after;
}

/* The quotes that are not escaped. Returns, for each block, whether the byte after it is escaped.
 * It first assumes that every backslash escapes a byte, which holds unless two are adjacent. */
SDTF_INLINE uint64_t true_quotes(planes *bits, uint64_t first, words *out)
{
    uint64_t after = 0;
    words doubled = {0};
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        words backslashes = bits->backslashes.vectors[v];
        after |= (uint64_t)top_bits(backslashes) << v * LANES;
        words escaped =
            backslashes << 1 | (spread((uint32_t)((after << 1 | first) >> v * LANES)) & 1);
        out[v] = bits->quotes.vectors[v] & ~escaped;
        doubled |= backslashes & escaped;
    }
    if (SDTF_LIKELY(!any(doubled)))
        return after;
    after = 0;
    for (int i = 0; i < BLOCKS; i++) {
        bits->quotes.blocks[i] &= ~sdtf_find_escaped(bits->backslashes.blocks[i], &first);
        after |= first << i;
    }
    memcpy(out, bits->quotes.vectors, sizeof bits->quotes);
    return after;
}

/* Each a bit for every block: the state at its end. */
typedef struct carries {
    uint64_t escaped, in_string, depth[DEPTH_BITS];
} carries;

SDTF_INLINE carry carry_after(const carries *ends, int block)
{
    carry state = {ends->escaped >> block & 1, 0 - (ends->in_string >> block & 1), 0};
    for (int bit = 0; bit < DEPTH_BITS; bit++)
        state.depth |= (ends->depth[bit] >> block & 1) << bit;
    return state;
}

/* Stores a mark for each of a stride's segments. */
SDTF_INLINE void mark_segments(const plane *commas, const carries *ends, uint32_t *count,
                               sdtf_mark *marks)
{
    enum { SEGMENT_BLOCKS = BLOCKS / STRIDE_SEGMENTS };
    uint32_t so_far = *count;
    UNROLLED
    for (int segment = 0; segment < STRIDE_SEGMENTS; segment++) {
        for (int i = 0; i < SEGMENT_BLOCKS; i++)
            so_far += (uint32_t)SDTF_COUNT_ONES(commas->blocks[segment * SEGMENT_BLOCKS + i]);
        carry state = carry_after(ends, (segment + 1) * SEGMENT_BLOCKS - 1);
        marks[segment] = mark_of(&state, so_far);
    }
    *count = so_far;
}

/* Whether the depth's remaining bits start at 0 and never flip, so that their parities can be left
 * out. */
SDTF_INLINE bool stays_shallow(const words *flips, uint64_t high_bits)
{
    if (high_bits)
        return false;
    words all = {0};
    UNROLLED
    for (int v = 0; v < VECTORS; v++)
        all |= flips[v];
    return !any(all);
}

/* Leaves the commas that count in `bits` and, unless `initial` is NO_KEYS, the quotes that open a
 * key. False, with `state` unchanged, if it refuses. `hidden` collects the bytes whose commas do
 * not count: those in strings, and those at any depth but 0. */
SDTF_INLINE bool stride(const char *at, carry *state, planes *bits, carries *ends, int initial)
{
    enum { SHARE = STRIDE_SIZE / 8 };
    if (state->depth >> DEPTH_BITS)
        return false;
    uintptr_t ahead = (uintptr_t)at + 2 * STRIDE_SIZE;
    classify(at, ahead, initial, bits);
    /* Declared in the loop, `depth` meets the gcc bug that meson.build names. */
    words flips[VECTORS], hidden[VECTORS], depth[VECTORS];
    ends->escaped = true_quotes(bits, state->escaped, flips);
    ends->in_string = parity(flips, state->in_string & 1, hidden, ahead + 4 * SHARE);
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        if (initial != NO_KEYS)
            bits->quotes.vectors[v] = flips[v] & hidden[v];
        flips[v] = (bits->opens.vectors[v] | bits->closes.vectors[v]) & ~hidden[v];
    }
    UNROLLED
    for (int bit = 0; bit < DEPTH_BITS; bit++) {
        if (bit > 0 && stays_shallow(flips, state->depth >> bit)) {
            for (int i = (5 + bit) * SHARE; i < STRIDE_SIZE; i += BLOCK_SIZE)
                sdtf_prefetch_address(ahead + i);
            for (; bit < DEPTH_BITS; bit++)
                ends->depth[bit] = 0;
            break;
        }
        ends->depth[bit] = parity(flips, state->depth >> bit & 1, depth, ahead + (5 + bit) * SHARE);
        UNROLLED
        for (int v = 0; v < VECTORS; v++) {
            hidden[v] |= depth[v];
            flips[v] &= depth[v] ^ bits->opens.vectors[v];
            if (initial != NO_KEYS)
                bits->quotes.vectors[v] &= bit ? ~depth[v] : depth[v];
        }
    }
    words carried = {0};
    UNROLLED
    for (int v = 0; v < VECTORS; v++) {
        carried |= flips[v];
        bits->commas.vectors[v] &= ~hidden[v];
    }
    if (SDTF_UNLIKELY(any(carried)))
        return false;
    *state = carry_after(ends, BLOCKS - 1);
    return true;
}

#endif
