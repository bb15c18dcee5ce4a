#include "programs/cli/import/layout.h"

#include "programs/cli/import/cells.h"
#include "programs/common/numbers.h"
#include "reader/base/utf8.h"

enum { SAMPLE_ROWS = 100 };

typedef struct shape {
    const char *at;
    size_t width;          /* cells */
    size_t extent;         /* cells up to the last that is not empty */
    size_t filled, values; /* cells that are not empty; numbers and booleans */
    bool after_gap;        /* an empty row comes before it */
    bool in_numbers;       /* its separators may all be decimal commas */
} shape;

/* The first rows that are not empty, up to any fault. */
typedef struct sample {
    char separator;
    shape rows[SAMPLE_ROWS];
    size_t count;
    size_t width, extent; /* the most common */
} sample;

static bool is_value(const import_cell *cell)
{
    return import_is_boolean(cell) ||
           (import_traits(cell, '.') | import_traits(cell, ',')) & IMPORT_DIGITS;
}

static bool joins_digits(const char *after)
{
    return after[-2] >= '0' && after[-2] <= '9' && after[0] >= '0' && after[0] <= '9';
}

static shape measure_row(import_row *row)
{
    shape out = {.at = row->at};
    bool digits = row->separator == ',', other = false;
    for (import_cell cell; import_next_cell(row, &cell);) {
        out.width++;
        out.extent = cell.size ? out.width : out.extent;
        out.filled += cell.size > 0;
        out.values += is_value(&cell);
        digits = digits && (row->ended || (cell.size && joins_digits(row->at)));
        other = other || memchr(cell.data, ';', cell.size) || memchr(cell.data, '\t', cell.size);
    }
    out.in_numbers = digits && other;
    return out;
}

/* Of equally common ones, the first. */
static void find_most_common(sample *seen)
{
    size_t most_widths = 0, most_extents = 0;
    for (const shape *row = seen->rows, *end = row + seen->count; row < end; row++) {
        size_t widths = 0, extents = 0;
        for (const shape *other = row; other < end; other++) {
            widths += other->width == row->width;
            extents += other->extent == row->extent;
        }
        seen->width = widths > most_widths ? row->width : seen->width;
        seen->extent = extents > most_extents ? row->extent : seen->extent;
        most_widths = widths > most_widths ? widths : most_widths;
        most_extents = extents > most_extents ? extents : most_extents;
    }
}

static void take_sample(const char *at, char separator, sample *out)
{
    *out = (sample){.separator = separator};
    for (bool gap = false; *at && out->count < SAMPLE_ROWS;) {
        import_row row = {.at = at, .separator = separator};
        shape found = measure_row(&row);
        found.after_gap = gap;
        gap = found.filled == 0 && !row.fault;
        if (!gap)
            out->rows[out->count++] = found;
        at = row.fault ? "" : row.at;
    }
    find_most_common(out);
}

/* ---- The separator ---- */

/* A name above numbers or paths, such as 1,5 or {0;1}, is one column whatever those hold. */
static bool is_one_column(const char *at)
{
    size_t count = 0;
    for (; *at && count < SAMPLE_ROWS; at = import_next_line(at)) {
        import_cell line = {.data = at, .size = strcspn(at, "\r\n")};
        sdtf_path path;
        if (line.size > 0 && (count++ ? !is_value(&line) && !import_is_path(&line, &path)
                                      : strcspn(at, ",;\t|") < line.size))
            return false;
    }
    return true;
}

/* The more rows a separator splits the better, and then the more of them alike. `perfect` is that
 * it splits all alike. */
static size_t score(const sample *seen, bool *perfect)
{
    size_t split = 0, alike = 0;
    for (size_t i = 0; i < seen->count; i++) {
        split += seen->rows[i].width > 1 && !seen->rows[i].in_numbers;
        alike += seen->rows[i].width > 1 && seen->rows[i].width == seen->width;
    }
    *perfect = alike > 0 && alike == seen->count;
    return seen->width > 1 || seen->rows[0].width > 1 ? split * (SAMPLE_ROWS + 1) + alike : 0;
}

/* A tab, which text seldom holds, wins a tie, and a bar loses one. */
static bool find_separator(import_job *job, const char *at, char *out)
{
    static const char separators[] = "\t;,|";
    enum { SEMICOLON = 1, COMMA = 2, COUNT = sizeof separators - 1 };
    size_t scores[COUNT], best = 0;
    bool perfect[COUNT];
    sample seen;
    for (size_t i = 0; i < COUNT; i++) {
        take_sample(at, separators[i], &seen);
        scores[i] = score(&seen, &perfect[i]);
        best = scores[i] > scores[best] ? i : best;
    }
    *out = separators[scores[best] ? best : COMMA];
    if (scores[best] && is_one_column(at))
        *out = IMPORT_NO_SEPARATOR;
    else if (best == SEMICOLON &&
             (scores[COMMA] == scores[SEMICOLON] || (perfect[COMMA] && perfect[SEMICOLON])))
        return import_fail(job, at, 0,
                           "both commas and semicolons could separate the cells; give --separator "
                           "',' or --separator ';'");
    return true;
}

