/* A stamp is an extended attribute with the file's time of modification. It stays with the file
 * through any write, and a copy either keeps both or has no stamp. */
#include "reader/os/os.h"

#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define NAME "user.sdtf.index"

typedef struct stamp {
    char text[48];
} stamp;

enum { TAG_DIGITS = 8 };

static stamp stamp_now(int fd, uint32_t tag)
{
    stamp now = {""};
    struct stat file;
    if (fstat(fd, &file) == 0)
        snprintf(now.text, sizeof now.text, "%08x %lld.%09ld", (unsigned)tag,
                 (long long)file.st_mtim.tv_sec, (long)file.st_mtim.tv_nsec);
    return now;
}

void sdtf_os_stamp(int fd, uint32_t tag)
{
    /* A network file system sets the time when the bytes arrive. */
    if (fdatasync(fd) != 0)
        return;
    stamp now = stamp_now(fd, tag);
    fsetxattr(fd, NAME, now.text, strlen(now.text), 0);
}

bool sdtf_os_stamp_is_broken(int fd, uint32_t tag)
{
    stamp then = {""};
    if (fgetxattr(fd, NAME, then.text, sizeof then.text - 1) <= 0)
        return false;
    stamp now = stamp_now(fd, tag);
    return memcmp(then.text, now.text, TAG_DIGITS) == 0 && strcmp(then.text, now.text) != 0;
}
