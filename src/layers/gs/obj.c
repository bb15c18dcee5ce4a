/* A model as Wavefront OBJ. */
#include "layers/geometry/export/obj.h"
#include "layers/geometry/math/polygon.h"
#include "layers/geometry/shape/shape.h"
#include "layers/gs/printer.h"
#include "layers/write/target.h"

#include <string.h>

typedef struct job {
    gs_printer out;
    const sdtf_gs_model *model;
    sdtf_target *target;
    uint32_t *numbers;                     /* of each live point's vertex, from 1 */
    uint32_t *group_lists[SDTF_GS_LEVELS]; /* by entity: the groups that hold it */
    sdtf_index name_attribute;             /* of objects, or SDTF_NONE */
    sdtf_gs_list named[2];                 /* what the last g statement listed */
    uint32_t vertex_count;
    /* The face that is being triangulated, and the vertex of each of its corners. */
    sdtf_task task;
    sdtf_polygon polygon;
    gs_numbers corners;
    bool near;
} job;

static void end_line(job *j)
{
    gs_printer *out = &j->out;
    sdtf_gs_put(out, "\n");
    if (out->status == SDTF_OK && out->text.count >= SDTF_TARGET_PIECE) {
        out->status = sdtf_target_write(j->target, out->text.data, out->text.count, out->error);
        out->text.count = 0;
    }
}

static void put_name(job *j, const sdtf_string *name)
{
    sdtf_gs_put(&j->out, name->size ? " " : " _");
    if (!sdtf_gs_spend(&j->out, 1 + name->size / GS_STEPS_A_VISIT))
        return;
    char bytes[4];
    for (const char *at = name->data; at < name->data + name->size;)
        sdtf_gs_put_bytes(&j->out, bytes, sdtf_obj_character(name, &at, bytes));
}

static bool same_list(sdtf_gs_list a, sdtf_gs_list b)
{
    return a.count == b.count && (a.count == 0 || a.indices == b.indices ||
                                  memcmp(a.indices, b.indices, a.count * sizeof *a.indices) == 0);
}

/* Puts the next element in the groups of its object and in its own, unless it would be already. */
static void enter_groups(job *j, sdtf_gs_list outer, sdtf_gs_list own)
{
    bool same = same_list(j->named[0], outer) && same_list(j->named[1], own);
    j->named[0] = outer;
    j->named[1] = own;
    if (same || j->out.status != SDTF_OK)
        return;
    sdtf_gs_put(&j->out, outer.count + own.count ? "g" : "g default");
    for (uint32_t a = 0, b = 0; a < outer.count || b < own.count;) {
        sdtf_index first = a < outer.count ? outer.indices[a] : SDTF_NONE;
        sdtf_index second = b < own.count ? own.indices[b] : SDTF_NONE;
        put_name(j, &j->model->groups.data[first < second ? first : second].name);
        a += first <= second;
        b += second <= first;
    }
    end_line(j);
}

/* A face or a line, or the nearest element that so few points can be. */
static void put_element(job *j, const sdtf_index *points, size_t count, bool face, bool closed)
{
    face = face && count > 2;
    sdtf_gs_put(&j->out, face ? "f" : count > 1 ? "l" : "p");
    for (size_t i = 0; i < count + (closed && !face && count > 1); i++)
        sdtf_gs_put_index(&j->out, " ", j->numbers[points[i < count ? i : 0]]);
    end_line(j);
}

static uint32_t put_vertex(job *j, sdtf_xyz position)
{
    sdtf_gs_put_double(&j->out, "v ", position.x);
    sdtf_gs_put_double(&j->out, " ", position.y);
    sdtf_gs_put_double(&j->out, " ", position.z);
    end_line(j);
    return ++j->vertex_count;
}

static void add_ring(job *j, const sdtf_index *points, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        sdtf_xyz position = gs_position(j->model, points[i]);
        j->near &= sdtf_is_near(position);
        SDTF_PUSH(&j->task, j->polygon.corners, position);
        SDTF_PUSH(&j->task, j->corners, j->numbers[points[i]]);
    }
    sdtf_polygon_end_ring(&j->polygon);
}

