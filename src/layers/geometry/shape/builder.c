#include "layers/geometry/shape/builder.h"

#include "reader/base/utf8.h"

#include <assert.h>
#include <string.h>

static void drop_vertices(sdtf_vertices *v)
{
    v->positions.count = v->normals.count = v->uvs.count = v->colors.count = v->indices.count = 0;
}

void sdtf_builder_reset(sdtf_builder *b)
{
    for (size_t i = 0; i < b->shapes.count; i++)
        sdtf_shape_release(&b->shapes.data[i]);
    b->shapes.count = b->skips.count = 0;
    drop_vertices(&b->vertices);
    b->task.status = SDTF_OK;
    b->name = "";
    b->vertices_left = b->options->max_vertices;
    b->instances_left = b->options->max_instances;
}

void sdtf_builder_start(sdtf_builder *b, sdtf_context *context,
                        const sdtf_geometry_options *options)
{
    *b =
        (sdtf_builder){.task.context = context, .options = options, .polygon.plane.task = &b->task};
    sdtf_builder_reset(b);
}

void sdtf_builder_free(sdtf_builder *b)
{
    sdtf_builder_reset(b);
    const sdtf_vertices *v = &b->vertices;
    SDTF_FREE_ALL(v->positions.data, v->sums.data, v->normals.data, v->uvs.data, v->colors.data,
                  v->indices.data, b->shapes.data, b->skips.data);
    sdtf_polygon_free(&b->polygon);
}

/* ---- The shape under way ---- */

bool sdtf_spend_vertices(sdtf_builder *b, uint64_t count)
{
    if (count > b->vertices_left) {
        sdtf_task_fail(&b->task, SDTF_ERROR_LIMIT,
                       "the item has more than %s vertices (geometry.max_vertices)",
                       sdtf_grouped(b->options->max_vertices).text);
        return false;
    }
    b->vertices_left -= count;
    b->effort += count;
    return true;
}

sdtf_xyz *sdtf_add_vertices(sdtf_builder *b, uint64_t count)
{
    return sdtf_spend_vertices(b, count)
               ? SDTF_EXTEND(&b->task, b->vertices.positions, (size_t)count)
               : NULL;
}

void sdtf_add_vertex(sdtf_builder *b, sdtf_xyz position)
{
    sdtf_xyz *room = sdtf_add_vertices(b, 1);
    if (room)
        *room = position;
}

/* Brings an array of `width` elements a vertex up to the positions, and gives the part for the last
 * `count` vertices. Those before them that it lacked are filled with a byte. */
static void *catch_up(sdtf_builder *b, sdtf_vector *array, size_t width, size_t size, size_t count,
                      int filler)
{
    size_t lacking = b->vertices.positions.count * width - array->count;
    char *room = sdtf_task_extend(&b->task, array, lacking, size);
    if (!room)
        return NULL;
    assert(count * width <= lacking);
    memset(room, filler, (lacking - count * width) * size);
    return room + (lacking - count * width) * size;
}

float *sdtf_add_normals(sdtf_builder *b, size_t count)
{
    return catch_up(b, &b->vertices.normals.any, 3, sizeof(float), count, 0);
}

float *sdtf_add_uvs(sdtf_builder *b, size_t count)
{
    return catch_up(b, &b->vertices.uvs.any, 2, sizeof(float), count, 0);
}

uint8_t *sdtf_add_colors(sdtf_builder *b, size_t count)
{
    return catch_up(b, &b->vertices.colors.any, 4, 1, count, UINT8_MAX);
}

void sdtf_end_polyline(sdtf_builder *b)
{
    SDTF_PUSH(&b->task, b->vertices.indices, (uint32_t)b->vertices.positions.count);
}

void sdtf_add_indices(sdtf_builder *b, const uint32_t *from, size_t count, size_t first,
                      bool mirror)
{
    uint32_t *to = SDTF_EXTEND(&b->task, b->vertices.indices, count);
    for (size_t i = 0; to && i < count; i++)
        to[i] = (uint32_t)first + from[mirror ? i + 2 - 2 * (i % 3) : i];
}

void sdtf_add_polygon(sdtf_builder *b)
{
    sdtf_polygon *face = &b->polygon;
    size_t first = b->vertices.positions.count;
    for (size_t i = 0; i < face->corners.count; i++)
        if (!sdtf_is_near(face->corners.data[i]))
            sdtf_fail_far(&b->task);
    sdtf_polygon_triangulate(face);
    b->effort += face->plane.steps / 4;
    face->plane.steps = 0;
    if (face->plane.triangles.count == 0)
        return;
    sdtf_xyz *to = sdtf_add_vertices(b, face->corners.count);
    if (to)
        memcpy(to, face->corners.data, face->corners.count * sizeof *to);
    sdtf_add_indices(b, face->plane.triangles.data, face->plane.triangles.count, first, false);
}

void sdtf_add_copy(sdtf_builder *b, const sdtf_shape *shape, const sdtf_transform *transform)
{
    size_t first = b->vertices.positions.count, count = shape->vertex_count;
    sdtf_xyz *positions = sdtf_add_vertices(b, count);
    float *normals = shape->normals ? sdtf_add_normals(b, count) : NULL;
    float *uvs = shape->uvs ? sdtf_add_uvs(b, count) : NULL;
    uint8_t *colors = shape->colors ? sdtf_add_colors(b, count) : NULL;
    if (!sdtf_builder_ok(b))
        return;
    bool mirror = sdtf_determinant(transform) < 0;
    sdtf_transform turn = sdtf_cofactors(transform);
    for (size_t i = 0; i < count; i++)
        positions[i] = sdtf_move(transform, sdtf_shape_vertex(shape, i));
    for (size_t i = 0; normals && i < count; i++) {
        sdtf_xyz normal = sdtf_turn(&turn, sdtf_floats_at(shape->normals, i));
        sdtf_store_floats(normals + 3 * i, sdtf_times(mirror ? -1 : 1, normal));
    }
    if (uvs)
        memcpy(uvs, shape->uvs, 2 * count * sizeof *uvs);
    if (colors)
        memcpy(colors, shape->colors, 4 * count);
    if (shape->starts)
        sdtf_add_indices(b, shape->starts + 1, shape->polyline_count, first, false);
    sdtf_add_indices(b, shape->indices, 3 * (size_t)shape->triangle_count, first, mirror);
}

