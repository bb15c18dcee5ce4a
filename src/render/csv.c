#include "render/csv.h"

#include "render/text.h"

void render_csv_begin(render_buffer *out)
{
    render_text(out, "\xef\xbb\xbf");
}

static bool looks_like_formula(const char *text, size_t size)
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

static void add_text(render_buffer *out, const char *text, size_t size)
{
    render_text(out, looks_like_formula(text, size) ? "\"'" : "\"");
    while (size > 0) {
        const char *quote = memchr(text, '"', size);
        size_t length = quote ? (size_t)(quote - text) + 1 : size;
        render_lines(out, text, length);
        if (quote)
            render_char(out, '"');
        text += length;
        size -= length;
    }
    render_char(out, '"');
}

void render_csv_buffer(render_buffer *out, render_buffer *scratch)
{
    add_text(out, scratch->data, scratch->size);
    scratch->size = 0;
    if (scratch->failure)
        out->failure = scratch->failure;
}

void render_csv_string(render_buffer *out, const sdtf_string *string)
{
    if (string->escaped) {
        render_buffer decoded = {0};
        render_decoded(&decoded, string);
        render_csv_buffer(out, &decoded);
        render_free(&decoded);
    } else if (string->data) {
        add_text(out, string->data, string->size);
    }
}

void render_csv_value(render_buffer *out, const sdtf_value *value)
{
    sdtf_string string;
    if (value->kind == SDTF_BOOLEAN || value->kind == SDTF_NUMBER) {
        render_value(out, value);
    } else if (value->kind == SDTF_STRING && sdtf_value_string(value, &string, NULL) == SDTF_OK) {
        render_csv_string(out, &string);
    } else if (value->kind >= SDTF_ARRAY) {
        render_buffer json = {0};
        render_value(&json, value);
        render_csv_buffer(out, &json);
        render_free(&json);
    }
}
