#include "meshes.h"

#include <stdlib.h>
#include <string.h>

typedef struct side {
    sdtf_xyz low, high;
    int way;
} side;

static int order_points(sdtf_xyz a, sdtf_xyz b)
{
    double first = a.x != b.x ? a.x - b.x : a.y != b.y ? a.y - b.y : a.z - b.z;
    return (first > 0) - (first < 0);
}

static int order_sides(const void *left, const void *right)
{
    const side *a = left, *b = right;
    int order = order_points(a->low, b->low);
    return order ? order : order_points(a->high, b->high);
}

mesh_facts facts_of(const sdtf_shape *mesh)
{
    mesh_facts out = {0};
    size_t count = 3 * (size_t)mesh->triangle_count;
    side *sides = malloc(count * sizeof *sides);
    for (size_t i = 0; i < count; i += 3) {
        sdtf_xyz at[3], normals = {0};
        for (size_t k = 0; k < 3; k++) {
            at[k] = sdtf_shape_vertex(mesh, mesh->indices[i + k]);
            normals = sdtf_plus(normals, sdtf_floats_at(mesh->normals, mesh->indices[i + k]));
        }
        for (size_t k = 0; k < 3; k++)
            sides[i + k] = order_points(at[k], at[(k + 1) % 3]) < 0
                               ? (side){at[k], at[(k + 1) % 3], 1}
                               : (side){at[(k + 1) % 3], at[k], -1};
        sdtf_xyz area = sdtf_cross(sdtf_minus(at[1], at[0]), sdtf_minus(at[2], at[0]));
        out.area += sdtf_length(area) / 2;
        out.backwards += sdtf_dot(area, normals) < 0 ? sdtf_length(area) / 2 : 0;
        bool askew = false;
        for (size_t k = 0; k < 3; k++)
            askew |= sdtf_dot(sdtf_unit(area),
                              sdtf_floats_at(mesh->normals, mesh->indices[i + k])) < 0.866;
        out.askew += askew * sdtf_length(area) / 2;
        out.volume += sdtf_dot(sdtf_minus(at[0], mesh->origin), area) / 6;
    }
    qsort(sides, count, sizeof *sides, order_sides);
    for (size_t first = 0, end = 0; first < count; first = end) {
        int sum = 0;
        while (end < count && order_sides(&sides[first], &sides[end]) == 0)
            sum += sides[end++].way;
        out.open += (size_t)abs(sum);
        out.crowded += end - first > 2;
    }
    free(sides);
    return out;
}

/* ---- Distances, in a tree whose node is the middle triangle of its range ---- */

typedef struct triangle {
    sdtf_xyz at[3];
    sdtf_bounding_box range;
    double key;
} triangle;

static int order_keys(const void *left, const void *right)
{
    const triangle *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

/* NOLINTNEXTLINE(misc-no-recursion): it halves */
static void build(triangle *all, size_t count)
{
    if (count == 0)
        return;
    sdtf_bounding_box box = SDTF_NO_BOX;
    for (size_t i = 0; i < 3 * count; i++)
        sdtf_enclose(&box, all[i / 3].at[i % 3]);
    sdtf_xyz size = sdtf_minus(box.max, box.min);
    double most = fmax(size.x, fmax(size.y, size.z));
    for (size_t i = 0; i < count; i++)
        all[i].key = sdtf_dot(sdtf_plus(all[i].at[0], sdtf_plus(all[i].at[1], all[i].at[2])),
                              (sdtf_xyz){size.x == most, size.y == most, size.z == most});
    qsort(all, count, sizeof *all, order_keys);
    all[count / 2].range = box;
    build(all, count / 2);
    build(all + count / 2 + 1, count - count / 2 - 1);
}

static double distance_to(const triangle *own, sdtf_xyz p)
{
    const sdtf_xyz *at = own->at;
    sdtf_xyz normal = sdtf_unit(sdtf_cross(sdtf_minus(at[1], at[0]), sdtf_minus(at[2], at[0])));
    double least = INFINITY;
    bool above = true;
    for (int k = 0; k < 3; k++) {
        sdtf_xyz way = sdtf_minus(at[(k + 1) % 3], at[k]), to = sdtf_minus(p, at[k]);
        double along = sdtf_clamp(sdtf_dot(way, to) / sdtf_dot(way, way), 0, 1);
        least = fmin(least, sdtf_length(sdtf_mix(1, to, -along, way)));
        above &= sdtf_dot(sdtf_cross(way, to), normal) > 0;
    }
    return above ? fabs(sdtf_dot(sdtf_minus(p, at[0]), normal)) : least;
}

/* It stops once it is down to `enough`. NOLINTNEXTLINE(misc-no-recursion): it halves */
static double nearest(const triangle *all, size_t count, sdtf_xyz p, double least, double enough)
{
    if (count == 0 || least <= enough)
        return least;
    sdtf_bounding_box box = all[count / 2].range;
    sdtf_xyz inside = {sdtf_clamp(p.x, box.min.x, box.max.x), sdtf_clamp(p.y, box.min.y, box.max.y),
                       sdtf_clamp(p.z, box.min.z, box.max.z)};
    if (sdtf_distance(p, inside) >= least)
        return least;
    least = nearest(all, count / 2, p, fmin(least, distance_to(&all[count / 2], p)), enough);
    return nearest(all + count / 2 + 1, count - count / 2 - 1, p, least, enough);
}

double farthest_from(const sdtf_shape *mesh, const sdtf_xyz *points, size_t count)
{
    triangle *all = calloc(mesh->triangle_count, sizeof *all);
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        all[i / 3].at[i % 3] = sdtf_shape_vertex(mesh, mesh->indices[i]);
    build(all, mesh->triangle_count);
    double worst = 0, guess = 1e-3 * sdtf_diagonal(mesh->bounds);
    for (size_t i = 0; i < count; i++) {
        double bound = worst + guess,
               own = nearest(all, mesh->triangle_count, points[i], bound, worst);
        worst = fmax(worst, own < bound
                                ? own
                                : nearest(all, mesh->triangle_count, points[i], INFINITY, worst));
    }
    free(all);
    return worst;
}

/* ---- NURBS ---- */

/* Rhino leaves out the first and the last knot, which nothing inside the domain depends on. */
static double knot(const sdtf_nurbs *curve, uint32_t i)
{
    uint32_t last = curve->count + curve->degree - 2;
    return curve->knots[i == 0 ? 0 : i - 1 < last ? i - 1 : last];
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the degree */
double b_spline(const sdtf_nurbs *curve, uint32_t i, uint32_t degree, double t)
{
    double a = knot(curve, i), b = knot(curve, i + 1);
    if (degree == 0)
        return a <= t && t < b;
    double c = knot(curve, i + degree), d = knot(curve, i + degree + 1);
    return (c > a ? (t - a) / (c - a) * b_spline(curve, i, degree - 1, t) : 0) +
           (d > b ? (d - t) / (d - b) * b_spline(curve, i + 1, degree - 1, t) : 0);
}
