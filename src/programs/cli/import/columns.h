/* The first pass over a table: it names the columns, finds the rows, and settles the types. */
#ifndef IMPORT_COLUMNS_H
#define IMPORT_COLUMNS_H

#include "programs/cli/import/cells.h"
#include "programs/cli/import/keys.h"

enum { IMPORT_POINT, IMPORT_COMMA, IMPORT_MARKS };

typedef struct import_column {
    render_buffer name; /* with a NUL; empty for a column that is left out */
    import_reading reading;

    /* What its cells have shown, by decimal mark where that matters. */
    size_t filled, booleans, numbers;
    unsigned traits[IMPORT_MARKS];
    import_cell misfit[IMPORT_MARKS]; /* the first that makes the column text */
    import_cell doubtful;             /* the first that is two numbers, such as 1,234 */
} import_column;

typedef struct import_table {
    import_job *job;
    char separator;
    bool own; /* as `sdtf items --csv` writes it: text is quoted, and formulas are guarded */
    import_column *columns;
    size_t column_count;
    import_keys names;
    uint32_t *rows; /* where each starts in the text */
    size_t row_count;
} import_table;

/* Free the table either way. */
bool import_survey(import_job *job, import_table *out);
void import_free_table(import_table *table);

/* The next cell of a row that has been surveyed; an empty one past its end. */
import_cell import_take(const import_table *table, import_row *row);

/* The column that `flag` names. NULL if there is none, which fails the job. */
import_column *import_column_named(import_table *table, const char *name, size_t size,
                                   const char *flag);

#endif
