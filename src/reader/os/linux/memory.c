/* Huge pages, for large blocks and for the content of a mapped file. A fault for every 4 KiB of
 * fresh memory can cost more than all the work that is then done in it. */
#include "reader/os/compiler.h"
#include "reader/os/posix/extras.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, FAULT_AROUND = 64 << 10 };

/* The size of a block's own mapping; 0 if it comes from malloc, which alone a sanitizer guards. */
static size_t mapped_size(size_t size)
{
    assert(size <= PTRDIFF_MAX);
    return SDTF_SANITIZED || size < SDTF_LARGE_BLOCK ? 0
                                                     : (size + HUGE_PAGE - 1) & -(size_t)HUGE_PAGE;
}

/* A huge page must be aligned, so this maps one too many and cuts off both ends. */
static void *map_aligned(size_t size)
{
    char *room =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)room & (HUGE_PAGE - 1);
    sdtf_os_unmap(room, before);
    munmap(room + before + size, HUGE_PAGE - before);
    madvise(room + before, size, MADV_HUGEPAGE);
    return room + before;
}

/* For a block that has or gets a mapping of its own. */
SDTF_NOINLINE static void *resize_large(void *block, size_t size, size_t new_size)
{
    size_t had = mapped_size(size), wanted = mapped_size(new_size);
    void *fresh = wanted ? map_aligned(wanted) : new_size ? malloc(new_size) : NULL;
    if (!block || (new_size > 0 && !fresh))
        return fresh;
    /* The memory pages move to the aligned place, and no byte is copied. */
    if (had && wanted) {
        if (mremap(block, had, wanted, MREMAP_MAYMOVE | MREMAP_FIXED, fresh) == fresh)
            return fresh;
        munmap(fresh, wanted);
        return NULL;
    }
    if (fresh)
        memcpy(fresh, block, size < new_size ? size : new_size);
    if (had)
        munmap(block, had);
    else
        free(block);
    return fresh;
}

void *sdtf_os_resize(void *block, size_t size, size_t new_size, bool zeroed)
{
    if (mapped_size(size) || mapped_size(new_size))
        return resize_large(block, size, new_size);
    if (new_size > 0)
        return block ? realloc(block, new_size) : zeroed ? calloc(1, new_size) : malloc(new_size);
    free(block);
    return NULL;
}

void *sdtf_os_reserve(size_t size)
{
    size_t wanted = mapped_size(size);
    if (!wanted)
        return calloc(1, size);
    void *block = mmap(NULL, wanted, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    madvise(block, wanted, MADV_NOHUGEPAGE);
    return block;
}

/* Whether the kernel reads a whole huge page for a fault on it. It has since Linux 5.18. */
static bool reads_huge_pages(const uint8_t *huge_page)
{
    size_t step = (size_t)sysconf(_SC_PAGESIZE);
    unsigned char cached = 0;
    (void)*(const volatile uint8_t *)huge_page;
    return mincore((void *)(huge_page + HUGE_PAGE - step), step, &cached) == 0 && cached & 1;
}

/* Content that enters the cache in huge pages maps many times faster ever after. Near its end they
 * are read one at a time, so that readahead does not run on into the attached buffer. */
static void load_start(const uint8_t *mapping, size_t mapped, size_t size)
{
    size_t huge = size - size % HUGE_PAGE;
    if (huge < 2 * HUGE_PAGE || madvise((void *)mapping, huge, MADV_HUGEPAGE) != 0) {
        sdtf_posix_announce(mapping, mapped, 0, size);
    } else if (size < mapped) {
        size_t near = huge > SDTF_READAHEAD_REACH ? huge - SDTF_READAHEAD_REACH : HUGE_PAGE;
        madvise((void *)(mapping + near), huge - near, MADV_RANDOM);
        if (near == HUGE_PAGE)
            sdtf_posix_announce(mapping, mapped, 0, HUGE_PAGE);
        if (!reads_huge_pages(mapping + near))
            sdtf_posix_announce(mapping, mapped, near, huge - near);
        sdtf_posix_announce(mapping, mapped, huge, size - huge);
    }
#ifdef MADV_POPULATE_READ
    /* One call in place of many faults. */
    if (size > FAULT_AROUND)
        madvise((void *)mapping, size, MADV_POPULATE_READ);
#endif
}

void sdtf_os_announce(const void *mapping, size_t mapped, size_t offset, size_t size, bool at_once)
{
    assert(!at_once || offset == 0);
    if (at_once)
        load_start(mapping, mapped, size < mapped ? size : mapped);
    else
        sdtf_posix_announce(mapping, mapped, offset, size);
}
