/* Opening a document that the validator has salvaged from a source. */
#ifndef SDTF_ASSET_OPEN_H
#define SDTF_ASSET_OPEN_H

#include "reader/source/document.h"

/* It accepts any version, and counts an array of the wrong kind as empty. Takes the source, even
 * on failure; but not with SDTF_END, which is for a stored index's document that is of no use. */
sdtf_status sdtf_open_unchecked(sdtf_source *source, const sdtf_document *document,
                                sdtf_asset **out, sdtf_error *error);

#endif
