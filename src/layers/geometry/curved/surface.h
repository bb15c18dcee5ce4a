/* Surfaces, in the parameters that their files give them, since trims refer to those. */
#ifndef SDTF_GEOMETRY_CURVED_SURFACE_H
#define SDTF_GEOMETRY_CURVED_SURFACE_H

#include "layers/geometry/curved/curve.h"

/* With a and b for the points of its two curves, a surface's point is: */
typedef enum sdtf_surface_kind {
    SDTF_NO_SURFACE, /* it could not be read */
    SDTF_SUM,        /* origin + a + b */
    SDTF_PLANE,      /* the same, of two lines */
    SDTF_REVOLVED,   /* b, turned about the unit `axis` through the origin by the angle of a */
    SDTF_EXTRUDED,   /* b.x of the way between a under the two `ends` */
    SDTF_NURBS       /* of `net`; the curves have only spans */
} sdtf_surface_kind;

typedef struct sdtf_surface {
    sdtf_surface_kind kind;
    bool transposed; /* the first parameter is that of the second curve */
    sdtf_curve curves[2];
    union {
        struct {
            sdtf_xyz origin, axis;
        };
        struct {
            sdtf_xyz origin, x, y;
        } ends[2];
        struct {
            size_t knots[2], points; /* where they start in the forms */
            size_t row;              /* the points along the second parameter, which are adjacent */
        } net;
    };
} sdtf_surface;

typedef struct sdtf_surface_point {
    sdtf_xyz at, ways[2]; /* the derivatives */
} sdtf_surface_point;

/* Outside the domain, it is the nearest point of that. */
sdtf_surface_point sdtf_surface_at(sdtf_forms *forms, const sdtf_surface *surface, sdtf_xy at);

/* The same in two steps, since a grid needs the first only once for each line. A factor is what one
 * parameter contributes, in so many vectors. */
enum { SDTF_LARGEST_FACTOR = SDTF_HIGHEST_DEGREE + 1 };
size_t sdtf_factor_size(const sdtf_forms *forms, const sdtf_surface *surface, int axis);
void sdtf_factor_at(sdtf_forms *forms, const sdtf_surface *surface, int axis, double t,
                    sdtf_xyz *out);
sdtf_surface_point sdtf_surface_from(sdtf_forms *forms, const sdtf_surface *s, const sdtf_xyz *u,
                                     const sdtf_xyz *v);

/* Of length 1, or 0 where the derivatives do not tell. */
sdtf_xyz sdtf_normal_of(const sdtf_surface_point *point);

/* The spans of the first or second parameter. */
static inline sdtf_curve sdtf_spans_of(const sdtf_surface *surface, int axis)
{
    return surface->curves[axis ^ surface->transposed];
}

#endif
