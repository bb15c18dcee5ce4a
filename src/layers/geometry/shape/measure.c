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

static sdtf_measures measure_instance(const sdtf_shape *shape, const sdtf_transform *t, bool closed)
{
    sdtf_measures own = {.triangles = shape->triangle_count};
    bool moved = !sdtf_is_identity(t);
    if (!moved)
        enclose(&own, shape->bounds);
    for (size_t i = 0; moved && i < shape->vertex_count; i++) {
        sdtf_xyz at = sdtf_move(t, sdtf_shape_vertex(shape, i));
        enclose(&own, (sdtf_bounding_box){at, at});
    }
    for (size_t line = 0; line < shape->polyline_count; line++)
        for (size_t i = shape->starts[line] + 1; i < shape->starts[line + 1]; i++)
            own.length += sdtf_length(sdtf_turn(
                t, sdtf_minus(sdtf_shape_vertex(shape, i), sdtf_shape_vertex(shape, i - 1))));
    sdtf_transform cofactors = sdtf_cofactors(t);
    for (size_t i = 0; i < shape->triangle_count; i++) {
        sdtf_xyz corner, area = area_of(shape, i, &corner);
        own.area += sdtf_length(moved ? sdtf_turn(&cofactors, area) : area) / 2;
        own.volume += sdtf_dot(corner, area);
    }
    own.volume = closed ? fabs(own.volume * sdtf_determinant(t)) / 6 : 0;
    return own;
}

void sdtf_shapes_measure(const sdtf_shapes *shapes, sdtf_measures *sum)
{
    sum->items += shapes->count > 0;
    sum->skipped += shapes->skip_count;
    for (size_t i = 0; i < shapes->count; i++) {
        const sdtf_shape *shape = &shapes->shapes[i];
        bool closed = shape->solid || is_closed(shape);
        for (size_t k = 0; !shape->symbol && k < shape->instance_count; k++) {
            sdtf_measures own = measure_instance(shape, &shape->instances[k], closed);
            sdtf_measures_add(sum, &own);
        }
    }
}
