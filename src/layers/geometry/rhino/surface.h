/* Rhino's surfaces and extrusions. */
#ifndef SDTF_GEOMETRY_RHINO_SURFACE_H
#define SDTF_GEOMETRY_RHINO_SURFACE_H

#include "layers/geometry/rhino/decoder.h"

/* In the mesher's forms. After a failure its kind is SDTF_NO_SURFACE. */
sdtf_surface sdtf_3dm_surface(sdtf_decoder *decoder, rh_object *object);

void sdtf_3dm_draw_surface(sdtf_decoder *decoder, rh_object *object);
void sdtf_3dm_draw_extrusion(sdtf_decoder *decoder, rh_object *object);

#endif
