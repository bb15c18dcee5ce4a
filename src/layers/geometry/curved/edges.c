/* An edge is sampled once, in space. Its trims are other curves, with unrelated parameters, so each
 * sample is then looked for on each of them. */
#include "layers/geometry/curved/meshing.h"

#define SAME_LINE 0.01 /* of a cell */
#define LONGEST 1.5    /* cells that one line of an edge may cross */
#define FOUND 1e-5     /* of a line's length */

enum { MOST_TRIES = 48, MOST_ROUNDS = 4 };

/* Goes through the trims of an edge whose faces have not failed. NULL stands before and after. */
static sdtf_trim *next_trim(const sdtf_mesher *m, const sdtf_edge *edge, const sdtf_trim *trim)
{
    uint32_t number = trim ? trim->trim_before : edge->last_trim;
    while (number != SDTF_NONE && m->brep.faces.data[m->brep.trims.data[number].face].failed)
        number = m->brep.trims.data[number].trim_before;
    return number == SDTF_NONE ? NULL : &m->brep.trims.data[number];
}

/* As its edge runs. */
static sdtf_interval range_of(const sdtf_trim *trim)
{
    sdtf_interval own = trim->track.range;
    return trim->against ? (sdtf_interval){own.to, own.from} : own;
}

/* ---- The first samples ---- */

/* A track, and the cuts that lie strictly within its range. */
typedef struct course {
    sdtf_track track;
    const sdtf_cut *cuts;
    size_t count;
} course;

/* The lines of its face's grid that a trim crosses, if it runs along the others. */
static course course_in_grid(sdtf_mesher *m, const sdtf_trim *trim)
{
    const sdtf_face *face = &m->brep.faces.data[trim->face];
    int axis = face->flat ? -1 : sdtf_axis_along(face, trim);
    if (axis < 0)
        return (course){0};
    sdtf_xyz from = sdtf_curve_at(&m->forms, trim->track.curve, range_of(trim).from).at;
    sdtf_xyz to = sdtf_curve_at(&m->forms, trim->track.curve, range_of(trim).to).at;
    sdtf_xy start = sdtf_to_grid(m, face, from), end = sdtf_to_grid(m, face, to);
    sdtf_interval cells =
        sdtf_rising(axis ? (sdtf_interval){start.y, end.y} : (sdtf_interval){start.x, end.x});
    uint32_t first = (uint32_t)sdtf_greater(cells.from + SAME_LINE, 0) + 1;
    uint32_t last = (uint32_t)sdtf_clamp(cells.to - SAME_LINE, 0, face->lines[axis].count - 2);
    sdtf_interval range = axis ? (sdtf_interval){from.y, to.y} : (sdtf_interval){from.x, to.x};
    return (course){sdtf_track_on(face->surface, axis, range, axis ? from.x : from.y),
                    m->lines.data + face->lines[axis].first + first,
                    last >= first ? last - first + 1 : 0};
}

/* A long, thin face crumples unless its grid's lines end at samples. So the edge follows the finest
 * grid that it runs along, and its own curve only if there is none. */
static course choose_course(sdtf_mesher *m, const sdtf_edge *edge, double sag)
{
    course best = {0};
    for (const sdtf_trim *trim = NULL; (trim = next_trim(m, edge, trim));) {
        course own = course_in_grid(m, trim);
        best = own.count > best.count ? own : best;
    }
    if (best.count > 0)
        return best;
    sdtf_divide(&m->divider, &edge->track, NULL, sag, sdtf_angle_of(&m->forms));
    return sdtf_task_ok(m->task)
               ? (course){edge->track, m->divider.cuts.data + 1, m->divider.cuts.count - 2}
               : best;
}

static void list_samples(sdtf_mesher *m, sdtf_edge *edge, const course *own)
{
    sdtf_interval range = own->track.range;
    edge->samples = (sdtf_run){(uint32_t)m->samples.count, (uint32_t)own->count + 2};
    sdtf_sample *to = SDTF_EXTEND(m->task, m->samples, own->count + 2);
    if (!to)
        return;
    to->t = range.from;
    for (size_t i = 0; i < own->count; i++)
        to[i + 1].t = own->cuts[range.from < range.to ? i : own->count - 1 - i].at;
    to[own->count + 1].t = range.to;
}

/* Places the samples, and asks to cut the lines that sag too much. A curve that bends evenly leaves
 * out two thirds of the parallelogram around its middle. */
static void evaluate(sdtf_mesher *m, const sdtf_edge *edge, const sdtf_track *track, double sag)
{
    sdtf_sample *each = m->samples.data + edge->samples.first,
                *last = each + edge->samples.count - 1;
    each->at = sdtf_track_at(&m->forms, track, each->t, NULL).at;
    for (; each < last && sdtf_work(&m->forms, SDTF_STEPS_A_VERTEX / 4); each++) {
        each[1].at = sdtf_track_at(&m->forms, track, each[1].t, NULL).at;
        sdtf_xyz middle = sdtf_track_at(&m->forms, track, (each->t + each[1].t) / 2, NULL).at;
        sdtf_xyz chord = sdtf_minus(each[1].at, each->at);
        sdtf_xyz area = sdtf_cross(sdtf_minus(middle, each->at), chord);
        each->bulge = sdtf_times(2.0 / 3, area);
        each->sag = sdtf_greater(sqrt(sdtf_dot(area, area) / sdtf_dot(chord, chord)), 0);
        each->parts =
            each->sag > 2 * sag ? (uint32_t)sdtf_lesser(sqrt(each->sag / sag) + 1, 1024) : 1;
    }
    m->samples.data[edge->samples.first].at = edge->ends[0];
    last->at = edge->ends[1];
}

/* ---- Finding them on a trim ---- */

