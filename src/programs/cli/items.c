#include "programs/cli/csv.h"
#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/table.h"

typedef struct listing {
    render_buffer *out;
    render_reader reader;
} listing;

static sdtf_status print_line(void *user, sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    (void)walk;
    listing *job = user;
    if (step->kind != SDTF_STEP_ITEM)
        return SDTF_OK;
    sdtf_status status = render_step(job->out, &job->reader, step, error);
    if (!status)
        render_char(job->out, '\n');
    return job->out->failure ? SDTF_END : status;
}

static sdtf_status print_table(const cli_call *call, const char *name, const render_tour *tour,
                               sdtf_error *error)
{
    render_names columns = {0};
    sdtf_status status = render_find_columns(*tour, &columns, error);
    if (!status) {
        render_csv csv = cli_csv_begin(call);
        status = render_table(tour, &columns, &csv, error);
        cli_csv_end(&csv, name);
    }
    render_names_free(&columns);
    return status;
}

static int list_items(const cli_call *call, cli_input *input)
{
    sdtf_error error;
    listing job = {.out = call->out};
    render_tour tour = {call->filter, &call->options.limits, &job.reader, call->out,
                        input->excerpt ? input->excerpt->numbers : NULL};
    sdtf_status status = render_reader_open(&job.reader, input->asset, &error);
    if (!status && cli_has(call, "csv"))
        status = print_table(call, input->name, &tour, &error);
    else if (!status)
        status = render_visit(&tour, print_line, &job, &error);
    render_reader_close(&job.reader);
    return cli_result(call, input->name, status, &error);
}

static int run(const cli_call *call)
{
    int status = cli_csv_check_flags(call);
    const sdtf_filter *filter = call->filter ? call->filter : &(sdtf_filter){0};
    sdtf_gs_choice first = {SDTF_NONE, filter->chunk, filter->branch, .limit = filter->limit};
    bool few = filter->limit && !filter->type && !filter->where_count;
    return status ? status
                  : cli_with_excerpt(call, CLI_NEED_RECORDS, few ? &first : NULL, list_items);
}

const cli_command cli_command_items = {
    .name = "items",
    .summary = "list the items as lines of JSON, or as CSV",
    .operands = "FILE",
    .description = "Prints a line of JSON for each place where an item hangs in a tree, in tree "
                   "order: its chunk, path, position, index, type, value, accessor and attributes. "
                   "Values keep the digits that the file has, and what is absent is left out.",
    .flags =
        (const cli_flag[]){{"csv", CLI_SWITCH, NULL,
                            "print CSV for a spreadsheet, with a column for each attribute", 0, 0},
                           CLI_CSV_GUARD_FLAG,
                           {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples = (const cli_example[]){{"sdtf items tower.sdtf --type 'geometry.*' --limit 5",
                                       "The first five geometric items."},
                                      {"sdtf items tower.sdtf --chunk 0 --branch '{0;*}'",
                                       "Some branches of the first chunk."},
                                      {"sdtf items tower.sdtf --where 'Area>10' --csv > parts.csv",
                                       "The large parts, as a table."},
                                      {0}},
    .run = run,
};
