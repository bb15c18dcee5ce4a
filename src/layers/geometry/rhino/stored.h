/* The meshes that Rhino stores with breps and extrusions in order to show them. */
#ifndef SDTF_GEOMETRY_RHINO_STORED_H
#define SDTF_GEOMETRY_RHINO_STORED_H

#include "layers/geometry/rhino/decoder.h"

/* Each ends a shape, or fails. The first can do both, if only some faces have a mesh. */
void sdtf_3dm_draw_brep(sdtf_decoder *decoder, rh_object *brep);
void sdtf_3dm_draw_extrusion(sdtf_decoder *decoder, rh_object *extrusion);

/* Reads a brep's data up to its meshes. */
uint32_t sdtf_3dm_brep_faces(rh_chunk *data, uint32_t *minor, rh_chunk *trims);

#endif
