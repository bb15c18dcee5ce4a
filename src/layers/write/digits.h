/* Numbers as text, in any locale. Nothing here writes a NUL. */
#ifndef SDTF_WRITE_DIGITS_H
#define SDTF_WRITE_DIGITS_H

#include <stddef.h>
#include <stdint.h>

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

size_t sdtf_print_natural(uint64_t value, char *out);
size_t sdtf_print_integer(int64_t value, char *out);

#endif
