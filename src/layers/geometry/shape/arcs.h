/* Arcs as the vertices of polylines, to the builder's tolerance and angle. */
#ifndef SDTF_GEOMETRY_SHAPE_ARCS_H
#define SDTF_GEOMETRY_SHAPE_ARCS_H

#include "layers/geometry/shape/builder.h"

/* How many lines stand for an arc that sweeps so many radians. `share` is the part of the tolerance
 * that they may use. */
uint32_t sdtf_arc_steps(const sdtf_builder *b, double radius, double sweep, double share);

/* Adds the vertices of centre + x cos t + y sin t, for t from `from` through `sweep` radians. */
void sdtf_add_arc(sdtf_builder *b, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y, double from,
                  double sweep);

#endif
