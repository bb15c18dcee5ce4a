#include "layers/geometry/curved/meshing.h"

#define ON_KINK 1e-3 /* cells */
#define NUDGE 1e-2   /* of the way into a triangle, to see one side of a kink */
#define SMOOTH 0.02  /* radians between normals that share a vertex */

static bool is_on_kink(const sdtf_mesher *m, const sdtf_face *face, sdtf_xy at)
{
    return sdtf_kink_within(m, face->lines[0], at.x - ON_KINK, at.x + ON_KINK) >= 0 ||
           sdtf_kink_within(m, face->lines[1], at.y - ON_KINK, at.y + ON_KINK) >= 0;
}

void sdtf_add_corner(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place, const sdtf_xyz *at)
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
    bool pole = !(length > 1e-6 * size && size > 1e4 * m->finest * m->finest);
    *corner = (sdtf_corner){at ? *at : point.at, point.at, sdtf_times(pole ? 0 : 1 / length, area),
                            SDTF_NONE, pole || (face->kinked && is_on_kink(m, face, place))};
}

static uint32_t add_vertex(sdtf_mesher *m, sdtf_face *face, sdtf_xyz at, sdtf_xyz normal)
{
    sdtf_mesh_vertex vertex = {.at = at};
    sdtf_store_floats(vertex.normal, normal);
    SDTF_PUSH(m->task, m->vertices, vertex);
    return face->vertices.count++;
}

/* The vertex for a corner at a kink or pole, with the normal on the triangle's side. */
static uint32_t sharp_vertex(sdtf_mesher *m, sdtf_face *face, const uint32_t *triangle, int number)
{
    const sdtf_corner *corner = &m->corners.data[triangle[number]];
    const sdtf_xy *places = m->places.data;
    sdtf_xy across = sdtf_xy_between(places[triangle[(number + 1) % 3]],
                                     places[triangle[(number + 2) % 3]], 0.5);
    sdtf_surface_point point =
        sdtf_grid_at(m, face, sdtf_xy_between(places[triangle[number]], across, NUDGE));
    sdtf_xyz normal = sdtf_normal_of(&point);
    return sdtf_distance(normal, corner->normal) < SMOOTH ? SDTF_NONE
                                                          : add_vertex(m, face, corner->at, normal);
}

SDTF_INLINE uint32_t vertex_at(sdtf_mesher *m, sdtf_face *face, const uint32_t *triangle,
                               int number)
{
    sdtf_corner *corner = &m->corners.data[triangle[number]];
    uint32_t own = corner->sharp ? sharp_vertex(m, face, triangle, number) : SDTF_NONE;
    if (own == SDTF_NONE && corner->vertex == SDTF_NONE)
        corner->vertex = add_vertex(m, face, corner->at, corner->normal);
    return own == SDTF_NONE ? corner->vertex : own;
}

/* The triangle has the sides `u` and `v` from a corner, and those vertices. How the normals turn
 * along its sides tells how far the surface lies above it. By Steiner's formula, the surface's area
 * grows by that height times twice its mean curvature, less what the triangle slopes against it. */
SDTF_INLINE void fit_triangle(const sdtf_mesher *m, sdtf_face *face, sdtf_xyz corner, sdtf_xyz u,
                              sdtf_xyz v, const uint32_t *vertices, bool mending)
{
    sdtf_fit *fit = &face->fit;
    sdtf_xyz front = sdtf_cross(u, v), normals[3];
    double area = sdtf_length(front) / 2;
    fit->area += area;
    fit->volume += sdtf_dot(sdtf_minus(corner, m->middle), front) / 6;
    fit->mended += mending ? area : 0;
    if (mending || face->flat || !(area > 0))
        return;
    for (int i = 0; i < 3; i++)
        normals[i] = sdtf_floats_at(m->vertices.data[face->vertices.first + vertices[i]].normal, 0);
    sdtf_xyz p = sdtf_minus(normals[1], normals[0]), q = sdtf_minus(normals[2], normals[0]);
    sdtf_xyz sum = sdtf_plus(normals[0], sdtf_plus(normals[1], normals[2]));
    double height = (2 * (sdtf_dot(p, u) + sdtf_dot(q, v)) - sdtf_dot(p, v) - sdtf_dot(q, u)) / 24;
    double curving = sdtf_dot(front, sdtf_minus(sdtf_cross(u, q), sdtf_cross(v, p))) / (4 * area);
    double lean = sdtf_greater(area - sdtf_dot(front, sum) / (2 * sdtf_length(sum)), 0);
    double spread = (sdtf_dot(p, p) + sdtf_dot(q, q) - sdtf_dot(p, q)) / 36;
    fit->lean += lean;
    fit->lost_area += height * curving - lean - spread * area;
    fit->lost_volume += height * area;
}

/* One with two corners at the same point, as at a pole, has no part in a closed mesh. */
void sdtf_add_triangles(sdtf_mesher *m, sdtf_face *face, const sdtf_index_array *from, bool mending)
{
    const uint32_t *triangle = from->data;
    size_t end = from->count;
    uint32_t *to = SDTF_EXTEND(m->task, m->indices, end);
    const sdtf_corner *all = m->corners.data;
    for (size_t i = 0; to && i < end; i += 3) {
        const sdtf_corner *a = &all[triangle[i]], *b = &all[triangle[i + 1]],
                          *c = &all[triangle[i + 2]];
        if (sdtf_same(a->at, b->at) || sdtf_same(b->at, c->at) || sdtf_same(c->at, a->at)) {
            m->indices.count -= 3;
            continue;
        }
        SDTF_UNROLL(3)
        for (int k = 0; k < 3; k++)
            to[k] = vertex_at(m, face, triangle + i, k);
        if (!sdtf_task_ok(m->task))
            return;
        fit_triangle(m, face, a->on_surface, sdtf_minus(b->on_surface, a->on_surface),
                     sdtf_minus(c->on_surface, a->on_surface), to, mending);
        to += 3;
    }
}
