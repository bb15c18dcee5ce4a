/* The OUT operand, and the flags that go with it. */
#ifndef CLI_DESTINATION_H
#define CLI_DESTINATION_H

#include "programs/cli/command.h"
#include "reader/os/os.h"
#include "sdtf_write.h"

/* clang-format off */
#define CLI_DESTINATION_FLAGS(formats) \
    {"to", CLI_TEXT, "FORMAT", formats ", whatever OUT's extension is", 0, 0}, \
    {"embed", CLI_SWITCH, NULL, "put a .jsdtf's views in a data URI, not a .bin", 0, 0}, \
    {"index", CLI_SWITCH, NULL, "store an index, as 'sdtf index' does", 0, 0}, \
    {"gzip", CLI_SWITCH, NULL, "compress every view that has no encoding", 0, 0}, \
    {"level", CLI_NUMBER, "N", "how hard --gzip tries, from 1 to 12 (default: 6)", 1, 12}
/* clang-format on */

typedef struct cli_destination {
    sdtf_output output;
    sdtf_write_options options;
    const char *path; /* NULL for standard output */
    bool obj, glb, gs;
} cli_destination;

#define CLI_ALL_FORMATS "sdtf, jsdtf, glb, obj or gs"

static inline bool cli_wants_shapes(const cli_destination *to)
{
    return to->obj || to->glb || to->gs;
}

/* Returns an exit status, having reported a wrong call. */
int cli_choose_destination(const cli_call *call, const char *file, bool takes_shapes,
                           cli_destination *out);

/* Whether writing would replace a file that holds something, which `old` then describes. */
bool cli_would_replace(const cli_destination *to, sdtf_os_info *old);

/* The exit status for the result of writing, having reported a failure. */
int cli_written(const char *name, sdtf_status status, const sdtf_error *error);

#endif
