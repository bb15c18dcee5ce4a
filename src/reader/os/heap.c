/* For a system whose large blocks come from the heap like any other. */
#include "reader/os/os.h"

#include <stdlib.h>

void *sdtf_os_resize(void *block, size_t size, size_t new_size, bool zeroed)
{
    (void)size;
    if (new_size > 0)
        return zeroed ? calloc(1, new_size) : realloc(block, new_size);
    free(block);
    return NULL;
}
