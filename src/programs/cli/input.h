/* Opens a FILE operand: a path, a pipe, "-" or a URL, in whatever format its bytes have. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "programs/cli/command.h"
#include "sdtf_gs.h"
#include "sdtf_http.h"

/* What a command will read. It decides how much of a piped binary sdTF is kept. */
typedef enum cli_need {
    CLI_NEED_RECORDS, /* no view's bytes */
    CLI_NEED_RHINO,   /* the same, unless there are 3dm views; then as CLI_NEED_ALL */
    CLI_NEED_PASS,    /* views, through one call of cli_read_views */
    CLI_NEED_ALL      /* any view at any time: a pipe goes into a temporary file */
} cli_need;

typedef struct cli_input {
    const char *name; /* for messages: a URL has lost its password and query */
    sdtf_format format;
    const sdtf_asset *asset;  /* NULL for gs-JSON */
    sdtf_source *source;      /* for gs-JSON; whoever takes it sets this to NULL */
    sdtf_gs_excerpt *excerpt; /* if `asset` is only that of a model */
    render_buffer text;       /* see cli_open_or_read */
    bool remote, piped;       /* `piped`: its views pass by once */

    /* Private. The library keeps pointers to these, so an open input must not move. */
    sdtf_options options;
    sdtf_http_options http;
    sdtf_asset *owned;
    struct cli_pipe *pipe;
    char *public_name;
    int fd;       /* of a named pipe, or -1 */
    bool passing; /* the callback of cli_read_views shows its own progress */
    bool no_binary_pipe;
} cli_input;

/* Each returns an exit status, having reported any failure. Call cli_close either way, after
 * closing whatever took the source. */
int cli_open(const cli_call *call, const char *file, cli_need need, cli_input *input);

/* Sets only `name`, `remote` and `source`, whatever the bytes are. */
int cli_open_source(const cli_call *call, const char *file, cli_input *input);

/* As cli_open with CLI_NEED_ALL, for a command that also reads text. With `takes_text`, an input
 * that is no asset gets no format, and its bytes are in `text`. Without, a failure names --from. */
int cli_open_or_read(const cli_call *call, const char *file, bool takes_text, cli_input *input);

/* Gives such an input the asset that a file holds. The descriptor stays the caller's. */
int cli_adopt_file(cli_input *input, int fd);

void cli_close(cli_input *input);

/* sdtf_read_views for a list of views that exist, also from a pipe. The callback shows progress. */
sdtf_status cli_read_views(cli_input *input, const sdtf_index *views, size_t count,
                           sdtf_piece_fn callback, void *user, sdtf_error *error);

/* Opens the first operand, runs the function for its format, and closes it. Without `on_gs`, a
 * gs-JSON model is read as the sdTF that it converts to. */
typedef int (*cli_input_fn)(const cli_call *call, cli_input *input);
typedef void (*cli_model_fn)(const cli_call *call, const sdtf_gs_model *model);
int cli_with_input(const cli_call *call, cli_need need, cli_input_fn on_sdtf, cli_model_fn on_gs);

/* The same, where a model is read only as far as `choice` says, unless that is NULL. */
int cli_with_excerpt(const cli_call *call, cli_need need, const sdtf_gs_choice *choice,
                     cli_input_fn on_sdtf);

/* Runs `work` for every operand, and returns the worst result. */
int cli_for_each_file(const cli_call *call, int (*work)(const cli_call *call, const char *file));

/* Appends all that is left of `fd`. Returns 0 or an errno, which is EFBIG past `most` bytes. */
int cli_read_whole(int fd, uint64_t most, render_buffer *out);

bool cli_is_url(const char *file);
bool cli_is_3dm(const sdtf_view *view);

/* Takes the source of a gs-JSON input. */
sdtf_status cli_open_model(cli_input *input, sdtf_gs_model **out, sdtf_error *error);

/* Puts the sdTF form of a gs-JSON input in `asset`. Returns an exit status. */
int cli_read_as_sdtf(cli_input *input);

#endif
