/* Four checked numbers at a time to doubles, for the kernels that have AVX2. The method is that of
 * group_digits and round_groups in number.c. Here all of a number's digits fit one vector. */
#ifndef SDTF_JSON_KERNELS_DOUBLES_X86_H
#define SDTF_JSON_KERNELS_DOUBLES_X86_H

#include "reader/json/kernels/kernel.h"
#include "reader/json/powers.h"
#include "reader/json/scan.h"

#include <assert.h>
#include <immintrin.h>
#include <math.h>

SDTF_INLINE __m256i load_32(const char *at)
{
    return _mm256_loadu_si256((const void *)at);
}

/* A number's digits in eight groups of four. One of another kind gets weights that are NaN. */
SDTF_INLINE __m256i fours_of(const char *at, const char *end, const sdtf_group_weights **weights)
{
    static const sdtf_group_weights unknown = {.exact = NAN};
    *weights = &unknown;
    if (SDTF_UNLIKELY(end - at < SDTF_NUMBER_ROOM))
        return _mm256_setzero_si256();
    const size_t sign = *at == '-';
    at += sign;
    const __m256i text = load_32(at);
    /* Of the bytes in a checked number and just after it, only digits have bit 4 without bit 6. */
    uint64_t stops = ~(uint64_t)(uint32_t)_mm256_movemask_epi8(
        _mm256_andnot_si256(_mm256_add_epi8(text, text), _mm256_slli_epi16(text, 3)));
    const size_t whole = _tzcnt_u64(stops), point = at[whole] == '.';
    const size_t length = _tzcnt_u64(stops & (stops - point));
    if (SDTF_UNLIKELY(whole > SDTF_MOST_WHOLE_DIGITS || length >= 32 || (at[length] | 0x20) == 'e'))
        return _mm256_setzero_si256();
    *weights = &sdtf_weights_by_whole_digits[whole][sign];
    __m256i before = load_32(sdtf_digit_masks + 32 - whole);
    __m256i after = _mm256_xor_si256(before, load_32(sdtf_digit_masks + 32 - (length - point)));
    __m256i digits =
        _mm256_or_si256(_mm256_and_si256(text, before), _mm256_and_si256(load_32(at + 1), after));
    return _mm256_madd_epi16(_mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10)),
                             _mm256_set1_epi32(1 << 16 | 100));
}

/* Of two numbers, each as four groups of eight digits in a half. */
SDTF_INLINE __m256i groups_of(const char *const *starts, const char *end,
                              const sdtf_group_weights **weights)
{
    __m256i fours = _mm256_packs_epi32(fours_of(starts[0], end, weights),
                                       fours_of(starts[1], end, weights + 1));
    return _mm256_permute4x64_epi64(_mm256_madd_epi16(fours, _mm256_set1_epi32(1 << 16 | 10000)),
                                    _MM_SHUFFLE(3, 1, 2, 0));
}

/* The sum of each of four vectors. */
SDTF_INLINE __m256d add_across(const __m256d each[4])
{
    __m256d ab = _mm256_hadd_pd(each[0], each[1]), cd = _mm256_hadd_pd(each[2], each[3]);
    return _mm256_permute2f128_pd(ab, cd, 0x21) + _mm256_blend_pd(ab, cd, 0xc);
}

static uint64_t convert(const char *const *starts, size_t count, const char *end, double *out)
{
    assert(count <= SDTF_CONVERTED_AT_ONCE);
    _Alignas(32) int32_t groups[SDTF_CONVERTED_AT_ONCE][4];
    const sdtf_group_weights *weights[SDTF_CONVERTED_AT_ONCE];
    count -= count % 4;
    for (size_t i = 0; i < count; i += 2)
        _mm256_store_si256((void *)groups[i], groups_of(starts + i, end, weights + i));
    uint64_t done = 0;
    for (size_t i = 0; i < count; i += 4) {
        __m256d parts[4];
        const sdtf_group_weights **own = weights + i;
        for (size_t k = 0; k < 4; k++)
            parts[k] = _mm256_cvtepi32_pd(_mm_load_si128((const void *)groups[i + k])) *
                       _mm256_loadu_pd(own[k]->rest);
        __m256d rest = add_across(parts);
        __m256d exact = _mm256_cvtepi32_pd(_mm_setr_epi32(groups[i][0], groups[i + 1][0],
                                                          groups[i + 2][0], groups[i + 3][0])) *
                        _mm256_setr_pd(own[0]->exact, own[1]->exact, own[2]->exact, own[3]->exact);
        __m256d nearer = exact + rest * (1 - 0x1p-50), farther = exact + rest * (1 + 0x1p-50);
        _mm256_storeu_pd(out + i, nearer);
        done |= (uint64_t)_mm256_movemask_pd(_mm256_cmp_pd(nearer, farther, _CMP_EQ_OQ)) << i;
    }
    return done;
}

#endif
