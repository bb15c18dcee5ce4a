#include "layers/table/cells.h"

#include "reader/json/number.h"
#include "reader/json/scan.h"
#include "reader/values/spellings.h"

enum { EXACT_DIGITS = 15 };

static bool is_real_form(sdtf_form form)
{
    return form == SDTF_FORM_DOUBLE || form == SDTF_FORM_SINGLE || form == SDTF_FORM_DECIMAL;
}

/* 7.0 is an integer if its hint says so, and 7 is one unless its hint says otherwise. */
static uint32_t traits_of_number(const sdtf_value *value, sdtf_form form)
{
    const char *end = value->data + value->size;
    bool hinted = form == SDTF_FORM_SIGNED || form == SDTF_FORM_UNSIGNED, negative;
    uint64_t magnitude;
    if (is_real_form(form))
        return SDTF_TRAIT_REAL;
    for (const char *at = value->data + 1; !hinted && at < end; at++)
        if (!sdtf_is_digit(*at))
            return SDTF_TRAIT_REAL;
    if (!sdtf_parse_integer(value->data, end, &negative, &magnitude))
        return hinted ? SDTF_TRAIT_REAL : SDTF_TRAIT_JSON;
    negative &= magnitude > 0;
    return SDTF_TRAIT_INTEGER | (negative ? SDTF_TRAIT_NEGATIVE : 0) |
           (magnitude > UINT64_C(1) << 53 ? SDTF_TRAIT_LONG : 0) |
           (magnitude - negative > INT64_MAX ? SDTF_TRAIT_UNSIGNED : 0);
}

static uint32_t traits_of_string(const sdtf_value *value, sdtf_form form)
{
    sdtf_typed typed;
    if (is_real_form(form) && sdtf_read_real(value, &typed.as.number))
        return SDTF_TRAIT_REAL;
    if (form == SDTF_FORM_COLOR &&
        sdtf_value_typed(value, SDTF_TYPE_COLOR, &typed, NULL) == SDTF_OK)
        return SDTF_TRAIT_NUMBERS;
    return SDTF_TRAIT_TEXT;
}

/* Any element but a number has a quote, or a bracket or letter other than an exponent's. */
static bool has_other_than_numbers(const char *at, const char *end)
{
    for (const char *first = at; end - first >= 16 && at < end; at += 16) {
        sdtf_lanes bytes = sdtf_lanes_load(end - at >= 16 ? at : (at = end - 16));
        if (sdtf_lanes_bits((bytes == '"') | ((bytes > '9') & ((bytes | 0x20) != 'e'))))
            return true;
    }
    for (; at < end; at++)
        if (*at == '"' || (*at > '9' && (*at | 0x20) != 'e'))
            return true;
    return false;
}

/* Doubles would round a long integer, unless the hint says that they are what is meant. */
static uint32_t traits_of_array(const sdtf_value *value, sdtf_form form)
{
    const char *end = value->data + value->size - 1;
    bool other = has_other_than_numbers(value->data + 1, end);
    for (const char *at = value->data + 1; !other && form < SDTF_FORM_COLOR && at < end; at++) {
        const char *start = at;
        while (sdtf_is_digit(*at))
            at++;
        other = at - start > EXACT_DIGITS && start[-1] != '.' && *at != '.' && (*at | 0x20) != 'e';
    }
    return other ? SDTF_TRAIT_JSON : SDTF_TRAIT_NUMBERS;
}

uint32_t sdtf_traits_of(const sdtf_value *value, sdtf_form form)
{
    switch (value->kind) {
    case SDTF_BOOLEAN:
        return SDTF_TRAIT_BOOLEAN;
    case SDTF_NUMBER:
        return traits_of_number(value, form);
    case SDTF_STRING:
        return traits_of_string(value, form);
    case SDTF_ARRAY:
        return traits_of_array(value, form);
    default:
        return SDTF_TRAIT_JSON;
    }
}

sdtf_column_type sdtf_type_for(uint32_t traits)
{
    const uint32_t signed_integer = SDTF_TRAIT_INTEGER | SDTF_TRAIT_NEGATIVE;
    const uint32_t allowed[] = {[SDTF_COLUMN_BOOLEAN] = SDTF_TRAIT_BOOLEAN,
                                [SDTF_COLUMN_INT64] = signed_integer | SDTF_TRAIT_LONG,
                                [SDTF_COLUMN_UINT64] =
                                    SDTF_TRAIT_INTEGER | SDTF_TRAIT_LONG | SDTF_TRAIT_UNSIGNED,
                                [SDTF_COLUMN_DOUBLE] = signed_integer | SDTF_TRAIT_REAL,
                                [SDTF_COLUMN_NUMBERS] = SDTF_TRAIT_NUMBERS};
    sdtf_column_type type = SDTF_COLUMN_NULL;
    while (type < SDTF_COLUMN_TEXT && traits & ~(allowed[type] | SDTF_TRAIT_MET))
        type++;
    return type;
}