/* Readers make a fan of a face, so one with holes or concave corners goes as triangles. False if
 * it needs none or has none, and for a lone ring that crosses itself, which has no right ones. */
static bool put_triangles(job *j, const sdtf_gs_face *face)
{
    sdtf_polygon *polygon = &j->polygon;
    sdtf_polygon_begin(polygon);
    j->corners.count = 0;
    j->near = true;
    add_ring(j, face->points, face->vertices.count);
    for (uint32_t i = 0; i < face->holes.count; i++) {
        sdtf_gs_wire hole;
        sdtf_gs_get_wire(j->model, face->holes.first + i, &hole, NULL);
        add_ring(j, hole.points, hole.vertices.count);
    }
    bool needed = j->near && !sdtf_polygon_triangulate(polygon);
    if (needed && face->holes.count == 0 && polygon->plane.crossings.count > 0) {
        needed = false;
        j->task.status = j->task.status == SDTF_ERROR_LIMIT ? SDTF_OK : j->task.status;
    }
    sdtf_gs_spend(&j->out, polygon->plane.steps / GS_STEPS_A_VISIT);
    polygon->plane.steps = 0;
    while (needed && j->corners.count < polygon->corners.count && sdtf_task_ok(&j->task)) {
        uint32_t crossing = put_vertex(j, polygon->corners.data[j->corners.count]);
        SDTF_PUSH(&j->task, j->corners, crossing);
    }
    if (j->out.status == SDTF_OK)
        j->out.status = sdtf_task_result(&j->task, j->out.error);
    const sdtf_index_array *triangles = &polygon->plane.triangles;
    for (size_t i = 0; needed && i < triangles->count && j->out.status == SDTF_OK; i++) {
        sdtf_gs_put_index(&j->out, i % 3 ? " " : "f ", j->corners.data[triangles->data[i]]);
        if (i % 3 == 2)
            end_line(j);
    }
    return needed && triangles->count > 0;
}

static void put_face(job *j, sdtf_index index, sdtf_gs_list groups)
{
    sdtf_gs_face face;
    sdtf_gs_get_face(j->model, index, &face, NULL);
    enter_groups(j, groups, gs_list_of(j->group_lists[SDTF_GS_FACES], index));
    if ((face.vertices.count <= 3 && face.holes.count == 0) || !put_triangles(j, &face))
        put_element(j, face.points, face.vertices.count, true, false);
}

static void put_wire(job *j, sdtf_index index, sdtf_gs_list groups)
{
    sdtf_gs_wire wire;
    sdtf_gs_get_wire(j->model, index, &wire, NULL);
    enter_groups(j, groups, gs_list_of(j->group_lists[SDTF_GS_WIRES], index));
    put_element(j, wire.points, wire.vertices.count, false, wire.closed);
}

static void put_title(job *j, const sdtf_gs_object *object)
{
    sdtf_value value = {0};
    sdtf_string name = {0};
    if (j->name_attribute != SDTF_NONE)
        sdtf_gs_attribute_value(j->model, j->name_attribute, object->index, &value, NULL);
    sdtf_gs_put(&j->out, "o");
    if (value.kind == SDTF_STRING && sdtf_value_string(&value, &name, NULL) == SDTF_OK && name.size)
        put_name(j, &name);
    else
        sdtf_gs_put_index(&j->out, " o", object->index);
    end_line(j);
    if (object->type != SDTF_GS_POLYMESH && object->type != SDTF_GS_POLYLINE &&
        object->type != SDTF_GS_ACORN) {
        sdtf_gs_put_index(&j->out, "# type ", object->type);
        sdtf_gs_put(&j->out, " (");
        sdtf_gs_put(&j->out, sdtf_gs_type_name(object->type));
        sdtf_gs_put(&j->out, "): only its points are written");
        end_line(j);
    }
}

