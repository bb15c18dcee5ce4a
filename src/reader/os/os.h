/* All that the library asks of the system. A port to another system implements this header in a
 * folder of its own; posix/ is the version for any POSIX.1-2008 system, and linux/ adds to it. On
 * Windows, paths are UTF-8 and descriptors are those of the C runtime.
 *
 * A function that returns an int returns 0 or an errno value. Any thread may call any function, a
 * signal interrupts none, and no descriptor is passed on to a child process.
 *
 * The parts come in the order of need: the reader, then threads, writing and HTTP. */
#ifndef SDTF_OS_OS_H
#define SDTF_OS_OS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* ---- Reading files ---- */

typedef struct sdtf_os_path {
    char text[4096];
} sdtf_os_path;

#ifdef _WIN32
#define SDTF_OS_WINDOWS 1
#else
#define SDTF_OS_WINDOWS 0
#endif

static inline bool sdtf_os_is_slash(char c)
{
    return c == '/' || (SDTF_OS_WINDOWS && c == '\\');
}

/* 2 if the path starts with a drive of Windows, as in "C:"; else 0. */
static inline size_t sdtf_os_drive_length(const char *path)
{
    bool letter = (path[0] | 0x20) >= 'a' && (path[0] | 0x20) <= 'z';
    return SDTF_OS_WINDOWS && letter && path[1] == ':' ? 2 : 0;
}

static inline bool sdtf_os_is_absolute(const char *path)
{
    return sdtf_os_is_slash(path[sdtf_os_drive_length(path)]);
}

/* The length of a path up to its last name. */
static inline size_t sdtf_os_folder_length(const char *path)
{
    size_t length = strlen(path), drive = sdtf_os_drive_length(path);
    while (length > drive && !sdtf_os_is_slash(path[length - 1]))
        length--;
    return length;
}

/* What goes before `path` to make it absolute: nothing, or the working folder and a slash. */
void sdtf_os_path_base(const char *path, sdtf_os_path *out);

/* Opening a named pipe waits for its writer. */
int sdtf_os_open(const char *path, int *fd);
int sdtf_os_duplicate(int fd, int *copy);

/* Takes -1. A network file system may report a full disk only here. */
int sdtf_os_close(int fd);

enum {
    SDTF_OS_OUTSIDE = -1, /* stands among the errno values */
    /* Lifts the guard. `folder` may then be NULL if the path is absolute. */
    SDTF_OS_ANYWHERE = 1,
    /* For paths from strangers. What does not resolve, and what resolves to a name that starts with
     * a dot, is outside too, so that a link tells nothing of the files beyond it. */
    SDTF_OS_DISCREET = 2
};

/* Opens a path below a folder for reading, or gives SDTF_OS_OUTSIDE. Links are followed if they end
 * inside, and one that is swapped in meanwhile cannot lead out. It never waits, and opens any kind
 * of file. `real` gets the absolute path without links. `fd` and `real` may each be NULL. On
 * Windows, the path cannot name a device, a stream or another machine. */
int sdtf_os_open_below(const char *folder, const char *path, unsigned flags, int *fd,
                       sdtf_os_path *real);

typedef struct sdtf_os_info {
    uint64_t size;
    uint64_t identity; /* the same for every name of the file */
    uint64_t modified; /* in nanoseconds since 1970; an earlier time wraps round */
    uint64_t changed;  /* the same for any change, also of its names or rights */
    uint64_t names;    /* hard links */
    bool regular, seekable, folder, pipe; /* a socket counts as a pipe */
    bool stored; /* it takes up room, unlike the files of /proc, whose sizes mean nothing */
    bool link;   /* the path is a symbolic link; set even if that leads nowhere */
} sdtf_os_info;

/* Describes the file that `path` leads to, or `fd` if the path is NULL. Zeroes `out` on failure. */
int sdtf_os_examine(int fd, const char *path, sdtf_os_info *out);

