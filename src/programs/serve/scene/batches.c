#include "programs/serve/scene/batches.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "programs/common/figures.h"
#include "programs/common/numbers.h"
#include "programs/serve/made/packet.h"
#include "programs/serve/scene/coarse.h"

enum {
    OPEN_BATCHES = 32,
    KNOWN_KEYS = 1024,
    MOST_IDLE = 4 << 20,    /* bytes that are kept for the next packet */
    SHORT_INDICES = 65535,  /* vertices; the index 65535 itself would end a strip */
    WORTH_A_CALL = 1 << 14, /* vertices in the copies of one shape, past which it gets instances */
    MOST_REGIONS = 3        /* open batches of one kind */
};

/* A float keeps a thousandth of a shape up to so many times its size from the batch's origin. A
 * point has no size, and keeps a thousandth of a unit. */
#define REACH 16384.0

typedef struct vertex {
    float position[3];
    int8_t normal[2];
    uint16_t part;
} vertex;

typedef struct instance {
    float rows[3][4];
    uint32_t part;
} instance;

_Static_assert(sizeof(vertex) == 16 && sizeof(instance) == 52, "as the page reads them");

typedef struct serve_batch {
    const char *kind; /* NULL while the batch is free */
    bool painted;     /* its vertices have colours */
    uint64_t key;     /* of the one shape that it has instances of; 0 if it holds copies */
    sdtf_xyz origin;
    uint32_t first_part, last_part;
    size_t index_size;
    render_buffer vertices, colors, instances, fine, coarse;
} serve_batch;

struct serve_batcher {
    render_buffer *out;
    render_buffer json; /* of the batches that are in `out` */
    uint64_t size;
    serve_detail detail;
    serve_batch open[OPEN_BATCHES];
    struct serve_use {
        uint64_t key, vertices; /* how many have been copied */
    } uses[KNOWN_KEYS];
};

sdtf_xyz serve_moved(const sdtf_transform *transform, sdtf_xyz p)
{
    const double(*columns)[4] = transform->rows;
    double moved[3];
    for (int i = 0; i < 3; i++)
        moved[i] = columns[0][i] * p.x + columns[1][i] * p.y + columns[2][i] * p.z + columns[3][i];
    return (sdtf_xyz){moved[0], moved[1], moved[2]};
}

static double distance(sdtf_xyz a, sdtf_xyz b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y) + fabs(a.z - b.z);
}

/* NULL if there are no bytes, or no memory. */
static void *extend(serve_batcher *batcher, render_buffer *array, size_t count, size_t size)
{
    char *room = count > 0 && count < SIZE_MAX / size ? render_reserve(array, count * size) : NULL;
    if (count > 0 && !room)
        batcher->out->failure = ENOMEM;
    array->size += room ? count * size : 0;
    batcher->size += room ? count * size : 0;
    return room;
}

/* ---- Opening and closing ---- */

static void put_array(serve_batcher *batcher, const char *name, render_buffer *array, size_t size)
{
    size_t offset = serve_packet_add(batcher->out, array->data, array->size);
    render_format(&batcher->json, ",\"%s\":[%zu,%zu]", name, offset, array->size / size);
    array->size = 0;
}

static void close_batch(serve_batcher *batcher, serve_batch *batch)
{
    render_buffer *json = &batcher->json;
    render_format(json, "%s{\"kind\":\"%s\",\"parts\":[%u,%u],\"indexSize\":%zu",
                  json->size > 0 ? "," : "", batch->kind, batch->first_part, batch->last_part,
                  batch->index_size);
    render_xyz(json, ",\"origin\":", batch->origin);
    put_array(batcher, "vertices", &batch->vertices, sizeof(vertex));
    put_array(batcher, "colors", &batch->colors, 4);
    put_array(batcher, "instances", &batch->instances, sizeof(instance));
    put_array(batcher, "fine", &batch->fine, batch->index_size);
    put_array(batcher, "coarse", &batch->coarse, batch->index_size);
    render_char(json, '}');
    batch->kind = NULL;
}

/* `like` has the kind, the colours and the key. With none free, the one unused longest is closed.
 */
static serve_batch *open_batch(serve_batcher *batcher, const serve_batch *like, uint32_t vertices)
{
    serve_batch *batch = batcher->open;
    for (serve_batch *each = batch; batch->kind && each < batcher->open + OPEN_BATCHES; each++)
        if (!each->kind || each->last_part < batch->last_part)
            batch = each;
    if (batch->kind)
        close_batch(batcher, batch);
    batch->kind = like->kind;
    batch->painted = like->painted;
    batch->key = like->key;
    batch->origin = like->origin;
    batch->first_part = batch->last_part = like->first_part;
    batch->index_size = vertices > SHORT_INDICES ? 4 : 2;
    return batch;
}

