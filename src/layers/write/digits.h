/* Numbers as text, in any locale. Nothing here writes a NUL. */
#ifndef SDTF_WRITE_DIGITS_H
#define SDTF_WRITE_DIGITS_H

#include "reader/os/compiler.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The room that `out` needs. Bytes past the returned length may be overwritten. */
enum { SDTF_DIGITS_ROOM = 56 };

/* The shortest digits that read back to the same finite value, and of those the nearest: 0.1, 7.0,
 * -0.0, 1e-7, 1.5e+21. Each returns the length. */
size_t sdtf_print_double(double value, char *out);
size_t sdtf_print_float(float value, char *out);

/* The length of such digits without a ".0" at their end. */
static inline size_t sdtf_without_point(const char *digits, size_t size)
{
    return size > 2 && digits[size - 2] == '.' && digits[size - 1] == '0' ? size - 2 : size;
}

/* The values of eight digits, the first in the lowest byte, by dividing in the lanes of a word. */
static inline uint64_t sdtf_eight_digits(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (pairs * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (pairs - 10 * tens) << 8;
}

static inline void sdtf_store_digits(uint64_t digits, char *out)
{
    uint64_t text = digits + UINT64_C(0x3030303030303030);
    text = SDTF_LITTLE_WORD(text);
    memcpy(out, &text, sizeof text);
}

enum { SDTF_NINE_DIGITS = 100000000 };

/* For a value below that. It stores eight bytes. */
static inline size_t sdtf_print_short(uint32_t value, char *out)
{
    uint64_t digits = sdtf_eight_digits(value);
    size_t zeros = (size_t)SDTF_TRAILING_ZEROS(digits | UINT64_C(1) << 56) / 8;
    sdtf_store_digits(digits >> 8 * zeros, out);
    return 8 - zeros;
}

size_t sdtf_print_natural(uint64_t value, char *out);
size_t sdtf_print_integer(int64_t value, char *out);

#endif
