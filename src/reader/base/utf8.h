/* Single characters: UTF-8, and UTF-16 on its way to that. */
#ifndef SDTF_BASE_UTF8_H
#define SDTF_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the well-formed character at `at`, which is before `end`; 0 if there is none. */
static inline size_t sdtf_utf8_read(const char *at, const char *end, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t value = (uint8_t)at[0];
    if (value < 0x80) {
        *code = value;
        return 1;
    }
    size_t length = value >= 0xf0 ? 4 : value >= 0xe0 ? 3 : 2;
    if (value < 0xc2 || value > 0xf4 || (size_t)(end - at) < length)
        return 0;
    value &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)at[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | ((uint8_t)at[i] & 0x3fU);
    }
    if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *code = value;
    return length;
}

/* Stores a code point in up to four bytes, and returns how many. */
static inline size_t sdtf_utf8_write(uint32_t code, char *out)
{
    static const uint8_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(lead[length] | code);
    return length;
}

static inline uint32_t sdtf_utf16_unit(const uint8_t *at, bool big_endian)
{
    return at[big_endian] | (uint32_t)at[!big_endian] << 8;
}

/* The bytes of the character at the start of at least two; 0 for half of a surrogate pair. */
static inline size_t sdtf_utf16_read(const uint8_t *at, size_t size, bool big_endian,
                                     uint32_t *code)
{
    *code = sdtf_utf16_unit(at, big_endian);
    if (*code < 0xd800 || *code > 0xdfff)
        return 2;
    uint32_t second = size >= 4 ? sdtf_utf16_unit(at + 2, big_endian) : 0;
    if (*code > 0xdbff || second < 0xdc00 || second > 0xdfff)
        return 0;
    *code = 0x10000 + ((*code - 0xd800) << 10) + (second - 0xdc00);
    return 4;
}

/* The longest start of `text`, of at most `most` bytes, that ends between two characters. */
static inline size_t sdtf_utf8_fit(const char *text, size_t size, size_t most)
{
    if (size <= most)
        return size;
    while (most > 0 && ((uint8_t)text[most] & 0xc0) == 0x80)
        most--;
    return most;
}

/* Unlike tolower, whatever the locale. */
static inline char sdtf_ascii_lower(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter);
}

/* Whether `size` bytes of `text` are `lower` in any letter case. It stops where they differ. */
static inline bool sdtf_ascii_matches(const char *text, const char *lower, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (sdtf_ascii_lower(text[i]) != lower[i])
            return false;
    return true;
}

#endif
