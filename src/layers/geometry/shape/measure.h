/* Adding measures up. */
#ifndef SDTF_GEOMETRY_SHAPE_MEASURE_H
#define SDTF_GEOMETRY_SHAPE_MEASURE_H

#include "sdtf_geometry.h"

void sdtf_measures_add(sdtf_measures *sum, const sdtf_measures *part);

/* As sdtf_shapes_measure. Returns the steps that instances took, and stops once they pass `most`.
 */
uint64_t sdtf_measure_within(const sdtf_shapes *shapes, sdtf_measures *sum, uint64_t most);

#endif
