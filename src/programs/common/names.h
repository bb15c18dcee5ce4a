/* A set of strings from a file, numbered in the order in which they came. */
#ifndef RENDER_NAMES_H
#define RENDER_NAMES_H

#include "sdtf.h"

/* Zeroed, it is empty. Adding costs a move of the index, so keep it to thousands. */
typedef struct render_names {
    sdtf_string *names;
    uint32_t *sorted;
    uint32_t count, capacity;
} render_names;

/* The name's number, after adding it if it is new; SDTF_NONE if memory runs out. `guess` is tried
 * first, since neighbouring records tend to have the same names in the same order. */
uint32_t render_names_add(render_names *set, const sdtf_string *name, uint32_t guess);
void render_names_free(render_names *set);

/* The string is one of a JSON text, and so stands between quotes. */
bool render_is_guid(const sdtf_string *string);

#endif
