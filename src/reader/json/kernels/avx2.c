#include "reader/os/compiler.h"

#include <immintrin.h>

SDTF_INLINE uint64_t find_in_half(const char *at, char fold, char wanted)
{
    __m256i bytes = _mm256_or_si256(_mm256_loadu_si256((const void *)at), _mm256_set1_epi8(fold));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(wanted)));
}

SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    return find_in_half(at, fold, wanted) | find_in_half(at + 32, fold, wanted) << 32;
}

/* Two stores cost less than joining the halves, which `volatile` keeps the compiler from doing. */
SDTF_INLINE void find_into(uint64_t *bits, const char *at, char fold, char wanted)
{
    typedef volatile uint32_t SDTF_MAY_ALIAS half;
    half *halves = (half *)bits;
    halves[0] = (uint32_t)find_in_half(at, fold, wanted);
    halves[1] = (uint32_t)find_in_half(at + 32, fold, wanted);
}

#define FIND_INTO find_into

typedef uint64_t words SDTF_VECTOR_OF(32);

SDTF_INLINE uint32_t top_bits(words bits)
{
    return (uint32_t)_mm256_movemask_pd((__m256d)bits);
}

SDTF_INLINE words spread(uint32_t bits)
{
    const words own = {1, 2, 4, 8};
    return (words)((own & bits) == own);
}

#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_avx2_kernel = {measure, seek, sift};
