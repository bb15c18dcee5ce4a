/* The shapes of the Rhino objects that an accessor names, with blocks as instances. */
#ifndef SDTF_GEOMETRY_RHINO_DRAW_H
#define SDTF_GEOMETRY_RHINO_DRAW_H

#include "layers/geometry/rhino/decoder.h"
#include "layers/geometry/rhino/model.h"

/* An absent id is the whole model. An object that fails becomes a skip, and the rest go on. */
void sdtf_draw_3dm(sdtf_decoder *decoder, sdtf_3dm *model, sdtf_index view, const sdtf_string *id);

#endif
