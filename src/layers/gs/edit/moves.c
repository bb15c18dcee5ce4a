/* The edits that move points and objects. */
#include "layers/gs/edit/editor.h"

sdtf_status sdtf_gs_move_points(sdtf_gs_editor *e, const sdtf_index *points,
                                const sdtf_xyz *positions, size_t count, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    if (sdtf_gs_check_points(e, points, count) && sdtf_gs_check_positions(e, positions, count))
        for (size_t i = 0; i < count; i++)
            e->points.data[points[i]] = positions[i];
    return sdtf_gs_end_edit(e, error);
}

/* Lists the points of an object that are not yet marked, and marks them. Fails the task if the
 * transform cannot move the object. */
static void try_object(sdtf_gs_editor *e, sdtf_index object, const sdtf_transform *transform)
{
    const gs_body *body = e->bodies.data[object];
    sdtf_gs_frame frame = body->frame ? *body->frame : (sdtf_gs_frame){0};
    bool fits = !body->frame || sdtf_gs_turn_frame(transform, &(uint32_t){body->type}, &frame);
    for (uint32_t i = 0; i < gs_corner_count(body); i++) {
        sdtf_index point = body->corners[i].point;
        if (e->marks[0].data[point] != SDTF_NONE || !SDTF_EXTEND(e->task, e->listed, 1))
            continue;
        e->marks[0].data[point] = e->listed.data[e->listed.count - 1] = point;
        fits &= gs_is_finite(sdtf_move(transform, e->points.data[point]));
    }
    if (!fits)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                       "the transform flattens the axes of object %u, or takes it to infinity",
                       object);
}

static void transform_objects(sdtf_gs_editor *e, const gs_numbers *objects,
                              const sdtf_transform *transform)
{
    for (size_t i = 0; i < objects->count && gs_ok(e); i++)
        sdtf_gs_body(e, objects->data[i]);
    e->listed.count = 0;
    for (size_t i = 0; i < objects->count && sdtf_gs_make_marks(e); i++)
        try_object(e, objects->data[i], transform);
    for (size_t i = 0; i < e->listed.count; i++) {
        sdtf_index point = e->listed.data[i];
        e->marks[0].data[point] = SDTF_NONE;
        if (gs_ok(e))
            e->points.data[point] = sdtf_move(transform, e->points.data[point]);
    }
    for (size_t i = 0; i < objects->count && gs_ok(e); i++) {
        gs_body *body = e->bodies.data[objects->data[i]];
        if (body->frame)
            sdtf_gs_turn_frame(transform, &body->type, body->frame);
    }
}

sdtf_status sdtf_gs_transform(sdtf_gs_editor *e, const sdtf_index *objects, size_t count,
                              const sdtf_transform *transform, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    gs_numbers distinct = {0};
    if (sdtf_gs_check_list(e, transform, 1, "the transform") && !sdtf_is_affine(transform))
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                       "the last row of the transform must be 0, 0, 0, 1; is it transposed?");
    if (sdtf_gs_check_list(e, objects, count, "the list of objects") && count > 0 &&
        SDTF_EXTEND(e->task, distinct, count)) {
        memcpy(distinct.data, objects, count * sizeof *objects);
        sdtf_gs_sort_distinct(&distinct);
        transform_objects(e, &distinct, transform);
    }
    sdtf_free(distinct.data);
    return sdtf_gs_end_edit(e, error);
}
