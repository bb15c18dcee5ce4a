/* Decides which chunk, branch and item of A is which of B. */
#ifndef DIFF_PAIR_H
#define DIFF_PAIR_H

#include "programs/cli/diff/side.h"

/* Sets the partners of the two sides' nodes and places. False if memory runs out. */
bool diff_pair(diff_side *sides);

/* Whether a place of A and one of B hold the same, within the tolerance. */
bool diff_same_item(const diff_side *sides, uint32_t a, uint32_t b);

#endif
