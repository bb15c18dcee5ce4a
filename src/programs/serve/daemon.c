#include "programs/serve/daemon.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "programs/common/console.h"
#include "programs/serve/routes.h"
#include "programs/system/sockets.h"
#include "programs/system/system.h"

/* The library keeps here a request, a second copy of its cookies, up to 64 bytes for each header,
 * cookie and query parameter, and the reply's headers. So a request needs up to twice its size as
 * docs/server.md counts it. More would cost time: the library clears all of it for each request,
 * and above 32 KiB it maps it anew for each connection. */
#define LARGEST_REQUEST ((size_t)14 << 10)
#define CONNECTION_MEMORY (2 * LARGEST_REQUEST + 4096)
#define FEWEST_WORKERS 4

/* What the library's callbacks are given: the daemon, and the loop that makes the call. */
typedef struct serve_lane {
    serve_daemon *daemon;
    serve_loop loop;
    uint64_t round, arrival; /* the loop's last round with a request, and the moment of its first */
} serve_lane;

typedef enum stage { STAGE_NEW, STAGE_HEARD, STAGE_ANSWERED } stage;

typedef struct request {
    serve_job job; /* first, so that a job is its request */
    serve_daemon *daemon;
    serve_loop *loop;
    struct MHD_Connection *connection;
    serve_sender sender;
    stage stage;
    serve_exchange exchange;
    char target[]; /* twice, since parsing changes it */
} request;

/* The library's own parsing would lose the difference between / and %2F, and all after a %00. */
static void *begin_request(void *user, const char *target, struct MHD_Connection *connection)
{
    serve_lane *lane = user;
    serve_daemon *daemon = lane->daemon;
    size_t size = strlen(target ? target : "") + 1;
    request *self = malloc(sizeof *self + 2 * size);
    if (!self)
        return NULL;
    memset(self, 0, offsetof(request, exchange.version));
    self->daemon = daemon;
    self->loop = &lane->loop;
    self->connection = connection;
    self->exchange.site = daemon->site;
    if (!lane->loop.round || lane->round != lane->loop.round) {
        lane->round = lane->loop.round;
        lane->arrival = serve_cache_moment(&daemon->site->cache);
    }
    self->exchange.arrival = lane->arrival;
    memcpy(self->target, target ? target : "", size);
    self->exchange.spelled = memcpy(self->target + size, self->target, size);
    self->exchange.patience = (serve_patience){&daemon->site->stopping, .socket = -1};
    return self;
}

/* Newer versions would refuse a malformed % themselves, without JSON. */
static size_t leave_escaped(void *user, struct MHD_Connection *connection, char *text)
{
    (void)user;
    (void)connection;
    return strlen(text);
}

static void end_request(void *user, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode reason)
{
    (void)connection;
    (void)reason;
    serve_daemon *daemon = user;
    request *self = *state;
    if (!self)
        return;
    if (self->stage != STAGE_NEW)
        daemon->requests--;
    serve_loop_unwatch(&self->sender);
    serve_clear_reply(&self->exchange);
    free(self);
    *state = NULL;
}

static enum MHD_Result note_header(void *user, enum MHD_ValueKind kind, const char *name,
                                   const char *value)
{
    (void)kind;
    serve_note_header(user, name, value ? value : "");
    return MHD_YES;
}

