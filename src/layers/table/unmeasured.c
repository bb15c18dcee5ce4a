/* In place of measures.c, where the build has no geometry layer. */
#include "layers/table/state.h"

sdtf_status sdtf_measure_rows(sdtf_table_state *table, struct sdtf_geometry *geometry,
                              sdtf_error *error)
{
    (void)table;
    (void)geometry;
    return SDTF_FAIL(error, SDTF_ERROR_UNSUPPORTED, "this build has no geometry layer");
}
