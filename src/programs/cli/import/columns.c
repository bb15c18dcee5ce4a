#include "programs/cli/import/columns.h"

#include "programs/cli/import/layout.h"
#include "programs/common/csv.h"
#include "programs/common/numbers.h"
#include "reader/base/utf8.h"

#include <stdlib.h>

#define OWN_HEADER "chunk,path,position,item,type,value,bufferView,id"

enum { MOST_COLUMNS = 1000000 };

static const char marks[IMPORT_MARKS] = {'.', ','};

static size_t number_of(const import_table *table, const import_column *column)
{
    return (size_t)(column - table->columns) + 1;
}

static import_excerpt quote_name(const import_column *column)
{
    return import_quote(column->name.data, column->name.size);
}

static import_excerpt quote_cell(const import_cell *cell)
{
    return import_quote(cell->data, cell->size);
}

static bool next_cell(const import_table *table, import_row *row, import_cell *out)
{
    if (!import_next_cell(row, out))
        return false;
    out->literal = table->own && out->quoted;
    if (table->own && out->size > 0 && *out->data == '\'' &&
        render_csv_is_formula(out->data + 1, out->size - 1)) {
        out->data++;
        out->size--;
    }
    return true;
}

import_cell import_take(const import_table *table, import_row *row)
{
    import_cell cell;
    return next_cell(table, row, &cell) ? cell : (import_cell){.data = row->at};
}

static bool check_quotes(const import_table *table, const import_row *row, size_t cells)
{
    return !row->fault || import_fail(table->job, row->at, cells + 1, "%s", row->fault);
}

/* ---- Names ---- */

/* Without a header, the first row that is not blank tells only how many columns there are. */
static bool read_header(import_table *table, import_row *row, bool named)
{
    import_job *job = table->job;
    render_buffer columns = {0};
    for (import_cell cell; import_ok(job) && next_cell(table, row, &cell);) {
        import_column column = {0};
        if (columns.size == MOST_COLUMNS * sizeof column)
            import_fail(job, cell.data, 0, "has more than %s",
                        spell_count(MOST_COLUMNS, "column").text);
        else if ((named && !import_cell_text(job, &cell, &column.name)) ||
                 !import_append(job, &columns, &column, sizeof column))
            render_free(&column.name);
    }
    table->columns = (import_column *)columns.data;
    table->column_count = columns.size / sizeof *table->columns;
    return import_ok(job) && check_quotes(table, row, table->column_count);
}

/* Whether the name was free. */
static bool claim_name(import_table *table, const import_column *column)
{
    sdtf_index *index =
        import_find(table->job, &table->names, column->name.data, column->name.size);
    if (!index || *index != SDTF_NONE)
        return false;
    *index = (sdtf_index)(column - table->columns);
    return true;
}

/* `header` is NULL if there is none. */
static bool make_up_name(import_table *table, import_column *column, const char *header)
{
    size_t number = number_of(table, column);
    const char *why = column->name.size ? "repeats a name" : "has no name";
    render_format(&column->name, column->name.size ? " (%zu)" : "Column %zu", number);
    if (!import_append(table->job, &column->name, "", 1))
        return false;
    column->name.size--;
    if (!claim_name(table, column))
        return import_fail(table->job, header, number, "%s, and %s is taken too; rename it", why,
                           quote_name(column).text);
    if (header)
        import_note(table->job, header, number, "%s, so it is called %s", why,
                    quote_name(column).text);
    return true;
}

static bool settle_names(import_table *table, const char *header)
{
    size_t unused = 0;
    for (size_t i = 0; i < table->column_count && import_ok(table->job); i++) {
        import_column *column = &table->columns[i];
        if (!column->name.size && !column->filled)
            unused++;
        else if (!column->name.size || !claim_name(table, column))
            make_up_name(table, column, header);
    }
    if (unused == table->column_count)
        return import_fail(table->job, NULL, 0, "the table is empty");
    if (unused > 0)
        import_note(table->job, NULL, 0, "skipped %s", spell_count(unused, "empty column").text);
    return import_ok(table->job);
}

import_column *import_column_named(import_table *table, const char *name, size_t size,
                                   const char *flag)
{
    const sdtf_index *index = import_find(table->job, &table->names, name, size);
    if (index && *index != SDTF_NONE)
        return &table->columns[*index];
    render_buffer list = {0};
    for (size_t i = 0; i < table->column_count && list.size < sizeof table->job->error.cause; i++)
        if (table->columns[i].name.size)
            render_format(&list, "%s%s", list.size ? ", " : "",
                          quote_name(&table->columns[i]).text);
    import_fail(table->job, NULL, 0, "--%s: no column is named %s; there are %.*s", flag,
                import_quote(name, size).text, (int)list.size, list.data ? list.data : "");
    render_free(&list);
    return NULL;
}

