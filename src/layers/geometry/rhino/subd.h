/* Rhino's SubDs. */
#ifndef SDTF_GEOMETRY_RHINO_SUBD_H
#define SDTF_GEOMETRY_RHINO_SUBD_H

#include "layers/geometry/rhino/decoder.h"

void sdtf_3dm_draw_subd(sdtf_decoder *decoder, rh_object *subd);

/* Those of its control net. */
uint32_t sdtf_3dm_subd_faces(rh_chunk *data);

#endif
