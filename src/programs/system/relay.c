/* Where a pipe cannot be looked into, a new pipe takes its place. A thread copies from the one to
 * the other, and tells what the first byte was. */
#include "programs/system/system.h"

#include <fcntl.h>

typedef struct relay {
    int from, to;
    bool begun;
    sdtf_os_mutex lock;
    char first;
} relay;

enum { BLOCK_SIZE = 64 << 10 };

/* A failure to read ends the new pipe early, so its reader finds the file cut short. */
static void *pass_on(void *user)
{
    relay *shared = user;
    int from = shared->from, to = shared->to;
    char block[BLOCK_SIZE] = "";
    size_t size = 0;
    sdtf_os_hold_sigpipe();
    sdtf_os_read(from, SDTF_OS_NEXT, block, sizeof block, &size);
    sdtf_os_lock(&shared->lock);
    shared->first = block[0];
    shared->begun = true;
    sdtf_os_wake(&shared->lock);
    sdtf_os_unlock(&shared->lock);
    while (size > 0 && sdtf_os_write(to, block, size) == 0)
        sdtf_os_read(from, SDTF_OS_NEXT, block, sizeof block, &size);
    sdtf_os_close(from);
    sdtf_os_close(to);
    return NULL;
}

char system_peek(int fd)
{
    static relay shared; /* only the main thread opens inputs */
    int ends[2];
#ifdef _WIN32
    if (_pipe(ends, BLOCK_SIZE, _O_BINARY | _O_NOINHERIT) != 0)
#else
    if (pipe(ends) != 0 || fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
#endif
        return 0;
#ifdef F_SETNOSIGPIPE
    fcntl(ends[1], F_SETNOSIGPIPE, 1); /* macOS sends that signal to any thread */
#endif
    shared.begun = false;
    shared.first = 0;
    shared.to = ends[1];
    if (sdtf_os_duplicate(fd, &shared.from) != 0 ||
        system_start_thread(pass_on, &shared, NULL) != 0) {
        sdtf_os_close(shared.from);
        sdtf_os_close(ends[1]);
    } else {
        dup2(ends[0], fd);
        sdtf_os_lock(&shared.lock);
        while (!shared.begun)
            sdtf_os_wait(&shared.lock);
        sdtf_os_unlock(&shared.lock);
    }
    sdtf_os_close(ends[0]);
    return shared.first;
}
