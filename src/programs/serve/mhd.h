/* libmicrohttpd, loaded when a server starts. Linking it would load GnuTLS and a dozen more
 * libraries at the start of every other command. On Windows it is linked, without those. */
#ifndef SERVE_MHD_H
#define SERVE_MHD_H

#include "reader/os/compiler.h"

#include <microhttpd.h>
#include <stdbool.h>

#define SERVE_MHD_FUNCTIONS(X)                                                                     \
    X(add_connection)                                                                              \
    X(add_response_header)                                                                         \
    X(create_response_from_buffer)                                                                 \
    X(destroy_response)                                                                            \
    X(get_connection_info)                                                                         \
    X(get_connection_values)                                                                       \
    X(get_daemon_info)                                                                             \
    X(get_timeout)                                                                                 \
    X(queue_response)                                                                              \
    X(resume_connection)                                                                           \
    X(run)                                                                                         \
    X(start_daemon)                                                                                \
    X(stop_daemon)                                                                                 \
    X(suspend_connection)

typedef struct serve_mhd {
#define SERVE_MEMBER(name) SDTF_TYPE_OF(MHD_##name) * (name);
    SERVE_MHD_FUNCTIONS(SERVE_MEMBER)
#undef SERVE_MEMBER
} serve_mhd;

/* NULL, or why the library cannot be used. */
const char *serve_mhd_load(serve_mhd *out);

/* The instance takes the socket, even if this fails. */
bool serve_mhd_add(const serve_mhd *mhd, struct MHD_Daemon *instance, int socket);

#endif
