/* Why a filter gave nothing, in words that lead to the filter that was meant. */
#include "reader/asset/cursor.h"
#include "reader/base/bits.h"
#include "reader/base/names.h"
#include "reader/json/characters.h"
#include "reader/json/scan.h"
#include "reader/query/filter.h"
#include "reader/values/spellings.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define NOTHING "no item passes the filter: "
#define NOT_NUMBERS                                                                                \
    "%.60s is text, not a number, in %s item%s (such as %s), so %s%.40s cannot be tested there; "  \
    "store it as a number, in Grasshopper through a Number parameter"

enum { NEAREST = 4, COMPARED_CHARACTERS = 48, SHOWN_DIGITS = 30 };

typedef struct folded {
    uint32_t count, characters[COMPARED_CHARACTERS];
} folded;

typedef struct number {
    double key;
    sdtf_value value;
} number;

/* What the items hold where a condition looks. */
typedef struct survey {
    sdtf_condition *condition;
    folded operand;
    bool exists, met;
    number lowest, highest, closest;
    struct candidate {
        sdtf_string text;
        uint32_t distance;
    } nearest[NEAREST]; /* the best first */
} survey;

/* The first characters, with the capitals of ASCII and Latin-1 made small. */
static folded fold(const sdtf_string *text)
{
    folded out = {0};
    for (const char *at = text->data;
         at < text->data + text->size && out.count < COMPARED_CHARACTERS;) {
        uint32_t code = sdtf_string_next(text, &at);
        bool capital = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde);
        out.characters[out.count++] = capital ? code + 0x20 : code;
    }
    return out;
}

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

/* The fewest edits that turn `wanted` into some part of `value` (Sellers, 1980), so that "Walls" is
 * near "Structure::Walls". Of two that need as many, the one of more similar length is nearer. */
static uint32_t distance(const folded *wanted, const folded *value)
{
    uint32_t edits[COMPARED_CHARACTERS + 1], best = wanted->count;
    for (uint32_t i = 0; i <= wanted->count; i++)
        edits[i] = i;
    for (uint32_t j = 0; j < value->count; j++) {
        for (uint32_t i = 1, diagonal = 0; i <= wanted->count; i++) {
            uint32_t replaced = diagonal + (wanted->characters[i - 1] != value->characters[j]);
            diagonal = edits[i];
            edits[i] = least(replaced, least(edits[i], edits[i - 1]) + 1);
        }
        best = least(best, edits[wanted->count]);
    }
    uint32_t shorter = least(wanted->count, value->count);
    return best * (COMPARED_CHARACTERS + 1) + wanted->count + value->count - 2 * shorter;
}

static void meet_text(survey *seen, sdtf_string text)
{
    for (size_t i = 0; i < NEAREST && seen->nearest[i].text.data; i++)
        if (sdtf_string_compare(&seen->nearest[i].text, &text) == 0)
            return;
    folded value = fold(&text);
    struct candidate next = {text, distance(&seen->operand, &value)};
    for (size_t i = 0; i < NEAREST && next.text.data; i++) {
        struct candidate held = seen->nearest[i];
        if (!held.text.data || next.distance < held.distance) {
            seen->nearest[i] = next;
            next = held;
        }
    }
}

static void keep_least(number *kept, double key, const sdtf_value *value)
{
    if (!kept->value.data || key < kept->key)
        *kept = (number){key, *value};
}

static void meet_value(survey *seen, const sdtf_value *value)
{
    double real = 0;
    sdtf_string text = {value->data, value->size, false};
    if (value->kind == SDTF_NUMBER && sdtf_read_real(value, &real)) {
        keep_least(&seen->lowest, real, value);
        keep_least(&seen->highest, -real, value);
        keep_least(&seen->closest, fabs(real - seen->condition->real), value);
    } else if (value->kind != SDTF_ABSENT) {
        meet_text(seen, value->kind == SDTF_STRING
                            ? sdtf_quoted(value->data, value->data + value->size)
                            : text);
    }
}

/* Looks at every item, whatever else the filter says. False if a record cannot be read. */
static bool take_survey(survey *seen)
{
    const sdtf_asset *asset = seen->condition->asset;
    uint64_t *visited = NULL;
    sdtf_cursor items;
    sdtf_cursor_start(&items, asset, SDTF_ITEMS);
    sdtf_status status =
        sdtf_bits_create(asset->context, sdtf_count(asset, SDTF_ATTRIBUTES), &visited, NULL);
    sdtf_item item, attribute;
    while (status == SDTF_OK && !seen->met &&
           (status = sdtf_cursor_item(&items, &item, NULL)) == SDTF_OK) {
        if (item.attributes == SDTF_NONE || sdtf_bits_has(visited, item.attributes))
            continue;
        sdtf_bits_add(visited, item.attributes);
        status = sdtf_condition_test(seen->condition, item.attributes, &seen->met, NULL);
        if (status == SDTF_OK)
            status = sdtf_attribute_reader_get(seen->condition->attribute_reader, item.attributes,
                                               &attribute, NULL);
        if (status == SDTF_OK && attribute.json.kind != SDTF_ABSENT) {
            seen->exists = true;
            meet_value(seen, &attribute.value);
        }
    }
    sdtf_free(visited);
    return status == SDTF_OK || status == SDTF_END;
}

