/* Servers that do not give the right bytes. */
#include "layers/http/server.h"

#define PART "206 Partial Content\r\nContent-Range: "

static const sdtf_http_options defaults;

Test(failures, a_wrong_reply_is_an_error_and_the_asset_stays_usable)
{
    static const struct {
        fault how;
        int requests;
        const char *words;
    } cases[] = {
        {SHIFTS_RANGES, 1, "Content-Range starts at byte"},
        {MISSTATES_RANGE, 1, "disagree"},
        {OMITS_RANGE, 1, "without a valid Content-Range"},
        {DRIBBLES, 4, "sent only 1 of"},
        {BREAKS_OFF, 4, "(4 attempts)"},
    };
    server *web = start_server(model_binary());
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_asset *asset;
        sdtf_bytes bytes;
        misbehave(web, cases[i].how, -1);
        ASSERT_FAILS(open_on(web, "/a", defaults, &asset, &error), SDTF_ERROR_NETWORK,
                     cases[i].words);
        misbehave(web, BEHAVES, 0);
        ASSERT_OK(open_on(web, "/a", defaults, &asset, &error));
        misbehave(web, cases[i].how, -1);
        ASSERT_FAILS(sdtf_view_bytes(asset, 0, &bytes, &error), SDTF_ERROR_NETWORK, cases[i].words);
        cr_assert_eq(web->requests, cases[i].requests);
        misbehave(web, BEHAVES, 0);
        assert_model(asset);
        sdtf_close(asset);
    }
}

Test(failures, only_statuses_that_may_pass_are_tried_again)
{
    static const struct {
        const char *reply;
        sdtf_status status;
        int requests;
        const char *words;
    } cases[] = {
        {"404 Not Found", SDTF_ERROR_NOT_FOUND, 1, "answered 404 Not Found"},
        {"401 \033[2JNo", SDTF_ERROR_NETWORK, 1, "401 ?[2JNo; is a token missing"},
        {"410 Gone", SDTF_ERROR_NOT_FOUND, 1, "answered 410 Gone"},
        {"408 Late", SDTF_ERROR_NETWORK, 4, "408 Late (4 attempts)"},
        {"502 Gateway", SDTF_ERROR_NETWORK, 4, "502 Gateway (4 attempts)"},
        {"504 Gateway", SDTF_ERROR_NETWORK, 4, "504 Gateway (4 attempts)"},
        {"503 Busy\r\nRetry-After: 99999999999", SDTF_ERROR_NETWORK, 1, "asks to wait"},
        {"300 Choose\r\nLocation: /a", SDTF_ERROR_NETWORK, 1, "300 Choose"},
        {"303 Loop\r\nLocation: /a", SDTF_ERROR_NETWORK, 11, "more than 10 times"},
        {"302 Broken\r\nLocation: http://[", SDTF_ERROR_DENIED, 1, "redirect"},
        {"100 Continue\r\n\r\nHTTP/1.1 404 Late", SDTF_ERROR_NOT_FOUND, 1, "404 Late"},
        {PART "bytes 5-0/9", SDTF_ERROR_NETWORK, 1, "valid Content-Range"},
        {PART "bytes 0-5/5", SDTF_ERROR_NETWORK, 1, "valid Content-Range"},
        {PART "bytes 0+5/9", SDTF_ERROR_NETWORK, 1, "valid Content-Range"},
        {PART "bytes 0-18446744073709551621/9", SDTF_ERROR_NETWORK, 1, "valid Content-Range"},
        {PART "items 0-5/9", SDTF_ERROR_NETWORK, 1, "valid Content-Range"},
        {"302 Nowhere", SDTF_ERROR_NETWORK, 1, "302"},
        {"500 Oops", SDTF_ERROR_NETWORK, 4, "500 Oops (4 attempts)"},
        {"429 Slow\r\nRetry-After: 3600", SDTF_ERROR_NETWORK, 1, "wait 3600 seconds"},
        {"503 Busy\r\nRetry-After: Fri, 01 Jan 2100 00:00:00 GMT", SDTF_ERROR_NETWORK, 1,
         "asks to wait"},
        {"200 OK", SDTF_ERROR_FORMAT, 1, "HTML page"},
        {"200 OK\r\nContent-Encoding: gzip", SDTF_ERROR_FORMAT, 1, "HTML page"},
        {"307 Loop\r\nLocation: /a", SDTF_ERROR_NETWORK, 11, "more than 10 times"},
        {"301 Moved\r\nLocation: file:///absent", SDTF_ERROR_DENIED, 1, "redirect"},
    };
    server *web = start_server(model_binary());
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_asset *asset;
        reply_with(web, -1, "%s", cases[i].reply);
        ASSERT_FAILS(open_on(web, "/a", defaults, &asset, &error), cases[i].status, cases[i].words);
        cr_assert_eq(web->requests, cases[i].requests, "%s", cases[i].reply);
    }
}

Test(failures, a_busy_or_dropped_request_succeeds_later)
{
    sdtf_error error;
    sdtf_asset *asset;
    server *web = start_server(model_binary());
    reply_with(web, 1, "503 Busy\r\nRetry-After: 1");
    ASSERT_OK(open_on(web, "/a", (sdtf_http_options){.max_wait_ms = 1000}, &asset, &error));
    sdtf_close(asset);
    misbehave(web, HANGS_UP, 3);
    ASSERT_OK(open_on(web, "/a", defaults, &asset, &error));
    cr_assert_eq(web->requests, 4);
    sdtf_close(asset);
}

