/* Checked JSON numbers to C numbers, exactly and whatever the locale. `at` is a number's first
 * byte, and `end` is its end or any later point up to which memory can be read. */
#ifndef SDTF_JSON_NUMBER_H
#define SDTF_JSON_NUMBER_H

#include "reader/json/kernels/kernel.h"

/* Both round correctly, and return where the number ends. */
const char *sdtf_parse_double(const char *at, const char *end, double *out);
const char *sdtf_parse_float(const char *at, const char *end, float *out);

/* The first for many numbers, which is faster. */
void sdtf_parse_doubles(const sdtf_kernel_code *kernel, const char *const *starts, size_t count,
                        const char *end, double *out);

/* False if the number has a fraction, or its magnitude needs more than 64 bits. */
bool sdtf_parse_integer(const char *at, const char *end, bool *negative, uint64_t *magnitude);

#endif
