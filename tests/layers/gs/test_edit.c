/* The editor's promises to C: what it refuses, and that a refusal changes nothing. */
#include "sdtf_gs.h"
#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static sdtf_error error;

static sdtf_gs_model *open_model(const char *path)
{
    sdtf_gs_model *model;
    ASSERT_OK(sdtf_gs_open(source_path(path).text, NULL, &model, &error));
    return model;
}

static sdtf_gs_editor *edit_house(const sdtf_write_options *options)
{
    sdtf_gs_model *house = open_model("corpus/gs/house.gs");
    sdtf_gs_editor *editor;
    ASSERT_OK(sdtf_gs_editor_open(house, options, &editor, &error));
    sdtf_gs_close(house);
    return editor;
}

typedef struct text {
    size_t size;
    char data[16384];
} text;

static sdtf_status append(void *user, const void *data, size_t size, sdtf_error *failure)
{
    text *to = user;
    if (size >= sizeof to->data - to->size)
        return sdtf_set_error(failure, SDTF_ERROR_SPACE, "the test has no room");
    memcpy(to->data + to->size, data, size);
    to->size += size;
    return SDTF_OK;
}

static text saved(sdtf_gs_editor *editor)
{
    text out = {0};
    ASSERT_OK(sdtf_gs_editor_save(editor, sdtf_output_sink(append, &out), &error));
    return out;
}

static sdtf_transform scaling(double x, double y, double z)
{
    return (sdtf_transform){{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}};
}

Test(edit, the_examples_of_the_specification_are_written_as_it_has_them)
{
    sdtf_gs_editor *editor;
    ASSERT_OK(sdtf_gs_editor_open(NULL, NULL, &editor, &error));
    sdtf_xyz positions[64] = {0};
    sdtf_index first, index;
    ASSERT_OK(sdtf_gs_add_points(editor, positions, COUNT(positions), &first, &error));
    sdtf_gs_new_object line = {SDTF_GS_POLYLINE, .closed = true,
                               .points = (sdtf_index[]){0, 1, 2, 3}, .point_count = 4};
    sdtf_gs_new_object mesh = {SDTF_GS_POLYMESH, .points = (sdtf_index[]){60, 61, 63, 61, 62, 63},
                               .point_count = 6, .rings = (uint32_t[]){3, 3}, .ring_count = 2};
    ASSERT_OK(sdtf_gs_add_object(editor, &line, NULL, &error));
    ASSERT_OK(sdtf_gs_add_object(editor, &mesh, &index, &error));
    cr_assert(first == 0 && index == 1);
    cr_assert(strstr(saved(editor).data, "\"objs\":[[[[0,1,2,3,-1]],[],[100]],[[[60,61,62,63,-1]],["
                                         "[60,61,63,-1],[61,62,63,-1]],[200]]]"));
    sdtf_gs_model *model;
    ASSERT_OK(sdtf_gs_editor_model(editor, &model, &error));
    sdtf_gs_editor_close(editor);
    cr_assert(sdtf_gs_count(model, SDTF_GS_FACES) == 2 &&
              sdtf_gs_count(model, SDTF_GS_POINTS) == 64);
    sdtf_gs_close(model);
}

