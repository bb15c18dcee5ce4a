/* Linked with tests/reader/asset/agreement.c, which holds every kernel that is available to the
 * plain path. These show that NEON is among them, and compare it with the portable kernel directly.
 */
#include "support.h"

#include "reader/asset/asset.h"
#include "reader/json/kernels/kernel.h"

#include <string.h>

Test(neon, outlines_an_asset_unless_another_kernel_is_named)
{
    cr_assert(sdtf_kernel_find(SDTF_KERNEL_NEON) == &sdtf_neon_kernel);
    sdtf_asset *asset = open_json("{\"asset\":{\"version\":\"1.0\"},\"items\":[{}]}",
                                  &(sdtf_options){.flags = SDTF_FORCE_PAGED});
    cr_assert(asset->outline.kernel == &sdtf_neon_kernel);
    sdtf_close(asset);
}

static void assert_kernels_agree(const char *text, size_t size)
{
    const sdtf_kernel_code *neon = &sdtf_neon_kernel, *portable = &sdtf_portable_kernel;
    const char *end = text + size;
    sdtf_mark found = {0}, expected = {0};
    cr_assert(neon->measure(text, end, 0, &found, NULL) ==
                      portable->measure(text, end, 0, &expected, NULL) &&
                  found.commas == expected.commas && found.state == expected.state,
              "measuring %.*s", (int)size, text);
    const sdtf_mark start = {0};
    for (uint32_t comma = 1; comma <= expected.commas; comma++)
        cr_assert(neon->seek(text, end, start, comma) == portable->seek(text, end, start, comma),
                  "seeking comma %u in %.*s", comma, (int)size, text);
}

/* What follows the byte tells a quote, a backslash, a comma and either bracket from the rest. */
Test(neon, takes_every_byte_in_every_lane_as_the_portable_kernel_does)
{
    char text[3 * 64];
    for (int byte = 0; byte < 256; byte++) {
        for (int lane = 0; lane < 64; lane++) {
            memset(text, ' ', sizeof text);
            memcpy(text + 64 + lane, (char[]){(char)byte, ',', '"', ']', '"', ',', ']', ']'}, 8);
            assert_kernels_agree(text, sizeof text);
        }
    }
}

Test(neon, follows_random_text_as_the_portable_kernel_does)
{
    static const char *const pieces[] = {",",   ",",      ",",        "\"",  "\\",
                                         "[",   "]",      "{",        "}",   "[,]",
                                         "{,}", "\",]\"", "\"\\\"\"", "   ", "12345678"};
    char text[1200];
    for (uint64_t seed = 0; seed < 3000; seed++) {
        uint64_t state = seed;
        const uint32_t size = random_below(&state, sizeof text - 16);
        for (char *at = text; at < text + size;)
            at = stpcpy(at, pieces[random_below(&state, sizeof pieces / sizeof *pieces)]);
        assert_kernels_agree(text, size);
    }
}

int main(void)
{
    return 0;
}
