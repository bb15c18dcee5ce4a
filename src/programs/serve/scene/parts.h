/* The parts of an asset's scene: the items in its trees that may have a shape, each once. They are
 * numbered in the order of sdtf_read_shapes, so that a run of them needs few views. */
#ifndef SERVE_PARTS_H
#define SERVE_PARTS_H

#include "programs/serve/filter/places.h"
#include "programs/serve/scene/batches.h"
#include "reader/os/os.h"

typedef struct serve_part {
    uint32_t source; /* 0 for a value, else one more than its view */
    sdtf_index item;
    serve_sources first; /* of its first place */
} serve_part;

/* Zeroed, they are not yet found. Once they are, only `idle` changes. */
typedef struct serve_parts {
    sdtf_os_mutex lock;
    sdtf_geometry *geometry; /* shared, so that a view is inflated once for many requests */
    serve_part *all;
    size_t count;
    serve_damage damage;
    serve_batcher *_Atomic idle[4]; /* each may be NULL */
} serve_parts;

/* Finds them, or waits for the thread that does. The filter has no condition. What they take is
 * added to `memory`. */
sdtf_status serve_parts_find(serve_parts *parts, serve_filter *filter, atomic_size_t *memory,
                             sdtf_error *error);
void serve_parts_free(serve_parts *parts);

#endif
