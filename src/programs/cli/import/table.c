/* No cell is stored. The rows are sorted by branch, and each keeps the offset of its next cell, so
 * that a column is one step along every row. */
#include "programs/cli/import/table.h"

#include "programs/cli/import/columns.h"

#include <assert.h>
#include <stdlib.h>

#define ROW_ENDED UINT32_MAX

typedef struct branching {
    sdtf_branch *branches; /* `items.first` is relative to the column */
    size_t count;
    sdtf_index *of_row;
} branching;

static import_row row_at(const import_table *table, size_t index)
{
    bool ended = table->rows[index] == ROW_ENDED;
    return (import_row){.at = table->job->text + (ended ? 0 : table->rows[index]),
                        .separator = table->separator,
                        .ended = ended};
}

static import_cell take_after(const import_table *table, import_row *row, size_t skipped)
{
    for (; skipped > 0 && !row->ended; skipped--)
        import_take(table, row);
    return import_take(table, row);
}

static bool read_datum(const import_table *table, size_t column, const import_cell *cell,
                       sdtf_datum *out)
{
    import_reading *how = &table->columns[column].reading;
    return import_datum(table->job, how, cell, out) ||
           import_fail(table->job, cell->data, column + 1, "%s does not fit the type %s",
                       import_quote(cell->data, cell->size).text, sdtf_type_name(how->type));
}

/* ---- Branches ---- */

static import_cell cell_at(const import_table *table, size_t index, size_t column)
{
    import_row row = row_at(table, index);
    return take_after(table, &row, column);
}

static bool has_only_paths(const import_table *table, size_t column)
{
    sdtf_path path;
    for (size_t i = 0; i < table->row_count; i++) {
        import_cell cell = cell_at(table, i, column);
        if (import_is_path(&cell, &path))
            continue;
        if (i > 0)
            import_note(table->job, cell.data, column + 1,
                        "%s is no path, so the branches are numbered",
                        import_quote(cell.data, cell.size).text);
        return false;
    }
    return true;
}

/* The key's number in the order of first appearance, or SDTF_NONE if the job has failed. */
static sdtf_index number_key(import_job *job, import_keys *keys, const void *key, size_t size)
{
    sdtf_index *index = import_find(job, keys, key, size);
    if (index && *index == SDTF_NONE)
        *index = (sdtf_index)keys->count - 1;
    return index ? *index : SDTF_NONE;
}

static sdtf_index number_value(const import_table *table, size_t column, const import_cell *cell,
                               import_keys *values)
{
    sdtf_datum unused;
    const render_buffer *text = &table->columns[column].reading.text;
    if (!read_datum(table, column, cell, &unused))
        return SDTF_NONE;
    return text->size ? number_key(table->job, values, text->data, text->size)
                      : number_key(table->job, values, cell->data, cell->size);
}

static bool extend_path(sdtf_path *path, const sdtf_path *more)
{
    if (more->count > SDTF_PATH_MAX_LEVELS - path->count)
        return false;
    memcpy(path->levels + path->count, more->levels, more->count * sizeof *more->levels);
    path->count += more->count;
    return true;
}

/* Splits each branch by the values of a column, which add to its path. */
static bool split_branches(const import_table *table, size_t column, branching *all)
{
    import_job *job = table->job;
    import_keys values = {0}, paths = {0};
    render_buffer found = {0};
    bool as_paths = has_only_paths(table, column);
    for (size_t i = 0; i < table->row_count && import_ok(job); i++) {
        assert(all->branches && all->of_row[i] < all->count);
        import_cell cell = cell_at(table, i, column);
        sdtf_branch branch = {.path = all->branches[all->of_row[i]].path};
        sdtf_path more = {.count = 1};
        if (as_paths)
            import_is_path(&cell, &more);
        else
            more.levels[0] = (int32_t)number_value(table, column, &cell, &values);
        if (!extend_path(&branch.path, &more))
            import_fail(job, cell.data, column + 1, "the path has more than %d levels",
                        SDTF_PATH_MAX_LEVELS);
        all->of_row[i] = number_key(job, &paths, branch.path.levels,
                                    branch.path.count * sizeof *branch.path.levels);
        if (all->of_row[i] == found.size / sizeof branch)
            import_append(job, &found, &branch, sizeof branch);
    }
    free(all->branches);
    all->branches = (sdtf_branch *)found.data;
    all->count = found.size / sizeof *all->branches;
    import_free_keys(&values);
    import_free_keys(&paths);
    return import_ok(job);
}

