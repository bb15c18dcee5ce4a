/* What a Rhino item is, for `tree` and `get`. */
#ifndef CLI_RHINO_H
#define CLI_RHINO_H

#include "programs/cli/input.h"
#include "sdtf_geometry.h"

/* Zero it and set `input` to start. */
typedef struct cli_rhino {
    const cli_input *input;
    sdtf_geometry *geometry;
    uint64_t spent_ms;
    uint64_t passed_over; /* items that would have cost too much to describe */
} cli_rhino;

/* Both append nothing for any other item. The first gives "  mesh, 1,204 faces", and the second a
 * comma and the member "rhino". */
void cli_add_rhino_summary(render_buffer *out, cli_rhino *rhino, const sdtf_item *item);
void cli_add_rhino_member(render_buffer *out, cli_rhino *rhino, const sdtf_item *item);

/* Tells of those that were passed over. */
void cli_rhino_end(cli_rhino *rhino);

#endif
