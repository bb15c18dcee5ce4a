/* A thread that runs one instance of libmicrohttpd: epoll.c on Linux, and else portable.c. */
#ifndef SERVE_LOOP_H
#define SERVE_LOOP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/queue.h>

#include "programs/serve/mhd.h"
#include "programs/serve/workers.h"

/* A connection whose reply comes from a mapped file. Zeros mean that it is not watched. */
typedef struct serve_sender {
    struct MHD_Connection *connection;
    LIST_ENTRY(serve_sender) link;
} serve_sender;

typedef struct serve_loop {
    /* Set by the caller. */
    const serve_mhd *mhd;
    struct MHD_Daemon *instance; /* made with serve_loop_flags; taken even on failure */
    atomic_uint *connections;    /* counts each from serve_loop_add until it is closed */

    /* Counts the waits, each of which is followed by all the requests that it found; or stays 0. */
    uint64_t round;

    sdtf_os_mutex lock; /* of portable.c; the rest is of epoll.c */
    int unannounced;    /* connections added in this round that the instance has not told of */
    LIST_HEAD(, serve_sender) senders;
    uint64_t nudged; /* when the senders last were, in milliseconds */
    int mail[2];
    system_thread thread;
} serve_loop;

extern const unsigned serve_loop_flags;

/* The instance's MHD_OPTION_NOTIFY_CONNECTION, with the loop as `user`. */
void serve_loop_note(void *user, struct MHD_Connection *connection, void **state,
                     enum MHD_ConnectionNotificationCode event);

/* Keeps a reply from stalling if its file is cut, until serve_loop_unwatch. Only the loop's own
 * thread may call these. */
void serve_loop_watch(serve_loop *loop, serve_sender *sender, struct MHD_Connection *connection);
void serve_loop_unwatch(serve_sender *sender);

/* On the loop's own thread: gives the job to the workers, and lets the connection rest until
 * serve_loop_resume. False if they have been stopped. */
bool serve_loop_suspend(serve_loop *loop, struct MHD_Connection *connection, serve_workers *workers,
                        serve_job *job);

/* Returns 0 or an errno. Only after a success is the loop to be stopped. */
int serve_loop_start(serve_loop *loop);

/* Closes its connections, all of which must have been resumed. */
void serve_loop_stop(serve_loop *loop);

/* Any thread but the loop's own may call these. */
void serve_loop_add(serve_loop *loop, int socket);
void serve_loop_resume(serve_loop *loop, struct MHD_Connection *connection);

#endif
