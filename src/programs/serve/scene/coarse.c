/* Triangles are thinned by vertex clustering (Rossignac and Borrel, "Multi-resolution 3D
 * approximations for rendering complex scenes", 1993): a grid is laid over the shape's bounds, one
 * vertex stands for all in its cell, and the triangles that still have three corners stay. It is
 * the vertex farthest from the middle, so that the shape keeps its outline. */
#include "programs/serve/scene/coarse.h"

#include <assert.h>
#include <math.h>

enum {
    FEW_TRIANGLES = 16,
    MOST_CELLS = 64,        /* along an axis */
    TRIANGLES_A_STEP = 300, /* times the square of the cells past two */
    LONGEST_STRIDE = 8,
    FEWEST_LINES = 4
};

typedef struct cell {
    float reach;
    uint32_t vertex;
} cell;

static uint32_t *make_room(serve_detail *detail, uint64_t words)
{
    return words < SIZE_MAX / 4 ? (void *)render_reserve(&detail->room, (size_t)words * 4) : NULL;
}

static void fill_cells(const sdtf_shape *shape, uint32_t side, uint32_t *homes, cell *cells)
{
    sdtf_xyz min = shape->bounds.min, max = shape->bounds.max;
    const double sizes[] = {max.x - min.x, max.y - min.y, max.z - min.z};
    float scales[3];
    for (int axis = 0; axis < 3; axis++)
        scales[axis] = sizes[axis] > 1e-30 ? (float)(1 / sizes[axis]) : 0;
    memset(cells, 0, (size_t)side * side * side * sizeof *cells);
    for (uint32_t vertex = 0; vertex < shape->vertex_count; vertex++) {
        uint32_t home = 0;
        float reach = 1;
        for (int axis = 0; axis < 3; axis++) {
            float along = shape->positions[3 * (size_t)vertex + axis] * scales[axis];
            float step = (along + 0.5F) * (float)side;
            home = home * side + (step >= (float)side ? side - 1 : step > 0 ? (uint32_t)step : 0);
            reach += along * along;
        }
        homes[vertex] = home;
        if (reach > cells[home].reach)
            cells[home] = (cell){reach, vertex};
    }
}

static bool cluster(serve_detail *detail, const sdtf_shape *shape, uint32_t side)
{
    const uint32_t *fine = detail->fine.at, *end = fine + detail->fine.count;
    uint32_t *coarse = make_room(detail, detail->fine.count + (uint64_t)shape->vertex_count +
                                             2 * (uint64_t)side * side * side);
    if (!coarse)
        return false;
    uint32_t *homes = coarse + detail->fine.count;
    cell *cells = (cell *)(homes + shape->vertex_count);
    fill_cells(shape, side, homes, cells);
    size_t count = 0;
    for (; fine < end; fine += 3) {
        uint32_t a = homes[fine[0]], b = homes[fine[1]], c = homes[fine[2]];
        if (a == b || b == c || c == a)
            continue;
        assert(cells[a].reach > 0 && cells[b].reach > 0 && cells[c].reach > 0);
        coarse[count++] = cells[a].vertex;
        coarse[count++] = cells[b].vertex;
        coarse[count++] = cells[c].vertex;
    }
    detail->coarse = (serve_indices){coarse, count};
    return true;
}

/* A slanting rod may lie in two cells, and needs a finer grid. */
static bool thin_triangles(serve_detail *detail, const sdtf_shape *shape)
{
    detail->coarse = detail->fine =
        (serve_indices){shape->indices, 3 * (size_t)shape->triangle_count};
    if (shape->triangle_count <= FEW_TRIANGLES)
        return true;
    uint32_t side = 2 + (uint32_t)sqrt((double)shape->triangle_count / TRIANGLES_A_STEP);
    side = side < MOST_CELLS ? side : MOST_CELLS;
    bool fits = cluster(detail, shape, side);
    if (fits && detail->coarse.count < 6)
        fits = cluster(detail, shape, side + 3);
    if (detail->coarse.count < 6)
        detail->coarse = detail->fine;
    return fits;
}

static serve_indices join(const sdtf_shape *shape, uint32_t longest, uint32_t *out)
{
    size_t count = 0;
    for (uint32_t i = 0; i < shape->polyline_count; i++) {
        uint32_t at = shape->starts[i], last = shape->starts[i + 1] - 1;
        uint32_t stride = (last - at + FEWEST_LINES - 1) / FEWEST_LINES;
        for (stride = stride < longest ? stride : longest; at < last;) {
            out[count++] = at;
            out[count++] = at = last - at > stride ? at + stride : last;
        }
    }
    return (serve_indices){out, count};
}

bool serve_detail_of(serve_detail *detail, const sdtf_shape *shape)
{
    detail->fine = detail->coarse = (serve_indices){0};
    if (shape->kind != SDTF_SHAPE_LINES)
        return shape->kind == SDTF_SHAPE_POINTS || thin_triangles(detail, shape);
    uint32_t *room = make_room(detail, 4 * (uint64_t)shape->vertex_count);
    if (room)
        detail->fine = join(shape, 1, room);
    if (room && !shape->edges)
        detail->coarse = join(shape, LONGEST_STRIDE, room + detail->fine.count);
    return room;
}
