/* What a cell's text can be read as, and its value under a type. */
#ifndef IMPORT_CELLS_H
#define IMPORT_CELLS_H

#include "programs/cli/import/rows.h"

/* Traits of a cell that is read as a number. Those of a column are the union of its cells'. */
enum {
    IMPORT_NO_NUMBER = 1 << 0,
    IMPORT_DIGITS = 1 << 1,   /* not NaN or an infinity */
    IMPORT_REAL = 1 << 2,     /* no integer */
    IMPORT_FRACTION = 1 << 3, /* it has the decimal mark */
    IMPORT_CODE = 1 << 4,     /* such as 007, +44 or 555 123, which a number would not keep */
    IMPORT_NEGATIVE = 1 << 5,
    IMPORT_PAST_INT32 = 1 << 6,
    IMPORT_PAST_INT64 = 1 << 7,
    IMPORT_PAST_UINT64 = 1 << 8,
    IMPORT_PAST_DOUBLE = 1 << 9 /* a double would lose some of its digits */
};

/* `mark` is the decimal mark, '.' or ','. The other one may stand between thousands. */
unsigned import_traits(const import_cell *cell, char mark);

/* The type that holds all numbers of those traits and loses nothing; else string. */
sdtf_type import_type_of(unsigned traits);

bool import_is_boolean(const import_cell *cell);
bool import_is_path(const import_cell *cell, sdtf_path *out);
bool import_is_numeric(sdtf_type type);

/* Whether cells can have that type, which those of stored bytes cannot. */
bool import_takes_type(sdtf_type type);

/* How the cells of a column become values. */
typedef struct import_reading {
    sdtf_type type;
    char mark;
    render_buffer text; /* of the last value, unless that was a null or a plain string */
} import_reading;

/* A value that lasts until `how` is used again. False if the cell cannot have the type; the writer
 * checks ranges and shapes. */
bool import_datum(import_job *job, import_reading *how, const import_cell *cell, sdtf_datum *out);

#endif