/* The response only points at the body, which the request keeps until end_request. */
static enum MHD_Result send_reply(request *self)
{
    const serve_mhd *mhd = &self->daemon->mhd;
    const serve_reply *reply = &self->exchange.reply;
    if (self->daemon->closing)
        serve_add_field(&self->exchange, "Connection", "close");
    if (self->daemon->logs)
        console_note(NULL, "%u %" PRIu64 " %s %s", reply->status, reply->size,
                     self->exchange.method, self->exchange.spelled);
    struct MHD_Response *response = mhd->create_response_from_buffer(
        (size_t)reply->size, (void *)reply->data, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    enum MHD_Result result = MHD_YES;
    for (size_t i = 0; result == MHD_YES && i < reply->field_count; i++)
        result = mhd->add_response_header(response, reply->fields[i].name, reply->fields[i].value);
    if (result == MHD_YES)
        result = mhd->queue_response(self->connection, reply->status, response);
    mhd->destroy_response(response);
    if (result == MHD_YES && reply->file)
        serve_loop_watch(self->loop, &self->sender, self->connection);
    return result;
}

static void refuse_to_wait(serve_exchange *exchange)
{
    serve_refuse(exchange, 503, "the server is stopping");
    serve_finish_reply(exchange);
}

static void answer_and_resume(serve_job *job)
{
    request *self = (request *)job;
    self->exchange.may_wait = true;
    if (self->exchange.site->stopping)
        refuse_to_wait(&self->exchange);
    else
        serve_answer(&self->exchange);
    serve_loop_resume(self->loop, self->connection);
}

/* Slow work has threads of its own, so that it holds up nothing else, and ends if its client
 * leaves. The connection is suspended meanwhile, so its socket stays open. */
static bool hand_over(request *self)
{
    serve_daemon *daemon = self->daemon;
    const serve_target *target = &self->exchange.target;
    bool slow = target->route >= SERVE_GLB || serve_has_own_conditions(target);
    if (slow)
        self->exchange.patience.socket =
            (int)daemon->mhd
                .get_connection_info(self->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
                ->connect_fd;
    self->job.run = answer_and_resume;
    return serve_loop_suspend(self->loop, self->connection,
                              slow ? &daemon->makers : &daemon->workers, &self->job);
}

/* Called when the headers have come, again when the request is whole, and again after a worker has
 * made the reply. A reply to the first call closes the connection, which spares reading a body. */
static enum MHD_Result handle(void *user, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *body,
                              size_t *body_size, void **state)
{
    (void)path;
    (void)version;
    (void)body;
    serve_daemon *daemon = user;
    request *self = *state;
    if (!self || *body_size > 0)
        return MHD_NO;
    serve_exchange *exchange = &self->exchange;
    if (self->stage == STAGE_NEW) {
        self->stage = STAGE_HEARD;
        daemon->requests++;
        exchange->method = method;
        daemon->mhd.get_connection_values(connection, MHD_HEADER_KIND, note_header,
                                          &exchange->headers);
        if (!exchange->headers.has_body)
            return MHD_YES;
    }
    if (self->stage == STAGE_HEARD) {
        self->stage = STAGE_ANSWERED;
        if (!serve_screen(exchange, self->target) && !serve_answer(exchange)) {
            if (hand_over(self))
                return MHD_YES;
            refuse_to_wait(exchange);
        }
    }
    return send_reply(self);
}

static int start_lane(serve_daemon *daemon, serve_lane *lane)
{
    unsigned flags = serve_loop_flags | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME;
    *lane = (serve_lane){.daemon = daemon,
                         .loop = {.mhd = &daemon->mhd, .connections = &daemon->connections}};
    /* clang-format off */
    lane->loop.instance = daemon->mhd.start_daemon(flags, 0, NULL, NULL, handle, daemon,
        MHD_OPTION_URI_LOG_CALLBACK, begin_request, lane,
        MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, NULL,
        MHD_OPTION_NOTIFY_COMPLETED, end_request, daemon,
        MHD_OPTION_NOTIFY_CONNECTION, serve_loop_note, &lane->loop,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)INT_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, daemon->idle_seconds,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY,
        MHD_OPTION_END);
    /* clang-format on */
    if (!lane->loop.instance)
        return errno ? errno : EINVAL;
    return serve_loop_start(&lane->loop);
}

int serve_daemon_start(serve_daemon *daemon)
{
    const char *problem = serve_mhd_load(&daemon->mhd);
    if (problem)
        return console_fail(NULL, "serving needs libmicrohttpd (libmicrohttpd12): %s", problem);
    unsigned workers = daemon->threads < FEWEST_WORKERS ? FEWEST_WORKERS : daemon->threads;
    int failure = serve_workers_start(&daemon->workers, workers);
    int other = serve_workers_start(&daemon->makers, workers);
    failure = failure ? failure : other;
    daemon->lanes = calloc(daemon->threads, sizeof *daemon->lanes);
    if (!daemon->lanes)
        failure = ENOMEM;
    while (failure == 0 && daemon->started < daemon->threads) {
        failure = start_lane(daemon, &daemon->lanes[daemon->started]);
        daemon->started += failure == 0;
    }
    if (failure == 0)
        return EXIT_SUCCESS;
    serve_daemon_stop(daemon);
    return console_fail(NULL, "cannot start the server's threads: %s", system_reason(failure));
}

/* The workers go first: the library may not be stopped while a connection is suspended. */
void serve_daemon_stop(serve_daemon *daemon)
{
    daemon->site->stopping = true;
    serve_workers_stop(&daemon->workers);
    serve_workers_stop(&daemon->makers);
    while (daemon->started > 0)
        serve_loop_stop(&daemon->lanes[--daemon->started].loop);
    free(daemon->lanes);
    serve_workers_free(&daemon->workers);
    serve_workers_free(&daemon->makers);
    serve_store_free(&daemon->site->store);
}

static void turn_away(int fd)
{
    static const char body[] = "{\"error\":{\"status\":503,\"code\":\"busy\","
                               "\"message\":\"the server has too many connections\"}}\n";
    char text[4096];
    /* Closing with a request unread would reset the connection, and the reply could be lost. */
    recv(fd, text, sizeof text, 0);
    int size =
        snprintf(text, sizeof text,
                 "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nRetry-After: 1\r\n"
                 "Content-Type: application/json\r\nContent-Length: %zu\r\n\r\n%s",
                 sizeof body - 1, body);
    send(fd, text, size, 0);
    system_close_socket(fd);
}

/* In turn, because threads that each accept for themselves share a burst very unevenly. */
void serve_daemon_take(serve_daemon *daemon, int fd)
{
    if (daemon->connections >= daemon->most_connections) {
        turn_away(fd);
        return;
    }
    daemon->turn = (daemon->turn + 1) % daemon->threads;
    serve_loop_add(&daemon->lanes[daemon->turn].loop, fd);
}
