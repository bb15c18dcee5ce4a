/* CSV as RFC 4180 has it. Each function that takes text appends one cell, without a comma. Text is
 * always quoted. */
#ifndef RENDER_CSV_H
#define RENDER_CSV_H

#include "programs/common/buffer.h"
#include "sdtf.h"

#define RENDER_CSV_END "\r\n"

/* What Excel holds: the UTF-16 characters of a cell, and the rows of a sheet. */
enum { RENDER_CSV_LONGEST = 32767, RENDER_CSV_ROWS = 1 << 20 };

typedef struct render_csv {
    render_buffer *out;
    bool guards;  /* text that would be taken for a formula gets a ' in front */
    bool escapes; /* control characters, other than tabs and line breaks, are spelled out */
    uint64_t rows, long_cells;
    uint64_t first_long_row; /* from 1 on */
} render_csv;

/* The byte-order mark, without which Excel reads the file in a legacy code page. */
void render_csv_begin(render_csv *csv);
void render_csv_end_row(render_csv *csv);

/* Whether a spreadsheet could take the text for a formula. */
bool render_csv_is_formula(const char *text, size_t size);

void render_csv_string(render_csv *csv, const sdtf_string *string);

/* A number or boolean as it is, a string as text, an array or object as its JSON. Null is empty.
 * Under a type of real numbers, .NET's strings for NaN and the infinities are numbers. */
void render_csv_value(render_csv *csv, const sdtf_value *value, sdtf_type type);

/* Appends an attribute's heading. A name that could be taken for one of the `fixed` headings gets
 * "attributes." in front. */
void render_csv_heading(render_csv *csv, const sdtf_string *name, const char *const *fixed,
                        size_t count);

/* What `scratch` holds, as text; `scratch` is emptied. */
void render_csv_buffer(render_csv *csv, render_buffer *scratch);

#endif
