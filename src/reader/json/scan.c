/* Most bytes of real content are in strings and numbers, and those are crossed 16 at a time: a few
 * vector comparisons give a bit for each byte that needs a closer look, and the scan jumps to the
 * first. Near `end`, and at anything unusual, a plain loop over single bytes takes over. */
#include "reader/json/scan.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"

#include <assert.h>

const char *sdtf_skip_long_space(const char *at, const char *end)
{
    for (; end - at >= 16; at += 16) {
        sdtf_lanes bytes = sdtf_lanes_load(at);
        uint32_t spaces =
            sdtf_lanes_bits((bytes == ' ') | (bytes == '\n') | (bytes == '\r') | (bytes == '\t'));
        if (spaces != 0xffff)
            return at + SDTF_TRAILING_ZEROS32(~spaces);
    }
    while (at < end && sdtf_is_space(*at))
        at++;
    return at;
}

/* 0 if the backslash at `at` starts no escape. */
static size_t escape_length(const char *at, const char *end)
{
    static const uint8_t lengths[256] = {['"'] = 2, ['\\'] = 2, ['/'] = 2, ['b'] = 2, ['f'] = 2,
                                         ['n'] = 2, ['r'] = 2,  ['t'] = 2, ['u'] = 6};
    size_t length = end - at >= 2 ? lengths[(uint8_t)at[1]] : 0;
    for (size_t i = 2; i < length; i++)
        if (at + i == end || sdtf_hex_value(at[i]) < 0)
            return 0;
    return length;
}

SDTF_INLINE uint32_t hex_lanes(const char *at)
{
    sdtf_lanes folded = sdtf_lanes_load(at) | 0x20;
    return sdtf_lanes_digits(at) | sdtf_lanes_bits((folded >= 'a') & (folded <= 'f'));
}

/* The places among 16 at which a backslash would start a good escape. Reads 34 bytes. */
SDTF_INLINE uint32_t good_escapes(const char *at)
{
    sdtf_lanes next = sdtf_lanes_load(at + 1);
    uint32_t hex = hex_lanes(at + 2) | hex_lanes(at + 18) << 16;
    return sdtf_lanes_bits((next == '"') | (next == '\\') | (next == '/') | (next == 'b') |
                           (next == 'f') | (next == 'n') | (next == 'r') | (next == 't')) |
           (sdtf_lanes_bits(next == 'u') & hex & hex >> 1 & hex >> 2 & hex >> 3);
}

/* Over ASCII and good escapes, without a branch for each, as far as there is room to look ahead.
 * `at` is never an escaped byte: if the last of 16 escapes the next, the step takes that too. */
static const char *pass_ascii(const char *at, const char *end)
{
    while (end - at >= 34) {
        uint32_t stops = sdtf_lanes_string_stops(at);
        uint32_t backslashes = sdtf_lanes_bits(sdtf_lanes_load(at) == '\\');
        uint32_t escaped = 0;
        if (backslashes) {
            escaped = (uint32_t)sdtf_find_escaped(backslashes, &(uint64_t){0});
            /* Of a run of backslashes only the last can escape anything but another. */
            stops &= ~escaped & ~(backslashes & (good_escapes(at) | ~escaped >> 1));
        }
        if (stops)
            return at + SDTF_TRAILING_ZEROS32(stops);
        at += 16 + (escaped >> 16);
    }
    return at;
}

const char *sdtf_string_stop(const char *at, const char *end)
{
    while (at < end) {
        if ((uint8_t)*at < 0x80)
            at = pass_ascii(at, end);
        if (at == end || *at == '"' || (uint8_t)*at < ' ')
            return at;
        uint32_t code;
        size_t length = *at == '\\' ? escape_length(at, end) : sdtf_utf8_read(at, end, &code);
        if (length == 0)
            return at;
        at += length;
    }
    return end;
}

const char *sdtf_skip_damaged_string(const char *at, const char *end)
{
    assert(*at == '"');
    at = sdtf_string_stop(at + 1, end);
    while (at < end && *at != '"')
        at = sdtf_string_stop(at + (*at == '\\' && at + 1 < end ? 2 : 1), end);
    return at + (at < end);
}

/* One digit or more. */
static const char *scan_digits(const char *at, const char *end)
{
    const char *first = at;
    while (at < end && sdtf_is_digit(*at))
        at++;
    return at > first ? at : NULL;
}

