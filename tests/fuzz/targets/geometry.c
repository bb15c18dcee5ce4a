/* Shapes, measures and exports. Every shape must be fit for a GPU, and a glb must be JSON. */
#include "fuzz/targets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SINGLES = 40 };

static void see_floats(trial *run, const float *floats, size_t count)
{
    for (size_t i = 0; floats && i < count; i++)
        REQUIRE(isfinite(floats[i]));
    see_bytes(run, floats, floats ? count * sizeof *floats : 0);
}

static void see_shape(trial *run, const sdtf_shape *shape)
{
    size_t count = shape->vertex_count;
    REQUIRE(count > 0 && shape->instance_count > 0);
    REQUIRE((shape->kind == SDTF_SHAPE_TRIANGLES) == (shape->triangle_count > 0 && shape->normals));
    REQUIRE((shape->kind == SDTF_SHAPE_LINES) == (shape->polyline_count > 0));
    see_floats(run, shape->positions, 3 * count);
    see_floats(run, shape->uvs, 2 * count);
    see_bytes(run, shape->colors, shape->colors ? 4 * count : 0);
    for (const float *n = shape->normals; n && n < shape->normals + 3 * count; n += 3)
        REQUIRE(fabs(n[0] * n[0] + n[1] * n[1] + n[2] * n[2] - 1.0) < 1e-5);
    for (size_t i = 0; i < 3 * (size_t)shape->triangle_count; i++)
        REQUIRE(shape->indices[i] < count);
    for (size_t i = 0; i < shape->polyline_count; i++)
        REQUIRE(shape->starts[i] + 2 <= shape->starts[i + 1] && shape->starts[i + 1] <= count);
    for (size_t i = 0; i < 16 * (size_t)shape->instance_count; i++)
        REQUIRE(isfinite(shape->instances[i / 16].rows[i / 4 % 4][i % 4]));
    see_bytes(run, shape->name, strlen(shape->name));
}

sdtf_status see_shapes(void *run, const sdtf_shapes *shapes, sdtf_error *error)
{
    (void)error;
    for (size_t i = 0; i < shapes->count; i++)
        see_shape(run, &shapes->shapes[i]);
    for (size_t i = 0; i < shapes->skip_count; i++) {
        REQUIRE(shapes->skips[i].status > SDTF_END && shapes->skips[i].cause[0]);
        see_text(run, shapes->skips[i].cause);
        see_text(run, shapes->skips[i].id);
    }
    return SDTF_OK;
}

static sdtf_status see_object(void *run, const sdtf_rhino_object *object, sdtf_error *error)
{
    (void)error;
    const char *texts[] = {object->id, object->summary, object->name, object->layer, object->fault};
    for (size_t i = 0; i < COUNT_OF(texts) + 2 * object->user_string_count; i++) {
        size_t k = i - COUNT_OF(texts);
        const char *text = i < COUNT_OF(texts) ? texts[i]
                           : k % 2             ? object->user_strings[k / 2].value
                                               : object->user_strings[k / 2].key;
        size_t size = strcspn(text, "\\");
        see_string(run, &(sdtf_string){text, size, false});
    }
    return SDTF_OK;
}

static void see_note(void *run, const char *note)
{
    see_text(run, note);
}

static void export_glb(trial *run, sdtf_geometry *geometry, uint32_t flags)
{
    collected out = {0};
    if (passed(run, sdtf_write_glb(geometry, NULL, sdtf_output_sink(collect, &out),
                                   &(sdtf_export_options){.flags = flags}, &run->error))) {
        const uint8_t *at = out.data;
        sdtf_value json;
        REQUIRE(at && out.size > 28 && out.size % 4 == 0);
        REQUIRE((at[8] | at[9] << 8 | (size_t)at[10] << 16 | (size_t)at[11] << 24) == out.size);
        size_t size = at[12] | at[13] << 8 | (size_t)at[14] << 16;
        const sdtf_options deep = {.limits.max_depth = 512};
        REQUIRE(size > out.size || at[15] > 0 ||
                sdtf_value_parse((const char *)at + 20, size, &deep, &json, NULL) == SDTF_OK);
        see_bytes(run, at, out.size);
    }
    free(out.data);
}

void read_geometry(trial *run, const sdtf_asset *asset)
{
    const sdtf_geometry_options options = {.angle = 90,
                                           .max_vertices = 5000,
                                           .max_instances = 500,
                                           .max_triangles = 2000,
                                           .note = see_note,
                                           .user = run};
    sdtf_geometry *geometry;
    if (!passed(run, sdtf_geometry_open(asset, &options, &geometry, &run->error)))
        return;
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ITEMS) && i < MOST_SINGLES; i++) {
        sdtf_shapes shapes;
        if (passed(run, sdtf_get_shapes(geometry, i, &shapes, &run->error)))
            see_shapes(run, &shapes, NULL);
        sdtf_shapes_free(&shapes);
        passed(run, sdtf_describe_item(geometry, i, see_object, run, &run->error));
    }
    passed(run, sdtf_read_shapes(geometry, NULL, see_shapes, run, &run->error));
    sdtf_measures all;
    const sdtf_totals_options by_type = {.by = (const char *[]){"type"}, .by_count = 1};
    if (passed(run, sdtf_get_measures(geometry, NULL, &by_type, NULL, NULL, &all, &run->error)))
        REQUIRE(isfinite(all.length + all.area + all.volume) && all.volume >= 0);
    export_glb(run, geometry, 0);
    export_glb(run, geometry, SDTF_EXPORT_MERGE);
    collected obj = {0};
    if (passed(run, sdtf_write_obj(geometry, &(sdtf_filter){.limit = MOST_SINGLES},
                                   sdtf_output_sink(collect, &obj), NULL, &run->error)))
        see_bytes(run, obj.data, obj.size);
    free(obj.data);
    write_as_gs(run, geometry, &(sdtf_filter){.limit = MOST_SINGLES});
    sdtf_geometry_close(geometry);
}

void exercise_geometry(trial *run, sdtf_bytes input)
{
    sdtf_asset *asset;
    if (passed(run, sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error)))
        read_geometry(run, asset);
    sdtf_close(asset);
}
