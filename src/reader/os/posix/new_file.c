/* Scratch files, and new files that replace old ones. Both are made in the folder that they belong
 * to: with no name where the system can, so that a kill leaves nothing behind, and else under a
 * hidden one. Sealing gives a new file a hidden name, and a rename then publishes it. */
#include "reader/os/posix/extras.h"
#include "reader/os/temporary.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

/* Hard to guess, so that nobody takes it first. Whoever did would only make the write fail. */
static int hidden_name(const char *beside, sdtf_os_path *out)
{
    static atomic_uint calls;
    uint64_t unique = sdtf_extra_random();
    struct timespec now;
    if (!unique && clock_gettime(CLOCK_MONOTONIC, &now) == 0)
        unique = (uint64_t)getpid() << 40 ^ (uint64_t)now.tv_nsec << 10 ^ calls++;
    return sdtf_os_hidden_name(beside, unique, out);
}

static int open_hidden(sdtf_os_new_file *file, mode_t mode)
{
    const char *path = file->final.text;
    sdtf_os_path folder;
    int failure = sdtf_os_join(path, sdtf_os_folder_length(path), ".", &folder);
    if (failure || (file->fd = sdtf_extra_open_nameless(folder.text, mode)) >= 0 ||
        (failure = hidden_name(path, &file->temporary)))
        return failure;
    file->fd = open(file->temporary.text, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
    return sdtf_os_named(file, file->fd < 0 ? errno : 0);
}

int sdtf_os_open_scratch(const char **folder, bool or_memory, int *fd)
{
    if (!*folder && !sdtf_extra_is_privileged())
        *folder = getenv("TMPDIR");
    if (!*folder || !**folder)
        *folder = "/tmp";
    sdtf_os_new_file file;
    sdtf_os_clear(&file, 0);
    int failure = sdtf_os_join(*folder, strlen(*folder), "/", &file.final);
    if (!failure)
        failure = open_hidden(&file, 0600);
    if (file.temporary.text[0])
        unlink(file.temporary.text);
    *fd = failure && or_memory ? sdtf_extra_open_nameless(NULL, 0600) : file.fd;
    return *fd < 0 ? failure : 0;
}

/* /dev/stdout and /dev/fd/N stand for an open descriptor. On Linux they lead to a link of /proc. */
static bool is_descriptor(const char *path)
{
    struct stat link, proc;
    if (strncmp(path, "/dev/fd/", 8) == 0 && sdtf_os_folder_length(path) == 8)
        return true;
    return lstat(path, &link) == 0 && S_ISLNK(link.st_mode) && lstat("/proc/self", &proc) == 0 &&
           link.st_dev == proc.st_dev;
}

/* Not realpath: the last link may point at a file that does not exist yet. */
static int follow_links(sdtf_os_path *path)
{
    for (int links = 0; links <= MAX_LINKS; links++) {
        sdtf_os_path next;
        ssize_t size = readlink(path->text, next.text, sizeof next.text - 1);
        if (size < 0)
            return errno == EINVAL || errno == ENOENT ? 0 : errno;
        if (is_descriptor(path->text))
            return 0;
        next.text[size] = '\0';
        size_t keep = next.text[0] == '/' ? 0 : sdtf_os_folder_length(path->text);
        if (sdtf_os_join(path->text, keep, next.text, path) != 0)
            return ENAMETOOLONG;
    }
    return ELOOP;
}

/* A descriptor of this process is shared, so that the bytes go where its owner's next write would.
 * One of another process can only be appended to. */
static int open_direct(sdtf_os_new_file *file, bool descriptor)
{
    const char *path = file->final.text;
    int fd = descriptor ? (int)strtol(path + sdtf_os_folder_length(path), NULL, 10) : -1;
    sdtf_os_info own;
    file->direct = true;
    if (descriptor && sdtf_os_examine(fd, NULL, &own) == 0 && own.identity == file->old.identity)
        return sdtf_os_duplicate(fd, &file->fd);
    file->fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC | (descriptor ? O_APPEND : 0));
    return file->fd < 0 ? errno : 0;
}

/* The file is private until now, and stays so if this fails. Only a privileged process can give a
 * file away. */
static void inherit_access(int fd, const char *path)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return;
    bool same_group =
        fchown(fd, old.st_uid, old.st_gid) == 0 || fchown(fd, (uid_t)-1, old.st_gid) == 0;
    fchmod(fd, old.st_mode & sdtf_extra_inherit_acl(fd, path, same_group));
}

