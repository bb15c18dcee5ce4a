#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

/* Of one item with that value, which the plain path and the fast one must agree on. */
static sdtf_stats stats_of(const char *values)
{
    static char text[20000];
    snprintf(text, sizeof text, "{\"asset\":{\"version\":\"1.0\"},\"items\":[{\"value\":%s}]%80s}",
             values, "");
    sdtf_stats stats[2];
    for (int fast = 0; fast < 2; fast++) {
        sdtf_asset *asset =
            open_json(text, &(sdtf_options){.flags = fast ? SDTF_FORCE_PAGED : SDTF_FORCE_PLAIN});
        ASSERT_OK(sdtf_get_stats(asset, NULL, NULL, &stats[fast], &error));
        sdtf_close(asset);
    }
    cr_assert_arr_eq(&stats[0], &stats[1], sizeof *stats, "%s", values);
    return stats[1];
}

Test(stats, the_sum_is_exact_and_rounded_once)
{
    cr_assert(stats_of("[1e100,1,-1e100]").sum == 1);
    cr_assert(stats_of("[0.1,0.1,0.1,0.1,0.1,0.1,0.1,0.1,0.1,0.1]").sum == 1);
    cr_assert(stats_of("[9007199254740992,1]").sum == 0x1p53);
    cr_assert(stats_of("[-9007199254740992,-1,-1e-300]").sum == -0x1p53 - 2);
    cr_assert(stats_of("[1.5e308,1.5e308,-1.5e308]").sum == 1.5e308);
    cr_assert(stats_of("[1.5e308,1.5e308]").sum == INFINITY);
    cr_assert(stats_of("[5e-324,5e-324]").sum == 0x1p-1073);
    cr_assert(stats_of("[1,-1e999]").sum == -INFINITY);
}

Test(stats, take_numbers_at_any_depth_but_not_from_strings_or_overridden_members)
{
    sdtf_stats stats = stats_of("{\"a\":[100],\"b\":{\"c\":200,\"c\":2,\"7\":\"8\"},\"b2\":true,"
                                "\"d\":300,\"a\":[[-3]],\"d\":5}");
    cr_assert(stats.count == 3 && stats.sum == 4 && stats.min == -3 && stats.max == 5);
    stats = stats_of("\"7\"");
    cr_assert(stats.count == 0 && stats.sum == 0 && isnan(stats.min) && isnan(stats.max));
}

Test(stats, find_a_repeated_name_however_it_is_spelled_or_placed)
{
    cr_assert(stats_of("{\"a\":1,\"\\u0061\":2}").sum == 2);
    cr_assert(stats_of("{\"\":1,\"\":2}").sum == 2);
    cr_assert(stats_of("{\"a\":1,\"b\":{\"a\":10,\"c\":{}},\"a\":2}").sum == 12);
    cr_assert(stats_of("[{\"a\":1},{\"a\":2,\"b\":{\"a\":4}}]").sum == 7);
    cr_assert(stats_of("{\"the same start 1\":1,\"the same start 2\":2}").sum == 3);
    cr_assert(stats_of("[100,200],\"value\":[1,2]").sum == 3);
    for (int count = 1; count < 80; count++) {
        char wide[1000], deep[1000], *at = stpcpy(wide, "{\"first\":1000"), *inner = deep;
        for (int i = 0; i < count; i++) {
            at += sprintf(at, ",\"%d\":1", i);
            inner = stpcpy(inner, "{\"k\":");
        }
        stpcpy(at, ",\"first\":0}");
        inner = stpcpy(inner, "{\"k\":1,\"k\":2}");
        memset(inner, '}', (size_t)count);
        inner[count] = '\0';
        cr_assert(stats_of(wide).sum == count && stats_of(deep).sum == 2, "%d", count);
    }
}

