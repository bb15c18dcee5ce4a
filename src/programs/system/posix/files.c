#include "programs/system/system.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

int system_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0 ? 0 : errno;
}

int system_list(const char *folder, void (*found)(void *user, const char *name), void *user)
{
    DIR *names = opendir(folder);
    if (!names)
        return errno;
    for (const struct dirent *each; (each = readdir(names));)
        found(user, each->d_name);
    closedir(names);
    return 0;
}

uint64_t system_position(int fd)
{
    return (uint64_t)lseek(fd, 0, SEEK_CUR);
}
