/* Tells long work that nobody waits for it any more. */
#ifndef SERVE_PATIENCE_H
#define SERVE_PATIENCE_H

#include <stdatomic.h>

#include "sdtf.h"

typedef struct serve_patience {
    const atomic_bool *stopping; /* the server's */
    int socket;                  /* the client's; -1 where its leaving does not count */
    uint64_t looked;             /* when that was last polled, in milliseconds */
} serve_patience;

/* SDTF_ERROR_CANCELLED once the server stops or the client has left. It is cheap. */
sdtf_status serve_go_on(serve_patience *patience, sdtf_error *error);

#endif
