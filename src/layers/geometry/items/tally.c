#include "layers/geometry/items/tally.h"

#include "reader/base/error.h"

#include <stdio.h>
#include <string.h>

void sdtf_tally_add(sdtf_tally *tally, const sdtf_shapes *shapes, uint64_t times)
{
    struct sdtf_tallied *end = tally->causes + SDTF_TALLIED_CAUSES;
    tally->no_geometry += shapes->count + shapes->skip_count == 0 ? times : 0;
    for (size_t i = 0; i < shapes->skip_count; i++) {
        struct sdtf_tallied *row = tally->causes;
        while (row < end && row->count > 0 && strcmp(row->first.cause, shapes->skips[i].cause) != 0)
            row++;
        if (row < end && row->count == 0)
            *row = (struct sdtf_tallied){shapes->skips[i], shapes->item, 0};
        *(row < end ? &row->count : &tally->other_causes) += times;
    }
}

static void tell_cause(const struct sdtf_tallied *row, sdtf_note_fn note, void *user)
{
    const sdtf_skip *first = &row->first;
    char byte[48] = "", view[32] = "";
    if (first->offset != SDTF_NO_OFFSET) {
        snprintf(byte, sizeof byte, ", byte %s", sdtf_grouped(first->offset).text);
        if (first->view != SDTF_NONE)
            snprintf(view, sizeof view, " of view %u", (unsigned)first->view);
    }
    sdtf_tell(note, user, "skipped %s %s in item %u%s%s%s%s: %s", sdtf_grouped(row->count).text,
              row->count == 1 ? "object" : "objects, the first", (unsigned)row->item,
              *first->id ? ", id " : "", first->id, byte, view, first->cause);
}

void sdtf_tally_tell(const sdtf_tally *tally, sdtf_note_fn note, void *user)
{
    for (size_t i = 0; i < SDTF_TALLIED_CAUSES && tally->causes[i].count > 0; i++)
        tell_cause(&tally->causes[i], note, user);
    if (tally->other_causes > 0)
        sdtf_tell(note, user, "skipped %s more for other reasons",
                  sdtf_grouped(tally->other_causes).text);
    if (tally->no_geometry > 0)
        sdtf_tell(note, user, "left out %s %s no geometry%s%s",
                  sdtf_grouped(tally->no_geometry).text,
                  tally->no_geometry == 1 ? "item that is" : "items that are",
                  *tally->kinds.text ? ": " : "", tally->kinds.text);
}
