/* From sketched wires and faces to an object, and the parts of that. */
#include "layers/gs/edit/editor.h"

#include "layers/geometry/shape/shape.h"

enum { LARGEST_POOLED = 4 << 10, LARGEST_POOL = 8 << 20 };

void sdtf_gs_fill_face(sdtf_gs_editor *e, size_t first)
{
    gs_sketch *faces = &e->faces;
    sdtf_polygon *polygon = &e->polygon;
    if (!gs_ok(e))
        return;
    e->listed.count = 0;
    sdtf_polygon_begin(polygon);
    for (size_t ring = first; ring < faces->rings.count; ring++) {
        for (size_t i = gs_ring_start(faces, ring); i < faces->rings.data[ring].end; i++) {
            sdtf_index point = faces->corners.data[i].point;
            if (!sdtf_is_near(e->points.data[point]))
                sdtf_fail_far(e->task);
            SDTF_PUSH(e->task, polygon->corners, e->points.data[point]);
            SDTF_PUSH(e->task, e->listed, point);
        }
        sdtf_polygon_end_ring(polygon);
    }
    if (gs_ok(e))
        sdtf_polygon_triangulate(polygon);
    while (e->listed.count < polygon->corners.count && gs_ok(e)) {
        sdtf_index crossing = sdtf_gs_add_point(e, polygon->corners.data[e->listed.count]);
        SDTF_PUSH(e->task, e->listed, crossing);
    }
    faces->corners.count = gs_ring_start(faces, first);
    faces->rings.count = first;
    const sdtf_index_array *triangles = &polygon->plane.triangles;
    for (size_t i = 0; i < triangles->count && gs_ok(e); i++) {
        gs_add_corner(e, faces, e->listed.data[triangles->data[i]], SDTF_NONE);
        if (i % 3 == 2)
            gs_end_ring(e, faces, true, SDTF_NONE);
    }
}

/* Copies a sketch to the ring that `end` points at, which has its start. Returns the next ring. */
static gs_ring *copy_sketch(sdtf_gs_editor *e, gs_sketch *sketch, sdtf_gs_level level,
                            gs_body *body, gs_ring *end)
{
    gs_corner *to = body->corners + end->first_corner;
    uint32_t next_id = e->ids[SDTF_GS_VERTICES];
    for (size_t i = 0; i < sketch->corners.count; i++) {
        gs_corner corner = sketch->corners.data[i];
        to[i] = (gs_corner){corner.point, corner.id == SDTF_NONE ? next_id++ : corner.id};
    }
    e->ids[SDTF_GS_VERTICES] = next_id;
    for (size_t i = 0; i < sketch->rings.count; i++, end++) {
        gs_stroke ring = sketch->rings.data[i];
        uint32_t size = ring.end - gs_ring_start(sketch, i);
        assert(size > 0);
        end->id = ring.id == SDTF_NONE ? e->ids[level]++ : ring.id;
        end[1] = (gs_ring){0, end->first_corner + size, end->first_edge + size - !ring.closed};
    }
    return end;
}

/* Pools double up to a size for which the system has huge pages. */
static gs_body *take_from_pool(sdtf_gs_editor *e, size_t size)
{
    size = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    if (size > e->pool_size - e->pool_used) {
        size_t grown =
            e->pool_size == 0 ? LARGEST_POOLED : e->pool_size << (e->pool_size < LARGEST_POOL);
        char *pool = sdtf_task_allocate(e->task, grown, 1);
        SDTF_PUSH(e->task, e->pools, pool);
        if (!gs_ok(e)) {
            sdtf_free(pool);
            return NULL;
        }
        e->pool_size = grown;
        e->pool_used = 0;
    }
    e->pool_used += size;
    return gs_ok(e) ? (gs_body *)(e->pools.data[e->pools.count - 1] + e->pool_used - size) : NULL;
}

gs_body *sdtf_gs_make_body(sdtf_gs_editor *e, uint32_t type, const sdtf_gs_frame *frame,
                           uint32_t parameters)
{
    uint64_t corners = (uint64_t)e->wires.corners.count + e->faces.corners.count;
    uint64_t rings = (uint64_t)e->wires.rings.count + e->faces.rings.count + 1;
    if (corners + e->ids[SDTF_GS_VERTICES] >= SDTF_NONE ||
        rings + e->ids[SDTF_GS_WIRES] >= SDTF_NONE)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "the model has had too many vertices");
    uint64_t size = sizeof(gs_body) + (frame ? sizeof *frame : 0) + rings * sizeof(gs_ring) +
                    corners * sizeof(gs_corner);
    /* What has ids is being remade, which can happen without end. */
    const gs_sketch *first = e->faces.rings.count > 0 ? &e->faces : &e->wires;
    bool pooled =
        size <= LARGEST_POOLED && first->rings.count > 0 && first->rings.data->id == SDTF_NONE;
    gs_body *body = pooled ? take_from_pool(e, (size_t)size) : sdtf_task_allocate(e->task, size, 1);
    if (!body)
        return NULL;
    sdtf_gs_frame *room = (sdtf_gs_frame *)(body + 1);
    *body = (gs_body){.settled = e->deletions,
                      .pooled = pooled,
                      .type = type,
                      .wires = (uint32_t)e->wires.rings.count,
                      .faces = (uint32_t)e->faces.rings.count,
                      .parameters = parameters,
                      .frame = frame ? memcpy(room, frame, sizeof *frame) : NULL,
                      .rings = (gs_ring *)(room + (frame != NULL))};
    body->corners = (gs_corner *)(body->rings + rings);
    body->rings[0] = (gs_ring){0};
    copy_sketch(e, &e->faces, SDTF_GS_FACES, body,
                copy_sketch(e, &e->wires, SDTF_GS_WIRES, body, body->rings));
    assert(gs_corner_count(body) == corners);
    gs_clear_sketches(e);
    return body;
}

sdtf_index sdtf_gs_add_body(sdtf_gs_editor *e, uint32_t type, const sdtf_gs_frame *frame,
                            uint32_t parameters)
{
    sdtf_index object = (sdtf_index)e->bodies.count;
    if (sdtf_gs_make_slots(e, SDTF_GS_OBJECTS, object + 1))
        e->bodies.data[object] = sdtf_gs_make_body(e, type, frame, parameters);
    return object;
}

uint32_t sdtf_gs_part_count(const gs_body *body, sdtf_gs_level level)
{
    return level == SDTF_GS_WIRES   ? body->wires
           : level == SDTF_GS_FACES ? body->faces
           : level == SDTF_GS_EDGES ? body->rings[body->wires + body->faces].first_edge
                                    : gs_corner_count(body);
}

uint32_t sdtf_gs_part_id(const gs_body *body, sdtf_gs_level level, uint32_t part)
{
    assert(part < sdtf_gs_part_count(body, level));
    if (level == SDTF_GS_WIRES || level == SDTF_GS_FACES)
        return body->rings[level == SDTF_GS_WIRES ? part : body->wires + part].id;
    if (level == SDTF_GS_VERTICES)
        return body->corners[part].id;
    /* Each open wire before an edge has a vertex that starts none. Faces are closed. */
    uint32_t low = 0, high = body->wires + 1;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(body->rings[middle].first_edge <= part ? &low : &high) = middle;
    }
    return body->corners[part + body->rings[low].first_corner - body->rings[low].first_edge].id;
}
