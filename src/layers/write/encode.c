/* A datum as JSON, held to the shape of its type. */
#include "layers/write/datum.h"

#include "reader/base/utf8.h"
#include "reader/json/check.h"
#include "reader/values/shapes.h"
#include "reader/values/spellings.h"
#include "reader/values/typed.h"

#include <math.h>

static void refuse(sdtf_spool *spool, const sdtf_datum *datum, const char *given)
{
    sdtf_job_fail(spool->job, SDTF_ERROR_TYPE, "%s needs %s, not %s", sdtf_type_name(datum->type),
                  sdtf_shape_of(datum->type)->expected, given);
}

static void put_real(sdtf_spool *spool, double value, bool single)
{
    char text[SDTF_DIGITS_ROOM];
    if (isfinite(value))
        sdtf_spool_put(spool, text,
                       single ? sdtf_print_float((float)value, text)
                              : sdtf_print_double(value, text));
    else if (isnan(value))
        sdtf_spool_text(spool, "\"NaN\"");
    else
        sdtf_spool_text(spool, value < 0 ? "\"-Infinity\"" : "\"Infinity\"");
}

static void put_integer(sdtf_spool *spool, const sdtf_datum *datum)
{
    const sdtf_shape *shape = sdtf_shape_of(datum->type);
    uint64_t word = datum->words[0];
    bool negative = datum->kind == SDTF_DATUM_NEGATIVE;
    char text[SDTF_DIGITS_ROOM];
    size_t size =
        negative ? sdtf_print_integer((int64_t)word, text) : sdtf_print_natural(word, text);
    text[size] = '\0';
    bool sign_fits =
        shape->form == SDTF_FORM_SIGNED || (shape->form == SDTF_FORM_UNSIGNED && !negative);
    if (sign_fits && (negative ? ~word : word) <= shape->max)
        sdtf_spool_put(spool, text, size);
    else if (shape->max)
        refuse(spool, datum, text);
    else
        sdtf_job_fail(spool->job, SDTF_ERROR_TYPE, "%s is not a type of integer",
                      sdtf_type_name(datum->type));
}

static void put_char(sdtf_spool *spool, uint32_t code)
{
    char text[4];
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        sdtf_job_fail(spool->job, SDTF_ERROR_TYPE, "U+%04X is not a character", (unsigned)code);
    else
        sdtf_spool_string(spool, text, sdtf_utf8_write(code, text), "the character");
}

static void put_escaped(sdtf_spool *spool, const sdtf_datum *datum)
{
    sdtf_string string = {datum->data, (size_t)datum->words[0], true};
    char *text = sdtf_job_allocate(spool->job, datum->words[0] + 1, 1);
    if (text)
        sdtf_spool_string(spool, text, sdtf_string_decode(&string, text, string.size + 1),
                          "the string");
    sdtf_free(text);
}

static void put_raw(sdtf_spool *spool, const sdtf_datum *datum, uint32_t depth)
{
    sdtf_job *job = spool->job;
    sdtf_text text = {.data = datum->data ? datum->data : "",
                      .size = (size_t)datum->words[0],
                      .context = job->task.context};
    sdtf_value value;
    if (text.size > INT32_MAX)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT,
                      "the value passes the content's limit of 2 GiB; it can go in a buffer view, "
                      "and that in an external buffer");
    if (SDTF_JOB_DO(job, sdtf_json_check(&text, text.data, text.data + text.size, depth, &value,
                                         &job->task.error)) &&
        sdtf_job_note(job, sdtf_value_fits(&value, datum->type, &job->task.error)))
        sdtf_spool_put(spool, value.data, value.size);
}

static void put_guid(sdtf_spool *spool, const sdtf_guid *guid)
{
    char text[SDTF_GUID_ROOM];
    sdtf_print_guid(guid, text);
    sdtf_spool_text(spool, "\"");
    sdtf_spool_put(spool, text, sizeof text - 1);
    sdtf_spool_text(spool, "\"");
}

void sdtf_spool_path(sdtf_spool *spool, const sdtf_path *path, const char *marks)
{
    if (path->count > SDTF_PATH_MAX_LEVELS) {
        sdtf_job_fail(spool->job, SDTF_ERROR_TYPE, "a path has at most %d levels, not %s",
                      SDTF_PATH_MAX_LEVELS, sdtf_grouped(path->count).text);
        return;
    }
    sdtf_spool_text(spool, "\"");
    sdtf_spool_put(spool, &marks[0], 1);
    for (uint32_t i = 0; i < path->count; i++) {
        char text[SDTF_DIGITS_ROOM];
        sdtf_spool_put(spool, &marks[1], i > 0);
        sdtf_spool_put(spool, text, sdtf_print_integer(path->levels[i], text));
    }
    sdtf_spool_put(spool, &marks[2], 1);
    sdtf_spool_text(spool, "\"");
}

/* Doubles from the caller's memory or, if that is NULL, from a list of the reader's. */
typedef struct numbers {
    const char *at;
    sdtf_list list;
} numbers;

