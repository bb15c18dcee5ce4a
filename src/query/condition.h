/* One `where` of a filter, such as Layer=Walls or Area>10. */
#ifndef SDTF_QUERY_CONDITION_H
#define SDTF_QUERY_CONDITION_H

#include "sdtf.h"

typedef struct sdtf_condition sdtf_condition;

/* Copies `text`. Close `*out` even after a failure. */
sdtf_status sdtf_condition_open(const sdtf_asset *asset, const char *text, sdtf_condition **out,
                                sdtf_error *error);
void sdtf_condition_close(sdtf_condition *condition);

/* Whether the attribute set meets the condition. Each set is judged once. */
sdtf_status sdtf_condition_test(sdtf_condition *condition, sdtf_index set, bool *out,
                                sdtf_error *error);

#endif
