#include "programs/cli/import/rows.h"

static bool is_blank(char character, char separator)
{
    return (character == ' ' || character == '\t') && character != separator;
}

static const char *skip_blanks(const char *at, char separator)
{
    while (is_blank(*at, separator))
        at++;
    return at;
}

static bool ends_cell(char character, char separator)
{
    return character == separator ||
           ((uint8_t)character <= '\r' && (!character || character == '\n' || character == '\r'));
}

/* Each returns where the cell ends. */
static const char *read_plain(const char *at, char separator, import_cell *out)
{
    *out = (import_cell){.data = at};
    while (!ends_cell(*at, separator))
        at++;
    out->size = (size_t)(at - out->data);
    while (out->size > 0 && is_blank(out->data[out->size - 1], separator))
        out->size--;
    return at;
}

static const char *read_quoted(const char *at, import_row *row, import_cell *out)
{
    *out = (import_cell){.data = ++at, .quoted = true};
    for (; (at = strchr(at, '"')) && at[1] == '"'; at += 2)
        out->doubled = true;
    if (!at) {
        row->fault = "the quote that opens this cell is never closed; was the file cut short?";
        return NULL;
    }
    out->size = (size_t)(at - out->data);
    at = skip_blanks(at + 1, row->separator);
    if (!ends_cell(*at, row->separator))
        row->fault = "text follows the quote that closes this cell; double each quote inside a "
                     "cell, or give --separator";
    return at;
}

bool import_next_cell(import_row *row, import_cell *out)
{
    if (row->ended)
        return false;
    const char *at = skip_blanks(row->at, row->separator);
    at = *at == '"' ? read_quoted(at, row, out) : read_plain(at, row->separator, out);
    row->ended = row->fault || *at != row->separator || *at == IMPORT_NO_SEPARATOR;
    if (!row->fault)
        row->at = row->ended ? import_next_line(at) : at + 1;
    return !row->fault;
}

bool import_cell_text(import_job *job, const import_cell *cell, render_buffer *out)
{
    out->size = 0;
    char *room = render_reserve(out, cell->size + 1);
    if (!room)
        return import_has_memory(job, false);
    for (size_t i = 0; i < cell->size; i += cell->doubled && cell->data[i] == '"' ? 2 : 1)
        room[out->size++] = cell->data[i];
    room[out->size] = '\0';
    return true;
}
