/* jsmn, which decides where the members of every record lie. It lets much through that is not JSON,
 * so it gets only text that has been checked. */
#ifndef SDTF_JSON_TOKENS_H
#define SDTF_JSON_TOKENS_H

#include "reader/json/outline.h"

/* A member of an object, with the span of its value. */
typedef void (*sdtf_member_fn)(void *user, const sdtf_string *key, const char *begin,
                               const char *end);

/* Tokenizes an object where it lies, in bounded memory. False if jsmn refuses it. */
bool sdtf_tokenize_members(const sdtf_value *object, sdtf_member_fn member, void *user);

/* ---- The token index: jsmn's tokens for all of a small text, made once and kept ---- */

enum { SDTF_TOKEN_INDEX_LIMIT = 16384 };

typedef struct sdtf_token_index sdtf_token_index;

/* Also fills the members of an outline that sdtf_outline_start has begun. If the text is no valid
 * object, `*out` is NULL and nothing is said: faults are left to the outline, so that they do not
 * depend on a file's size. Free the index with sdtf_free. */
sdtf_status sdtf_token_index_build(const sdtf_text *text, sdtf_outline *outline,
                                   sdtf_token_index **out, sdtf_error *error);

/* An element of an outlined array. If it is an object, `member` gets its members. */
sdtf_value sdtf_token_index_element(const sdtf_token_index *index, const sdtf_text *text,
                                    uint32_t array, uint32_t element, sdtf_member_fn member,
                                    void *user);

#endif
