/* Where the survey found the values of the first rows, so that a stream need not match their
 * records again. That halves its time. The tape is of limited size, and rows that are not on it are
 * read. */
#ifndef SDTF_TABLE_TAPE_H
#define SDTF_TABLE_TAPE_H

#include "reader/asset/asset.h"

enum { SDTF_BLOCK_ROWS = 2048 };

typedef struct sdtf_taped_cell {
    uint32_t at, size; /* of its value in the content; the size is 0 for a null */
    uint16_t field;
    uint16_t hint; /* one more than its index, so 0 for SDTF_NONE */
} sdtf_taped_cell;

typedef SDTF_ARRAY_OF(sdtf_taped_cell) sdtf_taped_cells;

/* Zero it to start. */
typedef struct sdtf_tape {
    sdtf_taped_cell *cells; /* NULL if nothing is taped */
    size_t room;
    atomic_size_t used;
    struct sdtf_taped_block {
        const sdtf_taped_cell *begin, *end; /* NULL if the block is not taped */
    } * blocks;
} sdtf_tape;

sdtf_status sdtf_tape_start(sdtf_tape *tape, const sdtf_asset *asset, size_t rows,
                            sdtf_error *error);

/* Copies the cells of a whole block of rows, if there is room. Any thread may call it. */
void sdtf_tape_add(sdtf_tape *tape, size_t block, const sdtf_taped_cells *cells);

/* Whether that many cells of one block are worth collecting. */
static inline bool sdtf_tape_takes(const sdtf_tape *tape, size_t cells)
{
    return cells <= 64 * (size_t)SDTF_BLOCK_ROWS &&
           atomic_load_explicit(&tape->used, memory_order_relaxed) + cells <= tape->room;
}

#endif
