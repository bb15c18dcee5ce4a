/* Arrow's structs, each with an allocation of its own, since a consumer may move a child out of its
 * parent and release the rest. After a failure `out` has nothing to release. */
#ifndef SDTF_TABLE_ARROW_H
#define SDTF_TABLE_ARROW_H

#include "reader/base/context.h"
#include "sdtf_arrow.h"

sdtf_status sdtf_arrow_schema(sdtf_context *context, const sdtf_table *table,
                              struct ArrowSchema *out, sdtf_error *error);

/* Its buffers are NULL and its children zeroed. Releasing it frees what they have been set to. */
sdtf_status sdtf_arrow_array(sdtf_context *context, size_t buffers, size_t children,
                             struct ArrowArray *out, sdtf_error *error);

#endif
