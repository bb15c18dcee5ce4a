/* Every kernel and fast path against the generator's own record of what it wrote, and against the
 * plain jsmn path. */
#include "reader/asset/generator.h"
#include "reader/asset/transcript.h"
#include "support.h"

#include "reader/asset/lookup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void assert_records_lie_where_written(const generated *made, const sdtf_options *options)
{
    sdtf_asset *asset;
    sdtf_error error;
    ASSERT_OK(sdtf_open_memory(made->text, made->size, options, &asset, &error));
    for (sdtf_array array = 0; sdtf_array_name(array); array++) {
        cr_assert(sdtf_count(asset, array) == made->counts[array]);
        for (sdtf_index i = 0; i < made->counts[array]; i++) {
            sdtf_value json;
            if (sdtf_record_json(asset, array, i, &json, &error) != SDTF_OK ||
                json.data != made->text + made->records[array][i].offset ||
                json.size != made->records[array][i].size)
                cr_assert_fail("/%s/%u with kernel %d", sdtf_array_name(array), i, options->kernel);
        }
    }
    sdtf_close(asset);
}

Test(agreement, every_kernel_finds_each_record_where_it_was_written)
{
    for (uint64_t seed = 0; seed < 134; seed++) {
        generated *made = generate_asset(seed, seed % 8 ? 12 : 200);
        for (sdtf_kernel kernel = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(kernel); kernel++)
            if (sdtf_kernel_available(kernel))
                assert_records_lie_where_written(
                    made, &(sdtf_options){.kernel = kernel, .flags = SDTF_FORCE_PAGED});
        assert_records_lie_where_written(made, &(sdtf_options){0});
        assert_records_lie_where_written(
            made, &(sdtf_options){.flags = SDTF_FORCE_PAGED, .threads = 2 + seed % 7});
        free_generated(made);
    }
}

static void assert_same(const char *expected, char *found, uint64_t seed, const char *path)
{
    size_t at = 0;
    while (expected[at] && expected[at] == found[at])
        at++;
    bool same = expected[at] == found[at];
    while (at > 0 && expected[at - 1] != '\n')
        at--;
    if (!same)
        cr_assert_fail("seed %d, %s:\n%.300s\n-- but --\n%.300s", (int)seed, path, expected + at,
                       found + at);
    free(found);
}

/* Returns whether the plain path met a fault. */
static bool assert_paths_agree(const generated *made, uint64_t seed)
{
    sdtf_options options = {.flags = SDTF_FORCE_PAGED | SDTF_FORCE_PLAIN,
                            .kernel = SDTF_KERNEL_PORTABLE};
    char *plain = transcribe(made->text, made->size, &options, BY_INDEX);
    assert_same(plain, transcribe(made->text, made->size, NULL, BY_INDEX), seed, "default");
    options = (sdtf_options){.flags = SDTF_FORCE_PAGED, .threads = 3};
    assert_same(plain, transcribe(made->text, made->size, &options, BY_CURSOR), seed, "cursor");
    options.kernel = sdtf_kernel_available(SDTF_KERNEL_AVX2) ? SDTF_KERNEL_AVX2 : SDTF_KERNEL_AUTO;
    assert_same(plain, transcribe(made->text, made->size, &options, BY_CURSOR_IN_JUMPS), seed,
                "jumps");
    bool faulty =
        strstr(plain, "\njson: ") || strstr(plain, "\nrecord: ") || strstr(plain, "\nrange: ");
    free(plain);
    return faulty;
}

Test(agreement, fast_paths_and_the_token_index_give_the_plain_path_s_values)
{
    int indexed = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        generated *made = generate_asset(seed, seed % 20 == 0 ? 400 : seed % 2 ? 3 : 25);
        indexed += made->size <= 16384;
        cr_assert(!assert_paths_agree(made, seed), "seed %d is valid", (int)seed);
        free_generated(made);
    }
    cr_assert(indexed > 20 && indexed < 180);
}

Test(agreement, fast_paths_give_the_plain_path_s_errors_on_damaged_input)
{
    static const char damage[] = "\"\\{}[],: 0-.e9n\0\x01\xff";
    int faulty = 0;
    for (uint64_t seed = 0; seed < 900; seed++) {
        generated *made = generate_asset(seed, 8);
        uint64_t state = seed;
        for (uint32_t n = 1 + random_below(&state, 4); n > 0; n--)
            made->text[random_below(&state, (uint32_t)made->size)] =
                damage[random_below(&state, sizeof damage - 1)];
        faulty += assert_paths_agree(made, seed);
        free_generated(made);
    }
    cr_assert(faulty > 450);
}

/* A run of backslashes across a block's or a segment's end decides whether the quote after it
 * counts.
 */
Test(agreement, escapes_carry_over_at_every_alignment)
{
    char text[1400];
    for (int padding = 900; padding < 1040; padding++) {
        for (int run = 1; run < 70; run += run < 6 ? 1 : 31) {
            int size = sprintf(text, "{\"items\":[{\"value\":\"%*s", padding, "");
            memset(text + size, '\\', (size_t)run);
            size += run;
            sprintf(text + size, "%s\"},{\"value\":7}]}", run % 2 ? "\"},{" : "");
            for (sdtf_kernel kernel = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(kernel); kernel++) {
                if (!sdtf_kernel_available(kernel))
                    continue;
                sdtf_asset *asset =
                    open_json(text, &(sdtf_options){.kernel = kernel, .flags = SDTF_FORCE_PAGED});
                sdtf_item item;
                cr_assert(sdtf_count(asset, SDTF_ITEMS) == 2 &&
                          sdtf_get_item(asset, 1, &item, NULL) == SDTF_OK &&
                          item.value.data[0] == '7');
                sdtf_close(asset);
            }
        }
    }
}

/* Values that stay at one depth for many segments, between long runs of flat items: the vector pass
 * leaves out the depth's high bits only where they are all 0. */
Test(agreement, depth_carries_over_long_flat_stretches)
{
    enum { RUN = 1500, DEEPEST = 10, COUNT = DEEPEST * (RUN + 1) };
    static char text[COUNT * 32];
    static size_t starts[COUNT];
    char *at = stpcpy(text, "{\"items\":[");
    for (int i = 0; i < COUNT; i++) {
        int depth = i % (RUN + 1) == RUN ? i / (RUN + 1) + 1 : 0;
        starts[i] = (size_t)(at - text);
        at += sprintf(at, "{\"value\":%.*s", depth, "[[[[[[[[[[");
        for (int n = 0; depth > 0 && n < RUN; n++)
            at = stpcpy(at, "1234567,");
        at += sprintf(at, "0%.*s},", depth, "]]]]]]]]]]");
    }
    stpcpy(at - 1, "]}");
    for (sdtf_kernel kernel = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(kernel); kernel++) {
        if (!sdtf_kernel_available(kernel))
            continue;
        sdtf_asset *asset = open_json(text, &(sdtf_options){.kernel = kernel});
        const char *content = (const char *)sdtf_content(asset).data;
        cr_assert(sdtf_count(asset, SDTF_ITEMS) == COUNT);
        for (sdtf_index i = 0; i < COUNT; i++) {
            sdtf_value json;
            if (sdtf_record_json(asset, SDTF_ITEMS, i, &json, NULL) != SDTF_OK ||
                json.data != content + starts[i])
                cr_assert_fail("item %u with kernel %d", i, kernel);
        }
        sdtf_close(asset);
    }
}
