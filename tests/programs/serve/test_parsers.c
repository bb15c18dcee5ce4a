/* The server's parsers, without a socket. Expected values are those of RFC 9110. */
#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "programs/serve/headers.h"
#include "programs/serve/target.h"

Test(target, tells_the_route_from_the_end_of_the_path)
{
    static const struct {
        const char *text, *path;
        serve_route route;
        sdtf_array array;
        sdtf_index index;
    } cases[] = {
        {"/api/a/b.sdtf/items/17", "a/b.sdtf", SERVE_RECORD, SDTF_ITEMS, 17},
        {"/api/a%2Fb%20c+d/views/0?raw=1", "a/b c+d", SERVE_VIEW, SDTF_VIEWS, 0},
        {"/api/a/nodes/3/items", "a", SERVE_CHILD_ITEMS, SDTF_NODES, 3},
        {"/api/nodes/3/items", "nodes/3", SERVE_SEARCH, SDTF_ITEMS, 0},
        {"/api/a/nodes/%33/items", "a/nodes/3", SERVE_SEARCH, SDTF_ITEMS, 0},
        {"/api/a/items/4294967296", "a", SERVE_RECORD, SDTF_ITEMS, SDTF_NONE},
        {"HTTP://localhost/files/a/info?x=%", "a/info", SERVE_FILE, 0, 0},
        {"/?asset=a", "index.html", SERVE_VIEWER, 0, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *text = strdup(cases[i].text);
        serve_target target;
        const char *problem;
        cr_assert_eq(serve_parse_target(text, &target, &problem), 0, "%s", cases[i].text);
        cr_expect_str_eq(target.path, cases[i].path);
        cr_expect(target.route == cases[i].route && target.array == cases[i].array &&
                      target.index == cases[i].index,
                  "%s", cases[i].text);
        free(text);
    }
}

Test(target, decodes_a_query_after_splitting_it)
{
    char text[] = "/api/a/items?where=A%26B%3D1+2&&where=C=%2B&limit=99999999999999999999999";
    serve_target target;
    const char *problem;
    cr_assert_eq(serve_parse_target(text, &target, &problem), 0);
    cr_assert_eq(target.conditions[SERVE_WHERE].count, 2);
    cr_expect_str_eq(target.conditions[SERVE_WHERE].at[0], "A&B=1 2");
    cr_expect_str_eq(target.conditions[SERVE_WHERE].at[1], "C=+");
    cr_expect_eq(target.limit, SERVE_MOST_ENTRIES);
}

Test(target, never_gives_a_path_that_climbs_or_is_absolute)
{
    static const char *const pieces[] = {"/", ".", "%2e",    "%2F", "%", "a",
                                         "0", "?", "/items", "%00", "\\"};
    uint32_t seed = 1;
    size_t accepted = 0;
    for (int round = 0; round < 100000; round++) {
        char built[80];
        char *end = stpcpy(built, round % 2 ? "/files/" : "/api/");
        for (int left = round % 9; left > 0; left--) {
            seed = seed * 1664525 + 1013904223;
            end = stpcpy(end, pieces[(seed >> 16) % COUNT(pieces)]);
        }
        char *text = strdup(built);
        serve_target target;
        const char *problem;
        if (serve_parse_target(text, &target, &problem) == 0 && target.path) {
            accepted++;
            if (strchr("/.", target.path[0]) || strstr(target.path, "/."))
                cr_assert_fail("%s gives %s", built, target.path);
        }
        free(text);
    }
    cr_expect_gt(accepted, 1000);
}

Test(range, is_clamped_refused_or_ignored)
{
    static const struct {
        const char *text;
        uint64_t size;
        unsigned status;
        uint64_t first, length;
    } cases[] = {
        {"bytes=0-499", 10000, 206, 0, 500},
        {"bytes=-500", 10000, 206, 9500, 500},
        {"BYTES= 9500- ", 10000, 206, 9500, 500},
        {"bytes=-99999999999999999999", 10, 206, 0, 10},
        {"bytes=9-18446744073709551615", 10, 206, 9, 1},
        {"bytes=10-", 10, 416, 0, 0},
        {"bytes=18446744073709551616-", 10, 416, 0, 0},
        {"bytes=-0", 10, 416, 0, 0},
        {"bytes=0-", 0, 416, 0, 0},
        {"bytes=-1", 0, 200, 0, 0},
        {"bytes=5-4", 10, 200, 0, 0},
        {"bytes=-", 10, 200, 0, 0},
        {"bytes=", 10, 200, 0, 0},
        {"bytes=1", 10, 200, 0, 0},
        {"bytes=0-0,-1", 10, 200, 0, 0},
        {"items=0-1", 10, 200, 0, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        uint64_t first = 0;
        uint64_t length = 0;
        unsigned status = serve_parse_range(cases[i].text, cases[i].size, &first, &length);
        cr_expect(status == cases[i].status && first == cases[i].first && length == cases[i].length,
                  "%s", cases[i].text);
    }
}

Test(conditions, follow_the_order_and_comparisons_of_http)
{
    static const struct {
        serve_headers headers;
        unsigned status;
    } cases[] = {
        {{.if_none_match = "\"x,y\", W/\"a\""}, 304},
        {{.if_none_match = "*"}, 304},
        {{.if_none_match = "\"ab\", \"a"}, 200},
        {{.if_match = "W/\"a\""}, 412},
        {{.if_match = "\"b\"", .if_none_match = "\"a\""}, 412},
        {{.if_match = "\"a\"", .if_unmodified_since = "Sat, 05 Nov 1994 08:49:37 GMT"}, 200},
        {{.if_none_match = "\"b\"", .if_modified_since = "Sun, 06 Nov 1994 08:49:37 GMT"}, 200},
        {{.if_modified_since = "Sunday, 06-Nov-94 08:49:37 GMT"}, 304},
        {{.if_modified_since = "Sun Nov  6 08:49:37 1994"}, 304},
        {{.if_modified_since = "yesterday", .if_unmodified_since = ""}, 200},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_eq(serve_check_conditions(&cases[i].headers, "\"a\"", 784111777), cases[i].status,
                     "case %zu", i);
}

Test(encoding, gzip_needs_a_weight_above_zero)
{
    static const char *const yes[] = {"gzip", "br,GZIP", "x-gzip", "*", "gzip ; q=0.001, *;q=0"};
    static const char *const no[] = {NULL, "", ",", "gzipped", "gzip;q=0.000", "*, gzip;Q=0"};
    for (size_t i = 0; i < COUNT(yes); i++)
        cr_expect(serve_accepts_gzip(yes[i]), "%s", yes[i]);
    for (size_t i = 0; i < COUNT(no); i++)
        cr_expect_not(serve_accepts_gzip(no[i]), "case %zu", i);
}

Test(host, is_loopback_only_by_a_name_that_cannot_be_rebound)
{
    static const char *const yes[] = {"localhost:", "127.1.2.3:80", "[::1]", "[::1]:8080"};
    static const char *const no[] = {"", ":80", "[::1", "[::1]x", "127.example", "128.0.0.1"};
    for (size_t i = 0; i < COUNT(yes); i++)
        cr_expect(serve_host_is_loopback(yes[i]), "%s", yes[i]);
    for (size_t i = 0; i < COUNT(no); i++)
        cr_expect_not(serve_host_is_loopback(no[i]), "%s", no[i]);
}
