/* Breps as triangles, and their edges as polylines. */
#ifndef SDTF_GEOMETRY_CURVED_MESHER_H
#define SDTF_GEOMETRY_CURVED_MESHER_H

#include "layers/geometry/curved/meshing.h"

/* Around the work on each object. The mesher is zeroed at first, and keeps its memory
 * unless that has grown large. */
void sdtf_mesher_begin(sdtf_mesher *m, sdtf_builder *builder);
void sdtf_mesher_end(sdtf_mesher *m);

void sdtf_mesher_free(sdtf_mesher *m);

/* Ends a shape of the faces of `m->brep`, and one of the edges that the options ask for or whose
 * faces have failed. After both, a part's fault becomes the builder's failure. `name` is the kind
 * of object, for that. With its faces taken away, a brep gives only edges. */
void sdtf_mesh_brep(sdtf_mesher *m, const char *name);

#endif
