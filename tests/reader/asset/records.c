#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

static bool text_is(const sdtf_value *value, const char *text)
{
    return value->size == strlen(text) && memcmp(value->data, text, value->size) == 0;
}

static const char every_record[] =
    "{\"asset\":{\"version\":\"1.7\",\"generator\":\"g\",\"copyright\":\"c\",\"new\":1},"
    "\"chunks\":[{\"nodes\":[1, 0],\"attributes\":0}],"
    "\"nodes\":[{\"name\":\"[0]\",\"items\":[1,1.0,0,1e0],\"typeHint\":1},{}],"
    "\"items\":[{\"value\":1,\"\\u0076alue\":[2],\"typeHint\":null,\"more\":{}},"
    "{\"accessor\":0,\"attributes\":0}],"
    "\"attributes\":[{\"A\":{\"value\":1},\"B\":{\"accessor\":0},\"\\u0041\":{\"value\":3}}],"
    "\"accessors\":[{\"bufferView\":0,\"id\":\"x\"}],"
    "\"bufferViews\":[{\"byteLength\":5000000000,\"contentEncoding\":\"GZip\"}],"
    "\"buffers\":[{\"byteLength\":9,\"uri\":\"a.bin\"}],"
    "\"typeHints\":[{\"name\":\"geometry.plane\"},{\"name\":\"our.own\"}],\"extras\":[true]}";

Test(records, give_their_properties_and_their_raw_json)
{
    sdtf_asset *asset = open_json(every_record, NULL);
    sdtf_info info;
    ASSERT_OK(sdtf_get_info(asset, &info, &error));
    cr_assert(sdtf_string_equals(&info.version, "1.7") && sdtf_string_equals(&info.copyright, "c"));
    sdtf_value value;
    cr_assert(sdtf_value_member(&info.json, "new", &value) && text_is(&value, "1"));
    ASSERT_OK(sdtf_get_root(asset, &value, &error));
    cr_assert(sdtf_value_member(&value, "extras", &value) && text_is(&value, "[true]"));
    sdtf_node node;
    ASSERT_OK(sdtf_get_chunk(asset, 0, &node, &error));
    cr_assert(!node.name.data && node.nodes.count == 2 && node.type_hint == SDTF_NONE);
    sdtf_view view;
    ASSERT_OK(sdtf_get_view(asset, 0, &view, &error));
    cr_assert(view.buffer == 0 && view.offset == 0 && view.length == 5000000000);
    cr_assert(view.encoding == SDTF_ENCODING_GZIP);
    sdtf_type type;
    ASSERT_OK(sdtf_get_type(asset, 0, &type, &error));
    cr_assert(type == SDTF_TYPE_PLANE);
    ASSERT_OK(sdtf_get_type(asset, 1, &type, &error));
    cr_assert(type == SDTF_TYPE_UNKNOWN);
    ASSERT_FAILS(sdtf_get_type(asset, 2, &type, &error), SDTF_ERROR_RANGE, "has 2 type hints");
    sdtf_close(asset);
}

Test(records, indices_read_in_any_spelling_and_can_be_skipped)
{
    sdtf_asset *asset = open_json(every_record, NULL);
    sdtf_node node;
    ASSERT_OK(sdtf_get_node(asset, 0, &node, &error));
    const sdtf_index expected[] = {1, 1, 0, 1};
    for (uint32_t skipped = 0; skipped <= 5; skipped++) {
        sdtf_indices list = node.items;
        sdtf_indices_skip(&list, skipped);
        sdtf_index index;
        for (uint32_t i = skipped; i < 4; i++)
            cr_assert(sdtf_indices_next(&list, &index) && index == expected[i]);
        cr_assert(!sdtf_indices_next(&list, &index));
    }
    sdtf_close(asset);
}

