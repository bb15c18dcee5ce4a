/* The items of an asset as CSV, with a column for each attribute. */
#ifndef RENDER_TABLE_H
#define RENDER_TABLE_H

#include "programs/common/csv.h"
#include "programs/common/names.h"
#include "programs/common/visit.h"

/* The names of the attributes that the tour's items have, in the order in which they come. A cycle
 * is no failure here. Free `out` either way. */
sdtf_status render_find_columns(render_tour tour, render_names *out, sdtf_error *error);

/* The header and the rows, to a `csv` that has begun. */
sdtf_status render_table(const render_tour *tour, render_names *columns, render_csv *csv,
                         sdtf_error *error);

#endif
