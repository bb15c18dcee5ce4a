#include "support.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

static sdtf_string string_of(const char *json)
{
    sdtf_value value;
    sdtf_string string;
    ASSERT_OK(sdtf_value_parse(json, strlen(json), NULL, &value, &error));
    ASSERT_OK(sdtf_value_string(&value, &string, &error));
    return string;
}

Test(strings, decode_every_escape)
{
    sdtf_string string =
        string_of("\"\\\"\\\\\\/\\b\\f\\n\\r\\t\\u00E7\\u20ac\\ud83c\\udfd7\\ud83cx\\udfd7\"");
    const char *expected =
        "\"\\/\b\f\n\r\t\xc3\xa7\xe2\x82\xac\xf0\x9f\x8f\x97\xef\xbf\xbdx\xef\xbf\xbd";
    char text[64];
    cr_assert(string.escaped && sdtf_string_decode(&string, text, sizeof text) == strlen(expected));
    cr_assert_str_eq(text, expected);
    cr_assert(sdtf_string_equals(&string, expected));
}

Test(strings, a_short_buffer_gets_whole_characters_and_the_full_length)
{
    sdtf_string string = string_of("\"a\xe2\x82\xacz\"");
    char text[4];
    cr_assert(!string.escaped && sdtf_string_decode(&string, text, sizeof text) == 5);
    cr_assert_str_eq(text, "a");
    cr_assert(sdtf_string_decode(&string, NULL, 0) == 5);
}

Test(strings, compare_by_what_they_decode_to)
{
    static const char *const rising[] = {
        "\"\"",        "\"\\u0000\"",       "\"A\"", "\"\\u0041b\"", "\"Ac\"",
        "\"\\uffff\"", "\"\\ud83c\\udfd7\""};
    for (int i = 0; i < 49; i++) {
        sdtf_string a = string_of(rising[i / 7]);
        sdtf_string b = string_of(rising[i % 7]);
        int order = sdtf_string_compare(&a, &b);
        cr_assert((order < 0) == (i / 7 < i % 7) && (order == 0) == (i / 7 == i % 7));
    }
    cr_assert(!sdtf_string_equals(&(sdtf_string){0}, ""));
}

Test(values, are_gone_through_in_order_with_their_kinds)
{
    const char *text =
        " { \"a\" : [ ] , \"b\":null,\"c\":true,\"a\":-1,\"d\":\"}\",\"e\":{\"]\":[{}]} } ";
    const sdtf_kind kinds[] = {SDTF_ARRAY,  SDTF_NULL,   SDTF_BOOLEAN,
                               SDTF_NUMBER, SDTF_STRING, SDTF_OBJECT};
    sdtf_value object;
    sdtf_value each;
    sdtf_string name;
    ASSERT_OK(sdtf_value_parse(text, strlen(text), NULL, &object, &error));
    sdtf_iterator members = sdtf_value_iterate(&object);
    for (int i = 0; i < 6; i++)
        cr_assert(sdtf_iterator_next(&members, &name, &each) && each.kind == kinds[i] &&
                  name.data[0] == "abcade"[i]);
    cr_assert(!sdtf_iterator_next(&members, &name, &each) && sdtf_value_count(&object) == 6);
    cr_assert(sdtf_value_member(&object, "a", &each) && each.kind == SDTF_NUMBER);
    bool truth = false;
    ASSERT_FAILS(sdtf_value_bool(&each, &truth, &error), SDTF_ERROR_TYPE, "found the number -1");
    cr_assert(sdtf_value_member(&object, "c", &each) &&
              sdtf_value_bool(&each, &truth, NULL) == SDTF_OK && truth);
    cr_assert(!sdtf_value_member(&object, "z", &each) && each.kind == SDTF_ABSENT);
    ASSERT_FAILS(sdtf_value_double(&each, &(double){0}, &error), SDTF_ERROR_TYPE, "found nothing");
}

/* The fast scanner and the jsmn path must each give the verdict. */
static void assert_verdict(const void *text, size_t size, bool valid, const char *name)
{
    for (uint32_t flags = 0; flags <= SDTF_FORCE_PLAIN; flags += SDTF_FORCE_PLAIN) {
        sdtf_value value;
        sdtf_status status =
            sdtf_value_parse(text, size, &(sdtf_options){.flags = flags}, &value, &error);
        cr_assert((status == SDTF_OK) == valid, "%s with flags %u: %s", name, flags, error.message);
    }
}

Test(grammar, agrees_with_the_json_test_suite)
{
    test_path folder = sample_path("json");
    DIR *listing = opendir(folder.text);
    int counts[2] = {0, 0};
    for (struct dirent *entry; (entry = readdir(listing));) {
        if (entry->d_name[1] != '_')
            continue;
        char path[1400];
        snprintf(path, sizeof path, "%s/%s", folder.text, entry->d_name);
        test_file file = read_file(path);
        bool valid = entry->d_name[0] == 'y';
        assert_verdict(file.data, file.size, valid, entry->d_name);
        /* With room after it, the vector code sees the case too. */
        char *padded = memset(malloc(file.size + 64), ' ', file.size + 64);
        assert_verdict(memcpy(padded, file.data, file.size), file.size + 64, valid, entry->d_name);
        counts[valid]++;
        free(padded);
        free(file.data);
    }
    closedir(listing);
    cr_assert(counts[true] == 95 && counts[false] == 188);
}

