#include "programs/cli/import/import.h"

#include "programs/cli/import/cells.h"
#include "programs/cli/import/decode.h"
#include "programs/cli/import/lines.h"
#include "programs/cli/import/table.h"
#include "programs/cli/report.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <ctype.h>
#include <strings.h>

enum { TABLE = 1, LINES = 2 };

/* The words that a flag takes, in any letter case. No value is 0. */
typedef struct choice {
    const char *word;
    int value;
} choice;

static const choice formats[] = {
    {"csv", TABLE}, {"tsv", TABLE}, {"jsonl", LINES}, {"ndjson", LINES}, {0}};
static const choice marks[] = {{"point", '.'}, {".", '.'}, {"comma", ','}, {",", ','}, {0}};
static const choice separators[] = {{"tab", '\t'},
                                    {"\\t", '\t'},
                                    {"\t", '\t'},
                                    {"comma", ','},
                                    {"semicolon", ';'},
                                    {"space", ' '},
                                    {" ", ' '},
                                    {"none", IMPORT_NO_SEPARATOR},
                                    {0}};
static const choice encodings[] = {
    {"utf-8", IMPORT_UTF8},          {"utf8", IMPORT_UTF8},
    {"utf-16", IMPORT_UTF16},        {"utf-16le", IMPORT_UTF16_LITTLE},
    {"utf-16be", IMPORT_UTF16_BIG},  {"windows-1252", IMPORT_WINDOWS_1252},
    {"cp1252", IMPORT_WINDOWS_1252}, {0}};

/* The formats that each flag is for. */
static const choice flags[] = {{"branch-by", TABLE},    {"items", TABLE},
                               {"column-type", TABLE},  {"separator", TABLE},
                               {"decimal", TABLE},      {"header-line", TABLE},
                               {"base", LINES},         {"encoding", TABLE | LINES},
                               {"from", TABLE | LINES}, {0}};

static int choose(const choice *choices, const char *word)
{
    while (choices->word && (!word || strcasecmp(choices->word, word) != 0))
        choices++;
    return choices->value;
}

/* `format` is 0 for an asset. */
static int check_flags(const cli_call *call, int format, const char *ending)
{
    static const char *const inputs[] = {NULL, "a table", "lines of JSON",
                                         "a table or lines of JSON"};
    for (const choice *flag = flags; flag->word; flag++)
        if (cli_has(call, flag->word) && !(flag->value & format))
            return cli_usage(call, "--%s is for %s%s", flag->word, inputs[flag->value], ending);
    return CLI_OK;
}

static int read_table_flags(const cli_call *call, import_options *out)
{
    const char *separator = cli_text(call, "separator"), *decimal = cli_text(call, "decimal");
    out->separator = (char)choose(separators, separator);
    if (separator && ispunct((uint8_t)*separator) && *separator != '"' && !separator[1])
        out->separator = *separator;
    if (separator && !out->separator)
        return cli_usage(call, "--separator takes one sign such as ';', or tab, space or none");
    out->decimal = (char)choose(marks, decimal);
    if (decimal && !out->decimal)
        return cli_usage(call, "--decimal takes point or comma");
    out->header_line = cli_number(call, "header-line", 0);
    if (cli_has(call, "header-line") && out->header_line == 0)
        out->header_line = IMPORT_NO_HEADER;
    out->items = cli_text(call, "items");
    out->branch_by = cli_texts(call, "branch-by");
    out->column_types = cli_texts(call, "column-type");
    for (const char *const *each = out->column_types; *each; each++) {
        const char *equals = strrchr(*each, '=');
        if (!equals || !import_takes_type(sdtf_type_from_name(equals + 1)))
            return cli_usage(call,
                             "--column-type takes NAME=TYPE, with a type such as string, boolean, "
                             "int32, double or geometry.point3d; not '%s'",
                             *each);
    }
    return CLI_OK;
}

int cli_read_import_flags(const cli_call *call, cli_import *out)
{
    const char *file = call->operands[0], *from = cli_text(call, "from"), *dot = strrchr(file, '.');
    const char *encoding = cli_text(call, "encoding"), *base = cli_text(call, "base");
    int format = choose(formats, from ? from : dot ? dot + 1 : NULL);
    *out = (cli_import){.read = format == TABLE   ? import_csv
                                : format == LINES ? import_jsonl
                                                  : NULL,
                        .options = {.encoding = (import_encoding)choose(encodings, encoding),
                                    .reading = call->options,
                                    .note = cli_pass_note}};
    if (from && !format)
        return cli_usage(call, "--from takes csv or jsonl; an asset is known by its bytes");
    if (encoding && !out->options.encoding)
        return cli_usage(call,
                         "--encoding takes utf-8, utf-16, utf-16le, utf-16be or windows-1252");
    if (base && strcmp(base, "-") == 0 && strcmp(file, "-") == 0)
        return cli_usage(call, "IN and --base cannot both be standard input");
    int result = check_flags(call, format, format ? "" : "; give --from if IN is that");
    return result == CLI_OK ? read_table_flags(call, &out->options) : result;
}

int cli_open_import(const cli_call *call, const cli_import *import, cli_input *input)
{
    int result = cli_open_or_read(call, call->operands[0], import->read != NULL, input);
    return result == CLI_OK && input->format ? check_flags(call, 0, ", but IN is an asset")
                                             : result;
}

static int write_text(const cli_import *import, import_job *job, cli_input *input,
                      sdtf_output output, const sdtf_write_options *options)
{
    if (import_decode(job, &input->text) &&
        sdtf_writer_open(output, options, &job->writer, &job->error) == SDTF_OK &&
        import->read(job)) {
        render_free(&input->text);
        sdtf_writer_finish(job->writer, &job->error);
    }
    sdtf_writer_close(job->writer);
    return cli_written(input->name, job->error.status, &job->error);
}

/* Filters and geometry need an asset to read, which waits in a file without a name. */
static int read_as_asset(const cli_import *import, import_job *job, cli_input *input)
{
    const char *folder = NULL;
    int fd, failure = sdtf_os_open_scratch(&folder, true, &fd);
    if (failure)
        return console_fail(input->name, "cannot make a temporary file in %s: %s", folder,
                            system_reason(failure));
    sdtf_write_options options = {.form = SDTF_WRITE_BINARY, .limits = job->options.reading.limits};
    int result = write_text(import, job, input, sdtf_output_fd(fd), &options);
    if (result == CLI_OK)
        result = cli_adopt_file(input, fd);
    sdtf_os_close(fd);
    return result;
}

int cli_run_import(const cli_call *call, const cli_import *import, cli_input *input,
                   const cli_destination *to)
{
    import_job job = {.options = import->options};
    const char *file = cli_text(call, "base");
    cli_call unfiltered = *call;
    cli_input base = {.fd = -1};
    sdtf_os_info old;
    unfiltered.filter = NULL;
    int result = file ? cli_open(&unfiltered, file, CLI_NEED_ALL, &base) : CLI_OK;
    if (result == CLI_OK && base.format == SDTF_FORMAT_GS_JSON)
        result = cli_read_as_sdtf(&base);
    job.options.base = base.asset;
    job.options.note_user = (void *)input->name;
    job.options.needs_lines = !to || cli_would_replace(to, &old);
    if (result == CLI_OK)
        result = to ? write_text(import, &job, input, to->output, &to->options)
                    : read_as_asset(import, &job, input);
    cli_close(&base);
    return result;
}
