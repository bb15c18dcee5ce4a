#include "programs/serve/listener.h"

#include <errno.h>
#include <stdio.h>

#include "programs/common/console.h"
#include "programs/system/sockets.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#define SWEEP_SECONDS 2
#define GRACE_MILLISECONDS 5000
#define PAUSE_MILLISECONDS 10
#define ACCEPTS_AT_ONCE 256

static bool describe(serve_listener *listener)
{
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[64];
    char port[8];
    if (getsockname(listener->socket, (struct sockaddr *)&address, &size) != 0 ||
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    bool six = address.ss_family == AF_INET6;
    snprintf(listener->host, sizeof listener->host, "%s%s%s", six ? "[" : "", host, six ? "]" : "");
    listener->loopback =
        serve_host_is_loopback(listener->host) || strncmp(host, "::ffff:127.", 11) == 0;
    snprintf(listener->url, sizeof listener->url, "http://%s:%s/", listener->host, port);
    return true;
}

int serve_listen(serve_listener *listener, const char *host, unsigned port)
{
    *listener = (serve_listener){.socket = -1, .signals = -1};
    char service[8];
    snprintf(service, sizeof service, "%u", port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_PASSIVE | AI_NUMERICSERV};
    struct addrinfo *addresses;
    int failure = system_start_sockets(&listener->signals);
    if (failure)
        return console_fail(host, "cannot listen there: %s", system_reason(failure));
    if ((failure = getaddrinfo(host, service, &hints, &addresses)))
        return console_fail(host, "cannot listen there: %s", gai_strerror(failure));
    for (const struct addrinfo *each = addresses; each && listener->socket < 0;
         each = each->ai_next)
        failure = system_listen(each, &listener->socket);
    freeaddrinfo(addresses);
    if (listener->socket < 0)
        return console_fail(host, "cannot listen on port %u: %s%s", port, system_reason(failure),
                            failure == EADDRINUSE ? "; --port 0 takes a free one" : "");
    return describe(listener) ? EXIT_SUCCESS
                              : console_fail(host, "cannot tell which address it listens on");
}

void serve_listener_close(serve_listener *listener)
{
    system_close_socket(listener->socket);
    listener->socket = -1;
}

static bool signal_comes(const serve_listener *listener, int milliseconds)
{
    struct pollfd waited = {.fd = listener->signals, .events = POLLIN};
    return poll(&waited, 1, milliseconds) > 0;
}

static void accept_waiting(const serve_listener *listener, serve_daemon *daemon)
{
    for (int i = 0; i < ACCEPTS_AT_ONCE; i++) {
        int fd, failure = system_accept(listener->socket, &fd);
        if (!failure) {
            serve_daemon_take(daemon, fd);
            continue;
        }
        /* Out of descriptors, the socket stays readable, and asking again at once would spin. */
        if (failure != EAGAIN && failure != ECONNABORTED)
            signal_comes(listener, PAUSE_MILLISECONDS);
        return;
    }
}

void serve_until_signal(serve_listener *listener, serve_daemon *daemon)
{
    struct pollfd waited[] = {{.fd = listener->signals, .events = POLLIN},
                              {.fd = listener->socket, .events = POLLIN}};
    for (uint64_t swept = sdtf_os_now_ms() / 1000; !waited[0].revents;) {
        if (poll(waited, 2, SWEEP_SECONDS * 1000) > 0 && waited[1].revents)
            accept_waiting(listener, daemon);
        if (sdtf_os_now_ms() / 1000 - swept >= SWEEP_SECONDS) {
            serve_cache_sweep(&daemon->site->cache);
            swept = sdtf_os_now_ms() / 1000;
        }
    }
    daemon->closing = true;
    serve_listener_close(listener);

    /* With the first signal read, a second one ends the wait. */
    bool patient = recv(listener->signals, &(char){0}, 1, 0) > 0;
    for (int left = GRACE_MILLISECONDS; patient && left > 0 && daemon->requests > 0;
         left -= PAUSE_MILLISECONDS)
        patient = !signal_comes(listener, PAUSE_MILLISECONDS);
}
