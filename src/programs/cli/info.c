#include "programs/cli/attributes.h"
#include "programs/cli/describe.h"
#include "programs/cli/input.h"
#include "programs/cli/model.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "reader/os/compiler.h"

static void add_text(render_buffer *out, const char *name, const sdtf_string *text)
{
    if (text->data) {
        render_format(out, "%-13s", name);
        render_label(out, text, CLI_TEXT_BYTES);
        render_char(out, '\n');
    }
}

static sdtf_status add_summary(render_buffer *out, const sdtf_asset *asset, sdtf_error *error)
{
    sdtf_info info;
    sdtf_status status = sdtf_get_info(asset, &info, error);
    if (status)
        return status;
    bool binary = info.format == SDTF_FORMAT_BINARY;
    render_format(out, "%-13ssdTF, %s\n", "format", binary ? "binary" : "JSON");
    add_text(out, "version", &info.version);
    add_text(out, "generator", &info.generator);
    add_text(out, "copyright", &info.copyright);
    render_format(out, "%-13s%s", "size", spell_size(info.file_size).text);
    if (binary)
        render_format(out, " (content %s, attached buffer %s)", spell_size(info.content_size).text,
                      spell_size(info.attached_size - info.index_size).text);
    render_char(out, '\n');
    if (info.index_size)
        render_format(out, "%-13s%s\n", "index", spell_size(info.index_size).text);
    for (sdtf_array array = 0; sdtf_array_name(array); array++)
        render_format(out, "%-13s%s\n", sdtf_array_name(array),
                      spell_grouped(sdtf_count(asset, array)).text);
    return SDTF_OK;
}

static sdtf_status add_chunk(render_buffer *out, const sdtf_asset *asset, sdtf_index index,
                             sdtf_error *error)
{
    sdtf_node chunk;
    render_reader reader = {.asset = asset};
    sdtf_status status = sdtf_get_chunk(asset, index, &chunk, error);
    return status ? status : cli_describe_node(out, &reader, &chunk, error);
}

static sdtf_status add_type(render_buffer *out, const sdtf_asset *asset, sdtf_index index,
                            sdtf_error *error)
{
    sdtf_type_hint hint;
    sdtf_status status = sdtf_get_type_hint(asset, index, &hint, error);
    if (!status)
        render_label(out, &hint.name, CLI_LABEL_BYTES);
    return status;
}

static sdtf_status add_buffer(render_buffer *out, const sdtf_asset *asset, sdtf_index index,
                              sdtf_error *error)
{
    sdtf_buffer buffer;
    sdtf_status status = sdtf_get_buffer(asset, index, &buffer, error);
    if (status)
        return status;
    if (buffer.uri.data)
        render_label(out, &buffer.uri, CLI_LABEL_BYTES);
    else
        render_text(out, "attached");
    render_format(out, "  (%s)", spell_size(buffer.length).text);
    return SDTF_OK;
}

static const struct list {
    const char *title, *more;
    sdtf_array array;
    sdtf_status (*add_row)(render_buffer *, const sdtf_asset *, sdtf_index, sdtf_error *);
} lists[] = {
    {"Chunks", "more chunk", SDTF_CHUNKS, add_chunk},
    {"Types", "more type", SDTF_TYPE_HINTS, add_type},
    {"Buffers", "more buffer", SDTF_BUFFERS, add_buffer},
};

static void add_more(render_buffer *out, uint32_t count, const char *noun)
{
    if (count > 0)
        render_format(out, "  ... %s\n", spell_count(count, noun).text);
}

static sdtf_status add_list(render_buffer *out, const sdtf_asset *asset, const struct list *list,
                            sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    sdtf_index count = sdtf_count(asset, list->array);
    sdtf_index shown = 0;
    if (count > 0)
        render_format(out, "\n%s\n", list->title);
    for (; !status && shown < count && shown < CLI_SHOWN_ROWS; shown++) {
        render_text(out, "  ");
        status = list->add_row(out, asset, shown, error);
        render_char(out, '\n');
    }
    add_more(out, count - shown, list->more);
    return status;
}

