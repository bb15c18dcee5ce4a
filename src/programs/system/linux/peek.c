#include "programs/system/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

enum { PIPE_SIZE = 1 << 20 };

/* After a call on `fd` has failed: whether to make it again. */
static bool wait_to_retry(int fd)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1);
    return true;
}

char system_peek(int fd)
{
    char first = 0;
    ssize_t count;
    int copy[2];
    while ((count = recv(fd, &first, 1, MSG_PEEK)) < 0 && wait_to_retry(fd))
        continue;
    if (count >= 0 || errno != ENOTSOCK || pipe(copy) != 0)
        return first;
    /* Only a wish: a larger pipe takes fewer turns between the two processes. */
    fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
    /* A pipe has no MSG_PEEK, but tee copies its first byte into another without taking it. */
    while ((count = tee(fd, copy[1], 1, 0)) < 0 && wait_to_retry(fd))
        continue;
    if (count > 0)
        sdtf_os_read(copy[0], SDTF_OS_NEXT, &first, 1, &(size_t){0});
    close(copy[0]);
    close(copy[1]);
    return first;
}