static int open_part(sdtf_os_new_file *file)
{
    const char *part = file->temporary.text;
    if (sdtf_os_name_part(file, (unsigned)getpid()) != 0)
        return ENAMETOOLONG;
    int how = O_WRONLY | O_CLOEXEC | O_NOFOLLOW |
              (file->flags & SDTF_OS_RESUME ? O_APPEND : O_CREAT | O_EXCL);
    mode_t mode = file->replaces ? 0600 : 0666;
    file->fd = open(part, how, mode);
    /* A killed run can have left that name, and in a container had the same process id. */
    if (file->fd < 0 && errno == EEXIST && unlink(part) == 0)
        file->fd = open(part, how, mode);
    return file->fd < 0 ? errno : 0;
}

int sdtf_os_create(sdtf_os_new_file *file, const char *path, const char *like, unsigned flags)
{
    assert(flags & SDTF_OS_PART ? !like : !flags);
    sdtf_os_clear(file, flags);
    int failure = sdtf_os_join(path, 0, path, &file->final);
    if (failure || flags & SDTF_OS_PART)
        return failure ? failure : open_part(file);
    int missing = sdtf_os_examine(-1, path, &file->old);
    if (missing && (missing != ENOENT || !path[sdtf_os_folder_length(path)]))
        return missing;
    if ((failure = follow_links(&file->final)))
        return failure;
    bool descriptor = !missing && is_descriptor(file->final.text);
    if (descriptor || (!missing && !file->old.regular))
        return open_direct(file, descriptor);
    /* Renaming would get round the protection of a read-only file. */
    if (!missing && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0)
        return errno;
    file->replaces = !missing;
    like = missing ? like : path;
    failure = open_hidden(file, like ? 0600 : 0666);
    if (!failure && like)
        inherit_access(file->fd, like);
    return failure;
}

static int flush(int fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync leaves the bytes in the drive's cache. */
    if (fcntl(fd, F_FULLFSYNC) == 0)
        return 0;
#endif
    return fsync(fd) != 0 && errno != EINVAL ? errno : 0;
}

int sdtf_os_seal(sdtf_os_new_file *file, bool sync)
{
    if (file->fd < 0)
        return 0;
    /* A part gets its rights only now, since they may not allow opening it again. */
    if (file->flags & SDTF_OS_PART && file->replaces)
        inherit_access(file->fd, file->final.text);
    int failure = !file->direct && sync ? flush(file->fd) : 0;
    if (!failure && !file->direct && !file->temporary.text[0] &&
        !(failure = hidden_name(file->final.text, &file->temporary)))
        failure = sdtf_os_named(file, sdtf_extra_give_name(file->fd, file->temporary.text));
    int closing = sdtf_os_close(file->fd);
    file->fd = -1;
    return failure ? failure : closing;
}

/* A link cannot replace anything. Where the file system has none, it has to do to look first. */
static int rename_new(const char *from, const char *to)
{
    struct stat taken;
    int failure = sdtf_extra_rename_new(from, to);
    if (failure != ENOSYS && failure != EINVAL)
        return failure;
    if (link(from, to) == 0)
        return unlink(from) == 0 ? 0 : errno;
    return lstat(to, &taken) == 0 ? EEXIST : rename(from, to) == 0 ? 0 : errno;
}

int sdtf_os_publish(sdtf_os_new_file *file)
{
    assert(file->fd < 0);
    const char *from = file->temporary.text, *to = file->final.text;
    int failure = 0;
    if (file->flags & SDTF_OS_KEEP_OLD)
        failure = rename_new(from, to);
    else if (!file->direct && rename(from, to) != 0)
        failure = errno;
    if (!failure)
        file->temporary.text[0] = '\0';
    return failure;
}

void sdtf_os_discard(sdtf_os_new_file *file)
{
    sdtf_os_close(file->fd);
    if (file->temporary.text[0])
        unlink(file->temporary.text);
}

int sdtf_os_link(const sdtf_os_new_file *file, const char *path, sdtf_os_new_file *twin)
{
    sdtf_os_clear(twin, 0);
    int failure = hidden_name(path, &twin->temporary);
    if (!failure && link(file->temporary.text, twin->temporary.text) != 0)
        failure = errno;
    return sdtf_os_named(twin, failure);
}