/* Excel's first line, sep=; which is in quotes once Excel has saved it as a cell. */
static char stated_separator(const char *at)
{
    at += *at == '"';
    if (!sdtf_ascii_matches(at, "sep=", strlen("sep=")))
        return 0;
    at += strlen("sep=");
    bool alone = *at && strspn(at + 1, "\",;\t ") == strcspn(at + 1, "\r\n");
    return (char)(alone && (uint8_t)*at < 0x80 && !strchr("\"\r\n", *at) ? *at : 0);
}

/* ---- The header ---- */

static bool is_remark(const shape *row, const sample *seen)
{
    return *row->at == '#' && row->width != seen->width;
}

/* The first row that is as long as most are. A title has fewer cells, or only one. */
static const shape *first_full_row(const sample *seen)
{
    size_t extent = seen->extent < 2 && seen->width > 1 ? 2 : seen->extent;
    for (const shape *row = seen->rows; row < seen->rows + seen->count; row++)
        if (row->extent >= extent && !is_remark(row, seen))
            return row;
    return seen->rows;
}

/* A title can be as long as the rows of a narrow table. It then shows by an empty row below it,
 * which names and then values follow. Gives the row of those names, or NULL. */
static const shape *names_after_gap(const sample *seen)
{
    const shape *row = seen->rows + 1, *end = seen->rows + seen->count;
    while (row < end && !row->after_gap)
        row++;
    bool names = row + 1 < end && seen->extent <= 2 && row->filled == seen->extent && !row->values;
    return names && row[1].values && !row[1].after_gap ? row : NULL;
}

/* The rows above the first full one are a title, or else a header that lacks names. NULL if both
 * could be so. */
static const shape *choose_header(const sample *seen, const shape *full)
{
    const shape *first = seen->rows, *next = full + 1 < first + seen->count ? full + 1 : full;
    bool lone = true, remarks = true;
    for (const shape *row = first; row < full; row++) {
        lone = lone && (row->filled == 1 || is_remark(row, seen));
        remarks = remarks && is_remark(row, seen);
    }
    if (remarks || (full->after_gap && (lone || !full->values)))
        return full;
    if (full->values)
        return first->filled > 1 && !first->values ? first : NULL;
    /* Two words below one may be a column of text, such as Doe, J or a;b. */
    const char *sign = strchr(full->at, seen->separator);
    bool prose = full->filled <= 2 && sign && (*sign == ';' || sign[1] == ' ');
    return lone && (next->values || first->width > 1 || !prose) ? full : NULL;
}

static bool guess_header(import_job *job, import_row *out)
{
    sample seen;
    take_sample(out->at, out->separator, &seen);
    if (seen.count == 0)
        return import_fail(job, NULL, 0, "the table is empty");
    const shape *first = seen.rows, *full = first_full_row(&seen),
                *header = choose_header(&seen, full);
    const shape *names = header == first ? names_after_gap(&seen) : NULL;
    if (names)
        header = names == first + 1 ? names : NULL;
    if (!header) {
        size_t upper = import_line(job, first->at),
               lower = import_line(job, (names ? names : full)->at);
        return import_fail(job, first->at, 0,
                           "may be the header, or a title above the header in line %zu; give "
                           "--header-line %zu or --header-line %zu%s",
                           lower, upper, lower,
                           first->width < full->width && first->width == 1
                               ? ", or --separator none for one column"
                               : "");
    }
    out->at = header->at;
    if (header->filled > 0 && header->values == header->filled)
        return import_fail(job, header->at, 0,
                           "has values where names are expected; give --header-line 0 if the table "
                           "has no header, or else --header-line %zu",
                           import_line(job, header->at));
    return true;
}

static bool starts_as_json(const char *at)
{
    size_t brackets = strspn(at, "[{ \t\r\n");
    return memchr(at, '{', brackets) && at[brackets] == '"';
}

bool import_find_header(import_job *job, import_row *out)
{
    uint64_t line = job->options.header_line;
    char stated = stated_separator(job->text);
    const char *top = stated ? import_next_line(job->text) : job->text;
    *out = (import_row){.at = top, .separator = job->options.separator};
    if (!line && starts_as_json(top))
        return import_fail(
            job, NULL, 0,
            "looks like JSON, not a table; for the lines of 'sdtf items' give --from jsonl");
    if (line && line != IMPORT_NO_HEADER) {
        for (out->at = job->text; line > 1 && *out->at; line--)
            out->at = import_next_line(out->at);
        if (!*out->at)
            return import_fail(job, NULL, 0, "the file ends before the line of --header-line");
    }
    if (!out->separator)
        out->separator = stated;
    if ((!out->separator && !find_separator(job, out->at, &out->separator)) ||
        (!line && !guess_header(job, out)))
        return false;
    if (out->at > top)
        import_note(job, out->at, 0, "is the header; skipped %s above it",
                    spell_count(import_line(job, out->at) - import_line(job, top), "line").text);
    return true;
}
