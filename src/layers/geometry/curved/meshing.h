/* What the stages of the mesher share. mesher.c tells how they work together. */
#ifndef SDTF_GEOMETRY_CURVED_MESHING_H
#define SDTF_GEOMETRY_CURVED_MESHING_H

#include "layers/geometry/curved/brep.h"

/* Of the tolerance. The middle of a triangle can lie 4/3 as far from a surface as its sides do, and
 * a cell's diagonal has the sags of both directions. */
#define SDTF_SIDE_SHARE 0.75
#define SDTF_SAG_SHARE (SDTF_SIDE_SHARE / 2)

/* A point of an edge, and what the line from it to the next leaves out. */
typedef struct sdtf_sample {
    double t;
    sdtf_xyz at;
    sdtf_xyz bulge; /* the area between curve and line, along its normal */
    double sag;
    uint32_t parts; /* into which the line is still to be cut */
} sdtf_sample;

/* A point of the face under way. */
typedef struct sdtf_corner {
    sdtf_xyz at;
    sdtf_xyz on_surface, normal; /* on an edge, `at` is the edge's, and may lie a little off */
    uint32_t vertex;             /* SDTF_NONE until a triangle needs it */
    bool sharp;                  /* at a kink or pole, where each side has another normal */
} sdtf_corner;

typedef struct sdtf_mesh_vertex {
    sdtf_xyz at;
    float normal[3];
} sdtf_mesh_vertex;

/* It must not move once it is started. */
typedef struct sdtf_mesher {
    sdtf_forms forms;
    sdtf_divider divider;
    sdtf_brep brep;
    sdtf_task *task;
    bool plain; /* every face goes to the triangulation; for tests */
    sdtf_xyz middle;
    double tolerance, finest; /* the latter is the least sag that is worth asking for */
    /* Of the object. What is done again is added again, and the first result lies unused. */
    SDTF_ARRAY_OF(sdtf_cut) lines;
    SDTF_ARRAY_OF(sdtf_sample) samples;
    SDTF_ARRAY_OF(sdtf_xy) spots; /* where a trim has its edge's samples, in its face's grid */
    SDTF_ARRAY_OF(sdtf_mesh_vertex) vertices;
    sdtf_index_array indices; /* each face counts from its own first vertex */
    uint64_t triangle_count;
    /* Of the face under way. `places` are its corners in its grid, or in its plane. */
    sdtf_track_lanes lanes[2];
    SDTF_ARRAY_OF(sdtf_xyz) factors[2]; /* of the grid's lines */
    size_t factor_sizes[2];
    SDTF_ARRAY_OF(sdtf_corner) corners;
    SDTF_ARRAY_OF(sdtf_xy) places;
    sdtf_index_array starts, nodes;
    sdtf_triangulation plane;
} sdtf_mesher;

/* ---- grid.c. A face's grid is lines of each parameter. Places in it count cells. ---- */

/* Finds a face's box and whether it is flat, and widens `bounds` to what it may reach. */
void sdtf_survey_face(sdtf_mesher *m, sdtf_face *face, sdtf_bounding_box *bounds);

void sdtf_lay_grid(sdtf_mesher *m, sdtf_face *face);

/* The only parameter that changes along a trim, or -1. */
int sdtf_axis_along(const sdtf_face *face, const sdtf_trim *trim);

sdtf_xy sdtf_to_grid(const sdtf_mesher *m, const sdtf_face *face, sdtf_xyz parameters);

/* The second needs the first, for the face under way. Its derivatives are by cells. */
void sdtf_list_factors(sdtf_mesher *m, const sdtf_face *face);
sdtf_surface_point sdtf_grid_at(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place);

/* The first line between two places at which the surface kinks, or -1. */
double sdtf_kink_within(const sdtf_mesher *m, sdtf_run lines, double low, double high);

/* ---- edges.c ---- */

/* Gives an edge its samples, and its trims on curved faces their spots. */
void sdtf_sample_edge(sdtf_mesher *m, sdtf_edge *edge);

/* ---- corners.c ---- */

static inline sdtf_xy sdtf_xy_between(sdtf_xy a, sdtf_xy b, double share)
{
    return (sdtf_xy){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static inline double sdtf_cells_between(sdtf_xy a, sdtf_xy b)
{
    return sdtf_greater(fabs(a.x - b.x), fabs(a.y - b.y));
}

/* `at` is NULL for the surface's own point. */
void sdtf_add_corner(sdtf_mesher *m, const sdtf_face *face, sdtf_xy place, const sdtf_xyz *at);

/* Adds triangles of corners to the face and its fit. */
void sdtf_add_triangles(sdtf_mesher *m, sdtf_face *face, const sdtf_index_array *from,
                        bool mending);

/* ---- inner.c. Both are for a curved face whose rings are in the corners. ---- */

/* To the triangulation that has begun. */
void sdtf_add_inner_points(sdtf_mesher *m, const sdtf_face *face);

/* For a single ring: makes `plane.triangles`, or is false and adds no corner. */
bool sdtf_fill_grid(sdtf_mesher *m, const sdtf_face *face);

/* ---- face.c ---- */

/* Gives a face its vertices, its indices and its fit. */
void sdtf_mesh_face(sdtf_mesher *m, sdtf_face *face);

#endif
