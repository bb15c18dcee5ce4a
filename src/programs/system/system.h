/* What the command asks of the system beyond reader/os/os.h, whose rules hold here too. */
#ifndef SYSTEM_SYSTEM_H
#define SYSTEM_SYSTEM_H

#include "reader/os/os.h"

#include <time.h>
#include <unistd.h>

/* ---- The process ---- */

/* The first call of main. It readies the standard streams, and gives the arguments in UTF-8. */
void system_start(int *count, char ***arguments);

/* Replaces each pattern from `first` on with the files that it matches, where no shell has done so.
 * The list is from malloc. False if memory runs out. */
bool system_expand(const char ***operands, size_t *count, size_t first);

bool system_is_terminal(int fd);

/* As sdtf_os_write, for what is UTF-8 if it goes to a terminal. */
int system_show(int fd, const void *data, size_t size);

/* The text of an errno value, until the thread's next call. */
const char *system_reason(int number);

/* `fault` is called when a mapped file cannot be read, perhaps in a signal handler. It must not
 * return. */
void system_guard_mappings(void (*fault)(void));

/* Lets the process have as many descriptors as it may, and returns their number. */
uint64_t system_raise_descriptor_limit(void);

/* Shows an address with $BROWSER, or with the desktop's browser if there is a desktop. `*program`
 * names what failed. */
int system_open_browser(const char *url, const char **program);

/* ---- Threads ---- */

#ifdef _WIN32
typedef void *system_thread;
#else
#include <pthread.h>
typedef pthread_t system_thread;
#endif

/* Without `out`, nobody will wait for the thread. */
int system_start_thread(void *(*run)(void *user), void *user, system_thread *out);
void system_join_thread(system_thread thread);

/* ---- Files ---- */

int system_make_folder(const char *path);

/* Calls `found` with each name in a folder, in any order. The path ends in a slash. */
int system_list(const char *folder, void (*found)(void *user, const char *name), void *user);

/* Where a descriptor of a regular file stands. */
uint64_t system_position(int fd);

/* Waits for the first byte of a pipe, and leaves it to be read. 0 if there is none. */
char system_peek(int fd);

/* ---- Text and time ---- */

/* The small form of a letter's capital, which is the same for all its cases. */
uint32_t system_fold(uint32_t code);

#ifdef _WIN32
void *memmem(const void *text, size_t size, const void *word, size_t word_size);
#define timegm _mkgmtime
static inline struct tm *gmtime_r(const time_t *time, struct tm *out)
{
    return gmtime_s(out, time) == 0 ? out : NULL;
}
#endif

#endif
