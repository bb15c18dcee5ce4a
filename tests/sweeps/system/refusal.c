#include "refusal.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* A call that is RESUMED must be made again after EINTR. An old system has no NEW one. */
typedef enum kind { PLAIN, MEMORY, RESUMED, NEW } kind;

static _Thread_local struct plan {
    bool armed, old_system, lasting;
    int number;       /* the errno */
    long left;        /* calls before the one that fails */
    const char *call; /* that one, once it has */
} plan;

static bool refuses(const char *call, kind of)
{
    if (!plan.armed)
        return false;
    if (of == NEW && plan.old_system) {
        errno = ENOSYS;
        return true;
    }
    bool fits = plan.number == EINTR ? of == RESUMED : of != MEMORY || plan.number == ENOMEM;
    if (!fits || !(plan.left-- == 0 || (plan.lasting && plan.call == call)))
        return false;
    plan.call = call;
    errno = plan.number;
    return true;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names */
#define WRAP(of, type, name, failure, parameters, ...)                                             \
    extern __typeof__(name) __real_##name;                                                         \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        static const char call[] = #name;                                                          \
        return refuses(call, of) ? (failure) : __real_##name(__VA_ARGS__);                         \
    }

/* clang-format off */
WRAP(MEMORY, void *, malloc, NULL, (size_t size), size)
WRAP(MEMORY, void *, calloc, NULL, (size_t count, size_t size), count, size)
WRAP(MEMORY, void *, realloc, NULL, (void *block, size_t size), block, size)
WRAP(MEMORY, void *, mremap, MAP_FAILED, (void *from, size_t had, size_t size, int flags, void *to),
     from, had, size, flags, to)
WRAP(MEMORY, void *, mmap64, MAP_FAILED, (void *at, size_t size, int rights, int flags, int fd, off_t offset),
     at, size, rights, flags, fd, offset)
WRAP(PLAIN, int, open64, -1, (const char *path, int flags, mode_t mode), path, flags, mode)
WRAP(PLAIN, int, openat64, -1, (int fd, const char *path, int flags, mode_t mode), fd, path, flags, mode)
WRAP(PLAIN, int, close, (__real_close(fd), errno = plan.number, -1), (int fd), fd)
WRAP(PLAIN, int, fstat64, -1, (int fd, struct stat64 *out), fd, out)
WRAP(PLAIN, int, stat64, -1, (const char *path, struct stat64 *out), path, out)
WRAP(PLAIN, int, lstat64, -1, (const char *path, struct stat64 *out), path, out)
WRAP(PLAIN, char *, realpath, NULL, (const char *path, char *out), path, out)
WRAP(PLAIN, char *, getcwd, NULL, (char *out, size_t size), out, size)
WRAP(RESUMED, ssize_t, read, -1, (int fd, void *to, size_t size), fd, to, size)
WRAP(RESUMED, ssize_t, pread64, -1, (int fd, void *to, size_t size, off_t at), fd, to, size, at)
WRAP(RESUMED, ssize_t, write, -1, (int fd, const void *from, size_t size), fd, from, size)
WRAP(PLAIN, int, faccessat, -1, (int fd, const char *path, int mode, int flags), fd, path, mode, flags)
WRAP(PLAIN, int, fchown, -1, (int fd, uid_t user, gid_t group), fd, user, group)
WRAP(PLAIN, int, fchmod, -1, (int fd, mode_t mode), fd, mode)
WRAP(PLAIN, int, link, -1, (const char *from, const char *to), from, to)
WRAP(PLAIN, int, rename, -1, (const char *from, const char *to), from, to)
WRAP(PLAIN, int, pthread_attr_init, errno, (pthread_attr_t *out), out)
WRAP(PLAIN, int, pthread_create, errno,
     (pthread_t *out, const pthread_attr_t *how, void *(*work)(void *), void *user), out, how, work, user)
WRAP(NEW, int, access, -1, (const char *path, int mode), path, mode) /* it looks for /proc */
WRAP(NEW, int, linkat, -1, (int at, const char *from, int in, const char *to, int flags), at, from, in, to, flags)
WRAP(NEW, int, renameat2, -1, (int at, const char *from, int in, const char *to, unsigned flags),
     at, from, in, to, flags)
WRAP(NEW, int, madvise, -1, (void *at, size_t size, int advice), at, size, advice)
WRAP(NEW, int, memfd_create, -1, (const char *name, unsigned flags), name, flags)
WRAP(NEW, ssize_t, getrandom, -1, (void *out, size_t size, unsigned flags), out, size, flags)
WRAP(NEW, ssize_t, copy_file_range, -1, (int from, off_t *at, int to, off_t *in, size_t size, unsigned flags),
     from, at, to, in, size, flags)
WRAP(NEW, int, sched_getaffinity, -1, (pid_t process, size_t size, cpu_set_t *out), process, size, out)
WRAP(NEW, int, pthread_getaffinity_np, errno, (pthread_t thread, size_t size, cpu_set_t *out), thread, size, out)
WRAP(NEW, ssize_t, getxattr, -1, (const char *path, const char *name, void *out, size_t size), path, name, out, size)
WRAP(NEW, int, fremovexattr, -1, (int fd, const char *name), fd, name)
/* clang-format on */

/* No test needs its files to outlast a power cut, and thousands of these would take minutes. */
int __wrap_fsync(int fd)
{
    (void)fd;
    return refuses("fsync", PLAIN) ? -1 : 0;
}

int __wrap_fdatasync(int fd)
{
    return __wrap_fsync(fd);
}
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

/* Sockets are left out: a server in this process closes its own when it likes. */
static int count_descriptors(void)
{
    int count = 0;
    struct stat file;
    for (int fd = 0; fd < 32; fd++)
        count += fstat(fd, &file) == 0 && !S_ISSOCK(file.st_mode);
    return count;
}

/* False if the act ended before the call that was to fail. */
static bool attempt(scenario steps, struct plan wanted)
{
    sdtf_error error = {0};
    if (steps.prepare)
        steps.prepare();
    int descriptors = count_descriptors();
    plan = wanted;
    sdtf_status status = steps.act(&error);
    plan.armed = false;
    bool told = error.status == status && plan.call && plan.number != EINTR &&
                (status == SDTF_ERROR_MEMORY
                     ? plan.number == ENOMEM
                     : status == SDTF_ERROR_IO && error.system_error == plan.number);
    if ((status != SDTF_OK && !told) || count_descriptors() != descriptors)
        cr_assert_fail("call %ld, %s, with errno %d gave %s, and %d more descriptors: %s",
                       wanted.left, plan.call ? plan.call : "none", plan.number,
                       sdtf_status_name(status), count_descriptors() - descriptors, error.message);
    if (steps.check)
        steps.check(status == SDTF_OK);
    return plan.call;
}

void refuse_each_call(scenario steps)
{
    static const struct plan plans[] = {{.number = ENOMEM},
                                        {.number = EINTR},
                                        {.number = EIO, .lasting = true},
                                        {.number = ENOSPC, .old_system = true}};
    long refusals = 0;
    for (size_t i = 0; i < COUNT(plans); i++) {
        struct plan each = plans[i];
        for (each.armed = true; attempt(steps, each); each.left++)
            refusals++;
    }
    cr_assert(refusals > 0, "the linker has wrapped no call");
}
