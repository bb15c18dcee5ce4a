/* The outline of a JSON object: where the members of interest lie, how many elements each has, and
 * a mark for every segment from which any element can be found. It checks the object's own grammar;
 * inside a member it follows only strings and brackets. */
#ifndef SDTF_JSON_OUTLINE_H
#define SDTF_JSON_OUTLINE_H

#include "reader/json/marks.h"
#include "reader/json/text.h"

/* Begins an outline of the members that `names` lists, all absent so far, and picks its kernel. */
sdtf_status sdtf_outline_start(const sdtf_text *text, const sdtf_member_name *names,
                               uint32_t name_count, sdtf_outline *out, sdtf_error *error);

/* Gives it room for marks, for a caller that measures arrays itself. */
sdtf_status sdtf_outline_make_room(const sdtf_text *text, sdtf_outline *outline, sdtf_error *error);

/* Makes the pass, on the options' threads. Free the outline even after a failure. */
sdtf_status sdtf_outline_text(const sdtf_text *text, sdtf_outline *outline, sdtf_error *error);
void sdtf_outline_free(sdtf_outline *outline);

/* The member for a key of the root; NULL if the outline does not list it. */
sdtf_member_outline *sdtf_outline_member(sdtf_outline *outline, const sdtf_string *key);

/* As sdtf_skip_value, but far faster on a large array or object if the text has an outline. */
const char *sdtf_outline_skip(const sdtf_text *text, const char *at, const char *end);

/* Where an element's text starts: after the bracket or comma before it. For `index` equal to the
 * count, that is after the closing bracket. So element i ends one byte before i + 1 starts. */
const char *sdtf_outline_seek(const sdtf_outline *outline, const sdtf_member_outline *array,
                              uint32_t index);

/* The same, from the start of an earlier element; cheaper if that is near. */
const char *sdtf_outline_seek_from(const sdtf_outline *outline, const sdtf_member_outline *array,
                                   const char *known, uint32_t known_index, uint32_t index);

/* The element whose text holds `at`, and where that text starts. */
uint32_t sdtf_outline_locate(const sdtf_outline *outline, const sdtf_member_outline *array,
                             const char *at, const char **start);

/* Calls back for every member of the root as it is written, repeated and unknown ones too. The key
 * is checked, and the value's span is not. Any status but SDTF_OK stops the pass. */
typedef sdtf_status (*sdtf_root_member_fn)(void *user, const sdtf_string *key, const char *begin,
                                           const char *end, sdtf_error *error);

sdtf_status sdtf_root_members(const sdtf_text *text, sdtf_root_member_fn callback, void *user,
                              sdtf_error *error);

#endif
