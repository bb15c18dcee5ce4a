#include "reader/source/fixtures.h"

#include <errno.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* The asset lies in home/, beside a file and a folder that it must not reach. */
static void lay_out(void)
{
    static const char *const folders[] = {"home", "home/sub dir", "home/.x", "home-2"};
    static const char *const inside[] = {"home/a.bin", "home/sub dir/é.bin", "home/100%.bin",
                                         "home/#1.bin"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
        cr_assert_eq(mkdir(scratch_path(folders[i]).text, 0700), 0);
    for (size_t i = 0; i < sizeof inside / sizeof *inside; i++)
        write_scratch(inside[i], "good", 4);
    write_scratch("secret", "out!", 4);
    write_scratch("home-2/secret", "out!", 4);
    cr_assert(symlink("../secret", scratch_path("home/out").text) == 0 &&
              symlink("../home-2", scratch_path("home/next door").text) == 0 &&
              symlink(scratch_path("home/a.bin").text, scratch_path("home/in").text) == 0 &&
              mkfifo(scratch_path("home/fifo").text, 0600) == 0);
}

TestSuite(external, .init = lay_out, .fini = remove_scratch);

static sdtf_asset *open_at_home(test_file text, const sdtf_options *options)
{
    sdtf_error error;
    sdtf_asset *asset;
    ASSERT_OK(sdtf_open(write_scratch("home/x.jsdtf", text.data, text.size).text, options, &asset,
                        &error));
    free(text.data);
    return asset;
}

/* Buffer 1 is always a.bin. */
static test_file naming(const char *uri, size_t size)
{
    test_file text = {0};
    append_text(&text,
                "{\"buffers\":[{\"byteLength\":4000000000,\"uri\":\"%s\"},"
                "{\"byteLength\":4,\"uri\":\"a.bin\"}],\"bufferViews\":["
                "{\"buffer\":0,\"byteOffset\":0,\"byteLength\":%zu},"
                "{\"buffer\":1,\"byteOffset\":0,\"byteLength\":4}]}",
                uri, size);
    return text;
}

static sdtf_status read_uri(const char *uri, const sdtf_options *options, const char *expected,
                            sdtf_error *error)
{
    sdtf_asset *asset = open_at_home(naming(uri, strlen(expected)), options);
    sdtf_bytes bytes;
    sdtf_status status = sdtf_view_bytes(asset, 0, &bytes, error);
    if (status == SDTF_OK)
        ASSERT_BYTES(bytes, expected, strlen(expected));
    cr_assert_eq(sdtf_view_bytes(asset, 0, &bytes, NULL), status);
    cr_assert_eq(sdtf_view_bytes(asset, 1, &bytes, NULL), SDTF_OK, "another view must still read");
    sdtf_close(asset);
    return status;
}

Test(external, finds_a_file_however_its_uri_is_spelled)
{
    static const char *const uris[] = {
        "a.bin",
        "./a.bin",
        "%61.bin",
        "sub%20dir/%C3%A9.bin",
        "sub dir/é.bin",
        "sub dir\\\\\\u00e9.bin",
        "sub dir\\/..\\/a.bin",
        ".\\\\a.bin",
        "100%.bin",
        "100%25.bin",
        "#1.bin",
        "a.bin?v=2#x",
        "in",
        ".x/../a.bin",
        "sub dir//../a.bin",
    };
    for (size_t i = 0; i < sizeof uris / sizeof *uris; i++) {
        sdtf_error error;
        ASSERT_OK(read_uri(uris[i], NULL, "good", &error));
    }
}

Test(external, leaves_the_folder_only_when_allowed)
{
    test_path absolute = scratch_path("secret");
    char file_uri[1100], host_uri[1100];
    snprintf(host_uri, sizeof host_uri, "file://localhost%s", absolute.text);
    snprintf(file_uri, sizeof file_uri, "FILE://%s", absolute.text);
    const char *const uris[] = {"../secret",
                                "..\\\\secret",
                                "%2e%2E%2fsecret",
                                "sub dir/../../secret",
                                "../home-2/secret",
                                "out",
                                "next door/secret",
                                "next door/../secret",
                                absolute.text,
                                file_uri,
                                host_uri};
    for (size_t i = 0; i < sizeof uris / sizeof *uris; i++) {
        sdtf_error error;
        ASSERT_FAILS(read_uri(uris[i], NULL, "out!", &error), SDTF_ERROR_DENIED, "outside");
        cr_assert_str_eq(error.pointer, "/buffers/0/uri");
        ASSERT_OK(read_uri(uris[i], &(sdtf_options){.flags = SDTF_ALLOW_OUTSIDE}, "out!", &error));
    }
}

Test(external, says_why_a_buffer_cannot_be_read)
{
    static const struct {
        const char *uri;
        sdtf_status status;
        const char *words;
    } cases[] = {
        {"gone.bin", SDTF_ERROR_IO, "cannot open \"gone.bin\": No such file"},
        {"../gone.bin", SDTF_ERROR_DENIED, "outside"},
        {"fifo", SDTF_ERROR_IO, "not a regular file"},
        {".", SDTF_ERROR_IO, "not a regular file"},
        {"a.bin%00.png", SDTF_ERROR_IO, "Invalid argument"},
        {"a.bin\\u0000.png", SDTF_ERROR_RECORD, "NUL"},
        {"", SDTF_ERROR_RECORD, "has no uri"},
        {"https://example.invalid/a.bin", SDTF_ERROR_DENIED, "network"},
        {"//example.invalid/a.bin", SDTF_ERROR_DENIED, "not a local file"},
        {"\\\\\\\\server\\\\a.bin", SDTF_ERROR_DENIED, "not a local file"},
        {"?a.bin", SDTF_ERROR_IO, "No such file"},
        {"~a:%6z", SDTF_ERROR_IO, "No such file"},
        {"C:\\\\a.bin", SDTF_ERROR_DENIED, "Windows drive"},
        {"data:text/plain", SDTF_ERROR_RECORD, "no comma"},
        {"data:;base64,Zm9*", SDTF_ERROR_RECORD, "character 16"},
        {"data:;base64,Zg==Zg==", SDTF_ERROR_RECORD, "character 17"},
        {"data:;base64,Zm9vY", SDTF_ERROR_RECORD, "cut short"},
        {"data:,abc", SDTF_ERROR_RANGE, "/bufferViews/0: ends at byte 4, but buffer 0 has 3 bytes"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        ASSERT_FAILS(read_uri(cases[i].uri, NULL, "good", &error), cases[i].status, cases[i].words);
    }
    sdtf_error error;
    char long_name[6000] = "";
    memset(long_name, 'a', sizeof long_name - 1);
    ASSERT_FAILS(read_uri(long_name, NULL, "good", &error), SDTF_ERROR_IO, "too long");
    cr_assert_eq(error.system_error, ENAMETOOLONG);
}

/* The first six are the vectors of RFC 4648. */
Test(external, decodes_data_uris_without_trusting_the_stated_length)
{
    static const char *const cases[][2] = {
        {"data:;base64,Zg==", "f"},
        {"data:;base64,Zm8=", "fo"},
        {"data:;base64,Zm9v", "foo"},
        {"data:;base64,Zm9vYg==", "foob"},
        {"data:;base64,Zm9vYmE=", "fooba"},
        {"data:;base64,Zm9vYmFy", "foobar"},
        {"data:;base64 ,Zm9v\\tYg==", "foob"},
        {"data:;base64x,Zg", "Zg"},
        {"DATA:a\\/b;x=y; BASE64,Zm9vYmE", "fooba"},
        {"data:;base64,Z m9\\r\\nvYg%3D%3d", "foob"},
        {"data:;base64,+\\/+/-_-_", "\xfb\xff\xbf\xfb\xff\xbf"},
        {"data:,", ""},
        {"data:text/plain,a%20b+c%,%4", "a b+c%,%4"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        ASSERT_OK(read_uri(cases[i][0], &(sdtf_options){.limits.max_memory = 1 << 20}, cases[i][1],
                           &error));
    }
}

static sdtf_status resolve_mine(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    if (strcmp(uri, "mine:refused") == 0)
        return SDTF_ERROR_DENIED;
    return strcmp(uri, "mine:a%20b") == 0 ? sdtf_source_memory(user, 4, NULL, out, error) : SDTF_OK;
}

Test(external, asks_the_resolver_before_the_folder)
{
    sdtf_error error;
    sdtf_options options = {.resolve = resolve_mine, .resolve_user = "mine"};
    ASSERT_OK(read_uri("mine:a%20b", &options, "mine", &error));
    ASSERT_FAILS(read_uri("mine:refused", &options, "mine", &error), SDTF_ERROR_DENIED, "resolver");
}

static sdtf_status resolve_to_pipe(void *user, const char *uri, sdtf_source **out,
                                   sdtf_error *error)
{
    if (strcmp(uri, "pipe") != 0)
        return SDTF_OK;
    int ends[2];
    cr_assert(pipe(ends) == 0 && write(ends[1], user, strlen(user)) > 0);
    close(ends[1]);
    sdtf_status status = sdtf_source_fd(ends[0], NULL, out, error);
    close(ends[0]);
    return status;
}

Test(external, a_pipe_from_the_resolver_is_read_to_its_end)
{
    sdtf_error error;
    static char text[40000];
    memset(text, 'a', sizeof text - 1);
    sdtf_options options = {.resolve = resolve_to_pipe, .resolve_user = text};
    ASSERT_OK(read_uri("pipe", &options, text, &error));
}

Test(external, an_asset_from_memory_has_no_folder)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_bytes bytes;
    cr_assert_eq(chdir(scratch_path("home").text), 0);
    test_file text = naming("a.bin", 4);
    ASSERT_OK(sdtf_open_memory(text.data, text.size, NULL, &asset, &error));
    ASSERT_FAILS(sdtf_view_bytes(asset, 0, &bytes, &error), SDTF_ERROR_DENIED, "no folder");
    sdtf_close(asset);
    free(text.data);
}

Test(external, keeps_its_folder_when_the_working_directory_changes)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_bytes bytes;
    sdtf_close(open_at_home(naming("a.bin", 4), NULL));
    cr_assert_eq(chdir(scratch_path("home").text), 0);
    ASSERT_OK(sdtf_open("x.jsdtf", NULL, &asset, &error));
    cr_assert_eq(chdir(".."), 0);
    ASSERT_OK(sdtf_view_bytes(asset, 0, &bytes, &error));
    sdtf_close(asset);
}

Test(external, more_buffers_than_the_process_has_descriptors_are_read)
{
    enum { COUNT = 4200 };
    test_file text = {0};
    for (int i = 0; i < COUNT; i++)
        append_text(&text, "%s{\"byteLength\":4,\"uri\":\"a.bin\"}", i ? "," : "{\"buffers\":[");
    for (int i = 0; i < COUNT; i++)
        append_text(&text, "%s{\"buffer\":%d,\"byteOffset\":1,\"byteLength\":3}",
                    i ? "," : "],\"bufferViews\":[", i);
    append_text(&text, "]}");
    cr_assert_eq(setrlimit(RLIMIT_NOFILE, &(struct rlimit){128, 128}), 0);
    sdtf_asset *asset = open_at_home(text, NULL);
    int good = 0;
    for (sdtf_index i = 0; i < COUNT; i++) {
        sdtf_bytes bytes;
        good +=
            sdtf_view_bytes(asset, i, &bytes, NULL) == SDTF_OK && memcmp(bytes.data, "ood", 3) == 0;
    }
    cr_assert_eq(good, COUNT);
    sdtf_close(asset);
}

Test(external, a_view_is_held_to_the_stated_length_and_its_end_cannot_wrap)
{
    sdtf_error error;
    sdtf_bytes bytes;
    sdtf_asset *asset =
        open_json("{\"buffers\":[{\"byteLength\":3,\"uri\":\"data:,abcd\"}],\"bufferViews\":["
                  "{\"buffer\":0,\"byteOffset\":3,\"byteLength\":1},"
                  "{\"buffer\":0,\"byteOffset\":18446744073709551615,\"byteLength\":2}]}",
                  NULL);
    ASSERT_FAILS(sdtf_view_bytes(asset, 0, &bytes, &error), SDTF_ERROR_RANGE, "has 3 bytes");
    cr_assert(sdtf_view_bytes(asset, 1, &bytes, &error) != SDTF_OK && !bytes.data);
    sdtf_close(asset);
}
