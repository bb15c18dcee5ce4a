/* A part of a curve, or of a line on a surface along which only one parameter changes. */
#ifndef SDTF_GEOMETRY_CURVED_TRACK_H
#define SDTF_GEOMETRY_CURVED_TRACK_H

#include "layers/geometry/curved/surface.h"

typedef struct sdtf_track {
    sdtf_curve curve;            /* on a surface, its spans */
    sdtf_interval range;         /* it falls if the track runs against its curve */
    const sdtf_surface *surface; /* or NULL */
    int axis;                    /* of the parameter that changes */
    double lane;                 /* the other parameter */
} sdtf_track;

typedef SDTF_ARRAY_OF(double) sdtf_track_lanes;

static inline sdtf_track sdtf_track_on(const sdtf_surface *surface, int axis, sdtf_interval range,
                                       double lane)
{
    return (sdtf_track){sdtf_spans_of(surface, axis), range, surface, axis, lane};
}

static inline sdtf_interval sdtf_rising(sdtf_interval range)
{
    return range.from <= range.to ? range : (sdtf_interval){range.to, range.from};
}

/* `normal` may be NULL. A curve leaves it alone. */
sdtf_curve_point sdtf_track_at(sdtf_forms *forms, const sdtf_track *track, double t,
                               sdtf_xyz *normal);

/* The spans that it runs through. One that it only just enters is left out, and its neighbour
 * stands for that part. */
sdtf_curve sdtf_track_spans(const sdtf_forms *forms, const sdtf_track *track);

/* Whether its curve goes on past an end of the range, with another span that starts just there. */
bool sdtf_ends_at_knot(const sdtf_forms *forms, const sdtf_track *track, double end);

/* The rising part of the range in one of those, counted from 0. */
sdtf_interval sdtf_part_in(const sdtf_forms *forms, const sdtf_track *track, sdtf_curve spans,
                           uint32_t number);

/* In how many parts a span is looked at, so that no bend goes unseen. */
static inline uint32_t sdtf_probes_of(const sdtf_span *span)
{
    return span->degree == 0 ? 2 : span->degree + (span->degree > 1);
}

/* Probes keep this share of their distance away from the ends of spans. So they see one side of a
 * kink, and a pole, which has no normal, from near by. */
#define SDTF_PROBE_INSET 1e-4

/* Replaces the numbers with the rising parameters of its probes. */
void sdtf_list_probes(sdtf_forms *forms, const sdtf_track *track, sdtf_track_lanes *out);

/* Widens a box to hold its ends and those probes. */
void sdtf_enclose_track(sdtf_forms *forms, const sdtf_track *track, sdtf_bounding_box *box);

#endif
