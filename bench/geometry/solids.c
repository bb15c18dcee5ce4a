/* Meshes every item, from opening the file to closing it. With the list, it measures them too. */
#include "sdtf_geometry.h"

#include "../clock.h"
#include "solids.h"

#include <stdlib.h>

typedef struct tally {
    FILE *list;
    size_t solids;
    errors sum;
} tally;

static sdtf_status take(void *user, const sdtf_shapes *shapes, sdtf_error *error)
{
    tally *all = user;
    solid own;
    if (shapes->skip_count > 0)
        return sdtf_set_error(error, SDTF_ERROR_RECORD, shapes->skips->cause);
    all->solids += shapes->count;
    if (!all->list || !read_solid(all->list, &own))
        return SDTF_OK;
    const sdtf_shape *mesh = shapes->shapes;
    for (const uint32_t *at = mesh->indices; at < mesh->indices + 3 * (size_t)mesh->triangle_count;
         at += 3)
        measure_triangle(&all->sum, &own, mesh->doubles + 3 * (size_t)at[0],
                         mesh->doubles + 3 * (size_t)at[1], mesh->doubles + 3 * (size_t)at[2]);
    return SDTF_OK;
}

int main(int argc, char **argv)
{
    tally all = {.list = argc == 5 ? fopen(argv[4], "rb") : NULL};
    if (argc != 4 && !all.list) {
        fprintf(stderr, "usage: solids THREADS TOLERANCE FILE [LIST]\n");
        return 2;
    }
    sdtf_options options = {.threads = (uint32_t)strtoul(argv[1], NULL, 10)};
    sdtf_geometry_options meshing = {all.list ? SDTF_GEOMETRY_DOUBLES : 0,
                                     .tolerance = strtod(argv[2], NULL)};
    sdtf_asset *asset = NULL;
    sdtf_geometry *geometry = NULL;
    sdtf_error error;
    double started = milliseconds();
    bool failed = sdtf_open(argv[3], &options, &asset, &error) ||
                  sdtf_geometry_open(asset, &meshing, &geometry, &error) ||
                  sdtf_read_shapes(geometry, NULL, take, &all, &error);
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        report(milliseconds() - started, all.solids, &all.sum);
    return failed;
}