/* Item i has i % 1,400 ones, so every length meets the end of the list of scalars. */
Test(stats, add_values_of_any_length_and_only_those_of_the_type)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"typeHints\":[{\"name\":\"json\"},{\"name\":\"data\"}],\"items\":[{}", out);
    double expected[2] = {0};
    for (int i = 0; i < 2800; i++) {
        fputs(",{\"value\":[\"5\"", out);
        for (int n = 0; n < i % 1400; n++)
            fputs(",1", out);
        fprintf(out, "],\"typeHint\":%d}", i % 3 == 0);
        expected[i % 3 == 0] += i % 1400;
    }
    fputs("]}", out);
    fclose(out);
    sdtf_asset *asset = open_json(text, NULL);
    sdtf_stats stats;
    ASSERT_OK(sdtf_get_stats(asset, NULL, NULL, &stats, &error));
    cr_assert(stats.sum == expected[0] + expected[1] && stats.skipped == 2801 &&
              stats.skipped_text == 2800);
    ASSERT_OK(sdtf_get_stats(asset, &(sdtf_filter){.type = "data"}, NULL, &stats, &error));
    cr_assert(stats.sum == expected[1] && stats.skipped == 934 && stats.skipped_text == 934);
    sdtf_close(asset);
    free(text);
}

/* The vector pass looks for a name's first byte, which can be one that it follows anyway. */
Test(stats, find_an_attribute_whatever_its_name_starts_with)
{
    static const char *const names[][2] = {{"a", "a"},
                                           {",a", ",a"},
                                           {"{", "{"},
                                           {"]", "]"},
                                           {"", ""},
                                           {"7", "7"},
                                           {"\"", "\\\""},
                                           {"\\", "\\\\"},
                                           {"\xc3\xa7", "\xc3\xa7"},
                                           {"a\":", "a\\\":"},
                                           {"abcdefghijklmn", "abcdefghijklmn"},
                                           {"abcdefghijklmno", "abcdefghijklmno"}};
    enum { SETS = 300 };
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"asset\":{\"version\":\"1.0\"},\"attributes\":[{}", out);
    for (int set = 0; set < SETS; set++)
        for (size_t i = 0; i < COUNT(names); i++)
            fprintf(out, "%s\"%s\"%*s:{\"value\":%zu}%s", i ? "," : ",{", names[i][1], set % 7 / 6,
                    "", i + 1, i + 1 == COUNT(names) ? "}" : "");
    fputs("],\"items\":[{}", out);
    for (int set = 0; set <= SETS; set++)
        fprintf(out, ",{\"attributes\":%d}", set);
    fputs("]}", out);
    fclose(out);
    for (sdtf_kernel kernel = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(kernel); kernel++) {
        if (!sdtf_kernel_available(kernel))
            continue;
        sdtf_asset *asset = open_json(text, &(sdtf_options){.kernel = kernel});
        for (size_t i = 0; i < COUNT(names); i++) {
            sdtf_stats stats;
            ASSERT_OK(sdtf_get_stats(asset, NULL, names[i][0], &stats, &error));
            cr_assert(stats.count == SETS && stats.sum == SETS * (i + 1.0), "%s", names[i][0]);
        }
        sdtf_close(asset);
    }
    free(text);
}

Test(stats, count_the_values_that_are_no_numbers)
{
    static const struct {
        const char *value;
        uint64_t skipped, text;
    } cases[] = {{"1e5", 0, 0},
                 {"\"-.5 m\"", 1, 1},
                 {"\"NaN\"", 1, 0},
                 {"null", 1, 0},
                 {"[1,true,false,null,\"2\",[\"t\"]]", 5, 1},
                 {"{\"t\":1,\"n\" :\"2\",\"f\":[false]}", 2, 1},
                 {"{\"a\":\"1\",\"b\":null,\"a\":2}", 1, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_stats stats = stats_of(cases[i].value);
        cr_expect(stats.skipped == cases[i].skipped && stats.skipped_text == cases[i].text, "%s",
                  cases[i].value);
    }
}

/* Item i has the value i + 0.5, and the set i % 2. Set 0 has 2,000 ones, and set 1 the number 3. */
static char *make_items(int count, int damaged_from)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"attributes\":[{\"N\":{\"value\":[1", out);
    for (int i = 1; i < 2000; i++)
        fputs(",1", out);
    fputs("]}},{\"N\":{\"value\":3}}],\"items\":[", out);
    for (int i = 0; i < count; i++)
        fprintf(out, "%s{\"value\":%d.5,\"attributes\":%d}", i ? "," : "", i,
                i >= damaged_from ? 9 : i % 2);
    fputs("]}", out);
    fclose(out);
    return text;
}

