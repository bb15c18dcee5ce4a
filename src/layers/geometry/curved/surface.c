#include "layers/geometry/curved/surface.h"

#include <assert.h>

/* A revolved profile's factor is its point and then its derivative, each in these three parts. */
enum { ON_AXIS, OUTWARDS, AROUND, PARTS };

static uint32_t degree_of(const sdtf_forms *forms, const sdtf_surface *surface, int axis)
{
    return forms->spans.data[surface->curves[axis].first].degree;
}

/* The B-splines that are not 0 at `t` (de Boor, "On Calculating with B-splines", 1972), as x, and
 * their slopes as y. The first z counts the control points before them. */
static void find_basis(const sdtf_forms *forms, const sdtf_surface *surface, int axis, double t,
                       sdtf_xyz *out)
{
    const sdtf_span *span = sdtf_find_span(forms, surface->curves[axis], t);
    uint32_t degree = degree_of(forms, surface, axis);
    const double *above = forms->knots.data + surface->net.knots[axis] + span->first + degree;
    t = sdtf_clamp(t, span->from, span->to);
    *out = (sdtf_xyz){1, 0, span->first};
    for (uint32_t order = 1; order <= degree; order++) {
        const double *below = above - order;
        double share = 0, slope = 0;
        for (uint32_t i = 0; i < order; i++) {
            double part = out[i].x / (above[i] - below[i]);
            out[i].x = share + (above[i] - t) * part;
            out[i].y = slope - order * part;
            share = (t - below[i]) * part;
            slope = order * part;
        }
        out[order] = (sdtf_xyz){share, slope, 0};
    }
}

static void take_apart(sdtf_xyz vector, sdtf_xyz axis, sdtf_xyz *parts)
{
    parts[ON_AXIS] = sdtf_times(sdtf_dot(axis, vector), axis);
    parts[OUTWARDS] = sdtf_minus(vector, parts[ON_AXIS]);
    parts[AROUND] = sdtf_cross(axis, vector);
}

size_t sdtf_factor_size(const sdtf_forms *forms, const sdtf_surface *surface, int axis)
{
    return surface->kind == SDTF_NURBS ? degree_of(forms, surface, axis) + 1 : 2 * PARTS;
}

void sdtf_factor_at(sdtf_forms *forms, const sdtf_surface *surface, int axis, double t,
                    sdtf_xyz *out)
{
    assert(surface->kind != SDTF_NO_SURFACE);
    if (surface->kind == SDTF_NURBS) {
        find_basis(forms, surface, axis, t, out);
        return;
    }
    sdtf_curve_point point = sdtf_curve_at(forms, sdtf_spans_of(surface, axis), t);
    if (surface->kind == SDTF_REVOLVED && axis != surface->transposed) {
        take_apart(sdtf_minus(point.at, surface->origin), surface->axis, out);
        take_apart(point.way, surface->axis, out + PARTS);
    } else {
        out[0] = point.at;
        out[1] = point.way;
    }
}

static sdtf_surface_point nurbs_from(sdtf_forms *forms, const sdtf_surface *s, const sdtf_xyz *u,
                                     const sdtf_xyz *v)
{
    uint32_t rows = degree_of(forms, s, 0) + 1, count = degree_of(forms, s, 1) + 1;
    const sdtf_weighted *points =
        forms->points.data + s->net.points + (uint32_t)u->z * s->net.row + (uint32_t)v->z;
    forms->steps += (rows + count) * (rows + count) / 32;
    sdtf_weighted sum = {0}, along_u = {0}, along_v = {0};
    for (uint32_t i = 0; i < rows; i++) {
        sdtf_weighted row = {0}, slope = {0};
        for (uint32_t k = 0; k < count; k++) {
            row = sdtf_add_weighted(row, v[k].x, points[i * s->net.row + k]);
            slope = sdtf_add_weighted(slope, v[k].y, points[i * s->net.row + k]);
        }
        sum = sdtf_add_weighted(sum, u[i].x, row);
        along_u = sdtf_add_weighted(along_u, u[i].y, row);
        along_v = sdtf_add_weighted(along_v, u[i].x, slope);
    }
    sdtf_curve_point first = sdtf_unweighted(sum, along_u);
    return (sdtf_surface_point){first.at, {first.way, sdtf_unweighted(sum, along_v).way}};
}

/* `angle` has its cosine and sine, or their derivatives. */
static sdtf_xyz turned(const sdtf_xyz *parts, sdtf_xyz angle)
{
    return sdtf_mix(angle.x, parts[OUTWARDS], angle.y, parts[AROUND]);
}

static sdtf_xyz at_end(const sdtf_surface *s, int end, sdtf_xyz vector)
{
    return sdtf_mix(vector.x, s->ends[end].x, vector.y, s->ends[end].y);
}

sdtf_surface_point sdtf_surface_from(sdtf_forms *forms, const sdtf_surface *s, const sdtf_xyz *u,
                                     const sdtf_xyz *v)
{
    forms->steps++;
    if (s->kind == SDTF_NURBS)
        return nurbs_from(forms, s, u, v);
    const sdtf_xyz *a = s->transposed ? v : u, *b = s->transposed ? u : v;
    sdtf_xyz at, along_a, along_b;
    if (s->kind == SDTF_REVOLVED) {
        at = sdtf_plus(s->origin, sdtf_plus(b[ON_AXIS], turned(b, a[0])));
        along_a = turned(b, a[1]);
        along_b = sdtf_plus(b[PARTS + ON_AXIS], turned(b + PARTS, a[0]));
    } else if (s->kind == SDTF_EXTRUDED) {
        sdtf_xyz start = sdtf_plus(s->ends[0].origin, at_end(s, 0, a[0]));
        sdtf_xyz end = sdtf_plus(s->ends[1].origin, at_end(s, 1, a[0]));
        at = sdtf_between(start, end, b[0].x);
        along_a = sdtf_between(at_end(s, 0, a[1]), at_end(s, 1, a[1]), b[0].x);
        along_b = sdtf_times(b[1].x, sdtf_minus(end, start));
    } else {
        at = sdtf_plus(sdtf_plus(s->origin, a[0]), b[0]);
        along_a = a[1];
        along_b = b[1];
    }
    return s->transposed ? (sdtf_surface_point){at, {along_b, along_a}}
                         : (sdtf_surface_point){at, {along_a, along_b}};
}

sdtf_surface_point sdtf_surface_at(sdtf_forms *forms, const sdtf_surface *surface, sdtf_xy at)
{
    sdtf_xyz u[SDTF_LARGEST_FACTOR], v[SDTF_LARGEST_FACTOR];
    sdtf_factor_at(forms, surface, 0, at.x, u);
    sdtf_factor_at(forms, surface, 1, at.y, v);
    return sdtf_surface_from(forms, surface, u, v);
}

sdtf_xyz sdtf_normal_of(const sdtf_surface_point *point)
{
    const sdtf_xyz *ways = point->ways;
    sdtf_xyz normal = sdtf_cross(ways[0], ways[1]);
    double square = sdtf_dot(normal, normal);
    bool tells = square > 1e-12 * sdtf_dot(ways[0], ways[0]) * sdtf_dot(ways[1], ways[1]);
    return tells && isnormal(square) ? sdtf_times(1 / sqrt(square), normal) : (sdtf_xyz){0};
}
