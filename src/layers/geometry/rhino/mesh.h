/* A Rhino mesh. Its n-gons only group its faces, so they need not be read. */
#ifndef SDTF_GEOMETRY_RHINO_MESH_H
#define SDTF_GEOMETRY_RHINO_MESH_H

#include "layers/geometry/rhino/decoder.h"

/* Adds it to the shape under way. */
void sdtf_3dm_add_mesh(sdtf_decoder *decoder, rh_object *object);

#endif