/* The open batch for a shape at `like`'s origin, if one is near enough. Else a part at the world's
 * origin would cost those at map coordinates their precision. */
static serve_batch *find_batch(serve_batcher *batcher, const serve_batch *like, double size)
{
    serve_batch *nearest = NULL;
    double least = INFINITY;
    size_t regions = 0;
    for (serve_batch *each = batcher->open; each < batcher->open + OPEN_BATCHES; each++) {
        if (each->kind != like->kind || each->painted != like->painted || each->key != like->key)
            continue;
        double away = distance(each->origin, like->origin);
        regions++;
        nearest = away < least ? each : nearest;
        least = away < least ? away : least;
    }
    return least <= REACH * (size > 0 ? size : 1) || regions >= MOST_REGIONS ? nearest : NULL;
}

/* ---- Filling ---- */

/* Octahedral encoding (Meyer and others, "On floating-point normal vectors", 2010): the normal is
 * scaled onto an octahedron, whose lower half is folded outwards. */
static inline void pack_normal(float x, float y, float z, int8_t out[2])
{
    float sum = fabsf(x) + fabsf(y) + fabsf(z);
    bool sound = sum > 1e-30F && sum < 1e30F;
    float u = sound ? x * (127 / sum) : 0, v = sound ? y * (127 / sum) : 0;
    float a = z < 0 ? copysignf(127 - fabsf(v), u) : u,
          b = z < 0 ? copysignf(127 - fabsf(u), v) : v;
    out[0] = (int8_t)(a + copysignf(0.5F, a));
    out[1] = (int8_t)(b + copysignf(0.5F, b));
}

static inline float dot(const float *row, const float *p)
{
    return row[0] * p[0] + row[1] * p[1] + row[2] * p[2];
}

/* The cofactors turn normals. Their sign does not matter, as the page lights both sides alike. */
static void put_vertices(vertex *out, const sdtf_shape *shape, const instance *by)
{
    static const float up[3] = {0, 0, 1};
    const float(*m)[4] = by->rows;
    float turn[3][3];
    bool shifts = true;
    for (int i = 0; i < 9; i++) {
        int r = (i / 3 + 1) % 3, s = (i / 3 + 2) % 3, c = (i + 1) % 3, d = (i + 2) % 3;
        turn[i / 3][i % 3] = m[r][c] * m[s][d] - m[r][d] * m[s][c];
        shifts &= m[i / 3][i % 3] == (float)(i % 4 == 0);
    }
    for (size_t i = 0; i < shape->vertex_count; i++) {
        const float *p = shape->positions + 3 * i,
                    *n = shape->normals ? shape->normals + 3 * i : up;
        for (int axis = 0; axis < 3; axis++)
            out[i].position[axis] = (shifts ? p[axis] : dot(m[axis], p)) + m[axis][3];
        if (shifts)
            pack_normal(n[0], n[1], n[2], out[i].normal);
        else
            pack_normal(dot(turn[0], n), dot(turn[1], n), dot(turn[2], n), out[i].normal);
        out[i].part = (uint16_t)by->part;
    }
}

static void put_indices(serve_batcher *batcher, const serve_batch *batch, render_buffer *array,
                        serve_indices indices, size_t first)
{
    void *room = extend(batcher, array, indices.count, batch->index_size);
    assert(batch->index_size == 2 || first == 0);
    if (room && batch->index_size == 4)
        memcpy(room, indices.at, indices.count * 4);
    for (size_t i = 0; room && batch->index_size == 2 && i < indices.count; i++)
        ((uint16_t *)room)[i] = (uint16_t)(indices.at[i] + first);
}

static void put_shape(serve_batcher *batcher, serve_batch *batch, const sdtf_shape *shape,
                      const instance *by, uint32_t color)
{
    size_t first = batch->vertices.size / sizeof(vertex), count = shape->vertex_count;
    vertex *vertices = extend(batcher, &batch->vertices, count, sizeof(vertex));
    uint32_t *colors = batch->painted ? extend(batcher, &batch->colors, count, 4) : NULL;
    if (vertices)
        put_vertices(vertices, shape, by);
    if (colors && shape->colors)
        memcpy(colors, shape->colors, 4 * count);
    for (size_t i = 0; colors && !shape->colors && i < count; i++)
        colors[i] = color;
    put_indices(batcher, batch, &batch->fine, batcher->detail.fine, first);
    put_indices(batcher, batch, &batch->coarse, batcher->detail.coarse, first);
}

