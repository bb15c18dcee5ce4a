/* The one checker of JSON values. Nothing here reads at or past `end`; a far `end` is faster.
 *
 * sdtf_scan_* hold text to RFC 8259 and UTF-8, and return where the value ends, or NULL. They never
 * explain: sdtf_json_check words the error. sdtf_skip_* are for text that has been checked. */
#ifndef SDTF_JSON_SCAN_H
#define SDTF_JSON_SCAN_H

#include "reader/json/lanes.h"
#include "reader/os/compiler.h"
#include "sdtf.h"

SDTF_INLINE bool sdtf_is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

/* One comparison, since a branch on the sign would be mispredicted at every other coordinate. The
 * range also has '.' and '/', which start no value. */
SDTF_INLINE bool sdtf_starts_number(char c)
{
    return (uint8_t)(c - '-') <= '9' - '-';
}

SDTF_INLINE bool sdtf_is_space(char c)
{
    return (unsigned char)c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t');
}

const char *sdtf_skip_long_space(const char *at, const char *end);

SDTF_INLINE const char *sdtf_skip_space(const char *at, const char *end)
{
    return at < end && sdtf_is_space(*at) ? sdtf_skip_long_space(at + 1, end) : at;
}

/* From anywhere in a string, to its closing quote, to the first byte that is wrong, or to `end`. */
const char *sdtf_string_stop(const char *at, const char *end);

/* `at` is the opening quote. */
SDTF_INLINE const char *sdtf_scan_string(const char *at, const char *end)
{
    for (at++; SDTF_LIKELY(end - at >= 16); at += 16) {
        uint32_t stops = sdtf_lanes_string_stops(at);
        if (stops) {
            at += SDTF_TRAILING_ZEROS32(stops);
            if (SDTF_LIKELY(*at == '"'))
                return at + 1;
            break;
        }
    }
    at = sdtf_string_stop(at, end);
    return at < end && *at == '"' ? at + 1 : NULL;
}

const char *sdtf_scan_any_number(const char *at, const char *end);

/* The parts of a number of the form -123.456, found with one look at its first 32 bytes. */
typedef struct sdtf_number_layout {
    size_t sign;  /* 1 if there is one */
    size_t whole; /* where the digits before the point end */
    size_t length;
} sdtf_number_layout;

enum { SDTF_NUMBER_ROOM = 36 };

/* Reads up to SDTF_NUMBER_ROOM bytes. False if the number is longer than 31, or has an exponent.
 * The first byte counts as a digit whatever it is, so the first stop is the point or the end. */
SDTF_INLINE bool sdtf_lay_out_number(const char *at, sdtf_number_layout *out)
{
    uint64_t stops = ~(uint64_t)(sdtf_lanes_digits(at) | sdtf_lanes_digits(at + 16) << 16 | 1);
    out->sign = *at == '-';
    out->length = out->whole = (size_t)SDTF_TRAILING_ZEROS(stops);
    if (SDTF_LIKELY(at[out->whole] == '.'))
        out->length = (size_t)SDTF_TRAILING_ZEROS(stops & (stops - 1));
    return out->length < 32 && (at[out->length] | 0x20) != 'e';
}

/* The caller checks what follows: of "01" or "1x", this may take the first digit. */
SDTF_INLINE const char *sdtf_scan_number(const char *at, const char *end)
{
    sdtf_number_layout number;
    if (SDTF_UNLIKELY(end - at < SDTF_NUMBER_ROOM || !sdtf_lay_out_number(at, &number)))
        return sdtf_scan_any_number(at, end);
    /* A number of several digits starts with 1 to 9. No branch: signs and sizes are unpredictable.
     */
    unsigned several = number.whole > number.sign + 1;
    unsigned first = (unsigned)(at[number.sign] - '0');
    if (SDTF_UNLIKELY(first - several > 9 - several || number.length == number.whole + 1))
        return sdtf_scan_any_number(at, end);
    return at + number.length;
}

