#include "layers/geometry/shape/curves.h"

#include <assert.h>
#include <string.h>

#define TURN (2 * SDTF_PI)
#define DEFAULT_TOLERANCE 5e-4 /* of the size */
#define NOISE 1e-13            /* of the distance from the origin */

enum { MOST_HALVINGS = 24 };

/* A line across the angle a lies r (1 - cos(a / 2)) from the arc, which is less than r a^2 / 8. */
uint32_t sdtf_arc_steps(const sdtf_builder *b, double radius, double sweep, double share)
{
    double step = b->options->angle * (SDTF_PI / 180);
    if (b->options->tolerance > 0)
        step = fmin(step, sqrt(8 * share * b->options->tolerance / fabs(radius)));
    /* A whole number of steps to the quarter, so that a circle touches its bounds. */
    double in_a_turn = 4 * ceil(TURN / 4 / step - 1e-9);
    return (uint32_t)fmin(fmax(ceil(in_a_turn * fabs(sweep) / TURN - 1e-9), 1), INT32_MAX);
}

void sdtf_add_arc(sdtf_builder *b, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y, double from,
                  double sweep)
{
    if (!sdtf_is_near(x) || !sdtf_is_near(y) || !isfinite(sweep))
        sdtf_fail_far(&b->task);
    bool whole = fabs(sweep) >= TURN - 1e-12;
    sweep = whole ? copysign(TURN, sweep) : sweep;
    uint32_t steps = sdtf_arc_steps(b, fmax(sdtf_length(x), sdtf_length(y)), sweep, 1);
    sdtf_xyz *to = sdtf_add_vertices(b, steps + 1);
    for (uint32_t i = 0; to && i <= steps; i++) {
        double angle = from + sweep * (whole ? i % steps : i) / steps;
        to[i] = sdtf_plus(centre, sdtf_mix(cos(angle), x, sin(angle), y));
    }
}

/* ---- NURBS ----
 *
 * Each span becomes a Bezier curve by inserting its two knots (Boehm, "Inserting New Knots into
 * B-spline Curves", 1980), and that is halved until its control points lie near their chord (Lane
 * and Riesenfeld, 1980). A curve stays within the hull of its control points, so the tolerance
 * holds everywhere, and not only where it was sampled. */

typedef struct sampler {
    sdtf_builder *builder;
    uint32_t degree;
    double tolerance, cosine; /* of the widest angle between a leg and the chord */
} sampler;

static sdtf_weighted between(sdtf_weighted a, sdtf_weighted b, double t)
{
    return (sdtf_weighted){sdtf_mix(1 - t, a.at, t, b.at), (1 - t) * a.weight + t * b.weight};
}

static sdtf_xyz place_of(sdtf_weighted point)
{
    sdtf_xyz at = point.at;
    return (sdtf_xyz){at.x / point.weight, at.y / point.weight, at.z / point.weight};
}

static bool is_flat(const sampler *s, const sdtf_weighted *points)
{
    sdtf_xyz start = place_of(points[0]), before = {0};
    sdtf_xyz chord = sdtf_minus(place_of(points[s->degree]), start), way = sdtf_unit(chord);
    double length = sdtf_length(chord);
    for (uint32_t i = 1; i <= s->degree; i++) {
        sdtf_xyz at = sdtf_minus(place_of(points[i]), start), leg = sdtf_minus(at, before);
        double along = fmin(fmax(sdtf_dot(at, way), 0), length), size = sdtf_length(leg);
        if (sdtf_length(sdtf_mix(1, at, -along, way)) > s->tolerance)
            return false;
        /* At a cusp the legs never line up, but they get too short to matter. */
        if (size > s->tolerance && sdtf_dot(leg, way) < s->cosine * size)
            return false;
        before = at;
    }
    return true;
}

/* Adds all of a Bezier curve but its start. De Casteljau's steps leave the second half in place. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_HALVINGS deep */
static void add_bezier(const sampler *s, sdtf_weighted *points, int depth)
{
    while (depth++ < MOST_HALVINGS && sdtf_builder_ok(s->builder) && !is_flat(s, points)) {
        sdtf_weighted first[SDTF_HIGHEST_DEGREE + 1];
        for (uint32_t round = 0; round <= s->degree; round++) {
            first[round] = points[0];
            for (uint32_t i = 0; i + round < s->degree; i++)
                points[i] = between(points[i], points[i + 1], 0.5);
        }
        add_bezier(s, first, depth);
    }
    /* From degree 8 on, a vertex costs as much as several, which the limit must see. */
    if (sdtf_spend_vertices(s->builder, s->degree * s->degree / 64))
        sdtf_add_vertex(s->builder, place_of(points[s->degree]));
}

/* The span runs from knots[degree - 1] to knots[degree]. */
static void to_bezier(sdtf_weighted *points, const double *knots, uint32_t degree)
{
    double from = knots[degree - 1], to = knots[degree];
    for (uint32_t round = 1; round < degree; round++) {
        for (uint32_t i = 0; i + round < degree; i++) {
            double low = knots[i + round - 1];
            points[i] = between(points[i], points[i + 1], (from - low) / (knots[i + degree] - low));
        }
    }
    for (uint32_t round = 1; round < degree; round++)
        for (uint32_t i = degree; i > round; i--)
            points[i] =
                between(points[i - 1], points[i], (to - from) / (knots[degree + i - round] - from));
}

static bool is_valid(const sdtf_nurbs *curve, sdtf_bounding_box *bounds)
{
    const double *knots = curve->knots, *last = knots + curve->count + curve->degree - 2;
    bool valid = knots[curve->degree - 1] < knots[curve->count - 1] && isfinite(*last - *knots);
    for (; knots < last; knots++)
        valid &= knots[0] <= knots[1];
    *bounds = (sdtf_bounding_box){place_of(curve->points[0]), place_of(curve->points[0])};
    for (uint32_t i = 0; i < curve->count; i++) {
        sdtf_weighted point = curve->points[i];
        valid &= point.weight > 1e-100 && point.weight < 1e100 && sdtf_is_near(place_of(point));
        sdtf_enclose(bounds, place_of(point));
    }
    return valid;
}

void sdtf_add_nurbs(sdtf_builder *b, const sdtf_nurbs *curve)
{
    uint32_t degree = curve->degree;
    assert(degree >= 1 && degree <= SDTF_HIGHEST_DEGREE && degree < curve->count);
    sdtf_bounding_box bounds;
    if (!is_valid(curve, &bounds))
        sdtf_task_fail(&b->task, SDTF_ERROR_RECORD,
                       "a NURBS curve has knots that fall, or a weight or point that is no use");
    double tolerance = b->options->tolerance, size = sdtf_diagonal(bounds);
    sampler s = {b, degree,
                 fmax(tolerance > 0 ? tolerance : DEFAULT_TOLERANCE * size,
                      NOISE * (size + sdtf_length(bounds.min))),
                 cos(b->options->angle * (SDTF_PI / 360))};
    bool begun = false;
    for (uint32_t span = 0; span + degree < curve->count && sdtf_builder_ok(b); span++) {
        const double *knots = curve->knots + span;
        if (knots[degree - 1] == knots[degree])
            continue;
        sdtf_weighted points[SDTF_HIGHEST_DEGREE + 1];
        memcpy(points, curve->points + span, (degree + 1) * sizeof *points);
        to_bezier(points, knots, degree);
        if (!begun)
            sdtf_add_vertex(b, place_of(points[0]));
        begun = true;
        add_bezier(&s, points, 0);
    }
}