/* The batch that takes the shape where `like` says, with its vertices if it has instances. */
static serve_batch *choose_batch(serve_batcher *batcher, const serve_batch *like,
                                 const sdtf_shape *shape, uint32_t color)
{
    static const instance unmoved = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}, 0};
    serve_batch *batch = find_batch(batcher, like, distance(shape->bounds.min, shape->bounds.max));
    if (batch && !like->key &&
        batch->vertices.size / sizeof(vertex) + shape->vertex_count > SHORT_INDICES)
        close_batch(batcher, batch);
    if (batch && batch->kind)
        return batch;
    batch = open_batch(batcher, like, shape->vertex_count);
    if (like->key)
        put_shape(batcher, batch, shape, &unmoved, color);
    return batch;
}

/* Copies cost memory, and instances a draw call. So a shape is copied until that has cost enough.
 */
static uint64_t key_for_instances(serve_batcher *batcher, const sdtf_shape *shape, uint32_t color)
{
    /* A shape without a key gets one that no other has. */
    uint64_t key =
        shape->key ? shape->key + color * UINT64_C(0x9e3779b97f4a7c15) : batcher->size + 1;
    struct serve_use *use = &batcher->uses[(key * UINT64_C(0xff51afd7ed558ccd) >> 32) % KNOWN_KEYS];
    if (use->key != key)
        *use = (struct serve_use){key, 0};
    use->vertices += (uint64_t)shape->vertex_count * shape->instance_count;
    bool repeats = use->vertices > shape->vertex_count;
    return repeats && use->vertices > WORTH_A_CALL && shape->vertex_count > 4 ? key : 0;
}

void serve_batcher_add(serve_batcher *batcher, const sdtf_shape *shape, uint16_t part,
                       uint32_t color)
{
    static const char *const kinds[] = {"points", "lines", "faces", "edges"};
    serve_batch like = {.kind = kinds[shape->edges ? 3 : shape->kind],
                        .painted = color || shape->colors,
                        .key = key_for_instances(batcher, shape, color),
                        .first_part = part};
    if (!serve_detail_of(&batcher->detail, shape))
        batcher->out->failure = ENOMEM;
    for (uint32_t i = 0; i < shape->instance_count && !batcher->out->failure; i++) {
        const sdtf_transform *transform = &shape->instances[i];
        like.origin = serve_moved(transform, shape->origin);
        serve_batch *batch = choose_batch(batcher, &like, shape, color);
        const double shift[] = {like.origin.x - batch->origin.x, like.origin.y - batch->origin.y,
                                like.origin.z - batch->origin.z};
        instance by = {.part = part};
        for (int k = 0; k < 12; k++)
            by.rows[k / 4][k % 4] =
                (float)(k % 4 < 3 ? transform->rows[k % 4][k / 4] : shift[k / 4]);
        batch->last_part = part;
        instance *room = like.key ? extend(batcher, &batch->instances, 1, sizeof by) : NULL;
        if (room)
            *room = by;
        if (!like.key)
            put_shape(batcher, batch, shape, &by, color);
    }
}

/* ---- The batcher ---- */

serve_batcher *serve_batcher_begin(serve_batcher *batcher, render_buffer *out)
{
    if (!batcher && !(batcher = calloc(1, sizeof *batcher)))
        return NULL;
    batcher->out = out;
    batcher->size = 0;
    memset(batcher->uses, 0, sizeof batcher->uses);
    return batcher;
}

uint64_t serve_batcher_size(const serve_batcher *batcher)
{
    return batcher->size;
}

static void keep_within(render_buffer *array, size_t *room)
{
    if (array->failure || array->capacity > *room) {
        render_free(array);
        array->failure = 0;
    }
    array->size = 0;
    *room -= array->capacity;
}

static void keep_memory(serve_batcher *batcher, size_t room)
{
    keep_within(&batcher->json, &room);
    keep_within(&batcher->detail.room, &room);
    for (serve_batch *batch = batcher->open; batch < batcher->open + OPEN_BATCHES; batch++) {
        render_buffer *arrays[] = {&batch->vertices, &batch->colors, &batch->instances,
                                   &batch->fine, &batch->coarse};
        for (size_t i = 0; i < sizeof arrays / sizeof(render_buffer *); i++)
            keep_within(arrays[i], &room);
    }
}

void serve_batcher_end(serve_batcher *batcher, render_buffer *json)
{
    for (serve_batch *batch = batcher->open; batch < batcher->open + OPEN_BATCHES; batch++)
        if (batch->kind)
            close_batch(batcher, batch);
    if (batcher->json.size > 0)
        render_bytes(json, batcher->json.data, batcher->json.size);
    json->failure |= batcher->json.failure;
    keep_memory(batcher, MOST_IDLE);
}

void serve_batcher_free(serve_batcher *batcher)
{
    if (batcher)
        keep_memory(batcher, 0);
    free(batcher);
}
