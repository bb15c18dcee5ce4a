/* The constrained Delaunay triangulation of a region in the plane. */
#ifndef SDTF_GEOMETRY_MATH_TRIANGULATION_H
#define SDTF_GEOMETRY_MATH_TRIANGULATION_H

#include "layers/write/task.h"

typedef struct sdtf_xy {
    double x, y;
} sdtf_xy;

/* A point that was added where two borders cross: `along` of the way between two earlier points. */
typedef struct sdtf_crossing {
    uint32_t from, to;
    double along;
} sdtf_crossing;

/* Zero it and set `task` to start. It keeps its memory from one region to the next. */
typedef struct sdtf_triangulation {
    sdtf_task *task;
    /* The result: three points a triangle, anticlockwise. The crossings are numbered on from the
     * last point that was given. */
    sdtf_index_array triangles;
    SDTF_ARRAY_OF(sdtf_crossing) crossings;
    /* If it is `directed`, the region is what rings go around anticlockwise. With the patches, its
     * outline is then the very rings, whatever those do: a patch lies flat where a point falls on
     * a line or another point, and covers what they go around twice or backwards. */
    bool directed;
    sdtf_index_array patches;
    uint64_t steps; /* that it took; the user clears them */
    /* The rest is private. */
    SDTF_ARRAY_OF(struct sdtf_grid_point) points;
    SDTF_ARRAY_OF(struct sdtf_half_edge) edges;
    sdtf_index_array doubtful, crossed;
    SDTF_ARRAY_OF(struct sdtf_border) borders;
    uint64_t steps_left;
    sdtf_xy low;
    double scale;
    uint32_t offering;
    bool changed;
} sdtf_triangulation;

/* Ring i is closed, and has the finite points from starts[i] to starts[i + 1] - 1; starts[0] is 0.
 * The region is what lies inside an odd number of rings, which may run either way, touch and cross.
 * A ring of one point only adds that point. Points nearer than a billionth of the region's size
 * may become one. Rings that are too tangled fail the task with SDTF_ERROR_LIMIT. */
void sdtf_triangulate(sdtf_triangulation *t, const sdtf_xy *points, const uint32_t *starts,
                      size_t ring_count);

/* The same in two steps, between which points can be added. */
void sdtf_triangulation_begin(sdtf_triangulation *t, const sdtf_xy *points, const uint32_t *starts,
                              size_t ring_count);
void sdtf_triangulation_end(sdtf_triangulation *t);

/* Gives a point the next number, unless it is outside, on a ring or on another point. The search
 * starts at the point `near`. */
bool sdtf_triangulation_add(sdtf_triangulation *t, sdtf_xy at, uint32_t near);

/* Gives each edge inside the region once, also those that added points make. False at the end. */
bool sdtf_triangulation_next_edge(sdtf_triangulation *t, uint32_t ends[2]);

void sdtf_triangulation_free(sdtf_triangulation *t);

#endif
