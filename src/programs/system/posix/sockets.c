#include "programs/system/sockets.h"

#include "programs/system/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>

static sigset_t endings;
static int pair[2];

/* Every thread blocks those signals, so none is ever interrupted. */
static void *pass_signals_on(void *unused)
{
    for (int number; sigwait(&endings, &number) == 0;)
        send(pair[1], "", 1, 0);
    return unused;
}

/* Nothing else runs that could start a process between the two calls. */
static int make_ready(int socket)
{
    return socket >= 0 && fcntl(socket, F_SETFD, FD_CLOEXEC) == 0 &&
                   fcntl(socket, F_SETFL, O_NONBLOCK) == 0
               ? 0
               : errno;
}

int system_start_sockets(int *requests)
{
    sigemptyset(&endings);
    sigaddset(&endings, SIGTERM);
    sigaddset(&endings, SIGINT);
    pthread_sigmask(SIG_BLOCK, &endings, NULL);
    signal(SIGPIPE, SIG_IGN);
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, pair) != 0 || make_ready(pair[0]) ||
        make_ready(pair[1]))
        return errno;
    *requests = pair[0];
    return system_start_thread(pass_signals_on, NULL, NULL);
}

int system_listen(const struct addrinfo *address, int *out)
{
    *out = socket(address->ai_family, SOCK_STREAM, 0);
    int failure = make_ready(*out), on = 1;
    if (!failure &&
        (setsockopt(*out, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
         bind(*out, address->ai_addr, address->ai_addrlen) != 0 || listen(*out, SOMAXCONN) != 0))
        failure = errno;
    return system_close_on_failure(failure, out);
}

int system_accept(int listener, int *out)
{
#ifdef SYSTEM_HAS_LINUX
    *out = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    return *out < 0 ? errno : 0;
#else
    *out = accept(listener, NULL, NULL);
    return system_close_on_failure(make_ready(*out), out);
#endif
}

void system_close_socket(int socket)
{
    sdtf_os_close(socket);
}

bool system_has_left(int socket)
{
#ifdef SYSTEM_HAS_LINUX
    return poll(&(struct pollfd){.fd = socket, .events = POLLRDHUP}, 1, 0) > 0;
#else
    ssize_t count = recv(socket, &(char){0}, 1, MSG_PEEK);
    return count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
#endif
}