/* The arguments of "%.*s" for a number as the file writes it. */
#define DIGITS(number) (int)least((uint32_t)(number).value.size, SHOWN_DIGITS), (number).value.data

static void explain_numbers(const sdtf_query *query, const survey *seen)
{
    const sdtf_condition *asked = seen->condition;
    if (asked->number.data) {
        sdtf_tell(query->note, query->note_user,
                  NOTHING "%.60s runs from %.*s to %.*s, and the value nearest to %.40s is %.*s",
                  asked->name, DIGITS(seen->lowest), DIGITS(seen->highest), asked->operand.data,
                  DIGITS(seen->closest));
        return;
    }
    /* 10,5 has a decimal comma, but 10,500 may mean either. */
    const char *operand = asked->operand.data;
    size_t whole = strspn(operand, "+-0123456789");
    size_t decimals = operand[whole] == ',' ? strspn(operand + whole + 1, "0123456789") : 0;
    char advice[160] = "a number has a decimal point, and no comma or unit";
    if (decimals > 0 && decimals != 3 && !operand[whole + 1 + decimals])
        snprintf(advice, sizeof advice, "write %.60s%s%.*s.%.30s", asked->name, asked->sign,
                 (int)least((uint32_t)whole, SHOWN_DIGITS), operand, operand + whole + 1);
    sdtf_tell(query->note, query->note_user,
              NOTHING "%.60s holds numbers, and \"%.60s\" is not one; %s", asked->name, operand,
              advice);
}

static void explain_texts(const sdtf_query *query, const survey *seen)
{
    const sdtf_condition *asked = seen->condition;
    char best[COMPARED_CHARACTERS];
    bool whole = sdtf_string_decode(&seen->nearest[0].text, best, sizeof best) < sizeof best;
    if (asked->accepted == SDTF_EQUAL && seen->nearest[0].distance == 0 && whole &&
        !strchr(best, '"')) {
        const char *quote = strchr(best, ' ') ? "\"" : "";
        sdtf_tell(query->note, query->note_user, NOTHING "letter case counts; write %.60s=%s%s%s",
                  asked->name, quote, best, quote);
        return;
    }
    sdtf_names names = {0};
    for (size_t i = 0; i < NEAREST; i++)
        sdtf_names_add(&names, &seen->nearest[i].text);
    sdtf_tell(query->note, query->note_user,
              NOTHING "the values of %.40s nearest to \"%.40s\" are %s", asked->name,
              asked->operand.data, names.text);
}

/* For a condition that no item has met. False if there is nothing particular to say. */
static bool explain_condition(const sdtf_query *query, sdtf_condition *asked)
{
    survey seen = {.condition = asked, .operand = fold(&asked->operand)};
    const char *operand = asked->operand.data;
    bool has_sign = strpbrk(operand, "=<>") != NULL;
    if (!take_survey(&seen))
        return false;
    if (seen.met)
        sdtf_tell(query->note, query->note_user,
                  NOTHING "some items meet %.60s%s%.60s, but none of them is in a tree and meets "
                          "the rest of the filter",
                  asked->name, asked->sign, operand);
    else if (!seen.exists)
        sdtf_tell(query->note, query->note_user,
                  NOTHING "no item has %.60s, and the attributes of a chunk or branch do not pass "
                          "down to its items",
                  asked->name);
    else if (has_sign && strchr(operand, ' '))
        sdtf_tell(query->note, query->note_user,
                  NOTHING "all of \"%.100s\" was taken for one value; join conditions with \"and\" "
                          "(there is no \"or\"), and quote values that have spaces",
                  operand);
    else if (seen.lowest.value.data && (asked->number.data || !seen.nearest[0].text.data))
        explain_numbers(query, &seen);
    else if (seen.nearest[0].text.data)
        explain_texts(query, &seen);
    else
        return false;
    return true;
}

void sdtf_query_explain(const sdtf_query *query, bool any_passed)
{
    if (!query->note)
        return;
    bool explained =
        any_passed || !(query->chunks || query->branch_name || sdtf_query_tests_items(query));
    for (size_t i = 0; i < query->conditions.count; i++) {
        sdtf_condition *each = sdtf_query_condition(query, i);
        /* Conditions are tested in turn, so the first that was never met stopped every item. */
        bool to_blame = !explained && each->hits == 0;
        if (each->text_misses > 0) {
            sdtf_tell(query->note, query->note_user, "%s" NOT_NUMBERS, to_blame ? NOTHING : "",
                      each->name, sdtf_grouped(each->text_misses).text,
                      each->text_misses == 1 ? "" : "s", sdtf_value_phrase(&each->example).text,
                      each->sign, each->operand.data);
            explained |= to_blame;
        } else if (to_blame) {
            explained = explain_condition(query, each);
        }
    }
    if (!explained)
        sdtf_tell(query->note, query->note_user,
                  NOTHING "all that it names exists, but no item meets all of it");
}
