/* Descriptors: opening, describing, reading and writing. */
#include "reader/os/shared.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

void sdtf_os_path_base(const char *path, sdtf_os_path *out)
{
    if (path[0] == '/')
        out->text[0] = '\0';
    else if (getcwd(out->text, sizeof out->text - 1))
        memcpy(out->text + strlen(out->text), "/", sizeof "/");
    else
        memcpy(out->text, "./", sizeof "./");
}

int sdtf_os_open(const char *path, int *fd)
{
    while ((*fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

int sdtf_os_duplicate(int fd, int *copy)
{
    *copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return *copy < 0 ? errno : 0;
}

int sdtf_os_close(int fd)
{
    return fd < 0 || close(fd) == 0 || errno == EINTR ? 0 : errno;
}

static uint64_t nanoseconds(struct timespec time)
{
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

int sdtf_os_examine(int fd, const char *path, sdtf_os_info *out)
{
    struct stat file;
    bool found = (path ? lstat(path, &file) : fstat(fd, &file)) == 0;
    *out = (sdtf_os_info){.link = path && found && S_ISLNK(file.st_mode)};
    if (!found || (path && out->link && stat(path, &file) != 0))
        return errno;
    out->size = (uint64_t)file.st_size;
    out->identity = sdtf_os_identity((uint64_t)file.st_dev, (uint64_t)file.st_ino);
    out->modified = nanoseconds(file.st_mtim);
    out->changed = nanoseconds(file.st_ctim);
    out->names = file.st_nlink;
    out->regular = S_ISREG(file.st_mode);
    out->seekable = out->regular || S_ISBLK(file.st_mode);
    out->folder = S_ISDIR(file.st_mode);
    out->pipe = S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode);
    out->stored = file.st_blocks > 0;
    return 0;
}

/* After a read or write has failed: waits for the event if that is all it lacked. */
static bool may_retry(int fd, short event)
{
    if (errno != EAGAIN || !(fcntl(fd, F_GETFL) & O_NONBLOCK))
        return errno == EINTR;
    return poll(&(struct pollfd){.fd = fd, .events = event}, 1, -1) >= 0 || errno == EINTR;
}

int sdtf_os_read(int fd, uint64_t offset, void *to, size_t size, size_t *got)
{
    ssize_t count;
    size = sdtf_os_portion(size);
    do
        count = offset == SDTF_OS_NEXT ? read(fd, to, size) : pread(fd, to, size, (off_t)offset);
    while (count < 0 && may_retry(fd, POLLIN));
    *got = count < 0 ? 0 : (size_t)count;
    return count < 0 ? errno : 0;
}

int sdtf_os_write(int fd, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(fd, (const char *)data + done, sdtf_os_portion(size - done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0 || !may_retry(fd, POLLOUT))
            return count == 0 ? EIO : errno;
    }
    return 0;
}

const char *sdtf_os_error_text(int number, char *text, size_t capacity)
{
    snprintf(text, capacity, "system error");
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain) {
        locale_t before = uselocale(plain);
        strerror_r(number, text, capacity);
        uselocale(before);
        freelocale(plain);
    }
    return text;
}