#define SDTF_OS_NEXT UINT64_MAX /* as an offset: where the descriptor stands */

/* Reads at least one byte, or none at the end. Like sdtf_os_write, it waits for a descriptor that
 * does not block; EAGAIN is the time-out that the owner of one that blocks has set. */
int sdtf_os_read(int fd, uint64_t offset, void *to, size_t size, size_t *got);

/* Reads on until it has `size` bytes. `*got` is less only at the end, or after a failure. */
static inline int sdtf_os_fill(int fd, uint64_t offset, void *to, size_t size, size_t *got)
{
    int failure = 0;
    *got = 0;
    for (size_t more = 1; !failure && more > 0 && *got < size; *got += more)
        failure = sdtf_os_read(fd, offset == SDTF_OS_NEXT ? offset : offset + *got,
                               (char *)to + *got, size - *got, &more);
    return failure;
}

/* Whether the file has a stamp with this tag (see sdtf_os_stamp), and was written to after it. */
bool sdtf_os_stamp_is_broken(int fd, uint32_t tag);

/* The text of an errno value, in English whatever the locale. Returns `text`. */
const char *sdtf_os_error_text(int number, char *text, size_t capacity);

/* ---- Memory ---- */

enum { SDTF_OS_MAP_STEP = 64 << 10 };

/* Maps more than 0 bytes of a file, from a multiple of that step. The mapping outlasts the
 * descriptor. On Windows, nobody can shorten the file meanwhile. */
int sdtf_os_map(int fd, uint64_t offset, size_t size, bool writable, void **out);
void sdtf_os_unmap(const void *mapping, size_t size);

/* A hint that a range of a mapping of `mapped` bytes will be read. Touching a byte that is not
 * cached reads megabytes around it; after this, the system reads the range alone. `at_once` is for
 * a range at offset 0 whose every byte is needed now. */
void sdtf_os_announce(const void *mapping, size_t mapped, size_t offset, size_t size, bool at_once);

/* From this size on, a block may lie on huge pages, where fresh memory costs far fewer faults. */
enum { SDTF_LARGE_BLOCK = 4 << 20 };

/* The default allocator: realloc, given the size that the block has. NULL is a new block, which is
 * `zeroed` on request, and a `new_size` of 0 frees. */
void *sdtf_os_resize(void *block, size_t size, size_t new_size, bool zeroed);

/* A new zeroed block for sdtf_os_resize, of which little may ever be touched. */
void *sdtf_os_reserve(size_t size);

/* ---- The processor, threads and time ---- */

typedef enum sdtf_os_vectors { SDTF_OS_BASELINE, SDTF_OS_AVX2, SDTF_OS_AVX512 } sdtf_os_vectors;

/* The widest x86 kernel for which the processor has all instructions. Each includes the last. */
sdtf_os_vectors sdtf_os_widest_vectors(void);

/* How many cores the calling thread may use; at least 1. */
uint32_t sdtf_os_cores(void);

enum { SDTF_MAX_THREADS = 64 };

/* Calls `work` once for each worker in 0..count, at most SDTF_MAX_THREADS, and waits for all.
 * Worker 0 runs on the calling thread, and so does any for which no thread could be started. */
void sdtf_os_run_parallel(uint32_t count, void (*work)(void *shared, uint32_t worker),
                          void *shared);

/* Zero it to start, and do not move it once it has been used. It needs no ending. */
typedef struct sdtf_os_mutex {
    atomic_bool ready;
    uint64_t room[8], waiting_room[8];
} sdtf_os_mutex;

void sdtf_os_lock(sdtf_os_mutex *mutex);
void sdtf_os_unlock(sdtf_os_mutex *mutex);

/* With the mutex held: the first lets go of it until another thread calls the second, which wakes
 * all that wait. It may also return for no reason. */
void sdtf_os_wait(sdtf_os_mutex *mutex);
void sdtf_os_wake(sdtf_os_mutex *mutex);
void sdtf_os_wake_one(sdtf_os_mutex *mutex); /* may also follow the unlocking */