Test(grammar, rejects_what_unicode_calls_ill_formed_utf8)
{
    static const char *const bad[] = {
        "\xc0\xaf",         "\xe0\x9f\xbf",     "\xed\xa0\x80", "\xf0\x8f\xbf\xbf",
        "\xf4\x90\x80\x80", "\xf5\x80\x80\x80", "\x80",         "\xe2\x82"};
    static const char *const good[] = {
        "\xc2\x80",         "\xe0\xa0\x80", "\xed\x9f\xbf", "\xf0\x90\x80\x80",
        "\xf4\x8f\xbf\xbf", "\xee\x80\x80", "\x7f",         "\xef\xbf\xbf"};
    for (int i = 0; i < 16 * 40; i++) {
        char text[100];
        int size =
            sprintf(text, "\"%*s%s\"", i / 16, "", i % 2 ? good[i % 16 / 2] : bad[i % 16 / 2]);
        assert_verdict(text, (size_t)size, i % 2, text);
    }
}

/* Short strings are checked byte by byte and long ones by vectors, which must agree with RFC 8259.
 */
Test(grammar, judges_every_escape_at_every_alignment)
{
    static const char *const good[] = {"\\n",      "\\\\",    "\\\"",  "\\/",
                                       "\\\\\\\"", "\\u09aF", "\\\\x", "\\t\\b\\f\\r"};
    static const char *const bad[] = {"\\x",     "\\\\\\a", "\\\\\"", "\\u09aG",
                                      "\\u:000", "\\U0041", "\\\n",   "\\\xc3\xa7"};
    for (int i = 0; i < 16 * 40; i++) {
        char text[200];
        int size = sprintf(text, "\"\\n%*s%s%60s\"", i / 16, "",
                           i % 2 ? good[i % 16 / 2] : bad[i % 16 / 2], "");
        assert_verdict(text, (size_t)size, i % 2, text);
    }
}

/* The checker remembers what stood between the numbers of earlier rows. */
Test(grammar, a_changed_byte_between_numbers_is_seen_in_any_row)
{
    static const char *const gaps[][2] = {
        {",", "],["},
        {", ", "], ["},
        {",\n                  ", "\n                ],\n                [\n                  "}};
    for (size_t layout = 0; layout < COUNT(gaps); layout++) {
        char text[2000], *at = stpcpy(text, "[[");
        for (int i = 0; i < 36; i++)
            at += sprintf(at, "%s%d.5", i ? gaps[layout][i % 3 == 0] : "", i);
        size_t size = (size_t)(at - text) + (size_t)sprintf(at, "]]%80s", "");
        sdtf_value value;
        cr_assert(sdtf_value_parse(text, size, NULL, &value, NULL) == SDTF_OK &&
                  sdtf_value_count(&value) == 12);
        for (char *each = text; each < at; each++) {
            char was = *each;
            *each = was == ']' ? '}' : ':';
            cr_assert(sdtf_value_parse(text, size, NULL, &value, NULL) == SDTF_ERROR_JSON, "%s",
                      text);
            *each = was;
        }
    }
    char text[200];
    size_t size = (size_t)sprintf(text, "{\"a\":[1,2],[3,4]}%80s", "");
    cr_assert(sdtf_value_parse(text, size, NULL, &(sdtf_value){0}, NULL) == SDTF_ERROR_JSON);
}

Test(grammar, nests_as_deep_as_the_limit_says_without_recursion)
{
    enum { DEPTH = 200000 };
    char *text = memset(malloc(2 * DEPTH), '[', DEPTH);
    memset(text + DEPTH, ']', DEPTH);
    sdtf_value value;
    ASSERT_FAILS(sdtf_value_parse(text, 2 * DEPTH, NULL, &value, &error), SDTF_ERROR_LIMIT,
                 "256 levels");
    cr_assert(error.offset == 256);
    sdtf_options options = {.limits.max_depth = DEPTH};
    ASSERT_OK(sdtf_value_parse(text, 2 * DEPTH, &options, &value, &error));
    text[DEPTH + 1000] = '}';
    ASSERT_FAILS(sdtf_value_parse(text, 2 * DEPTH, &options, &value, &error), SDTF_ERROR_JSON,
                 "',' or ']'");
    free(text);
}

static bool append(void *printed, const char *text, size_t size)
{
    strncat(printed, text, size);
    return strlen(printed) < 150;
}

/* The expected texts are those of JSON.stringify. */
Test(values, are_printed_compact_or_indented_until_the_callback_stops)
{
    const char *text = "{ \"a b\" :[ ],\n\"c\":[1.5 , {\"\\\" ,\":null},{ }]\t}";
    char compact[256] = "", indented[256] = "", stopped[256] = "", absent[8] = "";
    sdtf_value value;
    ASSERT_OK(sdtf_value_parse(text, strlen(text), NULL, &value, &error));
    cr_assert(sdtf_value_print(&value, 0, append, compact));
    cr_assert_str_eq(compact, "{\"a b\":[],\"c\":[1.5,{\"\\\" ,\":null},{}]}");
    cr_assert(sdtf_value_print(&value, 1, append, indented));
    cr_assert_str_eq(
        indented,
        "{\n \"a b\": [],\n \"c\": [\n  1.5,\n  {\n   \"\\\" ,\": null\n  },\n  {}\n ]\n}");
    cr_assert(!sdtf_value_print(&value, 80, append, stopped) && !strchr(stopped, 'c'));
    cr_assert(sdtf_value_print(&(sdtf_value){0}, 2, append, absent));
    cr_assert_str_eq(absent, "null");
}
