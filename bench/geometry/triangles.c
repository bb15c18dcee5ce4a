/* The jobs of the geometry suite. `all` and `one` answer with the triangles that they saw. */
#include "sdtf_geometry.h"

#include "../clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SINGLES = 1000 };

static sdtf_status count_triangles(void *sum, const sdtf_shapes *shapes, sdtf_error *error)
{
    for (size_t i = 0; i < shapes->count; i++)
        *(uint64_t *)sum += shapes->shapes[i].triangle_count;
    return shapes->skip_count ? sdtf_set_error(error, SDTF_ERROR_RECORD, shapes->skips->cause)
                              : SDTF_OK;
}

/* Scattered items of the first chunk, which has one view. The first call inflates it. */
static sdtf_status read_singles(const sdtf_asset *asset, sdtf_geometry *geometry, uint64_t *sum,
                                double *started, sdtf_error *error)
{
    sdtf_index in_view = sdtf_count(asset, SDTF_ITEMS) / sdtf_count(asset, SDTF_VIEWS);
    sdtf_status status = SDTF_OK;
    for (sdtf_index i = 0; status == SDTF_OK && i <= SINGLES; i++) {
        sdtf_shapes shapes;
        status = sdtf_get_shapes(geometry, i * 2654435761U % in_view, &shapes, error);
        if (status == SDTF_OK && i > 0)
            status = count_triangles(sum, &shapes, error);
        sdtf_shapes_free(&shapes);
        *started = i == 0 ? milliseconds() : *started;
    }
    return status;
}

static sdtf_status inflate_views(const sdtf_asset *asset, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    for (sdtf_index i = 0; status == SDTF_OK && i < sdtf_count(asset, SDTF_VIEWS); i++) {
        sdtf_blob bytes;
        status = sdtf_view_decode(asset, i, &bytes, error);
        sdtf_blob_free(&bytes);
    }
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fprintf(stderr, "usage: triangles all|one|inflate THREADS FILE\n");
        return 2;
    }
    sdtf_options options = {.threads = (uint32_t)strtoul(argv[2], NULL, 10)};
    sdtf_asset *asset = NULL;
    sdtf_geometry *geometry = NULL;
    sdtf_error error;
    uint64_t sum = 0;
    double started = milliseconds();
    bool one = strcmp(argv[1], "one") == 0;
    sdtf_status status = sdtf_open(argv[3], &options, &asset, &error);
    if (status == SDTF_OK &&
        (status = sdtf_geometry_open(asset, NULL, &geometry, &error)) == SDTF_OK)
        status = one ? read_singles(asset, geometry, &sum, &started, &error)
                 : strcmp(argv[1], "all") == 0
                     ? sdtf_read_shapes(geometry, NULL, count_triangles, &sum, &error)
                     : inflate_views(asset, &error);
    double unclosed = milliseconds();
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    if (status != SDTF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("{\"ms\":%.3f,\"answer\":%.0f}\n", (one ? unclosed : milliseconds()) - started,
           (double)sum);
    return 0;
}
