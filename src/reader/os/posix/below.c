/* Opening below a folder takes three steps. The text of the path must not climb out. Then the
 * system resolves its links, and the result must lie in the folder. Last, that result is opened one
 * name at a time with no link followed, so a link that was made after the check only fails. */
#include "reader/os/posix/extras.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

_Static_assert(sizeof(sdtf_os_path) >= PATH_MAX, "realpath writes up to PATH_MAX bytes");

/* Not blocking, since the name may be that of a pipe. */
enum { READ_FLAGS = O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK };

/* `rest` is empty, or starts with a slash. It is left as it was. */
static int open_stepwise(const char *root, char *rest, int *fd)
{
    int folder_flags = sdtf_extra_search_flag | O_DIRECTORY | O_CLOEXEC;
    *fd = open(root, *rest ? folder_flags : READ_FLAGS);
    int failure = *fd < 0 ? errno : 0;
    while (!failure && *rest) {
        const char *name = rest + 1;
        rest += 1 + strcspn(name, "/");
        char after = *rest;
        int parent = *fd;
        *rest = '\0';
        *fd = openat(parent, *name ? name : ".", O_NOFOLLOW | (after ? folder_flags : READ_FLAGS));
        *rest = after;
        failure = *fd < 0 ? errno : 0;
        close(parent);
    }
    return failure;
}

int sdtf_os_open_below(const char *folder, const char *path, unsigned flags, int *fd,
                       sdtf_os_path *real)
{
    bool absolute = path[0] == '/', discreet = flags & SDTF_OS_DISCREET;
    if (!(flags & SDTF_OS_ANYWHERE) && (absolute || sdtf_os_climbs_out(path)))
        return SDTF_OS_OUTSIDE;
    char joined[PATH_MAX], root[PATH_MAX], own[PATH_MAX], *target = real ? real->text : own;
    if ((size_t)snprintf(joined, PATH_MAX, "%s/%s", absolute ? "" : folder, path) >= PATH_MAX)
        return ENAMETOOLONG;
    if (flags & SDTF_OS_ANYWHERE) {
        bool found = !real || realpath(joined, target);
        return found && (!fd || (*fd = open(joined, READ_FLAGS)) >= 0) ? 0 : errno;
    }
    if (!realpath(folder, root))
        return errno;
    if (!realpath(joined, target))
        return discreet ? SDTF_OS_OUTSIDE : errno;
    char *rest = sdtf_os_part_below(root, target, discreet);
    return !rest ? SDTF_OS_OUTSIDE : fd ? open_stepwise(root, rest, fd) : 0;
}
