/* Reads every record of an asset, and holds each to what sdtf.h promises of it. */
#include "fuzz/targets.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 258 };

/* The C library is the independent reader of numbers. */
static void see_json_number(trial *run, const sdtf_value *value)
{
    char *text = strndup(value->data, value->size);
    double number;
    float single;
    REQUIRE(sdtf_value_double(value, &number, NULL) == SDTF_OK && number == strtod(text, NULL));
    REQUIRE(sdtf_value_float(value, &single, NULL) == SDTF_OK && single == strtof(text, NULL));
    int64_t integer;
    uint64_t natural;
    if (sdtf_value_int64(value, &integer, NULL) == SDTF_OK)
        REQUIRE((double)integer == number);
    if (sdtf_value_uint64(value, &natural, NULL) == SDTF_OK)
        REQUIRE((double)natural == number);
    see_bytes(run, &number, sizeof number);
    free(text);
}

static void see_leaf(trial *run, const sdtf_value *value)
{
    sdtf_string string;
    bool truth;
    see_number(run, value->kind);
    if (value->kind == SDTF_NUMBER)
        see_json_number(run, value);
    if (value->kind == SDTF_BOOLEAN)
        REQUIRE(sdtf_value_bool(value, &truth, NULL) == SDTF_OK && truth == (value->size == 4));
    if (value->kind == SDTF_STRING) {
        REQUIRE(sdtf_value_string(value, &string, NULL) == SDTF_OK);
        see_string(run, &string);
    }
}

void see_value(trial *run, const sdtf_value *value)
{
    sdtf_iterator open[MOST_DEPTH];
    size_t depth = 0;
    size_t numbers = value->kind == SDTF_NUMBER;
    size_t members = 0;
    see_leaf(run, value);
    open[depth++] = sdtf_value_iterate(value);
    while (depth > 0) {
        sdtf_string name;
        sdtf_value each;
        if (!sdtf_iterator_next(&open[depth - 1], &name, &each)) {
            depth--;
            continue;
        }
        REQUIRE(each.data > value->data && each.data + each.size < value->data + value->size);
        members += depth == 1;
        numbers += each.kind == SDTF_NUMBER;
        see_string(run, &name);
        see_leaf(run, &each);
        REQUIRE(depth < MOST_DEPTH);
        if (each.kind == SDTF_ARRAY || each.kind == SDTF_OBJECT)
            open[depth++] = sdtf_value_iterate(&each);
    }
    REQUIRE(value->kind == SDTF_OBJECT || sdtf_value_count(value) == members);
    sdtf_numbers all = sdtf_value_numbers(value);
    double some[5];
    for (size_t got; (got = sdtf_numbers_doubles(&all, some, COUNT_OF(some))) > 0;)
        numbers -= got;
    REQUIRE(numbers == 0);
}

static void see_index(trial *run, const sdtf_asset *asset, sdtf_array array, sdtf_index index)
{
    REQUIRE(index == SDTF_NONE || index < sdtf_count(asset, array));
    see_number(run, index);
}

static void see_indices(trial *run, const sdtf_asset *asset, sdtf_array array, sdtf_indices list)
{
    sdtf_indices skipped = list;
    uint32_t count = list.count;
    sdtf_index last = SDTF_NONE;
    for (sdtf_index each; sdtf_indices_next(&list, &each); count--) {
        REQUIRE(each != SDTF_NONE);
        see_index(run, asset, array, last = each);
    }
    REQUIRE(count == 0);
    sdtf_index found = SDTF_NONE;
    sdtf_indices_skip(&skipped, skipped.count ? skipped.count - 1 : 1);
    REQUIRE(sdtf_indices_next(&skipped, &found) ? found == last : last == SDTF_NONE);
}

static void see_item(trial *run, const sdtf_asset *asset, const sdtf_item *item)
{
    see_index(run, asset, SDTF_TYPE_HINTS, item->type_hint);
    see_index(run, asset, SDTF_ACCESSORS, item->accessor);
    see_index(run, asset, SDTF_ATTRIBUTES, item->attributes);
    see_value(run, &item->value);
}

static void see_node(trial *run, const sdtf_asset *asset, const sdtf_node *node)
{
    see_index(run, asset, SDTF_TYPE_HINTS, node->type_hint);
    see_index(run, asset, SDTF_ATTRIBUTES, node->attributes);
    see_indices(run, asset, SDTF_NODES, node->nodes);
    see_indices(run, asset, SDTF_ITEMS, node->items);
    see_string(run, &node->name);
}

static void see_attributes(trial *run, const sdtf_asset *asset, sdtf_attributes set)
{
    uint32_t left = set.count;
    for (sdtf_attribute each; sdtf_attributes_next(&set, &each); left--) {
        see_string(run, &each.name);
        see_item(run, asset, &each.item);
        char name[32];
        sdtf_attribute found;
        if (left < 4 && sdtf_string_decode(&each.name, name, sizeof name) == strlen(name) &&
            passed(run, sdtf_find_attribute(asset, set.index, name, &found, &run->error)))
            REQUIRE(found.item.json.data == each.item.json.data);
    }
    REQUIRE(left == 0);
}

static void read_record(trial *run, const sdtf_asset *asset, sdtf_array array, sdtf_index index)
{
    sdtf_error *error = &run->error;
    sdtf_node node;
    sdtf_item item;
    sdtf_attributes set;
    sdtf_accessor accessor;
    sdtf_view view;
    sdtf_buffer buffer;
    sdtf_type_hint hint;
    if (array == SDTF_CHUNKS && passed(run, sdtf_get_chunk(asset, index, &node, error)))
        see_node(run, asset, &node);
    if (array == SDTF_NODES && passed(run, sdtf_get_node(asset, index, &node, error)))
        see_node(run, asset, &node);
    if (array == SDTF_ITEMS && passed(run, sdtf_get_item(asset, index, &item, error)))
        see_item(run, asset, &item);
    if (array == SDTF_ATTRIBUTES && passed(run, sdtf_get_attributes(asset, index, &set, error)))
        see_attributes(run, asset, set);
    if (array == SDTF_ACCESSORS && passed(run, sdtf_get_accessor(asset, index, &accessor, error))) {
        see_index(run, asset, SDTF_VIEWS, accessor.view);
        see_string(run, &accessor.id);
    }
    if (array == SDTF_VIEWS && passed(run, sdtf_get_view(asset, index, &view, error))) {
        see_index(run, asset, SDTF_BUFFERS, view.buffer);
        see_string(run, &view.content_type);
        see_string(run, &view.content_encoding);
        see_string(run, &view.name);
    }
    if (array == SDTF_BUFFERS && passed(run, sdtf_get_buffer(asset, index, &buffer, error)))
        see_string(run, &buffer.uri);
    if (array == SDTF_TYPE_HINTS && passed(run, sdtf_get_type_hint(asset, index, &hint, error)))
        see_string(run, &hint.name);
}

void read_records(trial *run, const sdtf_asset *asset)
{
    sdtf_info info;
    if (passed(run, sdtf_get_info(asset, &info, &run->error))) {
        see_string(run, &info.version);
        see_string(run, &info.generator);
        see_string(run, &info.copyright);
        see_value(run, &info.json);
    }
    for (sdtf_array array = 0; sdtf_array_name(array); array++)
        for (sdtf_index i = 0; i < sdtf_count(asset, array); i++)
            read_record(run, asset, array, i);
    sdtf_value root;
    if (passed(run, sdtf_get_root(asset, &root, &run->error)))
        see_number(run, sdtf_value_count(&root));
}
