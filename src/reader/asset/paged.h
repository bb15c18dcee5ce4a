/* An asset that was opened through its stored index. Its outline starts with no marks, and its text
 * may not be loaded. So whatever reads text calls one of these first; for other assets they do
 * nothing. A page is then loaded and outlined from the state that the index has for it, and must
 * end in the state of the next. If not, the whole content is outlined, as if it had no index. */
#ifndef SDTF_ASSET_PAGED_H
#define SDTF_ASSET_PAGED_H

#include "reader/asset/asset.h"

/* Fills the outline's members from `source->index`. SDTF_END if that proves to be of no use. */
sdtf_status sdtf_paged_open(sdtf_asset *asset, sdtf_error *error);
void sdtf_paged_close(struct sdtf_paged *paged);

/* Readies a record that is in range, and the others before `*until`. */
sdtf_status sdtf_need_record(const sdtf_asset *asset, sdtf_array array, sdtf_index index,
                             sdtf_index *until, sdtf_error *error);

/* Readies all of the content, and gives an outline of it that owes nothing to the index. `outline`
 * may be NULL. */
sdtf_status sdtf_need_all(const sdtf_asset *asset, const sdtf_outline **outline, sdtf_error *error);

#endif
