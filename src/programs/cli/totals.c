#include "programs/cli/columns.h"
#include "programs/cli/csv.h"
#include "programs/cli/describe.h"
#include "programs/cli/figures.h"
#include "programs/cli/report.h"
#include "programs/cli/shapes.h"
#include "programs/common/figures.h"
#include "programs/common/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef enum form { TABLE, JSON, CSV } form;

typedef struct report {
    const cli_call *call;
    form form;
    const char *const *headings; /* of the figures */
    size_t figure_count;
    sdtf_totals_options options;
    render_csv csv;
    render_buffer cells; /* of the table for people */
    uint64_t rows;
} report;

static void begin_csv(report *job)
{
    job->csv = cli_csv_begin(job->call);
    for (size_t i = 0; i < job->options.by_count; i++) {
        const char *name = job->options.by[i];
        sdtf_string heading = {name, strlen(name), false};
        if (strchr(name, '.'))
            render_csv_string(&job->csv, &heading);
        else
            render_csv_heading(&job->csv, &heading, job->headings, job->figure_count);
        render_char(job->csv.out, ',');
    }
    for (size_t i = 0; i < job->figure_count; i++)
        render_format(job->csv.out, "%s%s", i ? "," : "", job->headings[i]);
    render_csv_end_row(&job->csv);
}

static void add_headings(report *job)
{
    for (size_t i = 0; i < job->options.by_count + job->figure_count; i++) {
        size_t keys = job->options.by_count;
        render_plain(&job->cells, i < keys ? job->options.by[i] : job->headings[i - keys]);
        render_char(&job->cells, '\t');
    }
}

/* The row without a group is that of all groups together. */
static void add_label(render_buffer *cells, const sdtf_value *group, size_t key)
{
    sdtf_string text;
    if (!group)
        render_text(cells, key == 0 ? "(all)" : "");
    else if (group[key].kind == SDTF_NULL)
        render_text(cells, "(none)");
    else if (sdtf_value_string(&group[key], &text, NULL) == SDTF_OK && text.size > 0)
        render_label(cells, &text, CLI_LABEL_BYTES);
    else
        render_preview(cells, &group[key], CLI_LABEL_BYTES);
}

/* Adds all that stands before the figures, and gives the buffer for those. */
static render_buffer *begin_row(report *job, const sdtf_value *group)
{
    render_buffer *out = job->form == TABLE ? &job->cells : job->call->out;
    size_t keys = job->options.by_count;
    if (job->form == CSV && !job->csv.out)
        begin_csv(job);
    if (job->form == JSON) {
        render_char(out, '{');
        render_group(out, group, keys);
        return out;
    }
    for (size_t i = 0; i < keys; i++) {
        if (job->form == CSV) {
            /* A group has no hint, so "-Infinity" is taken for the number that .NET means by it. */
            render_csv_value(&job->csv, &group[i], SDTF_TYPE_DOUBLE);
            render_char(out, ',');
        } else {
            add_label(out, group, i);
            render_char(out, '\t');
        }
    }
    return out;
}

static sdtf_status end_row(report *job, sdtf_error *error)
{
    if (job->form == CSV)
        render_csv_end_row(&job->csv);
    else if (job->form == TABLE)
        render_char(&job->cells, '\t');
    else
        render_text(job->call->out, "}\n");
    job->rows++;
    return job->cells.failure ? render_no_memory(error) : SDTF_OK;
}

/* ---- The figures ---- */

static const char *const number_headings[] = {"items", "count", "sum", "min", "max"};
static const char *const measure_headings[] = {"items", "skipped", "triangles", "length",
                                               "area",  "volume",  "min_x",     "min_y",
                                               "min_z", "max_x",   "max_y",     "max_z"};

/* After the separator. A missing one is NaN. */
static void add_figure(const report *job, render_buffer *out, double figure)
{
    render_char(out, job->form == CSV ? ',' : '\t');
    render_text(out, !isnan(figure) ? spell_double(figure).text : job->form == CSV ? "" : "-");
}

static sdtf_status add_numbers(void *user, const sdtf_totals_row *row, sdtf_error *error)
{
    report *job = user;
    render_buffer *out = begin_row(job, row->group);
    if (job->form == JSON) {
        render_stats(out, &row->stats);
        return end_row(job, error);
    }
    if (job->form == TABLE)
        render_format(out, "%" PRIu64 "\t", row->places);
    render_uint(out, row->stats.count);
    add_figure(job, out, row->stats.sum);
    add_figure(job, out, row->stats.min);
    add_figure(job, out, row->stats.max);
    return end_row(job, error);
}

/* A person is spared the digits that only rounding made. */
static double tidy(double figure, double size)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.10g", fabs(figure) < 1e-10 * size ? 0 : figure);
    return strtod(digits, NULL);
}

static sdtf_status add_measures(void *user, const sdtf_value *group, const sdtf_measures *row,
                                sdtf_error *error)
{
    report *job = user;
    render_buffer *out = begin_row(job, group);
    if (job->form == JSON) {
        render_measures(out, row);
        return end_row(job, error);
    }
    sdtf_xyz min = row->bounds.min, max = row->bounds.max;
    const double reals[] = {row->length, row->area, row->volume, min.x, min.y,
                            min.z,       max.x,     max.y,       max.z};
    const char *separator = job->form == CSV ? "," : "\t";
    render_uint(out, row->items);
    render_uint_after(out, separator, row->skipped);
    render_uint_after(out, separator, row->triangles);
    for (size_t i = 0; i < sizeof reals / sizeof *reals; i++) {
        double size = i < 3 ? 0 : max.x - min.x + max.y - min.y + max.z - min.z;
        double figure = job->form == CSV ? reals[i] : tidy(reals[i], size);
        add_figure(job, out, i >= 3 && !row->has_bounds ? NAN : figure);
    }
    return end_row(job, error);
}

