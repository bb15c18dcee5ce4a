/* Where to cut a track, so that straight lines stand for it. */
#ifndef SDTF_GEOMETRY_CURVED_DIVIDE_H
#define SDTF_GEOMETRY_CURVED_DIVIDE_H

#include "layers/geometry/curved/track.h"

typedef struct sdtf_cut {
    double at;
    bool kink; /* the track or its surface has a corner here; at an end, it may have */
} sdtf_cut;

/* Zero it and set `forms` to start. */
typedef struct sdtf_divider {
    sdtf_forms *forms;
    /* The result: rising, with both ends of the range and every break and kink. */
    SDTF_ARRAY_OF(sdtf_cut) cuts;
    double worst; /* the largest sag that they leave */
    /* The rest is private. */
    SDTF_ARRAY_OF(struct sdtf_probe) probes;
    SDTF_ARRAY_OF(struct sdtf_stretch) stretches;
} sdtf_divider;

/* Between two cuts, the track and its surface's normal turn by at most the angle. If they
 * turn evenly, the track is at most `sag` from its chord, and else twice that. With `lanes`, that
 * holds for each of them in place of the track's own. */
void sdtf_divide(sdtf_divider *divider, const sdtf_track *track, const sdtf_track_lanes *lanes,
                 double sag, double angle);

/* Adds the vertices of a whole curve to the builder. */
void sdtf_add_curve(sdtf_divider *divider, sdtf_curve curve);

void sdtf_divider_free(sdtf_divider *divider);

#endif
