/* Each span of a NURBS curve becomes a Bezier curve by inserting its two knots (Boehm, "Inserting
 * New Knots into B-spline Curves", 1980), on which de Casteljau's steps need no division. */
#include "layers/geometry/curved/curve.h"

#include <assert.h>
#include <string.h>

static sdtf_weighted between(sdtf_weighted a, sdtf_weighted b, double t)
{
    return (sdtf_weighted){sdtf_between(a.at, b.at, t), (1 - t) * a.weight + t * b.weight};
}

sdtf_curve sdtf_curve_since(const sdtf_forms *forms, size_t first)
{
    return (sdtf_curve){(uint32_t)first,
                        sdtf_task_ok(forms->task) ? (uint32_t)(forms->spans.count - first) : 0};
}

void sdtf_check_points(sdtf_forms *forms, const sdtf_weighted *points, size_t count)
{
    for (size_t i = 0; i < count && sdtf_task_ok(forms->task); i++) {
        if (!(points[i].weight > 1e-100 && points[i].weight < 1e100))
            sdtf_task_fail(forms->task, SDTF_ERROR_RECORD, "a NURBS weight is not above 0");
        else if (!sdtf_is_near(sdtf_times(1 / points[i].weight, points[i].at)))
            sdtf_fail_far(forms->task);
    }
}

static sdtf_weighted *add_points(sdtf_forms *forms, const sdtf_weighted *points, uint32_t count,
                                 uint32_t *first)
{
    *first = (uint32_t)forms->points.count;
    if (!sdtf_work(forms, 4 * count + count * count / 8) || *first > UINT32_MAX - count)
        sdtf_fail_triangles(forms);
    sdtf_weighted *own = SDTF_EXTEND(forms->task, forms->points, count);
    return own ? memcpy(own, points, count * sizeof *own) : NULL;
}

