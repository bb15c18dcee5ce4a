/* WebAssembly has no mappings, and fresh memory costs it more than the outline does. So large
 * content passes once through a small window, which yields the index that the file could have
 * stored. Its pages are then loaded as they are read. */
#ifndef SDTF_ASSET_SURVEY_H
#define SDTF_ASSET_SURVEY_H

#include "sdtf.h"

/* Sets `source->index` for a large binary sdTF, unless SDTF_NO_INDEX is set. It gives up on
 * whatever is wrong or unusual, and leaves that to ordinary opening. */
void sdtf_survey(sdtf_source *source);

#endif
