/* Filtered walks over an asset's items that wait between two slices. A client that asks for the
 * next slice finds its walk where it left it; any other client starts a new one, and gets the same.
 */
#ifndef SERVE_WALKS_H
#define SERVE_WALKS_H

#include "programs/serve/filter/places.h"
#include "reader/os/os.h"

#define SERVE_PARKED_WALKS 16

typedef struct serve_walk {
    uint64_t offset;    /* of the entry that the walk stands on */
    sdtf_status status; /* of that entry: SDTF_OK for `step`, SDTF_END, or else `error` */
    sdtf_step step;
    sdtf_error error;
    serve_filter filter;
    uint32_t *trail; /* `step.depth` positions among siblings, from the chunk down */

    size_t trail_capacity;
    sdtf_walk *walk;
    render_buffer key; /* all its conditions */
} serve_walk;

/* Zeroed, it is empty. */
typedef struct serve_walks {
    sdtf_os_mutex lock;
    serve_walk *parked[SERVE_PARKED_WALKS]; /* the oldest first */
    size_t count;
} serve_walks;

void serve_walks_free(serve_walks *walks);

/* A walk with the target's filter, as near before its offset as there is one. */
sdtf_status serve_walks_take(serve_walks *walks, const sdtf_asset *asset,
                             const serve_target *target, serve_patience patience, serve_walk **out,
                             sdtf_error *error);

/* Takes the walk back, and keeps it unless it has ended. */
void serve_walks_park(serve_walks *walks, serve_walk *walk);

/* Whether the walk stands on an entry: an item, or a bad record that it can get past. */
bool serve_walk_has_entry(const serve_walk *walk);
void serve_walk_advance(serve_walk *walk);

#endif
