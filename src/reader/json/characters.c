#include "reader/json/characters.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"
#include "reader/os/compiler.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd };

/* Only the name in an error's pointer can have other bytes than digits here. */
static uint32_t read_hex(const char *at)
{
    uint32_t value = 0;
    for (int i = 0; i < 4; i++)
        value = value << 4 | (uint32_t)sdtf_hex_value(at[i]);
    return value <= 0xffff ? value : REPLACEMENT;
}

SDTF_NOINLINE static uint32_t read_escape(const char **at, const char *end)
{
    static const uint8_t controls[256] = {
        ['b'] = '\b', ['f'] = '\f', ['n'] = '\n', ['r'] = '\r', ['t'] = '\t'};
    uint8_t letter = (uint8_t)(*at)[1];
    if (letter != 'u' || end - *at < 6) {
        *at += 2;
        return controls[letter] ? controls[letter] : letter;
    }
    uint32_t code = read_hex(*at + 2);
    *at += 6;
    if (code < 0xd800 || code > 0xdfff)
        return code;
    bool paired = code < 0xdc00 && end - *at >= 6 && (*at)[0] == '\\' && (*at)[1] == 'u';
    uint32_t second = paired ? read_hex(*at + 2) : 0;
    if (second < 0xdc00 || second > 0xdfff)
        return REPLACEMENT;
    *at += 6;
    return 0x10000 + ((code - 0xd800) << 10) + (second - 0xdc00);
}

/* A caller may fill in a string of their own, so a backslash counts only if it says so. */
static uint32_t next(const char **at, const char *end, bool escaped)
{
    if (escaped && **at == '\\' && end - *at >= 2)
        return read_escape(at, end);
    uint32_t code = REPLACEMENT;
    size_t length = sdtf_utf8_read(*at, end, &code);
    *at += length ? length : 1;
    return code;
}

uint32_t sdtf_next_character(const char **at, const char *end)
{
    return next(at, end, true);
}

uint32_t sdtf_string_next(const sdtf_string *string, const char **at)
{
    return next(at, string->data + string->size, string->escaped);
}

bool sdtf_string_is(const sdtf_string *string, const char *text, size_t size)
{
    if (!string->data)
        return false;
    if (!string->escaped)
        return string->size == size && memcmp(string->data, text, size) == 0;
    return sdtf_string_compare(string, &(sdtf_string){text, size, false}) == 0;
}

bool sdtf_string_equals(const sdtf_string *string, const char *text)
{
    if (!string->data || string->escaped)
        return sdtf_string_is(string, text, strlen(text));
    /* Most strings are short, or differ early. */
    size_t same = 0;
    while (same < string->size && text[same] && text[same] == string->data[same])
        same++;
    return same == string->size && !text[same];
}

int sdtf_string_compare(const sdtf_string *a, const sdtf_string *b)
{
    if (a->size == 0 || b->size == 0)
        return (a->size > 0) - (b->size > 0);
    if (!a->escaped && !b->escaped) {
        int order = memcmp(a->data, b->data, a->size < b->size ? a->size : b->size);
        return order ? order : (a->size > b->size) - (a->size < b->size);
    }
    const char *left = a->data;
    const char *right = b->data;
    const char *left_end = left + a->size;
    const char *right_end = right + b->size;
    /* UTF-8 sorts as its code points do. */
    while (left < left_end && right < right_end) {
        uint32_t first = next(&left, left_end, a->escaped);
        uint32_t second = next(&right, right_end, b->escaped);
        if (first != second)
            return first < second ? -1 : 1;
    }
    return (left < left_end) - (right < right_end);
}

uint64_t sdtf_string_hash(const sdtf_string *string)
{
    uint64_t hash = 0;
    const char *end = string->data + string->size;
    for (const char *at = string->data; at < end;)
        hash = (hash + next(&at, end, string->escaped) + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return hash;
}

size_t sdtf_string_decode(const sdtf_string *string, char *buffer, size_t capacity)
{
    size_t length = 0;
    size_t stored = 0;
    if (string->size > 0 && !string->escaped && string->size < capacity) {
        length = stored = string->size;
        memcpy(buffer, string->data, stored);
    } else if (string->size > 0) {
        const char *end = string->data + string->size;
        for (const char *at = string->data; at < end;) {
            char bytes[4];
            size_t count = sdtf_utf8_write(next(&at, end, string->escaped), bytes);
            length += count;
            if (length < capacity) {
                memcpy(buffer + stored, bytes, count);
                stored = length;
            }
        }
    }
    if (capacity > 0)
        buffer[stored] = '\0';
    return length;
}
