/* Curves as runs of spans, in the parameters that their files give them. */
#ifndef SDTF_GEOMETRY_CURVED_CURVE_H
#define SDTF_GEOMETRY_CURVED_CURVE_H

#include "layers/geometry/curved/forms.h"

/* Each span starts where the one before it ends. A curve that could not be read has none. */
typedef struct sdtf_curve {
    uint32_t first, count;
} sdtf_curve;

/* As Rhino stores it: `count + degree - 1` knots, which is two fewer than the textbooks have. */
typedef struct sdtf_nurbs {
    uint32_t degree, count;
    const double *knots;
    const sdtf_weighted *points;
} sdtf_nurbs;

/* ---- Making one. Each checks its numbers, and adds spans right after the last curve's. ---- */

/* The degree is from 1 to the highest, and below the count. */
sdtf_curve sdtf_make_nurbs(sdtf_forms *forms, const sdtf_nurbs *nurbs);

/* Only the spans of its knots, whose `first` counts the control points before them. */
sdtf_curve sdtf_make_spans(sdtf_forms *forms, const sdtf_nurbs *nurbs);

/* Both have the domain from 0 to 1. The arc is centre + x cos t + y sin t, in radians. */
sdtf_curve sdtf_make_line(sdtf_forms *forms, sdtf_xyz from, sdtf_xyz to);
sdtf_curve sdtf_make_arc(sdtf_forms *forms, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y,
                         sdtf_interval angles);

/* What sdtf_make_arc was given for a curve. */
sdtf_arc_form sdtf_arc_of(const sdtf_forms *forms, sdtf_curve arc);

/* Fails unless all can be divided by their weights, and then are near. */
void sdtf_check_points(sdtf_forms *forms, const sdtf_weighted *points, size_t count);

/* The curve of the spans from `first` on. It has none after a failure. */
sdtf_curve sdtf_curve_since(const sdtf_forms *forms, size_t first);

/* Whether it rises, and its numbers are of a size to compute with. */
static inline bool sdtf_is_domain(sdtf_interval domain)
{
    return domain.from < domain.to && fabs(domain.from) + fabs(domain.to) <= SDTF_FARTHEST;
}

/* Maps the parameters of a curve onto another domain, if that is one. */
sdtf_curve sdtf_with_domain(sdtf_forms *forms, sdtf_curve curve, sdtf_interval domain);

/* ---- Using one, which must have spans ---- */

sdtf_interval sdtf_domain_of(const sdtf_forms *forms, sdtf_curve curve);

/* The last that starts at or before `t`, or else the first. */
const sdtf_span *sdtf_find_span(const sdtf_forms *forms, sdtf_curve curve, double t);

typedef struct sdtf_curve_point {
    sdtf_xyz at, way; /* `way` is the derivative */
} sdtf_curve_point;

/* Outside the domain, both give the nearer end. */
sdtf_curve_point sdtf_span_at(sdtf_forms *forms, const sdtf_span *span, double t);
sdtf_curve_point sdtf_curve_at(sdtf_forms *forms, sdtf_curve curve, double t);

static inline sdtf_weighted sdtf_add_weighted(sdtf_weighted sum, double share, sdtf_weighted point)
{
    return (sdtf_weighted){sdtf_plus(sum.at, sdtf_times(share, point.at)),
                           sum.weight + share * point.weight};
}

/* From a weighted point and its derivative. */
static inline sdtf_curve_point sdtf_unweighted(sdtf_weighted point, sdtf_weighted way)
{
    double share = 1 / point.weight;
    sdtf_xyz at = sdtf_times(share, point.at);
    return (sdtf_curve_point){at, sdtf_mix(share, way.at, -share * way.weight, at)};
}

#endif
