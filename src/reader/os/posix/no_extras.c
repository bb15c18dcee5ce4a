#include "reader/os/posix/extras.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#ifdef O_SEARCH
const int sdtf_extra_search_flag = O_SEARCH;
#else
const int sdtf_extra_search_flag = O_RDONLY;
#endif

uint32_t sdtf_os_cores(void)
{
#ifdef _SC_NPROCESSORS_ONLN
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (cores > 1)
        return (uint32_t)cores;
#endif
    return 1;
}

bool sdtf_extra_is_privileged(void)
{
    return getuid() != geteuid() || getgid() != getegid();
}

/* POSIX cannot tell whether a file has an ACL. If it has, the group's bits may be meant for one
 * user, and the others' bits for all but one. So only the owner's are safe. */
unsigned sdtf_extra_inherit_acl(int fd, const char *path, bool same_group)
{
    (void)fd, (void)path, (void)same_group;
    return 0700;
}

/* clang-format off */
void sdtf_os_announce(const void *mapping, size_t mapped, size_t offset, size_t size, bool at_once)
    { (void)at_once; sdtf_posix_announce(mapping, mapped, offset, size); }
bool sdtf_extra_steer(pthread_attr_t *attributes) { (void)attributes; return false; }
void sdtf_extra_unsteer(pthread_t creator) { (void)creator; }
uint64_t sdtf_extra_random(void) { return 0; }
int sdtf_extra_open_nameless(const char *folder, unsigned mode)
    { (void)folder, (void)mode; return -1; }
int sdtf_extra_give_name(int fd, const char *name) { (void)fd, (void)name; return ENOSYS; }
int sdtf_extra_rename_new(const char *from, const char *to) { (void)from, (void)to; return ENOSYS; }
/* clang-format on */
