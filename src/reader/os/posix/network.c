/* What a network client needs besides its sockets: its library, and peace from SIGPIPE. */
#include "reader/os/os.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>

void *sdtf_os_find_function(const char *library, const char *name, const char **why)
{
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
#ifdef __APPLE__
    /* The loader does not look where Homebrew and MacPorts install. */
    static const char *const prefixes[] = {"/opt/homebrew", "/usr/local", "/opt/local", NULL};
    for (const char *const *prefix = prefixes; *prefix && !loaded; prefix++) {
        char path[128];
        snprintf(path, sizeof path, "%s/lib/%s", *prefix, library);
        loaded = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    }
#endif
    *why = loaded ? NULL : dlerror();
    return loaded ? dlsym(loaded, name) : NULL;
}

static sigset_t only_sigpipe(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    return signals;
}

static bool sigpipe_is_pending(void)
{
    sigset_t signals;
    return sigpending(&signals) == 0 && sigismember(&signals, SIGPIPE);
}

sdtf_os_sigpipe sdtf_os_hold_sigpipe(void)
{
    sigset_t signals = only_sigpipe(), mask;
    pthread_sigmask(SIG_BLOCK, &signals, &mask);
    bool blocked = sigismember(&mask, SIGPIPE);
    return (sdtf_os_sigpipe){blocked, blocked && sigpipe_is_pending()};
}

/* A second SIGPIPE merges with one that the thread has pending. So one from before stays the
 * program's. And raising one makes sure that sigwait returns, even if the pending one was sent to
 * the whole process and another thread takes it first. */
void sdtf_os_restore_sigpipe(sdtf_os_sigpipe before)
{
    sigset_t signals = only_sigpipe();
    int taken;
    if (!before.pending && sigpipe_is_pending() && raise(SIGPIPE) == 0)
        sigwait(&signals, &taken);
    if (!before.blocked)
        pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}