/* A whole number of up to nine digits with no sign, fraction or exponent: how indices are written.
 * The caller checks what follows. */
SDTF_INLINE const char *sdtf_scan_index(const char *at, const char *end, uint32_t *out)
{
    if (SDTF_UNLIKELY(at == end || !sdtf_is_digit(*at)))
        return NULL;
    const char *first = at;
    uint32_t value = (uint32_t)(*at++ - '0');
    if (value)
        for (; at < end && sdtf_is_digit(*at); at++)
            value = value * 10 + (uint32_t)(*at - '0');
    *out = value;
    return at - first <= 9 ? at : NULL;
}

typedef enum sdtf_scan_result {
    SDTF_SCAN_MORE,   /* a value must follow */
    SDTF_SCAN_CLOSED, /* the container has ended */
    SDTF_SCAN_NO_VALUE,
    SDTF_SCAN_NO_COMMA,
    SDTF_SCAN_NO_NAME,
    SDTF_SCAN_NO_COLON,
    SDTF_SCAN_TOO_DEEP
} sdtf_scan_result;

typedef struct sdtf_scan_fault {
    sdtf_scan_result kind;
    const char *at;
    char closer; /* of the innermost open container; 0 outside all */
} sdtf_scan_fault;

/* Any value that nests at most `levels` deep. `stack` has a byte for each level. After NULL,
 * `fault` says what is wrong. */
const char *sdtf_scan_nested(const char *at, const char *end, char *stack, size_t levels,
                             sdtf_scan_fault *fault);

/* The same without a stack or a fault. It also refuses what nests deeper than SDTF_SCAN_LEVELS. */
enum { SDTF_SCAN_LEVELS = 256 };
const char *sdtf_scan_any(const char *at, const char *end, uint64_t levels);

enum { SDTF_SCALAR_ROOM = 1024 };

/* Where numbers, strings and words start. A `count` above the room means that it is of no use. */
typedef struct sdtf_scalars {
    const char **starts;
    size_t count;
} sdtf_scalars;

/* sdtf_scan_any, which also appends the value's scalars to `out`, so that nobody has to cross it
 * again. It spoils `out` if they do not fit, or if an object may repeat a name. */
const char *sdtf_scan_scalars(const char *at, const char *end, uint64_t levels, sdtf_scalars *out);

SDTF_INLINE const char *sdtf_scan_value(const char *at, const char *end, uint64_t levels)
{
    if (SDTF_UNLIKELY(at == end))
        return NULL;
    if (*at == '"')
        return sdtf_scan_string(at, end);
    return *at <= '9' ? sdtf_scan_number(at, end) : sdtf_scan_any(at, end, levels);
}

/* The checked string whose quotes are at `begin` and just before `end`. */
SDTF_INLINE sdtf_string sdtf_quoted(const char *begin, const char *end)
{
    size_t size = (size_t)(end - begin) - 2;
    return (sdtf_string){begin + 1, size, memchr(begin + 1, '\\', size) != NULL};
}

/* The same for the string at `at` if it is up to 16 bytes of plain ASCII, as most names are. */
SDTF_INLINE bool sdtf_short_string_at(const char *at, const char *end, sdtf_string *out)
{
    if (SDTF_UNLIKELY(end - at <= 17))
        return false;
    size_t size = (size_t)SDTF_TRAILING_ZEROS32(sdtf_lanes_string_stops(at + 1) | 1U << 16);
    *out = (sdtf_string){at + 1, size, false};
    return at[1 + size] == '"';
}

/* The punctuation of arrays and objects, for all that reads unchecked text value by value.
 * `*at` is just inside the opening bracket if `first`, else at the end of a value, and `closer` is
 * the container's closing bracket. Moves to the next value, past the closing bracket, or to the
 * byte that is wrong. `name` may be NULL; in an object it gets the member's name. */
