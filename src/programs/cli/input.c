#include "programs/cli/input.h"

#include "programs/cli/pipe.h"
#include "programs/cli/report.h"
#include "programs/common/media.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

/* ---- URLs ---- */

/* A URL without its user, password and query, which often are secrets. */
static char *public_name(const char *url)
{
    const char *host = strstr(url, "//") + 2;
    const char *rest = host + strcspn(host, "/?#");
    while (rest > host && rest[-1] != '@')
        rest--;
    render_buffer name = {0};
    render_bytes(&name, url, (size_t)(host - url));
    render_bytes(&name, rest, strcspn(rest, "?#"));
    render_char(&name, '\0');
    if (name.failure)
        render_free(&name);
    return name.data;
}

static sdtf_status on_download(void *user, uint64_t done, uint64_t size, sdtf_error *error)
{
    (void)error;
    if (!((cli_input *)user)->passing)
        console_progress("Downloading", done, size);
    return SDTF_OK;
}

bool cli_is_url(const char *file)
{
    return strncasecmp(file, "http://", 7) == 0 || strncasecmp(file, "https://", 8) == 0;
}

/* By their spelling alone: two spellings of one origin do not match, and two origins never do. */
static bool same_origin(const char *a, const char *b)
{
    if (!cli_is_url(a) || !cli_is_url(b))
        return false;
    const char *host = strstr(a, "//") + 2;
    size_t size = (size_t)(host - a) + strcspn(host, "/?#");
    return strncasecmp(a, b, size) == 0 && strcspn(b + size, "/?#") == 0;
}

/* A variable outlives the call that it was set for, so its token is bound to one server. */
static void take_ambient_token(const cli_input *input, const char *file, sdtf_http_options *http)
{
    const char *token = getenv("SDTF_TOKEN"), *home = getenv("SDTF_TOKEN_ORIGIN");
    const char *trusted = http->origin ? http->origin : input->remote ? file : home;
    if (!token || !*token)
        return;
    if (home && same_origin(home, trusted)) {
        http->bearer_token = token;
        http->origin = home;
    } else if (input->remote && !(home && cli_is_url(home))) {
        console_note(NULL, "SDTF_TOKEN is not sent until SDTF_TOKEN_ORIGIN names its server, as in "
                           "https://example.com");
    }
}

static void set_http_options(const cli_call *call, const char *file, cli_input *input)
{
    const char *token = cli_text(call, "token");
    input->http = (sdtf_http_options){
        .flags = cli_has(call, "allow-network") ? SDTF_HTTP_OTHER_ORIGINS : 0,
        .attempts = cli_has(call, "retries") ? (uint32_t)cli_number(call, "retries", 0) + 1 : 0,
        .timeout_ms = (uint32_t)cli_number(call, "timeout", 0) * 1000,
        .max_download = cli_number(call, "max-download", 0),
        .bearer_token = token && *token ? token : NULL,
        .headers = cli_texts(call, "header"),
        .origin = cli_text(call, "origin"),
        .ca_file = cli_text(call, "ca-file"),
        .progress = on_download,
        .progress_user = input,
    };
    if (!token)
        take_ambient_token(input, file, &input->http);
}

/* ---- Opening ---- */

static int prepare(const cli_call *call, const char *file, cli_input *input)
{
    bool is_stdin = strcmp(file, "-") == 0;
    *input = (cli_input){.name = is_stdin ? "standard input" : file,
                         .remote = cli_is_url(file),
                         .options = call->options,
                         .fd = -1};
    set_http_options(call, file, input);
    if (input->remote) {
        input->name = input->public_name = public_name(file);
        if (!input->public_name)
            return console_fail(NULL, "out of memory");
    }
#ifdef CLI_HAS_HTTP
    if (!input->remote && cli_has(call, "allow-network")) {
        input->options.resolve = sdtf_http_resolve;
        input->options.resolve_user = &input->http;
    }
#endif
    if (is_stdin && system_is_terminal(STDIN_FILENO))
        return cli_usage(call, "standard input is a terminal; pipe a file in, or name one");
    cli_guard_name(input->name);
    if (call->filter)
        call->filter->note_user = (void *)input->name;
    return CLI_OK;
}