Test(edit, a_wrong_object_is_explained_and_changes_nothing)
{
    static const sdtf_index points[] = {0, 1, 2, 3, 10, 19};
    static const uint32_t rings[] = {3, 2};
    static const struct {
        sdtf_gs_new_object object;
        sdtf_status status;
        const char *words;
    } cases[] = {
        {{SDTF_GS_POLYLINE, .points = points, .point_count = 1},
         SDTF_ERROR_ARGUMENT,
         "needs two points"},
        {{SDTF_GS_POLYLINE, .points = points, .point_count = 5},
         SDTF_ERROR_RANGE,
         "point 10 is deleted"},
        {{SDTF_GS_RAY, .points = points + 5, .point_count = 1},
         SDTF_ERROR_RANGE,
         "point 19 does not exist"},
        {{SDTF_GS_POLYLINE, .point_count = 2}, SDTF_ERROR_ARGUMENT, "NULL"},
        {{SDTF_GS_POLYMESH, .points = points, .point_count = 2},
         SDTF_ERROR_ARGUMENT,
         "ring 0 has 2"},
        {{SDTF_GS_POLYMESH, .points = points, .point_count = 4, .rings = rings, .ring_count = 1},
         SDTF_ERROR_ARGUMENT,
         "the rings have 3 points"},
        {{SDTF_GS_POLYMESH, .points = points, .point_count = 3, .ring_count = 1},
         SDTF_ERROR_ARGUMENT,
         "NULL"},
        {{SDTF_GS_RAY, .points = points, .point_count = 1}, SDTF_ERROR_ARGUMENT, "a direction"},
        {{SDTF_GS_PLANE, .points = points, .point_count = 2}, SDTF_ERROR_ARGUMENT, "one point"},
        {{SDTF_GS_CIRCLE, .points = points, .point_count = 1, .axes = {{1, 1, 0}, {2, 2, 0}}},
         SDTF_ERROR_ARGUMENT,
         "span a plane"},
        {{SDTF_GS_CIRCLE, .has_angles = true, .points = points, .point_count = 1,
          .axes = {{1, 0, 0}, {0, 1, 0}}, .angles = {0, INFINITY}},
         SDTF_ERROR_ARGUMENT,
         "finite"},
        {{SDTF_GS_NURBS_CURVE, .points = points, .point_count = 4},
         SDTF_ERROR_ARGUMENT,
         "type 120"},
    };
    sdtf_gs_editor *editor = edit_house(NULL);
    text before = saved(editor);
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_index index = 0;
        ASSERT_FAILS(sdtf_gs_add_object(editor, &cases[i].object, &index, &error), cases[i].status,
                     cases[i].words);
        cr_assert(index == SDTF_NONE);
    }
    cr_assert_str_eq(saved(editor).data, before.data);
    sdtf_gs_editor_close(editor);
}

Test(edit, an_edit_of_the_geometry_that_fails_at_its_last_entry_changes_nothing)
{
    sdtf_gs_editor *e = edit_house(NULL);
    text before = saved(e);
    const sdtf_xyz at[] = {{1, 1, 1}, {1, NAN, 1}};
    const sdtf_index both[] = {0, 5}, gone[] = {0, 2, 10};
    sdtf_transform flat = scaling(1, 0, 1), huge = scaling(1e308, 1, 1), by_rows = scaling(1, 1, 1);
    sdtf_transform_set(&by_rows, 3, 0, 5);
    ASSERT_FAILS(sdtf_gs_add_points(e, at, 2, NULL, &error), SDTF_ERROR_ARGUMENT, "position 1");
    ASSERT_FAILS(sdtf_gs_move_points(e, both, at, 2, &error), SDTF_ERROR_ARGUMENT, "not finite");
    ASSERT_FAILS(sdtf_gs_delete(e, SDTF_GS_POINTS, gone, 3, &error), SDTF_ERROR_RANGE, "point 10");
    ASSERT_FAILS(sdtf_gs_delete(e, SDTF_GS_OBJECTS, gone, 2, &error), SDTF_ERROR_RANGE, "object 2");
    ASSERT_FAILS(sdtf_gs_delete(e, SDTF_GS_FACES, gone, 1, &error), SDTF_ERROR_ARGUMENT,
                 "only points");
    ASSERT_FAILS(sdtf_gs_transform(e, both, 2, &flat, &error), SDTF_ERROR_ARGUMENT, "object 5");
    ASSERT_FAILS(sdtf_gs_transform(e, both, 1, &huge, &error), SDTF_ERROR_ARGUMENT, "infinity");
    ASSERT_FAILS(sdtf_gs_transform(e, both, 1, &by_rows, &error), SDTF_ERROR_ARGUMENT,
                 "transposed");
    ASSERT_FAILS(sdtf_gs_weld(e, -1, NULL, &error), SDTF_ERROR_ARGUMENT, "tolerance");
    ASSERT_FAILS(sdtf_gs_merge(e, NULL, NULL, NULL, &error), SDTF_ERROR_ARGUMENT, "NULL");
    cr_assert_str_eq(saved(e).data, before.data);
    sdtf_gs_editor_close(e);
}

