/* A trim gives all its points but the last to its ring, so a gap to the next one closes. */
#include "layers/geometry/curved/meshing.h"

/* The same point in every cell, for a fan of triangles. */
static void add_pole(sdtf_mesher *m, const sdtf_face *face, const sdtf_trim *trim)
{
    const sdtf_track *track = &trim->track;
    sdtf_xy from =
        sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, track->curve, track->range.from).at);
    sdtf_xy to = sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, track->curve, track->range.to).at);
    uint32_t count = (uint32_t)sdtf_greater(sdtf_cells_between(from, to) + 0.5, 1);
    for (uint32_t i = 0; i < count && sdtf_work(&m->forms, 1); i++)
        sdtf_add_corner(m, face, sdtf_xy_between(from, to, (double)i / count), &trim->pole);
}

/* Returns the area that its lines leave out of the face. */
static double add_trim(sdtf_mesher *m, sdtf_face *face, const sdtf_trim *trim)
{
    sdtf_run run = m->brep.edges.data[trim->edge].samples;
    const sdtf_sample *samples = m->samples.data + run.first;
    double lost = 0;
    for (uint32_t i = 0; i + 1 < run.count && sdtf_work(&m->forms, 1); i++) {
        uint32_t own = trim->against ? run.count - 1 - i : i, line = own - trim->against;
        sdtf_add_corner(m, face,
                        face->flat ? (sdtf_xy){0, 0} : m->spots.data[trim->first_spot + own],
                        &samples[own].at);
        if (sdtf_task_ok(m->task))
            lost += sdtf_dot(samples[line].bulge, m->corners.data[m->corners.count - 1].normal);
        face->worst = sdtf_greater(samples[line].sag, face->worst);
        face->fit.perimeter += sdtf_distance(samples[line].at, samples[line + 1].at);
    }
    return trim->against ? -lost : lost;
}

static void add_rings(sdtf_mesher *m, sdtf_face *face)
{
    double lost = 0;
    SDTF_PUSH(m->task, m->starts, 0);
    for (uint32_t i = 0; i < face->trims.count; i++) {
        const sdtf_trim *trim = &m->brep.trims.data[face->trims.first + i];
        if (trim->edge != SDTF_NONE)
            lost += add_trim(m, face, trim);
        else if (!face->flat)
            add_pole(m, face, trim);
        if (trim->ends_loop)
            SDTF_PUSH(m->task, m->starts, (uint32_t)m->corners.count);
    }
    face->fit.lost_area = lost;
    sdtf_xyz x = sdtf_across(face->normal), y = sdtf_cross(face->normal, x);
    for (size_t i = 0; face->flat && i < m->corners.count; i++) {
        sdtf_xyz offset = sdtf_minus(m->corners.data[i].at, m->corners.data->at);
        m->places.data[i] = (sdtf_xy){sdtf_dot(offset, x), sdtf_dot(offset, y)};
    }
}

static void add_crossings(sdtf_mesher *m, const sdtf_face *face)
{
    for (size_t i = 0; i < m->plane.crossings.count && sdtf_task_ok(m->task); i++) {
        sdtf_crossing own = m->plane.crossings.data[i];
        sdtf_xyz at =
            sdtf_between(m->corners.data[own.from].at, m->corners.data[own.to].at, own.along);
        sdtf_add_corner(
            m, face, sdtf_xy_between(m->places.data[own.from], m->places.data[own.to], own.along),
            &at);
    }
}

static void triangulate(sdtf_mesher *m, sdtf_face *face)
{
    sdtf_triangulation *plane = &m->plane;
    sdtf_triangulation_begin(plane, m->places.data, m->starts.data, m->starts.count - 1);
    add_crossings(m, face);
    if (!face->flat)
        sdtf_add_inner_points(m, face);
    sdtf_triangulation_end(plane);
    sdtf_add_triangles(m, face, &plane->triangles, false);
    sdtf_add_triangles(m, face, &plane->patches, true);
}

void sdtf_mesh_face(sdtf_mesher *m, sdtf_face *face)
{
    m->corners.count = m->places.count = m->starts.count = m->plane.triangles.count = 0;
    face->fit = (sdtf_fit){0};
    face->vertices = (sdtf_run){(uint32_t)m->vertices.count, 0};
    face->first_index = m->indices.count;
    if (!face->flat)
        sdtf_list_factors(m, face);
    add_rings(m, face);
    if (!sdtf_task_ok(m->task))
        return;
    bool simple = !m->plain && m->starts.count == 2 &&
                  (face->flat ? sdtf_fan_if_convex(&m->plane, m->places.data, m->starts.data[1])
                              : sdtf_fill_grid(m, face));
    if (simple)
        sdtf_add_triangles(m, face, &m->plane.triangles, false);
    else
        triangulate(m, face);
    face->index_count = m->indices.count - face->first_index;
}
