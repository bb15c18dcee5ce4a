/* CSV as RFC 4180 has it, for spreadsheets. Each function but the first appends one cell, without
 * a comma. Text is always quoted, and gets a leading ' where it would be taken for a formula. */
#ifndef RENDER_CSV_H
#define RENDER_CSV_H

#include "render/buffer.h"
#include "sdtf.h"

#define RENDER_CSV_END "\r\n"

/* The byte-order mark, without which Excel reads the file in a legacy code page. */
void render_csv_begin(render_buffer *out);

void render_csv_string(render_buffer *out, const sdtf_string *string);

/* A number or boolean as it is, a string as text, an array or object as its JSON. Null is empty. */
void render_csv_value(render_buffer *out, const sdtf_value *value);

/* What `scratch` holds, as text; `scratch` is emptied. */
void render_csv_buffer(render_buffer *out, render_buffer *scratch);

#endif
