#include "layers/geometry/shape/shape.h"

#include "layers/geometry/math/transforms.h"

#include <assert.h>
#include <string.h>

/* One allocation: this, and then the arrays, those with the widest elements first. */
typedef struct storage {
    atomic_size_t owners;
    size_t size;
    double arrays[];
} storage;

void sdtf_fail_far(sdtf_task *task)
{
    sdtf_task_fail(task, SDTF_ERROR_RANGE, "a coordinate is not a number, infinite or beyond 1e18");
}

/* Each vertex gets the sum of its triangles' normals, weighted by their areas. */
static const sdtf_xyz *sum_normals(sdtf_task *task, sdtf_vertices *from)
{
    from->sums.count = 0;
    sdtf_xyz *sums = SDTF_EXTEND(task, from->sums, from->positions.count);
    if (!sums)
        return NULL;
    memset(sums, 0, from->sums.count * sizeof *sums);
    const sdtf_xyz *at = from->positions.data;
    for (size_t i = 0; i < from->indices.count; i += 3) {
        uint32_t a = from->indices.data[i], b = from->indices.data[i + 1];
        uint32_t c = from->indices.data[i + 2];
        assert(a < from->sums.count && b < from->sums.count && c < from->sums.count);
        sdtf_xyz normal = sdtf_cross(sdtf_minus(at[b], at[a]), sdtf_minus(at[c], at[a]));
        sums[a] = sdtf_plus(sums[a], normal);
        sums[b] = sdtf_plus(sums[b], normal);
        sums[c] = sdtf_plus(sums[c], normal);
    }
    return sums;
}

static bool store_unit(float *to, sdtf_xyz direction)
{
    double square = sdtf_dot(direction, direction);
    if (!(square > 1e-300 && square < 1e300))
        return false;
    sdtf_store_floats(to, sdtf_times(1 / sqrt(square), direction));
    return true;
}

static void store_normals(sdtf_task *task, sdtf_vertices *from, float *to)
{
    const sdtf_xyz *sums = NULL;
    for (size_t i = 0; i < from->positions.count; i++, to += 3) {
        if (from->normals.count > 0 && store_unit(to, sdtf_floats_at(from->normals.data, i)))
            continue;
        if (!sums && !(sums = sum_normals(task, from)))
            return;
        if (!store_unit(to, sums[i]))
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
    own->size = (size_t)size;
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
        store_normals(task, from, normals);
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