/* The views by content type. The last row holds those of every type past the first few. */
typedef struct census {
    sdtf_string types[CLI_SHOWN_ROWS];
    size_t type_count;
    struct {
        uint32_t views, gzipped;
        uint64_t bytes;
    } rows[CLI_SHOWN_ROWS + 1];
} census;

static sdtf_status count_views(const sdtf_asset *asset, census *found, sdtf_error *error)
{
    sdtf_view view;
    sdtf_cursor *cursor = NULL;
    sdtf_status status = sdtf_cursor_open(asset, SDTF_VIEWS, &cursor, error);
    while (!status && (status = sdtf_cursor_view(cursor, &view, error)) == SDTF_OK) {
        size_t row = 0;
        while (row < found->type_count &&
               sdtf_string_compare(&found->types[row], &view.content_type) != 0)
            row++;
        if (row == found->type_count && row < CLI_SHOWN_ROWS)
            found->types[found->type_count++] = view.content_type;
        found->rows[row].views++;
        found->rows[row].gzipped += view.encoding == SDTF_ENCODING_GZIP;
        if (SDTF_ADD_OVERFLOWS(found->rows[row].bytes, view.length, &found->rows[row].bytes))
            found->rows[row].bytes = UINT64_MAX;
    }
    sdtf_cursor_close(cursor);
    return status == SDTF_END ? SDTF_OK : status;
}

static sdtf_status add_views(render_buffer *out, const sdtf_asset *asset, sdtf_error *error)
{
    census found = {0};
    sdtf_status status = count_views(asset, &found, error);
    if (found.type_count > 0)
        render_text(out, "\nViews\n");
    for (size_t row = 0; row < found.type_count; row++) {
        render_text(out, found.types[row].size ? "  " : "  no content type");
        render_label(out, &found.types[row], CLI_LABEL_BYTES);
        render_format(out, "  (%s, %s", spell_count(found.rows[row].views, "view").text,
                      spell_size(found.rows[row].bytes).text);
        if (found.rows[row].gzipped)
            render_format(out, ", %s as gzip", spell_grouped(found.rows[row].gzipped).text);
        render_text(out, ")\n");
    }
    add_more(out, found.rows[CLI_SHOWN_ROWS].views, "more view");
    return status;
}

static sdtf_status add_report(render_buffer *out, const sdtf_asset *asset, sdtf_error *error)
{
    sdtf_status status = add_summary(out, asset, error);
    for (size_t i = 0; !status && i < sizeof lists / sizeof *lists; i++) {
        status = add_list(out, asset, &lists[i], error);
        if (!status && lists[i].array == SDTF_CHUNKS)
            status = cli_list_attributes(out, asset, error);
    }
    return status ? status : add_views(out, asset, error);
}

static int print_info(const cli_call *call, cli_input *input)
{
    sdtf_error error;
    bool json = cli_has(call, "json");
    uint64_t mark = render_mark(call->out);
    sdtf_status status = (json ? render_info : add_report)(call->out, input->asset, &error);
    if (status)
        render_undo(call->out, mark);
    else if (json)
        render_char(call->out, '\n');
    return cli_result(call, input->name, status, &error);
}

static int run(const cli_call *call)
{
    return cli_with_input(call, CLI_NEED_RECORDS, print_info, cli_describe_model);
}

const cli_command cli_command_info = {
    .name = "info",
    .summary = "summarize a file",
    .operands = "FILE",
    .description = "Shows the format, version, generator, sizes and the number of records in each "
                   "array, then the chunks, the attributes with their types, and the types, "
                   "buffers and views. For a gs-JSON model it counts "
                   "each level and gives the bounding box.",
    .flags = (const cli_flag[]){{"json", CLI_SWITCH, NULL, "print JSON", 0, 0}, {0}},
    .groups = CLI_READS,
    .examples = (const cli_example[]){{"sdtf info tower.sdtf", "What is in the file."},
                                      {"sdtf info https://example.com/tower.sdtf --json",
                                       "The counts of a remote file, without fetching its views."},
                                      {0}},
    .run = run,
};
