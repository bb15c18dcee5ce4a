/* Sockets, with the system's own calls where those are the same everywhere. A socket is an int;
 * on Windows it is no descriptor, but fits one. */
#ifndef SYSTEM_SOCKETS_H
#define SYSTEM_SOCKETS_H

#include <stdbool.h>

#ifdef _WIN32
#include <winsock2.h>
#include <ws2tcpip.h>
#define poll WSAPoll
#else
#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#endif

/* The first call. From then on, `*requests` gets a byte each time that the process is asked to end,
 * as by Ctrl-C or SIGTERM. A thread that was started earlier must block those signals. */
int system_start_sockets(int *requests);

/* The sockets that these give do not block. Each returns 0 or an errno. */
int system_listen(const struct addrinfo *address, int *out);
int system_accept(int listener, int *out);

/* Takes -1. */
void system_close_socket(int socket);

static inline int system_close_on_failure(int failure, int *socket)
{
    if (failure) {
        system_close_socket(*socket);
        *socket = -1;
    }
    return failure;
}

/* Whether the other side has closed its half of the connection, or lost it. */
bool system_has_left(int socket);

#endif
