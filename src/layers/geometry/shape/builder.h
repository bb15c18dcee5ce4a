/* Puts the shapes of one item together. A source adds vertices and indices, and ends the shape. */
#ifndef SDTF_GEOMETRY_SHAPE_BUILDER_H
#define SDTF_GEOMETRY_SHAPE_BUILDER_H

#include "layers/geometry/math/polygon.h"
#include "layers/geometry/math/transforms.h"
#include "layers/geometry/shape/shape.h"

#define SDTF_DEFAULT_ANGLE 7.5

typedef struct sdtf_builder {
    sdtf_task task;
    const sdtf_geometry_options *options; /* with the defaults filled in */
    bool doubles;
    uint64_t vertices_left, instances_left; /* of the item */
    uint64_t effort;        /* ever spent, in steps: a vertex is one, and so are eight bytes */
    sdtf_vertices vertices; /* of the shape under way */
    const char *name;
    SDTF_ARRAY_OF(sdtf_shape) shapes;
    SDTF_ARRAY_OF(sdtf_skip) skips;
    sdtf_polygon polygon;
} sdtf_builder;

/* The builder must not move afterwards. */
void sdtf_builder_start(sdtf_builder *b, sdtf_context *context,
                        const sdtf_geometry_options *options);
void sdtf_builder_free(sdtf_builder *b);

/* Drops what is done or under way, and any failure, and renews the limits. */
void sdtf_builder_reset(sdtf_builder *b);

static inline bool sdtf_builder_ok(const sdtf_builder *b)
{
    return sdtf_task_ok(&b->task);
}

/* ---- The shape under way. A function that gives room gives NULL after a failure. ---- */

/* Counts work against max_vertices, as adding vertices does. False past the limit. */
bool sdtf_spend_vertices(sdtf_builder *b, uint64_t count);

sdtf_xyz *sdtf_add_vertices(sdtf_builder *b, uint64_t count);
void sdtf_add_vertex(sdtf_builder *b, sdtf_xyz position);

/* For the last `count` vertices. */
float *sdtf_add_normals(sdtf_builder *b, size_t count);
float *sdtf_add_uvs(sdtf_builder *b, size_t count);
uint8_t *sdtf_add_colors(sdtf_builder *b, size_t count);

/* Ends the polyline of the vertices since the last one. */
void sdtf_end_polyline(sdtf_builder *b);

/* Those of triangles, or the ends of polylines, counted from the vertex `first`. A mirror swaps two
 * corners of each triangle. */
void sdtf_add_indices(sdtf_builder *b, const uint32_t *from, size_t count, size_t first,
                      bool mirror);

/* Adds the face in `b->polygon`, with vertices of its own, so that its edges are sharp. */
void sdtf_add_polygon(sdtf_builder *b);

/* Adds the vertices and indices of a finished shape, moved. */
void sdtf_add_copy(sdtf_builder *b, const sdtf_shape *shape, const sdtf_transform *transform);

/* Adds it to `shapes`, as one identity instance. NULL if it is empty or has failed. */
sdtf_shape *sdtf_end_shape(sdtf_builder *b, sdtf_shape_kind kind);

/* Gives the shapes from `first` on a colour. */
void sdtf_paint_shapes(sdtf_builder *b, size_t first, sdtf_color color);

/* Hands the shapes and skips over, unless the builder has failed. */
void sdtf_builder_take(sdtf_builder *b, sdtf_shapes *out);

/* ---- Instances ---- */

/* Moves the shapes from `first` on: each instance becomes one for each of the outer transforms.
 * After a failure, also an earlier one, those shapes are gone. */
void sdtf_place_shapes(sdtf_builder *b, size_t first, const sdtf_transform *outer,
                       size_t outer_count);

SDTF_COLD void sdtf_fail_instances(sdtf_builder *b);

/* ---- Skipping ---- */

/* Turns any other failure into a skip, and drops the shape under way. Returns that skip, or NULL.
 */
sdtf_skip *sdtf_skip_failure(sdtf_builder *b);

#endif
