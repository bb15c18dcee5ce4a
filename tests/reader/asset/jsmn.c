/* That jsmn decides the structure of every record. This suite has its own build of tokens.c, on
 * spy/jsmn.h. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t spied_calls;
int spied_refusal;

/* `count` items and as many sets. Item i has the value i, and its set the attribute "Area", 2i. */
static char *make(int count, int (*put_item)(char *, int), int (*put_set)(char *, int), size_t room)
{
    char *text = malloc(room), *at = stpcpy(text, "{\"items\":[");
    for (int i = 0; i < count; i++)
        at = stpcpy(at + put_item(at, i), i + 1 < count ? "," : "],\"attributes\":[");
    for (int i = 0; i < count; i++)
        at = stpcpy(at + put_set(at, i), i + 1 < count ? "," : "]");
    sprintf(at, ",\"typeHints\":[{\"name\":\"double\"}],\"asset\":{\"version\":\"1.0\"}%64s}", "");
    return text;
}

static int five_items(char *at, int i)
{
    switch (i * i % 9) {
    case 0:
        return sprintf(at, "{\"value\":%d,\"attributes\":%d}", i, i);
    case 1:
        return sprintf(at, "{\"attributes\":%d,\"value\":%d}", i, i);
    case 4:
        return sprintf(at, "{\"typeHint\":0,\"value\":%d,\"attributes\":%d}", i, i);
    default:
        return sprintf(at,
                       i % 2 ? "\n {%70s\"value\" : %d,\"attributes\":%d }"
                             : "{\"x\":[{\"%s\":1}],\"value\":%d,\"attributes\":%d}",
                       "", i, i);
    }
}

static int three_sets(char *at, int i)
{
    const char *before = i % 3 == 1 ? "\"Name\":{\"value\":\"a\"}," : "";
    const char *after = i % 3 == 2 ? ",\"Floor\":{\"typeHint\":0,\"value\":1}" : "";
    return sprintf(at, "{%s\"Area\":{\"value\":%d}%s}", before, 2 * i, after);
}

static int unlike_sets(char *at, int i)
{
    return sprintf(at, "{\"n%d\":{\"value\":0},\"Area\":{\"n%d\":0,\"value\":%d}}", i, i, 2 * i);
}

/* More joints than a skeleton has positions; in every other set, more kinds than it can keep. */
static int wide_sets(char *at, int i)
{
    int size = sprintf(at, "{");
    for (int n = 0; n < 1000; n++)
        size += sprintf(at + size, "\"n%d\":{\"value\":0},", i > 20 && i % 2 ? n : n % 7);
    return size + sprintf(at + size, "\"Area\":{\"value\":%d}}", 2 * i);
}

/* Each passes a window of jsmn's in another way: by a name, a string, tokens, space or digits. */
static int long_items(char *at, int i)
{
    int length = i * 7 % 1200,
        size = sprintf(at, "{\"%*s\":\"%*s\\\"\",\"y\":[", length, "", i, "");
    for (int n = 0; n < (i % 50 == 1 ? 20000 : i % 40); n++)
        size += sprintf(at + size, "[{}],");
    return size + sprintf(at + size, "0],\"value\":%*s%d.%0*d,\"attributes\":%d}", i % 300, "", i,
                          i % 290 + 1, 0, i);
}

/* Returns how often the sums called jsmn. */
static size_t assert_sums(char *text, int count, uint32_t flags)
{
    sdtf_asset *asset = open_json(text, &(sdtf_options){.flags = flags});
    sdtf_error error;
    sdtf_stats values, areas;
    spied_calls = 0;
    ASSERT_OK(sdtf_get_stats(asset, NULL, NULL, &values, &error));
    ASSERT_OK(sdtf_get_stats(asset, NULL, "Area", &areas, &error));
    cr_assert(values.count == (uint64_t)count && values.sum == count * (count - 1.0) / 2);
    cr_assert(areas.count == (uint64_t)count && areas.sum == count * (count - 1.0));
    size_t calls = spied_calls;
    sdtf_cursor *sets;
    sdtf_attributes set;
    ASSERT_OK(sdtf_cursor_open(asset, SDTF_ATTRIBUTES, &sets, &error));
    for (int i = 0; i < count; i++)
        ASSERT_OK(sdtf_cursor_attributes(sets, &set, &error));
    sdtf_cursor_close(sets);
    sdtf_close(asset);
    free(text);
    return calls;
}

Test(jsmn, tokenizes_the_first_record_of_each_shape_and_no_other)
{
    size_t few = assert_sums(make(18, five_items, three_sets, 1 << 20), 18, SDTF_FORCE_PAGED);
    size_t many = assert_sums(make(5000, five_items, three_sets, 1 << 20), 5000, 0);
    cr_assert(few >= 2 * 5 + 1, "%zu", few); /* five items twice, and the one shape of "Area" */
    cr_assert(many == few, "%zu, not %zu", many, few);
}

Test(jsmn, tokenizes_every_record_whose_shape_is_new)
{
    cr_assert(assert_sums(make(5000, five_items, unlike_sets, 1 << 20), 5000, 0) >= 5000);
}

Test(jsmn, records_larger_than_a_skeleton_or_a_window_are_read_whole)
{
    assert_sums(make(100, five_items, wide_sets, 4 << 20), 100, 0);
    assert_sums(make(600, long_items, three_sets, 4 << 20), 600, 0);
    assert_sums(make(600, long_items, three_sets, 4 << 20), 600, SDTF_FORCE_PLAIN);
}

Test(jsmn, no_record_is_readable_if_it_refuses_everything)
{
    for (int trial = 0; trial < 12; trial++) {
        spied_refusal = -1 - trial % 3; /* its three errors */
        int count = trial % 2 ? 3 : 600;
        char *text = make(count, trial < 6 ? five_items : long_items, three_sets, 4 << 20);
        sdtf_asset *asset = open_json(text, NULL);
        sdtf_cursor *items, *sets;
        sdtf_error error;
        ASSERT_OK(sdtf_cursor_open(asset, SDTF_ITEMS, &items, &error));
        ASSERT_OK(sdtf_cursor_open(asset, SDTF_ATTRIBUTES, &sets, &error));
        for (int i = 0; i < count; i++) {
            sdtf_item item;
            sdtf_attributes set;
            cr_assert(sdtf_get_item(asset, i, &item, NULL) == SDTF_ERROR_JSON &&
                      sdtf_cursor_item(items, &item, NULL) == SDTF_ERROR_JSON &&
                      sdtf_get_attributes(asset, i, &set, NULL) == SDTF_ERROR_JSON &&
                      sdtf_cursor_attributes(sets, &set, NULL) == SDTF_ERROR_JSON);
        }
        cr_assert(sdtf_get_stats(asset, NULL, NULL, &(sdtf_stats){0}, NULL) == SDTF_ERROR_JSON);
        sdtf_cursor_close(items);
        sdtf_cursor_close(sets);
        sdtf_close(asset);
        free(text);
    }
}
