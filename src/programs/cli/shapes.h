/* What the commands that read geometry share. */
#ifndef CLI_SHAPES_H
#define CLI_SHAPES_H

#include "programs/cli/input.h"
#include "sdtf_geometry.h"

typedef struct cli_shapes {
    sdtf_geometry_options options;
    sdtf_geometry *geometry;
    const sdtf_filter *filter; /* the call's, or `own` */
    sdtf_filter own;
    bool whole_model; /* of a gs-JSON model, not only its objects are read */
} cli_shapes;

/* Whether any flag of the group CLI_SHAPES was given. */
bool cli_has_shape_flag(const cli_call *call);

/* A flag's number, or 0 without it. Returns an exit status; `wanted` words the bounds. */
int cli_read_real(const cli_call *call, const char *name, double least, double most,
                  const char *wanted, double *out);

/* Each returns an exit status, having reported any failure. The first reads the flags, and the
 * second takes an input of any format. Close `geometry` either way. */
int cli_read_shape_flags(const cli_call *call, cli_shapes *out);
int cli_open_shapes(const cli_call *call, cli_input *input, cli_shapes *shapes);

#endif
