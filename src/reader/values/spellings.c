#include "reader/values/spellings.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"
#include "reader/json/scan.h"

#include <math.h>
#include <string.h>

/* Enough for the longest path. */
enum { LONGEST_SPELLING = 512 };

/* A string's decoded text, read from the front. */
typedef struct letters {
    const char *at, *end;
    char decoded[LONGEST_SPELLING];
} letters;

static bool start(letters *text, const sdtf_string *string)
{
    size_t size = string->size;
    text->at = string->data;
    if (string->escaped) {
        size = sdtf_string_decode(string, text->decoded, sizeof text->decoded);
        text->at = text->decoded;
    }
    if (!string->data || size == 0 || size >= sizeof text->decoded)
        return false;
    text->end = text->at + size;
    return true;
}

static bool take(letters *text, char wanted)
{
    text->at = sdtf_skip_space(text->at, text->end);
    if (text->at == text->end || *text->at != wanted)
        return false;
    text->at++;
    return true;
}

static bool at_digit(const letters *text)
{
    return text->at < text->end && sdtf_is_digit(*text->at);
}

static bool take_natural(letters *text, int64_t max, int64_t *out)
{
    text->at = sdtf_skip_space(text->at, text->end);
    if (!at_digit(text))
        return false;
    for (*out = 0; at_digit(text) && *out <= max; text->at++)
        *out = *out * 10 + (*text->at - '0');
    return *out <= max;
}

static bool is_used_up(const letters *text)
{
    return sdtf_skip_space(text->at, text->end) == text->end;
}

bool sdtf_read_real(const sdtf_value *value, double *out)
{
    if (value->kind == SDTF_NUMBER)
        return sdtf_value_double(value, out, NULL) == SDTF_OK;
    sdtf_string word;
    if (sdtf_value_string(value, &word, NULL) != SDTF_OK)
        return false;
    if (sdtf_string_equals(&word, "NaN"))
        *out = NAN;
    else if (sdtf_string_equals(&word, "Infinity"))
        *out = INFINITY;
    else if (sdtf_string_equals(&word, "-Infinity"))
        *out = -INFINITY;
    else
        return false;
    return true;
}

bool sdtf_is_number_as_text(const sdtf_value *value)
{
    if (value->kind != SDTF_STRING)
        return false;
    /* The closing quote ends the search. */
    const char *at = value->data + 1;
    while (*at == ' ')
        at++;
    at += *at == '-' || *at == '+';
    return sdtf_is_digit(at[*at == '.']);
}

bool sdtf_read_character(const sdtf_string *string, uint32_t *out)
{
    letters text;
    return start(&text, string) &&
           sdtf_utf8_read(text.at, text.end, out) == (size_t)(text.end - text.at);
}

void sdtf_print_guid(const sdtf_guid *guid, char *out)
{
    memcpy(out, "########-####-####-####-############", SDTF_GUID_ROOM);
    for (size_t digit = 0; (out = strchr(out, '#')); digit++)
        *out = sdtf_hex_lower(guid->bytes[digit / 2] >> (digit % 2 ? 0 : 4));
}

bool sdtf_read_guid(const sdtf_string *string, sdtf_guid *out)
{
    /* A digit's value with bit 4 set: random digits would defeat a branch. */
    static const uint8_t digits[256] = {
        ['0'] = 16, 17, 18, 19, 20, 21,         22, 23, 24, 25, ['A'] = 26,
        27,         28, 29, 30, 31, ['a'] = 26, 27, 28, 29, 30, 31,
    };
    static const uint8_t places[16] = {0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34};
    letters text;
    if (!start(&text, string) || text.end - text.at != 36)
        return false;
    const uint8_t *at = (const uint8_t *)text.at;
    unsigned valid = 16;
    for (size_t i = 0; i < sizeof places; i++) {
        unsigned high = digits[at[places[i]]], low = digits[at[places[i] + 1]];
        valid &= high & low;
        out->bytes[i] = (uint8_t)(high << 4 | (low & 15));
    }
    return valid && at[8] == '-' && at[13] == '-' && at[18] == '-' && at[23] == '-';
}

static bool take_channel(letters *text, double *out)
{
    int64_t whole = 0;
    if (!take_natural(text, 255, &whole))
        return false;
    double level = (double)whole, scale = 1;
    if (text->at < text->end && *text->at == '.') {
        for (text->at++; at_digit(text); text->at++) {
            if (scale < 1e12) {
                level = level * 10 + (*text->at - '0');
                scale *= 10;
            }
        }
    }
    *out = level / scale / 255;
    return *out <= 1;
}

bool sdtf_read_color_string(const sdtf_string *string, sdtf_color *out)
{
    letters text;
    out->a = 1;
    return start(&text, string) && take_channel(&text, &out->r) && take(&text, ',') &&
           take_channel(&text, &out->g) && take(&text, ',') && take_channel(&text, &out->b) &&
           (!take(&text, ',') || take_channel(&text, &out->a)) && is_used_up(&text);
}

static bool take_level(letters *text, sdtf_path *path, uint32_t *wildcards)
{
    if (path->count == SDTF_PATH_MAX_LEVELS)
        return false;
    int64_t level = 0;
    if (wildcards && take(text, '*')) {
        *wildcards |= 1U << path->count;
    } else {
        bool negative = take(text, '-');
        if (!take_natural(text, (int64_t)INT32_MAX + negative, &level))
            return false;
        level = negative ? -level : level;
    }
    path->levels[path->count++] = (int32_t)level;
    return true;
}

bool sdtf_read_path(const sdtf_string *string, sdtf_path *out, uint32_t *wildcards)
{
    letters text;
    out->count = 0;
    if (!start(&text, string))
        return false;
    bool braces = take(&text, '{');
    if (!braces && !take(&text, '['))
        return false;
    char close = braces ? '}' : ']';
    if (take(&text, close))
        return is_used_up(&text);
    do {
        if (!take_level(&text, out, wildcards))
            return false;
    } while (take(&text, braces ? ';' : ','));
    return take(&text, close) && is_used_up(&text);
}

bool sdtf_string_path(const sdtf_string *string, sdtf_path *out)
{
    return sdtf_read_path(string, out, NULL);
}
