/* The shapes of values that stand in the JSON. */
#ifndef SDTF_GEOMETRY_VALUES_VALUES_H
#define SDTF_GEOMETRY_VALUES_VALUES_H

#include "layers/geometry/shape/builder.h"

/* Intervals, complex numbers, matrices and transforms have none, and nor has any other family. */
bool sdtf_type_has_shape(sdtf_type type);
void sdtf_draw_value(sdtf_builder *b, const sdtf_value *value, sdtf_type type);

/* The `json` items that the objects of a gs-JSON model become; see docs/gs-json.md. */
bool sdtf_is_gs_object(const sdtf_value *value);
void sdtf_draw_gs_object(sdtf_builder *b, const sdtf_value *value);

#endif
