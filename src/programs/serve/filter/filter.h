/* A request's conditions as the library's filter. Those that it has no term for are its test. */
#ifndef SERVE_FILTER_H
#define SERVE_FILTER_H

#include "programs/serve/filter/facet.h"
#include "programs/serve/filter/words.h"
#include "programs/serve/patience.h"

typedef struct serve_filter {
    /* Only the texts in `library` point into the target, so a walk on it can outlive a request. */
    sdtf_filter library;
    render_buffer note; /* what it has to say once a walk has ended: lines, and a NUL */
    serve_patience patience;

    render_reader reader;
    bool *wanted_hints; /* by index, where several types are asked for */
    uint64_t *items;    /* by index, where each passes only once */
    bool names_items;
    sdtf_index chunk;      /* that the walk is in */
    uint32_t entered;      /* chunks and nodes so far, which tells its places apart */
    render_buffer address; /* of uint32_t: a chunk, and then positions among siblings */

    serve_words words;
    render_buffer above;          /* of uint32_t, by depth: the words in the names down to there */
    uint32_t *in_hints, *in_sets; /* the words in each, and a bit that says so */

    serve_facet facet;
    render_buffer texts; /* that `facet` and `values` point into */
    sdtf_value values[SERVE_MOST_CONDITIONS];
    size_t value_count;
    double between[2];
    uint8_t *verdicts; /* by the facet's source; NULL if there is no facet */
} serve_filter;

/* The filter must not move. Close it even if this fails. */
sdtf_status serve_filter_open(serve_filter *filter, const sdtf_asset *asset,
                              const serve_target *target, serve_patience patience,
                              sdtf_error *error);
void serve_filter_close(serve_filter *filter);

/* Adds a line to a buffer of notes. */
void serve_keep_note(void *notes, const char *note);

/* ,"note":"...", unless there are none. */
void serve_render_note(render_buffer *out, const render_buffer *notes);

#endif
