/* Finds the equal hashes of two lists. */
#ifndef DIFF_JOIN_H
#define DIFF_JOIN_H

#include "sdtf.h"

typedef struct diff_hashes {
    const uint64_t *hashes; /* 0 takes no part */
    uint32_t count;
} diff_hashes;

/* The first of some hash in `a` gets the first of that hash in `b` as its partner, the second the
 * second, and so on; the rest get SDTF_NONE. With `unique`, so do all whose hash repeats in either
 * list. False if memory runs out. */
bool diff_join(diff_hashes a, diff_hashes b, bool unique, uint32_t *partners);

#endif
