#include "reader/query/condition.h"

#include "reader/asset/asset.h"
#include "reader/base/bits.h"
#include "reader/json/check.h"
#include "reader/json/scan.h"
#include "reader/values/spellings.h"

#include <math.h>
#include <string.h>

/* Rewrites +5, 007, .5 and 5. as JSON has them, in at most one byte more. Returns the end. */
static char *respell_number(const char *from, char *to)
{
    if (*from == '-')
        *to++ = *from++;
    else if (*from == '+')
        from++;
    while (from[0] == '0' && sdtf_is_digit(from[1]))
        from++;
    if (from[0] == '.' && sdtf_is_digit(from[1]))
        *to++ = '0';
    size_t size = strlen(from);
    char *end = (char *)memcpy(to, from, size + 1) + size;
    return end - to > 1 && end[-1] == '.' && sdtf_is_digit(end[-2]) ? end - 1 : end;
}

static sdtf_status read_operand(sdtf_condition *condition, char *operand)
{
    condition->operand = (sdtf_string){operand, strlen(operand), false};
    condition->is_guid = sdtf_read_guid(&condition->operand, &condition->guid);
    char *digits = operand + condition->operand.size + 1;
    const char *end = respell_number(operand, digits);
    if (!sdtf_is_digit(digits[*digits == '-']))
        return SDTF_OK;
    sdtf_text text = {
        .data = digits, .size = (size_t)(end - digits), .context = condition->asset->context};
    sdtf_value number;
    sdtf_status status = sdtf_json_check(&text, digits, end, 0, &number, NULL);
    if (status != SDTF_OK)
        return status == SDTF_ERROR_JSON ? SDTF_OK : status;
    condition->number = (sdtf_value){number.data, number.size, SDTF_NUMBER, NULL};
    return sdtf_value_double(&condition->number, &condition->real, NULL);
}

sdtf_status sdtf_condition_open(const sdtf_asset *asset, const sdtf_term *term,
                                sdtf_condition **out, sdtf_error *error)
{
    size_t name_size = strlen(term->name) + 1, operand_size = strlen(term->operand) + 1;
    uint64_t size = name_size + 2 * (uint64_t)operand_size + 1;
    sdtf_status status = SDTF_OK;
    sdtf_condition *condition = *out =
        sdtf_allocate_zeroed(asset->context, sizeof *condition + size, 1, &status, error);
    if (!condition)
        return status;
    condition->asset = asset;
    condition->sign = term->sign;
    condition->accepted = term->accepted;
    memcpy(condition->name, term->name, name_size);
    status =
        read_operand(condition, memcpy(condition->name + name_size, term->operand, operand_size));
    if (status != SDTF_OK)
        return sdtf_set_error(error, status, "out of memory");
    status =
        sdtf_attribute_reader_open(asset, condition->name, &condition->attribute_reader, error);
    uint64_t **sets[] = {&condition->judged, &condition->met, &condition->as_text};
    for (size_t i = 0; i < sizeof sets / sizeof *sets && status == SDTF_OK; i++)
        status =
            sdtf_bits_create(asset->context, sdtf_count(asset, SDTF_ATTRIBUTES), sets[i], error);
    return status;
}

void sdtf_condition_close(sdtf_condition *condition)
{
    if (!condition)
        return;
    sdtf_attribute_reader_close(condition->attribute_reader);
    sdtf_free(condition->judged);
    sdtf_free(condition->met);
    sdtf_free(condition->as_text);
    sdtf_free(condition);
}

#define ORDER(a, b) ((a) < (b) ? SDTF_LESS : (a) > (b) ? SDTF_GREATER : SDTF_EQUAL)

/* Integers past 2^53 can differ and still be the same double. */
static unsigned compare_number(const sdtf_condition *condition, const sdtf_value *value,
                               double real)
{
    if (real != condition->real || (real < 0x1p53 && real > -0x1p53))
        return isnan(real) ? SDTF_UNLIKE : ORDER(real, condition->real);
    int64_t integers[2];
    if (sdtf_value_int64(value, &integers[0], NULL) == SDTF_OK &&
        sdtf_value_int64(&condition->number, &integers[1], NULL) == SDTF_OK)
        return ORDER(integers[0], integers[1]);
    uint64_t naturals[2];
    if (sdtf_value_uint64(value, &naturals[0], NULL) == SDTF_OK &&
        sdtf_value_uint64(&condition->number, &naturals[1], NULL) == SDTF_OK)
        return ORDER(naturals[0], naturals[1]);
    return SDTF_EQUAL;
}

static unsigned compare_string(const sdtf_condition *condition, const sdtf_string *string)
{
    sdtf_guid guid;
    if (condition->is_guid && sdtf_read_guid(string, &guid) &&
        memcmp(&guid, &condition->guid, sizeof guid) == 0)
        return SDTF_EQUAL;
    int order = sdtf_string_compare(string, &condition->operand);
    /* Text is neither above nor below a number. */
    return order != 0 && condition->number.data ? SDTF_UNLIKE : ORDER(order, 0);
}

static unsigned compare(const sdtf_condition *condition, const sdtf_value *value)
{
    double real = 0;
    if (condition->number.data && sdtf_read_real(value, &real))
        return compare_number(condition, value, real);
    /* What is no string is compared as the file writes it. */
    sdtf_string text = {value->data, value->size, false};
    if (value->kind == SDTF_STRING)
        sdtf_value_string(value, &text, NULL);
    if (value->kind == SDTF_ABSENT)
        return SDTF_UNLIKE;
    if (condition->wildcards)
        return sdtf_fits_pattern(condition->operand.data, &text) ? SDTF_EQUAL : SDTF_UNLIKE;
    if (value->kind == SDTF_STRING)
        return compare_string(condition, &text);
    return sdtf_string_compare(&text, &condition->operand) == 0 ? SDTF_EQUAL : SDTF_UNLIKE;
}

static sdtf_status judge(sdtf_condition *condition, sdtf_index set, sdtf_error *error)
{
    sdtf_item attribute;
    sdtf_status status =
        sdtf_attribute_reader_get(condition->attribute_reader, set, &attribute, error);
    if (status != SDTF_OK)
        return status;
    sdtf_bits_add(condition->judged, set);
    if (attribute.json.kind == SDTF_ABSENT)
        return SDTF_OK;
    unsigned found =
        condition->accepted == SDTF_ANYHOW ? SDTF_EQUAL : compare(condition, &attribute.value);
    if (condition->accepted & found) {
        sdtf_bits_add(condition->met, set);
    } else if (found == SDTF_UNLIKE && sdtf_accepts_by_order(condition->accepted) &&
               sdtf_is_number_as_text(&attribute.value)) {
        sdtf_bits_add(condition->as_text, set);
        condition->example = attribute.value;
    }
    return SDTF_OK;
}

sdtf_status sdtf_condition_test(sdtf_condition *condition, sdtf_index set, bool *out,
                                sdtf_error *error)
{
    *out = false;
    if (set == SDTF_NONE)
        return SDTF_OK;
    sdtf_status status =
        sdtf_bits_has(condition->judged, set) ? SDTF_OK : judge(condition, set, error);
    *out = sdtf_bits_has(condition->met, set);
    condition->hits += *out;
    condition->text_misses += sdtf_bits_has(condition->as_text, set);
    return status;
}
