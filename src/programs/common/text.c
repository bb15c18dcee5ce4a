#include "programs/common/text.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"

#include <assert.h>

/* ---- Text that nobody has checked ---- */

typedef enum style { STYLE_PLAIN, STYLE_QUOTED, STYLE_LINES } style;

/* The length of the character at `at` if it can be copied as it is, else 0. */
static inline size_t harmless_length(const char *at, const char *end, style how)
{
    uint32_t code = 0;
    size_t length = sdtf_utf8_read(at, end, &code);
    if (code >= 0x7f)
        return code > 0x9f ? length : 0;
    if (code >= ' ')
        return !(how == STYLE_QUOTED && (code == '"' || code == '\\'));
    /* A carriage return on its own would let the text overwrite its line. */
    return how == STYLE_LINES &&
           (code == '\t' || code == '\n' || (code == '\r' && end - at > 1 && at[1] == '\n'));
}

static size_t count_harmless(const char *text, size_t size, style how)
{
    size_t count = 0;
    for (size_t length = 1; count < size && length > 0; count += length)
        length = harmless_length(text + count, text + size, how);
    return count;
}

/* Spells out a character that is not harmless, and returns how many bytes it has. */
static size_t escape(render_buffer *out, const char *at, const char *end)
{
    uint32_t code = 0;
    size_t length = sdtf_utf8_read(at, end, &code);
    assert(code <= 0x9f);
    const char hex[] = {'\\', 'u', '0', '0', sdtf_hex_lower(code >> 4), sdtf_hex_lower(code), '\0'};
    render_text(out, length == 0 ? "\ufffd" : code == '"' ? "\\\"" : code == '\\' ? "\\\\" : hex);
    return length ? length : 1;
}

static void render_styled(render_buffer *out, const char *text, size_t size, style how)
{
    for (size_t done = 0; done < size;) {
        size_t count = count_harmless(text + done, size - done, how);
        render_bytes(out, text + done, count);
        done += count;
        if (done < size)
            done += escape(out, text + done, text + size);
    }
}

void render_quoted(render_buffer *out, const char *text)
{
    render_char(out, '"');
    render_styled(out, text, strlen(text), STYLE_QUOTED);
    render_char(out, '"');
}

void render_plain(render_buffer *out, const char *text)
{
    render_styled(out, text, strlen(text), STYLE_PLAIN);
}

void render_lines(render_buffer *out, const char *text, size_t size)
{
    render_styled(out, text, size, STYLE_LINES);
}

bool render_is_text(const char *text, size_t size)
{
    return count_harmless(text, size, STYLE_LINES) == size;
}

void render_decoded(render_buffer *out, const sdtf_string *string)
{
    assert(!out->sink);
    char *room = string->size > 0 ? render_reserve(out, string->size + 1) : NULL;
    if (room)
        out->size += sdtf_string_decode(string, room, string->size + 1);
}

/* Shows the start of `whole`, cut between characters, and frees it. */
static void render_cut(render_buffer *out, render_buffer *whole, size_t most)
{
    size_t size = sdtf_utf8_fit(whole->data, whole->size, most);
    render_styled(out, whole->data, size, STYLE_PLAIN);
    if (size < whole->size)
        render_text(out, "...");
    if (whole->failure)
        out->failure = whole->failure;
    render_free(whole);
}

void render_label(render_buffer *out, const sdtf_string *string, size_t most)
{
    render_buffer whole = {0};
    char *room = render_reserve(&whole, most + 5);
    if (room && string->data) {
        /* Room for one character more than is shown, so that render_cut sees the excess. */
        memset(room, 0, most + 5);
        size_t length = sdtf_string_decode(string, room, most + 5);
        whole.size = length > most ? most + 1 : length;
    }
    render_cut(out, &whole, most);
}

/* ---- JSON that the library has checked ---- */

/* Of the control characters, valid JSON holds raw only DEL, C1, and white space outside strings. */
static inline bool is_suspect(uint8_t byte, uint8_t lowest)
{
    return byte < lowest || byte == 0x7f || byte == 0xc2;
}

typedef uint8_t lanes SDTF_VECTOR_OF(16);