static void put_object(job *j, const sdtf_gs_object *object)
{
    sdtf_gs_list groups = gs_list_of(j->group_lists[SDTF_GS_OBJECTS], object->index);
    put_title(j, object);
    for (uint32_t i = 0; i < object->faces.count; i++)
        put_face(j, object->faces.first + i, groups);
    /* The wires of a mesh only repeat edges of its faces. */
    for (uint32_t i = 0; i < object->wires.count && object->faces.count == 0; i++)
        put_wire(j, object->wires.first + i, groups);
    if (object->faces.count + object->wires.count == 0 && object->vertices.count > 0) {
        enter_groups(j, groups, (sdtf_gs_list){0});
        put_element(j, object->points, 1, false, false);
    }
}

static void put_vertices(job *j)
{
    for (sdtf_index i = 0; i < j->model->points.count && j->out.status == SDTF_OK; i++)
        if (!gs_is_deleted(j->model, SDTF_GS_POINTS, i))
            j->numbers[i] = put_vertex(j, gs_position(j->model, i));
}

static void put_grouped_points(job *j)
{
    const uint32_t *lists = j->group_lists[SDTF_GS_POINTS];
    if (!lists)
        return;
    sdtf_gs_put(&j->out, "o points");
    end_line(j);
    for (sdtf_index i = 0; i < j->model->points.count && j->out.status == SDTF_OK; i++) {
        if (gs_list_of(lists, i).count > 0) {
            enter_groups(j, gs_list_of(lists, i), (sdtf_gs_list){0});
            put_element(j, &i, 1, false, false);
        }
    }
}

static void list_groups(job *j, sdtf_gs_level level)
{
    const sdtf_gs_model *model = j->model;
    const gs_numbers *members = &model->members[level];
    uint32_t *groups = sdtf_gs_nones(&j->out, members->count);
    if (!groups)
        return;
    for (uint32_t group = 0; group < model->groups.count; group++) {
        sdtf_gs_range own = model->groups.data[group].members[level];
        for (uint32_t i = 0; i < own.count; i++)
            groups[own.first + i] = group;
    }
    sdtf_gs_note(&j->out,
                 sdtf_gs_make_lists(model->text.context, members->data, groups, members->count,
                                    model->counts[level], &j->group_lists[level], j->out.error));
    sdtf_free(groups);
}

static void put_model(job *j)
{
    static const sdtf_gs_level grouped[] = {SDTF_GS_POINTS, SDTF_GS_WIRES, SDTF_GS_FACES,
                                            SDTF_GS_OBJECTS};
    for (size_t i = 0; i < sizeof grouped / sizeof *grouped; i++)
        list_groups(j, grouped[i]);
    sdtf_gs_attribute names;
    if (sdtf_gs_find_attribute(j->model, SDTF_GS_OBJECTS, "name", &names, NULL) == SDTF_OK ||
        sdtf_gs_find_attribute(j->model, SDTF_GS_OBJECTS, "Name", &names, NULL) == SDTF_OK)
        j->name_attribute = names.index;
    j->numbers = sdtf_gs_nones(&j->out, j->model->points.count);
    if (!j->numbers)
        return;
    put_vertices(j);
    sdtf_gs_object object;
    for (sdtf_index i = 0;
         j->out.status == SDTF_OK && sdtf_gs_get_object(j->model, i, &object, NULL) == SDTF_OK; i++)
        if (!object.deleted)
            put_object(j, &object);
    put_grouped_points(j);
}

sdtf_status sdtf_gs_write_obj(const sdtf_gs_model *model, sdtf_output output, sdtf_error *error)
{
    job j = {.out = {.model = model, .error = error}, .model = model, .name_attribute = SDTF_NONE};
    j.task.context = model->text.context;
    j.polygon.plane.task = &j.task;
    if (sdtf_gs_note(&j.out,
                     sdtf_target_open(model->text.context, &output, NULL, &j.target, error)))
        put_model(&j);
    if (j.out.status == SDTF_OK)
        j.out.status = sdtf_target_write(j.target, j.out.text.data, j.out.text.count, error);
    if (j.out.status == SDTF_OK)
        j.out.status = sdtf_target_commit(j.target, error);
    sdtf_target_close(j.target);
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        sdtf_free(j.group_lists[level]);
    sdtf_free(j.numbers);
    sdtf_free(j.corners.data);
    sdtf_polygon_free(&j.polygon);
    sdtf_free(j.out.text.data);
    return j.out.status;
}
