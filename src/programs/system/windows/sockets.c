#include "programs/system/sockets.h"

#include "reader/os/windows/win32.h"

static int ending; /* a datagram socket that is connected to itself */

static int make_ready(int socket)
{
    return sdtf_win_check(socket >= 0 && ioctlsocket(socket, FIONBIO, &(u_long){1}) == 0);
}

static int open_socket(int family, int type, int *out)
{
    *out =
        (int)WSASocketW(family, type, 0, NULL, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
    return make_ready(*out);
}

static BOOL WINAPI on_console_event(DWORD event)
{
    return (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) && send(ending, "", 1, 0) == 1;
}

int system_start_sockets(int *requests)
{
    struct sockaddr_in own = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *address = (struct sockaddr *)&own;
    if (WSAStartup(MAKEWORD(2, 2), &(WSADATA){0}) != 0)
        return EIO;
    int failure = open_socket(AF_INET, SOCK_DGRAM, &ending);
    *requests = ending;
    return failure ? failure
                   : sdtf_win_check(bind(ending, address, sizeof own) == 0 &&
                                    getsockname(ending, address, &(int){sizeof own}) == 0 &&
                                    connect(ending, address, sizeof own) == 0 &&
                                    SetConsoleCtrlHandler(on_console_event, TRUE));
}

int system_listen(const struct addrinfo *address, int *out)
{
    static const int on = 1, off = 0;
    int failure = open_socket(address->ai_family, SOCK_STREAM, out);
    if (!failure) {
        /* Else another program could take the port from us, and :: would mean only IPv6. */
        setsockopt(*out, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, (const char *)&on, sizeof on);
        setsockopt(*out, IPPROTO_IPV6, IPV6_V6ONLY, (const char *)&off, sizeof off);
        failure = sdtf_win_check(bind(*out, address->ai_addr, (int)address->ai_addrlen) == 0 &&
                                 listen(*out, SOMAXCONN) == 0);
    }
    return system_close_on_failure(failure, out);
}

int system_accept(int listener, int *out)
{
    *out = (int)accept(listener, NULL, NULL);
    return system_close_on_failure(make_ready(*out), out);
}

void system_close_socket(int socket)
{
    if (socket >= 0)
        closesocket(socket);
}

bool system_has_left(int socket)
{
    int count = recv(socket, &(char){0}, 1, MSG_PEEK);
    return count == 0 || (count < 0 && WSAGetLastError() != WSAEWOULDBLOCK);
}
