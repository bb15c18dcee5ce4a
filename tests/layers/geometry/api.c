/* Reading many items: order, threads, memory, the cache, and stopping. */
#include "sdtf_geometry.h"
#include "support.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { VIEWS = 3, ITEMS = 300, PADDING = 2 << 20 };

static struct {
    atomic_size_t held, peak, large;
} memory;

static void *allocate(void *user, size_t size)
{
    (void)user;
    size_t held = atomic_fetch_add(&memory.held, size) + size, peak = memory.peak;
    while (held > peak && !atomic_compare_exchange_weak(&memory.peak, &peak, held))
        continue;
    memory.large += size > PADDING;
    return malloc(size);
}

static void release(void *user, void *block, size_t size)
{
    (void)user;
    memory.held -= size;
    free(block);
}

static sdtf_status append(void *user, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    test_file *file = user;
    file->data =
        realloc(file->data, file->size + size); /* NOLINT(bugprone-suspicious-realloc-usage) */
    memcpy(file->data + file->size, data, size);
    file->size += size;
    return SDTF_OK;
}

static test_file file;
static sdtf_asset *asset;
static sdtf_geometry *geometry;
static sdtf_error error;

/* The items take turns: the first mesh of each of three large gzip views, and then a sphere. */
static void open_asset(uint32_t threads, const sdtf_geometry_options *options)
{
    test_file model = read_file(source_path("corpus/rhino/parts-8.3dm").text);
    uint8_t *padded = memcpy(calloc(1, model.size + PADDING), model.data, model.size);
    sdtf_writer *writer;
    ASSERT_OK(sdtf_writer_open(sdtf_output_sink(append, &file), NULL, &writer, &error));
    const sdtf_new_view view = {.content_type = "model/vnd.3dm", .flags = SDTF_VIEW_GZIP};
    for (sdtf_index i = 0; i < VIEWS; i++) {
        sdtf_writer_view(writer, &view, padded, model.size + PADDING, NULL, NULL);
        sdtf_writer_accessor(writer, i, "#0", NULL, NULL);
    }
    for (sdtf_index i = 0; i < ITEMS; i++)
        sdtf_writer_item(writer,
                         i % 4 < VIEWS ? sdtf_datum_accessor(SDTF_TYPE_RHINO_MESH, i % 4)
                                       : sdtf_datum_sphere(&(sdtf_sphere){{0, 0, 0}, 1}),
                         SDTF_NONE, NULL, NULL);
    ASSERT_OK(sdtf_writer_finish(writer, &error));
    sdtf_writer_close(writer);
    free(padded);
    free(model.data);
    const sdtf_options counted = {.threads = threads, .allocator = {allocate, release, NULL}};
    ASSERT_OK(sdtf_open_memory(file.data, file.size, &counted, &asset, &error));
    ASSERT_OK(sdtf_geometry_open(asset, options, &geometry, &error));
    memory.peak = memory.large = 0;
}

static void close_asset(void)
{
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    free(file.data);
    file = (test_file){0};
    cr_assert_eq(memory.held, 0);
}

typedef struct witness {
    sdtf_index items[ITEMS];
    size_t count, stop_at;
    uint64_t done, total;
    bool impatient;
} witness;

static sdtf_status note_item(void *user, const sdtf_shapes *shapes, sdtf_error *failure)
{
    (void)failure;
    witness *own = user;
    own->items[own->count++] = shapes->count == 1 ? shapes->item : SDTF_NONE;
    return own->count == own->stop_at ? SDTF_ERROR_CANCELLED : SDTF_OK;
}

static sdtf_status note_progress(void *user, uint64_t done, uint64_t total, sdtf_error *failure)
{
    (void)failure;
    witness *own = user;
    cr_assert(done > own->done);
    own->done = done;
    own->total = total;
    return own->impatient ? SDTF_ERROR_CANCELLED : SDTF_OK;
}