/* ---- The command ---- */

/* A person gains little from one sum over chunks that have nothing to do with each other. */
static report begin_report(const cli_call *call, const char *const *headings, size_t count)
{
    static const char *const by_chunk[] = {"chunk"};
    report job = {.call = call,
                  .form = cli_has(call, "json")  ? JSON
                          : cli_has(call, "csv") ? CSV
                                                 : TABLE,
                  .headings = headings,
                  .figure_count = count,
                  .options = {.attribute = cli_text(call, "attribute"),
                              .by = cli_texts(call, "by"),
                              .by_count = (size_t)cli_number(call, "by", 0)}};
    if (job.form == TABLE && job.options.by_count == 0) {
        job.options.by = by_chunk;
        job.options.by_count = 1;
    }
    if (job.form == TABLE)
        add_headings(&job);
    return job;
}

static bool wants_row_of_all(const report *job)
{
    return job->options.by_count == 0 || (job->form == TABLE && job->rows != 1);
}

static void print_report(report *job)
{
    if (job->form == CSV && !job->csv.out)
        begin_csv(job);
    if (job->form == TABLE)
        cli_print_columns(job->call->out, &job->cells, job->options.by_count, job->figure_count);
}

static int end_report(report *job, const char *name, sdtf_status status, const sdtf_error *error)
{
    cli_csv_end(&job->csv, name);
    render_free(&job->cells);
    return cli_result(job->call, name, status, error);
}

static int add_up(const cli_call *call, cli_input *input)
{
    bool csv = cli_has(call, "csv"); /* which has no column of places */
    report job = begin_report(call, number_headings + csv, SDTF_COUNT(number_headings) - csv);
    sdtf_error error;
    sdtf_totals_row all;
    sdtf_status status =
        sdtf_get_totals(input->asset, call->filter, &job.options,
                        job.options.by_count ? add_numbers : NULL, &job, &all, &error);
    if (!status && wants_row_of_all(&job))
        status = add_numbers(&job, &all, &error);
    if (!status)
        print_report(&job);
    if (!status && all.places > 0)
        cli_note_left_out(call, input->name, &all.stats);
    else if (!status && !call->filter && sdtf_count(input->asset, SDTF_ITEMS) > 0)
        cli_pass_note((void *)input->name, "no item is in a tree; 'sdtf stats' counts such items");
    return end_report(&job, input->name, status, &error);
}

static int measure(const cli_call *call, const cli_input *input, const cli_shapes *shapes)
{
    report job = begin_report(call, measure_headings, SDTF_COUNT(measure_headings));
    sdtf_error error;
    sdtf_measures all;
    sdtf_status status =
        sdtf_get_measures(shapes->geometry, shapes->filter, &job.options,
                          job.options.by_count ? add_measures : NULL, &job, &all, &error);
    if (!status && wants_row_of_all(&job))
        status = add_measures(&job, NULL, &all, &error);
    if (!status)
        print_report(&job);
    return end_report(&job, input->name, status, &error);
}

static int run(const cli_call *call)
{
    cli_shapes shapes;
    int status = cli_csv_check_flags(call);
    if (status || (status = cli_read_shape_flags(call, &shapes)))
        return status;
    if (!cli_has(call, "geometry"))
        return cli_has_shape_flag(call) ? cli_usage(call, "the flags of geometry need --geometry")
                                        : cli_with_input(call, CLI_NEED_RECORDS, add_up, NULL);
    if (cli_has(call, "attribute"))
        return cli_usage(call, "give either --geometry or --attribute");
    cli_input input;
    if (!(status = cli_open(call, call->operands[0], CLI_NEED_ALL, &input)) &&
        !(status = cli_open_shapes(call, &input, &shapes)))
        status = measure(call, &input, &shapes);
    sdtf_geometry_close(shapes.geometry);
    cli_close(&input);
    return status;
}

const cli_command cli_command_totals = {
    .name = "totals",
    .summary = "add up the trees' numbers or geometry, by chunk or any attribute",
    .operands = "FILE",
    .description =
        "Prints the count, sum, minimum and maximum of all numbers in the items' values, or in one "
        "attribute of them, with a row for each group. Every place in a tree counts, so the "
        "figures are those that Grasshopper shows. Sums are exact and then rounded once.\n"
        "With --geometry it prints the items that have a shape, the objects that were skipped, and "
        "the triangles, length, area, volume and bounds of what 'sdtf convert' would draw. Only "
        "closed shapes have a volume.\n"
        "Without --by, the table for people has a row for each chunk, and JSON and CSV have one "
        "row.",
    .flags =
        (const cli_flag[]){CLI_ATTRIBUTE_FLAG,
                           {"geometry", CLI_SWITCH, NULL, "measure the items' shapes", 0, 0},
                           {"by", CLI_TEXTS, "NAME",
                            "group by this attribute, or by chunk, branch or type; may be repeated",
                            0, 0},
                           {"json", CLI_SWITCH, NULL, "print a line of JSON for each row", 0, 0},
                           {"csv", CLI_SWITCH, NULL, "print CSV for a spreadsheet", 0, 0},
                           CLI_CSV_GUARD_FLAG,
                           {0}},
    .groups = CLI_READS | CLI_FILTERS | CLI_SHAPES,
    .examples =
        (const cli_example[]){
            {"sdtf totals tower.sdtf --attribute Area --by Layer", "The area of each layer."},
            {"sdtf totals tower.sdtf --chunk Areas --by branch --csv", "The sum of each branch."},
            {"sdtf totals tower.sdtf --geometry --by Layer", "Measure each layer's shapes."},
            {0}},
    .run = run,
};
