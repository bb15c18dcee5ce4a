/* From one item to its shapes. */
#ifndef SDTF_GEOMETRY_ITEMS_ITEM_H
#define SDTF_GEOMETRY_ITEMS_ITEM_H

#include "layers/geometry/items/geometry.h"

/* Whether an item may have a shape or a skip. `view` is the 3dm view that holds it, or SDTF_NONE.
 */
bool sdtf_may_be_geometry(sdtf_item_reader *reader, sdtf_index item, sdtf_index *view);

/* On a failure that ends the call, `out` is empty and the builder's task has failed. */
void sdtf_read_item(sdtf_item_reader *reader, sdtf_index item, sdtf_shapes *out);

#endif
