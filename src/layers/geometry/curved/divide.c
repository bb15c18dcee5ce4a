/* An arc of length L that turns by T lies T L / 8 from its chord, and no curve with that length and
 * turn lies more than twice as far. So each smooth run is measured in stretches of less than a
 * step, and then cut wherever the turn or that product has added up to its limit. Unlike halving,
 * that takes no more steps than it needs, however many spans there are. */
#include "layers/geometry/curved/divide.h"

#define KINK 0.02     /* radians */
#define SHORTEST 5e-4 /* of the track: no turn asks for shorter steps, so that a cusp ends */
#define SLACK (1 + 1e-7)

enum { DEEPEST = 30, EVENINGS = 3 };

/* Directions have length 1, or 0 if there is none. */
typedef struct sdtf_probe {
    sdtf_xyz at, way, normal;
} probe;

/* The most that any lane has. `turn` is in steps, and `bend * length` in steps squared. */
typedef struct sdtf_stretch {
    double turn, bend, length;
    sdtf_interval range;
} stretch;

typedef struct job {
    sdtf_divider *divider;
    sdtf_forms *forms;
    sdtf_track track;
    const double *lanes;
    size_t count; /* of the lanes, and so of the probes in a column */
    double angle, sag, shortest;
} job;

static probe *column(const job *j, int number)
{
    return j->divider->probes.data + (size_t)number * j->count;
}

/* At the end of a span, `inwards` leads to the next probe. Where the track stands still there,
 * only rounding would give it a direction, so that is taken from further in. */
static probe *fill_column(job *j, int number, double t, double inwards)
{
    probe *out = column(j, number);
    double slowest = j->shortest / (100 * inwards);
    for (size_t i = 0; i < j->count; i++) {
        j->track.lane = j->lanes[i];
        out[i].normal = (sdtf_xyz){0};
        sdtf_curve_point point =
            sdtf_track_at(j->forms, &j->track, t + SDTF_PROBE_INSET * inwards, &out[i].normal);
        out[i].at = point.at;
        if (inwards != 0 && sdtf_dot(point.way, point.way) < slowest * slowest)
            point = sdtf_track_at(j->forms, &j->track, t + inwards / 8, &out[i].normal);
        out[i].way = sdtf_unit(point.way);
    }
    return out;
}

/* The start of the arc sine's series, which is close for all angles that decide anything. No
 * direction is far from any, so that a point where the track stops is looked at closely. */
static double angle_between(sdtf_xyz a, sdtf_xyz b)
{
    sdtf_xyz chord = sdtf_minus(a, b);
    double square = sdtf_dot(chord, chord);
    return sqrt(square) * (1 + square * (1.0 / 24 + square * (3.0 / 640)));
}

/* The turn is taken to the chord and on from that, so that an S does not look straight. */
static stretch stretch_between(const job *j, const probe *a, const probe *b, sdtf_interval range)
{
    stretch out = {.range = range};
    for (size_t i = 0; i < j->count; i++) {
        sdtf_xyz chord = sdtf_minus(b[i].at, a[i].at), way = sdtf_unit(chord);
        double own = angle_between(a[i].way, way) + angle_between(way, b[i].way);
        bool twists = sdtf_dot(a[i].normal, a[i].normal) * sdtf_dot(b[i].normal, b[i].normal) > 0;
        double turn = twists ? sdtf_greater(own, angle_between(a[i].normal, b[i].normal)) : own;
        double length = sdtf_dot(chord, way) * (1 + own * own / 24);
        out.turn = sdtf_greater(sdtf_lesser(length / j->shortest, turn / j->angle), out.turn);
        out.bend = sdtf_greater(turn * length, out.bend);
        out.length = sdtf_greater(length, out.length);
    }
    out.bend = out.bend > 0 ? out.bend / (out.length * 8 * j->sag) : 0;
    return out;
}

