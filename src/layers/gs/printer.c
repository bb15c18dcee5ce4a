#include "layers/gs/printer.h"

#include "layers/write/digits.h"

#include <string.h>

bool sdtf_gs_note(gs_printer *printer, sdtf_status status)
{
    if (printer->status == SDTF_OK)
        printer->status = status;
    return printer->status == SDTF_OK;
}

bool sdtf_gs_spend(gs_printer *printer, uint64_t visits)
{
    uint64_t limit = sdtf_gs_visit_limit(printer->model);
    printer->visits += visits;
    if (printer->visits > limit && printer->status == SDTF_OK)
        printer->status = SDTF_FAIL(printer->error, SDTF_ERROR_LIMIT,
                                    "writing out what the model shares takes more than the limit "
                                    "of %s visits (limits.max_visits)",
                                    sdtf_grouped(limit).text);
    return printer->status == SDTF_OK;
}

void *sdtf_gs_extend(gs_printer *printer, sdtf_vector *vector, size_t count, size_t size)
{
    if (printer->status != SDTF_OK)
        return NULL;
    if (count >= vector->capacity - vector->count &&
        !sdtf_gs_note(printer, sdtf_vector_reserve(printer->model->text.context, vector, count,
                                                   size, printer->error)))
        return NULL;
    vector->count += count;
    return (char *)vector->data + (vector->count - count) * size;
}

uint32_t *sdtf_gs_nones(gs_printer *printer, size_t count)
{
    if (printer->status != SDTF_OK)
        return NULL;
    uint32_t *numbers = sdtf_allocate(printer->model->text.context, count, sizeof *numbers,
                                      &printer->status, printer->error);
    return numbers ? memset(numbers, 0xff, count * sizeof *numbers) : NULL;
}

void sdtf_gs_put_bytes(gs_printer *printer, const char *data, size_t size)
{
    char *room = GS_EXTEND(printer, printer->text, size);
    if (room)
        memcpy(room, data, size);
}

void sdtf_gs_put(gs_printer *printer, const char *text)
{
    sdtf_gs_put_bytes(printer, text, strlen(text));
}

void sdtf_gs_put_index(gs_printer *printer, const char *before, uint32_t number)
{
    char digits[SDTF_DIGITS_ROOM];
    sdtf_gs_put(printer, before);
    sdtf_gs_put_bytes(printer, digits, sdtf_print_natural(number, digits));
}

void sdtf_gs_put_double(gs_printer *printer, const char *before, double number)
{
    char digits[SDTF_DIGITS_ROOM];
    size_t size = sdtf_print_double(number, digits);
    sdtf_gs_put(printer, before);
    sdtf_gs_put_bytes(printer, digits, sdtf_without_point(digits, size));
}

void sdtf_gs_put_xyz(gs_printer *printer, const char *before, sdtf_xyz xyz)
{
    sdtf_gs_put(printer, before);
    sdtf_gs_put_double(printer, "[", xyz.x);
    sdtf_gs_put_double(printer, ",", xyz.y);
    sdtf_gs_put_double(printer, ",", xyz.z);
    sdtf_gs_put(printer, "]");
}

void sdtf_gs_put_string(gs_printer *printer, const char *before, const sdtf_string *string)
{
    sdtf_gs_put(printer, before);
    sdtf_gs_put(printer, "\"");
    sdtf_gs_put_bytes(printer, string->data, string->size);
    sdtf_gs_put(printer, "\"");
}

static bool put_piece(void *printer, const char *text, size_t size)
{
    sdtf_gs_put_bytes(printer, text, size);
    return true;
}

void sdtf_gs_put_value(gs_printer *printer, const char *before, const sdtf_value *value)
{
    sdtf_gs_put(printer, before);
    if (sdtf_gs_spend(printer, value->size / GS_STEPS_A_VISIT))
        sdtf_value_print(value, 0, put_piece, printer);
}
