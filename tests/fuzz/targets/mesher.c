/* A 3dm file with its CRCs mended, meshed once, so that the time goes to the mesher. */
#include "fuzz/targets.h"

#include <stdlib.h>
#include <string.h>

void exercise_mesher(trial *run, sdtf_bytes input)
{
    uint8_t *mended = input.size > 0 ? malloc(input.size) : NULL;
    if (!mended)
        return;
    mend_3dm(memcpy(mended, input.data, input.size), mended + input.size);
    uint8_t choice = input.data[input.size - 1];
    const sdtf_geometry_options options = {SDTF_GEOMETRY_REMESH | SDTF_GEOMETRY_EDGES,
                                           .subd_level = 1 + choice % 2,
                                           .tolerance = choice & 2 ? 0 : 0.2,
                                           .angle = choice & 4 ? 20 : 60,
                                           .max_vertices = 50000,
                                           .max_triangles = 5000};
    sdtf_asset *asset = open_3dm(run, (sdtf_bytes){mended, input.size});
    sdtf_geometry *geometry = NULL;
    sdtf_shapes shapes = {0};
    if (asset && passed(run, sdtf_geometry_open(asset, &options, &geometry, &run->error)) &&
        passed(run, sdtf_get_shapes(geometry, 0, &shapes, &run->error)))
        see_shapes(run, &shapes, NULL);
    sdtf_shapes_free(&shapes);
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    free(mended);
}
