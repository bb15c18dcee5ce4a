/* Walks, selects, sums and reads in bulk. The filters are made of the asset's own texts, so that a
 * fuzzer changes them too: the generator is a condition and the copyright a branch. */
#include "fuzz/targets.h"

#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 48, COLUMN_SIZE = 16 };

/* Returns how many items it met. */
static uint64_t walk(trial *run, const sdtf_asset *asset, const sdtf_filter *filter, bool skips)
{
    sdtf_walk *steps;
    if (!passed(run, sdtf_walk_open(asset, NULL, filter, &steps, &run->error)))
        return 0;
    uint64_t items = 0;
    uint32_t open = 0;
    sdtf_step step;
    for (sdtf_status status = SDTF_OK; status != SDTF_END;) {
        status = sdtf_walk_next(steps, &step, &run->error);
        if (!passed(run, status)) {
            if (status == SDTF_ERROR_LIMIT || status == SDTF_ERROR_MEMORY)
                break;
            continue;
        }
        open += step.kind == SDTF_STEP_ENTER;
        REQUIRE(step.depth + 1 == open);
        open -= step.kind == SDTF_STEP_LEAVE;
        items += step.kind == SDTF_STEP_ITEM;
        see_number(run, step.kind == SDTF_STEP_ITEM ? step.item.index : step.node->index);
        see_bytes(run, step.path[step.depth].data, step.path[step.depth].size);
        if (skips && step.kind != SDTF_STEP_LEAVE && step.position % 3 > 0)
            (step.position % 3 == 1 ? sdtf_walk_skip_items : sdtf_walk_skip_node)(steps);
    }
    sdtf_walk_close(steps);
    REQUIRE(!filter || !filter->limit || items <= filter->limit);
    return items;
}

static void read_in_bulk(trial *run, const sdtf_asset *asset, const sdtf_filter *filter,
                         uint64_t items)
{
    sdtf_extent extent;
    if (!passed(run, sdtf_read_doubles(asset, NULL, filter, NULL, 0, &extent, &run->error)))
        return;
    REQUIRE(extent.items == items || fell_short(run));
    if (extent.numbers == 0 || extent.numbers > 1 << 16)
        return;
    size_t count = (size_t)extent.numbers;
    float *floats = malloc(count * sizeof *floats);
    if (passed(run, sdtf_read_floats(asset, NULL, filter, floats, count, &extent, &run->error)))
        see_bytes(run, floats, count * sizeof *floats);
    else
        REQUIRE(fell_short(run));
    free(floats);
}

static void select_items(trial *run, const sdtf_asset *asset, const sdtf_filter *filter)
{
    sdtf_selection *selection;
    if (!passed(run, sdtf_select(asset, filter, &selection, &run->error)))
        return;
    sdtf_index left = sdtf_selection_count(selection);
    for (sdtf_index i = 0; (i = sdtf_selection_next(selection, i)) != SDTF_NONE; i++, left--) {
        REQUIRE(i < sdtf_count(asset, SDTF_ITEMS));
        see_number(run, i);
    }
    REQUIRE(left == 0);
    sdtf_selection_close(selection);
}

static void sum(trial *run, const sdtf_asset *asset, const sdtf_filter *filter, const char *name)
{
    sdtf_stats stats;
    if (!passed(run, sdtf_get_stats(asset, filter, name, &stats, &run->error)))
        return;
    REQUIRE(stats.count == 0 || stats.min <= stats.max);
    see_number(run, stats.count);
    see_bytes(run, &stats.sum, sizeof stats.sum);
}

static sdtf_status see_row(void *user, const sdtf_totals_row *row, sdtf_error *error)
{
    (void)error;
    REQUIRE(row->places > 0 && (row->stats.count == 0 || row->stats.min <= row->stats.max));
    see_bytes(user, row->group[2].data, row->group[2].size);
    see_bytes(user, &row->stats.sum, sizeof row->stats.sum);
    return SDTF_OK;
}

static void total(trial *run, const sdtf_asset *asset, const sdtf_filter *filter, const char *name,
                  uint64_t places)
{
    const char *by[] = {"chunk", "branch", name};
    sdtf_totals_options options = {.by = by, .by_count = COUNT_OF(by)};
    sdtf_totals_row all;
    if (passed(run, sdtf_get_totals(asset, filter, &options, see_row, run, &all, &run->error)))
        REQUIRE(all.places == places || fell_short(run));
}

static void check_note(void *user, const char *note)
{
    (void)user;
    REQUIRE(*note && !strchr(note, '\n'));
}

/* Reads every byte that Arrow says the column has. */
static void see_column(trial *run, const struct ArrowArray *column, sdtf_column_type type)
{
    size_t rows = (size_t)column->length, nulls = rows;
    const uint8_t *valid = type == SDTF_COLUMN_NULL ? NULL : column->buffers[0];
    for (size_t row = 0; valid && row < rows; row++)
        nulls -= valid[row / 8] >> row % 8 & 1;
    REQUIRE(column->null_count == (int64_t)nulls);
    if (valid && type < SDTF_COLUMN_NUMBERS)
        see_bytes(run, column->buffers[1], type == SDTF_COLUMN_BOOLEAN ? (rows + 7) / 8 : rows * 8);
    for (size_t row = 0; type >= SDTF_COLUMN_NUMBERS && row < rows; row++) {
        const int32_t *at = (const int32_t *)column->buffers[1] + row;
        size_t size = (size_t)(at[1] - at[0]);
        REQUIRE(at[0] <= at[1]);
        if (type == SDTF_COLUMN_TEXT)
            see_utf8(run, (const char *)column->buffers[2] + *at, size);
        else
            see_bytes(run, (const double *)column->children[0]->buffers[1] + *at, size * 8);
    }
}

