#include "layers/geometry/shape/shape.h"

#include "layers/geometry/math/transforms.h"

#include <assert.h>
#include <string.h>

/* One allocation: this, and then the arrays, those with the widest elements first. */
typedef struct storage {
    atomic_size_t owners;
    size_t size;
    sdtf_known known[2]; /* from the floats, and from the doubles */
    sdtf_arc_form arc;
    double arrays[];
} storage;

typedef float quad SDTF_VECTOR_OF(16);

void sdtf_fail_far(sdtf_task *task)
{
    sdtf_task_fail(task, SDTF_ERROR_RANGE, "a coordinate is not a number, infinite or beyond 1e18");
}

SDTF_INLINE quad load_quad(const float *quads, size_t index)
{
    quad out;
    memcpy(&out, quads + 4 * index, sizeof out);
    return out;
}

SDTF_INLINE quad rotated(quad q)
{
    return (quad){q[1], q[2], q[0], q[3]};
}

/* Each vertex gets the sum of its triangles' normals, weighted by their areas. The positions and
 * the sums have four floats each here, so that a step on one is one instruction. */
static const float *sum_normals(sdtf_task *task, sdtf_vertices *from, const float *positions)
{
    size_t count = from->positions.count;
    from->sums.count = 0;
    float *sums = SDTF_EXTEND(task, from->sums, 8 * count);
    if (!sums)
        return NULL;
    float *at = sums + 4 * count;
    memset(sums, 0, 4 * count * sizeof *sums);
    for (size_t i = 0; i < count; i++, positions += 3)
        memcpy(at + 4 * i, &(quad){positions[0], positions[1], positions[2], 0}, sizeof(quad));
    const uint32_t *corners = from->indices.data, *end = corners + from->indices.count;
    for (; corners < end; corners += 3) {
        const size_t own[] = {corners[0], corners[1], corners[2]};
        assert(own[0] < count && own[1] < count && own[2] < count);
        quad first = load_quad(at, own[0]);
        quad u = load_quad(at, own[1]) - first, v = load_quad(at, own[2]) - first;
        quad normal = rotated(u * rotated(v) - rotated(u) * v);
        SDTF_UNROLL(3)
        for (int i = 0; i < 3; i++) {
            quad sum = load_quad(sums, own[i]) + normal;
            memcpy(sums + 4 * own[i], &sum, sizeof sum);
        }
    }
    return sums;
}

/* Floats are quicker, and only a length that is near their limits needs doubles. */
SDTF_INLINE bool store_unit(float *to, const float *way)
{
    float square = way[0] * way[0] + way[1] * way[1] + way[2] * way[2];
    if (SDTF_LIKELY(square > 1e-30F && square < 1e30F)) {
        float factor = 1 / sqrtf(square);
        for (int i = 0; i < 3; i++)
            to[i] = factor * way[i];
        return true;
    }
    sdtf_xyz unit = sdtf_unit(sdtf_floats_at(way, 0));
    sdtf_store_floats(to, unit);
    return sdtf_dot(unit, unit) > 0;
}

static void store_normals(sdtf_task *task, sdtf_vertices *from, const float *positions, float *to)
{
    const float *sums = NULL, *given = from->normals.count > 0 ? from->normals.data : NULL;
    for (size_t i = 0, count = from->positions.count; i < count; i++, to += 3) {
        if (given && store_unit(to, given + 3 * i))
            continue;
        if (!sums && !(sums = sum_normals(task, from, positions)))
            return;
        if (!store_unit(to, sums + 4 * i))
            sdtf_store_floats(to, (sdtf_xyz){0, 0, 1});
    }
}

/* Takes the next bytes of the storage, and fills them unless `data` is NULL. */
static void *take(char **room, const void *data, size_t size)
{
    void *taken = size > 0 ? *room : NULL;
    if (taken && data)
        memcpy(taken, data, size);
    *room += size;
    return taken;
}

static bool find_bounds(sdtf_task *task, const sdtf_vertices *from, sdtf_bounding_box *out)
{
    sdtf_bounding_box bounds = {from->positions.data[0], from->positions.data[0]};
    sdtf_xyz sum = {0}; /* a NaN stays in it */
    for (size_t i = 0; i < from->positions.count; i++) {
        sdtf_enclose(&bounds, from->positions.data[i]);
        sum = sdtf_plus(sum, from->positions.data[i]);
    }
    *out = bounds;
    if (!sdtf_is_near(bounds.min) || !sdtf_is_near(bounds.max) || isnan(sum.x + sum.y + sum.z))
        sdtf_fail_far(task);
    return sdtf_task_ok(task);
}

