/* Deleting a point only marks it. An object is made to fit that when it is next used, so that any
 * run of deletions costs one pass over the model, and no point needs a list of its users. */
#include "layers/gs/edit/editor.h"

static bool has_lost_a_point(const sdtf_gs_editor *e, const gs_body *body)
{
    for (uint32_t i = 0; i < gs_corner_count(body); i++)
        if (!gs_is_live(e, body->corners[i].point))
            return true;
    return false;
}

/* Sketches what is left of a ring, if that has `least` corners. Of neighbours at one point the last
 * stays, since its edge does. */
static void trim_ring(sdtf_gs_editor *e, const gs_body *body, const gs_ring *ring,
                      gs_sketch *sketch, uint32_t least)
{
    const size_t start = sketch->corners.count;
    bool closed = gs_is_closed(ring);
    for (uint32_t i = ring->first_corner; i < ring[1].first_corner && gs_ok(e); i++) {
        gs_corner corner = body->corners[i];
        if (!gs_is_live(e, corner.point))
            continue;
        sketch->corners.count -=
            sketch->corners.count > start &&
            sketch->corners.data[sketch->corners.count - 1].point == corner.point;
        gs_add_corner(e, sketch, corner.point, corner.id);
    }
    size_t end = sketch->corners.count;
    if (closed && end > start &&
        sketch->corners.data[start].point == sketch->corners.data[end - 1].point)
        sketch->corners.count--;
    if (sketch->corners.count - start >= least)
        gs_end_ring(e, sketch, closed, ring->id);
    else
        sketch->corners.count = start;
}

/* A vertex of a new wire is the one that an old wire had at its point, if any. The wire is the
 * first such old one that no other has become. */
static void inherit_ids(sdtf_gs_editor *e, const gs_body *old)
{
    e->listed.count = 0;
    uint32_t *free_ids = SDTF_EXTEND(e->task, e->listed, old->wires);
    if (!free_ids || !sdtf_gs_make_marks(e))
        return;
    uint32_t *id_at = e->marks[0].data, *wire_at = e->marks[1].data;
    for (uint32_t wire = 0; wire < old->wires; wire++) {
        free_ids[wire] = old->rings[wire].id;
        for (uint32_t i = old->rings[wire].first_corner; i < old->rings[wire + 1].first_corner;
             i++) {
            id_at[old->corners[i].point] = old->corners[i].id;
            wire_at[old->corners[i].point] = wire;
        }
    }
    for (size_t wire = 0; wire < e->wires.rings.count; wire++) {
        gs_stroke *ring = &e->wires.rings.data[wire];
        for (uint32_t i = gs_ring_start(&e->wires, wire); i < ring->end; i++) {
            gs_corner *corner = &e->wires.corners.data[i];
            corner->id = id_at[corner->point];
            id_at[corner->point] = SDTF_NONE;
            if (corner->id != SDTF_NONE && ring->id == SDTF_NONE) {
                ring->id = free_ids[wire_at[corner->point]];
                free_ids[wire_at[corner->point]] = SDTF_NONE;
            }
        }
    }
    for (uint32_t i = 0; i < old->rings[old->wires].first_corner; i++)
        id_at[old->corners[i].point] = wire_at[old->corners[i].point] = SDTF_NONE;
}

/* NULL if nothing is left of it. */
static gs_body *rebuild(sdtf_gs_editor *e, const gs_body *old)
{
    for (uint32_t i = 0; i < old->faces; i++)
        trim_ring(e, old, &old->rings[old->wires + i], &e->faces, 3);
    if (old->type == SDTF_GS_POLYMESH && old->faces > 0) {
        sdtf_gs_find_wires(e);
        inherit_ids(e, old);
    } else {
        for (uint32_t i = 0; i < old->wires; i++)
            trim_ring(e, old, &old->rings[i], &e->wires, 2);
    }
    bool empty = e->wires.rings.count + e->faces.rings.count == 0;
    return empty ? NULL : sdtf_gs_make_body(e, old->type, NULL, old->parameters);
}

static void settle(sdtf_gs_editor *e, gs_body **slot)
{
    gs_body *old = *slot;
    if (!old || old->settled == e->deletions)
        return;
    /* The points of other types are an origin or control points, and mean nothing one by one. */
    bool can_shrink = old->type == SDTF_GS_POLYLINE || old->type == SDTF_GS_POLYMESH;
    if (!(old->welded && can_shrink) && !has_lost_a_point(e, old)) {
        old->settled = e->deletions;
        return;
    }
    gs_body *body = can_shrink ? rebuild(e, old) : NULL;
    if (gs_ok(e)) {
        gs_free_body(old);
        *slot = body;
    }
}

gs_body *sdtf_gs_body(sdtf_gs_editor *e, sdtf_index object)
{
    if (object < e->bodies.count && gs_ok(e))
        settle(e, &e->bodies.data[object]);
    if (object >= e->bodies.count || !e->bodies.data[object])
        sdtf_gs_fail_missing(e, SDTF_GS_OBJECTS, object);
    return gs_ok(e) ? e->bodies.data[object] : NULL;
}

bool sdtf_gs_settle(sdtf_gs_editor *e)
{
    for (size_t i = 0; e->deletions > 0 && i < e->bodies.count && gs_ok(e); i++)
        settle(e, &e->bodies.data[i]);
    return gs_ok(e);
}
