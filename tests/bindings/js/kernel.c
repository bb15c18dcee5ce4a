/* Linked with tests/reader/asset/agreement.c, which holds every kernel that is available to the
 * plain path. This shows that the SIMD kernel is among them. */
#include "support.h"

#include "reader/asset/asset.h"
#include "reader/json/kernels/kernel.h"

Test(simd128, outlines_an_asset_unless_another_kernel_is_named)
{
    cr_assert(sdtf_kernel_available(SDTF_KERNEL_SIMD128));
    sdtf_asset *asset = open_json("{\"asset\":{\"version\":\"1.0\"},\"items\":[{}]}",
                                  &(sdtf_options){.flags = SDTF_FORCE_PAGED});
    cr_assert(asset->outline.kernel == &sdtf_simd128_kernel);
    sdtf_close(asset);
}

int main(void)
{
    return 0;
}
