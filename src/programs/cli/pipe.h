/* A binary sdTF from a pipe or socket, read without keeping its attached buffer in memory. */
#ifndef CLI_PIPE_H
#define CLI_PIPE_H

#include "sdtf.h"

typedef struct cli_pipe cli_pipe;

/* Whether `fd` is a pipe or socket that brings what may be a binary sdTF. It takes no byte. */
bool cli_pipe_is_binary(int fd);

/* For a reader that needs the views in any order: copies such a pipe into a file without a name,
 * and gives its descriptor. That is -1, with no byte taken, if no such file can be made. `begun`
 * is NULL, or the same pipe where it rests after its content. */
sdtf_status cli_pipe_spool(int fd, const cli_pipe *begun, int *out, sdtf_error *error);

/* Reads to the end of the content. The descriptor stays the caller's, and must stay open. Close
 * `*out` even if this fails; the asset lives until then. */
sdtf_status cli_pipe_open(int fd, const sdtf_options *options, bool wants_views, cli_pipe **out,
                          const sdtf_asset **asset, sdtf_error *error);

/* Reads the rest, once, and passes on views as sdtf_read_views does, if there is a callback. */
sdtf_status cli_pipe_finish(cli_pipe *pipe, const sdtf_index *views, size_t count,
                            sdtf_piece_fn callback, void *user, sdtf_error *error);

bool cli_pipe_rests_after_content(const cli_pipe *pipe);

void cli_pipe_close(cli_pipe *pipe);

#endif