static inline bool lanes_are_suspect(const char *at, uint8_t lowest)
{
    lanes bytes;
    uint64_t halves[2];
    memcpy(&bytes, at, sizeof bytes);
    lanes found = (lanes)((bytes < lowest) | (bytes == 0x7f) | (bytes == 0xc2));
    memcpy(halves, &found, sizeof halves);
    return halves[0] | halves[1];
}

/* Whether the text has no DEL, no possible C1 and no byte below `lowest`, as nearly all has. The
 * last 16 bytes overlap those before them, so there is no tail and no read past the end. */
static inline bool is_ready(const char *text, size_t size, uint8_t lowest)
{
    if (size < sizeof(lanes)) {
        bool suspect = false;
        for (size_t i = 0; i < size; i++)
            suspect |= is_suspect((uint8_t)text[i], lowest);
        return !suspect;
    }
    for (size_t i = 0; i + sizeof(lanes) < size; i += sizeof(lanes))
        if (lanes_are_suspect(text + i, lowest))
            return false;
    return !lanes_are_suspect(text + size - sizeof(lanes), lowest);
}

static void render_checked(render_buffer *out, const char *text, size_t size)
{
    if (is_ready(text, size, 0))
        render_bytes(out, text, size);
    else
        render_styled(out, text, size, STYLE_PLAIN);
}

void render_characters(render_buffer *out, const sdtf_string *string)
{
    render_checked(out, string->data, string->size);
}

void render_string(render_buffer *out, const sdtf_string *string)
{
    if (!string->data) {
        render_text(out, "null");
        return;
    }
    render_char(out, '"');
    render_checked(out, string->data, string->size);
    render_char(out, '"');
}

void render_optional(render_buffer *out, const char *key, const sdtf_string *string)
{
    if (string->data) {
        render_text(out, key);
        render_string(out, string);
    }
}

static bool put_checked(void *user, const char *text, size_t size)
{
    render_buffer *out = user;
    render_checked(out, text, size);
    return !out->failure;
}

void render_value(render_buffer *out, const sdtf_value *value)
{
    if (value->kind == SDTF_STRING)
        render_checked(out, value->data, value->size);
    else if (value->kind != SDTF_ABSENT &&
             (value->kind < SDTF_STRING || is_ready(value->data, value->size, ' ' + 1)))
        render_bytes(out, value->data, value->size);
    else
        sdtf_value_print(value, 0, put_checked, out);
}

void render_pretty(render_buffer *out, const sdtf_value *value)
{
    sdtf_value_print(value, 2, put_checked, out);
}

void render_json_text(render_buffer *out, const sdtf_value *value)
{
    const char *end = value->data + value->size;
    for (const char *at = value->data; at < end;) {
        const char *stop = memchr(at, '\r', (size_t)(end - at));
        size_t size = (size_t)((stop ? stop : end) - at);
        if (is_ready(at, size, 0))
            render_bytes(out, at, size);
        else
            render_lines(out, at, size);
        /* A carriage return can only be white space here, and a value does not end in one. */
        if (stop)
            render_char(out, stop[1] == '\n' ? '\r' : '\n');
        at += size + (stop != NULL);
    }
}

typedef struct preview {
    render_buffer text;
    size_t most;
} preview;

/* Takes at least a character more than is shown, so that render_cut sees the excess. */
static bool put_start(void *user, const char *text, size_t size)
{
    preview *start = user;
    render_checked(&start->text, text, sdtf_utf8_fit(text, size, start->most + 4));
    return start->text.size <= start->most;
}

void render_preview(render_buffer *out, const sdtf_value *value, size_t most)
{
    sdtf_string string;
    preview start = {.most = most};
    if (value->kind == SDTF_STRING && sdtf_value_string(value, &string, NULL) == SDTF_OK) {
        render_char(out, '"');
        render_label(out, &string, most);
        render_char(out, '"');
        return;
    }
    /* A value can be huge. If its start has no white space, the rest need not be looked at. */
    if (value->size > most && is_ready(value->data, most + 1, ' ' + 1))
        put_start(&start, value->data, value->size);
    else
        sdtf_value_print(value, 0, put_start, &start);
    render_cut(out, &start.text, most);
}
