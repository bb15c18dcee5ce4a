#include "reader/os/posix/extras.h"

#include <assert.h>
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ADVICE_STEP = 128 << 10 }; /* Linux cuts each advice to its window, by default this */

int sdtf_os_map(int fd, uint64_t offset, size_t size, bool writable, void **out)
{
    assert(offset % SDTF_OS_MAP_STEP == 0);
    void *start = writable ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)offset)
                           : mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, (off_t)offset);
    *out = start == MAP_FAILED ? NULL : start;
    return *out ? 0 : errno;
}

void sdtf_os_unmap(const void *mapping, size_t size)
{
    if (size > 0)
        munmap((void *)mapping, size);
}

void sdtf_posix_announce(const void *mapping, size_t mapped, size_t offset, size_t size)
{
    assert(offset <= mapped);
    size_t end = size < mapped - offset ? offset + size : mapped;
    /* The kernel's own readahead is the faster, so it keeps all but the part from which it would
     * run past the end. */
    if (end - offset > SDTF_READAHEAD_REACH && end == mapped)
        return;
    size_t at = end - offset > SDTF_READAHEAD_REACH ? end - SDTF_READAHEAD_REACH : offset;
    for (at -= at % (size_t)sysconf(_SC_PAGESIZE); at < end; at += ADVICE_STEP)
        posix_madvise((char *)mapping + at, end - at < ADVICE_STEP ? end - at : ADVICE_STEP,
                      POSIX_MADV_WILLNEED);
}
