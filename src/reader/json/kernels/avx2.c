#include "reader/os/compiler.h"

#include <immintrin.h>

SDTF_INLINE uint64_t find_in_half(const char *at, char fold, char wanted)
{
    __m256i text = _mm256_or_si256(_mm256_loadu_si256((const void *)at), _mm256_set1_epi8(fold));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(text, _mm256_set1_epi8(wanted)));
}

SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    return find_in_half(at, fold, wanted) | find_in_half(at + 32, fold, wanted) << 32;
}

#define GATHERS_SLOWLY

typedef int8_t characters SDTF_VECTOR_OF(32);

/* Two stores cost less than joining the halves, which `volatile` keeps the compiler from doing. */
SDTF_INLINE void gather(characters flags, uint64_t *bits, size_t part)
{
    typedef volatile uint32_t SDTF_MAY_ALIAS half;
    ((half *)bits)[part] = (uint32_t)_mm256_movemask_epi8((__m256i)flags);
}

typedef uint64_t words SDTF_VECTOR_OF(32);

SDTF_INLINE uint32_t top_bits(words bits)
{
    return (uint32_t)_mm256_movemask_pd((__m256d)bits);
}

SDTF_INLINE words spread(uint32_t bits)
{
    typedef int64_t flags SDTF_VECTOR_OF(32);
    static const flags choices[] = {
        {0, 0, 0, 0},   {-1, 0, 0, 0},   {0, -1, 0, 0},   {-1, -1, 0, 0},
        {0, 0, -1, 0},  {-1, 0, -1, 0},  {0, -1, -1, 0},  {-1, -1, -1, 0},
        {0, 0, 0, -1},  {-1, 0, 0, -1},  {0, -1, 0, -1},  {-1, -1, 0, -1},
        {0, 0, -1, -1}, {-1, 0, -1, -1}, {0, -1, -1, -1}, {-1, -1, -1, -1}};
    return (words)choices[bits & 15];
}

#include "reader/json/kernels/doubles_x86.h"
#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_avx2_kernel = {measure, seek, sift, convert};
