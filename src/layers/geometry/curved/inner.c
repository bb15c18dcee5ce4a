/* A curved face is triangulated in the coordinates of its grid. There each step is as long as it is
 * curved, so that Delaunay's triangles are long in space just where they may be. The grid's nodes
 * go in first, and then the middle of every side that is still too far from the surface (after
 * Chew, "Guaranteed-Quality Mesh Generation for Curved Surfaces", 1993). */
#include "layers/geometry/curved/meshing.h"

#include <string.h>

#define CLEARANCE 0.35 /* cells between a trim and a node */
#define LONGEST 2.01   /* cells that a side may cross */
#define SHORTEST 0.02  /* cells of a side that is still split */
#define ON_NODE 1e-3   /* cells */

static bool add_inner(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place, uint32_t near)
{
    bool added = sdtf_triangulation_add(&m->plane, place, near);
    sdtf_work(&m->forms, added * SDTF_STEPS_A_VERTEX / 4 + m->plane.steps / 4);
    m->plane.steps = 0;
    if (added)
        sdtf_add_corner(m, face, place, NULL);
    return added;
}

/* Marks the nodes that are near a line of a ring. */
static void clear_around(sdtf_mesher *m, const sdtf_face *face, sdtf_xy from, sdtf_xy to)
{
    uint32_t count = (uint32_t)(8 * sdtf_cells_between(from, to)) + 1, width = face->lines[0].count;
    for (uint32_t i = 0; i < count && sdtf_work(&m->forms, i % 8 == 7); i++) {
        sdtf_xy at = sdtf_xy_between(from, to, (double)i / count);
        uint32_t x = (uint32_t)sdtf_clamp(at.x + 0.5, 0, width - 1);
        uint32_t y = (uint32_t)sdtf_clamp(at.y + 0.5, 0, face->lines[1].count - 1);
        if (sdtf_cells_between(at, (sdtf_xy){x, y}) < CLEARANCE)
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
static double kink_on(const sdtf_mesher *m, const sdtf_face *face, int axis, double from, double to)
{
    sdtf_interval range = sdtf_rising((sdtf_interval){from, to});
    double line = face->kinked ? sdtf_kink_within(m, face->lines[axis], range.from + SHORTEST,
                                                  range.to - SHORTEST)
                               : -1;
    return line >= 0 ? (line - from) / (to - from) : 0;
}

/* The normals at its ends give the sag of a cubic, which clears most sides without a look. */
static bool sags(sdtf_mesher *m, const sdtf_face *face, uint32_t from, uint32_t to)
{
    const sdtf_corner *a = &m->corners.data[from], *b = &m->corners.data[to];
    sdtf_xyz chord = sdtf_minus(b->on_surface, a->on_surface);
    double limit = SDTF_SIDE_SHARE * m->tolerance;
    double slopes = fabs(sdtf_dot(a->normal, chord)) + fabs(sdtf_dot(b->normal, chord));
    if (!a->sharp && !b->sharp && slopes <= 8 * limit)
        return false;
    sdtf_surface_point point =
        sdtf_grid_at(m, face, sdtf_xy_between(m->places.data[from], m->places.data[to], 0.5));
    sdtf_xyz off = sdtf_minus(point.at, a->on_surface);
    double along = sdtf_clamp(sdtf_dot(off, chord) / sdtf_dot(chord, chord), 0, 1);
    return fabs(sdtf_dot(sdtf_normal_of(&point), sdtf_mix(1, off, -along, chord))) > limit;
}

void sdtf_add_inner_points(sdtf_mesher *m, const sdtf_face *face)
{
    add_nodes(m, face);
    for (uint32_t ends[2]; sdtf_triangulation_next_edge(&m->plane, ends);) {
        sdtf_xy a = m->places.data[ends[0]], b = m->places.data[ends[1]];
        double cells = sdtf_cells_between(a, b), share = kink_on(m, face, 0, a.x, b.x);
        share = share > 0 ? share : kink_on(m, face, 1, a.y, b.y);
        sdtf_xy place = sdtf_xy_between(a, b, share > 0 ? share : 0.5);
        if (share > 0 || cells > LONGEST || (cells > SHORTEST && sags(m, face, ends[0], ends[1])))
            add_inner(m, face, place, ends[0]);
    }
}

/* ---- A face that is its whole grid, as most untrimmed ones are, needs no search. ---- */

/* Numbers the border's nodes by their corners. False unless the ring is just those, in order. */
static bool find_border(sdtf_mesher *m, uint32_t width, uint32_t height)
{
    size_t count = m->corners.count;
    m->nodes.count = 0;
    if (count != 2 * ((size_t)width + height - 2) ||
        !SDTF_EXTEND(m->task, m->nodes, (size_t)width * height))
        return false;
    uint32_t x = (uint32_t)sdtf_clamp(m->places.data->x + 0.5, 0, width - 1);
    uint32_t y = (uint32_t)sdtf_clamp(m->places.data->y + 0.5, 0, height - 1);
    bool fits = x == 0 || y == 0 || x == width - 1 || y == height - 1;
    for (uint32_t i = 0; fits && i < count; i++) {
        fits = sdtf_cells_between(m->places.data[i], (sdtf_xy){x, y}) <= ON_NODE;
        m->nodes.data[(size_t)y * width + x] = i;
        if (y == 0 && x < width - 1)
            x++;
        else if (x == width - 1 && y < height - 1)
            y++;
        else if (x > 0)
            x--;
        else
            y--;
    }
    return fits;
}

/* Each cell is halved along its shorter diagonal. Its sides sag too little by the grid's making. */
bool sdtf_fill_grid(sdtf_mesher *m, const sdtf_face *face)
{
    uint32_t width = face->lines[0].count, height = face->lines[1].count;
    size_t border = m->corners.count;
    if (!find_border(m, width, height))
        return false;
    for (uint32_t y = 1; y + 1 < height && sdtf_work(&m->forms, width); y++) {
        for (uint32_t x = 1; x + 1 < width; x++) {
            m->nodes.data[(size_t)y * width + x] = (uint32_t)m->corners.count;
            sdtf_add_corner(m, face, (sdtf_xy){x, y}, NULL);
        }
    }
    uint32_t *to = SDTF_EXTEND(m->task, m->plane.triangles, 6 * (size_t)(width - 1) * (height - 1));
    const sdtf_corner *all = m->corners.data;
    bool fine = to;
    for (uint32_t y = 0; fine && y + 1 < height; y++) {
        const uint32_t *low = m->nodes.data + (size_t)y * width, *high = low + width;
        for (uint32_t x = 0; fine && x + 1 < width; x++, to += 6) {
            const uint32_t cell[] = {low[x], low[x + 1], high[x + 1], high[x], low[x]};
            sdtf_xyz rising = sdtf_minus(all[cell[2]].on_surface, all[cell[0]].on_surface);
            sdtf_xyz falling = sdtf_minus(all[cell[3]].on_surface, all[cell[1]].on_surface);
            const uint32_t *own =
                cell + (sdtf_dot(falling, falling) < 0.99 * sdtf_dot(rising, rising));
            memcpy(to, (uint32_t[]){own[0], own[1], own[2], own[0], own[2], own[3]},
                   6 * sizeof *to);
            fine = !sags(m, face, own[0], own[2]);
        }
    }
    if (!fine)
        m->corners.count = m->places.count = border;
    return fine;
}
