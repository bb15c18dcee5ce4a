#include "io/fixtures.h"

#include <errno.h>
#include <unistd.h>

static sdtf_status format_of(const void *data, size_t size, sdtf_format *out, sdtf_error *error)
{
    test_file exact = {0};
    append_bytes(&exact, data, size);
    sdtf_source *source;
    cr_assert_eq(sdtf_source_memory(exact.data, size, NULL, &source, error), SDTF_OK);
    sdtf_status status = sdtf_source_format(source, out, error);
    sdtf_source_close(source);
    free(exact.data);
    return status;
}

Test(foreign, says_what_a_file_looks_like)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {" \r\n", "empty"},
        {"\xef\xbb\xbf", "empty"},
        {"glTF\2", "binary glTF"},
        {"\n<!DOCTYPE html><title>404</title>", "HTML page"},
        {"<?xml version=\"1.0\"?><Error>", "XML"},
        {"version https://git-lfs.github.com/spec/v1\noid sha256:", "Git LFS pointer"},
        {"PK\3\4", "ZIP"},
        {"\x89PNG\r\n", "PNG"},
        {"3D Geometry File Format       70", "Rhino"},
        {"[1,2]", "JSON array"},
        {"Not Found\033[2J", "\"Not Found?[2J\""},
        {"{\"asset\":{\"version\":\"2.0\"},\"nodes\":[],\"scenes\":[]}", "glTF"},
        {"{\"meshes\":[],\"buffers\":[]}", "glTF"},
        {"{\"error\":\"denied\",\"code\":403}", "keys \"error\", \"code\""},
        {"{\"type\":\"Feature\",\"geometry\":{}}", "other JSON"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_format format;
        ASSERT_FAILS(format_of(cases[i][0], strlen(cases[i][0]), &format, &error),
                     SDTF_ERROR_FORMAT, cases[i][1]);
    }
}

Test(foreign, tells_json_formats_apart_in_any_key_order)
{
    static const struct {
        const char *text;
        sdtf_format format;
    } cases[] = {
        {"{}", SDTF_FORMAT_JSON},
        {"{\"items\":[]}", SDTF_FORMAT_JSON},
        {"{\"asset\":{\"version\":\"1.0\"}}", SDTF_FORMAT_JSON},
        {"{\"meshes\":[],\"nodes\":[],\"chunks\":[]}", SDTF_FORMAT_JSON},
        {"{\"metadata\":{\"filetype\":\"gs-json\"},\"it\\u0065ms\":[]}", SDTF_FORMAT_JSON},
        {"{\"mine\":1,oops", SDTF_FORMAT_JSON},
        {"{\"", SDTF_FORMAT_JSON},
        {"{\"metadata\":{\"filetype\":\"gs-json\"}}", SDTF_FORMAT_GS_JSON},
        {"{\"groups\":[{\"items\":1}],\"geom\":{},\"metadata\":{}}", SDTF_FORMAT_GS_JSON},
        {"{\"geometry\":{},\"metadata\":{}}", SDTF_FORMAT_GS_JSON},
        {"{\"metadata\":{},\"geom\":{\"points\":[", SDTF_FORMAT_GS_JSON},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_format format;
        ASSERT_OK(format_of(cases[i].text, strlen(cases[i].text), &format, &error));
        cr_assert_eq(format, cases[i].format, "%s", cases[i].text);
    }
}

Test(foreign, names_the_fault_in_text_of_another_encoding)
{
    sdtf_error error;
    sdtf_format format;
    ASSERT_FAILS(format_of("\xff\xfe\0\0{\0\0\0", 8, &format, &error), SDTF_ERROR_FORMAT, "UTF-32");
    ASSERT_FAILS(format_of("\xff\xfes\0d\0t\0f\0", 10, &format, &error), SDTF_ERROR_FORMAT,
                 "saved as text");
    ASSERT_FAILS(format_of("\xff\xfe{\0\"\0\0\xd8\"\0", 10, &format, &error), SDTF_ERROR_JSON,
                 "surrogate");
    cr_assert_eq(error.offset, 6);
    ASSERT_FAILS(format_of("\xff\xfe{\0}", 5, &format, &error), SDTF_ERROR_JSON,
                 "half a character");
}

Test(foreign, looks_inside_gzip_but_not_for_ever)
{
    sdtf_error error;
    sdtf_format format;
    test_file layers[3] = {gzipped("<html>", 6, 6)};
    for (size_t i = 1; i < 3; i++)
        layers[i] = gzipped(layers[i - 1].data, layers[i - 1].size, 6);
    for (size_t i = 0; i < 3; i++) {
        ASSERT_FAILS(format_of(layers[i].data, layers[i].size, &format, &error), SDTF_ERROR_FORMAT,
                     i < 2 ? "HTML" : "three deep");
        free(layers[i].data);
    }
}

Test(foreign, reports_what_the_system_refuses)
{
    sdtf_error error;
    sdtf_asset *asset;
    ASSERT_FAILS(sdtf_open(source_path("absent").text, NULL, &asset, &error), SDTF_ERROR_IO,
                 "No such file");
    cr_assert_eq(error.system_error, ENOENT);
    ASSERT_FAILS(sdtf_open(source_path("src").text, NULL, &asset, &error), SDTF_ERROR_IO,
                 "Is a directory");
    ASSERT_FAILS(sdtf_open_fd(-1, NULL, &asset, &error), SDTF_ERROR_IO, "descriptor");
    ASSERT_FAILS(sdtf_open(NULL, NULL, &asset, &error), SDTF_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(sdtf_open_memory(NULL, 1, NULL, &asset, &error), SDTF_ERROR_ARGUMENT, "NULL");
}

Test(foreign, does_not_wait_for_the_end_of_a_foreign_pipe)
{
    sdtf_error error;
    sdtf_asset *asset;
    int ends[2];
    char page[600] = "<html>";
    cr_assert(pipe(ends) == 0 && write(ends[1], page, sizeof page) == sizeof page);
    ASSERT_FAILS(sdtf_open_fd(ends[0], NULL, &asset, &error), SDTF_ERROR_FORMAT, "HTML");
}
