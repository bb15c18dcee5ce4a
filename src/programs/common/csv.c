#include "programs/common/csv.h"

#include "programs/common/text.h"

#define PREFIX "attributes."

void render_csv_begin(render_csv *csv)
{
    render_text(csv->out, "\xef\xbb\xbf");
}

void render_csv_end_row(render_csv *csv)
{
    render_text(csv->out, RENDER_CSV_END);
    csv->rows++;
}

bool render_csv_is_formula(const char *text, size_t size)
{
    /* The last four are the full-width forms, which East Asian versions of Excel accept. */
    static const char *const starts[] = {"=",  "+",      "-",      "@",      "\t",    "\r",
                                         "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    for (; size > 0 && *text == ' '; size--)
        text++;
    for (size_t i = 0; size > 0 && i < sizeof starts / sizeof *starts; i++)
        if (*text == *starts[i] && size >= strlen(starts[i]) &&
            memcmp(text, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* A character of four bytes counts twice, as it does in UTF-16. */
static bool is_too_long(const char *text, size_t size)
{
    size_t length = 0;
    for (size_t i = 0; size > RENDER_CSV_LONGEST && i < size; i++)
        length += (size_t)(((uint8_t)text[i] & 0xc0) != 0x80) + ((uint8_t)text[i] >= 0xf0);
    return length > RENDER_CSV_LONGEST;
}

static void add_text(render_csv *csv, const char *text, size_t size)
{
    render_buffer *out = csv->out;
    if (is_too_long(text, size) && csv->long_cells++ == 0)
        csv->first_long_row = csv->rows + 1;
    render_text(out, csv->guards && render_csv_is_formula(text, size) ? "\"'" : "\"");
    while (size > 0) {
        const char *quote = memchr(text, '"', size);
        size_t length = quote ? (size_t)(quote - text) + 1 : size;
        if (csv->escapes)
            render_lines(out, text, length);
        else
            render_bytes(out, text, length);
        if (quote)
            render_char(out, '"');
        text += length;
        size -= length;
    }
    render_char(out, '"');
}

void render_csv_buffer(render_csv *csv, render_buffer *scratch)
{
    add_text(csv, scratch->data, scratch->size);
    scratch->size = 0;
    if (scratch->failure)
        csv->out->failure = scratch->failure;
}

void render_csv_string(render_csv *csv, const sdtf_string *string)
{
    if (string->escaped) {
        render_buffer decoded = {0};
        render_decoded(&decoded, string);
        render_csv_buffer(csv, &decoded);
        render_free(&decoded);
    } else if (string->data) {
        add_text(csv, string->data, string->size);
    }
}

static bool is_real(const sdtf_value *value, sdtf_type type)
{
    sdtf_typed typed;
    return (type == SDTF_TYPE_DOUBLE || type == SDTF_TYPE_SINGLE || type == SDTF_TYPE_DECIMAL) &&
           sdtf_value_typed(value, type, &typed, NULL) == SDTF_OK;
}

void render_csv_value(render_csv *csv, const sdtf_value *value, sdtf_type type)
{
    sdtf_string string;
    if (value->kind == SDTF_BOOLEAN || value->kind == SDTF_NUMBER) {
        render_value(csv->out, value);
    } else if (value->kind == SDTF_STRING && sdtf_value_string(value, &string, NULL) == SDTF_OK) {
        if (is_real(value, type))
            render_label(csv->out, &string, sizeof "-Infinity");
        else
            render_csv_string(csv, &string);
    } else if (value->kind >= SDTF_ARRAY) {
        render_buffer json = {0};
        render_value(&json, value);
        render_csv_buffer(csv, &json);
        render_free(&json);
    }
}

void render_csv_heading(render_csv *csv, const sdtf_string *name, const char *const *fixed,
                        size_t count)
{
    char start[sizeof PREFIX];
    sdtf_string_decode(name, start, sizeof start);
    bool clashes = strcmp(start, PREFIX) == 0;
    for (size_t i = 0; i < count; i++)
        clashes |= sdtf_string_equals(name, fixed[i]);
    render_buffer heading = {0};
    render_text(&heading, clashes ? PREFIX : "");
    render_decoded(&heading, name);
    render_csv_buffer(csv, &heading);
    render_free(&heading);
}
