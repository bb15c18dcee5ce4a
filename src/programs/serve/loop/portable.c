/* The loop for any system: the library's own thread, which waits with poll. */
#include "programs/serve/loop/loop.h"

const unsigned serve_loop_flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC;

void serve_loop_add(serve_loop *loop, int socket)
{
    ++*loop->connections;
    if (!serve_mhd_add(loop->mhd, loop->instance, socket))
        --*loop->connections;
}

void serve_loop_note(void *user, struct MHD_Connection *connection, void **state,
                     enum MHD_ConnectionNotificationCode event)
{
    (void)connection, (void)state;
    if (event == MHD_CONNECTION_NOTIFY_CLOSED)
        --*((serve_loop *)user)->connections;
}

/* The lock keeps a quick worker from resuming a connection that is not yet suspended. */
bool serve_loop_suspend(serve_loop *loop, struct MHD_Connection *connection, serve_workers *workers,
                        serve_job *job)
{
    sdtf_os_lock(&loop->lock);
    bool added = serve_workers_add(workers, job);
    if (added)
        loop->mhd->suspend_connection(connection);
    sdtf_os_unlock(&loop->lock);
    return added;
}

void serve_loop_resume(serve_loop *loop, struct MHD_Connection *connection)
{
    sdtf_os_lock(&loop->lock);
    loop->mhd->resume_connection(connection);
    sdtf_os_unlock(&loop->lock);
}

void serve_loop_stop(serve_loop *loop)
{
    loop->mhd->stop_daemon(loop->instance);
}

/* The thread runs already. And poll reports room for as long as there is any, so no reply stalls.
 */
/* clang-format off */
int serve_loop_start(serve_loop *loop) { (void)loop; return 0; }
void serve_loop_watch(serve_loop *loop, serve_sender *sender, struct MHD_Connection *connection)
    { (void)loop, (void)sender, (void)connection; }
void serve_loop_unwatch(serve_sender *sender) { (void)sender; }
/* clang-format on */
