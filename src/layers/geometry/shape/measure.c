#include "layers/geometry/shape/measure.h"

#include "layers/geometry/math/map.h"
#include "layers/geometry/math/transforms.h"
#include "layers/geometry/shape/shape.h"

#include <string.h>

static void enclose(sdtf_measures *sum, sdtf_bounding_box box)
{
    if (!sum->has_bounds)
        sum->bounds = box;
    sum->has_bounds = true;
    sdtf_enclose(&sum->bounds, box.min);
    sdtf_enclose(&sum->bounds, box.max);
}

void sdtf_measures_add(sdtf_measures *sum, const sdtf_measures *part)
{
    sum->items += part->items;
    sum->skipped += part->skipped;
    sum->triangles += part->triangles;
    sum->length += part->length;
    sum->area += part->area;
    sum->volume += part->volume;
    if (part->has_bounds)
        enclose(sum, part->bounds);
}

/* Of the floats, in which corners that only rounding tells apart are mostly the same. */
static uint64_t hash_vertex(const sdtf_shape *shape, size_t index)
{
    const float *at = shape->positions + 3 * index;
    const float place[] = {at[0] + 0.0F, at[1] + 0.0F, at[2] + 0.0F}; /* -0 becomes 0 */
    uint32_t bits[3];
    memcpy(bits, place, sizeof bits);
    return sdtf_scramble(sdtf_scramble(bits[0] | (uint64_t)bits[1] << 32) + bits[2]);
}

/* A mesh is closed if each edge runs as often one way as the other, by position. An edge adds a
 * hash of its ends and takes off that of its reverse, so such a mesh sums to 0, and any other does
 * so only by a chance of 1 in 2^64. That needs no memory and no welding. */
static bool is_closed(const sdtf_shape *shape)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < shape->triangle_count; i++) {
        uint64_t ends[3];
        for (int k = 0; k < 3; k++)
            ends[k] = hash_vertex(shape, shape->indices[3 * i + k]);
        for (int from = 2, to = 0; to < 3; from = to++)
            sum +=
                sdtf_scramble(3 * ends[from] + ends[to]) - sdtf_scramble(3 * ends[to] + ends[from]);
    }
    return sum == 0;
}

/* Twice its area, along its normal. `corner` is its first, from the shape's origin. */
static sdtf_xyz area_of(const sdtf_shape *shape, size_t triangle, sdtf_xyz *corner)
{
    const uint32_t *indices = shape->indices + 3 * triangle;
    sdtf_xyz first = sdtf_shape_vertex(shape, indices[0]);
    *corner = sdtf_minus(first, shape->origin);
    return sdtf_cross(sdtf_minus(sdtf_shape_vertex(shape, indices[1]), first),
                      sdtf_minus(sdtf_shape_vertex(shape, indices[2]), first));
}

/* The volume is that which the triangles enclose, if they do, before the transform. */
static sdtf_sizes sizes_under(const sdtf_shape *shape, const sdtf_transform *t)
{
    sdtf_sizes own = {0};
    for (size_t line = 0; line < shape->polyline_count; line++)
        for (size_t i = shape->starts[line] + 1; i < shape->starts[line + 1]; i++)
            own.length += sdtf_length(sdtf_turn(
                t, sdtf_minus(sdtf_shape_vertex(shape, i), sdtf_shape_vertex(shape, i - 1))));
    sdtf_transform cofactors = sdtf_cofactors(t);
    for (size_t i = 0; i < shape->triangle_count; i++) {
        sdtf_xyz corner, area = area_of(shape, i, &corner);
        own.area += sdtf_length(t != &sdtf_identity ? sdtf_turn(&cofactors, area) : area) / 2;
        own.volume += sdtf_dot(corner, area);
    }
    own.volume = fabs(own.volume) / 6;
    return own;
}

static sdtf_sizes own_sizes(const sdtf_shape *shape)
{
    sdtf_known *known = sdtf_shape_known(shape);
    if (atomic_load(&known->state) == SDTF_KNOWN)
        return known->sizes;
    sdtf_sizes sizes = sizes_under(shape, &sdtf_identity);
    sizes.volume = shape->solid || is_closed(shape) ? sizes.volume : 0;
    if (atomic_compare_exchange_strong(&known->state, &(int){SDTF_UNKNOWN}, SDTF_STORING)) {
        known->sizes = sizes;
        atomic_store(&known->state, SDTF_KNOWN);
    }
    return sizes;
}

/* The factor on all lengths, or a negative number if there is no single one. */
static double scale_of(const sdtf_transform *t)
{
    double square = sdtf_dot(sdtf_column(t, 0), sdtf_column(t, 0)), off = 0;
    for (int i = 0; i < 3; i++)
        off += fabs(sdtf_dot(sdtf_column(t, i), sdtf_column(t, i)) - square) +
               fabs(sdtf_dot(sdtf_column(t, i), sdtf_column(t, (i + 1) % 3)));
    return off <= 1e-13 * square ? sqrt(square) : -1;
}

/* Whether it takes each axis along an axis, and so a box to a box. */
static bool keeps_boxes(const sdtf_transform *t)
{
    for (int i = 0; i < 3; i++)
        if ((t->rows[0][i] != 0) + (t->rows[1][i] != 0) + (t->rows[2][i] != 0) > 1)
            return false;
    return true;
}

/* Returns the steps that it took. */
static uint64_t add_instance(const sdtf_shape *shape, sdtf_sizes sizes, const sdtf_transform *t,
                             sdtf_measures *sum)
{
    double scale = scale_of(t);
    sdtf_sizes moved = scale < 0
                           ? sizes_under(shape, t)
                           : (sdtf_sizes){scale * sizes.length, scale * scale * sizes.area, 0};
    sdtf_xyz first = sdtf_move(t, keeps_boxes(t) ? shape->bounds.min : sdtf_shape_vertex(shape, 0));
    sdtf_measures own = {.triangles = shape->triangle_count,
                         .length = moved.length,
                         .area = moved.area,
                         .volume = sizes.volume * fabs(sdtf_determinant(t)),
                         .has_bounds = true,
                         .bounds = {first, first}};
    size_t count = keeps_boxes(t) ? 0 : shape->vertex_count;
    if (count == 0)
        sdtf_enclose(&own.bounds, sdtf_move(t, shape->bounds.max));
    for (size_t i = 1; i < count; i++)
        sdtf_enclose(&own.bounds, sdtf_move(t, sdtf_shape_vertex(shape, i)));
    sdtf_measures_add(sum, &own);
    return count / 16 + (scale < 0 ? sdtf_shape_steps(shape) / 4 : 0);
}

uint64_t sdtf_measure_within(const sdtf_shapes *shapes, sdtf_measures *sum, uint64_t most)
{
    uint64_t steps = 0;
    sum->items += shapes->count > 0;
    sum->skipped += shapes->skip_count;
    for (size_t i = 0; i < shapes->count; i++) {
        const sdtf_shape *shape = &shapes->shapes[i];
        sdtf_sizes sizes = own_sizes(shape);
        for (size_t k = 0; !shape->symbol && k < shape->instance_count && steps <= most; k++)
            steps += add_instance(shape, sizes, &shape->instances[k], sum);
    }
    return steps;
}

void sdtf_shapes_measure(const sdtf_shapes *shapes, sdtf_measures *sum)
{
    sdtf_measure_within(shapes, sum, UINT64_MAX);
}
