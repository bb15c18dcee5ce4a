#include "query/condition.h"

#include "asset/asset.h"
#include "asset/finder.h"
#include "query/bits.h"
#include "values/spellings.h"
#include "json/check.h"
#include "json/scan.h"

#include <string.h>

/* How an attribute stands to the operand. An operator is the set of those that it accepts. */
enum { LESS = 1, EQUAL = 2, GREATER = 4, UNLIKE = 8, ANYHOW = 15 };

struct sdtf_condition {
    const sdtf_asset *asset;
    sdtf_finder *finder;
    uint64_t *judged, *met; /* by attribute set */
    unsigned accepted;
    sdtf_string operand;
    sdtf_value number; /* the operand, if it is one */
    double real;
    bool is_guid;
    sdtf_guid guid;
    char text[]; /* the name, the operand, and the operand as a JSON number */
};

/* Those that accept nothing are slips, which would otherwise match nothing in silence. */
static const struct {
    const char *sign;
    unsigned accepted;
} operators[] = {
    {"!=", LESS | GREATER | UNLIKE},
    {"<=", LESS | EQUAL},
    {">=", GREATER | EQUAL},
    {"==", EQUAL},
    {"=>", 0},
    {"=<", 0},
    {"=", EQUAL},
    {"<", LESS},
    {">", GREATER},
};

/* Ends the name at the first operator and returns what follows that; NULL if there is none. */
static char *split(char *name, unsigned *accepted)
{
    for (char *at = name; *at; at++) {
        for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
            size_t length = strlen(operators[i].sign);
            if (strncmp(at, operators[i].sign, length) != 0)
                continue;
            *accepted = operators[i].accepted;
            char *operand = at + length;
            while (at > name && at[-1] == ' ')
                at--;
            *at = '\0';
            return operand + strspn(operand, " ");
        }
    }
    return NULL;
}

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
    char *end = stpcpy(to, from);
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

static sdtf_status parse(sdtf_condition *condition, const char *text, sdtf_error *error)
{
    condition->accepted = ANYHOW;
    char *operand = split(condition->text, &condition->accepted);
    bool orders = condition->accepted != EQUAL && !(condition->accepted & UNLIKE);
    if (!condition->text[0] || !condition->accepted ||
        (operand && orders && (!*operand || strchr("<>=", *operand))))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "cannot read the condition \"%s\"; write NAME, or NAME then one of "
                         "= != < <= > >= then a value",
                         text);
    sdtf_status status = operand ? read_operand(condition, operand) : SDTF_OK;
    return status == SDTF_OK ? status : sdtf_set_error(error, status, "out of memory");
}

sdtf_status sdtf_condition_open(const sdtf_asset *asset, const char *text, sdtf_condition **out,
                                sdtf_error *error)
{
    *out = NULL;
    if (!text)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "a condition of the filter is NULL");
    size_t size = strlen(text) + 1;
    sdtf_status status = SDTF_OK;
    sdtf_condition *condition = *out = sdtf_allocate_zeroed(
        asset->context, sizeof *condition + 2 * (uint64_t)size + 1, 1, &status, error);
    if (!condition)
        return status;
    condition->asset = asset;
    memcpy(condition->text, text, size);
    sdtf_index sets = sdtf_count(asset, SDTF_ATTRIBUTES);
    status = parse(condition, text, error);
    if (status == SDTF_OK)
        status = sdtf_require_attribute(asset, condition->text, error);
    if (status == SDTF_OK)
        status = sdtf_finder_open(asset, condition->text, &condition->finder, error);
    if (status == SDTF_OK)
        status = sdtf_bits_create(asset->context, sets, &condition->judged, error);
    if (status == SDTF_OK)
        status = sdtf_bits_create(asset->context, sets, &condition->met, error);
    return status;
}

void sdtf_condition_close(sdtf_condition *condition)
{
    if (!condition)
        return;
    sdtf_finder_close(condition->finder);
    sdtf_free(condition->judged);
    sdtf_free(condition->met);
    sdtf_free(condition);
}

#define ORDER(a, b) ((a) < (b) ? LESS : (a) > (b) ? GREATER : (a) == (b) ? EQUAL : UNLIKE)

/* Integers past 2^53 can differ and still be the same double. */
static unsigned compare_number(const sdtf_condition *condition, const sdtf_value *value,
                               double real)
{
    if (real != condition->real || (real < 0x1p53 && real > -0x1p53))
        return ORDER(real, condition->real);
    int64_t integers[2];
    if (sdtf_value_int64(value, &integers[0], NULL) == SDTF_OK &&
        sdtf_value_int64(&condition->number, &integers[1], NULL) == SDTF_OK)
        return ORDER(integers[0], integers[1]);
    uint64_t naturals[2];
    if (sdtf_value_uint64(value, &naturals[0], NULL) == SDTF_OK &&
        sdtf_value_uint64(&condition->number, &naturals[1], NULL) == SDTF_OK)
        return ORDER(naturals[0], naturals[1]);
    return EQUAL;
}

static unsigned compare_string(const sdtf_condition *condition, const sdtf_string *string)
{
    sdtf_guid guid;
    if (condition->is_guid && sdtf_read_guid(string, &guid) &&
        memcmp(&guid, &condition->guid, sizeof guid) == 0)
        return EQUAL;
    int order = sdtf_string_compare(string, &condition->operand);
    /* Text is neither above nor below a number. */
    return order != 0 && condition->number.data ? UNLIKE : ORDER(order, 0);
}

static unsigned compare(const sdtf_condition *condition, const sdtf_value *value)
{
    double real = 0;
    if (condition->number.data && sdtf_read_real(value, &real))
        return compare_number(condition, value, real);
    sdtf_string string;
    if (sdtf_value_string(value, &string, NULL) == SDTF_OK)
        return compare_string(condition, &string);
    sdtf_string written = {value->data, value->size, false};
    return value->data && sdtf_string_compare(&written, &condition->operand) == 0 ? EQUAL : UNLIKE;
}

sdtf_status sdtf_condition_test(sdtf_condition *condition, sdtf_index set, bool *out,
                                sdtf_error *error)
{
    *out = false;
    if (set == SDTF_NONE)
        return SDTF_OK;
    if (!sdtf_bits_has(condition->judged, set)) {
        sdtf_item attribute;
        sdtf_status status = sdtf_finder_get(condition->finder, set, &attribute, error);
        if (status != SDTF_OK)
            return status;
        sdtf_bits_add(condition->judged, set);
        if (attribute.json.kind != SDTF_ABSENT &&
            (condition->accepted == ANYHOW ||
             (condition->accepted & compare(condition, &attribute.value))))
            sdtf_bits_add(condition->met, set);
    }
    *out = sdtf_bits_has(condition->met, set);
    return SDTF_OK;
}
