/* The routes that are slow to make, and so come from the store if they can. */
#ifndef SERVE_MADE_H
#define SERVE_MADE_H

#include "programs/serve/exchange.h"

/* The exchange's entry has its asset. */
sdtf_status serve_made(serve_exchange *exchange, sdtf_error *error);

#endif