Test(edit, a_wrong_name_entity_or_value_is_explained_and_changes_nothing)
{
    sdtf_gs_editor *e = edit_house(NULL);
    text before = saved(e);
    const sdtf_gs_entity face = {SDTF_GS_FACES, 1, 1}, past = {SDTF_GS_EDGES, 4, 1},
                         vertex = {SDTF_GS_VERTICES, 1, 0};
    sdtf_datum one = sdtf_datum_double(1);
    ASSERT_FAILS(sdtf_gs_set_value(e, face, "uv", one, &error), SDTF_ERROR_NOT_FOUND,
                 "there are \"u_value\"");
    ASSERT_FAILS(sdtf_gs_set_value(e, face, "u_value", sdtf_datum_double(NAN), &error),
                 SDTF_ERROR_TYPE, "needs a number");
    ASSERT_FAILS(sdtf_gs_set_value(e, face, "u_value", (sdtf_datum){0}, &error),
                 SDTF_ERROR_ARGUMENT, "sdtf_datum_");
    ASSERT_FAILS(sdtf_gs_set_value(e, vertex, "uv", sdtf_datum_json("[1,\"a\"]", 7), &error),
                 SDTF_ERROR_TYPE, "other values");
    ASSERT_FAILS(sdtf_gs_set_member(e, "site", past, true, &error), SDTF_ERROR_RANGE,
                 "edge 1 does not exist: object 4 has 1");
    ASSERT_FAILS(sdtf_gs_set_value(e, (sdtf_gs_entity){.level = 6}, "site", one, &error),
                 SDTF_ERROR_ARGUMENT, "no level");
    ASSERT_FAILS(sdtf_gs_define_attribute(e, SDTF_GS_FACES, "u_value", SDTF_GS_STRING, &error),
                 SDTF_ERROR_TYPE, "number, not string");
    ASSERT_FAILS(sdtf_gs_define_attribute(e, SDTF_GS_FACES, "new", SDTF_GS_ANY, &error),
                 SDTF_ERROR_ARGUMENT, "strings");
    ASSERT_FAILS(sdtf_gs_delete_attribute(e, SDTF_GS_FACES, NULL, &error), SDTF_ERROR_ARGUMENT,
                 "NULL");
    ASSERT_FAILS(sdtf_gs_set_group(e, "\xff", NULL, &error), SDTF_ERROR_JSON, "not UTF-8");
    ASSERT_FAILS(sdtf_gs_set_group(e, "new", "new", &error), SDTF_ERROR_NOT_FOUND, "\"garden\"");
    ASSERT_FAILS(sdtf_gs_set_group(e, "site", "south side", &error), SDTF_ERROR_CYCLE,
                 "inside itself");
    ASSERT_FAILS(sdtf_gs_set_property(e, "site", "area", sdtf_datum_json("[1", 2), &error),
                 SDTF_ERROR_JSON, "");
    cr_assert_str_eq(saved(e).data, before.data);
    sdtf_gs_editor_close(e);
}

Test(edit, a_merge_that_fails_at_an_attribute_leaves_no_value_for_the_next_point)
{
    sdtf_gs_editor *e = edit_house(NULL), *untouched = edit_house(NULL);
    sdtf_gs_model *house = open_model("corpus/gs/house.gs");
    for (int i = 0; i < 2; i++) {
        sdtf_gs_editor *each = i ? untouched : e;
        ASSERT_OK(sdtf_gs_delete_attribute(each, SDTF_GS_OBJECTS, "name", &error));
        ASSERT_OK(sdtf_gs_define_attribute(each, SDTF_GS_OBJECTS, "name", SDTF_GS_NUMBER, &error));
        if (each == e)
            ASSERT_FAILS(sdtf_gs_merge(e, house, NULL, NULL, &error), SDTF_ERROR_TYPE,
                         "\"name\" on objects");
        ASSERT_OK(sdtf_gs_add_points(each, (sdtf_xyz[20]){0}, 20, NULL, &error));
    }
    cr_assert_str_eq(saved(e).data, saved(untouched).data);
    sdtf_gs_close(house);
    sdtf_gs_editor_close(e);
    sdtf_gs_editor_close(untouched);
}

