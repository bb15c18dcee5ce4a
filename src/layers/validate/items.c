/* Type hints, and the items and attributes whose values they describe. */
#include "layers/validate/keys.h"
#include "layers/validate/passes.h"
#include "layers/validate/properties.h"
#include "reader/asset/cursor.h"
#include "reader/values/shapes.h"
#include "reader/values/typed.h"

#include <stdio.h>

static const sdtf_rule hint_properties[] = {
    {"name", SDTF_RULE_STRING, .required = true},
    {0},
};

enum { ATTRIBUTES, TYPE_HINT, ACCESSOR, VALUE, ITEM_FIELDS };

/* An attribute has the rows from TYPE_HINT on. */
static const sdtf_rule item_properties[] = {
    [ATTRIBUTES] = {"attributes", SDTF_RULE_INDEX, .target = SDTF_ATTRIBUTES},
    [TYPE_HINT] = {"typeHint", SDTF_RULE_INDEX, .target = SDTF_TYPE_HINTS},
    [ACCESSOR] = {"accessor", SDTF_RULE_INDEX, .target = SDTF_ACCESSORS},
    [VALUE] = {"value", .kind = SDTF_RULE_ANY},
    {0},
};

_Static_assert((int)SDTF_TYPE_RHINO_SURFACE < SDTF_FIRST_UNKNOWN_TAG, "a type's tag is its number");

/* Once the tags run out, a new name gets none, and so is compared with nothing. */
static uint8_t tag_of_unknown(sdtf_survey *survey, const sdtf_string *name)
{
    for (int tag = SDTF_FIRST_UNKNOWN_TAG; tag < SDTF_TAG_COUNT; tag++)
        if (!survey->tag_names[tag].data || sdtf_string_compare(&survey->tag_names[tag], name) == 0)
            return (uint8_t)tag;
    return 0;
}

void sdtf_check_type_hint(sdtf_checker *check)
{
    sdtf_value json = {0};
    sdtf_field field;
    sdtf_string name;
    if (!sdtf_check_record(check, &json, hint_properties, &field) ||
        sdtf_value_string(&field.value, &name, NULL) != SDTF_OK)
        return;
    sdtf_type type = SDTF_TYPE_NONE;
    sdtf_error failure;
    if (sdtf_get_type(check->asset, check->index, &type, &failure) != SDTF_OK) {
        sdtf_findings_fail(&check->findings, &failure);
        return;
    }
    sdtf_survey *survey = check->survey;
    uint8_t tag = type == SDTF_TYPE_UNKNOWN ? tag_of_unknown(survey, &name) : (uint8_t)type;
    survey->hint_tags[check->index] = tag;
    if (!survey->tag_names[tag].data)
        survey->tag_names[tag] = name;
}

static inline sdtf_type type_of(const sdtf_checker *check, sdtf_index hint)
{
    uint8_t tag = sdtf_hint_tag(check, hint);
    return tag < SDTF_FIRST_UNKNOWN_TAG ? (sdtf_type)tag : SDTF_TYPE_UNKNOWN;
}

/* Whether a value that fits its shape is sure to repeat no key. */
static bool has_plain_keys(const sdtf_checker *check, const sdtf_value *value,
                           const sdtf_shape *shape)
{
    if (value->kind == SDTF_ARRAY && shape->form > SDTF_FORM_JSON)
        return true;
    if (!shape->pattern)
        return sdtf_has_distinct_keys(check, value);
    return sdtf_count_colons(value->data, value->data + value->size) ==
           sdtf_count_colons(shape->pattern, shape->pattern + strlen(shape->pattern));
}

/* Whether an item or attribute has a hint, and a value that gives no cause for a finding. */
static inline bool has_plain_value(const sdtf_checker *check, const sdtf_item *item)
{
    if (item->type_hint == SDTF_NONE)
        return false;
    if (item->value.kind <= SDTF_NULL)
        return true;
    sdtf_type type = type_of(check, item->type_hint);
    if ((type == SDTF_TYPE_DOUBLE && item->value.kind == SDTF_NUMBER) ||
        (type == SDTF_TYPE_STRING && item->value.kind == SDTF_STRING))
        return true;
    const sdtf_shape *shape = sdtf_shape_of(type);
    return sdtf_value_fits(&item->value, type, NULL) == SDTF_OK &&
           (shape->form != SDTF_FORM_STORED || item->accessor != SDTF_NONE) &&
           (item->value.kind < SDTF_ARRAY || has_plain_keys(check, &item->value, shape));
}

static inline size_t members_of(const sdtf_item *item)
{
    return (size_t)(item->type_hint != SDTF_NONE) + (item->accessor != SDTF_NONE) +
           (item->attributes != SDTF_NONE) + (item->value.kind != SDTF_ABSENT);
}

