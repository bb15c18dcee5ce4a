/* What a Rhino object is, and what its author attached to it. */
#ifndef SDTF_GEOMETRY_RHINO_DESCRIBE_H
#define SDTF_GEOMETRY_RHINO_DESCRIBE_H

#include "layers/geometry/rhino/model.h"

/* An absent id is the whole model. */
void sdtf_describe_objects(sdtf_task *task, const sdtf_3dm *model, const sdtf_string *id,
                           sdtf_rhino_fn callback, void *user);

#endif