Test(stats, do_not_depend_on_the_threads_and_count_a_shared_attribute_for_each_item)
{
    char *text = make_items(60000, 60000);
    for (uint32_t threads = 0; threads < 6; threads++) {
        sdtf_asset *asset =
            open_json(text, &(sdtf_options){.threads = threads < 5 ? threads : SDTF_ALL_CORES});
        sdtf_stats stats;
        ASSERT_OK(sdtf_get_stats(asset, NULL, NULL, &stats, &error));
        cr_assert(stats.count == 60000 && stats.sum == 60000.0 * 60000 / 2 && stats.max == 59999.5);
        ASSERT_OK(sdtf_get_stats(asset, NULL, "N", &stats, &error));
        cr_assert(stats.count == 30000 * 2001 && stats.sum == 30000 * 2003);
        const char *where = "N=3";
        ASSERT_OK(sdtf_get_stats(asset,
                                 &(sdtf_filter){.where = &where, .where_count = 1, .limit = 2},
                                 NULL, &stats, &error));
        cr_assert(stats.count == 2 && stats.sum == 1.5 + 3.5);
        ASSERT_FAILS(sdtf_get_stats(asset, NULL, "M", &stats, &error), SDTF_ERROR_NOT_FOUND,
                     "has \"N\"");
        sdtf_close(asset);
    }
    free(text);
}

Test(stats, report_the_first_fault_whatever_the_threads)
{
    char *text = make_items(60000, 31234);
    for (uint32_t threads = 1; threads < 6; threads++) {
        sdtf_asset *asset = open_json(text, &(sdtf_options){.threads = threads});
        ASSERT_FAILS(sdtf_get_stats(asset, NULL, NULL, &(sdtf_stats){0}, &error), SDTF_ERROR_RANGE,
                     "/items/31234/attributes");
        sdtf_close(asset);
    }
    free(text);
}

Test(column, has_a_cell_for_each_item_and_nan_where_the_attribute_is_missing)
{
    sdtf_asset *asset = open_json("{\"items\":[{\"attributes\":1},{},{\"attributes\":0},{"
                                  "\"attributes\":2},{\"attributes\":3}],"
                                  "\"attributes\":[{\"B\":{\"value\":1}},{\"A\":{\"value\":2.5}},{"
                                  "\"A\":{\"value\":\"-Infinity\"}},"
                                  "{\"A\":{\"value\":\"wide\"}}]}",
                                  NULL);
    double numbers[5];
    ASSERT_OK(sdtf_read_column_doubles(asset, "A", 0, 4, numbers, &error));
    cr_assert(numbers[0] == 2.5 && isnan(numbers[1]) && isnan(numbers[2]) &&
              numbers[3] == -INFINITY);
    ASSERT_FAILS(sdtf_read_column_doubles(asset, "A", 0, 5, numbers, &error), SDTF_ERROR_TYPE,
                 "/attributes/3/A/value");
    sdtf_item cells[3];
    ASSERT_OK(sdtf_read_column(asset, "A", 2, 3, cells, &error));
    cr_assert(cells[0].json.kind == SDTF_ABSENT && cells[2].value.kind == SDTF_STRING);
    ASSERT_FAILS(sdtf_read_column(asset, "A", 3, 3, cells, &error), SDTF_ERROR_RANGE,
                 "the asset has 5");
    sdtf_close(asset);
}