static void note_misfit(sdtf_checker *check, const sdtf_value *value, sdtf_type type)
{
    /* With the value as its own text, placing the fault does not cross the whole record. */
    sdtf_text text = {.data = value->data, .size = value->size, .context = check->asset->context};
    sdtf_value alone = sdtf_text_value(&text, value->data, value->data + value->size);
    sdtf_error misfit;
    sdtf_value_fits(&alone, type, &misfit);
    char below[sizeof "/value" + sizeof misfit.pointer];
    snprintf(below, sizeof below, "/value%s", misfit.pointer);
    bool only_a_path = type == SDTF_TYPE_GRASSHOPPER_PATH && value->kind == SDTF_STRING;
    sdtf_note(check, only_a_path ? SDTF_CODE_PATH_UNREADABLE : SDTF_CODE_VALUE_TYPE_MISMATCH, below,
              value->data + (misfit.offset < value->size ? misfit.offset : 0), "%s", misfit.cause);
}

static void check_value(sdtf_checker *check, const sdtf_value *json, const sdtf_field *fields)
{
    if (fields[TYPE_HINT].value.kind == SDTF_ABSENT)
        sdtf_note(check, SDTF_CODE_TYPE_HINT_MISSING, "", json->data,
                  "has no \"typeHint\", which only older writers leave out");
    sdtf_type type = type_of(check, sdtf_field_index(&fields[TYPE_HINT]));
    const sdtf_value *value = &fields[VALUE].value;
    if (sdtf_value_fits(value, type, NULL) != SDTF_OK)
        note_misfit(check, value, type);
    else if (sdtf_shape_of(type)->form == SDTF_FORM_STORED && value->kind > SDTF_NULL &&
             fields[ACCESSOR].value.kind <= SDTF_NULL)
        sdtf_note(check, SDTF_CODE_ACCESSOR_MISSING, "", json->data,
                  "%s is read through an accessor, and this has only a value",
                  sdtf_type_name(type));
}

/* Returns the item's hint. */
SDTF_COLD static sdtf_index diagnose_item(sdtf_checker *check, sdtf_value json)
{
    sdtf_field fields[ITEM_FIELDS];
    if (!sdtf_check_record(check, &json, item_properties, fields))
        return SDTF_NONE;
    check_value(check, &json, fields);
    return sdtf_field_index(&fields[TYPE_HINT]);
}

void sdtf_check_item(sdtf_checker *check)
{
    sdtf_item item;
    if (sdtf_cursor_item(check->cursor, &item, NULL) != SDTF_OK)
        item.type_hint = diagnose_item(check, (sdtf_value){0});
    else if (sdtf_colons_around(&item.json, item.value.data, item.value.size) !=
                 members_of(&item) ||
             !has_plain_value(check, &item))
        diagnose_item(check, item.json);
    sdtf_set_tag(check, &check->survey->item_hints, sdtf_hint_tag(check, item.type_hint));
}

/* Drives the cursor's skeleton, since a cursor's own set would read every attribute again. Leaves
 * the set's JSON in `json` if the skeleton took it. */
static bool is_plain_set(sdtf_checker *check, sdtf_value *json)
{
    sdtf_skeleton *skeleton = &check->cursor->skeleton;
    sdtf_matched_set set;
    sdtf_item each[SDTF_FEW_NAMES];
    if (!sdtf_match_attributes(skeleton, check->index, &set, each, SDTF_FEW_NAMES))
        return false;
    *json = set.json;
    size_t understood = 0;
    for (uint32_t i = 0; i < set.members; i++) {
        if (i == SDTF_FEW_NAMES || !has_plain_value(check, &each[i]))
            return false;
        understood += members_of(&each[i]);
    }
    /* Any more would be repeated, unknown or null. */
    return set.properties == understood && sdtf_matched_names_differ(skeleton, &set);
}

static void diagnose_attribute(sdtf_checker *check, const sdtf_string *name, const sdtf_value *json)
{
    sdtf_field fields[ITEM_FIELDS];
    check->member = *name;
    if (sdtf_check_properties(check, json, item_properties + TYPE_HINT, fields + TYPE_HINT))
        check_value(check, json, fields);
    check->member = (sdtf_string){0};
}

void sdtf_check_attributes(sdtf_checker *check)
{
    sdtf_value json = {0};
    if (is_plain_set(check, &json))
        return;
    static const sdtf_rule none[] = {{0}};
    if (!sdtf_check_record(check, &json, none, NULL))
        return;
    sdtf_error failure;
    sdtf_repeats repeats;
    sdtf_repeats_start(&repeats, check->asset->context, &failure);
    sdtf_repeats_among_members(&repeats, &json);
    sdtf_iterator members = sdtf_value_iterate(&json);
    sdtf_string name;
    sdtf_value attribute;
    for (size_t next = 0; sdtf_iterator_next(&members, &name, &attribute);)
        if (!sdtf_is_overridden(&repeats, &next, name.data))
            diagnose_attribute(check, &name, &attribute);
    sdtf_end_repeats(check, &repeats);
}
