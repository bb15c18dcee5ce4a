/* What posix/ and windows/ do alike. */
#ifndef SDTF_OS_SHARED_H
#define SDTF_OS_SHARED_H

#include "reader/os/os.h"

/* The factor keeps the numbers of two devices apart. */
static inline uint64_t sdtf_os_identity(uint64_t device, uint64_t number)
{
    return number + device * UINT64_C(0x9e3779b97f4a7c15);
}

/* As much as one read or write may take: macOS and Windows refuse some gigabytes. */
static inline size_t sdtf_os_portion(size_t size)
{
    return size < 1 << 30 ? size : 1 << 30;
}

/* The first `keep` bytes of `path`, which may lie in `out`, and then `tail`. */
int sdtf_os_join(const char *path, size_t keep, const char *tail, sdtf_os_path *out);

/* Told from the text alone, so that the answer says nothing of which files exist out there. */
bool sdtf_os_climbs_out(const char *path);

/* What `target` has after `root`: nothing, or a slash and more. Both are absolute and without
 * links. NULL if it lies outside, or if `discreet` and one of those names starts with a dot. */
char *sdtf_os_part_below(const char *root, char *target, bool discreet);

#endif