typedef struct search {
    sdtf_forms *forms;
    const sdtf_surface *surface;
    sdtf_curve curve;
    sdtf_interval left; /* rising */
    sdtf_xyz target;
    double precision;
} search;

typedef struct finding {
    double t, distance;
    double step, speed; /* Newton's next, and what a unit of it is in space */
    sdtf_xyz parameters;
} finding;

static finding look_at(const search *s, double t)
{
    t = sdtf_clamp(t, s->left.from, s->left.to);
    sdtf_curve_point own = sdtf_curve_at(s->forms, s->curve, t);
    sdtf_surface_point point = sdtf_surface_at(s->forms, s->surface, (sdtf_xy){own.at.x, own.at.y});
    sdtf_xyz way = sdtf_mix(own.way.x, point.ways[0], own.way.y, point.ways[1]);
    sdtf_xyz off = sdtf_minus(s->target, point.at);
    double square = sdtf_dot(way, way);
    return (finding){t, sdtf_length(off), sdtf_dot(off, way) / square, sqrt(square), own.at};
}

/* Gauss and Newton's method, within a reach that grows after each success and shrinks otherwise. */
static finding descend(const search *s, double start, double reach)
{
    finding best = look_at(s, start);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double step = sdtf_clamp(best.step, -reach, reach);
        if (!(sdtf_lesser(fabs(step) * best.speed, best.distance) > s->precision))
            break;
        finding next = look_at(s, best.t + step);
        reach = next.distance < best.distance ? 2 * reach : fabs(step) / 4;
        best = next.distance < best.distance ? next : best;
    }
    return best;
}

/* Trims often keep pace with their edges, so that is the first guess. Where it leads to another
 * part of the trim, creeping on from the last sample cannot, as the lines turn little. */
static finding find_sample(search *s, const sdtf_edge *edge, const sdtf_sample *sample,
                           double share, sdtf_interval left)
{
    double chord = sdtf_distance(sample->at, sample[-1].at), ahead = share * (left.to - left.from);
    s->left = sdtf_rising(left);
    s->target = sample->at;
    s->precision = FOUND * chord;
    finding best = descend(s, left.from + ahead, fabs(ahead));
    if (best.distance <= sdtf_greater(2 * edge->gap, chord / 50))
        return best;
    finding crept = descend(s, left.from + ahead / 256, fabs(ahead) / 64);
    return crept.distance < best.distance ? crept : best;
}

/* Asks to cut the lines that are long in the face's grid. */
static void place_trim(sdtf_mesher *m, const sdtf_edge *edge, sdtf_trim *trim)
{
    const sdtf_face *face = &m->brep.faces.data[trim->face];
    sdtf_sample *samples = m->samples.data + edge->samples.first;
    uint32_t last = edge->samples.count - 1;
    trim->first_spot = (uint32_t)m->spots.count;
    sdtf_xy *spots = SDTF_EXTEND(m->task, m->spots, last + 1);
    if (!spots)
        return;
    search s = {&m->forms, face->surface, .curve = trim->track.curve};
    sdtf_interval left = range_of(trim);
    spots[0] = sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, s.curve, left.from).at);
    spots[last] = sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, s.curve, left.to).at);
    for (uint32_t i = 1; i <= last && sdtf_work(&m->forms, 1); i++) {
        if (i < last) {
            double share = (samples[i].t - samples[i - 1].t) / (samples[last].t - samples[i - 1].t);
            finding found = find_sample(&s, edge, &samples[i], share, left);
            left.from = found.t;
            spots[i] = sdtf_to_grid(m, face, found.parameters);
        }
        double cells = sdtf_cells_between(spots[i], spots[i - 1]);
        if (cells > LONGEST && cells + 0.5 > samples[i - 1].parts)
            samples[i - 1].parts = (uint32_t)(cells + 0.5);
    }
}

/* ---- The whole ---- */

/* False if no line was to be cut. */
static bool cut_lines(sdtf_mesher *m, sdtf_edge *edge)
{
    uint32_t last = edge->samples.count - 1;
    size_t count = 1;
    for (uint32_t i = 0; i < last && sdtf_task_ok(m->task); i++)
        count += m->samples.data[edge->samples.first + i].parts;
    if (count == last + 1 || !sdtf_work(&m->forms, (uint64_t)count * SDTF_STEPS_A_VERTEX / 2))
        return false;
    sdtf_sample *to = SDTF_EXTEND(m->task, m->samples, count);
    if (!to)
        return false;
    const sdtf_sample *from = m->samples.data + edge->samples.first;
    edge->samples = (sdtf_run){(uint32_t)(to - m->samples.data), (uint32_t)count};
    for (uint32_t i = 0; i < last; i++, from++)
        for (uint32_t k = 0; k < from->parts; k++)
            to++->t = from->t + (from[1].t - from->t) * k / from->parts;
    to->t = from->t;
    return true;
}

void sdtf_sample_edge(sdtf_mesher *m, sdtf_edge *edge)
{
    double sag = SDTF_SAG_SHARE * m->tolerance;
    for (const sdtf_trim *trim = NULL; (trim = next_trim(m, edge, trim));)
        sag = sdtf_lesser(m->brep.faces.data[trim->face].sag, sag);
    course own = choose_course(m, edge, sag);
    list_samples(m, edge, &own);
    for (int round = 1; sdtf_task_ok(m->task); round++) {
        evaluate(m, edge, &own.track, sag);
        for (sdtf_trim *trim = NULL; (trim = next_trim(m, edge, trim));)
            if (!m->brep.faces.data[trim->face].flat)
                place_trim(m, edge, trim);
        if (round == MOST_ROUNDS || !cut_lines(m, edge))
            break;
    }
}
