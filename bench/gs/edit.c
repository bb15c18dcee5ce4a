/* edit boxes|tiles COUNT OUT builds a gs-JSON model of so many meshes, and saves it. edit change IN
 * OUT makes every kind of edit to all of the boxes. The answer is the size of OUT. */
#include "sdtf_gs.h"

#include "../clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { ROW = 400, STOREYS = 10, SIDE = 10 };
static sdtf_error error;

static void check(sdtf_status status)
{
    if (status != SDTF_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

typedef struct mesh {
    sdtf_xyz positions[(SIDE + 1) * (SIDE + 1)];
    sdtf_index corners[4 * SIDE * SIDE];
    uint32_t position_count, face_count;
} mesh;

/* Bits 0, 1 and 2 of a corner choose the high end of x, y and z. */
static void make_box(uint32_t number, mesh *out)
{
    static const sdtf_index faces[] = {0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4,
                                       2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6};
    const uint32_t column = number % ROW, row = number / ROW;
    for (int i = 0; i < 8; i++)
        out->positions[i] =
            (sdtf_xyz){12.5 * column + 8.25 * (i & 1), 12.5 * row + 8.25 * (i >> 1 & 1),
                       3.5 * (1 + number % STOREYS) * (i >> 2)};
    memcpy(out->corners, faces, sizeof faces);
    out->position_count = 8;
    out->face_count = 6;
}

/* An open grid of quads, whose heights all differ and need all their digits. */
static void make_tile(uint32_t number, mesh *out)
{
    const uint32_t column = number % ROW, row = number / ROW;
    out->position_count = out->face_count = 0;
    for (uint32_t y = 0; y <= SIDE; y++) {
        for (uint32_t x = 0; x <= SIDE; x++) {
            uint32_t at = out->position_count++;
            out->positions[at] =
                (sdtf_xyz){12.5 * column + x, 12.5 * row + y, (number * 121.0 + at) / 7919};
            if (x < SIDE && y < SIDE)
                memcpy(out->corners + (size_t)4 * out->face_count++,
                       (sdtf_index[]){at, at + 1, at + SIDE + 2, at + SIDE + 1}, 4 * sizeof at);
        }
    }
}

static void build(sdtf_gs_editor *editor, void (*make)(uint32_t, mesh *), uint32_t count)
{
    static mesh made;
    uint32_t rings[SIDE * SIDE];
    for (size_t i = 0; i < sizeof rings / sizeof *rings; i++)
        rings[i] = 4;
    check(sdtf_gs_define_attribute(editor, SDTF_GS_OBJECTS, "storeys", SDTF_GS_NUMBER, &error));
    for (uint32_t number = 0; number < count; number++) {
        make(number, &made);
        sdtf_index first;
        check(sdtf_gs_add_points(editor, made.positions, made.position_count, &first, &error));
        sdtf_gs_new_object object = {SDTF_GS_POLYMESH, .points = made.corners,
                                     .point_count = (size_t)4 * made.face_count, .rings = rings,
                                     .ring_count = made.face_count};
        for (size_t i = 0; i < object.point_count; i++)
            made.corners[i] += first;
        sdtf_gs_entity added = {.level = SDTF_GS_OBJECTS};
        check(sdtf_gs_add_object(editor, &object, &added.index, &error));
        check(sdtf_gs_set_value(editor, added, "storeys",
                                sdtf_datum_natural(SDTF_TYPE_UINT32, 1 + number % STOREYS),
                                &error));
    }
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
    if (argc != 4) {
        fprintf(stderr, "usage: edit boxes|tiles COUNT OUT, or edit change IN OUT\n");
        return 2;
    }
    double started = milliseconds();
    sdtf_gs_editor *editor;
    check(sdtf_gs_editor_open(NULL, NULL, &editor, &error));
    if (strcmp(argv[1], "change") == 0)
        change(editor, argv[2]);
    else
        build(editor, strcmp(argv[1], "tiles") == 0 ? make_tile : make_box,
              (uint32_t)strtoul(argv[2], NULL, 10));
    check(sdtf_gs_editor_save(editor, sdtf_output_path(argv[3]), &error));
    double elapsed = milliseconds() - started;
    struct stat saved = {0};
    stat(argv[3], &saved);
    printf("{\"ms\":%.3f,\"answer\":%lld}\n", elapsed, (long long)saved.st_size);
    sdtf_gs_editor_close(editor);
    return 0;
}
