#include "reader/json/kernels/kernel.h"
#include "reader/os/compiler.h"
#include "reader/os/os.h"

const char *sdtf_kernel_name(sdtf_kernel kernel)
{
    static const char *const names[] = {"auto", "portable", "avx2", "avx512", "neon", "simd128"};
    return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}

static const sdtf_kernel_code *find_named(sdtf_kernel kernel)
{
#if defined(__x86_64__)
    if (kernel == SDTF_KERNEL_AVX512 && sdtf_os_widest_vectors() >= SDTF_OS_AVX512)
        return &sdtf_avx512_kernel;
    if (kernel == SDTF_KERNEL_AVX2 && sdtf_os_widest_vectors() >= SDTF_OS_AVX2)
        return &sdtf_avx2_kernel;
#elif defined(__aarch64__) && !SDTF_BIG_ENDIAN
    if (kernel == SDTF_KERNEL_NEON)
        return &sdtf_neon_kernel;
#elif defined(__wasm_simd128__)
    if (kernel == SDTF_KERNEL_SIMD128)
        return &sdtf_simd128_kernel;
#endif
    return kernel == SDTF_KERNEL_PORTABLE ? &sdtf_portable_kernel : NULL;
}

const sdtf_kernel_code *sdtf_kernel_find(sdtf_kernel kernel)
{
    static const sdtf_kernel fastest_first[] = {SDTF_KERNEL_AVX512, SDTF_KERNEL_AVX2,
                                                SDTF_KERNEL_NEON, SDTF_KERNEL_SIMD128,
                                                SDTF_KERNEL_PORTABLE};
    const sdtf_kernel_code *code = find_named(kernel);
    for (size_t i = 0; kernel == SDTF_KERNEL_AUTO && !code; i++)
        code = find_named(fastest_first[i]);
    return code;
}

bool sdtf_kernel_available(sdtf_kernel kernel)
{
    return sdtf_kernel_find(kernel) != NULL;
}
