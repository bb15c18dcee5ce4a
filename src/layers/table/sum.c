#include "layers/table/sum.h"

#include "reader/os/compiler.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { LOWEST_EXPONENT = -1074 };

void sdtf_sum_start(sdtf_sum *sum)
{
    *sum = (sdtf_sum){.min = INFINITY, .max = -INFINITY};
}

/* Leaves 32 bits in each digit, and the sign in the last. */
static void carry(int64_t *digits)
{
    for (int i = 0; i < SDTF_SUM_DIGITS - 1; i++) {
        digits[i + 1] += digits[i] >> 32;
        digits[i] &= 0xffffffff;
    }
}

static void add_each(int64_t *digits, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &numbers[i], sizeof bits);
        uint64_t biased = bits >> 52 & 0x7ff;
        uint64_t normal = biased != 0;
        uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | normal << 52;
        uint64_t place = biased - normal;
        int64_t sign = (int64_t)bits >> 63;
        int64_t *digit = &digits[place / 32];
        digit[0] += ((int64_t)(uint32_t)(mantissa << place % 32) ^ sign) - sign;
        digit[1] += ((int64_t)(mantissa >> (32 - place % 32)) ^ sign) - sign;
    }
    carry(digits);
}

typedef double two_doubles SDTF_VECTOR_OF(16);
typedef uint64_t two_words SDTF_VECTOR_OF(16);

/* Turns an even count of numbers below `bound`, a power of two, into four with the same sum.
 *
 * Adding a far larger number and taking it away again rounds to a multiple of its last bit, and
 * what was rounded off is exact (Rump, Ogita and Oishi, "Accurate Floating-Point Summation", 2008).
 * Such multiples add up exactly, since they leave room for a batch of them. This is done twice,
 * which covers 82 bits. False if a number has any below those. */
static bool condense(const double *numbers, size_t count, double bound, double out[4])
{
    _Static_assert(SDTF_SUM_BATCH <= 1 << 10, "the room for a batch");
    const double first = bound * 0x1.8p11, second = first * 0x1p-41;
    two_doubles sums[2] = {{0}};
    two_words lost = {0};
    for (size_t i = 0; i < count; i += 2) {
        two_doubles rest = {numbers[i], numbers[i + 1]};
        two_doubles high = (rest + first) - first;
        rest -= high;
        two_doubles low = (rest + second) - second;
        sums[0] += high;
        sums[1] += low;
        lost |= (two_words)(rest - low);
    }
    memcpy(out, sums, sizeof sums);
    return (lost[0] | lost[1]) << 1 == 0;
}

void sdtf_sum_add(sdtf_sum *sum, const double *numbers, size_t count)
{
    /* Four of each, so that no comparison waits for the last. */
    double min[4] = {INFINITY, INFINITY, INFINITY, INFINITY},
           max[4] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    const size_t most = count / 4 * 4;
    for (size_t i = 0; i < most; i += 4) {
        for (size_t k = 0; k < 4; k++) {
            min[k] = min[k] < numbers[i + k] ? min[k] : numbers[i + k];
            max[k] = max[k] > numbers[i + k] ? max[k] : numbers[i + k];
        }
    }
    double largest = 0, parts[4];
    for (size_t k = 0; k < 4; k++) {
        double more = most + k < count ? numbers[most + k] : NAN;
        sum->min = fmin(sum->min, fmin(min[k], more));
        sum->max = fmax(sum->max, fmax(max[k], more));
        largest = fmax(largest, fmax(-min[k], max[k]));
    }
    bool condensed = FLT_EVAL_METHOD == 0 && largest > 0x1p-900 && largest < 0x1p900 &&
                     condense(numbers, most, ldexp(2, ilogb(largest)), parts);
    add_each(sum->digits, condensed ? parts : numbers, condensed ? 4 : most);
    add_each(sum->digits, numbers + most, count - most);
    sum->count += count;
}

void sdtf_sum_merge(sdtf_sum *sum, const sdtf_sum *part, uint32_t times)
{
    for (int i = 0; i < SDTF_SUM_DIGITS; i++)
        sum->digits[i] += part->digits[i] * times;
    carry(sum->digits);
    sum->count += part->count * times;
    sum->skipped.all += part->skipped.all * times;
    sum->skipped.text += part->skipped.text * times;
    sum->min = part->min < sum->min ? part->min : sum->min;
    sum->max = part->max > sum->max ? part->max : sum->max;
}

/* The leading 64 bits, with a last bit that stands for all below them, round as the whole would. */
static double round_magnitude(const int64_t *digits)
{
    int top = SDTF_SUM_DIGITS - 1;
    while (top > 1 && digits[top] == 0)
        top--;
    uint64_t leading = (uint64_t)digits[top] << 32 | (uint64_t)digits[top - 1];
    if (top == 1)
        return ldexp((double)leading, LOWEST_EXPONENT);
    int shift = SDTF_LEADING_ZEROS(leading);
    uint64_t next = (uint64_t)digits[top - 2] << shift;
    bool below = (uint32_t)next != 0;
    for (int i = 0; i < top - 2; i++)
        below |= digits[i] != 0;
    leading = leading << shift | next >> 32 | below;
    return ldexp((double)leading, LOWEST_EXPONENT + 32 * (top - 1) - shift);
}

static double round_sum(const sdtf_sum *sum)
{
    if (isinf(sum->min) || isinf(sum->max))
        return sum->min + sum->max;
    int64_t digits[SDTF_SUM_DIGITS];
    bool negative = sum->digits[SDTF_SUM_DIGITS - 1] < 0;
    for (int i = 0; i < SDTF_SUM_DIGITS; i++)
        digits[i] = negative ? -sum->digits[i] : sum->digits[i];
    carry(digits);
    return negative ? -round_magnitude(digits) : round_magnitude(digits);
}

void sdtf_sum_finish(const sdtf_sum *sum, sdtf_stats *out)
{
    *out = (sdtf_stats){.min = NAN, .max = NAN};
    /* Which of 0 and -0 came first would depend on the threads; adding 0 makes both 0. */
    if (sum->count > 0)
        *out = (sdtf_stats){.count = sum->count,
                            .sum = round_sum(sum),
                            .min = sum->min + 0.0,
                            .max = sum->max + 0.0};
    out->skipped = sum->skipped.all;
    out->skipped_text = sum->skipped.text;
}
