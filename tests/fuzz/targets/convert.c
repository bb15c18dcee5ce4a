/* Conversion. What it writes must validate, and hold the same items and views. */
#include "fuzz/targets.h"
#include "sdtf_write.h"

#include <stdlib.h>

enum { MOST_OUTPUT = 1 << 20 };

static uint64_t digest_of_items(trial *run, const sdtf_asset *asset)
{
    uint64_t before = run->digest;
    run->digest = 0;
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ITEMS); i++) {
        sdtf_item item;
        if (passed(run, sdtf_get_item(asset, i, &item, &run->error)))
            see_value(run, &item.value);
    }
    uint64_t digest = run->digest;
    see_number(run, before);
    return digest;
}

static void compare_views(trial *run, const sdtf_asset *from, const sdtf_asset *to)
{
    REQUIRE(sdtf_count(from, SDTF_VIEWS) == sdtf_count(to, SDTF_VIEWS));
    for (sdtf_index i = 0; i < sdtf_count(from, SDTF_VIEWS); i++) {
        sdtf_blob old = {0};
        sdtf_blob new = {0};
        if (passed(run, sdtf_view_decode(from, i, &old, &run->error)))
            REQUIRE(
                passed(run, sdtf_view_decode(to, i, &new, &run->error))
                    ? same_bytes((sdtf_bytes){old.data, old.size}, (sdtf_bytes){new.data, new.size})
                    : fell_short(run));
        sdtf_blob_free(&old);
        sdtf_blob_free(&new);
    }
}

static void convert(trial *run, const sdtf_asset *asset, const sdtf_filter *filter,
                    sdtf_write_options options)
{
    options.allocator = run->options.allocator;
    options.limits = run->options.limits;
    options.gzip_level = 1;
    collected output = {0};
    sdtf_output sink = sdtf_output_sink(collect, &output);
    sdtf_asset *copy = NULL;
    if (passed(run, sdtf_convert(asset, filter, sink, &options, &run->error)) &&
        output.size < MOST_OUTPUT) {
        see_bytes(run, output.data, output.size);
        REQUIRE(validates(run, (sdtf_bytes){output.data, output.size}) || fell_short(run));
        if (!filter)
            passed(run,
                   sdtf_open_memory(output.data, output.size, &run->options, &copy, &run->error));
    }
    if (copy) {
        REQUIRE(digest_of_items(run, asset) == digest_of_items(run, copy) || fell_short(run));
        compare_views(run, asset, copy);
    }
    sdtf_close(copy);
    free(output.data);
}

void exercise_convert(trial *run, sdtf_bytes input)
{
    sdtf_asset *asset;
    if (!passed(run, sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error)))
        return;
    sdtf_write_form forms[] = {SDTF_WRITE_BINARY, SDTF_WRITE_EMBEDDED};
    convert(run, asset, NULL,
            (sdtf_write_options){.form = forms[input.size % 2], .recode = input.size % 3});
    convert(run, asset, &(sdtf_filter){.chunk = "0", .limit = 3},
            (sdtf_write_options){.form = forms[!(input.size % 2)]});
    sdtf_close(asset);
}