/* Of a clock that never goes back. */
uint64_t sdtf_os_now_ms(void);
void sdtf_os_sleep_ms(uint64_t duration);

/* ---- Writing files ---- */

/* Writes all the bytes. */
int sdtf_os_write(int fd, const void *data, size_t size);

/* Copies from one file to where another stands, without the bytes passing through the process.
 * Returns how many it copied, perhaps none; plain reads and writes must do the rest. */
uint64_t sdtf_os_copy(int from, uint64_t offset, uint64_t length, int to);

/* Notes with a file, but outside its bytes, that it is complete. A system need not be able to. */
void sdtf_os_stamp(int fd, uint32_t tag);

/* A file for reading and writing, which goes when it is closed. If `*folder` is NULL, it becomes
 * $TMPDIR or the system's own. With `or_memory`, a system that can do so keeps the file in memory
 * if the folder refuses it. */
int sdtf_os_open_scratch(const char **folder, bool or_memory, int *fd);

/* A new file stays out of sight until it is whole, and then takes the place of the old one in one
 * step: create it, write to `fd`, seal it, publish it, and whatever happened, discard it. */
typedef struct sdtf_os_new_file {
    int fd;
    unsigned flags;
    bool direct;            /* a device, pipe or open descriptor: it is written, not replaced */
    bool replaces;          /* there is an old file */
    sdtf_os_info old;       /* of that file */
    sdtf_os_path final;     /* with symbolic links followed */
    sdtf_os_path temporary; /* empty while the new file has no name */
} sdtf_os_new_file;

enum {
    /* For filling a folder. Whatever has the name is replaced, never followed or written to. The
     * temporary name is ".NAME.PID.part", so that any number of files can be under way without a
     * descriptor: in place of sealing and discarding one, close `fd` and forget the struct. */
    SDTF_OS_PART = 1,
    SDTF_OS_RESUME = 2,  /* with SDTF_OS_PART: takes up such a file, to add to it or discard it */
    SDTF_OS_KEEP_OLD = 4 /* with SDTF_OS_PART: publishing gives EEXIST if the name is taken */
};

/* The new file gets the owner and access rights of the old one, or if there is none of `like`,
 * which may be NULL. It never gets more: rights that the system cannot carry over are left out. */
int sdtf_os_create(sdtf_os_new_file *file, const char *path, const char *like, unsigned flags);

/* Ends the writing, if that has not been done: all that a full disk can make fail happens here.
 * With `sync`, the bytes are on the disk afterwards. */
int sdtf_os_seal(sdtf_os_new_file *file, bool sync);
int sdtf_os_publish(sdtf_os_new_file *file);
void sdtf_os_discard(sdtf_os_new_file *file);

/* Gives a sealed file a second temporary name beside `path`, until `twin` is discarded. */
int sdtf_os_link(const sdtf_os_new_file *file, const char *path, sdtf_os_new_file *twin);

/* ---- For libsdtf-http and the command; the core library does not have these ---- */

#ifdef __APPLE__
#define SDTF_OS_LIBRARY(name, version) "lib" #name "." #version ".dylib"
#else
#define SDTF_OS_LIBRARY(name, version) "lib" #name ".so." #version
#endif

/* A function of a shared library, which stays loaded. NULL if there is none; `*why` is then the
 * system's reason if the library did not load, and else NULL. Windows has no place to install
 * libraries, so there they are linked and this is missing. */
void *sdtf_os_find_function(const char *library, const char *name, const char **why);

typedef struct sdtf_os_sigpipe {
    bool blocked, pending;
} sdtf_os_sigpipe;

/* Between these two, a SIGPIPE that the calling thread raises is discarded. Other threads, and a
 * signal that was pending before, are left alone. */
sdtf_os_sigpipe sdtf_os_hold_sigpipe(void);
void sdtf_os_restore_sigpipe(sdtf_os_sigpipe before);

#endif
