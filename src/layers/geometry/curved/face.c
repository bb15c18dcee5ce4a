/* A curved face is triangulated in the coordinates of its grid. There each step is as long as it is
 * curved, so that Delaunay's triangles are long in space just where they may be. The grid's nodes
 * go in first, and then the middle of every side that is still too far from the surface (after
 * Chew, "Guaranteed-Quality Mesh Generation for Curved Surfaces", 1993). */
#include "layers/geometry/curved/meshing.h"

#include <string.h>

#define CLEARANCE 0.35 /* cells between a trim and a node */
#define LONGEST 2.01   /* cells that a side may cross */
#define SHORTEST 0.02  /* cells of a side that is still split */
#define ON_LINE 1e-3   /* cells */
#define NUDGE 1e-2     /* of the way into a triangle, to see one side of a kink */
#define SMOOTH 0.02    /* radians between normals that share a vertex */

/* ---- Corners ---- */

static bool is_on_kink(const sdtf_mesher *m, const sdtf_face *face, sdtf_xy at)
{
    return sdtf_kink_within(m, face->lines[0], at.x - ON_LINE, at.x + ON_LINE) > 0 ||
           sdtf_kink_within(m, face->lines[1], at.y - ON_LINE, at.y + ON_LINE) > 0;
}

/* `at` is NULL for the surface's own point. */
static void add_corner(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place, const sdtf_xyz *at)
{
    SDTF_PUSH(m->task, m->places, place);
    sdtf_corner *corner = SDTF_EXTEND(m->task, m->corners, 1);
    if (!corner)
        return;
    if (at && face->flat) {
        *corner = (sdtf_corner){*at, *at, face->normal, SDTF_NONE, false};
        return;
    }
    sdtf_surface_point point = sdtf_grid_at(m, face, place);
    sdtf_xyz area = sdtf_cross(point.ways[0], point.ways[1]);
    double size = sdtf_dot(point.ways[0], point.ways[0]) + sdtf_dot(point.ways[1], point.ways[1]);
    double length = sdtf_length(area);
    bool pole = !(length > 1e-6 * size);
    *corner = (sdtf_corner){at ? *at : point.at, point.at, sdtf_times(pole ? 0 : 1 / length, area),
                            SDTF_NONE, pole || is_on_kink(m, face, place)};
}

static sdtf_xy between(sdtf_xy a, sdtf_xy b, double share)
{
    return (sdtf_xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static double cells_between(sdtf_xy a, sdtf_xy b)
{
    return sdtf_greater(fabs(a.x - b.x), fabs(a.y - b.y));
}

/* ---- The rings. A trim gives all its points but the last, so a gap to the next one closes. ----
 */

/* The same point in every cell, for a fan of triangles. */
static void add_pole(sdtf_mesher *m, const sdtf_face *face, const sdtf_trim *trim)
{
    const sdtf_track *track = &trim->track;
    sdtf_xy from =
        sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, track->curve, track->range.from).at);
    sdtf_xy to = sdtf_to_grid(m, face, sdtf_curve_at(&m->forms, track->curve, track->range.to).at);
    uint32_t count = (uint32_t)sdtf_greater(cells_between(from, to) + 0.5, 1);
    for (uint32_t i = 0; i < count && sdtf_work(&m->forms, 1); i++)
        add_corner(m, face, between(from, to, (double)i / count), &trim->pole);
}

