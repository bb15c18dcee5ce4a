#include "programs/cli/pipe.h"

#include "programs/cli/report.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define HEADER_SIZE 20
#define CONTENT_LENGTH_AT 12
#define BLOCK_SIZE (1 << 20)
/* The largest asset, with room for stray bytes after it. */
#define LARGEST_PIPE ((UINT64_C(4) << 30) + BLOCK_SIZE)

struct cli_pipe {
    int fd;
    sdtf_stream *stream;
    const sdtf_asset *asset;
    uint64_t done;
    bool ended;
    bool *wanted; /* by view: still to be passed on */
    sdtf_piece_fn callback;
    void *user;
    uint8_t header[HEADER_SIZE];
    uint8_t block[BLOCK_SIZE];
};

bool cli_pipe_is_binary(int fd)
{
    sdtf_os_info about;
    /* Neither JSON, a byte-order mark nor gzip begins as the magic does. */
    return sdtf_os_examine(fd, NULL, &about) == 0 && about.pipe && system_peek(fd) == 's';
}

/* `begun` is NULL, or has read the header and the content. */
static sdtf_status copy_pipe(int from, const cli_pipe *begun, int to, const char *folder,
                             char *block, sdtf_error *error)
{
    sdtf_bytes content = begun ? sdtf_content(begun->asset) : (sdtf_bytes){0};
    int unwritten = begun ? sdtf_os_write(to, begun->header, HEADER_SIZE) : 0;
    unwritten = unwritten ? unwritten : sdtf_os_write(to, content.data, content.size);
    for (uint64_t done = begun ? begun->done : 0; done <= LARGEST_PIPE; done += BLOCK_SIZE) {
        size_t size;
        int failure = sdtf_os_fill(from, SDTF_OS_NEXT, block, BLOCK_SIZE, &size);
        if (failure)
            return sdtf_set_error(error, SDTF_ERROR_IO, system_reason(failure));
        failure = unwritten ? unwritten : sdtf_os_write(to, block, size);
        if (failure) {
            snprintf(block, BLOCK_SIZE, "cannot keep it in a temporary file in %s: %s", folder,
                     system_reason(failure));
            return sdtf_set_error(error, SDTF_ERROR_IO, block);
        }
        /* What is no asset may have no end, and its start is enough to say what it is. */
        if (size < BLOCK_SIZE || (done == 0 && strncasecmp(block, "sdtf", 4) != 0))
            return SDTF_OK;
        console_progress("Reading", done + BLOCK_SIZE, 0);
    }
    return sdtf_set_error(error, SDTF_ERROR_LIMIT, "is longer than the 4 GiB that sdTF allows");
}

sdtf_status cli_pipe_spool(int fd, const cli_pipe *begun, int *out, sdtf_error *error)
{
    const char *folder = NULL;
    if (sdtf_os_open_scratch(&folder, false, out) != 0)
        return SDTF_OK;
    char *block = malloc(BLOCK_SIZE);
    sdtf_status status =
        block ? copy_pipe(fd, begun, *out, folder, block, error) : render_no_memory(error);
    free(block);
    return status;
}

static sdtf_status on_metadata(void *user, const sdtf_asset *asset, sdtf_error *error)
{
    (void)error;
    ((cli_pipe *)user)->asset = asset;
    return SDTF_OK;
}

static sdtf_status on_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    cli_pipe *pipe = user;
    if (!pipe->wanted || !pipe->wanted[piece->view])
        return SDTF_OK;
    pipe->wanted[piece->view] = !piece->last;
    return pipe->callback(pipe->user, piece, error);
}