Test(reading, gives_values_and_then_each_view_in_order_and_inflates_it_once)
{
    for (uint32_t threads = 1; threads <= 7; threads += 3) {
        witness seen = {0};
        open_asset(threads, &(sdtf_geometry_options){.progress = note_progress, .user = &seen});
        ASSERT_OK(sdtf_read_shapes(geometry, NULL, note_item, &seen, &error));
        cr_assert(seen.count == ITEMS && seen.done == ITEMS && seen.total == ITEMS);
        for (size_t i = 0; i < ITEMS; i++)
            cr_assert_eq(seen.items[i], 4 * (i % (ITEMS / 4)) + (i / (ITEMS / 4) + 3) % 4);
        cr_assert(threads > 1 || memory.large == VIEWS);
        close_asset();
    }
}

Test(reading, stops_when_progress_says_so)
{
    witness seen = {.impatient = true};
    open_asset(2, &(sdtf_geometry_options){.progress = note_progress, .user = &seen});
    cr_assert_eq(sdtf_read_shapes(geometry, NULL, note_item, &seen, &error), SDTF_ERROR_CANCELLED);
    cr_assert(seen.count == seen.done && seen.count < ITEMS);
    close_asset();
}

/* Each sphere takes 2.4 MB, and all of them 180. */
Test(reading, holds_few_finished_shapes_at_once)
{
    witness seen = {0};
    open_asset(2, &(sdtf_geometry_options){.angle = 1.125});
    ASSERT_OK(sdtf_read_shapes(geometry, NULL, note_item, &seen, &error));
    cr_assert(memory.peak < 45 << 20, "%zu", (size_t)memory.peak);
    close_asset();
}

Test(reading, keeps_to_a_selection_and_stops_when_told)
{
    witness seen = {.stop_at = 10};
    sdtf_selection *meshes;
    open_asset(3, NULL);
    ASSERT_OK(sdtf_select(asset, &(sdtf_filter){.type = "rhino.*"}, &meshes, &error));
    ASSERT_FAILS(sdtf_read_shapes(geometry, meshes, note_item, &seen, &error), SDTF_ERROR_CANCELLED,
                 "the callback stopped");
    cr_assert(seen.count == 10 && seen.items[9] == 36);
    sdtf_selection_close(meshes);
    close_asset();
}

static size_t inflations_for(uint64_t max_cache, const char *views)
{
    open_asset(1, &(sdtf_geometry_options){.max_cache = max_cache});
    for (; *views; views++) {
        sdtf_shapes shapes;
        ASSERT_OK(sdtf_get_shapes(geometry, (sdtf_index)(*views - '0'), &shapes, &error));
        cr_assert(shapes.count == 1 && shapes.shapes->triangle_count == 8 &&
                  !shapes.shapes->doubles);
        sdtf_shapes_free(&shapes);
    }
    size_t count = memory.large;
    close_asset();
    return count;
}

Test(cache, drops_the_view_that_was_unused_longest_and_never_the_last)
{
    cr_assert_eq(inflations_for(0, "012012012"), 3);
    cr_assert_eq(inflations_for(5 << 20, "01020201"), 4);
    cr_assert_eq(inflations_for(1, "000110"), 3);
}

Test(calls, that_are_wrong_fail)
{
    sdtf_geometry *other;
    sdtf_shapes shapes;
    open_asset(1, NULL);
    ASSERT_FAILS(sdtf_get_shapes(geometry, ITEMS, &shapes, &error), SDTF_ERROR_RANGE, "300");
    ASSERT_FAILS(
        sdtf_geometry_open(asset, &(sdtf_geometry_options){.tolerance = -1}, &other, &error),
        SDTF_ERROR_ARGUMENT, "tolerance");
    ASSERT_FAILS(sdtf_write_glb(geometry, NULL, sdtf_output_fd(1),
                                &(sdtf_export_options){.scale = -1}, &error),
                 SDTF_ERROR_ARGUMENT, "scale");
    ASSERT_FAILS(sdtf_write_obj(geometry, NULL, (sdtf_output){0}, NULL, &error),
                 SDTF_ERROR_ARGUMENT, "output");
    close_asset();
}
