/* The edits that add and delete points and objects. */
#include "layers/gs/edit/editor.h"

sdtf_status sdtf_gs_add_points(sdtf_gs_editor *e, const sdtf_xyz *positions, size_t count,
                               sdtf_index *first, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    size_t start = e->points.count;
    if (sdtf_gs_check_positions(e, positions, count) &&
        sdtf_gs_make_slots(e, SDTF_GS_POINTS, (uint64_t)start + count) && count > 0)
        memcpy(e->points.data + start, positions, count * sizeof *positions);
    if (first)
        *first = gs_ok(e) ? (sdtf_index)start : SDTF_NONE;
    return sdtf_gs_end_edit(e, error);
}

static void sketch_ring(sdtf_gs_editor *e, gs_sketch *sketch, const sdtf_index *points,
                        size_t count, bool closed)
{
    gs_corner *corners = SDTF_EXTEND(e->task, sketch->corners, count);
    for (size_t i = 0; corners && i < count; i++)
        corners[i] = (gs_corner){points[i], SDTF_NONE};
    gs_end_ring(e, sketch, closed, SDTF_NONE);
}

static bool check_rings(sdtf_gs_editor *e, const sdtf_gs_new_object *mesh)
{
    uint64_t points = 0;
    sdtf_gs_check_list(e, mesh->rings, mesh->ring_count, "the list of rings");
    for (size_t i = 0; mesh->rings && i < mesh->ring_count; points += mesh->rings[i++])
        if (mesh->rings[i] < 3)
            sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                           "a face or hole needs three points, but ring %zu has %u", i,
                           mesh->rings[i]);
    if (points != mesh->point_count)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "the rings have %s points, but there are %s",
                       sdtf_grouped(points).text, sdtf_grouped(mesh->point_count).text);
    if (mesh->holes && mesh->holes[0])
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "the first ring is a hole in no face");
    return gs_ok(e);
}

/* Twice the area of a ring of the last face that was filled, as seen from its front. */
static double ring_area(const sdtf_polygon *polygon, const uint32_t *corners, size_t first,
                        size_t end)
{
    double sum = 0;
    for (size_t i = first, before = end - 1; i < end; before = i++) {
        sdtf_xy a = polygon->flat.data[corners ? corners[before] : before];
        sdtf_xy b = polygon->flat.data[corners ? corners[i] : i];
        sum += a.x * b.y - a.y * b.x;
    }
    return fabs(sum);
}

/* Then the triangles have the area of the outline less that of each hole. */
static bool holes_fit(const sdtf_polygon *polygon)
{
    const sdtf_index_array *triangles = &polygon->plane.triangles, *starts = &polygon->starts;
    if (polygon->plane.crossings.count > 0 || triangles->count == 0)
        return false;
    double outline = ring_area(polygon, NULL, 0, starts->data[1]), left = outline;
    for (size_t ring = 2; ring < starts->count; ring++)
        left -= ring_area(polygon, NULL, starts->data[ring - 1], starts->data[ring]);
    for (size_t i = 0; i < triangles->count; i += 3)
        left -= ring_area(polygon, triangles->data, i, i + 3);
    return fabs(left) < 1e-6 * outline;
}

static void sketch_mesh(sdtf_gs_editor *e, const sdtf_gs_new_object *mesh)
{
    const sdtf_index *points = mesh->points;
    for (size_t i = 0, outline = 0; i < mesh->ring_count && gs_ok(e); points += mesh->rings[i++]) {
        outline = mesh->holes && mesh->holes[i] ? outline : i;
        sketch_ring(e, &e->faces, points, mesh->rings[i], true);
        if (!mesh->holes || outline == i || (i + 1 < mesh->ring_count && mesh->holes[i + 1]))
            continue;
        sdtf_gs_fill_face(e, e->faces.rings.count - (i - outline + 1));
        if (gs_ok(e) && !holes_fit(&e->polygon))
            sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                           "the holes of ring %zu must lie inside it, and apart", outline);
    }
    sdtf_gs_find_wires(e);
}

