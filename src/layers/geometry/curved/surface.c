#include "layers/geometry/curved/surface.h"

#include <assert.h>

typedef struct basis {
    uint32_t first, count;
    double shares[SDTF_HIGHEST_DEGREE + 1], slopes[SDTF_HIGHEST_DEGREE + 1];
} basis;

/* The B-splines that are not 0 at `t` (de Boor, "On Calculating with B-splines", 1972). */
static void find_basis(const sdtf_forms *forms, const sdtf_surface *surface, int axis, double t,
                       basis *out)
{
    const sdtf_span *span = sdtf_find_span(forms, surface->curves[axis], t);
    uint32_t degree = span->degree;
    const double *above = forms->knots.data + surface->net.knots[axis] + span->first + degree;
    t = sdtf_clamp(t, span->from, span->to);
    out->first = span->first;
    out->count = degree + 1;
    out->shares[0] = 1;
    for (uint32_t order = 1; order <= degree; order++) {
        const double *below = above - order;
        double share = 0, slope = 0;
        for (uint32_t i = 0; i < order; i++) {
            double part = out->shares[i] / (above[i] - below[i]);
            out->shares[i] = share + (above[i] - t) * part;
            out->slopes[i] = slope - order * part;
            share = (t - below[i]) * part;
            slope = order * part;
        }
        out->shares[order] = share;
        out->slopes[order] = slope;
    }
}

static sdtf_surface_point nurbs_at(sdtf_forms *forms, const sdtf_surface *surface, sdtf_xy at)
{
    basis u, v;
    find_basis(forms, surface, 0, at.x, &u);
    find_basis(forms, surface, 1, at.y, &v);
    forms->steps += 1 + (u.count + v.count) * (u.count + v.count) / 32;
    sdtf_weighted sum = {0}, along_u = {0}, along_v = {0};
    for (uint32_t i = 0; i < u.count; i++) {
        const sdtf_weighted *points =
            forms->points.data + surface->net.points + (u.first + i) * surface->net.row + v.first;
        sdtf_weighted row = {0}, slope = {0};
        for (uint32_t k = 0; k < v.count; k++) {
            row = sdtf_add_weighted(row, v.shares[k], points[k]);
            slope = sdtf_add_weighted(slope, v.slopes[k], points[k]);
        }
        sum = sdtf_add_weighted(sum, u.shares[i], row);
        along_u = sdtf_add_weighted(along_u, u.slopes[i], row);
        along_v = sdtf_add_weighted(along_v, u.shares[i], slope);
    }
    sdtf_curve_point first = sdtf_unweighted(sum, along_u);
    return (sdtf_surface_point){first.at, {first.way, sdtf_unweighted(sum, along_v).way}};
}

/* `angle` has its cosine and sine. */
static sdtf_xyz turned(sdtf_xyz vector, sdtf_xyz axis, sdtf_xyz angle)
{
    return sdtf_plus(sdtf_mix(angle.x, vector, angle.y, sdtf_cross(axis, vector)),
                     sdtf_times((1 - angle.x) * sdtf_dot(axis, vector), axis));
}

static sdtf_surface_point revolved_at(const sdtf_surface *s, sdtf_curve_point a, sdtf_curve_point b)
{
    sdtf_xyz arm = turned(sdtf_minus(b.at, s->origin), s->axis, a.at);
    double rate = a.at.x * a.way.y - a.at.y * a.way.x;
    return (sdtf_surface_point){
        sdtf_plus(s->origin, arm),
        {sdtf_times(rate, sdtf_cross(s->axis, arm)), turned(b.way, s->axis, a.at)}};
}

static sdtf_surface_point extruded_at(const sdtf_surface *s, sdtf_curve_point a, sdtf_curve_point b)
{
    sdtf_xyz at[2], way[2];
    for (int i = 0; i < 2; i++) {
        at[i] = sdtf_plus(s->ends[i].origin, sdtf_mix(a.at.x, s->ends[i].x, a.at.y, s->ends[i].y));
        way[i] = sdtf_mix(a.way.x, s->ends[i].x, a.way.y, s->ends[i].y);
    }
    return (sdtf_surface_point){
        sdtf_between(at[0], at[1], b.at.x),
        {sdtf_between(way[0], way[1], b.at.x), sdtf_times(b.way.x, sdtf_minus(at[1], at[0]))}};
}

sdtf_surface_point sdtf_surface_at(sdtf_forms *forms, const sdtf_surface *surface, sdtf_xy at)
{
    assert(surface->kind != SDTF_NO_SURFACE);
    if (surface->kind == SDTF_NURBS)
        return nurbs_at(forms, surface, at);
    bool swap = surface->transposed;
    sdtf_curve_point a = sdtf_curve_at(forms, surface->curves[0], swap ? at.y : at.x);
    sdtf_curve_point b = sdtf_curve_at(forms, surface->curves[1], swap ? at.x : at.y);
    sdtf_surface_point out =
        surface->kind == SDTF_REVOLVED ? revolved_at(surface, a, b)
        : surface->kind == SDTF_EXTRUDED
            ? extruded_at(surface, a, b)
            : (sdtf_surface_point){sdtf_plus(sdtf_plus(surface->origin, a.at), b.at),
                                   {a.way, b.way}};
    return (sdtf_surface_point){out.at, {out.ways[swap], out.ways[!swap]}};
}

sdtf_xyz sdtf_normal_of(const sdtf_surface_point *point)
{
    const sdtf_xyz *ways = point->ways;
    sdtf_xyz normal = sdtf_cross(ways[0], ways[1]);
    double square = sdtf_dot(normal, normal);
    bool tells = square > 1e-12 * sdtf_dot(ways[0], ways[0]) * sdtf_dot(ways[1], ways[1]);
    return tells && isnormal(square) ? sdtf_times(1 / sqrt(square), normal) : (sdtf_xyz){0};
}
