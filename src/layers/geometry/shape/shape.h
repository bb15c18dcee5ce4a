/* From the vertices that a source gives to a shape that a GPU takes. */
#ifndef SDTF_GEOMETRY_SHAPE_SHAPE_H
#define SDTF_GEOMETRY_SHAPE_SHAPE_H

#include "layers/geometry/math/vectors.h"
#include "layers/write/task.h"
#include "sdtf_geometry.h"

/* No coordinate may be larger, so that the square of a distance fits a float. */
#define SDTF_FARTHEST 1e18

/* What sdtf_shape.allocations holds. */
enum { SDTF_OWN_VERTICES, SDTF_OWN_INSTANCES };

/* Normals, colours and uvs are either none or as many as the positions. A normal need not have
 * length 1, and one that is missing or zero is worked out from the triangles. */
typedef struct sdtf_vertices {
    SDTF_ARRAY_OF(sdtf_xyz) positions;
    SDTF_ARRAY_OF(float) normals, uvs, sums; /* `sums` is room to work in */
    SDTF_ARRAY_OF(uint8_t) colors;
    sdtf_index_array indices; /* of triangles; for lines, where each polyline ends */
} sdtf_vertices;

/* False for a NaN too. */
static inline bool sdtf_is_near(sdtf_xyz p)
{
    return fabs(p.x) + fabs(p.y) + fabs(p.z) <= SDTF_FARTHEST;
}

SDTF_COLD void sdtf_fail_far(sdtf_task *task);

/* Copies at least one vertex into a new shape, with one identity instance. */
bool sdtf_shape_make(sdtf_task *task, sdtf_vertices *from, sdtf_shape_kind kind, bool doubles,
                     const char *name, sdtf_shape *out);

/* Counts a copy of the struct as one more owner of the vertices. Any thread may release one. */
void sdtf_shape_share(const sdtf_shape *shape);
void sdtf_shape_release(const sdtf_shape *shape);

typedef struct sdtf_sizes {
    double length, area, volume;
} sdtf_sizes;

/* The sizes of the vertices, which all their owners share once a thread has stored them. */
enum { SDTF_UNKNOWN, SDTF_STORING, SDTF_KNOWN };
typedef struct sdtf_known {
    atomic_int state;
    sdtf_sizes sizes;
} sdtf_known;

sdtf_known *sdtf_shape_known(const sdtf_shape *shape);

/* centre + x cos t + y sin t, for t through `angles` in radians. */
typedef struct sdtf_arc_form {
    sdtf_xyz centre, x, y;
    sdtf_interval angles;
} sdtf_arc_form;

/* Of the Rhino arc that a polyline stands for; else zero. Only the shape's maker sets it. */
sdtf_arc_form *sdtf_shape_arc(const sdtf_shape *shape);

/* The bytes that it holds. */
size_t sdtf_shape_size(const sdtf_shape *shape);

/* The work of going through it once, as a builder's `effort` counts. */
static inline uint64_t sdtf_shape_steps(const sdtf_shape *shape)
{
    return 16 + (uint64_t)shape->vertex_count + shape->triangle_count;
}

static inline sdtf_xyz sdtf_floats_at(const float *triples, size_t index)
{
    return (sdtf_xyz){triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]};
}

static inline void sdtf_store_floats(float *triple, sdtf_xyz value)
{
    triple[0] = (float)value.x;
    triple[1] = (float)value.y;
    triple[2] = (float)value.z;
}

/* Where a vertex lies before any instance moves it, as exactly as the shape knows. */
static inline sdtf_xyz sdtf_shape_vertex(const sdtf_shape *shape, size_t index)
{
    const double *exact = shape->doubles;
    return exact ? (sdtf_xyz){exact[3 * index], exact[3 * index + 1], exact[3 * index + 2]}
                 : sdtf_plus(shape->origin, sdtf_floats_at(shape->positions, index));
}

#endif