static sdtf_index add_mesh(sdtf_gs_editor *e, sdtf_gs_new_object mesh)
{
    uint32_t all = (uint32_t)mesh.point_count;
    if (mesh.ring_count == 0)
        mesh = (sdtf_gs_new_object){
            .points = mesh.points, .point_count = mesh.point_count, .rings = &all, .ring_count = 1};
    if (check_rings(e, &mesh))
        sketch_mesh(e, &mesh);
    return sdtf_gs_add_body(e, SDTF_GS_POLYMESH, NULL, 0);
}

static sdtf_index add_polyline(sdtf_gs_editor *e, const sdtf_gs_new_object *line)
{
    if (line->point_count < 2)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "a polyline needs two points, not %zu",
                       line->point_count);
    sketch_ring(e, &e->wires, line->points, line->point_count, line->closed);
    return sdtf_gs_add_body(e, SDTF_GS_POLYLINE, NULL, 0);
}

static sdtf_index add_framed(sdtf_gs_editor *e, const sdtf_gs_new_object *object)
{
    const char *name = sdtf_gs_type_name(object->type);
    bool ray = object->type == SDTF_GS_RAY;
    sdtf_gs_frame frame = {.axes = {object->axes[0], ray ? (sdtf_xyz){0} : object->axes[1]},
                           .has_angles = object->has_angles && gs_has_angles(object->type),
                           .angles = object->angles};
    if (object->point_count != 1)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "the %s needs one point, its origin, not %zu",
                       name, object->point_count);
    if (!sdtf_gs_complete_frame(object->type, &frame))
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "the %s needs finite numbers, and %s", name,
                       ray ? "a direction that has a length" : "two axes that span a plane");
    sketch_ring(e, &e->wires, object->points, object->point_count, false);
    return sdtf_gs_add_body(e, object->type, &frame, 0);
}

static sdtf_index add_object(sdtf_gs_editor *e, const sdtf_gs_new_object *object)
{
    if (!sdtf_gs_check_points(e, object->points, object->point_count))
        return SDTF_NONE;
    if (object->type == SDTF_GS_POLYMESH)
        return add_mesh(e, *object);
    if (object->type == SDTF_GS_POLYLINE)
        return add_polyline(e, object);
    if (object->type >= SDTF_GS_RAY && object->type <= SDTF_GS_ELLIPSE)
        return add_framed(e, object);
    sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                   "type %u is no polyline, polymesh, ray, plane, circle or ellipse", object->type);
    return SDTF_NONE;
}

sdtf_status sdtf_gs_add_object(sdtf_gs_editor *e, const sdtf_gs_new_object *object, sdtf_index *out,
                               sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    sdtf_gs_check_list(e, object, 1, "the object");
    sdtf_index index = object ? add_object(e, object) : SDTF_NONE;
    if (out)
        *out = gs_ok(e) ? index : SDTF_NONE;
    return sdtf_gs_end_edit(e, error);
}

static void delete_objects(sdtf_gs_editor *e, const sdtf_index *objects, size_t count)
{
    sdtf_gs_check_list(e, objects, count, "the list of objects");
    for (size_t i = 0; i < count && gs_ok(e); i++)
        sdtf_gs_body(e, objects[i]);
    for (size_t i = 0; i < count && gs_ok(e); i++) {
        gs_free_body(e->bodies.data[objects[i]]);
        e->bodies.data[objects[i]] = NULL;
    }
}

sdtf_status sdtf_gs_delete(sdtf_gs_editor *e, sdtf_gs_level level, const sdtf_index *indices,
                           size_t count, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    if (level == SDTF_GS_OBJECTS) {
        delete_objects(e, indices, count);
    } else if (level != SDTF_GS_POINTS) {
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "only points and objects can be deleted");
    } else if (sdtf_gs_check_points(e, indices, count)) {
        for (size_t i = 0; i < count; i++)
            e->points.data[indices[i]].x = NAN;
        e->deletions++;
    }
    return sdtf_gs_end_edit(e, error);
}
