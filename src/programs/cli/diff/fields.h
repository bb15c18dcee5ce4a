/* What differs between two partners: for a person, or as the names in a JSON array. */
#ifndef DIFF_FIELDS_H
#define DIFF_FIELDS_H

#include "programs/cli/diff/side.h"

typedef struct diff_fields {
    diff_side *sides;
    render_buffer *out;
    bool json;
    size_t count; /* that have been printed */
} diff_fields;

/* Each takes A's and B's. A node is given as an item with no index and no value. */
void diff_print_fields(diff_fields *fields, const sdtf_item *items);
void diff_print_names(diff_fields *fields, const sdtf_string *a, const sdtf_string *b);

#endif
