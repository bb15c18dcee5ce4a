/* What the POSIX version leaves to linux/, or else to no_extras.c. Either also has sdtf_os_announce
 * and sdtf_os_cores, and linux/ has its own versions of heap.c and plain.c. */
#ifndef SDTF_OS_POSIX_EXTRAS_H
#define SDTF_OS_POSIX_EXTRAS_H

#include "reader/os/shared.h"

#include <pthread.h>

/* The flag with which to open a folder only to look names up in it. */
extern const int sdtf_extra_search_flag;

/* Whether the process has rights that whoever set its environment may lack. */
bool sdtf_extra_is_privileged(void);

/* How far the kernel may read ahead of a fault. */
enum { SDTF_READAHEAD_REACH = 16 << 20 };

/* sdtf_os_announce as POSIX can do it, for both versions to build on. */
void sdtf_posix_announce(const void *mapping, size_t mapped, size_t offset, size_t size);

/* Keeps a new thread off the caller's core, or returns false. The thread then undoes that. */
bool sdtf_extra_steer(pthread_attr_t *attributes);
void sdtf_extra_unsteer(pthread_t creator);

/* Random bits, or 0. */
uint64_t sdtf_extra_random(void);

/* A descriptor of a file with no name, or -1. Without a folder it lies in memory. */
int sdtf_extra_open_nameless(const char *folder, unsigned mode);
int sdtf_extra_give_name(int fd, const char *name);

/* A rename that replaces nothing; ENOSYS or EINVAL where there is none. */
int sdtf_extra_rename_new(const char *from, const char *to);

/* Carries over the ACL of `path`. Returns which of its permission bits are then safe for `fd`. */
unsigned sdtf_extra_inherit_acl(int fd, const char *path, bool same_group);

#endif
