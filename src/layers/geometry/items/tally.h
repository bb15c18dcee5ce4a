/* What a call over many items left out, for the notes at its end. */
#ifndef SDTF_GEOMETRY_ITEMS_TALLY_H
#define SDTF_GEOMETRY_ITEMS_TALLY_H

#include "reader/base/names.h"
#include "sdtf_geometry.h"

enum { SDTF_TALLIED_CAUSES = 16 };

/* Zero it to start. */
typedef struct sdtf_tally {
    struct sdtf_tallied {
        sdtf_skip first;
        sdtf_index item;
        uint64_t count;
    } causes[SDTF_TALLIED_CAUSES];
    uint64_t other_causes, no_geometry;
    sdtf_names kinds; /* of what is no geometry, if the user lists them */
} sdtf_tally;

/* `times` is the number of places that the item stands in. */
void sdtf_tally_add(sdtf_tally *tally, const sdtf_shapes *shapes, uint64_t times);
void sdtf_tally_tell(const sdtf_tally *tally, sdtf_note_fn note, void *user);

#endif
