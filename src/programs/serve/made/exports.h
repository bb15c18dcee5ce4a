/* The files that `convert` and `items --csv` would write. */
#ifndef SERVE_EXPORTS_H
#define SERVE_EXPORTS_H

#include "programs/serve/made/order.h"

serve_maker serve_make_glb, serve_make_csv;

#endif
