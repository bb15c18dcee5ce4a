/* The server's parsers. The input is a request's target, and then its header lines. */
#include "fuzz/targets.h"
#include "programs/serve/headers.h"
#include "programs/serve/target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HEADERS = 16, MODIFIED = 784111777 };

static const char etag[] = "\"abc\"";

static void see_target(trial *run, const serve_target *target)
{
    const char *path = target->path;
    REQUIRE(path || target->route == SERVE_ASSETS);
    if (path) {
        REQUIRE(*path && *path != '/' && *path != '.' && path[strlen(path) - 1] != '/');
        REQUIRE(!strstr(path, "/.") && !strstr(path, "//"));
    }
    REQUIRE(target->limit <= SERVE_MOST_ENTRIES && sdtf_array_name(target->array));
    see_number(run, target->host ? strlen(target->host) : 0);
    for (size_t kind = 0; kind < SERVE_CONDITIONS; kind++)
        for (size_t i = 0; i < target->conditions[kind].count; i++)
            see_number(run, strlen(target->conditions[kind].at[i]));
}

static void check_range(const char *range, uint64_t size)
{
    uint64_t first = 0;
    uint64_t length = 0;
    unsigned status = serve_parse_range(range, size, &first, &length);
    REQUIRE(status == 200 || status == 206 || status == 416);
    if (status != 206)
        return;
    REQUIRE(first < size && length > 0 && length <= size - first);
    char plain[64];
    snprintf(plain, sizeof plain, "bytes=%ju-%ju", (uintmax_t)first, (uintmax_t)first + length - 1);
    uint64_t again[2];
    REQUIRE(serve_parse_range(plain, size, &again[0], &again[1]) == 206);
    REQUIRE(again[0] == first && again[1] == length);
}

static void see_headers(trial *run, const serve_headers *headers)
{
    static const uint64_t sizes[] = {0, 1, 1000, UINT32_MAX, INT64_MAX, UINT64_MAX};
    for (size_t i = 0; headers->range && i < COUNT_OF(sizes); i++)
        check_range(headers->range, sizes[i]);
    for (time_t modified = 0; modified <= MODIFIED; modified += MODIFIED) {
        unsigned status = serve_check_conditions(headers, etag, modified);
        REQUIRE(status == 200 || status == 304 || status == 412);
        REQUIRE(status != 304 || headers->if_none_match || headers->if_modified_since);
        REQUIRE(!serve_range_applies(headers, etag, modified) || headers->range);
    }
    const char *codings = headers->accept_encoding;
    if (serve_accepts_gzip(codings))
        REQUIRE(codings && (strcasestr(codings, "gzip") || strchr(codings, '*')));
    const char *host = headers->host;
    if (host && serve_host_is_loopback(host))
        REQUIRE(serve_host_is(host, "localhost") || serve_host_is(host, "[::1]") ||
                (strncmp(host, "127.", 4) == 0 && !host[strspn(host, "0123456789.:")]));
    if (host && headers->origin)
        see_number(run, serve_host_is(host, headers->origin));
}

void exercise_request(trial *run, sdtf_bytes input)
{
    char *text = text_of(input);
    char *rest = text;
    /* Each part has an allocation of its own, so that a read past its end is seen. */
    char *line = strdup(strsep(&rest, "\n"));
    serve_target target;
    const char *problem = NULL;
    unsigned status = serve_parse_target(line, &target, &problem);
    if (status == 0)
        see_target(run, &target);
    else
        REQUIRE(status >= 400 && status < 500 && problem && *problem);
    free(line);

    serve_headers headers = {0};
    char *values[MOST_HEADERS];
    size_t count = 0;
    while (rest && count < MOST_HEADERS) {
        char *value = strsep(&rest, "\n");
        const char *name = strsep(&value, ":");
        values[count] = strdup(value ? value + strspn(value, " ") : "");
        serve_note_header(&headers, name, values[count++]);
    }
    see_headers(run, &headers);
    while (count > 0)
        free(values[--count]);
    free(text);
}