Test(records, of_a_repeated_key_the_last_counts_however_it_is_spelled)
{
    sdtf_asset *asset = open_json(every_record, NULL);
    sdtf_item item;
    ASSERT_OK(sdtf_get_item(asset, 0, &item, &error));
    cr_assert(text_is(&item.value, "[2]") && item.type_hint == SDTF_NONE);
    sdtf_attributes set;
    sdtf_attribute each;
    ASSERT_OK(sdtf_get_attributes(asset, 0, &set, &error));
    cr_assert(set.count == 2);
    cr_assert(sdtf_attributes_next(&set, &each) && sdtf_string_equals(&each.name, "B"));
    cr_assert(sdtf_attributes_next(&set, &each) && text_is(&each.item.value, "3"));
    cr_assert(!sdtf_attributes_next(&set, &each));
    ASSERT_OK(sdtf_find_attribute(asset, 0, "A", &each, &error));
    cr_assert(text_is(&each.item.value, "3"));
    ASSERT_FAILS(sdtf_find_attribute(asset, 0, "C", &each, &error), SDTF_ERROR_NOT_FOUND, "\"C\"");
    ASSERT_FAILS(sdtf_find_attribute(asset, SDTF_NONE, "A", &each, &error), SDTF_ERROR_NOT_FOUND,
                 "\"A\"");
    sdtf_close(asset);
}

Test(records, a_large_set_leaves_out_its_overridden_names)
{
    char text[8000];
    int size = sprintf(text, "{\"attributes\":[{");
    for (int i = 0; i < 250; i++)
        size += sprintf(text + size, "%s\"n%d\":{\"value\":%d}", i ? "," : "", i % 100, i);
    sprintf(text + size, "}]}");
    sdtf_asset *asset = open_json(text, NULL);
    for (int round = 0; round < 2; round++) {
        sdtf_attributes set;
        ASSERT_OK(sdtf_get_attributes(asset, 0, &set, &error));
        cr_assert(set.count == 100);
        int64_t expected = 150;
        for (sdtf_attribute each; sdtf_attributes_next(&set, &each); expected++) {
            int64_t value;
            ASSERT_OK(sdtf_value_int64(&each.item.value, &value, &error));
            cr_assert(value == expected);
        }
        cr_assert(expected == 250);
    }
    sdtf_close(asset);
}

/* Opens the text and reads the first record of every array, to the first error. */
static sdtf_status read_first_records(const char *text, uint32_t flags)
{
    test_file file = make_binary(text, strlen(text), NULL, 0);
    sdtf_asset *asset;
    sdtf_status status =
        sdtf_open_memory(file.data, file.size, &(sdtf_options){.flags = flags}, &asset, &error);
    if (status == SDTF_OK && sdtf_count(asset, SDTF_NODES))
        status = sdtf_get_node(asset, 0, &(sdtf_node){0}, &error);
    if (status == SDTF_OK && sdtf_count(asset, SDTF_ITEMS))
        status = sdtf_get_item(asset, sdtf_count(asset, SDTF_ITEMS) - 1, &(sdtf_item){0}, &error);
    if (status == SDTF_OK && sdtf_count(asset, SDTF_ATTRIBUTES))
        status = sdtf_get_attributes(asset, 0, &(sdtf_attributes){0}, &error);
    if (status == SDTF_OK && sdtf_count(asset, SDTF_VIEWS))
        status = sdtf_get_view(asset, 0, &(sdtf_view){0}, &error);
    if (status == SDTF_OK)
        status = sdtf_get_info(asset, &(sdtf_info){0}, &error);
    sdtf_close(asset);
    free(file.data);
    return status;
}

