/* For a system without huge pages, stamps and copying inside the kernel. */
#include "reader/os/os.h"

#include <stdlib.h>

/* clang-format off */
void *sdtf_os_reserve(size_t size) { return calloc(1, size); }
void sdtf_os_stamp(int fd, uint32_t tag) { (void)fd, (void)tag; }
bool sdtf_os_stamp_is_broken(int fd, uint32_t tag) { (void)fd, (void)tag; return false; }
uint64_t sdtf_os_copy(int from, uint64_t offset, uint64_t length, int to)
    { (void)from, (void)offset, (void)length, (void)to; return 0; }
/* clang-format on */