uint64_t read_table(trial *run, const sdtf_asset *asset, const sdtf_filter *filter,
                    sdtf_column_type of_area, uint32_t batch_rows)
{
    const sdtf_table_column chosen[] = {{.name = "Area", .type = of_area}, {.name = "value"}};
    sdtf_table_options options = {.batch_rows = batch_rows,
                                  .columns = chosen,
                                  .column_count = of_area ? COUNT_OF(chosen) : 0,
                                  .note = check_note};
    sdtf_table *table;
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    uint64_t rows = 0;
    if (!passed(run, sdtf_table_open(asset, filter, &options, &table, &run->error)))
        return UINT64_MAX;
    if (passed(run, sdtf_table_stream(table, &stream, &run->error))) {
        if (stream.get_schema(&stream, &schema) == 0)
            schema.release(&schema);
        for (struct ArrowArray batch; stream.get_next(&stream, &batch) == 0 && batch.release;
             batch.release(&batch)) {
            rows += (uint64_t)batch.length;
            for (size_t i = 0; i < table->column_count; i++)
                see_column(run, batch.children[i], table->columns[i].type);
        }
        /* The survey has found types that fit. */
        sdtf_status status = sdtf_table_stream_error(&stream, &run->error);
        REQUIRE(of_area || status != SDTF_ERROR_TYPE);
        REQUIRE(!passed(run, status) || rows == table->row_count);
        stream.release(&stream);
    }
    rows = table->row_count;
    sdtf_table_close(table);
    return rows;
}

static void find(trial *run, const sdtf_asset *asset, const char *name, const char *branch)
{
    sdtf_node chunk;
    sdtf_node node;
    sdtf_string label;
    if (!passed(run, sdtf_find_chunk(asset, name, &chunk, &run->error)))
        return;
    if (passed(run, sdtf_node_label(asset, &chunk, &label, &run->error)))
        see_string(run, &label);
    if (passed(run, sdtf_find_branch(asset, &chunk, branch, &node, &run->error)))
        see_number(run, node.index);
}

void run_queries(trial *run, const sdtf_asset *asset)
{
    char condition[TEXT_SIZE] = "Area>10";
    char branch[TEXT_SIZE] = "{*}";
    char chunk[TEXT_SIZE] = "0";
    char type[TEXT_SIZE] = "geometry.*";
    sdtf_info info;
    sdtf_node last;
    sdtf_type_hint hint;
    if (passed(run, sdtf_get_info(asset, &info, &run->error)) && info.copyright.data) {
        sdtf_string_decode(&info.generator, condition, TEXT_SIZE);
        sdtf_string_decode(&info.copyright, branch, TEXT_SIZE);
    }
    sdtf_index chunks = sdtf_count(asset, SDTF_CHUNKS);
    if (chunks > 1 && passed(run, sdtf_get_chunk(asset, chunks - 1, &last, &run->error)))
        sdtf_string_decode(&last.name, chunk, TEXT_SIZE);
    if (chunks > 1 && passed(run, sdtf_get_type_hint(asset, 0, &hint, &run->error)))
        sdtf_string_decode(&hint.name, type, TEXT_SIZE);

    const char *where[] = {condition};
    const sdtf_filter filters[] = {{.chunk = chunk, .branch = branch},
                                   {.type = type, .limit = 5},
                                   {.where = where, .where_count = 1, .note = check_note}};
    const sdtf_column_type area_types[] = {SDTF_COLUMN_AUTO, SDTF_COLUMN_AUTO, SDTF_COLUMN_DOUBLE};
    walk(run, asset, NULL, true);
    find(run, asset, chunk, branch);
    sum(run, asset, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        uint64_t places = walk(run, asset, &filters[i], false);
        read_in_bulk(run, asset, &filters[i], places);
        if (i > 0)
            total(run, asset, &filters[i], i == 1 ? "type" : "Area", places);
        uint64_t rows = read_table(run, asset, &filters[i], area_types[i], 64);
        REQUIRE(rows == places || rows == UINT64_MAX || fell_short(run));
        if (i == 1)
            select_items(run, asset, &filters[i]);
        else
            sum(run, asset, &filters[i], i ? "Area" : NULL);
    }
    double column[COLUMN_SIZE];
    sdtf_index count = sdtf_count(asset, SDTF_ITEMS);
    count = count < COLUMN_SIZE ? count : COLUMN_SIZE;
    if (passed(run, sdtf_read_column_doubles(asset, "Area", 0, count, column, &run->error)))
        see_bytes(run, column, count * sizeof *column);
}