/* Pushes the input up to the offset `until`. A read to the header's end leaves it in `block`. */
static sdtf_status pump(cli_pipe *pipe, uint64_t until, sdtf_error *error)
{
    while (!pipe->ended && pipe->done < until) {
        uint8_t *into = pipe->block + (pipe->done < HEADER_SIZE ? pipe->done : 0);
        size_t count,
            wanted = until - pipe->done < BLOCK_SIZE ? (size_t)(until - pipe->done) : BLOCK_SIZE;
        int failure = sdtf_os_read(pipe->fd, SDTF_OS_NEXT, into, wanted, &count);
        if (failure)
            return sdtf_set_error(error, SDTF_ERROR_IO, system_reason(failure));
        pipe->ended = count == 0;
        pipe->done += count;
        sdtf_status status = pipe->ended ? sdtf_stream_finish(pipe->stream, error)
                                         : sdtf_stream_push(pipe->stream, into, count, error);
        if (status)
            return status;
    }
    return SDTF_OK;
}

sdtf_status cli_pipe_open(int fd, const sdtf_options *options, bool wants_views, cli_pipe **out,
                          const sdtf_asset **asset, sdtf_error *error)
{
    cli_pipe *pipe = *out = calloc(1, sizeof *pipe);
    if (!pipe)
        return render_no_memory(error);
    pipe->fd = fd;
    sdtf_stream_handler handler = {
        .user = pipe, .metadata = on_metadata, .piece = wants_views ? on_piece : NULL};
    sdtf_status status = sdtf_stream_open(&handler, options, &pipe->stream, error);
    if (!status)
        status = pump(pipe, HEADER_SIZE, error);
    memcpy(pipe->header, pipe->block, HEADER_SIZE);
    /* Stop exactly at the content's end: which views are wanted is decided from it. */
    uint64_t length = 0;
    for (int i = 3; i >= 0; i--)
        length = length << 8 | pipe->block[CONTENT_LENGTH_AT + i];
    if (!status)
        status = pump(pipe, HEADER_SIZE + length, error);
    /* Still no asset: the stream waits for more, to say what kind of file this is. */
    if (!status && !pipe->asset)
        status = pump(pipe, UINT64_MAX, error);
    *asset = pipe->asset;
    return status;
}

/* The views that did not pass by: those of other buffers, and empty ones, which may have passed
 * before they were asked for. */
static sdtf_status read_others(cli_pipe *pipe, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    for (sdtf_index i = 0; !status && i < sdtf_count(pipe->asset, SDTF_VIEWS); i++) {
        sdtf_view view;
        if (!pipe->wanted[i])
            continue;
        status = sdtf_get_view(pipe->asset, i, &view, error);
        sdtf_location unused;
        if (!status)
            status = sdtf_view_location(pipe->asset, i, &unused, error);
        if (!status && view.length == 0)
            status = on_piece(pipe, &(sdtf_piece){.view = i, .last = true}, error);
        else if (!status)
            status = sdtf_read_views(pipe->asset, &i, 1, on_piece, pipe, error);
    }
    return status;
}

sdtf_status cli_pipe_finish(cli_pipe *pipe, const sdtf_index *views, size_t count,
                            sdtf_piece_fn callback, void *user, sdtf_error *error)
{
    if (!callback)
        return pump(pipe, UINT64_MAX, error);
    sdtf_index all = sdtf_count(pipe->asset, SDTF_VIEWS);
    pipe->callback = callback;
    pipe->user = user;
    pipe->wanted = calloc((size_t)all + 1, sizeof *pipe->wanted);
    if (!pipe->wanted)
        return render_no_memory(error);
    for (size_t i = 0; i < count; i++) {
        assert(views[i] < all);
        pipe->wanted[views[i]] = true;
    }
    sdtf_status status = pump(pipe, UINT64_MAX, error);
    return status ? status : read_others(pipe, error);
}

bool cli_pipe_rests_after_content(const cli_pipe *pipe)
{
    return !pipe->ended && pipe->done == HEADER_SIZE + sdtf_content(pipe->asset).size;
}

void cli_pipe_close(cli_pipe *pipe)
{
    if (!pipe)
        return;
    sdtf_stream_close(pipe->stream);
    free(pipe->wanted);
    free(pipe);
}