Test(failures, a_silent_server_times_out)
{
    sdtf_error error;
    sdtf_asset *asset;
    server *web = start_server(model_binary());
    misbehave(web, FALLS_SILENT, -1);
    ASSERT_FAILS(
        open_on(web, "/a", (sdtf_http_options){.timeout_ms = 500, .attempts = 1}, &asset, &error),
        SDTF_ERROR_NETWORK, "timed out");
}

Test(failures, a_file_that_changes_is_never_mixed_with_the_old_one)
{
    test_file old = model_binary();
    test_file other = noise(1, old.size);
    const struct {
        const char *before, *after;
        test_file file;
        fault how;
    } cases[] = {
        {"ETag: \"1\"\r\n", "ETag: \"2\"\r\n", other, BEHAVES},
        {"ETag: \"1\"\r\n", "ETag: \"1-2\"\r\n", other, BEHAVES},
        {"ETag: W/\"1\"\r\n", "ETag: W/\"2\"\r\n", old, COMPRESSES_WHOLE},
        {"Last-Modified: Mon, 01 Jan 2024 00:00:00 GMT\r\n",
         "Last-Modified: Mon, 01 Jan 2024 00:00:01 GMT\r\n", other, BEHAVES},
        {"ETag: W/\"1\"\r\nLast-Modified: Mon, 01 Jan 2024 00:00:00 GMT\r\n",
         "ETag: W/\"1\"\r\nLast-Modified: Mon, 01 Jan 2024 00:00:01 GMT\r\n", other, BEHAVES},
        {"ETag: \"1\"\r\nLast-Modified: Mon, 01 Jan 2024 00:00:00 GMT\r\n",
         "Last-Modified: Mon, 01 Jan 2024 00:00:01 GMT\r\n", other, BEHAVES},
        {"", "", {old.data, old.size - 1}, BEHAVES},
        {"ETag: \"1\"\r\n", "ETag: \"12\"\r\n", old, COMPRESSES_WHOLE},
        {"", "", {old.data, 1000}, BEHAVES},
        {"", "", other, IGNORES_RANGES},
    };
    server *web = start_server(old);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_asset *asset;
        sdtf_bytes bytes;
        web->file = old;
        web->identity = cases[i].before;
        misbehave(web, BEHAVES, 0);
        ASSERT_OK(open_on(web, "/a", defaults, &asset, &error));
        web->file = cases[i].file;
        web->identity = cases[i].after;
        misbehave(web, cases[i].how, -1);
        ASSERT_FAILS(sdtf_view_bytes(asset, 0, &bytes, &error), SDTF_ERROR_CHANGED,
                     "changed on the server");
        sdtf_close(asset);
    }
    free(other.data);
}

Test(failures, a_whole_reply_is_held_to_the_limit_after_inflating)
{
    server *web = start_server(model_binary());
    for (fault how = IGNORES_RANGES; how <= COMPRESSES_WHOLE; how++) {
        sdtf_error error;
        sdtf_asset *asset;
        misbehave(web, how, -1);
        ASSERT_FAILS(open_on(web, "/a", (sdtf_http_options){.max_download = web->file.size - 1},
                             &asset, &error),
                     SDTF_ERROR_LIMIT, "whole file");
    }
}

Test(failures, an_empty_file_is_called_empty)
{
    sdtf_error error;
    sdtf_asset *asset;
    ASSERT_FAILS(open_on(start_server((test_file){0}), "/a", defaults, &asset, &error),
                 SDTF_ERROR_FORMAT, "empty");
}

Test(failures, a_percent_sign_that_starts_no_escape_is_encoded)
{
    sdtf_error error;
    sdtf_asset *asset;
    server *web = start_server(model_binary());
    ASSERT_OK(open_on(web, "/5%z%2z%20", defaults, &asset, &error));
    cr_assert(strstr(web->last_request, "GET /5%25z%252z%20 "), "%s", web->last_request);
    sdtf_close(asset);
}

Test(failures, a_wrong_call_makes_no_request)
{
    sdtf_error error;
    sdtf_asset *asset;
    server *web = start_server(model_binary());
    ASSERT_FAILS(
        open_on(web, "/a", (sdtf_http_options){.bearer_token = "a\r\nB: c"}, &asset, &error),
        SDTF_ERROR_ARGUMENT, "one line");
    ASSERT_FAILS(open_on(web, "/a",
                         (sdtf_http_options){.headers = (const char *[]){"no colon", NULL}}, &asset,
                         &error),
                 SDTF_ERROR_ARGUMENT, "Name: value");
    ASSERT_FAILS(open_on(web, "/a", (sdtf_http_options){.headers = (const char *[]){": a", NULL}},
                         &asset, &error),
                 SDTF_ERROR_ARGUMENT, "Name: value");
    ASSERT_FAILS(open_on(web, "/a", (sdtf_http_options){.origin = "nowhere"}, &asset, &error),
                 SDTF_ERROR_ARGUMENT, "not a valid http");
    ASSERT_FAILS(open_on(web, "/a", (sdtf_http_options){.flags = 2}, &asset, &error),
                 SDTF_ERROR_ARGUMENT, "flag");
    ASSERT_FAILS(sdtf_http_open("file:///absent", NULL, NULL, &asset, &error), SDTF_ERROR_ARGUMENT,
                 "not a valid http");
    cr_assert_eq(sdtf_http_open(NULL, NULL, NULL, &asset, NULL), SDTF_ERROR_ARGUMENT);
    cr_assert_eq(web->requests, 0);
}
