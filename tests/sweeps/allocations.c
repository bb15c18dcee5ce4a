/* Refuses every allocation in turn. A run then reports the lack of memory or gives the very same
 * results, and all that it took comes back. */
#include "sdtf_write.h"
#include "sweep.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Only a file of hundreds of like views makes so many allocations. */
enum { MANY = 256, SPACING = 31 };

static void run_refusing(trial *run, exercise_fn exercise, sdtf_bytes input, uint64_t number,
                         bool rest)
{
    trial_begin(run);
    run->refuse_at = number;
    run->refuse_rest = rest;
    exercise(run, input);
    trial_end(run);
}

static void starve(const char *name, exercise_fn exercise, sdtf_bytes input)
{
    trial fed;
    begin_case("%s", name);
    run_refusing(&fed, exercise, input, 0, false);
    REQUIRE(fed.allocations > 0);
    for (uint64_t number = 1; number <= fed.allocations; number++) {
        bool repetitive = fed.allocations > MANY && number > MANY / 4 && !sweeps_in_full();
        for (int rest = 0; rest < 2 && (!repetitive || number % SPACING == 0); rest++) {
            trial run;
            begin_case("%s, refusing allocation %ju%s", name, (uintmax_t)number,
                       rest ? " and all after it" : "");
            run_refusing(&run, exercise, input, number, rest);
            REQUIRE(has_seen(&run, SDTF_ERROR_MEMORY) || run.digest == fed.digest);
        }
    }
}

static void starve_in_memory(const subject *file)
{
    sdtf_bytes input = {guarded_copy(file->bytes), file->bytes.size};
    for (size_t i = 0; i < file->exercise_count; i++)
        starve(file->path, file->exercises[i], input);
}

/* The input is a path. */
static void exercise_file(trial *run, sdtf_bytes input)
{
    static const uint32_t ways[] = {SDTF_FORCE_PAGED, SDTF_NO_MAP | SDTF_FORCE_PLAIN};
    int free_fd = dup(STDERR_FILENO);
    close(free_fd);
    sdtf_options options = run->options;
    options.resolve = NULL;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        options.flags = ways[i];
        sdtf_asset *asset;
        if (!passed(run, sdtf_open((const char *)input.data, &options, &asset, &run->error)))
            continue;
        read_records(run, asset);
        read_views(run, asset);
        sdtf_close(asset);
    }
    REQUIRE(dup(STDERR_FILENO) == free_fd);
    close(free_fd);
}

static void starve_on_disk(const subject *file)
{
    starve(file->path, exercise_file,
           (sdtf_bytes){(const uint8_t *)file->path, strlen(file->path) + 1});
}

/* A writer's first failure is final, so only the last call is checked. */
static void write_everything(sdtf_writer *writer, sdtf_bytes payload)
{
    static const sdtf_xyz points[300] = {{1, 2, 3}};
    static const char json[] = "{\"a\":[1,{\"b\":null}]}";
    sdtf_index view;
    sdtf_index accessor;
    sdtf_index set;
    for (uint32_t flags = 0; flags <= SDTF_VIEW_BORROW; flags = flags * 3 + 1) {
        sdtf_new_view properties = {.name = "a view", .flags = flags};
        sdtf_writer_view(writer, &properties, payload.data, payload.size, &view, NULL);
    }
    sdtf_writer_accessor(writer, view, "id", &accessor, NULL);
    const sdtf_new_attribute list[] = {{"Name", sdtf_datum_string("a \"name\"")},
                                       {"Own", sdtf_datum_raw("own.hint", json, sizeof json - 1)}};
    sdtf_writer_attributes(writer, list, COUNT_OF(list), &set, NULL);
    sdtf_writer_item(writer, sdtf_datum_accessor(SDTF_TYPE_DATA, accessor), set, NULL, NULL);
    sdtf_writer_item(writer, sdtf_datum_json(json, sizeof json - 1), SDTF_NONE, NULL, NULL);
    sdtf_writer_item(writer, sdtf_datum_polyline(points, COUNT_OF(points)), set, NULL, NULL);
    for (int i = 0; i < 200; i++)
        sdtf_writer_item(writer, sdtf_datum_double(i / 7.0), SDTF_NONE, NULL, NULL);
    sdtf_writer_node(writer, &(sdtf_new_node){.items.count = 3}, set, NULL, NULL);
    sdtf_writer_chunk(writer, &(sdtf_new_node){.name = "one", .nodes.count = 1}, set, NULL, NULL);
    const sdtf_branch branches[] = {{.path = {2, {0, 1}}, .items = {.first = 3, .count = 100}},
                                    {.path = {1, {0}}, .items = {.first = 103, .count = 100}}};
    sdtf_writer_tree(writer, "two", branches, COUNT_OF(branches), set, NULL, NULL);
}

static void exercise_writer(trial *run, sdtf_bytes input)
{
    for (sdtf_write_form form = SDTF_WRITE_BINARY; form <= SDTF_WRITE_EMBEDDED; form++) {
        collected output = {0};
        sdtf_output sink = sdtf_output_sink(collect, &output);
        sdtf_write_options options = {.form = form, .allocator = run->options.allocator};
        if (form == SDTF_WRITE_JSON) {
            options.buffer = sink;
            options.buffer_uri = "a.bin";
        }
        sdtf_writer *writer;
        if (!passed(run, sdtf_writer_open(sink, &options, &writer, &run->error)))
            continue;
        write_everything(writer, input);
        REQUIRE(passed(run, sdtf_writer_finish(writer, &run->error)) || fell_short(run));
        sdtf_writer_close(writer);
        see_bytes(run, output.data, output.size);
        free(output.data);
    }
}

static void starve_writer(const subject *file)
{
    starve("the writer", exercise_writer, file->bytes);
}

static void starve_uri(const subject *file)
{
    starve(file->path, exercise_uri, file->bytes);
}

Test(starved, good_assets)
{
    for_each_file("corpus/*sdtf", starve_in_memory);
}

Test(starved, bad_assets)
{
    for_each_file("corpus/bad/*.sdtf", starve_in_memory);
}

Test(starved, gs_models)
{
    for_each_file("corpus/gs/*.gs", starve_in_memory);
    for_each_file("corpus/gs/bad/*.gs", starve_in_memory);
}

Test(starved, rhino_models)
{
    for_each_file("corpus/rhino/*.3dm", starve_in_memory);
}

static void starve_mesher(const subject *file)
{
    starve(file->path, exercise_mesher, file->bytes);
}

Test(starved, meshing)
{
    for_each_file("corpus/rhino/curved/*.3dm", starve_mesher);
}

Test(starved, files_on_disk)
{
    for_each_file("corpus/*sdtf", starve_on_disk);
}

Test(starved, uris)
{
    for_each_file("tests/fuzz/seeds/uri/*", starve_uri);
}

Test(starved, the_writer)
{
    for_each_file("corpus/types.sdtf", starve_writer);
}
