/* Aligns two lists, A and B: finds the elements that stayed, in near linear time. */
#ifndef DIFF_ALIGN_H
#define DIFF_ALIGN_H

#include "sdtf.h"

/* A stretch of each list. */
typedef struct diff_span {
    uint32_t a, a_end, b, b_end;
} diff_span;

typedef struct diff_aligner {
    uint64_t *hashes[2]; /* of each element of A and of B */
    /* If set, this tells equal elements, and it is enough that most of those have equal hashes. */
    bool (*equal)(void *user, uint32_t a, uint32_t b);
    void *user;
    uint32_t *partners;     /* for each element of A, that of B, or SDTF_NONE */
    struct diff_cell *grid; /* NULL at first; the owner frees it */
} diff_aligner;

/* Gives partners, in rising order, to elements of the span, of which none has one yet. It aims for
 * the fewest removed, added and replaced elements. False if memory runs out. */
bool diff_align(diff_aligner *aligner, diff_span span);

/* Takes from `rest` the next stretch between partners in which both lists have elements. */
bool diff_next_gap(const uint32_t *partners, diff_span *rest, diff_span *gap);

#endif
