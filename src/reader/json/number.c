/* A double is read in the first of four ways that can prove its result to be the nearest:
 *
 *   round_groups       floating-point sums, for a short number with no exponent
 *   round_product      one or two integer multiplications, for up to 19 digits
 *   parse_many_digits  the same on both sides of a longer number
 *   strtod             for ties, subnormal numbers and what is out of range
 *
 * The first relies on IEEE 754 doubles that round to nearest, with no excess precision. */
#include "reader/json/number.h"

#include "reader/json/powers.h"
#include "reader/json/scan.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A halfway point between two doubles has at most 768 significant digits. */
enum { KEPT_DIGITS = 780, WORD_DIGITS = 19 };

/* digits * 10^exponent, with no zero at either end of the digits. */
typedef struct decimal {
    char digits[KEPT_DIGITS + 32];
    size_t count;
    int64_t exponent;
    bool negative;
} decimal;

static const char *read_exponent(const char *at, const char *end, int64_t *exponent)
{
    if (at == end || (*at | 0x20) != 'e')
        return at;
    bool negative = *++at == '-';
    at += *at == '-' || *at == '+';
    int64_t value = 0;
    for (; at < end && sdtf_is_digit(*at); at++)
        if (value < INT64_C(1) << 40) /* more than any text has digits to make up for */
            value = value * 10 + (*at - '0');
    *exponent += negative ? -value : value;
    return at;
}

static const char *read_decimal(const char *at, const char *end, decimal *out)
{
    out->negative = *at == '-';
    out->count = 0;
    out->exponent = 0;
    bool fraction = false;
    bool dropped = false;
    for (at += out->negative; at < end && (sdtf_is_digit(*at) || *at == '.'); at++) {
        if (*at == '.') {
            fraction = true;
            continue;
        }
        out->exponent -= fraction;
        if (out->count == KEPT_DIGITS) {
            out->exponent++;
            dropped |= *at != '0';
        } else if (out->count > 0 || *at != '0') {
            out->digits[out->count++] = *at;
        }
    }
    /* One more digit stands for all that were dropped: it only has to break a tie. */
    if (dropped) {
        out->digits[out->count++] = '1';
        out->exponent--;
    }
    for (; out->count > 0 && out->digits[out->count - 1] == '0'; out->count--)
        out->exponent++;
    return read_exponent(at, end, &out->exponent);
}

/* Spelled without a decimal point, the magnitude means the same to strtod in every locale. */
static const char *spell(decimal *number)
{
    assert(number->count + sizeof "0e-9999" <= sizeof number->digits);
    int64_t exponent = number->exponent < -9999 ? -9999 : number->exponent;
    snprintf(number->digits + number->count, sizeof number->digits - number->count, "%se%d",
             number->count ? "" : "0", (int)(exponent > 9999 ? 9999 : exponent));
    return number->digits;
}

/* The bits of the double nearest to digits * 10^exponent, by Eisel and Lemire's method (Lemire,
 * "Number Parsing at a Gigabyte per Second", 2021). With both factors shifted to the top of a word,
 * the high word of their product holds the mantissa and 10 or 11 bits that decide the rounding.
 * The power is rounded down, so that word may be 1 too small, which matters only if those bits are
 * at or just below a half. The power's second word then narrows the doubt to 2 in the low word.
 * False if that could still be a tie, and for results that are not normal. */