/* SDTF_END after the last. */
static sdtf_status edit(sdtf_gs_editor *e, int step, const sdtf_gs_model *const *others)
{
    static const sdtf_xyz at[40] = {{1, 1, 0}, {2, 1, 0}, {2, 2, 0}};
    static const sdtf_index ring[] = {0, 1, 2, 3, 19, 20, 21}, objects[] = {0, 1, 5};
    static const uint32_t sizes[] = {4, 3};
    static const bool holes[] = {false, true};
    const sdtf_gs_entity edge = {SDTF_GS_EDGES, 1, 2};
    const sdtf_transform stretch = scaling(2, 1, 1);
    switch (step) {
    case 0:
        return sdtf_gs_add_points(e, at, COUNT(at), NULL, &error);
    case 1:
        return sdtf_gs_add_object(e,
                                  &(sdtf_gs_new_object){SDTF_GS_POLYMESH, .points = ring,
                                                        .point_count = 7, .rings = sizes,
                                                        .holes = holes, .ring_count = 2},
                                  NULL, &error);
    case 2:
        return sdtf_gs_delete(e, SDTF_GS_POINTS, &(sdtf_index){5}, 1, &error);
    case 3:
        return sdtf_gs_transform(e, objects, COUNT(objects), &stretch, &error);
    case 4:
        return sdtf_gs_define_attribute(e, SDTF_GS_EDGES, "new", SDTF_GS_STRING, &error);
    case 5:
        return sdtf_gs_set_value(e, edge, "new", sdtf_datum_string("value"), &error);
    case 6:
        return sdtf_gs_set_group(e, "new", "site", &error);
    case 7:
        return sdtf_gs_set_member(e, "new", edge, true, &error);
    case 8:
        return sdtf_gs_set_property(e, "new", "key", sdtf_datum_point3d(at), &error);
    case 9:
    case 10:
        return sdtf_gs_merge(e, others[step - 9], NULL, NULL, &error);
    case 11:
        return sdtf_gs_weld(e, 1, NULL, &error);
    case 12:
        return sdtf_gs_purge(e, NULL, &error);
    case 13:
        return sdtf_gs_editor_save(e, sdtf_output_sink(append, &(text){0}), &error);
    default:
        return SDTF_END;
    }
}

Test(edit, an_edit_that_runs_out_of_memory_changes_nothing_and_can_be_made_again)
{
    sdtf_gs_model *house = open_model("corpus/gs/house.gs"),
                  *draft = open_model("corpus/gs/draft.gs");
    const sdtf_gs_model *const others[] = {house, draft};
    static text states[16];
    sdtf_gs_editor *fed = edit_house(NULL);
    int steps = 0;
    for (sdtf_status status = SDTF_OK; status == SDTF_OK; steps += status == SDTF_OK) {
        states[steps] = saved(fed);
        status = edit(fed, steps, others);
    }
    cr_assert(steps == 14, "%s", error.message);
    sdtf_gs_editor_close(fed);
    for (long granted = 0, left = -1; left < 0; granted++) {
        ration memory = {-1, 0};
        sdtf_gs_editor *e = edit_house(&(sdtf_write_options){.allocator = rationed(&memory)});
        memory.left = granted;
        for (int step = 0; step < steps; step++) {
            sdtf_status status = edit(e, step, others);
            if (status == SDTF_OK)
                continue;
            cr_assert(status == SDTF_ERROR_MEMORY, "%s", error.message);
            cr_assert_str_eq(saved(e).data, states[step].data, "step %d, allocation %ld", step,
                             granted);
            ASSERT_OK(edit(e, step, others));
        }
        left = memory.left;
        memory.left = -1;
        cr_assert_str_eq(saved(e).data, states[steps].data, "allocation %ld", granted);
        sdtf_gs_editor_close(e);
        cr_assert(memory.held == 0);
    }
    sdtf_gs_close(house);
    sdtf_gs_close(draft);
}

Test(edit, a_save_that_fails_at_any_point_leaves_the_old_file)
{
    char folder[] = "/tmp/sdtf-edit-XXXXXX", path[64];
    cr_assert(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/model.gs", folder);
    ration memory = {-1, 0};
    sdtf_gs_editor *e = edit_house(&(sdtf_write_options){.allocator = rationed(&memory)});
    ASSERT_OK(sdtf_gs_editor_save(e, sdtf_output_path(path), &error));
    text states[2] = {saved(e)};
    ASSERT_OK(sdtf_gs_add_points(e, (sdtf_xyz[1000]){0}, 1000, NULL, &error));
    states[1] = saved(e);
    bool done = false;
    for (long granted = 0; !done; granted++) {
        memory.left = granted;
        done = sdtf_gs_editor_save(e, sdtf_output_path(path), &error) == SDTF_OK;
        test_file file = read_file(path);
        cr_assert(file.size == states[done].size &&
                  memcmp(file.data, states[done].data, file.size) == 0);
        cr_assert(granted > 0 || !done);
        free(file.data);
    }
    sdtf_gs_editor_close(e);
    cr_assert(unlink(path) == 0 && rmdir(folder) == 0, "a temporary file is left");
}