static void put_next(sdtf_spool *spool, numbers *from)
{
    double value = NAN;
    if (from->at) {
        memcpy(&value, from->at, sizeof value);
        from->at += sizeof value;
    } else {
        sdtf_list_doubles(&from->list, &value, 1);
    }
    put_real(spool, value, false);
}

static void put_pattern(sdtf_spool *spool, const char *pattern, numbers *from)
{
    for (; *pattern; pattern++) {
        if (*pattern == '#')
            put_next(spool, from);
        else
            sdtf_spool_put(spool, pattern, 1);
    }
}

static void put_flat(sdtf_spool *spool, uint64_t count, numbers *from)
{
    sdtf_spool_text(spool, "[");
    for (uint64_t i = 0; i < count && sdtf_job_ok(spool->job); i++)
        put_pattern(spool, i ? ",#" : "#", from);
    sdtf_spool_text(spool, "]");
}

static void put_rows(sdtf_spool *spool, const char *pattern, uint64_t rows, uint64_t columns,
                     numbers *from)
{
    sdtf_spool_text(spool, "[");
    for (uint64_t row = 0; row < rows && sdtf_job_ok(spool->job); row++) {
        sdtf_spool_put(spool, ",", row > 0);
        if (pattern)
            put_pattern(spool, pattern, from);
        else
            put_flat(spool, columns, from);
    }
    sdtf_spool_text(spool, "]");
}

static void put_numbers(sdtf_spool *spool, const sdtf_datum *datum)
{
    const sdtf_shape *shape = sdtf_shape_of(datum->type);
    uint64_t count = datum->words[0];
    numbers from = {.at = datum->data};
    bool fits = shape->count ? count == shape->count : count >= 2 && count <= 4;
    if (shape->form == SDTF_FORM_POINT && fits)
        put_flat(spool, count, &from);
    else if (shape->form == SDTF_FORM_STRUCT && fits)
        put_pattern(spool, shape->pattern, &from);
    else if (shape->form == SDTF_FORM_LIST && shape->count && count % shape->count == 0)
        put_rows(spool, shape->pattern, count / shape->count, shape->count, &from);
    else
        sdtf_job_fail(spool->job, SDTF_ERROR_TYPE,
                      "%s cannot be made from a list of %s numbers: it needs %s",
                      sdtf_type_name(datum->type), sdtf_grouped(count).text, shape->expected);
}

static void put_color(sdtf_spool *spool, const sdtf_color *color)
{
    const double parts[] = {color->r, color->g, color->b, color->a};
    for (size_t i = 0; i < 4; i++)
        if (!(parts[i] >= 0 && parts[i] <= 1))
            sdtf_job_fail(spool->job, SDTF_ERROR_TYPE,
                          "the parts of a color must be from 0 to 1, and its %c is not", "rgba"[i]);
    put_flat(spool, 4, &(numbers){.at = (const char *)parts});
}

void sdtf_spool_datum(sdtf_spool *spool, const sdtf_datum *datum, uint32_t depth)
{
    bool needs_data = datum->kind >= SDTF_DATUM_GUID ||
                      (datum->words[0] > 0 &&
                       (datum->kind >= SDTF_DATUM_TEXT || datum->kind == SDTF_DATUM_UNSET));
    if (needs_data && !datum->data) {
        sdtf_job_fail(spool->job, SDTF_ERROR_ARGUMENT, "the value is a NULL pointer");
        return;
    }
    double real;
    const sdtf_list *list = datum->data;
    switch (datum->kind) {
    case SDTF_DATUM_BOOLEAN:
        sdtf_spool_text(spool, datum->words[0] ? "true" : "false");
        break;
    case SDTF_DATUM_CHAR:
        put_char(spool, (uint32_t)datum->words[0]);
        break;
    case SDTF_DATUM_NATURAL:
    case SDTF_DATUM_NEGATIVE:
        put_integer(spool, datum);
        break;
    case SDTF_DATUM_SINGLE:
    case SDTF_DATUM_DOUBLE:
        memcpy(&real, datum->words, sizeof real);
        put_real(spool, real, datum->kind == SDTF_DATUM_SINGLE);
        break;
    case SDTF_DATUM_TEXT:
        sdtf_spool_string(spool, datum->data, (size_t)datum->words[0], "the string");
        break;
    case SDTF_DATUM_ESCAPED:
        put_escaped(spool, datum);
        break;
    case SDTF_DATUM_GUID:
        put_guid(spool, datum->data);
        break;
    case SDTF_DATUM_COLOR:
        put_color(spool, datum->data);
        break;
    case SDTF_DATUM_PATH:
        sdtf_spool_path(spool, datum->data, "{;}");
        break;
    case SDTF_DATUM_NUMBERS:
        put_numbers(spool, datum);
        break;
    case SDTF_DATUM_MATRIX:
        put_rows(spool, NULL, datum->words[0], datum->words[1], &(numbers){.at = datum->data});
        break;
    case SDTF_DATUM_LIST:
        put_rows(spool, sdtf_shape_of(datum->type)->pattern, list->rows, list->columns,
                 &(numbers){.list = *list});
        break;
    default:
        put_raw(spool, datum, depth);
    }
}
