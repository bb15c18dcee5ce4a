/* Rhino's breps. */
#ifndef SDTF_GEOMETRY_RHINO_BREP_H
#define SDTF_GEOMETRY_RHINO_BREP_H

#include "layers/geometry/rhino/decoder.h"

void sdtf_3dm_draw_brep(sdtf_decoder *decoder, rh_object *brep);

/* Reads a brep's data up to its meshes. */
uint32_t sdtf_3dm_brep_faces(rh_chunk *data);

#endif
