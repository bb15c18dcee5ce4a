/* geometry-compare FILE TOLERANCE: a line of JSON for each item, with facts of the mesh that we
 * make and of the one that Rhino stored. Standard input may have a count and so many points for
 * each. */
#include "meshes.h"

#include <stdio.h>
#include <stdlib.h>

static void print_facts(const char *name, const sdtf_shape *mesh)
{
    mesh_facts own = facts_of(mesh);
    printf(",\"%s\":{\"triangles\":%u,\"area\":%.17g,\"volume\":%.17g,\"backwards\":%.17g,"
           "\"open\":%zu,\"crowded\":%zu,\"askew\":%.17g,\"size\":%.17g}",
           name, mesh->triangle_count, own.area, own.volume, own.backwards, own.open, own.crowded,
           own.askew, sdtf_diagonal(mesh->bounds));
}

/* Only the vertices that triangles use. */
static double farthest_vertex(const sdtf_shape *of, const sdtf_shape *from)
{
    sdtf_xyz *points = malloc(of->vertex_count * sizeof *points);
    for (size_t i = 0; i < of->vertex_count; i++)
        points[i] = sdtf_shape_vertex(from, from->indices[0]);
    for (size_t i = 0; i < 3 * (size_t)of->triangle_count; i++)
        points[of->indices[i]] = sdtf_shape_vertex(of, of->indices[i]);
    double farthest = farthest_from(from, points, of->vertex_count);
    free(points);
    return farthest;
}

static double read_number(void)
{
    char text[40] = "0";
    return scanf("%39s", text) == 1 ? strtod(text, NULL) : 0;
}

static void print_item(const sdtf_shapes *ours, const sdtf_shapes *stored)
{
    size_t count = (size_t)read_number();
    sdtf_xyz *points = calloc(count + 1, sizeof *points);
    for (size_t i = 0; i < 3 * count; i++)
        ((double *)points)[i] = read_number();
    printf("{\"item\":%u,\"skips\":[", ours->item);
    for (size_t i = 0; i < ours->skip_count; i++)
        printf("%s\"%s\"", i ? "," : "", ours->skips[i].cause);
    printf("]");
    const sdtf_shape *mesh = ours->shapes, *other = stored->shapes;
    if (ours->count > 0 && mesh->kind == SDTF_SHAPE_TRIANGLES) {
        print_facts("ours", mesh);
        printf(",\"given\":%.17g", farthest_from(mesh, points, count));
        if (stored->count == 1 && other->kind == SDTF_SHAPE_TRIANGLES) {
            print_facts("stored", other);
            printf(",\"farthest\":%.17g", farthest_vertex(other, mesh));
        }
    }
    printf("}\n");
    free(points);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    sdtf_geometry_options options = {SDTF_GEOMETRY_DOUBLES | SDTF_GEOMETRY_REMESH,
                                     .tolerance = strtod(argv[2], NULL)};
    sdtf_asset *asset = NULL;
    sdtf_geometry *remeshed = NULL, *plain = NULL;
    sdtf_error error;
    bool failed =
        sdtf_open(argv[1], NULL, &asset, &error) ||
        sdtf_geometry_open(asset, &options, &remeshed, &error) ||
        sdtf_geometry_open(asset, &(sdtf_geometry_options){.flags = SDTF_GEOMETRY_DOUBLES}, &plain,
                           &error);
    for (sdtf_index i = 0; !failed && i < sdtf_count(asset, SDTF_ITEMS); i++) {
        sdtf_shapes ours = {0}, stored = {0};
        failed = sdtf_get_shapes(remeshed, i, &ours, &error) ||
                 sdtf_get_shapes(plain, i, &stored, &error);
        print_item(&ours, &stored);
        sdtf_shapes_free(&ours);
        sdtf_shapes_free(&stored);
    }
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    sdtf_geometry_close(remeshed);
    sdtf_geometry_close(plain);
    sdtf_close(asset);
    return failed;
}
