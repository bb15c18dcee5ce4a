/* Shortest digits by Giulietti's Schubfach method: scale the value and the two ends of its rounding
 * interval by one power of ten, and pick the decimal between the ends that has the fewest digits.
 */
#include "layers/write/digits.h"

#include "reader/json/powers.h"
#include "reader/os/compiler.h"
#include "sdtf_write.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

typedef struct wide {
    uint64_t high, low;
} wide;

/* The table is rounded down, and the method needs it rounded up. 10^0 to 10^55 are exact. */
static wide power_rounded_up(int exponent)
{
    const uint64_t *words = sdtf_powers_of_ten[exponent - SDTF_SMALLEST_POWER];
    uint64_t low = words[1] + (exponent < 0 || exponent > 55);
    return (wide){words[0] + (low < words[1]), low};
}

/* The top third of the product, made odd if it is inexact, so that comparing it loses nothing. */
static uint64_t scale(wide power, uint64_t factor)
{
    uint64_t low, middle, top = sdtf_multiply(power.high, factor, &middle);
    uint64_t carried = middle + sdtf_multiply(power.low, factor, &low);
    return (top + (carried < middle)) | (carried > 1);
}

/* For significand * 2^exponent. At a power of two the neighbour below is half as far away. */
static decimal shortest(uint64_t significand, int exponent, bool narrow_below)
{
    /* Fixed-point log10(2), log10(4/3) and log2(10), exact over the range of a double. */
    int tens = (exponent * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = exponent + ((-tens * 1741647) >> 19) + 1;
    assert(shift >= 1 && shift <= 4); /* so 55 bits of quarters still fit a word */
    wide power = power_rounded_up(-tens);

    /* In quarters. The ends read back to this value only if it is even. */
    uint64_t odd = significand & 1;
    uint64_t value = scale(power, (4 * significand) << shift);
    uint64_t lower = scale(power, (4 * significand - 2 + narrow_below) << shift) + odd;
    uint64_t upper = scale(power, (4 * significand + 2) << shift) - odd;

    uint64_t fine = value / 4, coarse = fine / 10;
    bool below = lower <= 40 * coarse, above = 40 * coarse + 40 <= upper;
    if (fine >= 10 && below != above)
        return (decimal){coarse + above, tens + 1};
    below = lower <= 4 * fine;
    above = 4 * fine + 4 <= upper;
    if (below == above)
        above = value > 4 * fine + 2 || (value == 4 * fine + 2 && (fine & 1));
    return (decimal){fine + above, tens};
}

size_t sdtf_print_natural(uint64_t value, char *out)
{
    uint32_t groups[2];
    size_t count = 0;
    for (; value >= SDTF_NINE_DIGITS; value /= SDTF_NINE_DIGITS)
        groups[count++] = (uint32_t)(value % SDTF_NINE_DIGITS);
    size_t size = sdtf_print_short((uint32_t)value, out);
    for (; count > 0; size += 8)
        sdtf_store_digits(sdtf_eight_digits(groups[--count]), out + size);
    return size;
}

size_t sdtf_print_integer(int64_t value, char *out)
{
    if (value >= 0)
        return sdtf_print_natural((uint64_t)value, out);
    *out = '-';
    return 1 + sdtf_print_natural(0 - (uint64_t)value, out + 1);
}

static char *with_exponent(const char *digits, int count, int exponent, char *out)
{
    out[0] = digits[0];
    out[1] = '.';
    memcpy(out + 2, digits + 1, 16);
    out += count > 1 ? count + 1 : 1;
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    return out + sdtf_print_natural((uint64_t)(exponent < 0 ? -exponent : exponent), out);
}

/* Switches to an exponent where JavaScript does. Returns the end. Most copies have a fixed size,
 * which is faster than the exact one, and is why `out` needs more room than the text. */
static char *lay_out(decimal number, char *out)
{
    char digits[SDTF_DIGITS_ROOM] = {0};
    int count = (int)sdtf_print_natural(number.digits, digits);
    int point = count + number.exponent;
    while (count > 1 && digits[count - 1] == '0')
        count--;
    assert(count <= 17);
    if (point > 21 || point < -5)
        return with_exponent(digits, count, point - 1, out);
    memset(out, '0', 24);
    if (point <= 0) {
        out[1] = '.';
        memcpy(out + 2 - point, digits, 17);
        return out + 2 - point + count;
    }
    if (point >= count) {
        memcpy(out, digits, (size_t)count);
        out[point] = '.';
        return out + point + 2;
    }
    memcpy(out, digits, 16);
    out[point] = '.';
    memcpy(out + point + 1, digits + point, 16);
    return out + count + 1;
}

static size_t print_binary(uint64_t bits, int fraction_bits, int exponent_bits, char *out)
{
    uint64_t fraction = bits & ((UINT64_C(1) << fraction_bits) - 1);
    int field = (int)(bits >> fraction_bits) & ((1 << exponent_bits) - 1);
    int lowest = 2 - (1 << (exponent_bits - 1)) - fraction_bits;
    decimal number = {0, 0};
    if (field)
        number = shortest(fraction | UINT64_C(1) << fraction_bits, lowest + field - 1,
                          fraction == 0 && field > 1);
    else if (fraction)
        number = shortest(fraction, lowest, false);
    *out = '-';
    return (size_t)(lay_out(number, out + (bits >> (fraction_bits + exponent_bits))) - out);
}

size_t sdtf_print_double(double value, char *out)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return print_binary(bits, 52, 11, out);
}

size_t sdtf_print_float(float value, char *out)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return print_binary(bits, 23, 8, out);
}

size_t sdtf_double_to_text(double value, char *buffer, size_t capacity)
{
    char digits[SDTF_DIGITS_ROOM];
    const char *text = digits;
    if (isfinite(value))
        digits[sdtf_print_double(value, digits)] = '\0';
    else
        text = isnan(value) ? "NaN" : value < 0 ? "-Infinity" : "Infinity";
    return (size_t)snprintf(buffer, capacity, "%s", text);
}