SDTF_INLINE bool round_product(uint64_t digits, int64_t exponent, uint64_t *bits)
{
    if (SDTF_UNLIKELY(digits == 0)) {
        *bits = 0;
        return true;
    }
    if (SDTF_UNLIKELY(exponent < SDTF_SMALLEST_POWER || exponent > SDTF_LARGEST_POWER))
        return false;
    const uint64_t *power = sdtf_powers_of_ten[exponent - SDTF_SMALLEST_POWER];
    int zeros = SDTF_LEADING_ZEROS(digits);
    digits <<= zeros;
    uint64_t low;
    uint64_t high = sdtf_multiply(digits, power[0], &low);
    assert(high >> 62 != 0);
    int shift = 10 + (int)(high >> 63);
    uint64_t half = UINT64_C(1) << (shift - 1);
    if (SDTF_UNLIKELY((high & (2 * half - 1)) - (half - 1) <= 1)) {
        uint64_t ignored;
        high += SDTF_ADD_OVERFLOWS(low, sdtf_multiply(digits, power[1], &ignored), &low);
        uint64_t rest = high & (2 * half - 1);
        if ((rest == half && low == 0) || (rest == half - 1 && low >= UINT64_MAX - 1))
            return false;
    }
    /* 217706 / 2^16 is log2(10), closely enough for every power in the table. */
    int64_t biased = (exponent * 217706 >> 16) + 1076 + shift - zeros;
    if (SDTF_UNLIKELY(biased < 1 || biased > 2046))
        return false;
    /* The mantissa's leading bit, and a carry out of it, add to the exponent. */
    *bits = ((uint64_t)(biased - 1) << 52) + (((high >> (shift - 1)) + 1) >> 1);
    return true;
}

/* The number lies between its first 19 digits and those plus 1. If both round alike, so does it. */
static const char *parse_many_digits(const char *at, const char *end, double *out)
{
    decimal number;
    at = read_decimal(at, end, &number);
    size_t taken = number.count < WORD_DIGITS ? number.count : WORD_DIGITS;
    uint64_t digits = 0;
    for (size_t i = 0; i < taken; i++)
        digits = digits * 10 + (uint64_t)(number.digits[i] - '0');
    int64_t exponent = number.exponent + (int64_t)(number.count - taken);
    uint64_t below;
    uint64_t above;
    if (round_product(digits, exponent, &below) &&
        round_product(digits + (taken < number.count), exponent, &above) && below == above)
        memcpy(out, &below, sizeof *out);
    else
        *out = strtod(spell(&number), NULL);
    *out = number.negative ? -*out : *out;
    return at;
}

/* Eight bytes of 0 to 9, the first in the lowest bits, as one number. Each multiplication adds
 * every lane, times 10, 100 or 10,000, to its neighbour, so 8 numbers become 4, 2 and then 1. */
