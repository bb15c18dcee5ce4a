/* Linked with tests/reader/asset/agreement.c, which holds every kernel that is available to the
 * plain path. This names them. */
#include <sdtf.h>
#include <stdio.h>

int main(void)
{
    for (sdtf_kernel each = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(each); each++)
        if (sdtf_kernel_available(each))
            puts(sdtf_kernel_name(each));
    return 0;
}
