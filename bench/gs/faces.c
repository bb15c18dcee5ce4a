/* Loads a gs-JSON model and sums the coordinates at every corner of every face. */
#include "sdtf_gs.h"

#include "../clock.h"

#include <stdio.h>

static double sum_faces(const sdtf_gs_model *model)
{
    enum { BATCH = 16 };
    double sum = 0;
    sdtf_gs_face face;
    for (sdtf_index i = 0; sdtf_gs_get_face(model, i, &face, NULL) == SDTF_OK; i++) {
        for (uint32_t done = 0; done < face.vertices.count; done += BATCH) {
            sdtf_xyz corners[BATCH];
            uint32_t count =
                face.vertices.count - done < BATCH ? face.vertices.count - done : BATCH;
            sdtf_gs_read_positions(model, face.points + done, count, corners, NULL);
            for (uint32_t k = 0; k < count; k++)
                sum += corners[k].x + corners[k].y + corners[k].z;
        }
    }
    return sum;
}

int main(int argc, char **argv)
{
    sdtf_gs_model *model;
    sdtf_error error;
    double started = milliseconds();
    if (argc != 2 || sdtf_gs_open(argv[1], NULL, &model, &error) != SDTF_OK) {
        fprintf(stderr, "%s\n", argc != 2 ? "usage: faces FILE" : error.message);
        return 1;
    }
    double sum = sum_faces(model);
    printf("{\"ms\":%.3f,\"answer\":%.17g}\n", milliseconds() - started, sum);
    sdtf_gs_close(model);
    return 0;
}
