#include "layers/table/tape.h"

#include <string.h>

enum { MOST_BYTES = 32 << 20 };

/* One allocation, so that it gets huge pages. Those that stay empty cost nothing. */
sdtf_status sdtf_tape_start(sdtf_tape *tape, const sdtf_asset *asset, size_t rows,
                            sdtf_error *error)
{
    sdtf_context *context = asset->context;
    if (rows < SDTF_BLOCK_ROWS || sdtf_count(asset, SDTF_TYPE_HINTS) >= UINT16_MAX ||
        context->options.flags & SDTF_FORCE_PLAIN)
        return SDTF_OK;
    uint64_t bytes = context->options.limits.max_memory / 16;
    bytes = bytes < MOST_BYTES ? bytes : MOST_BYTES;
    bytes = bytes < asset->text.size ? bytes : asset->text.size;
    sdtf_status status;
    tape->blocks = sdtf_allocate_zeroed(context, rows / SDTF_BLOCK_ROWS + 1, sizeof *tape->blocks,
                                        &status, error);
    if (tape->blocks && (tape->cells = sdtf_allocate(context, bytes, 1, &status, error)))
        tape->room = (size_t)bytes / sizeof *tape->cells;
    return status;
}

void sdtf_tape_add(sdtf_tape *tape, size_t block, const sdtf_taped_cells *cells)
{
    size_t at = atomic_fetch_add(&tape->used, cells->count);
    if (at + cells->count > tape->room)
        return;
    memcpy(tape->cells + at, cells->data, cells->count * sizeof *cells->data);
    tape->blocks[block] =
        (struct sdtf_taped_block){tape->cells + at, tape->cells + at + cells->count};
}
