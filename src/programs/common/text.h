/* Strings and JSON values as text. Nothing here emits a raw control character (C0, DEL or
 * C1) or invalid UTF-8, whatever it is given, except where it says so. */
#ifndef RENDER_TEXT_H
#define RENDER_TEXT_H

#include "programs/common/numbers.h"

/* ---- JSON ---- */

/* In quotes. render_string keeps the file's escapes, and gives null for an absent string. */
void render_quoted(render_buffer *out, const char *text);
void render_string(render_buffer *out, const sdtf_string *string);

/* The same without the quotes, for a string that is not absent. */
void render_characters(render_buffer *out, const sdtf_string *string);

/* `key` and the string, unless that is absent. */
void render_optional(render_buffer *out, const char *key, const sdtf_string *string);

/* With the file's digits and escapes, on one line or on indented ones; null for an absent value. */
void render_value(render_buffer *out, const sdtf_value *value);
void render_pretty(render_buffer *out, const sdtf_value *value);

/* With the file's own tabs and line breaks as well. */
void render_json_text(render_buffer *out, const sdtf_value *value);

/* ---- For a person to read ---- */

/* Without quotes, and with control characters spelled as \u001b. */
void render_plain(render_buffer *out, const char *text);

/* The same for text of several lines, which keeps its tabs and line breaks. */
void render_lines(render_buffer *out, const char *text, size_t size);

/* Whether render_lines would change nothing. */
bool render_is_text(const char *text, size_t size);

/* As render_plain for a decoded string, and a value on one line. Both end in "..." past `most`
 * bytes. */
void render_label(render_buffer *out, const sdtf_string *string, size_t most);
void render_preview(render_buffer *out, const sdtf_value *value, size_t most);

/* Appends the decoded string as it is, control characters too. `out` must have no sink. */
void render_decoded(render_buffer *out, const sdtf_string *string);

#endif
