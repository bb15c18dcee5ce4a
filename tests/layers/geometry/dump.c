/* geometry-dump FILE TOLERANCE MAX_TRIANGLES: a line of JSON for each item that is geometry. */
#include "sdtf_geometry.h"

#include <stdio.h>
#include <stdlib.h>

#define PRINT_LIST(key, list, count)                                                               \
    do {                                                                                           \
        printf(",\"" key "\":[");                                                                  \
        for (size_t at = 0; at < (count); at++)                                                    \
            printf("%s%.17g", at ? "," : "", (double)(list)[at]);                                  \
        printf("]");                                                                               \
    } while (0)

/* NOLINTNEXTLINE(readability-function-cognitive-complexity): the macro's */
static void print_shape(const sdtf_shape *shape)
{
    static const char *const kinds[] = {"points", "lines", "triangles"};
    size_t count = shape->vertex_count;
    const sdtf_color *color = &shape->color;
    const double parts[] = {color->r, color->g, color->b, color->a};
    printf("{\"kind\":\"%s\",\"key\":\"%jx\"", kinds[shape->kind], (uintmax_t)shape->key);
    PRINT_LIST("vertices", shape->doubles, 3 * count);
    PRINT_LIST("normals", shape->normals, shape->normals ? 3 * count : 0);
    PRINT_LIST("uvs", shape->uvs, shape->uvs ? 2 * count : 0);
    PRINT_LIST("colors", shape->colors, shape->colors ? 4 * count : 0);
    PRINT_LIST("indices", shape->indices, 3 * (size_t)shape->triangle_count);
    PRINT_LIST("instances", (const double *)shape->instances, 16 * (size_t)shape->instance_count);
    PRINT_LIST("color", parts, shape->has_color ? 4U : 0);
    printf("}");
}

static sdtf_status print_item(void *user, const sdtf_shapes *shapes, sdtf_error *error)
{
    (void)user;
    (void)error;
    printf("{\"item\":%u,\"shapes\":[", shapes->item);
    for (size_t i = 0; i < shapes->count; i++) {
        printf("%s", i ? "," : "");
        print_shape(&shapes->shapes[i]);
    }
    printf("],\"skips\":[");
    for (size_t i = 0; i < shapes->skip_count; i++)
        printf("%s\"%s\"", i ? "," : "", shapes->skips[i].cause);
    printf("]}\n");
    return SDTF_OK;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return 2;
    sdtf_geometry_options options = {SDTF_GEOMETRY_DOUBLES, .tolerance = strtod(argv[2], NULL),
                                     .max_triangles = strtoul(argv[3], NULL, 10)};
    sdtf_asset *asset = NULL;
    sdtf_geometry *geometry = NULL;
    sdtf_error error;
    bool failed = sdtf_open(argv[1], &(sdtf_options){.threads = 2}, &asset, &error) ||
                  sdtf_geometry_open(asset, &options, &geometry, &error) ||
                  sdtf_read_shapes(geometry, NULL, print_item, NULL, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    return failed;
}