/* A counting sort, which keeps the order within a branch. */
static bool sort_rows(import_table *table, const branching *all)
{
    uint32_t *sorted = calloc(table->row_count + 1, sizeof *sorted);
    if (!sorted)
        return import_has_memory(table->job, false);
    for (size_t i = 0; i < table->row_count; i++)
        all->branches[all->of_row[i]].items.count++;
    for (size_t i = 0, end = 0; i < all->count; i++)
        all->branches[i].items.first = (sdtf_index)(end += all->branches[i].items.count);
    for (size_t i = table->row_count; i-- > 0;)
        sorted[--all->branches[all->of_row[i]].items.first] = table->rows[i];
    assert(all->count == 0 || all->branches[0].items.first == 0);
    free(table->rows);
    table->rows = sorted;
    return true;
}

static bool find_branches(import_table *table, branching *out)
{
    const char *const *names = table->job->options.branch_by;
    *out = (branching){calloc(1, sizeof *out->branches), 1,
                       calloc(table->row_count + 1, sizeof *out->of_row)};
    if (!out->branches || !out->of_row)
        return import_has_memory(table->job, false);
    out->branches->path.count = !names || !*names;
    for (; names && *names; names++) {
        const import_column *column =
            import_column_named(table, *names, strlen(*names), "branch-by");
        if (!column || !split_branches(table, (size_t)(column - table->columns), out))
            return false;
    }
    return sort_rows(table, out);
}

/* ---- Chunks ---- */

/* Of the last items that were written, one a row. */
static bool write_chunk(const import_table *table, const import_column *column,
                        const branching *all)
{
    sdtf_error error;
    sdtf_status status = sdtf_writer_tree(table->job->writer, column->name.data, all->branches,
                                          all->count, SDTF_NONE, NULL, &error);
    for (size_t i = 0; i < all->count; i++)
        all->branches[i].items.first += (sdtf_index)table->row_count;
    return import_check(table->job, status, &error, NULL, 0);
}

static bool write_cell(const import_table *table, size_t column, const import_cell *cell,
                       sdtf_index attributes)
{
    sdtf_datum datum;
    sdtf_error error;
    return read_datum(table, column, cell, &datum) &&
           import_check(table->job,
                        sdtf_writer_item(table->job->writer, datum, attributes, NULL, &error),
                        &error, cell->data, column + 1);
}

/* The rows stand at the column `from`. */
static bool write_column(const import_table *table, size_t from, size_t column,
                         const branching *all)
{
    enum { AHEAD = 16 };
    const char *text = table->job->text;
    for (size_t i = 0; i < table->row_count; i++) {
        if (i + AHEAD < table->row_count && table->rows[i + AHEAD] != ROW_ENDED)
            SDTF_PREFETCH(text + table->rows[i + AHEAD]);
        import_row row = row_at(table, i);
        import_cell cell = take_after(table, &row, column - from);
        table->rows[i] = row.ended ? ROW_ENDED : (uint32_t)(row.at - text);
        if (!write_cell(table, column, &cell, SDTF_NONE))
            return false;
    }
    return write_chunk(table, &table->columns[column], all);
}

static bool write_columns(const import_table *table, const branching *all)
{
    for (size_t i = 0, from = 0; i < table->column_count; i++) {
        if (table->columns[i].name.size == 0)
            continue;
        if (!write_column(table, from, i, all))
            return false;
        from = i + 1;
    }
    return true;
}

static bool write_row(const import_table *table, import_row row, size_t chosen,
                      sdtf_new_attribute *list)
{
    const char *start = row.at;
    import_cell own = {.data = start};
    size_t count = 0;
    for (size_t i = 0; i < table->column_count && !row.ended; i++) {
        import_cell cell = import_take(table, &row);
        if (i == chosen) {
            own = cell;
        } else if (cell.size > 0 || cell.literal) {
            list[count].name = table->columns[i].name.data;
            if (!read_datum(table, i, &cell, &list[count++].value))
                return false;
        }
    }
    sdtf_index set = SDTF_NONE;
    sdtf_error error;
    sdtf_status status =
        count ? sdtf_writer_attributes(table->job->writer, list, count, &set, &error) : SDTF_OK;
    return import_check(table->job, status, &error, start, 0) &&
           write_cell(table, chosen, &own, set);
}

static bool write_rows(import_table *table, const char *name, const branching *all)
{
    import_job *job = table->job;
    const import_column *column = import_column_named(table, name, strlen(name), "items");
    sdtf_new_attribute *list = column ? calloc(table->column_count, sizeof *list) : NULL;
    if (!list)
        return import_has_memory(job, false);
    for (size_t i = 0; i < table->row_count && import_ok(job); i++)
        write_row(table, row_at(table, i), (size_t)(column - table->columns), list);
    free(list);
    return import_ok(job) && write_chunk(table, column, all);
}

bool import_csv(import_job *job)
{
    import_table table;
    branching all = {0};
    const char *items = job->options.items;
    bool done = import_survey(job, &table) && find_branches(&table, &all) &&
                (items ? write_rows(&table, items, &all) : write_columns(&table, &all));
    free(all.branches);
    free(all.of_row);
    import_free_table(&table);
    return done;
}