/* The descriptor that the input is read through, or -1 if the library opens it by name. */
static int open_descriptor(const char *file, cli_input *input)
{
    sdtf_os_info about;
    if (strcmp(file, "-") == 0)
        return STDIN_FILENO;
    if (!input->remote && sdtf_os_examine(-1, file, &about) == 0 && about.pipe)
        sdtf_os_open(file, &input->fd);
    return input->fd;
}

/* Off Linux each look into a pipe costs a copy of it, so a "no" is remembered. */
static bool is_binary_pipe(int fd, cli_input *input)
{
    input->no_binary_pipe = input->no_binary_pipe || !cli_pipe_is_binary(fd);
    return !input->no_binary_pipe;
}

static sdtf_status open_source(const char *file, int fd, cli_input *input, sdtf_error *error)
{
#ifdef CLI_HAS_HTTP
    if (input->remote)
        return sdtf_http_source(file, &input->http, &input->options, &input->source, error);
#else
    if (input->remote)
        return sdtf_set_error(error, SDTF_ERROR_UNSUPPORTED,
                              "this sdtf was built without HTTP; download the file first");
#endif
    if (input->text.data)
        return sdtf_source_memory(input->text.data, input->text.size, &input->options,
                                  &input->source, error);
    if (fd < 0)
        return sdtf_source_path(file, &input->options, &input->source, error);
    int spool = -1;
    sdtf_status status =
        is_binary_pipe(fd, input) ? cli_pipe_spool(fd, NULL, &spool, error) : SDTF_OK;
    if (!status)
        status = sdtf_source_fd(spool >= 0 ? spool : fd, &input->options, &input->source, error);
    sdtf_os_close(spool);
    return status;
}

bool cli_is_3dm(const sdtf_view *view)
{
    return sdtf_string_equals(&view->content_type, RENDER_3DM);
}

static bool has_3dm_view(const sdtf_asset *asset)
{
    sdtf_view view;
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_VIEWS); i++)
        if (sdtf_get_view(asset, i, &view, NULL) == SDTF_OK && cli_is_3dm(&view))
            return true;
    return false;
}

/* Goes on from a temporary file, if one can be made. */
static sdtf_status leave_pipe(int fd, cli_input *input, sdtf_error *error)
{
    int spool = -1;
    sdtf_status status = cli_pipe_spool(fd, input->pipe, &spool, error);
    if (!status && spool >= 0) {
        status = sdtf_open_fd(spool, &input->options, &input->owned, error);
        cli_pipe_close(input->pipe);
        input->pipe = NULL;
        input->piped = false;
        input->asset = input->owned;
    }
    sdtf_os_close(spool);
    return status;
}

static sdtf_status open_pipe(int fd, cli_need need, cli_input *input, sdtf_error *error)
{
    input->format = SDTF_FORMAT_BINARY;
    input->piped = true;
    sdtf_status status = cli_pipe_open(fd, &input->options, need == CLI_NEED_PASS, &input->pipe,
                                       &input->asset, error);
    if (!status && need == CLI_NEED_RHINO && cli_pipe_rests_after_content(input->pipe) &&
        has_3dm_view(input->asset))
        status = leave_pipe(fd, input, error);
    /* Read on, so that a cut file fails as it does from a path, and the writer is not cut off. */
    if (!status && input->piped && need != CLI_NEED_PASS)
        status = cli_pipe_finish(input->pipe, NULL, 0, NULL, NULL, error);
    return status;
}

static sdtf_status open_whole(const char *file, int fd, cli_input *input, sdtf_error *error)
{
    sdtf_status status = open_source(file, fd, input, error);
    if (!status)
        status = sdtf_source_format(input->source, &input->format, error);
    if (status || input->format == SDTF_FORMAT_GS_JSON)
        return status;
    status = sdtf_open_source(input->source, &input->owned, error);
    input->source = NULL;
    input->asset = input->owned;
    return status;
}

int cli_open_source(const cli_call *call, const char *file, cli_input *input)
{
    sdtf_error error;
    int status = prepare(call, file, input);
    if (status == CLI_OK && open_source(file, open_descriptor(file, input), input, &error))
        status = cli_error(input->name, &error);
    return status;
}