/* Returns the area that its lines leave out of the face. */
static double add_trim(sdtf_mesher *m, sdtf_face *face, const sdtf_trim *trim)
{
    sdtf_run run = m->brep.edges.data[trim->edge].samples;
    const sdtf_sample *samples = m->samples.data + run.first;
    double lost = 0;
    for (uint32_t i = 0; i + 1 < run.count && sdtf_work(&m->forms, 1); i++) {
        uint32_t own = trim->against ? run.count - 1 - i : i, line = own - trim->against;
        add_corner(m, face, face->flat ? (sdtf_xy){0, 0} : m->spots.data[trim->first_spot + own],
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
    face->fit.misfit = fabs(lost);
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
        add_corner(m, face, between(m->places.data[own.from], m->places.data[own.to], own.along),
                   &at);
    }
}

/* ---- Inner points ---- */

static bool add_inner(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place, uint32_t near)
{
    bool added = sdtf_triangulation_add(&m->plane, place, near);
    sdtf_work(&m->forms, added * SDTF_STEPS_A_VERTEX / 4 + m->plane.steps / 4);
    m->plane.steps = 0;
    if (added)
        add_corner(m, face, place, NULL);
    return added;
}

/* Marks the nodes that are near a line of a ring. */
static void clear_around(sdtf_mesher *m, const sdtf_face *face, sdtf_xy from, sdtf_xy to)
{
    uint32_t count = (uint32_t)(8 * cells_between(from, to)) + 1, width = face->lines[0].count;
    for (uint32_t i = 0; i < count && sdtf_work(&m->forms, i % 8 == 7); i++) {
        sdtf_xy at = between(from, to, (double)i / count);
        uint32_t x = (uint32_t)sdtf_clamp(at.x + 0.5, 0, width - 1);
        uint32_t y = (uint32_t)sdtf_clamp(at.y + 0.5, 0, face->lines[1].count - 1);
        if (cells_between(at, (sdtf_xy){x, y}) < CLEARANCE)
            m->nodes.data[(size_t)y * width + x] = true;
    }
}

/* From coarse to fine, since then each takes a few flips, and its search a few steps. */
static void add_nodes(sdtf_mesher *m, const sdtf_face *face)
{
    uint32_t width = face->lines[0].count, height = face->lines[1].count, near = 0;
    m->nodes.count = 0;
    if (width < 3 || height < 3 || !SDTF_EXTEND(m->task, m->nodes, (size_t)width * height))
        return;
    memset(m->nodes.data, 0, m->nodes.count * sizeof *m->nodes.data);
    for (size_t ring = 0; ring + 1 < m->starts.count; ring++)
        for (uint32_t first = m->starts.data[ring], end = m->starts.data[ring + 1], i = first;
             i < end; i++)
            clear_around(m, face, m->places.data[i], m->places.data[i + 1 < end ? i + 1 : first]);
    for (uint32_t stride = 1U << (63 - SDTF_LEADING_ZEROS(width | height)); stride > 0;
         stride /= 2) {
        for (uint32_t y = 1; y + 1 < height && sdtf_task_ok(m->task); y += stride) {
            for (uint32_t x = 1; x + 1 < width; x += stride) {
                uint32_t *done = &m->nodes.data[(size_t)y * width + x];
                if (!*done && add_inner(m, face, (sdtf_xy){x, y}, near))
                    near = (uint32_t)m->corners.count - 1;
                *done = true;
            }
        }
    }
}

/* The share of a side at which it crosses a kink, or 0. */
static double kink_on(const sdtf_mesher *m, sdtf_run lines, double from, double to)
{
    sdtf_interval range = sdtf_rising((sdtf_interval){from, to});
    double line = sdtf_kink_within(m, lines, range.from + SHORTEST, range.to - SHORTEST);
    return line > 0 ? (line - from) / (to - from) : 0;
}

/* The normals at its ends give the sag of a cubic, which clears most sides without a look. */
static bool sags(sdtf_mesher *m, const sdtf_face *face, const uint32_t ends[2], sdtf_xy middle)
{
    const sdtf_corner *a = &m->corners.data[ends[0]], *b = &m->corners.data[ends[1]];
    sdtf_xyz chord = sdtf_minus(b->on_surface, a->on_surface);
    double limit = SDTF_SIDE_SHARE * m->tolerance;
    double slopes = fabs(sdtf_dot(a->normal, chord)) + fabs(sdtf_dot(b->normal, chord));
    if (!a->sharp && !b->sharp && slopes <= 0.9 * 8 * limit)
        return false;
    sdtf_surface_point point = sdtf_grid_at(m, face, middle);
    sdtf_xyz off = sdtf_minus(point.at, a->on_surface);
    double along = sdtf_clamp(sdtf_dot(off, chord) / sdtf_dot(chord, chord), 0, 1);
    return fabs(sdtf_dot(sdtf_normal_of(&point), sdtf_mix(1, off, -along, chord))) > limit;
}

static void refine(sdtf_mesher *m, const sdtf_face *face)
{
    for (uint32_t ends[2]; sdtf_triangulation_next_edge(&m->plane, ends);) {
        sdtf_xy a = m->places.data[ends[0]], b = m->places.data[ends[1]];
        double cells = cells_between(a, b), share = kink_on(m, face->lines[0], a.x, b.x);
        share = share > 0 ? share : kink_on(m, face->lines[1], a.y, b.y);
        sdtf_xy place = between(a, b, share > 0 ? share : 0.5);
        if (share > 0 || cells > LONGEST || (cells > SHORTEST && sags(m, face, ends, place)))
            add_inner(m, face, place, ends[0]);
    }
}

/* ---- Triangles ---- */

static uint32_t add_vertex(sdtf_mesher *m, sdtf_face *face, sdtf_xyz at, sdtf_xyz normal)
{
    sdtf_mesh_vertex vertex = {.at = at};
    sdtf_store_floats(vertex.normal, normal);
    SDTF_PUSH(m->task, m->vertices, vertex);
    return face->vertices.count++;
}

/* The vertex for one corner of a triangle. Its normal is added to `normals`. */
static uint32_t vertex_at(sdtf_mesher *m, sdtf_face *face, const uint32_t *triangle, int number,
                          sdtf_xyz *normals)
{
    sdtf_corner *corner = &m->corners.data[triangle[number]];
    sdtf_xyz normal = corner->normal;
    if (corner->sharp) {
        const sdtf_xy *places = m->places.data;
        sdtf_xy across =
            between(places[triangle[(number + 1) % 3]], places[triangle[(number + 2) % 3]], 0.5);
        sdtf_surface_point point =
            sdtf_grid_at(m, face, between(places[triangle[number]], across, NUDGE));
        normal = sdtf_normal_of(&point);
    }
    *normals = sdtf_plus(*normals, normal);
    if (corner->sharp && !(sdtf_distance(normal, corner->normal) < SMOOTH))
        return add_vertex(m, face, corner->at, normal);
    if (corner->vertex == SDTF_NONE)
        corner->vertex = add_vertex(m, face, corner->at, corner->normal);
    return corner->vertex;
}

/* One with two corners at the same point, as at a pole, has no part in a closed mesh. One that
 * leans against its normals has more area than the surface below it. */
static void add_triangle(sdtf_mesher *m, sdtf_face *face, const uint32_t *triangle, bool mends)
{
    const sdtf_corner *all = m->corners.data;
    const sdtf_corner *a = &all[triangle[0]], *b = &all[triangle[1]], *c = &all[triangle[2]];
    if (sdtf_same(a->at, b->at) || sdtf_same(b->at, c->at) || sdtf_same(c->at, a->at))
        return;
    uint32_t *to = SDTF_EXTEND(m->task, m->indices, 3);
    sdtf_xyz normals = {0};
    for (int i = 0; to && i < 3; i++)
        to[i] = vertex_at(m, face, triangle, i, &normals);
    sdtf_xyz area = sdtf_cross(sdtf_minus(b->on_surface, a->on_surface),
                               sdtf_minus(c->on_surface, a->on_surface));
    double size = sdtf_length(area) / 2;
    face->fit.area += size;
    if (mends)
        face->fit.mended += size;
    else if (!face->flat)
        face->fit.misfit +=
            sdtf_greater(size - sdtf_dot(area, normals) / (2 * sdtf_length(normals)), 0);
}

void sdtf_mesh_face(sdtf_mesher *m, sdtf_face *face)
{
    sdtf_triangulation *plane = &m->plane;
    m->corners.count = m->places.count = m->starts.count = 0;
    face->fit = (struct sdtf_fit){0};
    face->vertices = (sdtf_run){(uint32_t)m->vertices.count, 0};
    face->first_index = m->indices.count;
    add_rings(m, face);
    if (!sdtf_task_ok(m->task))
        return;
    sdtf_triangulation_begin(plane, m->places.data, m->starts.data, m->starts.count - 1);
    add_crossings(m, face);
    if (!face->flat) {
        add_nodes(m, face);
        refine(m, face);
    }
    sdtf_triangulation_end(plane);
    size_t own = plane->triangles.count;
    sdtf_mend_outline(m);
    for (size_t i = 0; i < plane->triangles.count && sdtf_task_ok(m->task); i += 3)
        add_triangle(m, face, plane->triangles.data + i, i >= own);
    face->index_count = m->indices.count - face->first_index;
}
