/* A place in one array, with the skeleton of the records read so far. */
#ifndef SDTF_ASSET_CURSOR_H
#define SDTF_ASSET_CURSOR_H

#include "reader/asset/skim.h"

struct sdtf_cursor {
    sdtf_index next, count;
    sdtf_skimmer *sets; /* for sdtf_cursor_lookup; made on first use */
    sdtf_skeleton skeleton;
};

/* For a cursor inside another struct. It needs no closing, and looks nothing up. */
void sdtf_cursor_start(sdtf_cursor *cursor, const sdtf_asset *asset, sdtf_array array);

#endif