const char *sdtf_scan_any_number(const char *at, const char *end)
{
    at += at < end && *at == '-';
    at = at < end && *at == '0' ? at + 1 : scan_digits(at, end);
    if (at && at < end && *at == '.')
        at = scan_digits(at + 1, end);
    if (at && at < end && (*at | 0x20) == 'e') {
        at++;
        at = scan_digits(at + (at < end && (*at == '+' || *at == '-')), end);
    }
    return at;
}

static const char *scan_word(const char *at, const char *end)
{
    if (end - at >= 4 && (memcmp(at, "true", 4) == 0 || memcmp(at, "null", 4) == 0))
        return at + 4;
    return end - at >= 5 && memcmp(at, "false", 5) == 0 ? at + 5 : NULL;
}

/* Text that was found good between two numbers. A writer repeats it, and to compare is faster than
 * to find where its white space ends. */
typedef struct gap {
    const char *text;
    size_t size; /* at most GAP_ROOM; 0 until one is known */
} gap;

enum { GAP_ROOM = 64 };

SDTF_INLINE bool repeats(gap known, const char *at)
{
    size_t i = 0;
    for (; i + 16 < known.size; i += 16)
        if (sdtf_lanes_equal(at + i, known.text + i) != 0xffff)
            return false;
    return known.size &&
           (uint32_t)~sdtf_lanes_equal(at + i, known.text + i) << (32 - (known.size - i)) == 0;
}

/* Returns where the next value of the array, or of the next row, starts; or NULL. */
SDTF_INLINE const char *learn_gap(const char *at, bool in_rows, gap *in_row, gap *to_row)
{
    const char *end = at + GAP_ROOM, *next = sdtf_scan_mark(at, end, ',');
    if (next)
        *in_row = (gap){at, (size_t)(next - at)};
    else if (in_rows && (next = sdtf_scan_mark(
                             sdtf_scan_mark(sdtf_scan_mark(at, end, ']'), end, ','), end, '[')))
        *to_row = (gap){at, (size_t)(next - at)};
    return next;
}

enum { MOST_NAMES = 32 };

/* What sdtf_scan_scalars keeps on its way. All that takes notes does nothing with NULL. */
typedef struct notes {
    const char **starts;
    size_t count;
    uint64_t *names; /* a digest of each name in the open objects, and a 0 where one opens */
    size_t name_count;
} notes;

SDTF_INLINE void note_scalar(notes *own, const char *at)
{
    if (own && SDTF_LIKELY(own->count++ < SDTF_SCALAR_ROOM))
        own->starts[own->count - 1] = at;
}

/* Names with the same size and the same first seven bytes count as one. A name that has escapes,
 * or is one too many, could be any. */
SDTF_INLINE bool is_new_name(notes *own, const sdtf_string *name, const char *end)
{
    if (name->escaped || own->name_count >= MOST_NAMES || end - name->data < 8)
        return false;
    size_t ignored = name->size < 7 ? 7 - name->size : 0;
    uint64_t digest = sdtf_load_word(name->data) << 8 << 8 * ignored | 0x80 | (name->size & 0x7f);
    for (size_t i = own->name_count; own->names[--i];)
        if (own->names[i] == digest)
            return false;
    own->names[own->name_count++] = digest;
    return true;
}

/* sdtf_scan_next, with an eye on the names. */
SDTF_INLINE sdtf_scan_result scan_next(const char **at, const char *end, char closer, bool first,
                                       notes *own)
{
    if (!own || closer == ']' || SDTF_UNLIKELY(own->count > SDTF_SCALAR_ROOM))
        return sdtf_scan_next(at, end, closer, first, NULL);
    assert(own->name_count <= MOST_NAMES);
    if (first)
        own->names[own->name_count++] = 0;
    sdtf_string name;
    sdtf_scan_result result = sdtf_scan_next(at, end, '}', first, &name);
    if (result == SDTF_SCAN_MORE && SDTF_UNLIKELY(!is_new_name(own, &name, end)))
        own->count = SDTF_SCALAR_ROOM + 1;
    while (result == SDTF_SCAN_CLOSED && own->names[--own->name_count])
        continue;
    return result;
}

