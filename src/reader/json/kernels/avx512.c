#include "reader/os/compiler.h"

#include <immintrin.h>

SDTF_INLINE uint64_t find(const char *at, char fold, char wanted)
{
    __m512i bytes = _mm512_or_si512(_mm512_loadu_si512(at), _mm512_set1_epi8(fold));
    return _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(wanted));
}

typedef uint64_t words SDTF_VECTOR_OF(64);

SDTF_INLINE uint32_t top_bits(words bits)
{
    return _mm512_movepi64_mask((__m512i)bits);
}

SDTF_INLINE words spread(uint32_t bits)
{
    return (words)_mm512_movm_epi64((__mmask8)bits);
}

#include "reader/json/kernels/doubles_x86.h"
#include "reader/json/kernels/passes.h"

const sdtf_kernel_code sdtf_avx512_kernel = {measure, seek, sift, convert};
