/* Tables and lines of JSON. Every input is read as both, and what is written must validate. */
#include "fuzz/targets.h"
#include "programs/cli/import/decode.h"
#include "programs/cli/import/lines.h"
#include "programs/cli/import/table.h"

#include <stdlib.h>

/* It has a view, attributes on a chunk, an empty branch, and two branches of one name. */
static const char base_json[] =
    "{\"asset\":{\"version\":\"1.0\"},\"typeHints\":[{\"name\":\"data\"}],"
    "\"attributes\":[{\"A\":{\"accessor\":0,\"typeHint\":0}}],"
    "\"chunks\":[{\"name\":\"a\",\"nodes\":[0,1,1],\"attributes\":0}],"
    "\"nodes\":[{\"name\":\"[0]\"},{\"name\":\"[1]\",\"items\":[0]}],\"items\":[{\"typeHint\":0}],"
    "\"accessors\":[{\"bufferView\":0}],"
    "\"bufferViews\":[{\"buffer\":0,\"byteOffset\":0,\"byteLength\":3,\"contentType\":\"a/b\"}],"
    "\"buffers\":[{\"byteLength\":3,\"uri\":\"data:a/b;base64,YWJj\"}]}";

static void see_note(void *run, const char *note)
{
    see_number(run, strlen(note));
}

/* In a table every chunk has an item for each row. */
static void check_columns(trial *run, const collected *output)
{
    sdtf_asset *asset;
    if (!passed(run,
                sdtf_open_memory(output->data, output->size, &run->options, &asset, &run->error)))
        return;
    sdtf_index chunks = sdtf_count(asset, SDTF_CHUNKS);
    REQUIRE(chunks > 0 && sdtf_count(asset, SDTF_ITEMS) % chunks == 0);
    REQUIRE(sdtf_count(asset, SDTF_NODES) % chunks == 0);
    sdtf_close(asset);
}

static void import(trial *run, sdtf_bytes input, bool (*read)(import_job *job),
                   import_options options)
{
    options.reading = run->options;
    options.note = see_note;
    options.note_user = run;
    import_job job = {.options = options};
    sdtf_write_options writing = {.allocator = run->options.allocator};
    render_buffer text = {0};
    collected output = {0};
    render_bytes(&text, input.data, input.size);
    if (import_decode(&job, &text) &&
        !sdtf_writer_open(sdtf_output_sink(collect, &output), &writing, &job.writer, &job.error) &&
        read(&job))
        sdtf_writer_finish(job.writer, &job.error);
    sdtf_writer_close(job.writer);
    render_free(&text);
    run->error = job.error;
    if (passed(run, job.error.status)) {
        REQUIRE(validates(run, (sdtf_bytes){output.data, output.size}) || fell_short(run));
        if (read == import_csv)
            check_columns(run, &output);
    }
    free(output.data);
}

void exercise_import(trial *run, sdtf_bytes input)
{
    static const char *const both[] = {"a", "b", NULL};
    static const char *const types[][3] = {{"a=int8", "b=geometry.point3d"},
                                           {"a=decimal", "b=color"},
                                           {"a=boolean", "b=single"},
                                           {"a=json", "b=char"}};
    const import_options tables[] = {
        {.branch_by = both},
        {.items = "a", .branch_by = both + 1},
        {.column_types = types[input.size % COUNT_OF(types)]},
        {.header_line = IMPORT_NO_HEADER, .decimal = ','},
        {.header_line = 2, .separator = ' ', .encoding = IMPORT_WINDOWS_1252}};
    import(run, input, import_csv, (import_options){0});
    import(run, input, import_csv, tables[input.size % COUNT_OF(tables)]);
    sdtf_asset *base = NULL;
    if (input.size % 2)
        passed(run,
               sdtf_open_memory(base_json, strlen(base_json), &run->options, &base, &run->error));
    import(run, input, import_jsonl, (import_options){.base = base});
    sdtf_close(base);
}
