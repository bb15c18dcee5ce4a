/* The threads that carry connections, through libmicrohttpd. */
#ifndef SERVE_DAEMON_H
#define SERVE_DAEMON_H

#include "programs/serve/exchange.h"
#include "programs/serve/loop/loop.h"
#include "programs/serve/workers.h"

typedef struct serve_daemon {
    /* Set by the caller, on a zeroed daemon. */
    serve_site *site;
    unsigned threads, idle_seconds, most_connections;
    bool logs;

    atomic_uint connections, requests; /* open, and being answered */
    atomic_bool closing;               /* makes each reply the last of its connection */

    serve_mhd mhd;
    serve_workers workers, makers; /* the second for what can take minutes */
    struct serve_lane *lanes;
    unsigned started, turn;
} serve_daemon;

/* Returns an exit status, having reported any failure. After a success, call serve_daemon_stop. */
int serve_daemon_start(serve_daemon *daemon);
void serve_daemon_stop(serve_daemon *daemon);

/* Takes a connection. Past `most_connections` it is told so and closed. */
void serve_daemon_take(serve_daemon *daemon, int fd);

#endif
