#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

Test(totals, the_numbers_of_the_specification_are_24_that_sum_to_504)
{
    sdtf_asset *asset;
    sdtf_totals_row all;
    ASSERT_OK(sdtf_open(sample_path("sdtf/sdTF_spec_example.sdtf").text, NULL, &asset, &error));
    ASSERT_OK(
        sdtf_get_totals(asset, &(sdtf_filter){.chunk = "Numbers"}, NULL, NULL, NULL, &all, &error));
    cr_assert(all.places == 24 && all.stats.count == 24 && all.stats.sum == 504);
    sdtf_close(asset);
}

static double sum_of(const char *values)
{
    char text[400];
    snprintf(text, sizeof text, "{\"chunks\":[{\"items\":[0,0]}],\"items\":[{\"value\":%s}]}",
             values);
    sdtf_asset *asset = open_json(text, NULL);
    sdtf_totals_row all;
    ASSERT_OK(sdtf_get_totals(asset, NULL, NULL, NULL, NULL, &all, &error));
    sdtf_close(asset);
    return all.stats.sum;
}

Test(totals, sums_are_exact_where_two_doubles_cannot_hold_them)
{
    cr_assert(sum_of("[0.1,0.1,0.1,0.1,0.1]") == 1);
    cr_assert(sum_of("[1e200,1e100,1,-1e100,-1e200]") == 2);
    cr_assert(sum_of("[1.5e308,1.5e308,-1.5e308,-1.5e308,5e-324]") == 0x1p-1073);
    cr_assert(sum_of("[1e308]") == INFINITY);
    cr_assert(sum_of("[1,-1e999]") == -INFINITY);
}

static sdtf_status stop_at_once(void *rows, const sdtf_totals_row *row, sdtf_error *unused)
{
    (void)unused;
    *(int *)rows += row->group[0].kind == SDTF_STRING;
    return SDTF_ERROR_CANCELLED;
}

Test(totals, a_callback_can_stop_the_rows_and_wrong_options_are_refused)
{
    sdtf_asset *asset;
    ASSERT_OK(sdtf_open(source_path("corpus/tower.sdtf").text, NULL, &asset, &error));
    const char *by[17] = {"Layer"};
    sdtf_totals_options options = {.by = by, .by_count = 1};
    int rows = 0;
    ASSERT_FAILS(sdtf_get_totals(asset, NULL, &options, stop_at_once, &rows, NULL, &error),
                 SDTF_ERROR_CANCELLED, "callback");
    cr_assert_eq(rows, 1);
    options.by_count = 2;
    ASSERT_FAILS(sdtf_get_totals(asset, NULL, &options, NULL, NULL, NULL, &error),
                 SDTF_ERROR_ARGUMENT, "NULL");
    options.by_count = COUNT(by);
    ASSERT_FAILS(sdtf_get_totals(asset, NULL, &options, NULL, NULL, NULL, &error),
                 SDTF_ERROR_ARGUMENT, "at most 16");
    sdtf_close(asset);
}

/* One chunk lists the items backwards. Those below `damaged` name a set that does not exist. */
static char *make_items(int count, int damaged)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"attributes\":[{}],\"items\":[", out);
    for (int i = 0; i < count; i++)
        fprintf(out, "%s{\"value\":%d.5,\"attributes\":%d}", i ? "," : "", i, i < damaged);
    fputs("],\"chunks\":[{\"items\":[", out);
    for (int i = count - 1; i >= 0; i--)
        fprintf(out, "%d%s", i, i ? "," : "]},7]}");
    fclose(out);
    return text;
}

Test(totals, report_the_first_fault_in_the_trees_whatever_the_threads)
{
    for (int damaged = 0; damaged <= 31235; damaged += 31235) {
        char *text = make_items(60000, damaged);
        for (uint32_t threads = 1; threads < 6; threads++) {
            sdtf_asset *asset = open_json(text, &(sdtf_options){.threads = threads});
            ASSERT_FAILS(sdtf_get_totals(asset, NULL, NULL, NULL, NULL, NULL, &error),
                         damaged ? SDTF_ERROR_RANGE : SDTF_ERROR_RECORD,
                         damaged ? "/items/31234/attributes" : "/chunks/1");
            sdtf_close(asset);
        }
        free(text);
    }
}

static sdtf_status not_second(void *user, const sdtf_step *step, sdtf_error *unused)
{
    (void)user;
    (void)unused;
    return step->position == 1 ? SDTF_END : SDTF_OK;
}

Test(totals, a_test_tells_the_places_of_one_item_apart)
{
    sdtf_asset *asset = open_json("{\"chunks\":[{\"items\":[0,0,1,0]},{\"items\":[1]}],"
                                  "\"items\":[{\"value\":1},{\"value\":10},{\"value\":100}]}",
                                  &(sdtf_options){.threads = 2});
    sdtf_filter filter = {.test = not_second};
    sdtf_totals_row all;
    ASSERT_OK(sdtf_get_totals(asset, &filter, NULL, NULL, NULL, &all, &error));
    cr_assert(all.places == 3 && all.stats.sum == 12);
    ASSERT_OK(sdtf_get_stats(asset, &filter, NULL, &all.stats, &error));
    cr_assert(all.stats.count == 2 && all.stats.sum == 11);
    sdtf_close(asset);
}
