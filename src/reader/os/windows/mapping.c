#include "reader/os/windows/win32.h"

#include <assert.h>

enum { LONGEST_HINT = 16 << 20 };

int sdtf_os_map(int fd, uint64_t offset, size_t size, bool writable, void **out)
{
    assert(offset % SDTF_OS_MAP_STEP == 0);
    HANDLE section = CreateFileMappingW(sdtf_win_handle(fd), NULL,
                                        writable ? PAGE_READWRITE : PAGE_READONLY, 0, 0, NULL);
    *out = section ? MapViewOfFile(section, writable ? FILE_MAP_WRITE : FILE_MAP_READ,
                                   (DWORD)(offset >> 32), (DWORD)offset, size)
                   : NULL;
    int failure = sdtf_win_check(*out);
    if (section)
        CloseHandle(section);
    return failure;
}

void sdtf_os_unmap(const void *mapping, size_t size)
{
    if (size > 0)
        UnmapViewOfFile(mapping);
}

/* Left to itself, Windows reads a few pages for each fault. */
void sdtf_os_announce(const void *mapping, size_t mapped, size_t offset, size_t size, bool at_once)
{
    assert(offset <= mapped);
    size = size < mapped - offset ? size : mapped - offset;
    WIN32_MEMORY_RANGE_ENTRY range = {(char *)mapping + offset,
                                      at_once || size < LONGEST_HINT ? size : LONGEST_HINT};
    PrefetchVirtualMemory(GetCurrentProcess(), 1, &range, 0);
}
