/* Curves as the vertices of polylines, to the builder's tolerance and angle. */
#ifndef SDTF_GEOMETRY_SHAPE_CURVES_H
#define SDTF_GEOMETRY_SHAPE_CURVES_H

#include "layers/geometry/shape/builder.h"

/* How many lines stand for an arc that sweeps so many radians. `share` is the part of the tolerance
 * that they may use. */
uint32_t sdtf_arc_steps(const sdtf_builder *b, double radius, double sweep, double share);

/* Adds the vertices of centre + x cos t + y sin t, for t from `from` through `sweep` radians. */
void sdtf_add_arc(sdtf_builder *b, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y, double from,
                  double sweep);

/* A point times its weight, and the weight. */
typedef struct sdtf_weighted {
    sdtf_xyz at;
    double weight;
} sdtf_weighted;

enum { SDTF_HIGHEST_DEGREE = 63 };

/* As Rhino stores it: `count + degree - 1` knots, which is two fewer than the textbooks have. */
typedef struct sdtf_nurbs {
    uint32_t degree, count;
    const double *knots;
    const sdtf_weighted *points;
} sdtf_nurbs;

/* The degree is from 1 to the highest, and below the count. The numbers are checked here. */
void sdtf_add_nurbs(sdtf_builder *b, const sdtf_nurbs *curve);

#endif
