/* The geometry of an asset that was a gs-JSON model. */
#ifndef RENDER_MODEL_H
#define RENDER_MODEL_H

#include "sdtf.h"

/* A model's other chunks hold its points, and its objects again in each of their groups. So this
 * narrows the filter to the chunk of objects and returns true, unless the asset is no model, or the
 * filter or what the totals are grouped `by` tells chunks apart. */
bool render_keep_to_objects(const sdtf_asset *asset, sdtf_filter *filter, const char *const *by,
                            size_t by_count);

#endif
