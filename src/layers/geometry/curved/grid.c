#include "layers/geometry/curved/meshing.h"

#include <string.h>

#define FLAT 1e-4     /* radians between normals */
#define ON_LINE 1e-9  /* of a cell */
#define STRAIGHT 1e-7 /* of a face's box */

enum { MANY_CELLS = 1 << 16 };

static sdtf_track across_box(const sdtf_face *face, int axis)
{
    return sdtf_track_on(face->surface, axis, face->box[axis], 0);
}

static void list_lanes(sdtf_mesher *m, const sdtf_face *face)
{
    for (int axis = 0; axis < 2; axis++) {
        sdtf_track track = across_box(face, axis);
        sdtf_list_probes(&m->forms, &track, &m->lanes[axis]);
    }
}

static bool is_flat(sdtf_mesher *m, sdtf_face *face)
{
    list_lanes(m, face);
    for (size_t i = 0; i < m->lanes[0].count && sdtf_work(&m->forms, 0); i++) {
        for (size_t k = 0; k < m->lanes[1].count; k++) {
            sdtf_surface_point point = sdtf_surface_at(
                &m->forms, face->surface, (sdtf_xy){m->lanes[0].data[i], m->lanes[1].data[k]});
            sdtf_xyz normal = sdtf_normal_of(&point);
            if (sdtf_dot(face->normal, face->normal) == 0)
                face->normal = normal;
            if (sdtf_dot(normal, normal) > 0 && sdtf_distance(normal, face->normal) > FLAT)
                return false;
        }
    }
    return sdtf_dot(face->normal, face->normal) > 0;
}

/* False if a trim could not be read. */
static bool find_box(sdtf_mesher *m, sdtf_face *face)
{
    sdtf_bounding_box all = SDTF_NO_BOX;
    for (uint32_t i = 0; i < face->trims.count; i++) {
        sdtf_trim *trim = &m->brep.trims.data[face->trims.first + i];
        if (trim->track.curve.count == 0)
            return false;
        sdtf_bounding_box own = SDTF_NO_BOX;
        sdtf_enclose_track(&m->forms, &trim->track, &own);
        sdtf_enclose(&all, own.min);
        sdtf_enclose(&all, own.max);
        trim->extent = sdtf_minus(own.max, own.min);
    }
    face->box[0] = (sdtf_interval){all.min.x, all.max.x};
    face->box[1] = (sdtf_interval){all.min.y, all.max.y};
    return sdtf_task_ok(m->task);
}

void sdtf_survey_face(sdtf_mesher *m, sdtf_face *face, sdtf_bounding_box *bounds)
{
    const sdtf_surface *surface = face->surface;
    if ((face->failed = face->trims.count == 0))
        return;
    face->flat = !surface || surface->kind == SDTF_PLANE;
    if (surface && face->flat) {
        sdtf_surface_point point = sdtf_surface_at(&m->forms, surface, (sdtf_xy){0, 0});
        face->normal = sdtf_normal_of(&point);
    }
    if (face->flat || (face->failed = surface->kind == SDTF_NO_SURFACE || !find_box(m, face)))
        return;
    face->flat = is_flat(m, face);
    for (int i = 0; i < 9 && !face->flat; i++) {
        int column = i % 3, row = i / 3;
        sdtf_xy at = {sdtf_along(face->box[0], (column + 0.5) / 3),
                      sdtf_along(face->box[1], (row + 0.5) / 3)};
        sdtf_enclose(bounds, sdtf_surface_at(&m->forms, surface, at).at);
    }
}

int sdtf_axis_along(const sdtf_face *face, const sdtf_trim *trim)
{
    bool fixed_x = trim->extent.x <= STRAIGHT * (face->box[0].to - face->box[0].from);
    bool fixed_y = trim->extent.y <= STRAIGHT * (face->box[1].to - face->box[1].from);
    return fixed_x == fixed_y ? -1 : fixed_x;
}

/* Returns the number of its cells. */
static double lay_lines(sdtf_mesher *m, sdtf_face *face)
{
    sdtf_divider *d = &m->divider;
    face->worst = 0;
    for (int axis = 0; axis < 2; axis++) {
        sdtf_track track = across_box(face, axis);
        sdtf_divide(d, &track, &m->lanes[!axis], face->sag, face->angle);
        face->lines[axis] = (sdtf_run){(uint32_t)m->lines.count, (uint32_t)d->cuts.count};
        face->worst = sdtf_greater(d->worst, face->worst);
        for (size_t i = 0; i < d->cuts.count; i++)
            face->kinked |= d->cuts.data[i].kink;
        sdtf_cut *to = SDTF_EXTEND(m->task, m->lines, d->cuts.count);
        if (to)
            memcpy(to, d->cuts.data, d->cuts.count * sizeof *to);
    }
    return (face->lines[0].count - 1.0) * (face->lines[1].count - 1.0);
}