SDTF_INLINE uint64_t join_digits(uint64_t word)
{
    assert((word & UINT64_C(0xf0f0f0f0f0f0f0f0)) == 0);
    word = (word * (10 << 8 | 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (100 << 16 | 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
    return word * (UINT64_C(10000) << 32 | 1) >> 32;
}

/* Appends a run of digits to `*digits`, which wraps if there are too many. */
SDTF_INLINE const char *read_digits(const char *at, const char *end, uint64_t *digits)
{
    static const uint32_t scale[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (; SDTF_LIKELY(end - at >= 8); at += 8) {
        uint64_t word = sdtf_load_word(at) ^ ones * '0';
        /* Digits are now 0 to 9, and adding 0x76 sets the top bit of any byte above that. */
        uint64_t others = ((word + ones * 0x76) | word) & ones * 0x80;
        if (others) {
            int count = SDTF_TRAILING_ZEROS(others) / 8;
            *digits = *digits * scale[count] + join_digits(word << 8 << (56 - 8 * count));
            return at + count;
        }
        *digits = *digits * 100000000 + join_digits(word);
    }
    for (; at < end && sdtf_is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

SDTF_NOINLINE static const char *parse_any_double(const char *at, const char *end, double *out)
{
    uint64_t negative = *at == '-';
    const char *first = at + negative;
    uint64_t digits = 0;
    const char *after = read_digits(first, end, &digits);
    int64_t count = after - first - (*first == '0');
    int64_t exponent = 0;
    if (after < end && *after == '.') {
        const char *fraction = after + 1;
        after = read_digits(fraction, end, &digits);
        exponent = fraction - after;
        count -= exponent;
    }
    if (SDTF_UNLIKELY(after < end && (*after | 0x20) == 'e'))
        after = read_exponent(after, end, &exponent);
    uint64_t bits;
    if (SDTF_UNLIKELY(count > WORD_DIGITS || !round_product(digits, exponent, &bits)))
        return parse_many_digits(at, end, out);
    bits |= negative << 63;
    memcpy(out, &bits, sizeof *out);
    return after;
}

typedef double two_doubles SDTF_VECTOR_OF(16);
typedef int32_t four_groups SDTF_VECTOR_OF(16);

#ifdef __SSE2__
SDTF_INLINE __m128i join_fours(sdtf_lanes digits)
{
    __m128i tens = _mm_set1_epi16(10 << 8 | 1);
    /* Hides the constant, or gcc turns one multiplication into four slower steps. */
    SDTF_OPAQUE_VECTOR(tens);
    __m128i twos = _mm_srli_epi16(_mm_mullo_epi16((__m128i)digits, tens), 8);
    return _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
}

/* Thirty-two bytes of 0 to 9 as four numbers of eight digits. */
SDTF_INLINE four_groups join_groups(sdtf_lanes head, sdtf_lanes tail)
{
    __m128i fours = _mm_packs_epi32(join_fours(head), join_fours(tail));
    return (four_groups)_mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10000));
}

SDTF_INLINE void widen(four_groups groups, two_doubles out[2])
{
    out[0] = _mm_cvtepi32_pd((__m128i)groups);
    out[1] = _mm_cvtepi32_pd(_mm_unpackhi_epi64((__m128i)groups, (__m128i)groups));
}
#else
SDTF_INLINE four_groups join_groups(sdtf_lanes head, sdtf_lanes tail)
{
    const sdtf_lanes digits[] = {head, tail};
    four_groups groups = {0};
    for (int i = 0; i < 4; i++)
        groups[i] = (int32_t)join_digits(sdtf_load_word((const char *)digits + 8 * i));
    return groups;
}

SDTF_INLINE void widen(four_groups groups, two_doubles out[2])
{
    out[0] = (two_doubles){groups[0], groups[1]};
    out[1] = (two_doubles){groups[2], groups[3]};
}
#endif

/* A number's digits, padded with zeros to 32, in four groups of eight. */
typedef struct grouped {
    four_groups groups;
    const sdtf_group_weights *weights;
} grouped;

/* Returns the number's length; 0 if it is not of this kind. No branch depends on the lengths of its
 * parts, since they change from one number to the next. Masks close the gap of the point. */
SDTF_INLINE size_t group_digits(const char *at, const char *end, grouped *out)
{
    _Static_assert(SDTF_NUMBER_ROOM >= 1 + 17 + 16, "this loads so far");
    sdtf_number_layout number;
    if (SDTF_UNLIKELY(end - at < SDTF_NUMBER_ROOM || !sdtf_lay_out_number(at, &number) ||
                      number.whole - number.sign > SDTF_MOST_WHOLE_DIGITS))
        return 0;
    size_t whole = number.whole - number.sign;
    size_t count = number.length - number.sign - (number.length > number.whole);
    assert(whole <= count && count < 32);
    const char *first = at + number.sign, *kept = sdtf_digit_masks + 32 - count;
    sdtf_lanes before = sdtf_lanes_load(sdtf_digit_masks + 32 - whole);
    sdtf_lanes after = sdtf_lanes_load(kept) ^ before;
    out->groups =
        join_groups((sdtf_lanes_load(first) & before) | (sdtf_lanes_load(first + 1) & after),
                    sdtf_lanes_load(first + 17) & sdtf_lanes_load(kept + 16));
    out->weights = &sdtf_weights_by_whole_digits[whole][number.sign];
    return number.length;
}

/* The number is the sum of its groups, each times a power of ten. A group has at most 27 bits, and
 * the first power is split into 26 bits and a rest, so the largest product is exact. What remains
 * is small, of one sign, and off by five roundings at most. If eight roundings either way give the
 * same double, that is the nearest; if not, false. */
SDTF_INLINE bool round_groups(const grouped *number, double *out)
{
    const sdtf_group_weights *weights = number->weights;
    two_doubles groups[2], rest[2];
    widen(number->groups, groups);
    memcpy(rest, weights->rest, sizeof rest);
    two_doubles parts = groups[0] * rest[0] + groups[1] * rest[1];
    two_doubles bounds = groups[0][0] * weights->exact +
                         (parts[0] + parts[1]) * (two_doubles){1 - 0x1p-50, 1 + 0x1p-50};
    *out = bounds[0];
    return bounds[0] == bounds[1] && FLT_EVAL_METHOD == 0;
}

const char *sdtf_parse_double(const char *at, const char *end, double *out)
{
    grouped number;
    size_t length = group_digits(at, end, &number);
    return SDTF_LIKELY(length && round_groups(&number, out)) ? at + length
                                                             : parse_any_double(at, end, out);
}

/* As a kernel's `convert`. Each step waits for the one before, and the processor sees too few
 * numbers ahead to fill that time. Two short loops leave it less idle than one long one. */
static uint64_t convert(const char *const *starts, size_t count, const char *end, double *out)
{
    grouped numbers[SDTF_CONVERTED_AT_ONCE];
    uint64_t done = 0;
    for (size_t i = 0; i < count; i++)
        if (!group_digits(starts[i], end, &numbers[i]))
            numbers[i].weights = NULL;
    for (size_t i = 0; i < count; i++)
        done |= (uint64_t)(numbers[i].weights && round_groups(&numbers[i], &out[i])) << i;
    return done;
}

void sdtf_parse_doubles(const sdtf_kernel_code *kernel, const char *const *starts, size_t count,
                        const char *end, double *out)
{
    for (size_t some; count > 0; starts += some, out += some, count -= some) {
        some = count < SDTF_CONVERTED_AT_ONCE ? count : SDTF_CONVERTED_AT_ONCE;
        uint64_t done =
            (kernel->convert && some >= 4 ? kernel->convert : convert)(starts, some, end, out);
        for (uint64_t left = ~done & UINT64_MAX >> (64 - some); left; left &= left - 1)
            parse_any_double(starts[SDTF_TRAILING_ZEROS(left)], end,
                             &out[SDTF_TRAILING_ZEROS(left)]);
    }
}

const char *sdtf_parse_float(const char *at, const char *end, float *out)
{
    double wide;
    const char *after = sdtf_parse_double(at, end, &wide);
    uint64_t bits;
    memcpy(&bits, &wide, sizeof bits);
    /* Rounding twice goes wrong only if the double lies halfway between two floats. */
    if ((bits & 0x1fffffff) != 0x10000000 && (wide == 0 || fabs(wide) >= FLT_MIN)) {
        *out = (float)wide;
        return after;
    }
    decimal number;
    read_decimal(at, end, &number);
    *out = strtof(spell(&number), NULL);
    *out = number.negative ? -*out : *out;
    return after;
}

static bool append_digit(uint64_t *value, int digit)
{
    return !SDTF_MULTIPLY_OVERFLOWS(*value, 10, value) && !SDTF_ADD_OVERFLOWS(*value, digit, value);
}

bool sdtf_parse_integer(const char *at, const char *end, bool *negative, uint64_t *magnitude)
{
    *negative = *at == '-';
    *magnitude = 0;
    const char *after = read_digits(at + *negative, end, magnitude);
    if (after - at <= WORD_DIGITS && (after == end || (*after != '.' && (*after | 0x20) != 'e')))
        return true;
    decimal number;
    read_decimal(at, end, &number);
    *magnitude = 0;
    if (number.count == 0)
        return true;
    bool fits = number.exponent >= 0;
    for (size_t i = 0; fits && i < number.count; i++)
        fits = append_digit(magnitude, number.digits[i] - '0');
    for (int64_t i = 0; fits && i < number.exponent; i++)
        fits = append_digit(magnitude, 0);
    return fits;
}
