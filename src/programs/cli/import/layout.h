/* Finds a table's separator and its header, from the first rows. */
#ifndef IMPORT_LAYOUT_H
#define IMPORT_LAYOUT_H

#include "programs/cli/import/rows.h"

/* Gives the header, or the first row of a table that has none. */
bool import_find_header(import_job *job, import_row *out);

#endif
