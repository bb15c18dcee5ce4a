#include "programs/cli/import/cells.h"

#include "programs/common/text.h"
#include "reader/base/utf8.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

enum { LONGEST_NUMBER = 400 }; /* the largest double has 309 digits */

typedef struct number {
    unsigned traits;
    size_t size, digits; /* `digits`: those before the exponent */
    bool has_exponent;
    char json[LONGEST_NUMBER + sizeof "0."];
} number;

static bool is_digit(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

static bool is_word(const import_cell *cell, const char *lower)
{
    return cell->size == strlen(lower) && sdtf_ascii_matches(cell->data, lower, cell->size);
}

bool import_is_boolean(const import_cell *cell)
{
    return !cell->literal && (is_word(cell, "true") || is_word(cell, "false"));
}

bool import_is_path(const import_cell *cell, sdtf_path *out)
{
    return sdtf_string_path(&(sdtf_string){cell->data, cell->size, false}, out);
}

/* ---- Numbers as people write them ---- */

static const char *copy_digits(const char *at, const char *end, number *out)
{
    size_t size = out->size;
    while (is_digit(at, end))
        out->json[size++] = *at++;
    out->size = size;
    return at;
}

/* Groups of three digits, each after the same sign. */
static const char *copy_thousands(const char *at, const char *end, char mark, number *out)
{
    const char *const signs[] = {
        mark == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
    for (size_t i = 0; i < SDTF_COUNT(signs); i++) {
        size_t size = strlen(signs[i]);
        const char *first = at;
        while ((size_t)(end - at) >= size + 3 && memcmp(at, signs[i], size) == 0 &&
               is_digit(at + size, end) && is_digit(at + size + 1, end) &&
               is_digit(at + size + 2, end) && !is_digit(at + size + 3, end))
            at = copy_digits(at + size, end, out);
        if (at > first) {
            out->traits |= *first == ' ' && at == end ? IMPORT_CODE : 0;
            break;
        }
    }
    return at;
}

static const char *copy_whole_part(const char *at, const char *end, char mark, number *out)
{
    for (; *at == '0' && is_digit(at + 1, end); at++)
        out->traits |= IMPORT_CODE;
    const char *first = at;
    at = copy_digits(at, end, out);
    if (at == first)
        out->json[out->size++] = '0';
    else if (at < end && *at != mark && at - first <= 3 && *first != '0')
        at = copy_thousands(at, end, mark, out);
    return at;
}

static const char *copy_exponent(const char *at, const char *end, number *out)
{
    size_t lead = end - at > 1 && (at[1] == '-' || at[1] == '+') ? 2 : 1;
    out->has_exponent = at < end && (*at == 'e' || *at == 'E') && is_digit(at + lead, end);
    if (!out->has_exponent)
        return at;
    memcpy(out->json + out->size, at, lead);
    out->size += lead;
    out->traits |= IMPORT_REAL;
    return copy_digits(at + lead, end, out);
}

/* .NET's words, which are strings in JSON. */
static bool read_special(const import_cell *cell, number *out)
{
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < SDTF_COUNT(words); i++)
        if (cell->size == strlen(words[i]) && memcmp(cell->data, words[i], cell->size) == 0) {
            out->size = (size_t)snprintf(out->json, sizeof out->json, "\"%s\"", words[i]);
            out->traits = IMPORT_REAL;
            return true;
        }
    return false;
}

/* Spells the cell as JSON, and finds the traits that its spelling shows. */
static bool read_number(const import_cell *cell, char mark, number *out)
{
    const char *at = cell->data, *end = at + cell->size;
    if (cell->size == 0 || cell->size > LONGEST_NUMBER)
        return false;
    out->size = 0;
    out->traits = IMPORT_DIGITS | (*at == '-' ? IMPORT_NEGATIVE : *at == '+' ? IMPORT_CODE : 0);
    if (*at == '-')
        out->json[out->size++] = '-';
    at += *at == '-' || *at == '+';
    if (!is_digit(at, end) && !(is_digit(at + 1, end) && *at == mark))
        return read_special(cell, out);
    at = copy_whole_part(at, end, mark, out);
    if (is_digit(at + 1, end) && *at == mark) {
        out->json[out->size++] = '.';
        out->traits |= IMPORT_REAL | IMPORT_FRACTION;
        at = copy_digits(at + 1, end, out);
    }
    out->digits = out->size - !!(out->traits & IMPORT_NEGATIVE) - !!(out->traits & IMPORT_FRACTION);
    at = copy_exponent(at, end, out);
    /* Only the zero before a bare fraction is added. */
    assert(out->size <= cell->size + 1);
    out->json[out->size] = '\0';
    return at == end;
}

static sdtf_value value_of(const number *read)
{
    assert(read->traits & IMPORT_DIGITS);
    return (sdtf_value){.data = read->json, .size = read->size, .kind = SDTF_NUMBER};
}

static double nearest_double(const number *read)
{
    sdtf_value value = value_of(read);
    double nearest = 0;
    sdtf_value_double(&value, &nearest, NULL);
    return nearest;
}

/* The digits of a number, without its exponent and the zeros at both ends. Returns how many. */
static int significant(const char *text, char *out)
{
    int size = 0;
    for (; *text && *text != 'e' && *text != 'E'; text++)
        if (*text <= '9' && *text >= (size ? '0' : '1'))
            out[size++] = *text;
    while (size > 0 && out[size - 1] == '0')
        size--;
    out[size] = '\0';
    return size;
}

/* Whether the nearest double gives the digits back: as its shortest, or rounded to as many. */
static bool fits_double(const number *read)
{
    if (read->digits <= DBL_DIG && !read->has_exponent)
        return true;
    char given[sizeof read->json], printed[sizeof given + 16], kept[sizeof printed];
    double nearest = nearest_double(read);
    int count = significant(read->json, given);
    sdtf_double_to_text(nearest, printed, sizeof printed);
    significant(printed, kept);
    if (count > 0 && strcmp(given, kept) != 0) {
        snprintf(printed, sizeof printed, "%.*e", count - 1, nearest);
        significant(printed, kept);
    }
    return strcmp(given, kept) == 0;
}

static unsigned integer_traits(const number *read)
{
    sdtf_value value = value_of(read);
    int64_t integer;
    uint64_t natural;
    if (read->digits < 10)
        return strcmp(read->json, "-0") == 0 ? IMPORT_REAL : 0;
    if (sdtf_value_int64(&value, &integer, NULL) == SDTF_OK)
        return integer < INT32_MIN || integer > INT32_MAX ? IMPORT_PAST_INT32 : 0;
    return sdtf_value_uint64(&value, &natural, NULL) ? IMPORT_PAST_UINT64 : IMPORT_PAST_INT64;
}

unsigned import_traits(const import_cell *cell, char mark)
{
    number read;
    if (cell->literal || !read_number(cell, mark, &read))
        return IMPORT_NO_NUMBER;
    if (!(read.traits & IMPORT_DIGITS))
        return read.traits;
    return read.traits | (read.traits & IMPORT_REAL ? 0 : integer_traits(&read)) |
           (fits_double(&read) ? 0 : IMPORT_PAST_DOUBLE);
}

sdtf_type import_type_of(unsigned traits)
{
    if (traits & (IMPORT_NO_NUMBER | IMPORT_CODE) || !(traits & IMPORT_DIGITS))
        return SDTF_TYPE_STRING;
    if (traits & IMPORT_REAL)
        return traits & IMPORT_PAST_DOUBLE ? SDTF_TYPE_STRING : SDTF_TYPE_DOUBLE;
    if (traits & IMPORT_PAST_UINT64)
        return SDTF_TYPE_STRING;
    if (traits & IMPORT_PAST_INT64)
        return traits & IMPORT_NEGATIVE ? SDTF_TYPE_STRING : SDTF_TYPE_UINT64;
    return traits & IMPORT_PAST_INT32 ? SDTF_TYPE_INT64 : SDTF_TYPE_INT32;
}

/* ---- Values ---- */

static bool is_signed(sdtf_type type)
{
    return type >= SDTF_TYPE_INT8 && type <= SDTF_TYPE_INT64;
}

static bool is_unsigned(sdtf_type type)
{
    return type >= SDTF_TYPE_UINT8 && type <= SDTF_TYPE_UINT64;
}

bool import_is_numeric(sdtf_type type)
{
    return is_signed(type) || is_unsigned(type) || type == SDTF_TYPE_DOUBLE ||
           type == SDTF_TYPE_SINGLE || type == SDTF_TYPE_DECIMAL;
}

bool import_takes_type(sdtf_type type)
{
    const char *name = sdtf_type_name(type);
    return name && type != SDTF_TYPE_DATA && type != SDTF_TYPE_IMAGE &&
           strncmp(name, "rhino.", strlen("rhino.")) != 0;
}

static sdtf_datum raw_datum(const import_reading *how)
{
    return sdtf_datum_raw(sdtf_type_name(how->type), how->text.data, how->text.size);
}

/* Equal numbers leave equal bytes in `text`, but for a single or decimal, which keeps its digits.
 */
static bool number_datum(import_job *job, import_reading *how, const import_cell *cell,
                         sdtf_datum *out)
{
    number read;
    if (!read_number(cell, how->mark, &read))
        return false;
    if (!(read.traits & IMPORT_DIGITS) || how->type == SDTF_TYPE_SINGLE ||
        how->type == SDTF_TYPE_DECIMAL) {
        bool kept = import_append(job, &how->text, read.json, read.size);
        *out = raw_datum(how);
        return kept;
    }
    sdtf_value value = value_of(&read);
    union {
        int64_t integer;
        uint64_t natural;
        double real;
    } as = {0};
    bool fits;
    if (is_signed(how->type)) {
        fits = sdtf_value_int64(&value, &as.integer, NULL) == SDTF_OK;
        *out = sdtf_datum_integer(how->type, as.integer);
    } else if (is_unsigned(how->type)) {
        fits = sdtf_value_uint64(&value, &as.natural, NULL) == SDTF_OK;
        *out = sdtf_datum_natural(how->type, as.natural);
    } else {
        as.real = nearest_double(&read);
        fits = isfinite(as.real);
        *out = sdtf_datum_double(as.real);
    }
    return fits && import_append(job, &how->text, &as, sizeof as);
}

/* The cell is JSON, or the inside of a JSON string, or numbers as Grasshopper shows a point. */
static bool json_datum(import_job *job, import_reading *how, sdtf_datum *out)
{
    render_buffer *text = &how->text;
    sdtf_type type = how->type;
    if (type == SDTF_TYPE_CHAR || type == SDTF_TYPE_GUID || type == SDTF_TYPE_GRASSHOPPER_PATH ||
        (type == SDTF_TYPE_COLOR && text->data[0] != '[')) {
        render_buffer quoted = {0};
        render_quoted(&quoted, text->data);
        render_free(text);
        *text = quoted;
    } else if (type != SDTF_TYPE_JSON && text->data[0] == '{' &&
               text->data[text->size - 1] == '}' && !strchr(text->data, '"')) {
        text->data[0] = '[';
        text->data[text->size - 1] = ']';
    }
    *out = raw_datum(how);
    return import_has_memory(job, !text->failure);
}

bool import_datum(import_job *job, import_reading *how, const import_cell *cell, sdtf_datum *out)
{
    how->text.size = 0;
    if (cell->size == 0 && !(cell->literal && how->type == SDTF_TYPE_STRING)) {
        *out = sdtf_datum_null(how->type);
        return true;
    }
    if (how->type == SDTF_TYPE_STRING && !cell->doubled) {
        *out = sdtf_datum_text(cell->data, cell->size);
        return true;
    }
    if (import_is_numeric(how->type))
        return number_datum(job, how, cell, out);
    if (how->type == SDTF_TYPE_BOOLEAN) {
        bool yes = is_word(cell, "true") || is_word(cell, "1");
        *out = sdtf_datum_boolean(yes);
        return (yes || is_word(cell, "false") || is_word(cell, "0")) &&
               import_append(job, &how->text, &yes, sizeof yes);
    }
    if (!import_cell_text(job, cell, &how->text))
        return false;
    *out = sdtf_datum_text(how->text.data, how->text.size);
    return how->type == SDTF_TYPE_STRING || json_datum(job, how, out);
}
