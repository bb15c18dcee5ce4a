/* A walk through every chunk, for what lists trees. */
#ifndef RENDER_VISIT_H
#define RENDER_VISIT_H

#include "programs/common/records.h"

/* The callback reads through `reader`, and prints to `out`. */
typedef struct render_tour {
    const sdtf_filter *filter;
    const sdtf_limits *limits;
    render_reader *reader;
    render_buffer *out;
    const sdtf_index *numbers; /* optional: by item, the index to give it */
} render_tour;

typedef sdtf_status (*render_step_fn)(void *user, sdtf_walk *walk, const sdtf_step *step,
                                      sdtf_error *error);

/* Calls back for each step, until that or the walk fails. A cycle does not hide the rest: the walk
 * goes on, and then ends with the first cycle as its error. */
sdtf_status render_visit(const render_tour *tour, render_step_fn callback, void *user,
                         sdtf_error *error);

/* Fails if the reader has read far more than was printed. render_visit asks after each step. */
sdtf_status render_check_work(const render_tour *tour, sdtf_error *error);

#endif