int cli_open(const cli_call *call, const char *file, cli_need need, cli_input *input)
{
    sdtf_error error;
    int prepared = prepare(call, file, input);
    if (prepared != CLI_OK)
        return prepared;
    int fd = open_descriptor(file, input);
    sdtf_status status = fd >= 0 && need != CLI_NEED_ALL && is_binary_pipe(fd, input)
                             ? open_pipe(fd, need, input, &error)
                             : open_whole(file, fd, input, &error);
    return status ? cli_error(input->name, &error) : CLI_OK;
}

/* ---- Text ---- */

int cli_read_whole(int fd, uint64_t most, render_buffer *out)
{
    enum { BLOCK_SIZE = 1 << 20 };
    int failure = 0;
    for (size_t got = BLOCK_SIZE; got == BLOCK_SIZE && !failure; out->size += got) {
        char *room = render_reserve(out, BLOCK_SIZE);
        got = 0;
        failure = room ? sdtf_os_fill(fd, SDTF_OS_NEXT, room, BLOCK_SIZE, &got) : out->failure;
        failure = !failure && out->size + got > most ? EFBIG : failure;
    }
    return failure;
}

static int read_text(const char *file, int fd, cli_input *input)
{
    uint64_t limit = input->options.limits.max_memory;
    bool limited = limit && limit < INT32_MAX;
    int failure = fd < 0 ? sdtf_os_open(file, &input->fd) : 0;
    if (failure)
        return console_fail(input->name, "cannot open: %s", system_reason(failure));
    failure = cli_read_whole(fd < 0 ? input->fd : fd, limited ? limit : INT32_MAX, &input->text);
    if (failure == EFBIG)
        return console_fail(input->name, "has more text than %s",
                            limited ? "--max-memory allows" : "the 2 GiB that sdTF allows");
    return failure ? console_fail(input->name, "cannot read: %s", system_reason(failure)) : CLI_OK;
}

static bool opens_as_asset(const char *file, cli_input *input)
{
    sdtf_error unused;
    if (open_whole(file, -1, input, &unused) == SDTF_OK)
        return true;
    sdtf_source_close(input->source);
    input->source = NULL;
    input->format = 0;
    return false;
}

/* A file is tried as an asset where it lies. A pipe can be read only once, so it is read first. */
static int open_text(const char *file, int fd, cli_input *input)
{
    if (fd < 0 && opens_as_asset(file, input))
        return CLI_OK;
    int result = read_text(file, fd, input);
    if (result == CLI_OK && fd >= 0)
        opens_as_asset(file, input);
    return result;
}

/* The way out, if the library's words for a failure fit a table or lines of JSON. */
static const char *advise_on_text(const cli_input *input, const sdtf_error *error)
{
    bool lines = strstr(error->cause, "the value to end, but found '{'") ||
                 (strstr(error->cause, "other JSON") && strstr(error->cause, "\"path\""));
    if (!lines && !strstr(error->cause, "it starts with"))
        return NULL;
    return input->remote ? "a table or lines of JSON must be downloaded first"
           : lines       ? "for the lines of 'sdtf items' give --from jsonl"
                         : "for a table give --from csv";
}

int cli_open_or_read(const cli_call *call, const char *file, bool takes_text, cli_input *input)
{
    sdtf_error error;
    int prepared = prepare(call, file, input);
    if (prepared != CLI_OK)
        return prepared;
    int fd = open_descriptor(file, input);
    if (takes_text && !input->remote)
        return open_text(file, fd, input);
    if (open_whole(file, fd, input, &error) == SDTF_OK)
        return CLI_OK;
    const char *advice = advise_on_text(input, &error);
    return advice ? console_fail(input->name, "%s; %s", error.message, advice)
                  : cli_error(input->name, &error);
}

int cli_adopt_file(cli_input *input, int fd)
{
    sdtf_error error;
    sdtf_status status = sdtf_open_fd(fd, &input->options, &input->owned, &error);
    input->format = SDTF_FORMAT_BINARY;
    input->asset = input->owned;
    return status ? cli_error(input->name, &error) : CLI_OK;
}

/* ---- Models ---- */

static sdtf_source *take_source(cli_input *input)
{
    sdtf_source *source = input->source;
    input->source = NULL;
    return source;
}

