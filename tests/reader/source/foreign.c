#include "reader/source/fixtures.h"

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
        {"\x1f\x9d", "not an sdTF"},
        {"\x89PNG\r\n", "PNG"},
        {"3D Geometry File Format       70", "Rhino"},
        {"[1,2]", "JSON array"},
        {"Not Found\033[2J", "\"Not Found?[2J\""},
        {"\"{\\\"geom\\\":{}}\"", "encoded twice"},
        {"\"{\\n  \\\"asset\\\": {\\\"version\\\": \\\"1.0\\\"}\\n}\"\n", "encoded twice"},
        {"\"\\\"{}\\\"\"", "more than twice"},
        {"\xef\xbb\xbf<?xml version=\"1.0\" encoding=\"utf-8\" standalone=\"yes\"?>\r\n"
         "<Archive name=\"Root\">",
         "Grasshopper definition"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_error error;
        sdtf_format format;
        ASSERT_FAILS(format_of(cases[i][0], strlen(cases[i][0]), &format, &error),
                     SDTF_ERROR_FORMAT, cases[i][1]);
    }
}

/* The text has ' for ". */
static sdtf_status format_of_json(const char *text, sdtf_format *out, sdtf_error *error)
{
    char json[256];
    size_t size = strlen(text);
    cr_assert(size <= sizeof json);
    for (size_t i = 0; i < size; i++)
        json[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    return format_of(json, size, out, error);
}

Test(foreign, json_of_other_programs_is_no_empty_asset)
{
    static const char *const cases[][2] = {
        {" { } ", "empty JSON object"},
        {"{'error':'denied','code':403}", "keys \"error\", \"code\""},
        {"{'items':[]}", "other JSON"},
        {"{'items':[{'id':1,'asset':{'version':'1.0'}}]}", "other JSON"},
        {"{'items':[{'name':'width','value':3}],'total':1}", "other JSON"},
        {"{'items':[1,2],'typeHints':true}", "other JSON"},
        {"{'attributes':{'name':'door'},'id':'7'}", "other JSON"},
        {"{'attributes':[{'trait':'color','value':'red'}]}", "other JSON"},
        {"{'nodes':[{'name':'a','nodes':[{'name':'b'}]}],'links':[]}", "other JSON"},
        {"{'chunks':[{'id':0,'names':['main']}],'assets':[]}", "other JSON"},
        {"{'asset':{'id':7,'version':1},'items':[]}", "other JSON"},
        {"{'asset':{'name':'logo','version':'1.2.3'}}", "other JSON"},
        {"{'asset':{'id':7,'version':'107'},'items':[]}", "other JSON"},
        {"{'asset':{'id':7,'version':'beta'},'items':[]}", "other JSON"},
        {"{'asset':'pump'}", "other JSON"},
        {"{'type':'Feature','geometry':{},'attributes':[]}", "other JSON"},
        {"{'metadata':{'version':4.5},'geometries':[],'nodes':[]}", "other JSON"},
        {"{'Uuid':'a','Nodes':[],'Connectors':[]}", "other JSON"},
        {"{'name':'tool','version':'1.0','buffers':[]}", "other JSON"},
        {"{'asset':{'version':'1.0'},'geometricError':500,'root':{}}", "other JSON"},
        {"{'asset':{'version':'2.0'},'nodes':[],'scenes':[]}", "glTF"},
        {"{'buffers':[{'byteLength':4}],'asset':{'version':'2.0'}}", "glTF"},
        {"{'meshes':[],'buffers':[]}", "glTF"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_error error;
        sdtf_format format;
        cr_assert_eq(format_of_json(cases[i][0], &format, &error), SDTF_ERROR_FORMAT, "%s",
                     cases[i][0]);
        cr_assert(strstr(error.cause, cases[i][1]), "%s: %s", cases[i][0], error.cause);
    }
}

Test(foreign, tells_json_formats_apart_in_any_key_order)
{
    static const struct {
        const char *text;
        sdtf_format format;
    } cases[] = {
        {"{'asset':{'version':'1.0'}}", SDTF_FORMAT_JSON},
        {"{'asset':{'version':1,'generator':'old'}}", SDTF_FORMAT_JSON},
        {"{'mine':1, 'asset' : {'mine':2,'version':'1.1'} ,'geom':{}}", SDTF_FORMAT_JSON},
        {"{'items':[{},{'mine':1}],'asset':{'version':'1.0'}}", SDTF_FORMAT_JSON},
        {"{'meshes':[],'asset':{'version':'1.0'},'chunks':[]}", SDTF_FORMAT_JSON},
        {"{'items':[{'value':1}]}", SDTF_FORMAT_JSON},
        {"{'items':[{'mine':1,'accessor':0}]}", SDTF_FORMAT_JSON},
        {"{'attributes':[{'Name':{'value':'a','typeHint':0}}]}", SDTF_FORMAT_JSON},
        {"{'chunks':[],'nodes':[{'name':'[0]','items':[0]}]}", SDTF_FORMAT_JSON},
        {"{'items':[],'typeHints':[{'name':'double'}]}", SDTF_FORMAT_JSON},
        {"{'metadata':{'filetype':'gs-json'},'it\\u0065ms':[{'value':1}]}", SDTF_FORMAT_JSON},
        {"{'mine':1,oops", SDTF_FORMAT_JSON},
        {"{'", SDTF_FORMAT_JSON},
        {"{'metadata':{'filetype':'gs-json'}}", SDTF_FORMAT_GS_JSON},
        {"{'attributes':[],'metadata':{'filetype':'mobius'}}", SDTF_FORMAT_GS_JSON},
        {"{'groups':[{'items':1}],'geom':{},'metadata':{}}", SDTF_FORMAT_GS_JSON},
        {"{'metadata':{'filetype':'gs-json'},'geom':{},'asset':{'version':'1.0'}}",
         SDTF_FORMAT_GS_JSON},
        {"{'geometry':{},'metadata':{}}", SDTF_FORMAT_GS_JSON},
        {"{'metadata':{},'geom':{'points':[", SDTF_FORMAT_GS_JSON},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_error error;
        sdtf_format format;
        ASSERT_OK(format_of_json(cases[i].text, &format, &error));
        cr_assert_eq(format, cases[i].format, "%s", cases[i].text);
    }
}

/* A gzip member without its header of 10 bytes and its trailer of 8 is raw DEFLATE. */
Test(foreign, a_binary_grasshopper_definition_is_told_that_it_is_not_its_data)
{
    /* The root's name, index, and counts of items and chunks; then enough for codes of its own. */
    char archive[20000] = "\4Root\xff\xff\xff\xff\1\0\0\0\2\0\0\0\16ArchiveVersion";
    for (uint32_t i = 40, noise = 1; i < sizeof archive; i++) {
        noise = noise * 1664525 + 1013904223;
        archive[i] = (char)((noise >> 24) % (i % 8 ? 16 : 256));
    }
    const size_t sizes[] = {120, sizeof archive};
    for (int turn = 0; turn < 4; turn++) {
        archive[1] = turn < 2 ? 'R' : 'B';
        test_file file = gzipped(archive, sizes[turn % 2], 6);
        sdtf_error error;
        sdtf_format format;
        ASSERT_FAILS(format_of(file.data + 10, file.size - 18, &format, &error), SDTF_ERROR_FORMAT,
                     turn < 2 ? "not its data; export the data as sdTF" : "it starts with");
        free(file.data);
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