/* A number and, in an array, those that follow it: most of real content. If that array is
 * `in_rows`, inside another, so are those of the next ones. Leaves `*start` at the last number. */
SDTF_INLINE const char *scan_numbers(const char **start, const char *end, bool in_array,
                                     bool in_rows, notes *own)
{
    gap in_row = {0}, to_row = {0};
    const char *at = sdtf_scan_number(*start, end);
    while (in_array && at && end - at > GAP_ROOM) {
        const char *next = NULL;
        if (*at == ',' && sdtf_starts_number(at[1]))
            next = at + 1;
        else if (in_rows && memcmp(at, "],[", 3) == 0)
            next = at + 3;
        else if (*at == ',' && repeats(in_row, at))
            next = at + in_row.size;
        else if (repeats(to_row, at))
            next = at + to_row.size;
        else if (at[0] <= ' ' || at[1] <= ' ' || at[2] <= ' ')
            next = learn_gap(at, in_rows, &in_row, &to_row);
        if (!next || !sdtf_starts_number(*next))
            break;
        sdtf_prefetch(next);
        note_scalar(own, next);
        at = sdtf_scan_number(*start = next, end);
    }
    return at;
}

/* Each round takes a value or an opening bracket, and then the punctuation up to the next value.
 * Nothing recurses: `closer` is the bracket that ends the innermost container, and `stack` has
 * those of the containers around it. */
SDTF_INLINE const char *scan_nested(const char *at, const char *end, char *stack, size_t levels,
                                    sdtf_scan_fault *fault, notes *own)
{
    size_t depth = 0;
    char closer = 0;
    sdtf_scan_result result = SDTF_SCAN_MORE;
    while (result == SDTF_SCAN_MORE) {
        sdtf_prefetch(at);
        char first = SDTF_LIKELY(at < end) ? *at : '?';
        if ((first | 0x20) == '{') {
            result = SDTF_SCAN_TOO_DEEP;
            if (depth == levels)
                break;
            stack[depth++] = closer;
            closer = (char)(first + 2); /* ']' and '}' both stand two after their partners */
            at++;
            result = scan_next(&at, end, closer, true, own);
        } else {
            note_scalar(own, at);
            const char *after = first == '"' ? sdtf_scan_string(at, end)
                                : first <= '9'
                                    ? scan_numbers(&at, end, closer == ']',
                                                   depth > 1 && stack[depth - 1] == ']', own)
                                    : scan_word(at, end);
            result = SDTF_SCAN_NO_VALUE;
            if (!after)
                break;
            at = after;
            if (depth == 0)
                return at;
            result = scan_next(&at, end, closer, false, own);
        }
        while (result == SDTF_SCAN_CLOSED) {
            assert(depth > 0);
            if (--depth == 0)
                return at;
            closer = stack[depth];
            result = scan_next(&at, end, closer, false, own);
        }
    }
    *fault = (sdtf_scan_fault){result, at, closer};
    return NULL;
}

const char *sdtf_scan_nested(const char *at, const char *end, char *stack, size_t levels,
                             sdtf_scan_fault *fault)
{
    return scan_nested(at, end, stack, levels, fault, NULL);
}

const char *sdtf_scan_scalars(const char *at, const char *end, uint64_t levels, sdtf_scalars *out)
{
    char stack[SDTF_SCAN_LEVELS];
    uint64_t names[MOST_NAMES + 1];
    sdtf_scan_fault ignored;
    notes own = {out->starts, out->count, names, 0};
    at = scan_nested(at, end, stack, levels < sizeof stack ? levels : sizeof stack, &ignored, &own);
    out->count = own.count;
    return at;
}

const char *sdtf_scan_any(const char *at, const char *end, uint64_t levels)
{
    char stack[SDTF_SCAN_LEVELS];
    sdtf_scan_fault ignored;
    return sdtf_scan_nested(at, end, stack, levels < sizeof stack ? levels : sizeof stack,
                            &ignored);
}

const char *sdtf_skip_container(const char *at, const char *end)
{
    size_t depth = 0;
    do {
        at = sdtf_skip_to_structure(at, end);
        if (at == end)
            break;
        depth += (*at | 0x20) == '{';
        depth -= (*at | 0x20) == '}';
        at = *at == '"' ? sdtf_skip_string(at, end) : at + 1;
    } while (depth > 0);
    return at;
}
