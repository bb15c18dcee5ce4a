#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "programs/system/system.h"

typedef struct copy {
    render_buffer *into;
    uint64_t size;
} copy;

static sdtf_status on_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    const copy *job = user;
    render_bytes(job->into, piece->bytes.data, piece->bytes.size);
    console_progress("Reading", piece->offset + piece->bytes.size, job->size);
    if (job->into->failure)
        return sdtf_set_error(error, SDTF_ERROR_CANCELLED, system_reason(job->into->failure));
    return SDTF_OK;
}

static int find_view(const cli_call *call, const cli_input *input, sdtf_view *view)
{
    sdtf_error error;
    sdtf_accessor accessor = {.view = (sdtf_index)cli_number(call, "view", 0)};
    if (cli_has(call, "item")) {
        sdtf_item item;
        if (sdtf_get_item(input->asset, (sdtf_index)cli_number(call, "item", 0), &item, &error))
            return cli_error(input->name, &error);
        if (item.accessor == SDTF_NONE)
            return console_fail(
                input->name,
                "/items/%u: has no accessor, and so no bytes; 'sdtf get' prints its value",
                item.index);
        if (sdtf_get_accessor(input->asset, item.accessor, &accessor, &error))
            return cli_error(input->name, &error);
    }
    if (sdtf_get_view(input->asset, accessor.view, view, &error))
        return cli_error(input->name, &error);
    return CLI_OK;
}

/* Decodes, and looks at the whole, before any of it is printed. */
static int print_whole(const cli_call *call, cli_input *input, const sdtf_view *view, bool decode)
{
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    sdtf_blob blob = {0};
    render_buffer stored = {0};
    if (decode && !input->piped) {
        status = sdtf_view_decode(input->asset, view->index, &blob, &error);
    } else {
        copy job = {&stored, view->length};
        status = cli_read_views(input, &view->index, 1, on_piece, &job, &error);
        blob = (sdtf_blob){.data = (const uint8_t *)stored.data, .size = stored.size};
        if (!status && decode)
            status = sdtf_view_decode_stored(input->asset, view->index,
                                             (sdtf_bytes){blob.data, blob.size}, &blob, &error);
    }
    int result = status ? cli_error(input->name, &error) : CLI_OK;
    if (!status && system_is_terminal(STDOUT_FILENO) &&
        !render_is_text((const char *)blob.data, blob.size))
        result =
            console_fail(input->name,
                         "/bufferViews/%u: is not text, so it is not written to a terminal; send "
                         "it to a file or a pipe",
                         view->index);
    if (result == CLI_OK)
        render_bytes(call->out, blob.data, blob.size);
    sdtf_blob_free(&blob);
    render_free(&stored);
    return result;
}

static int print_view(const cli_call *call, cli_input *input)
{
    sdtf_view view = {0};
    int found = find_view(call, input, &view);
    if (found != CLI_OK)
        return found;
    bool decode = view.encoding != SDTF_ENCODING_NONE && !cli_has(call, "raw");
    if (decode || system_is_terminal(STDOUT_FILENO))
        return print_whole(call, input, &view, decode);
    sdtf_error error;
    copy job = {call->out, view.length};
    sdtf_status status = cli_read_views(input, &view.index, 1, on_piece, &job, &error);
    return cli_result(call, input->name, status, &error);
}

static int run(const cli_call *call)
{
    if (cli_has(call, "view") == cli_has(call, "item"))
        return cli_usage(call, "give either --view N or --item N");
    return cli_with_input(call, CLI_NEED_PASS, print_view, NULL);
}

const cli_command cli_command_cat = {
    .name = "cat",
    .summary = "write a buffer view's bytes to standard output",
    .operands = "FILE",
    .description =
        "Writes the bytes of one buffer view, inflated if they are stored as gzip. From a "
        "URL, only the content and that view are fetched. Only text is written to a "
        "terminal.",
    .flags =
        (const cli_flag[]){
            {"view", CLI_NUMBER, "N", "the buffer view's index, from 0", 0, SDTF_NONE - 1},
            {"item", CLI_NUMBER, "N", "the view that this item's accessor names", 0, SDTF_NONE - 1},
            {"raw", CLI_SWITCH, NULL, "write the bytes as they are stored", 0, 0},
            {0}},
    .groups = CLI_READS,
    .examples =
        (const cli_example[]){{"sdtf cat tower.sdtf --view 0 > view.bin", "Save the first view."},
                              {"sdtf cat https://example.com/tower.sdtf --item 7 > part.3dm",
                               "Fetch one item's data."},
                              {0}},
    .run = run,
};