sdtf_shape *sdtf_end_shape(sdtf_builder *b, sdtf_shape_kind kind)
{
    sdtf_vertices *v = &b->vertices;
    if (v->normals.count > 0)
        sdtf_add_normals(b, 0);
    if (v->uvs.count > 0)
        sdtf_add_uvs(b, 0);
    if (v->colors.count > 0)
        sdtf_add_colors(b, 0);
    bool empty = v->positions.count == 0 || (kind != SDTF_SHAPE_POINTS && v->indices.count == 0);
    sdtf_shape *shape = empty ? NULL : SDTF_EXTEND(&b->task, b->shapes, 1);
    if (shape && !sdtf_shape_make(&b->task, v, kind, b->doubles, b->name, shape)) {
        b->shapes.count--;
        shape = NULL;
    }
    drop_vertices(v);
    return shape;
}

void sdtf_paint_shapes(sdtf_builder *b, size_t first, sdtf_color color)
{
    for (size_t i = first; i < b->shapes.count; i++) {
        b->shapes.data[i].has_color = true;
        b->shapes.data[i].color = color;
    }
}

static void *copy_of(sdtf_builder *b, const sdtf_vector *array, size_t size)
{
    void *copy = array->count > 0 ? sdtf_task_allocate(&b->task, array->count, size) : NULL;
    return copy ? memcpy(copy, array->data, array->count * size) : NULL;
}

void sdtf_builder_take(sdtf_builder *b, sdtf_shapes *out)
{
    out->shapes = copy_of(b, &b->shapes.any, sizeof(sdtf_shape));
    out->skips = copy_of(b, &b->skips.any, sizeof(sdtf_skip));
    if (!sdtf_builder_ok(b)) {
        sdtf_shapes_free(out);
        return;
    }
    out->count = b->shapes.count;
    out->skip_count = b->skips.count;
    b->shapes.count = 0;
}

/* ---- Instances ---- */

/* Whether the shape stays near. That also keeps each of the transform's numbers finite. */
static bool stays_near(const sdtf_shape *shape, const sdtf_transform *transform)
{
    double reach = 1 + sdtf_diagonal(shape->bounds);
    bool near = sdtf_is_near(sdtf_move(transform, shape->origin));
    for (int axis = 0; axis < 3; axis++)
        near &= sdtf_is_near(sdtf_times(reach, sdtf_column(transform, axis)));
    return near;
}

void sdtf_fail_instances(sdtf_builder *b)
{
    sdtf_task_fail(&b->task, SDTF_ERROR_LIMIT,
                   "blocks or transforms multiply to more than %s instances "
                   "(geometry.max_instances)",
                   sdtf_grouped(b->options->max_instances).text);
}

static void place_shape(sdtf_builder *b, sdtf_shape *shape, const sdtf_transform *outer,
                        size_t outer_count)
{
    uint64_t before = shape->instance_count, count = before * outer_count;
    if (outer_count > UINT32_MAX || count - before > b->instances_left)
        sdtf_fail_instances(b);
    sdtf_transform *placed = sdtf_task_allocate(&b->task, count, sizeof *placed);
    if (!placed)
        return;
    b->instances_left -= count - before;
    b->effort += count * sizeof *placed / 8;
    for (size_t i = 0; i < count; i++) {
        placed[i] = sdtf_compose(&outer[i / before], &shape->instances[i % before]);
        if (!stays_near(shape, &placed[i]))
            sdtf_fail_far(&b->task);
    }
    sdtf_free(shape->allocations[SDTF_OWN_INSTANCES]);
    shape->instances = shape->allocations[SDTF_OWN_INSTANCES] = placed;
    shape->instance_count = (uint32_t)count;
}

void sdtf_place_shapes(sdtf_builder *b, size_t first, const sdtf_transform *outer,
                       size_t outer_count)
{
    assert(outer_count > 0 || !sdtf_builder_ok(b));
    bool moves = sdtf_builder_ok(b) && (outer_count > 1 || !sdtf_is_identity(outer));
    for (size_t i = first; moves && i < b->shapes.count; i++)
        place_shape(b, &b->shapes.data[i], outer, outer_count);
    while (!sdtf_builder_ok(b) && b->shapes.count > first)
        sdtf_shape_release(&b->shapes.data[--b->shapes.count]);
}

/* ---- Skipping ---- */

sdtf_skip *sdtf_skip_failure(sdtf_builder *b)
{
    if (sdtf_builder_ok(b) || sdtf_is_fatal(b->task.status))
        return NULL;
    const char *cause = b->task.error.cause;
    sdtf_skip skip = {.status = b->task.status, .view = SDTF_NONE, .offset = b->task.error.offset};
    memcpy(skip.cause, cause, sdtf_utf8_fit(cause, strlen(cause), sizeof skip.cause - 1));
    b->task.status = SDTF_OK;
    drop_vertices(&b->vertices);
    SDTF_PUSH(&b->task, b->skips, skip);
    return sdtf_builder_ok(b) ? &b->skips.data[b->skips.count - 1] : NULL;
}
