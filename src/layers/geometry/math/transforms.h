/* Transforms without perspective. */
#ifndef SDTF_GEOMETRY_MATH_TRANSFORMS_H
#define SDTF_GEOMETRY_MATH_TRANSFORMS_H

#include "layers/geometry/math/vectors.h"

extern const sdtf_transform sdtf_identity;

/* 0 to 2 are where the axes go, and 3 is the translation. */
static inline sdtf_xyz sdtf_column(const sdtf_transform *t, int column)
{
    return (sdtf_xyz){t->rows[column][0], t->rows[column][1], t->rows[column][2]};
}

static inline sdtf_transform sdtf_from_columns(sdtf_xyz x, sdtf_xyz y, sdtf_xyz z, sdtf_xyz to)
{
    return (sdtf_transform){
        {{x.x, x.y, x.z, 0}, {y.x, y.y, y.z, 0}, {z.x, z.y, z.z, 0}, {to.x, to.y, to.z, 1}}};
}

static inline sdtf_xyz sdtf_turn(const sdtf_transform *t, sdtf_xyz vector)
{
    return sdtf_mix(1, sdtf_mix(vector.x, sdtf_column(t, 0), vector.y, sdtf_column(t, 1)), vector.z,
                    sdtf_column(t, 2));
}

static inline sdtf_xyz sdtf_move(const sdtf_transform *t, sdtf_xyz point)
{
    return sdtf_plus(sdtf_turn(t, point), sdtf_column(t, 3));
}

/* What first does `inner`, and then `outer`. */
sdtf_transform sdtf_compose(const sdtf_transform *outer, const sdtf_transform *inner);

sdtf_transform sdtf_transposed(const sdtf_transform *t);

/* The factor on volumes; negative for a mirror. */
double sdtf_determinant(const sdtf_transform *t);

/* What turns the cross product of two vectors into that of the turned vectors. */
sdtf_transform sdtf_cofactors(const sdtf_transform *t);

bool sdtf_is_identity(const sdtf_transform *t);

/* Whether its last row is 0, 0, 0, 1 to within rounding. */
bool sdtf_is_affine(const sdtf_transform *t);

/* The same transform as a scale along each axis, and then a rotation: a quaternion x, y, z, w.
 * False if it shears or flattens. */
bool sdtf_decompose(const sdtf_transform *t, sdtf_xyz *scale, double rotation[4]);

#endif
