/* Values that are spelled inside a JSON string. Each function is false for any other text. */
#ifndef SDTF_VALUES_SPELLINGS_H
#define SDTF_VALUES_SPELLINGS_H

#include "sdtf.h"

/* A JSON number, or "NaN", "Infinity" or "-Infinity" as .NET writes them. */
bool sdtf_read_real(const sdtf_value *value, double *out);

/* Whether the value is a string that starts as a number does: "12", "-0,5", "3 m". */
bool sdtf_is_number_as_text(const sdtf_value *value);

bool sdtf_read_character(const sdtf_string *string, uint32_t *out);
bool sdtf_read_guid(const sdtf_string *string, sdtf_guid *out);

/* In lower case, with a NUL after it. */
enum { SDTF_GUID_ROOM = 37 };
void sdtf_print_guid(const sdtf_guid *guid, char *out);

/* The older colour: "126, 156, 255", with an optional alpha last. */
bool sdtf_read_color_string(const sdtf_string *string, sdtf_color *out);

/* With `wildcards`, a level may be *, which sets its bit there. */
bool sdtf_read_path(const sdtf_string *string, sdtf_path *out, uint32_t *wildcards);

#endif
