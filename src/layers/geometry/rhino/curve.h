/* Rhino's points and curves. */
#ifndef SDTF_GEOMETRY_RHINO_CURVE_H
#define SDTF_GEOMETRY_RHINO_CURVE_H

#include "layers/geometry/rhino/decoder.h"

/* Each ends a shape, unless the object is empty. The first takes a point or a point cloud. */
void sdtf_3dm_draw_points(sdtf_decoder *decoder, rh_object *object);
void sdtf_3dm_draw_curve(sdtf_decoder *decoder, rh_object *curve);

#endif