/* ---- Rows ---- */

static bool may_have_mark(const import_cell *cell)
{
    for (size_t i = 0; i < cell->size && (uint8_t)cell->data[0] <= '9'; i++)
        if (cell->data[i] == '.' || cell->data[i] == ',')
            return true;
    return false;
}

static void survey_cell(import_column *column, const import_cell *cell)
{
    unsigned traits[IMPORT_MARKS] = {import_traits(cell, '.')};
    /* Once the comma is ruled out, only what is no number with a point is tried with it. */
    bool settled = column->traits[IMPORT_COMMA] & ~traits[IMPORT_POINT] & IMPORT_NO_NUMBER;
    traits[IMPORT_COMMA] =
        !settled && may_have_mark(cell) ? import_traits(cell, ',') : traits[IMPORT_POINT];
    unsigned either = traits[IMPORT_POINT] | traits[IMPORT_COMMA];
    column->filled++;
    column->numbers += (either & IMPORT_DIGITS) != 0;
    column->booleans += !(either & IMPORT_DIGITS) && import_is_boolean(cell);
    if (!column->doubtful.data && either & IMPORT_FRACTION && !(either & IMPORT_NO_NUMBER))
        column->doubtful = *cell;
    for (int mark = 0; mark < IMPORT_MARKS; mark++) {
        column->traits[mark] |= traits[mark];
        if (!column->misfit[mark].data &&
            import_type_of(column->traits[mark] | IMPORT_DIGITS) == SDTF_TYPE_STRING)
            column->misfit[mark] = *cell;
    }
}

/* Returns the row's number of cells, or 0 if it is empty. */
static size_t survey_row(import_table *table, import_row *row)
{
    size_t count = 0;
    bool filled = false;
    for (import_cell cell; next_cell(table, row, &cell); count++) {
        /* Two quotes are how programs write the null of a table with one column. */
        filled = filled || cell.size || (cell.quoted && table->column_count == 1);
        if (cell.size == 0 && !cell.literal)
            continue;
        if (count >= table->column_count)
            return import_fail(table->job, cell.data, count + 1,
                               "%s is past the table's %s; put a cell that holds the separator in "
                               "quotes, or give --separator or --header-line",
                               quote_cell(&cell).text,
                               spell_count(table->column_count, "column").text);
        survey_cell(&table->columns[count], &cell);
    }
    return check_quotes(table, row, count) && filled ? count : 0;
}

static void note_total(const import_table *table, const char *last)
{
    static const char *const words[] = {"total", "totals", "total:", "grand total", "sum"};
    import_cell cell = import_take(table, &(import_row){.at = last, .separator = table->separator});
    for (size_t i = 0; i < SDTF_COUNT(words); i++)
        if (cell.size == strlen(words[i]) && sdtf_ascii_matches(cell.data, words[i], cell.size))
            import_note(table->job, last, 0, "looks like a row of totals, but is kept as data");
}

/* In a table of one column, an empty row before a value is an empty cell. */
static bool survey_rows(import_table *table, const char *at)
{
    import_job *job = table->job;
    render_buffer rows = {0};
    size_t all = 0, short_rows = 0, named = table->column_count;
    const char *first_short = NULL;
    while (named > 0 && !table->columns[named - 1].name.size)
        named--;
    for (; *at && import_ok(job); all++) {
        import_row row = {.at = at, .separator = table->separator};
        size_t cells = survey_row(table, &row);
        uint32_t start = (uint32_t)(at - job->text);
        if (cells > 0 || table->column_count == 1)
            import_append(job, &rows, &start, sizeof start);
        if (cells > 0)
            table->row_count = rows.size / sizeof start;
        if (cells > 0 && cells < named && short_rows++ == 0)
            first_short = at;
        at = row.at;
    }
    table->rows = (uint32_t *)rows.data;
    if (!import_ok(job))
        return false;
    if (all > table->row_count)
        import_note(job, NULL, 0, "skipped %s",
                    spell_count(all - table->row_count, "empty row").text);
    if (first_short)
        import_note(job, first_short, 0, "has too few cells; those missing in %s count as empty",
                    spell_count(short_rows, "such row").text);
    if (table->rows && table->row_count > 1)
        note_total(table, job->text + table->rows[table->row_count - 1]);
    return true;
}

/* ---- Types ---- */

static bool set_given_types(import_table *table)
{
    for (const char *const *each = table->job->options.column_types; each && *each; each++) {
        const char *equals = strrchr(*each, '=');
        import_column *column =
            import_column_named(table, *each, (size_t)(equals - *each), "column-type");
        if (!column)
            return false;
        column->reading.type = sdtf_type_from_name(equals + 1);
    }
    return true;
}

