/* Rhino's points and curves. */
#ifndef SDTF_GEOMETRY_RHINO_CURVE_H
#define SDTF_GEOMETRY_RHINO_CURVE_H

#include "layers/geometry/rhino/decoder.h"

/* Each ends a shape, unless the object is empty. The first takes a point or a point cloud. */
void sdtf_3dm_draw_points(sdtf_decoder *decoder, rh_object *object);
void sdtf_3dm_draw_curve(sdtf_decoder *decoder, rh_object *curve);

/* The next object in a chunk, as a curve of the mesher's. It fails unless that has spans. */
sdtf_curve sdtf_3dm_curve(sdtf_decoder *decoder, rh_chunk *outer);

/* What NURBS curves and surfaces share. `to` may be NULL after a failure. */
void sdtf_3dm_check_nurbs(rh_chunk *data, uint32_t dimensions, const sdtf_nurbs *nurbs,
                          rh_list knots);
void sdtf_3dm_copy_doubles(rh_list from, double *to);
void sdtf_3dm_copy_points(rh_list from, uint32_t dimensions, bool rational, sdtf_weighted *to);

#endif
