/* Arithmetic on three coordinates. */
#ifndef SDTF_GEOMETRY_MATH_VECTORS_H
#define SDTF_GEOMETRY_MATH_VECTORS_H

#include "sdtf.h"

#include <math.h>

#define SDTF_PI 3.14159265358979323846

static inline sdtf_xyz sdtf_mix(double s, sdtf_xyz a, double t, sdtf_xyz b)
{
    return (sdtf_xyz){s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z};
}

static inline sdtf_xyz sdtf_plus(sdtf_xyz a, sdtf_xyz b)
{
    return (sdtf_xyz){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline sdtf_xyz sdtf_minus(sdtf_xyz a, sdtf_xyz b)
{
    return (sdtf_xyz){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline sdtf_xyz sdtf_times(double s, sdtf_xyz a)
{
    return (sdtf_xyz){s * a.x, s * a.y, s * a.z};
}

static inline bool sdtf_same(sdtf_xyz a, sdtf_xyz b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline double sdtf_dot(sdtf_xyz a, sdtf_xyz b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline sdtf_xyz sdtf_cross(sdtf_xyz a, sdtf_xyz b)
{
    return (sdtf_xyz){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double sdtf_length(sdtf_xyz a)
{
    return sqrt(sdtf_dot(a, a));
}

static inline double sdtf_distance(sdtf_xyz a, sdtf_xyz b)
{
    return sdtf_length(sdtf_minus(a, b));
}

static inline sdtf_xyz sdtf_between(sdtf_xyz a, sdtf_xyz b, double along)
{
    return sdtf_mix(1 - along, a, along, b);
}

static inline double sdtf_along(sdtf_interval interval, double share)
{
    return (1 - share) * interval.from + share * interval.to;
}

/* These compile to one instruction, where fmin and fmax are calls. A NaN in `a` gives `b`. */
static inline double sdtf_lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double sdtf_greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double sdtf_clamp(double value, double low, double high)
{
    return sdtf_lesser(sdtf_greater(value, low), high);
}

/* Zero where there is no direction to be had. */
static inline sdtf_xyz sdtf_unit(sdtf_xyz a)
{
    double length = sdtf_length(a);
    return isnormal(length) ? (sdtf_xyz){a.x / length, a.y / length, a.z / length}
                            : (sdtf_xyz){0, 0, 0};
}

/* A unit vector at right angles to a unit normal: from the world's axis that is nearest to that. */
static inline sdtf_xyz sdtf_across(sdtf_xyz normal)
{
    double x = fabs(normal.x), y = fabs(normal.y), z = fabs(normal.z);
    sdtf_xyz world = {x <= y && x <= z, y < x && y <= z, z < x && z < y};
    return sdtf_unit(sdtf_mix(1, world, -sdtf_dot(world, normal), normal));
}

#define SDTF_NO_BOX                                                                                \
    ((sdtf_bounding_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

/* Widens a box to hold a point. It passes over a NaN. */
static inline void sdtf_enclose(sdtf_bounding_box *box, sdtf_xyz p)
{
    sdtf_xyz min = box->min, max = box->max;
    box->min =
        (sdtf_xyz){p.x < min.x ? p.x : min.x, p.y < min.y ? p.y : min.y, p.z < min.z ? p.z : min.z};
    box->max =
        (sdtf_xyz){p.x > max.x ? p.x : max.x, p.y > max.y ? p.y : max.y, p.z > max.z ? p.z : max.z};
}

static inline double sdtf_diagonal(sdtf_bounding_box box)
{
    return sdtf_length(sdtf_minus(box.max, box.min));
}

/* In degrees, anticlockwise: [270, 0] is a quarter, and [0, 360] the whole. */
static inline double sdtf_sweep_of(sdtf_interval angles)
{
    double sweep = fmod(fmod(angles.to, 360) - fmod(angles.from, 360) + 720, 360);
    return sweep == 0 && angles.from != angles.to ? 360 : sweep;
}

#endif
