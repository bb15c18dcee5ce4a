/* Reading files in WebAssembly, which only Node.js can do: src/bindings/js/lib/node.ts has the
 * other side. Its paths are absolute, with forward slashes. Offsets and sizes cross as doubles. */
#include "reader/os/compiler.h"
#include "reader/os/os.h"

#include <errno.h>

/* Each returns its result, or else -errno. */
SDTF_WASM_IMPORT(files, open) int host_open(const char *path, bool wait);
SDTF_WASM_IMPORT(files, close) int host_close(int fd);
SDTF_WASM_IMPORT(files, read) int host_read(int fd, double offset, void *to, size_t size);
/* Stores the size, the time of the last write in ms, and whether it is a regular file. */
SDTF_WASM_IMPORT(files, examine) int host_examine(int fd, double facts[3]);
/* Stores the path without its links. Gives 1 if `path` or that lies outside the folder. */
SDTF_WASM_IMPORT(files, locate)
int host_locate(const char *folder, const char *path, bool anywhere, char *real, size_t capacity);

static int take_descriptor(int result, int *fd)
{
    *fd = result < 0 ? -1 : result;
    return result < 0 ? -result : 0;
}

void sdtf_os_path_base(const char *path, sdtf_os_path *out)
{
    (void)path;
    out->text[0] = '\0';
}

int sdtf_os_open(const char *path, int *fd)
{
    return take_descriptor(host_open(path, true), fd);
}

int sdtf_os_close(int fd)
{
    return fd < 0 ? 0 : -host_close(fd);
}

/* Node.js has no openat, so a link that is swapped in between the two steps is followed. */
int sdtf_os_open_below(const char *folder, const char *path, unsigned flags, int *fd,
                       sdtf_os_path *real)
{
    sdtf_os_path own;
    char *target = real ? real->text : own.text;
    int result = host_locate(folder, path, flags & SDTF_OS_ANYWHERE, target, sizeof own.text);
    if (result != 0)
        return result > 0 ? SDTF_OS_OUTSIDE : -result;
    return fd ? take_descriptor(host_open(target, false), fd) : 0;
}

int sdtf_os_examine(int fd, const char *path, sdtf_os_info *out)
{
    double facts[3] = {0};
    int failure = path ? ENOSYS : -host_examine(fd, facts);
    *out = (sdtf_os_info){.size = (uint64_t)facts[0],
                          .modified = (uint64_t)(int64_t)(facts[1] * 1e6),
                          .regular = facts[2] != 0,
                          .seekable = facts[2] != 0};
    return failure;
}

int sdtf_os_read(int fd, uint64_t offset, void *to, size_t size, size_t *got)
{
    int result = host_read(fd, offset == SDTF_OS_NEXT ? -1 : (double)offset, to, size);
    *got = result < 0 ? 0 : (size_t)result;
    return result < 0 ? -result : 0;
}

const char *sdtf_os_error_text(int number, char *text, size_t capacity)
{
    strerror_r(number, text, capacity);
    return text;
}

/* There are no mappings and no extended attributes. */
/* clang-format off */
int sdtf_os_map(int fd, uint64_t offset, size_t size, bool writable, void **out)
    { (void)fd, (void)offset, (void)size, (void)writable, (void)out; return ENOSYS; }
void sdtf_os_unmap(const void *mapping, size_t size) { (void)mapping, (void)size; }
void sdtf_os_announce(const void *mapping, size_t mapped, size_t offset, size_t size, bool at_once)
    { (void)mapping, (void)mapped, (void)offset, (void)size, (void)at_once; }
bool sdtf_os_stamp_is_broken(int fd, uint32_t tag) { (void)fd, (void)tag; return false; }
/* clang-format on */
