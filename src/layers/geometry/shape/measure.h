/* Adding measures up. */
#ifndef SDTF_GEOMETRY_SHAPE_MEASURE_H
#define SDTF_GEOMETRY_SHAPE_MEASURE_H

#include "sdtf_geometry.h"

void sdtf_measures_add(sdtf_measures *sum, const sdtf_measures *part);

#endif