bool sdtf_shape_make(sdtf_task *task, sdtf_vertices *from, sdtf_shape_kind kind, bool doubles,
                     const char *name, sdtf_shape *out)
{
    size_t count = from->positions.count, indices = from->indices.count;
    bool triangles = kind == SDTF_SHAPE_TRIANGLES, lines = kind == SDTF_SHAPE_LINES;
    assert(count > 0 && count <= UINT32_MAX && (triangles || lines || indices == 0));
    *out = (sdtf_shape){.kind = kind,
                        .vertex_count = (uint32_t)count,
                        .triangle_count = triangles ? (uint32_t)(indices / 3) : 0,
                        .polyline_count = lines ? (uint32_t)indices : 0,
                        .instances = &sdtf_identity,
                        .instance_count = 1};
    size_t floats = 3 * count * sizeof(float), name_size = strlen(name) + 1;
    uint64_t size = sizeof(storage) + (uint64_t)floats * (1 + 2 * doubles + triangles) +
                    4 * ((uint64_t)from->uvs.count + indices + lines) + from->colors.count +
                    name_size;
    storage *own = find_bounds(task, from, &out->bounds) ? sdtf_task_allocate(task, size, 1) : NULL;
    if (!own)
        return false;
    atomic_init(&own->owners, 1);
    atomic_init(&own->known[0].state, SDTF_UNKNOWN);
    atomic_init(&own->known[1].state, SDTF_UNKNOWN);
    own->size = (size_t)size;
    own->arc = (sdtf_arc_form){0};
    out->allocations[SDTF_OWN_VERTICES] = own;
    char *room = (char *)own->arrays;
    out->doubles = take(&room, from->positions.data, doubles ? 2 * floats : 0);
    float *positions = take(&room, NULL, floats), *normals = take(&room, NULL, triangles * floats);
    float *uvs = take(&room, NULL, from->uvs.count * sizeof *uvs);
    out->starts = take(&room, &(uint32_t){0}, lines * sizeof(uint32_t));
    const uint32_t *stored = take(&room, from->indices.data, indices * sizeof *stored);
    out->colors = take(&room, from->colors.data, from->colors.count);
    out->name = take(&room, name, name_size);
    assert(room == (char *)own + size);
    out->indices = triangles ? stored : NULL;
    out->positions = positions;
    out->normals = normals;
    out->uvs = uvs;
    sdtf_xyz origin = out->origin = sdtf_mix(0.5, out->bounds.min, 0.5, out->bounds.max);
    for (size_t i = 0; i < count; i++)
        sdtf_store_floats(positions + 3 * i, sdtf_minus(from->positions.data[i], origin));
    for (size_t i = 0; i < from->uvs.count; i++)
        uvs[i] = isfinite(from->uvs.data[i]) ? from->uvs.data[i] : 0;
    if (normals)
        store_normals(task, from, positions, normals);
    if (!sdtf_task_ok(task))
        sdtf_free(own);
    return sdtf_task_ok(task);
}

void sdtf_shape_share(const sdtf_shape *shape)
{
    assert(!shape->allocations[SDTF_OWN_INSTANCES]);
    atomic_fetch_add(&((storage *)shape->allocations[SDTF_OWN_VERTICES])->owners, 1);
}

void sdtf_shape_release(const sdtf_shape *shape)
{
    storage *own = shape->allocations[SDTF_OWN_VERTICES];
    if (atomic_fetch_sub(&own->owners, 1) == 1)
        sdtf_free(own);
    sdtf_free(shape->allocations[SDTF_OWN_INSTANCES]);
}

sdtf_known *sdtf_shape_known(const sdtf_shape *shape)
{
    return &((storage *)shape->allocations[SDTF_OWN_VERTICES])->known[shape->doubles != NULL];
}

sdtf_arc_form *sdtf_shape_arc(const sdtf_shape *shape)
{
    return &((storage *)shape->allocations[SDTF_OWN_VERTICES])->arc;
}

size_t sdtf_shape_size(const sdtf_shape *shape)
{
    return sizeof *shape + ((const storage *)shape->allocations[SDTF_OWN_VERTICES])->size +
           shape->instance_count * sizeof *shape->instances;
}

void sdtf_shapes_free(sdtf_shapes *shapes)
{
    if (!shapes)
        return;
    for (size_t i = 0; i < shapes->count; i++)
        sdtf_shape_release(&shapes->shapes[i]);
    sdtf_free((void *)shapes->shapes);
    sdtf_free((void *)shapes->skips);
    *shapes = (sdtf_shapes){0};
}