static bool holds_numbers(const import_column *column, int mark)
{
    if (column->reading.type == SDTF_TYPE_NONE)
        return import_type_of(column->traits[mark]) != SDTF_TYPE_STRING;
    return import_is_numeric(column->reading.type) && !(column->traits[mark] & IMPORT_NO_NUMBER);
}

static bool shows_mark(const import_column *column, int mark)
{
    return holds_numbers(column, mark) && column->traits[!mark] & IMPORT_NO_NUMBER;
}

/* Spreadsheets separate cells with semicolons where the comma is the decimal mark. A table has the
 * mark that is usual for its separator, unless its columns show only the other. Between commas,
 * "1,2" may as well be a list, and shows nothing. Returns whether the mark is certain. */
static bool find_mark(const import_table *table, int *out)
{
    char given = table->job->options.decimal;
    bool shown[IMPORT_MARKS] = {0};
    *out = given ? given == ',' : table->separator == ';';
    for (size_t i = 0; i < table->column_count; i++)
        for (int mark = 0; mark < IMPORT_MARKS; mark++)
            shown[mark] |= shows_mark(&table->columns[i], mark);
    if (!given && !shown[*out] && shown[!*out] && table->separator != ',')
        *out = !*out;
    return given || shown[*out];
}

/* For a column that either mark would read, as different numbers. */
static bool check_doubt(const import_table *table, const import_column *column, int mark,
                        bool certain)
{
    const import_cell *cell = &column->doubtful;
    bool has_thousands = column->traits[!mark] & IMPORT_FRACTION;
    if (!certain && has_thousands)
        return import_fail(table->job, cell->data, number_of(table, column),
                           "%s may have decimals or thousands; give --decimal point or --decimal "
                           "comma, or make the column text with --column-type",
                           quote_cell(cell).text);
    if (has_thousands || (!certain && table->separator != ','))
        import_note(table->job, cell->data, number_of(table, column),
                    "%s is read with '%c' as the decimal mark; --decimal sets it",
                    quote_cell(cell).text, marks[mark]);
    return true;
}

/* For a column that is mostly numbers. A code such as 007 is text as a matter of course. */
static void explain_text(const import_table *table, const import_column *column, int mark)
{
    const import_cell *cell = &column->misfit[mark];
    if (table->own || !cell->data || column->numbers * 2 < column->filled)
        return;
    unsigned traits = import_traits(cell, marks[mark]);
    if (traits & IMPORT_CODE && !memchr(cell->data, ' ', cell->size))
        return;
    const char *other = mark == IMPORT_POINT ? "--decimal comma reads it as one"
                                             : "--decimal point reads it as one";
    import_note(table->job, cell->data, number_of(table, column), "%s %s, so %s is text; %s",
                quote_cell(cell).text,
                traits & IMPORT_NO_NUMBER ? "is not a number"
                                          : "cannot be inferred as a number without loss",
                quote_name(column).text,
                holds_numbers(column, !mark) ? other : "--column-type sets a type");
}

static bool settle_type(const import_table *table, import_column *column, int mark, bool certain)
{
    import_reading *how = &column->reading;
    bool free_mark = !table->job->options.decimal;
    if (free_mark && column->doubtful.data && holds_numbers(column, mark) &&
        holds_numbers(column, !mark) && !check_doubt(table, column, mark, certain))
        return false;
    how->mark = marks[free_mark && how->type && shows_mark(column, !mark) ? !mark : mark];
    if (how->type)
        return true;
    sdtf_type type = column->filled > 0 && column->booleans == column->filled
                         ? SDTF_TYPE_BOOLEAN
                         : import_type_of(column->traits[mark]);
    if (type == SDTF_TYPE_STRING)
        explain_text(table, column, mark);
    how->type = type;
    return true;
}

bool import_survey(import_job *job, import_table *out)
{
    *out = (import_table){.job = job};
    import_row row;
    if (!import_find_header(job, &row))
        return false;
    const char *top = row.at;
    bool named = job->options.header_line != IMPORT_NO_HEADER;
    row.at += named ? 0 : strspn(top, "\r\n");
    out->separator = row.separator;
    out->own = strncmp(top, OWN_HEADER, strlen(OWN_HEADER)) == 0;
    if (!read_header(out, &row, named) || !survey_rows(out, named ? row.at : top) ||
        !settle_names(out, named ? top : NULL) || !set_given_types(out))
        return false;
    int mark;
    bool certain = find_mark(out, &mark);
    for (size_t i = 0; i < out->column_count; i++)
        if (!settle_type(out, &out->columns[i], mark, certain))
            return false;
    return true;
}

void import_free_table(import_table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        render_free(&table->columns[i].name);
        render_free(&table->columns[i].reading.text);
    }
    free(table->columns);
    free(table->rows);
    import_free_keys(&table->names);
}
