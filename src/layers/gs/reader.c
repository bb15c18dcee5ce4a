#include "layers/gs/reader.h"

#include "reader/json/number.h"
#include "reader/os/os.h"

#include <math.h>

void sdtf_gs_stop(gs_reader *reader, sdtf_status status)
{
    if (reader->status == SDTF_OK)
        reader->status = status;
    if (reader->status != SDTF_OK)
        reader->at = reader->end;
}

void sdtf_gs_problem(gs_reader *reader, gs_problem problem, const char *at, const char *format, ...)
{
    sdtf_status status = sdtf_gs_problem_status(problem);
    reader->omissions += problem >= GS_FIRST_OMISSION;
    if (reader->status != SDTF_OK || (status == SDTF_OK && !reader->findings))
        return;
    if (!reader->checked) {
        sdtf_gs_stop(reader, SDTF_ERROR_JSON);
        return;
    }
    sdtf_error found = {0};
    if (!reader->findings || sdtf_gs_keeps_finding(reader->findings, reader->context, problem)) {
        va_list values;
        va_start(values, format);
        sdtf_error_vformat(reader->findings ? &found : reader->error, status, format, values);
        va_end(values);
    }
    if (reader->findings)
        status = sdtf_gs_add_finding(reader->findings, reader->context, problem, at, found.cause,
                                     reader->error);
    else
        sdtf_text_place(reader->text, at, reader->error);
    sdtf_gs_stop(reader, status);
}

static void unexpected(gs_reader *reader, gs_problem problem, const char *what,
                       const sdtf_value *value)
{
    sdtf_gs_problem(reader, problem, value->data, "expected %s, not %s", what,
                    sdtf_value_phrase(value).text);
}

void sdtf_gs_expected(gs_reader *reader, gs_problem problem, const char *what)
{
    sdtf_value value = sdtf_gs_value(reader);
    unexpected(reader, problem, what, &value);
}

void sdtf_gs_wrong_length(gs_reader *reader, const char *begin, const char *what, uint32_t length)
{
    /* Anything else was reported on entering it. */
    if (reader->status == SDTF_OK && *begin == '[')
        sdtf_gs_problem(reader, GS_SHAPE_INVALID, begin, "expected %s, not an array of %s", what,
                        sdtf_grouped(length).text);
}

bool sdtf_gs_visit(gs_reader *reader, uint32_t count, const char *at)
{
    if (reader->status != SDTF_OK)
        return false;
    reader->visits += count;
    if (reader->visits <= reader->max_visits)
        return true;
    sdtf_gs_problem(
        reader, GS_LIMIT_EXCEEDED, at,
        "the ranges or attributes expand to more than the limit of %s visits (limits.max_visits)",
        sdtf_grouped(reader->max_visits).text);
    sdtf_gs_stop(reader, SDTF_END);
    return false;
}

bool sdtf_gs_grow(gs_reader *reader, sdtf_vector *vector, size_t size)
{
    /* A table that grows in a large model goes straight to huge pages. */
    bool large = !reader->frugal && reader->text->size > 4 * SDTF_LARGE_BLOCK &&
                 vector->count * size > (256 << 10);
    size_t more = large && vector->count * size < SDTF_LARGE_BLOCK ? SDTF_LARGE_BLOCK / size : 1;
    if (reader->status == SDTF_OK)
        sdtf_gs_stop(reader,
                     sdtf_vector_reserve(reader->context, vector, more, size, reader->error));
    return reader->status == SDTF_OK;
}

uint32_t *sdtf_gs_zeroes(gs_reader *reader, size_t count)
{
    if (reader->status != SDTF_OK)
        return NULL;
    sdtf_status status;
    uint32_t *zeroes =
        sdtf_allocate_zeroed(reader->context, count, sizeof *zeroes, &status, reader->error);
    sdtf_gs_stop(reader, status);
    return zeroes;
}

void sdtf_gs_seek(gs_reader *reader, const char *at)
{
    if (reader->status == SDTF_OK)
        reader->at = at;
}

sdtf_value sdtf_gs_value(gs_reader *reader)
{
    if (reader->status != SDTF_OK)
        return (sdtf_value){0};
    const char *begin = reader->at;
    uint64_t levels = reader->context->options.limits.max_depth - GS_STRUCTURE_DEPTH;
    const char *end = reader->checked ? sdtf_skip_value(begin, reader->end)
                                      : sdtf_scan_value(begin, reader->end, levels);
    if (!end) {
        sdtf_gs_stop(reader, SDTF_ERROR_JSON);
        return (sdtf_value){0};
    }
    reader->at = end;
    return sdtf_text_value(reader->text, begin, end);
}

sdtf_string sdtf_gs_string(gs_reader *reader, const char *what)
{
    sdtf_value value = sdtf_gs_value(reader);
    if (value.kind == SDTF_STRING)
        return sdtf_quoted(value.data, value.data + value.size);
    unexpected(reader, GS_SHAPE_INVALID, what, &value);
    return (sdtf_string){0};
}

static bool read_number(gs_reader *reader, double *out)
{
    const char *begin = reader->at;
    const char *end = begin < reader->end ? sdtf_scan_number(begin, reader->end) : NULL;
    if (SDTF_LIKELY(end != NULL))
        sdtf_parse_double(begin, reader->end, out);
    if (SDTF_UNLIKELY(!end || !isfinite(*out))) {
        *out = NAN;
        if (reader->null_is_nan && gs_null(reader))
            return true;
        sdtf_gs_expected(reader, GS_SHAPE_INVALID, "a finite number");
        return false;
    }
    reader->at = end;
    return true;
}

bool sdtf_gs_integer(gs_reader *reader, int64_t least, const char *what, int64_t *out)
{
    sdtf_value value = sdtf_gs_value(reader);
    if (value.kind == SDTF_NUMBER && sdtf_value_int64(&value, out, NULL) == SDTF_OK &&
        *out >= least && *out < SDTF_NONE)
        return true;
    unexpected(reader, GS_SHAPE_INVALID, what, &value);
    return false;
}

uint32_t sdtf_gs_numbers(gs_reader *reader, uint32_t least, uint32_t most, const char *what,
                         double *out)
{
    const char *begin = reader->at;
    uint32_t count = 0;
    bool good = true;
    for (bool more = gs_enter(reader, what); more; more = gs_next(reader), count++) {
        if (count < most)
            good &= read_number(reader, &out[count]);
        else
            sdtf_gs_value(reader);
    }
    if (count >= least && count <= most)
        return good ? count : 0;
    sdtf_gs_wrong_length(reader, begin, what, count);
    return 0;
}

uint32_t sdtf_gs_skip_rest(gs_reader *reader)
{
    uint32_t count = 0;
    for (; gs_next(reader); count++)
        sdtf_gs_value(reader);
    return count;
}

uint32_t sdtf_gs_nesting(const gs_reader *reader)
{
    uint32_t depth = 0;
    for (const char *at = reader->at; (at = sdtf_scan_mark(at, reader->end, '['));)
        depth++;
    return depth;
}