Test(records, a_fault_is_named_with_its_pointer_and_offset)
{
    /* ^ marks the byte that the error must name. */
    static const struct {
        const char *text;
        sdtf_status status;
        const char *pointer, *words;
    } cases[] = {
        {"{\"items\":[{},{\"accessor\":^0}]}", SDTF_ERROR_RANGE, "/items/1/accessor",
         "has no accessors"},
        {"{\"items\":[{\"typeHint\":^-1}]}", SDTF_ERROR_RANGE, "/items/0/typeHint", "type hint -1"},
        {"{\"items\":[{\"typeHint\":^\"0\"}]}", SDTF_ERROR_RECORD, "/items/0/typeHint", "an index"},
        {"{\"items\":[^7]}", SDTF_ERROR_RECORD, "/items/0", "an object"},
        {"{\"items\":[{},^]}", SDTF_ERROR_JSON, "/items/1", "expected a value"},
        {"{\"items\":[{} ^{}]}", SDTF_ERROR_JSON, "/items/0", "the value to end"},
        {"{\"items\":[{\"value\":[1,{\"a/~\":^NaN}]}]}", SDTF_ERROR_JSON, "/items/0/value/1/a~1~0",
         "'NaN'"},
        {"{\"items\":[{\"value\":\"Fa^\xe7"
         "ade\"}]}",
         SDTF_ERROR_JSON, "/items/0/value", "code page"},
        {"{\"items\":[{\"value\":\"C:^\\x\"}]}", SDTF_ERROR_JSON, "/items/0/value", "escape"},
        {"{\"items\":[{\"value\":\"a^\nb\"}]}", SDTF_ERROR_JSON, "/items/0/value", "0x0A"},
        {"{\"items\":[{\"value\":^\"a}]}", SDTF_ERROR_JSON, "/items/0/value", "never ends"},
        {"{\"items\":[{\"value\":1}^", SDTF_ERROR_JSON, "/items/0", "end of the text"},
        {"{\"items\":[]}^x", SDTF_ERROR_JSON, "", "'x'"},
        {"{\"items\":[],^}", SDTF_ERROR_JSON, "", "a name"},
        {"{\"items\":^{}}", SDTF_ERROR_RECORD, "/items", "an array"},
        {"^[1]", SDTF_ERROR_RECORD, "", "must be a JSON object"},
        {"{\"nodes\":[{\"nodes\":[0, ^1]}]}", SDTF_ERROR_RANGE, "/nodes/0/nodes/1", "has 1 node"},
        {"{\"nodes\":[{\"nodes\":[^0.5]}]}", SDTF_ERROR_RECORD, "/nodes/0/nodes/0", "an index"},
        {"{\"nodes\":[{\"items\":^3}]}", SDTF_ERROR_RECORD, "/nodes/0/items", "array of indices"},
        {"{\"nodes\":[{\"name\":^3}]}", SDTF_ERROR_RECORD, "/nodes/0/name", "a string"},
        {"{\"attributes\":[{\"A\":^3}]}", SDTF_ERROR_RECORD, "/attributes/0/A", "an object"},
        {"{\"bufferViews\":[^{\"byteLength\":1}]}", SDTF_ERROR_RECORD, "/bufferViews/0",
         "\"buffer\""},
        {"{\"buffers\":[{}],\"bufferViews\":[{\"byteLength\":^-1}]}", SDTF_ERROR_RECORD,
         "/bufferViews/0/byteLength", "bytes"},
        {"{\"asset\":{\"version\":\"^2.0\"}}", SDTF_ERROR_UNSUPPORTED, "/asset/version",
         "reads 1.x"},
        {"{\"asset\":{\"generator\":^1}}", SDTF_ERROR_RECORD, "/asset/generator", "a string"},
    };
    for (size_t i = 0; i < 2 * sizeof cases / sizeof *cases; i++) {
        char text[100];
        const char *marked = cases[i / 2].text;
        int mark = (int)(strchr(marked, '^') - marked);
        snprintf(text, sizeof text, "%.*s%s", mark, marked, marked + mark + 1);
        ASSERT_FAILS(read_first_records(text, i % 2 ? SDTF_FORCE_PAGED : 0), cases[i / 2].status,
                     cases[i / 2].words);
        cr_assert_str_eq(error.pointer, cases[i / 2].pointer, "%s: %s", text, error.message);
        cr_assert(error.offset == 20U + (unsigned)mark, "%s: %s", text, error.message);
    }
}

Test(records, a_lookup_checks_its_attribute_and_passes_over_the_others)
{
    sdtf_asset *asset = open_json("{\"asset\":{\"version\":\"1.0\"},\"attributes\":["
                                  "{\"Id\":{\"value\":01},\"Area\":{\"value\":1},\"x\":{\"Area\":{}"
                                  "},\"\\u0041rea\":{\"value\":2}},"
                                  "{\"Area\":{\"value\":01}},{\"Areas\":{}}],\"padding\":\""
                                  "................................................................"
                                  "\"}",
                                  NULL);
    sdtf_cursor *cursor;
    sdtf_item found;
    ASSERT_OK(sdtf_cursor_open(asset, SDTF_ITEMS, &cursor, &error));
    ASSERT_OK(sdtf_cursor_lookup(cursor, 0, "Area", &found, &error));
    cr_assert(found.value.size == 1 && *found.value.data == '2');
    ASSERT_FAILS(sdtf_cursor_lookup(cursor, 0, "Id", &found, &error), SDTF_ERROR_JSON,
                 "/attributes/0/Id/value");
    ASSERT_FAILS(sdtf_cursor_lookup(cursor, 1, "Area", &found, &error), SDTF_ERROR_JSON,
                 "/attributes/1/Area/value");
    cr_assert(!sdtf_cursor_lookup(cursor, 2, "Area", &found, NULL) &&
              found.json.kind == SDTF_ABSENT);
    cr_assert(!sdtf_cursor_lookup(cursor, SDTF_NONE, "Area", &found, NULL) &&
              found.json.kind == SDTF_ABSENT);
    ASSERT_FAILS(sdtf_cursor_lookup(cursor, 3, "Area", &found, &error), SDTF_ERROR_RANGE,
                 "attribute set 3");
    ASSERT_FAILS(sdtf_cursor_lookup(cursor, 0, NULL, &found, &error), SDTF_ERROR_ARGUMENT, "NULL");
    sdtf_cursor_close(cursor);
    sdtf_close(asset);
}

