#include "layers/geometry/math/transforms.h"

/* Transforms may have passed through floats. */
#define ROUNDING 1e-6

const sdtf_transform sdtf_identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

sdtf_transform sdtf_compose(const sdtf_transform *outer, const sdtf_transform *inner)
{
    return sdtf_from_columns(
        sdtf_turn(outer, sdtf_column(inner, 0)), sdtf_turn(outer, sdtf_column(inner, 1)),
        sdtf_turn(outer, sdtf_column(inner, 2)), sdtf_move(outer, sdtf_column(inner, 3)));
}

sdtf_transform sdtf_transposed(const sdtf_transform *t)
{
    sdtf_transform out;
    for (int i = 0; i < 16; i++)
        out.rows[i / 4][i % 4] = t->rows[i % 4][i / 4];
    return out;
}

double sdtf_determinant(const sdtf_transform *t)
{
    return sdtf_dot(sdtf_column(t, 0), sdtf_cross(sdtf_column(t, 1), sdtf_column(t, 2)));
}

sdtf_transform sdtf_cofactors(const sdtf_transform *t)
{
    sdtf_xyz x = sdtf_column(t, 0), y = sdtf_column(t, 1), z = sdtf_column(t, 2);
    return sdtf_from_columns(sdtf_cross(y, z), sdtf_cross(z, x), sdtf_cross(x, y), (sdtf_xyz){0});
}

bool sdtf_is_identity(const sdtf_transform *t)
{
    for (int i = 0; t != &sdtf_identity && i < 4; i++)
        if (!sdtf_same(sdtf_column(t, i), sdtf_column(&sdtf_identity, i)))
            return false;
    return true;
}

bool sdtf_is_affine(const sdtf_transform *t)
{
    double off = 0;
    for (int i = 0; i < 4; i++)
        off += fabs(t->rows[i][3] - (i == 3));
    return off < ROUNDING;
}

/* Row i of `products` is the quaternion times four times its part i. The row with the largest
 * diagonal is the most exact (Shepperd, "Quaternion from Rotation Matrix", 1978). */
static void to_quaternion(sdtf_xyz x, sdtf_xyz y, sdtf_xyz z, double out[4])
{
    const double products[4][4] = {{1 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y},
                                   {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                                   {x.z + z.x, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
                                   {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z}};
    int best = 3;
    for (int i = 0; i < 3; i++)
        best = products[i][i] > products[best][best] ? i : best;
    const double *row = products[best];
    double length = hypot(hypot(row[0], row[1]), hypot(row[2], row[3]));
    for (int i = 0; i < 4; i++)
        out[i] = row[i] / length;
}

bool sdtf_decompose(const sdtf_transform *t, sdtf_xyz *scale, double rotation[4])
{
    sdtf_xyz x = sdtf_column(t, 0), y = sdtf_column(t, 1), z = sdtf_column(t, 2);
    double mirror = sdtf_determinant(t) < 0 ? -1 : 1;
    *scale = (sdtf_xyz){mirror * sdtf_length(x), sdtf_length(y), sdtf_length(z)};
    x = sdtf_times(mirror, sdtf_unit(x));
    y = sdtf_unit(y);
    z = sdtf_unit(z);
    to_quaternion(x, y, z, rotation);
    return isnormal(scale->x * scale->y * scale->z) &&
           fabs(sdtf_dot(x, y)) + fabs(sdtf_dot(y, z)) + fabs(sdtf_dot(z, x)) < ROUNDING;
}
