#include "programs/system/system.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): macOS has none */

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* In a session of its own, so that the Ctrl-C that ends the server leaves the browser open. */
static int spawn_detached(char *const *arguments)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        posix_spawn_file_actions_addopen(&files, fd, "/dev/null", O_RDWR, 0);
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    pid_t child;
    int failure = posix_spawnp(&child, arguments[0], &files, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

static const char *desktop_opener(void)
{
#ifdef __APPLE__
    return setting("SSH_CONNECTION") ? NULL : "open";
#else
    return setting("DISPLAY") || setting("WAYLAND_DISPLAY") ? "xdg-open" : NULL;
#endif
}

int system_open_browser(const char *url, const char **program)
{
    *program = setting("BROWSER") ? setting("BROWSER") : desktop_opener();
    if (!*program)
        return 0;
    /* The kernel then reaps the child. */
    signal(SIGCHLD, SIG_IGN);
    return spawn_detached((char *[]){(char *)*program, (char *)url, NULL});
}