Test(records, a_bad_record_does_not_keep_its_neighbours_from_being_read)
{
    sdtf_asset *asset = open_json("{\"items\":[{\"value\":1},{\"value\":01},{\"value\":3}]}", NULL);
    sdtf_cursor *cursor;
    sdtf_item item;
    ASSERT_OK(sdtf_cursor_open(asset, SDTF_ITEMS, &cursor, &error));
    ASSERT_FAILS(sdtf_cursor_view(cursor, &(sdtf_view){0}, &error), SDTF_ERROR_ARGUMENT,
                 "\"items\"");
    ASSERT_OK(sdtf_cursor_item(cursor, &item, &error));
    ASSERT_FAILS(sdtf_cursor_item(cursor, &item, &error), SDTF_ERROR_JSON, "/items/1/value");
    ASSERT_OK(sdtf_cursor_item(cursor, &item, &error));
    cr_assert(item.index == 2 && text_is(&item.value, "3"));
    cr_assert(sdtf_cursor_item(cursor, &item, &error) == SDTF_END);
    sdtf_cursor_close(cursor);
    ASSERT_FAILS(sdtf_get_item(asset, 3, &item, &error), SDTF_ERROR_RANGE,
                 "item 3 is out of range");
    ASSERT_FAILS(sdtf_get_accessor(asset, SDTF_NONE, &(sdtf_accessor){0}, &error), SDTF_ERROR_RANGE,
                 "no index");
    ASSERT_FAILS(sdtf_cursor_open(asset, 8, &cursor, &error), SDTF_ERROR_ARGUMENT, "no array");
    sdtf_close(asset);
}

Test(records, nesting_counts_from_the_root_on_every_path)
{
    const char *text = "{\"items\":[{\"value\":[[1]]}]}";
    for (uint32_t flags = 0; flags <= (SDTF_FORCE_PAGED | SDTF_FORCE_PLAIN);
         flags += SDTF_FORCE_PAGED) {
        for (uint64_t depth = 1; depth <= 5; depth++) {
            sdtf_asset *asset =
                open_json(text, &(sdtf_options){.flags = flags, .limits.max_depth = depth});
            sdtf_status expected = depth == 5 ? SDTF_OK : SDTF_ERROR_LIMIT;
            cr_assert(sdtf_get_item(asset, 0, &(sdtf_item){0}, NULL) == expected);
            cr_assert(sdtf_get_stats(asset, NULL, NULL, &(sdtf_stats){0}, NULL) == expected);
            sdtf_close(asset);
        }
    }
}

Test(records, a_kernel_that_cannot_run_is_refused)
{
    sdtf_options options = {.kernel = sdtf_kernel_available(SDTF_KERNEL_NEON) ? SDTF_KERNEL_AVX2
                                                                              : SDTF_KERNEL_NEON};
    sdtf_asset *asset;
    ASSERT_FAILS(sdtf_open_memory(every_record, strlen(every_record), &options, &asset, &error),
                 SDTF_ERROR_UNSUPPORTED, "kernel");
    cr_assert_null(asset);
}

Test(records, null_is_an_absent_array_and_minus_zero_an_index)
{
    sdtf_asset *asset = open_json(
        "{\"chunks\":null,\"typeHints\":[{\"name\":\"a\"}],\"items\":[{\"typeHint\":-0}]}", NULL);
    sdtf_item item;
    ASSERT_OK(sdtf_get_item(asset, 0, &item, &error));
    cr_assert(item.type_hint == 0 && sdtf_count(asset, SDTF_CHUNKS) == 0);
    cr_assert_eq(sdtf_count(asset, SDTF_TYPE_HINTS + 1), 0);
    sdtf_close(asset);
}