static void note_omissions(const cli_input *input, uint64_t count)
{
    if (count > 0)
        console_note(input->name,
                     "something is missing or left out in %" PRIu64
                     " place%s; 'sdtf validate' lists %s",
                     count, count == 1 ? "" : "s", count == 1 ? "it" : "them");
}

sdtf_status cli_open_model(cli_input *input, sdtf_gs_model **out, sdtf_error *error)
{
    sdtf_status status = sdtf_gs_open_source(take_source(input), out, error);
    sdtf_gs_info info = {0};
    if (!status)
        sdtf_gs_get_info(*out, &info);
    note_omissions(input, info.omissions);
    return status;
}

static int read_excerpt(cli_input *input, const sdtf_gs_choice *choice)
{
    sdtf_error error;
    if (sdtf_gs_excerpt_open(take_source(input), choice, &input->excerpt, &error))
        return cli_error(input->name, &error);
    note_omissions(input, input->excerpt->omissions);
    input->asset = input->excerpt->asset;
    return CLI_OK;
}

int cli_read_as_sdtf(cli_input *input)
{
    sdtf_error error;
    sdtf_gs_model *model;
    sdtf_status status = cli_open_model(input, &model, &error);
    if (!status)
        status = sdtf_gs_to_asset(model, &input->owned, &error);
    sdtf_gs_close(model);
    input->asset = input->owned;
    return status ? cli_error(input->name, &error) : CLI_OK;
}

/* ---- Using an input ---- */

void cli_close(cli_input *input)
{
    cli_guard_name(NULL);
    sdtf_source_close(input->source);
    sdtf_close(input->owned);
    sdtf_gs_excerpt_close(input->excerpt);
    cli_pipe_close(input->pipe);
    sdtf_os_close(input->fd);
    free(input->public_name);
    render_free(&input->text);
}

sdtf_status cli_read_views(cli_input *input, const sdtf_index *views, size_t count,
                           sdtf_piece_fn callback, void *user, sdtf_error *error)
{
    input->passing = true;
    sdtf_status status = input->piped
                             ? cli_pipe_finish(input->pipe, views, count, callback, user, error)
                             : sdtf_read_views(input->asset, views, count, callback, user, error);
    input->passing = false;
    return status;
}

static int with_model(const cli_call *call, cli_need need, cli_input *input, cli_input_fn on_sdtf,
                      cli_model_fn on_gs)
{
    if (need == CLI_NEED_PASS)
        return console_fail(input->name, "this is a gs-JSON model, which has no buffer views; "
                                         "'sdtf convert' writes it as glb, OBJ or sdTF");
    if (!on_gs) {
        int status = cli_read_as_sdtf(input);
        return status == CLI_OK ? on_sdtf(call, input) : status;
    }
    sdtf_error error;
    sdtf_gs_model *model;
    if (cli_open_model(input, &model, &error))
        return cli_error(input->name, &error);
    on_gs(call, model);
    sdtf_gs_close(model);
    return CLI_OK;
}

int cli_with_input(const cli_call *call, cli_need need, cli_input_fn on_sdtf, cli_model_fn on_gs)
{
    cli_input input;
    int status = cli_open(call, call->operands[0], need, &input);
    if (status == CLI_OK)
        status =
            input.asset ? on_sdtf(call, &input) : with_model(call, need, &input, on_sdtf, on_gs);
    cli_close(&input);
    return status;
}

int cli_for_each_file(const cli_call *call, int (*work)(const cli_call *call, const char *file))
{
    int worst = CLI_OK;
    for (size_t i = 0; i < call->operand_count; i++) {
        int status = work(call, call->operands[i]);
        worst = status > worst ? status : worst;
    }
    return worst;
}

int cli_with_excerpt(const cli_call *call, cli_need need, const sdtf_gs_choice *choice,
                     cli_input_fn on_sdtf)
{
    if (!choice)
        return cli_with_input(call, need, on_sdtf, NULL);
    cli_input input;
    int status = cli_open(call, call->operands[0], need, &input);
    if (status == CLI_OK && !input.asset)
        status = read_excerpt(&input, choice);
    if (status == CLI_OK)
        status = on_sdtf(call, &input);
    cli_close(&input);
    return status;
}
