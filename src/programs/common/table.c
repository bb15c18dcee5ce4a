#include "programs/common/table.h"

#include "programs/common/text.h"

#include <stdlib.h>

#define FIXED_COLUMNS (sizeof fixed / sizeof *fixed)
#define MOST_COLUMNS 16384 /* of Excel and LibreOffice */

static const char *const fixed[] = {"chunk", "path",  "position",   "item",
                                    "type",  "value", "bufferView", "id"};

typedef struct table {
    render_buffer *out;
    render_csv *csv;
    render_buffer scratch;
    render_reader *reader;
    render_names *columns;
    bool *seen;       /* by set of attributes: whether its names have columns */
    sdtf_item *cells; /* of the row being made, by column; `json` is absent where there is none */
} table;

/* Gives each attribute of an item a column, and puts it in `cells` once those exist. */
static sdtf_status place_attributes(table *job, const sdtf_item *item, sdtf_error *error)
{
    sdtf_attributes set;
    sdtf_attribute each;
    sdtf_status status = render_read_attributes(job->reader, item->attributes, &set, error);
    for (uint32_t column = 0; !status && sdtf_attributes_next(&set, &each); column++) {
        uint32_t known = job->columns->count;
        column = render_names_add(job->columns, &each.name, column);
        if (column == SDTF_NONE)
            return render_no_memory(error);
        if (column >= MOST_COLUMNS - FIXED_COLUMNS)
            return sdtf_set_error(error, SDTF_ERROR_LIMIT,
                                  "the items have more attributes than a spreadsheet has columns "
                                  "(16,384); filter them, or take JSON");
        if (job->cells && column >= known)
            return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
        if (job->cells)
            job->cells[column] = each.item;
    }
    return status;
}

static sdtf_status find_columns(void *user, sdtf_walk *walk, const sdtf_step *step,
                                sdtf_error *error)
{
    (void)walk;
    table *job = user;
    sdtf_index set = step->item.attributes;
    if (step->kind != SDTF_STEP_ITEM || set == SDTF_NONE || job->seen[set])
        return SDTF_OK;
    job->seen[set] = true;
    return place_attributes(job, &step->item, error);
}

static void print_header(table *job)
{
    for (size_t i = 0; i < FIXED_COLUMNS; i++)
        render_format(job->out, "%s%s", i ? "," : "", fixed[i]);
    for (uint32_t i = 0; i < job->columns->count; i++) {
        render_char(job->out, ',');
        render_csv_heading(job->csv, &job->columns->names[i], fixed, FIXED_COLUMNS);
    }
    render_csv_end_row(job->csv);
}

/* A hint that cannot be read leaves a string as text. */
static void add_value(table *job, const sdtf_item *item)
{
    sdtf_type type = SDTF_TYPE_NONE;
    if (item->value.kind == SDTF_STRING)
        sdtf_get_type(job->reader->asset, item->type_hint, &type, NULL);
    render_csv_value(job->csv, &item->value, type);
}

static void add_fixed_cells(table *job, const sdtf_step *step, const render_links *links)
{
    render_buffer *out = job->out;
    render_uint(out, step->chunk);
    render_char(out, ',');
    for (uint32_t level = 0; level <= step->depth; level++) {
        if (level > 0)
            render_char(&job->scratch, '/');
        render_decoded(&job->scratch, &step->path[level]);
    }
    render_csv_buffer(job->csv, &job->scratch);
    render_uint_after(out, ",", step->position);
    render_uint_after(out, ",", step->item.index);
    render_char(out, ',');
    render_csv_string(job->csv, &links->type);
    render_char(out, ',');
    add_value(job, &step->item);
    render_char(out, ',');
    if (links->view != SDTF_NONE)
        render_uint(out, links->view);
    render_char(out, ',');
    render_csv_string(job->csv, &links->id);
}

/* An attribute's value; its accessor if it has no other. */
static sdtf_status add_attribute_cell(table *job, const sdtf_item *cell, sdtf_error *error)
{
    render_links links;
    if (cell->value.kind > SDTF_NULL || cell->accessor == SDTF_NONE) {
        add_value(job, cell);
        return SDTF_OK;
    }
    sdtf_status status = render_read_links(job->reader, cell, &links, error);
    render_accessor(&job->scratch, &links);
    render_csv_buffer(job->csv, &job->scratch);
    return status;
}

static sdtf_status print_row(void *user, sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    (void)walk;
    table *job = user;
    render_links links;
    if (step->kind != SDTF_STEP_ITEM)
        return SDTF_OK;
    sdtf_status status = render_read_links(job->reader, &step->item, &links, error);
    if (!status)
        status = place_attributes(job, &step->item, error);
    if (status)
        return status;
    uint64_t mark = render_mark(job->out);
    add_fixed_cells(job, step, &links);
    for (uint32_t i = 0; !status && i < job->columns->count; i++) {
        render_char(job->out, ',');
        if (job->cells[i].json.kind != SDTF_ABSENT)
            status = add_attribute_cell(job, &job->cells[i], error);
        job->cells[i].json.kind = SDTF_ABSENT;
    }
    render_csv_end_row(job->csv);
    if (status)
        render_undo(job->out, mark);
    return job->out->failure ? SDTF_END : status;
}

/* With a filter this pass also finds a wrong name before anything is printed. The next one gives
 * the filter's notes. */
sdtf_status render_find_columns(render_tour tour, render_names *out, sdtf_error *error)
{
    size_t sets = sdtf_count(tour.reader->asset, SDTF_ATTRIBUTES);
    if (sets == 0 && !tour.filter)
        return SDTF_OK;
    sdtf_filter quiet = tour.filter ? *tour.filter : (sdtf_filter){0};
    quiet.note = NULL;
    tour.filter = &quiet;
    table job = {.reader = tour.reader, .columns = out, .seen = calloc(sets + 1, sizeof(bool))};
    sdtf_status status =
        job.seen ? render_visit(&tour, find_columns, &job, error) : render_no_memory(error);
    free(job.seen);
    return status == SDTF_ERROR_CYCLE ? SDTF_OK : status;
}

sdtf_status render_table(const render_tour *tour, render_names *columns, render_csv *csv,
                         sdtf_error *error)
{
    table job = {.out = tour->out,
                 .csv = csv,
                 .reader = tour->reader,
                 .columns = columns,
                 .cells = calloc((size_t)columns->count + 1, sizeof *job.cells)};
    if (!job.cells)
        return render_no_memory(error);
    print_header(&job);
    sdtf_status status = render_visit(tour, print_row, &job, error);
    free(job.cells);
    render_free(&job.scratch);
    return status;
}
