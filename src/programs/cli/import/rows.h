/* The cells of CSV as RFC 4180 has them, with any separator. Spaces around a cell do not count, and
 * a quote inside an unquoted cell is text. */
#ifndef IMPORT_ROWS_H
#define IMPORT_ROWS_H

#include "programs/cli/import/job.h"

typedef struct import_cell {
    const char *data; /* within the quotes */
    size_t size;
    bool quoted, doubled; /* `doubled`: each quote in it stands twice */
    bool literal;         /* it is text, whatever it looks like and even if it is empty */
} import_cell;

/* Set `at` and `separator`, and zero the rest. */
typedef struct import_row {
    const char *at; /* the next cell; after the last, the next row */
    char separator;
    bool ended;
    const char *fault; /* why the quotes of the cell at `at` are wrong; the row has then ended */
} import_row;

/* False after the row's last cell, and at a fault. */
bool import_next_cell(import_row *row, import_cell *out);

/* Replaces what `out` holds with the cell's text, and a NUL that is not counted. */
bool import_cell_text(import_job *job, const import_cell *cell, render_buffer *out);

#endif
