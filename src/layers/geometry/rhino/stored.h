/* The meshes that Rhino stores with breps and extrusions in order to show them. */
#ifndef SDTF_GEOMETRY_RHINO_STORED_H
#define SDTF_GEOMETRY_RHINO_STORED_H

#include "layers/geometry/rhino/decoder.h"

/* Each ends a shape, or is false. A brep needs a mesh for every face. `rest` is what follows an
 * extrusion's own fields. */
bool sdtf_3dm_stored_faces(sdtf_decoder *decoder, rh_chunk *meshes, uint32_t faces, bool solid);
bool sdtf_3dm_stored_extrusion(sdtf_decoder *decoder, rh_chunk *rest, rh_chunk user_data,
                               bool solid);

#endif
