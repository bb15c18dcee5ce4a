/* The loop for Linux: a thread of our own, which makes every call to its instance.
 *
 * The library's own epoll threads are not used: in version 0.9.75, when one wait gives them exactly
 * 128 events, they wait again before handling those, and a burst of requests hangs. */
#include "programs/serve/loop/loop.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#define LETTERS_AT_ONCE 256
#define NUDGE_MILLISECONDS 250

const unsigned serve_loop_flags = MHD_USE_EPOLL | MHD_USE_TURBO;

/* Shorter than PIPE_BUF, so it is written and read whole. */
typedef struct letter {
    struct MHD_Connection *resumed; /* NULL for a new connection */
    intptr_t socket;
} letter;

static void post(serve_loop *loop, letter message)
{
    while (write(loop->mail[1], &message, sizeof message) < 0 && errno == EINTR)
        continue;
}

void serve_loop_add(serve_loop *loop, int socket)
{
    ++*loop->connections;
    post(loop, (letter){NULL, socket});
}

bool serve_loop_suspend(serve_loop *loop, struct MHD_Connection *connection, serve_workers *workers,
                        serve_job *job)
{
    bool added = serve_workers_add(workers, job);
    if (added)
        loop->mhd->suspend_connection(connection);
    return added;
}

void serve_loop_resume(serve_loop *loop, struct MHD_Connection *connection)
{
    post(loop, (letter){connection, -1});
}

void serve_loop_note(void *user, struct MHD_Connection *connection, void **state,
                     enum MHD_ConnectionNotificationCode event)
{
    (void)connection;
    (void)state;
    serve_loop *loop = user;
    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        loop->unannounced--;
    else
        --*loop->connections;
}

/* False once the other end is closed. */
static bool read_mail(serve_loop *loop)
{
    letter letters[LETTERS_AT_ONCE];
    ssize_t size = read(loop->mail[0], letters, sizeof letters);
    for (ssize_t i = 0; i < size / (ssize_t)sizeof *letters; i++) {
        if (letters[i].resumed) {
            loop->mhd->resume_connection(letters[i].resumed);
            continue;
        }
        loop->unannounced++;
        serve_mhd_add(loop->mhd, loop->instance, (int)letters[i].socket);
    }
    return size != 0;
}

/* The library announces a connection inside MHD_add_connection (0.9) or in the next MHD_run (1.x).
 * One that it drops before that, for lack of memory, is never reported as closed, and so is counted
 * out here. If it is only late, `unannounced` turns negative, which counts it in again. */
static void forget_dropped(serve_loop *loop)
{
    if (loop->unannounced != 0)
        *loop->connections -= (unsigned)loop->unannounced;
    loop->unannounced = 0;
}

void serve_loop_watch(serve_loop *loop, serve_sender *sender, struct MHD_Connection *connection)
{
    assert(!sender->connection);
    sender->connection = connection;
    LIST_INSERT_HEAD(&loop->senders, sender, link);
}

void serve_loop_unwatch(serve_sender *sender)
{
    if (sender->connection)
        LIST_REMOVE(sender, link);
    sender->connection = NULL;
}

/* A send that reaches the end of a cut file is short. The library takes that for a full socket, and
 * waits to hear that there is room again, which it never will. Setting a socket's low-water mark,
 * here to its default, makes Linux report any room anew. The next send then fails, and the library
 * closes the connection. A socket that is really full is not disturbed. */
static void nudge_senders(serve_loop *loop)
{
    static const int mark = 0;
    if (LIST_EMPTY(&loop->senders) || sdtf_os_now_ms() - loop->nudged < NUDGE_MILLISECONDS)
        return;
    loop->nudged = sdtf_os_now_ms();
    for (serve_sender *each = LIST_FIRST(&loop->senders); each; each = LIST_NEXT(each, link)) {
        const union MHD_ConnectionInfo *info =
            loop->mhd->get_connection_info(each->connection, MHD_CONNECTION_INFO_CONNECTION_FD);
        setsockopt(info->connect_fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &mark, sizeof mark);
    }
}

static int milliseconds_to_wait(const serve_loop *loop)
{
    MHD_UNSIGNED_LONG_LONG time = 0;
    unsigned longest = LIST_EMPTY(&loop->senders) ? INT_MAX : NUDGE_MILLISECONDS;
    bool sooner = loop->mhd->get_timeout(loop->instance, &time) == MHD_YES && time < longest;
    return (int)(sooner ? time : longest);
}

static void *run(void *user)
{
    serve_loop *loop = user;
    int events = loop->mhd->get_daemon_info(loop->instance, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    struct pollfd waited[] = {{.fd = loop->mail[0], .events = POLLIN},
                              {.fd = events, .events = POLLIN}};
    for (bool open = true; open;) {
        if (poll(waited, 2, milliseconds_to_wait(loop)) > 0 && waited[0].revents)
            open = read_mail(loop);
        loop->round++;
        loop->mhd->run(loop->instance);
        forget_dropped(loop);
        nudge_senders(loop);
    }
    loop->mhd->stop_daemon(loop->instance);
    return NULL;
}

int serve_loop_start(serve_loop *loop)
{
    bool piped = pipe2(loop->mail, O_CLOEXEC) == 0;
    int failure = piped ? system_start_thread(run, loop, &loop->thread) : errno;
    if (failure == 0)
        return 0;
    loop->mhd->stop_daemon(loop->instance);
    if (piped) {
        close(loop->mail[0]);
        close(loop->mail[1]);
    }
    return failure;
}

void serve_loop_stop(serve_loop *loop)
{
    close(loop->mail[1]);
    system_join_thread(loop->thread);
    close(loop->mail[0]);
}
