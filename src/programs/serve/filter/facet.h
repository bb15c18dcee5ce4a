/* What items are told apart by: their chunk, branch or type, or an attribute. Many items get their
 * value from one record, their source, so what follows from a value is worked out once a source. */
#ifndef SERVE_FACET_H
#define SERVE_FACET_H

#include "programs/common/records.h"

enum { SERVE_DEEPEST_LIST = 4 };

typedef struct serve_facet {
    sdtf_array array; /* of the sources */
    const char *name; /* of the attribute */
} serve_facet;

/* The names are those that totals are grouped by. The facet points into `name`. */
serve_facet serve_facet_named(const char *name);

/* A place's source in each array that can hold one, or SDTF_NONE. */
typedef struct serve_sources {
    sdtf_index chunk, node, type_hint, attributes;
} serve_sources;

serve_sources serve_sources_of(const sdtf_step *step);

/* One more than the source's index, and so 0 where the place has none. */
size_t serve_facet_source(const serve_facet *facet, const serve_sources *sources);

/* A source's value, and a way through its elements. A list has those of the lists inside it too,
 * but no null. Anything else is its own one element, and so is a colour, a point or a plane. */
typedef struct serve_elements {
    sdtf_value whole; /* absent or null if there is none */
    sdtf_type type;
    bool started;
    size_t depth;
    sdtf_iterator lists[SERVE_DEEPEST_LIST];
} serve_elements;

sdtf_status serve_facet_read(const serve_facet *facet, render_reader *reader, size_t source,
                             serve_elements *out, sdtf_error *error);
bool serve_elements_next(serve_elements *elements, sdtf_value *out);

/* An order in which values are equal whatever their escapes and white space. */
int serve_order_values(const sdtf_value *a, const sdtf_value *b);

/* The mean of the finite numbers among the elements; NaN if there is none. `*only` becomes false if
 * another element is no number of any kind. */
double serve_elements_mean(serve_elements elements, bool *only);

#endif