/* A line runs across the whole face for a bend anywhere on it. On a large terrain that comes to far
 * more than the default angle is meant to ask for, so the first grid widens that. */
void sdtf_lay_grid(sdtf_mesher *m, sdtf_face *face)
{
    const sdtf_geometry_options *options = m->forms.builder->options;
    bool may_widen = face->lines[0].count == 0 && options->tolerance == 0 &&
                     options->angle == SDTF_DEFAULT_ANGLE;
    face->worst = 0;
    if (face->flat)
        return;
    list_lanes(m, face);
    double cells = lay_lines(m, face);
    while (may_widen && cells > MANY_CELLS && face->angle < SDTF_PI / 4 && sdtf_task_ok(m->task)) {
        face->angle = sdtf_lesser(face->angle * sqrt(1.2 * cells / MANY_CELLS), SDTF_PI / 4);
        cells = lay_lines(m, face);
    }
    if (2 * cells > (double)options->max_triangles)
        sdtf_fail_triangles(&m->forms);
}

/* The box is from samples, so a trim may leave it a little. */
static double to_cells(const sdtf_mesher *m, sdtf_run lines, double t)
{
    const sdtf_cut *first = m->lines.data + lines.first, *line = first;
    for (uint32_t left = lines.count - 1; left > 1; left -= left / 2)
        line += line[left / 2].at <= t ? left / 2 : 0;
    return (double)(line - first) + sdtf_clamp((t - line->at) / (line[1].at - line->at), -1, 2);
}

sdtf_xy sdtf_to_grid(const sdtf_mesher *m, const sdtf_face *face, sdtf_xyz parameters)
{
    return (sdtf_xy){to_cells(m, face->lines[0], parameters.x),
                     to_cells(m, face->lines[1], parameters.y)};
}

void sdtf_list_factors(sdtf_mesher *m, const sdtf_face *face)
{
    for (int axis = 0; axis < 2; axis++) {
        sdtf_run lines = face->lines[axis];
        size_t size = m->factor_sizes[axis] = sdtf_factor_size(&m->forms, face->surface, axis);
        m->factors[axis].count = 0;
        sdtf_work(&m->forms, (uint64_t)size * lines.count / 4);
        sdtf_xyz *to = SDTF_EXTEND(m->task, m->factors[axis], size * lines.count);
        for (uint32_t i = 0; to && i < lines.count; i++)
            sdtf_factor_at(&m->forms, face->surface, axis, m->lines.data[lines.first + i].at,
                           to + i * size);
    }
}

SDTF_INLINE const sdtf_xyz *factor_at(sdtf_mesher *m, const sdtf_face *face, int axis, double cells,
                                      sdtf_xyz *room, double *width)
{
    sdtf_run lines = face->lines[axis];
    uint32_t cell = (uint32_t)sdtf_clamp(cells + ON_LINE, 0, lines.count - 2);
    const sdtf_cut *line = m->lines.data + lines.first + cell;
    double share = cells - cell;
    *width = line[1].at - line->at;
    if (fabs(share - (share > 0.5)) <= ON_LINE)
        return m->factors[axis].data + (cell + (share > 0.5)) * m->factor_sizes[axis];
    sdtf_factor_at(&m->forms, face->surface, axis, line->at + share * *width, room);
    return room;
}

sdtf_surface_point sdtf_grid_at(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place)
{
    sdtf_xyz rooms[2][SDTF_LARGEST_FACTOR];
    sdtf_xy width;
    const sdtf_xyz *u = factor_at(m, face, 0, place.x, rooms[0], &width.x);
    const sdtf_xyz *v = factor_at(m, face, 1, place.y, rooms[1], &width.y);
    sdtf_surface_point point = sdtf_surface_from(&m->forms, face->surface, u, v);
    return (sdtf_surface_point){
        point.at, {sdtf_times(width.x, point.ways[0]), sdtf_times(width.y, point.ways[1])}};
}

double sdtf_kink_within(const sdtf_mesher *m, sdtf_run lines, double low, double high)
{
    for (uint32_t i = low < 0 ? 0 : (uint32_t)low + 1; i < high && i < lines.count; i++)
        if (m->lines.data[lines.first + i].kink)
            return i;
    return -1;
}
