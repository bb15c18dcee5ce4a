#include "layers/geometry/items/geometry.h"

#include "reader/asset/asset.h"

/* An idle reader with room for more vertices, shapes and skips would hold too much memory. */
enum { MOST_IDLE_ROOM = 1 << 16 };

static const char *const look_names[SDTF_LOOK_NAMES] = {"transform", "Transform", "Color",
                                                        "Colour",    "color",     "colour"};

static uint64_t count_limit(uint64_t chosen, uint64_t otherwise)
{
    return chosen > UINT32_MAX ? UINT32_MAX : chosen ? chosen : otherwise;
}

sdtf_status sdtf_geometry_open(const sdtf_asset *asset, const sdtf_geometry_options *options,
                               sdtf_geometry **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_geometry_options own = options ? *options : (sdtf_geometry_options){0};
    if (own.flags & ~(uint32_t)(SDTF_GEOMETRY_DOUBLES | SDTF_GEOMETRY_REMESH | SDTF_GEOMETRY_EDGES))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the options have a flag that this version does not know");
    if (!(own.tolerance >= 0 && own.tolerance < INFINITY && own.angle >= 0 && own.angle <= 90))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the tolerance must be a length, and the angle at most 90 degrees");
    if (own.subd_level > 10)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the level of a SubD must be at most 10");
    own.angle = own.angle > 0 ? own.angle : own.tolerance > 0 ? 45 : SDTF_DEFAULT_ANGLE;
    own.max_cache = own.max_cache ? own.max_cache : 32 << 20;
    own.max_vertices = count_limit(own.max_vertices, 50000000);
    own.max_instances = count_limit(own.max_instances, 1000000);
    own.max_triangles = count_limit(own.max_triangles, 10000000);
    sdtf_status status;
    if ((*out = sdtf_allocate(asset->context, 1, sizeof **out, &status, error)))
        **out = (sdtf_geometry){
            .asset = asset, .options = own, .cache = {.asset = asset, .most = own.max_cache}};
    return status;
}

static void free_reader(sdtf_item_reader *reader)
{
    sdtf_builder_free(&reader->builder);
    sdtf_decoder_free(&reader->decoder);
    sdtf_attribute_reader_close(reader->looks);
    sdtf_free(reader);
}

void sdtf_geometry_close(sdtf_geometry *geometry)
{
    if (!geometry)
        return;
    for (sdtf_item_reader *next, *each = geometry->idle; each; each = next) {
        next = each->next_idle;
        free_reader(each);
    }
    sdtf_cache_free(&geometry->cache);
    sdtf_free(geometry);
}

static sdtf_item_reader *make_reader(sdtf_geometry *geometry, sdtf_task *task)
{
    const sdtf_asset *asset = geometry->asset;
    sdtf_item_reader *reader = sdtf_task_allocate(task, 1, sizeof *reader);
    if (!reader)
        return NULL;
    *reader = (sdtf_item_reader){
        .geometry = geometry, .decoder.builder = &reader->builder, .typed_view = SDTF_NONE};
    sdtf_builder_start(&reader->builder, asset->context, &geometry->options);
    sdtf_cursor_start(&reader->items, asset, SDTF_ITEMS);
    sdtf_cursor_start(&reader->accessors, asset, SDTF_ACCESSORS);
    sdtf_cursor_start(&reader->views, asset, SDTF_VIEWS);
    if (SDTF_TASK_DO(task, sdtf_attribute_reader_open_many(asset, look_names, SDTF_LOOK_NAMES,
                                                           &reader->looks, &task->error)))
        return reader;
    free_reader(reader);
    return NULL;
}

sdtf_item_reader *sdtf_borrow_reader(sdtf_geometry *geometry, sdtf_task *task)
{
    sdtf_os_lock(&geometry->lock);
    sdtf_item_reader *reader = geometry->idle;
    geometry->idle = reader ? reader->next_idle : NULL;
    sdtf_os_unlock(&geometry->lock);
    if (reader || (reader = make_reader(geometry, task)))
        reader->builder.doubles = geometry->options.flags & SDTF_GEOMETRY_DOUBLES;
    return reader;
}

void sdtf_return_reader(sdtf_item_reader *reader)
{
    if (!reader)
        return;
    sdtf_geometry *geometry = reader->geometry;
    sdtf_builder_reset(&reader->builder);
    reader->in_order = false;
    sdtf_cache_release(&geometry->cache, &reader->held);
    const sdtf_builder *b = &reader->builder;
    if (b->vertices.positions.capacity + b->shapes.capacity + b->skips.capacity > MOST_IDLE_ROOM) {
        free_reader(reader);
        return;
    }
    sdtf_os_lock(&geometry->lock);
    reader->next_idle = geometry->idle;
    geometry->idle = reader;
    sdtf_os_unlock(&geometry->lock);
}