sdtf_curve sdtf_make_spans(sdtf_forms *forms, const sdtf_nurbs *nurbs)
{
    uint32_t degree = nurbs->degree;
    assert(degree >= 1 && degree <= SDTF_HIGHEST_DEGREE && degree < nurbs->count);
    const double *knots = nurbs->knots, *last = knots + nurbs->count + degree - 2;
    bool valid = knots[degree - 1] < knots[nurbs->count - 1] &&
                 sdtf_is_domain((sdtf_interval){*knots, *last});
    for (const double *each = knots; each < last; each++)
        valid &= each[0] <= each[1];
    if (!valid)
        sdtf_task_fail(forms->task, SDTF_ERROR_RECORD, "NURBS knots fall, or span nothing");
    size_t first = forms->spans.count;
    for (uint32_t i = 0; i + degree < nurbs->count; i++, knots++)
        if (knots[degree - 1] < knots[degree])
            SDTF_PUSH(forms->task, forms->spans,
                      (sdtf_span){knots[degree - 1], knots[degree], i, (uint8_t)degree,
                                  knots[0] == knots[degree - 1]});
    sdtf_curve made = sdtf_curve_since(forms, first);
    if (made.count > 0)
        forms->spans.data[first].breaks = true;
    return made;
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

sdtf_curve sdtf_make_nurbs(sdtf_forms *forms, const sdtf_nurbs *nurbs)
{
    sdtf_check_points(forms, nurbs->points, nurbs->count);
    sdtf_curve made = sdtf_make_spans(forms, nurbs);
    for (uint32_t i = 0; i < made.count; i++) {
        sdtf_span *span = &forms->spans.data[made.first + i];
        uint32_t before = span->first;
        sdtf_weighted *own =
            add_points(forms, nurbs->points + before, nurbs->degree + 1, &span->first);
        if (own)
            to_bezier(own, nurbs->knots + before, nurbs->degree);
    }
    return sdtf_curve_since(forms, made.first);
}

sdtf_curve sdtf_make_line(sdtf_forms *forms, sdtf_xyz from, sdtf_xyz to)
{
    const sdtf_weighted points[] = {{from, 1}, {to, 1}};
    return sdtf_make_nurbs(forms, &(sdtf_nurbs){1, 2, (double[]){0, 1}, points});
}

/* In quarters, so that a circle touches its bounds. */
sdtf_curve sdtf_make_arc(sdtf_forms *forms, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y,
                         sdtf_interval angles)
{
    size_t first = forms->spans.count;
    if (!sdtf_is_near(centre) || !sdtf_is_near(x) || !sdtf_is_near(y) ||
        !sdtf_is_near((sdtf_xyz){angles.from, angles.to, 0}))
        sdtf_fail_far(forms->task);
    double sweep = sdtf_clamp(angles.to - angles.from, -2 * SDTF_PI, 2 * SDTF_PI);
    int count = (int)(fabs(sweep) / (SDTF_PI / 2) - 1e-6) + 1;
    for (int i = 0; i < count; i++) {
        sdtf_span span = {(double)i / count, (i + 1.0) / count, .breaks = true};
        const sdtf_weighted points[] = {
            {centre, angles.from + sweep * span.from}, {x, sweep / count}, {y, 0}};
        add_points(forms, points, 3, &span.first);
        SDTF_PUSH(forms->task, forms->spans, span);
    }
    return sdtf_curve_since(forms, first);
}

sdtf_arc_form sdtf_arc_of(const sdtf_forms *forms, sdtf_curve arc)
{
    assert(arc.count > 0 && forms->spans.data[arc.first].degree == 0);
    const sdtf_weighted *points = forms->points.data + forms->spans.data[arc.first].first;
    double from = points[0].weight;
    return (sdtf_arc_form){
        points[0].at, points[1].at, points[2].at, {from, from + arc.count * points[1].weight}};
}

sdtf_interval sdtf_domain_of(const sdtf_forms *forms, sdtf_curve curve)
{
    assert(curve.count > 0);
    const sdtf_span *spans = forms->spans.data + curve.first;
    return (sdtf_interval){spans->from, spans[curve.count - 1].to};
}

sdtf_curve sdtf_with_domain(sdtf_forms *forms, sdtf_curve curve, sdtf_interval domain)
{
    if (curve.count == 0 || !sdtf_is_domain(domain))
        return curve;
    sdtf_interval old = sdtf_domain_of(forms, curve);
    double at = domain.from;
    for (uint32_t i = 0; i < curve.count; i++) {
        sdtf_span *span = &forms->spans.data[curve.first + i];
        double share = (span->to - old.from) / (old.to - old.from);
        span->from = at;
        span->to = at =
            i + 1 < curve.count ? sdtf_clamp(sdtf_along(domain, share), at, domain.to) : domain.to;
    }
    return curve;
}

const sdtf_span *sdtf_find_span(const sdtf_forms *forms, sdtf_curve curve, double t)
{
    assert(curve.count > 0);
    const sdtf_span *span = forms->spans.data + curve.first;
    for (uint32_t left = curve.count; left > 1; left -= left / 2)
        span += span[left / 2].from <= t ? left / 2 : 0;
    return span;
}

sdtf_curve_point sdtf_span_at(sdtf_forms *forms, const sdtf_span *span, double t)
{
    const sdtf_weighted *points = forms->points.data + span->first;
    uint32_t degree = span->degree;
    double width = span->to - span->from, along = sdtf_clamp((t - span->from) / width, 0, 1);
    forms->steps += 1 + degree * degree / 16;
    if (degree == 0) {
        double angle = points[0].weight + along * points[1].weight, rate = points[1].weight / width;
        double cosine = cos(angle), sine = sin(angle);
        return (sdtf_curve_point){
            sdtf_plus(points[0].at, sdtf_mix(cosine, points[1].at, sine, points[2].at)),
            sdtf_mix(-sine * rate, points[1].at, cosine * rate, points[2].at)};
    }
    sdtf_weighted fewer[SDTF_HIGHEST_DEGREE];
    for (uint32_t left = degree; left > 1; left--, points = fewer)
        for (uint32_t i = 0; i < left; i++)
            fewer[i] = between(points[i], points[i + 1], along);
    sdtf_curve_point out = sdtf_unweighted(between(points[0], points[1], along),
                                           sdtf_add_weighted(points[1], -1, points[0]));
    out.way = sdtf_times(degree / width, out.way);
    return out;
}

sdtf_curve_point sdtf_curve_at(sdtf_forms *forms, sdtf_curve curve, double t)
{
    return sdtf_span_at(forms, sdtf_find_span(forms, curve, t), t);
}
