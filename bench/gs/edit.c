/* edit BOXES OUT builds a gs-JSON model of that many boxes, and saves it. edit IN OUT makes every
 * kind of edit to all of such a model. The answer is the size of OUT. */
#include "sdtf_gs.h"

#include "../clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { ROW = 400, STOREYS = 10 };
static sdtf_error error;

static void check(sdtf_status status)
{
    if (status != SDTF_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

/* Bits 0, 1 and 2 of a corner choose the high end of x, y and z. No two boxes share a position. */
static void add_box(sdtf_gs_editor *editor, uint32_t box)
{
    static const uint8_t faces[] = {0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4,
                                    2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6};
    static const uint32_t rings[] = {4, 4, 4, 4, 4, 4};
    const uint32_t column = box % ROW, row = box / ROW, storeys = 1 + box % STOREYS;
    sdtf_xyz corners[8];
    for (int i = 0; i < 8; i++)
        corners[i] = (sdtf_xyz){12.5 * column + 8.25 * (i & 1), 12.5 * row + 8.25 * (i >> 1 & 1),
                                3.5 * storeys * (i >> 2)};
    sdtf_index first, points[sizeof faces];
    check(sdtf_gs_add_points(editor, corners, 8, &first, &error));
    for (size_t i = 0; i < sizeof faces; i++)
        points[i] = first + faces[i];
    sdtf_gs_new_object mesh = {SDTF_GS_POLYMESH, .points = points, .point_count = sizeof faces,
                               .rings = rings, .ring_count = 6};
    sdtf_gs_entity object = {.level = SDTF_GS_OBJECTS};
    check(sdtf_gs_add_object(editor, &mesh, &object.index, &error));
    check(sdtf_gs_set_value(editor, object, "storeys",
                            sdtf_datum_natural(SDTF_TYPE_UINT32, storeys), &error));
}

static void build(sdtf_gs_editor *editor, uint32_t boxes)
{
    check(sdtf_gs_define_attribute(editor, SDTF_GS_OBJECTS, "storeys", SDTF_GS_NUMBER, &error));
    for (uint32_t box = 0; box < boxes; box++)
        add_box(editor, box);
}

/* One call for each box, which is where work that is not linear would show. */
static void change(sdtf_gs_editor *editor, const char *path)
{
    static const sdtf_transform shift = {
        {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {4.25, 0, 0, 1}}};
    sdtf_gs_model *model;
    check(sdtf_gs_open(path, NULL, &model, &error));
    check(sdtf_gs_merge(editor, model, NULL, NULL, &error));
    sdtf_index boxes = sdtf_gs_count(model, SDTF_GS_OBJECTS);
    sdtf_gs_close(model);
    check(sdtf_gs_set_group(editor, "roofs", NULL, &error));
    for (sdtf_index box = 0; box < boxes; box++) {
        check(sdtf_gs_set_member(editor, "roofs", (sdtf_gs_entity){SDTF_GS_FACES, box, 5}, true,
                                 &error));
        check(sdtf_gs_delete(editor, SDTF_GS_POINTS, &(sdtf_index){8 * box + 7}, 1, &error));
        if (box % 2)
            check(sdtf_gs_transform(editor, &box, 1, &shift, &error));
        if (box % STOREYS == 0)
            check(sdtf_gs_delete(editor, SDTF_GS_OBJECTS, &box, 1, &error));
    }
    check(sdtf_gs_weld(editor, 0.01, NULL, &error));
    check(sdtf_gs_purge(editor, NULL, &error));
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: edit BOXES OUT, or edit IN OUT\n");
        return 2;
    }
    char *end;
    uint32_t boxes = (uint32_t)strtoul(argv[1], &end, 10);
    double started = milliseconds();
    sdtf_gs_editor *editor;
    check(sdtf_gs_editor_open(NULL, NULL, &editor, &error));
    if (*end)
        change(editor, argv[1]);
    else
        build(editor, boxes);
    check(sdtf_gs_editor_save(editor, sdtf_output_path(argv[2]), &error));
    double elapsed = milliseconds() - started;
    struct stat saved = {0};
    stat(argv[2], &saved);
    printf("{\"ms\":%.3f,\"answer\":%lld}\n", elapsed, (long long)saved.st_size);
    sdtf_gs_editor_close(editor);
    return 0;
}
