/* A face in space, with holes, as triangles. */
#ifndef SDTF_GEOMETRY_MATH_POLYGON_H
#define SDTF_GEOMETRY_MATH_POLYGON_H

#include "layers/geometry/math/triangulation.h"

/* Zero it and set `plane.task` to start. It keeps its memory from one face to the next. */
typedef struct sdtf_polygon {
    SDTF_ARRAY_OF(sdtf_xyz) corners;
    sdtf_index_array starts;  /* of the rings */
    sdtf_triangulation plane; /* its `triangles` are the result, and number the corners */
    SDTF_ARRAY_OF(sdtf_xy) flat;
} sdtf_polygon;

void sdtf_polygon_begin(sdtf_polygon *polygon);

/* Ends the ring of the corners that were pushed since the last one. The first is the outline, and
 * the others are holes. */
void sdtf_polygon_end_ring(sdtf_polygon *polygon);

/* Makes triangles that run as the outline does, and adds a corner wherever rings cross. A face that
 * is not flat is triangulated as seen from its front. Returns true for a convex one without holes,
 * which any reader would get right. The corners must be finite. */
bool sdtf_polygon_triangulate(sdtf_polygon *polygon);

/* Adds triangles for a ring in the plane, if it turns left at every point and goes round once. */
bool sdtf_fan_if_convex(sdtf_triangulation *plane, const sdtf_xy *ring, uint32_t count);

void sdtf_polygon_free(sdtf_polygon *polygon);

#endif