static double squared_steps(stretch s)
{
    return sdtf_greater(s.turn * s.turn, s.bend * s.length);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most DEEPEST deep */
static void measure(job *j, const probe *a, const probe *b, sdtf_interval range, int depth)
{
    stretch own = stretch_between(j, a, b, range);
    if (!sdtf_work(j->forms, j->count + 4) || depth == DEEPEST || !(squared_steps(own) > 1)) {
        SDTF_PUSH(j->forms->task, j->divider->stretches, own);
        return;
    }
    double middle = sdtf_along(range, 0.5);
    const probe *between = fill_column(j, depth, middle, 0);
    measure(j, a, between, (sdtf_interval){range.from, middle}, depth + 1);
    measure(j, between, b, (sdtf_interval){middle, range.to}, depth + 1);
}

/* ---- Cutting ---- */

static stretch with_share(stretch sum, double share, const stretch *more)
{
    return (stretch){sum.turn + share * more->turn, sum.bend + share * more->bend,
                     sum.length + share * more->length, more->range};
}

/* The share of a stretch that brings a sum to the size of a step. */
static double share_to(double step, stretch sum, const stretch *more)
{
    double linear = sum.bend * more->length + sum.length * more->bend;
    double room = sdtf_greater(step * step - sum.bend * sum.length, 0);
    double root = sqrt(linear * linear + 4 * room * more->bend * more->length);
    return sdtf_greater(fmin((step - sum.turn) / more->turn, 2 * room / (linear + root)), 0);
}

static void add_cut(const job *j, double at, bool kink)
{
    if (sdtf_work(j->forms, SDTF_STEPS_A_VERTEX / 4))
        SDTF_PUSH(j->forms->task, j->divider->cuts, (sdtf_cut){at, kink});
}

/* Cuts the run into steps of a size up to 1, and returns the size of what is left at its end. */
static double march(const job *j, double step, double *worst)
{
    stretch sum = {0};
    *worst = 0;
    double done = 0;
    for (size_t i = 0; i < j->divider->stretches.count && sdtf_task_ok(j->forms->task);) {
        const stretch *each = &j->divider->stretches.data[i];
        stretch whole = with_share(sum, 1 - done, each);
        if (squared_steps(whole) > step * step * SLACK) {
            double share = share_to(step, sum, each);
            whole = with_share(sum, share, each);
            done = sdtf_lesser(done + share, 1);
            add_cut(j, sdtf_along(each->range, done), false);
            sum = (stretch){0};
        } else {
            sum = whole;
            done = 0;
            i++;
        }
        *worst = sdtf_greater(whole.bend * whole.length * j->sag, *worst);
    }
    return sqrt(squared_steps(sum));
}

/* Whole steps would leave a short one, so it goes again with smaller ones, if as few will do. */
static void cut_run(const job *j)
{
    sdtf_divider *d = j->divider;
    size_t first = d->cuts.count;
    double worst, rest = march(j, 1, &worst);
    size_t count = d->cuts.count - first;
    double step = ((double)count + rest) / ((double)count + 1);
    for (int i = 0; count > 0 && i <= EVENINGS && (i == 0 || d->cuts.count > first + count); i++) {
        d->cuts.count = first;
        march(j, i < EVENINGS ? step * SLACK : 1, &worst);
        step += (1 - step) / 3;
    }
    d->worst = sdtf_greater(worst, d->worst);
    d->stretches.count = 0;
}

/* ---- The whole ---- */

static bool kinks(const job *j, const probe *a, const probe *b)
{
    for (size_t i = 0; i < j->count; i++)
        if (angle_between(a[i].way, b[i].way) > KINK)
            return true;
    return false;
}

/* From a few points, spaced so that a closed track does not hide between them. */
static void find_shortest(job *j)
{
    static const double shares[] = {0, 0.29, 0.67, 1};
    double length = 0;
    sdtf_bounding_box box = SDTF_NO_BOX;
    for (int k = 0; k < 4; k++) {
        const probe *now = fill_column(j, k % 2, sdtf_along(j->track.range, shares[k]), 0);
        double longest = 0;
        for (size_t i = 0; k > 0 && i < j->count; i++)
            longest = sdtf_greater(sdtf_distance(now[i].at, column(j, !(k % 2))[i].at), longest);
        length += longest;
        sdtf_enclose(&box, now->at);
    }
    j->shortest = sdtf_greater(SHORTEST * length, 100 * sdtf_noise_in(box));
}

/* Columns 0 and 1 take turns as the ends of a part, and the deeper ones are for halving it. Any
 * knot can be a kink, since control points that lie on each other make one too. */
static void divide_spans(job *j)
{
    sdtf_curve spans = sdtf_track_spans(j->forms, &j->track);
    const sdtf_span *span = j->forms->spans.data + spans.first;
    int last = 0;
    for (uint32_t i = 0; i < spans.count && sdtf_task_ok(j->forms->task); i++, span++) {
        sdtf_interval part = sdtf_part_in(j->forms, &j->track, spans, i);
        uint32_t count = sdtf_probes_of(span);
        double step = (part.to - part.from) / count;
        const probe *start = fill_column(j, last ^= 1, part.from, step);
        bool kink = i > 0 ? kinks(j, column(j, !last), start)
                          : sdtf_ends_at_knot(j->forms, &j->track, part.from);
        if (i == 0 || span->breaks || kink) {
            cut_run(j);
            add_cut(j, part.from, kink);
        }
        /* An arc turns evenly, and a straight curve not at all. */
        int depth = span->degree == 0 ? DEEPEST : 2;
        for (uint32_t k = 1; k <= count; k++) {
            sdtf_interval range = {sdtf_along(part, (k - 1.0) / count),
                                   sdtf_along(part, (double)k / count)};
            const probe *end = fill_column(j, last ^= 1, range.to, k == count ? -step : 0);
            if (span->degree != 1 || j->track.surface)
                measure(j, column(j, !last), end, range, depth);
        }
    }
    cut_run(j);
    double end = sdtf_rising(j->track.range).to;
    add_cut(j, end, sdtf_ends_at_knot(j->forms, &j->track, end));
}

void sdtf_divide(sdtf_divider *divider, const sdtf_track *track, const sdtf_track_lanes *lanes,
                 double sag, double angle)
{
    sdtf_forms *forms = divider->forms;
    job j = {divider, forms, *track, lanes ? lanes->data : &track->lane, lanes ? lanes->count : 1,
             angle,   sag,   0};
    divider->cuts.count = divider->probes.count = divider->stretches.count = 0;
    divider->worst = 0;
    if (!sdtf_work(forms, DEEPEST * j.count / 4) ||
        !SDTF_EXTEND(forms->task, divider->probes, DEEPEST * j.count))
        return;
    find_shortest(&j);
    divide_spans(&j);
}

/* Whether only rounding tells them apart. */
static bool coincide(sdtf_xyz a, sdtf_xyz b)
{
    return sdtf_distance(a, b) <= 1e-10 + 1e-13 * sdtf_length(a);
}

void sdtf_add_curve(sdtf_divider *divider, sdtf_curve curve)
{
    sdtf_forms *forms = divider->forms;
    sdtf_builder *b = forms->builder;
    if (curve.count == 0)
        return;
    sdtf_track track = {curve, .range = sdtf_domain_of(forms, curve)};
    sdtf_bounding_box box = SDTF_NO_BOX;
    sdtf_enclose_track(forms, &track, &box);
    sdtf_divide(divider, &track, NULL, sdtf_tolerance_in(forms, box) / 2, sdtf_angle_of(forms));
    sdtf_xyz start = sdtf_curve_at(forms, curve, track.range.from).at;
    for (size_t i = 0, count = divider->cuts.count; i < count && sdtf_builder_ok(b); i++) {
        double t = divider->cuts.data[i].at;
        const sdtf_span *span = sdtf_find_span(forms, curve, t);
        sdtf_xyz at = sdtf_span_at(forms, span, t).at;
        if (span > forms->spans.data + curve.first && t == span->from) {
            sdtf_xyz before = sdtf_span_at(forms, span - 1, t).at;
            if (!coincide(before, at)) /* segments that do not meet */
                sdtf_add_vertex(b, before);
        }
        sdtf_add_vertex(b, i > 1 && i + 1 == count && coincide(start, at) ? start : at);
    }
}

void sdtf_divider_free(sdtf_divider *divider)
{
    sdtf_free(divider->cuts.data);
    sdtf_free(divider->probes.data);
    sdtf_free(divider->stretches.data);
}