SDTF_INLINE sdtf_scan_result sdtf_scan_next(const char **at, const char *end, char closer,
                                            bool first, sdtf_string *name)
{
    if (first || SDTF_UNLIKELY(*at == end || **at != ',')) {
        *at = sdtf_skip_space(*at, end);
        if (*at < end && **at == closer) {
            ++*at;
            return SDTF_SCAN_CLOSED;
        }
        if (!first && (*at == end || **at != ','))
            return SDTF_SCAN_NO_COMMA;
    }
    if (!first)
        *at = sdtf_skip_space(*at + 1, end);
    if (closer == ']')
        return SDTF_SCAN_MORE;
    if (*at == end || **at != '"')
        return SDTF_SCAN_NO_NAME;
    sdtf_string key;
    const bool plain = sdtf_short_string_at(*at, end, &key);
    const char *after = SDTF_LIKELY(plain) ? *at + key.size + 2 : sdtf_scan_string(*at, end);
    if (!after)
        return SDTF_SCAN_NO_NAME;
    if (name)
        *name = plain ? key : sdtf_quoted(*at, after);
    *at = sdtf_skip_space(after, end);
    if (*at == end || **at != ':')
        return SDTF_SCAN_NO_COLON;
    *at = sdtf_skip_space(*at + 1, end);
    return SDTF_SCAN_MORE;
}

/* Past `mark` and the white space around it; NULL if something else stands there or `at` is NULL.
 */
SDTF_INLINE const char *sdtf_scan_mark(const char *at, const char *end, char mark)
{
    at = at ? sdtf_skip_space(at, end) : end;
    return at < end && *at == mark ? sdtf_skip_space(at + 1, end) : NULL;
}

/* ---- Checked text ---- */

/* From outside a string to the next quote or bracket, or to `end`. */
SDTF_INLINE const char *sdtf_skip_to_structure(const char *at, const char *end)
{
    for (; SDTF_LIKELY(end - at >= 16); at += 16) {
        uint32_t found = sdtf_lanes_structure(at);
        if (found)
            return at + SDTF_TRAILING_ZEROS32(found);
    }
    while (at < end && *at != '"' && (*at | 0x20) != '{' && (*at | 0x20) != '}')
        at++;
    return at;
}

const char *sdtf_skip_container(const char *at, const char *end);
const char *sdtf_skip_damaged_string(const char *at, const char *end);

/* Past the closing quote, or to `end`. It takes damaged text too. */
SDTF_INLINE const char *sdtf_skip_string(const char *at, const char *end)
{
    const char *after = sdtf_scan_string(at, end);
    return SDTF_LIKELY(after) ? after : sdtf_skip_damaged_string(at, end);
}

/* Where the checked value at `at` ends. */
SDTF_INLINE const char *sdtf_skip_value(const char *at, const char *end)
{
    if ((*at | 0x20) == '{')
        return sdtf_skip_container(at, end);
    const char *after = sdtf_scan_value(at, end, 0);
    return after ? after : end;
}

/* From the end of a value to the next element or member, or to the closing bracket. */
SDTF_INLINE const char *sdtf_skip_comma(const char *at, const char *end)
{
    at = sdtf_skip_space(at, end);
    return at < end && *at == ',' ? sdtf_skip_space(at + 1, end) : at;
}

/* The checked string that starts at `at`, as sdtf_quoted gives it. */
SDTF_INLINE sdtf_string sdtf_string_at(const char *at, const char *end)
{
    sdtf_string string;
    if (SDTF_LIKELY(sdtf_short_string_at(at, end, &string)))
        return string;
    return sdtf_quoted(at, sdtf_skip_value(at, end));
}

/* From a member's opening quote to its value. */
SDTF_INLINE const char *sdtf_skip_name(const char *at, const char *end, sdtf_string *name)
{
    *name = sdtf_string_at(at, end);
    return sdtf_skip_space(sdtf_skip_space(at + name->size + 2, end) + 1, end);
}

#endif
