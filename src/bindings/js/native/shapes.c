/* An item's shapes, as typed arrays of their own. */
#include "bindings/js/native/stack.h"

#include "sdtf_geometry.h"

/* Pushes the geometry. */
SDTF_WASM_EXPORT(geometry)
sdtf_status js_geometry(const sdtf_asset *asset, uint32_t flags, double tolerance)
{
    const sdtf_geometry_options options = {.flags = flags, .tolerance = tolerance};
    sdtf_geometry *geometry;
    sdtf_status status = sdtf_geometry_open(asset, &options, &geometry, &js_error);
    js_number((uintptr_t)geometry);
    return status;
}

SDTF_WASM_EXPORT(closeGeometry) void js_close_geometry(sdtf_geometry *geometry)
{
    sdtf_geometry_close(geometry);
}

/* The members of a Shape, in the order of shapes.ts. */
static void push_shape(const sdtf_shape *shape)
{
    static const char *const kinds[] = {"points", "lines", "triangles"};
    const size_t vertices = shape->vertex_count;
    js_name(kinds[shape->kind]);
    js_doubles((const double *)&shape->origin, 3);
    js_c_string(shape->name);
    shape->has_color ? js_doubles((const double *)&shape->color, 4) : js_null();
    const js_elements arrays[] = {
        {JS_FLOAT32, shape->positions, 3 * vertices},
        {JS_FLOAT64, shape->doubles, 3 * vertices},
        {JS_FLOAT32, shape->normals, 3 * vertices},
        {JS_UINT8, shape->colors, 4 * vertices},
        {JS_FLOAT32, shape->uvs, 2 * vertices},
        {JS_UINT32, shape->triangle_count ? shape->indices : NULL, 3 * shape->triangle_count},
        {JS_UINT32, shape->polyline_count ? shape->starts : NULL, shape->polyline_count + 1},
        {JS_FLOAT64, shape->instances, 16 * shape->instance_count}};
    js_typed_arrays(arrays, SDTF_COUNT(arrays));
    js_array(4 + SDTF_COUNT(arrays));
}

/* Pushes the shapes, and [status, cause, id] for each skip. */
SDTF_WASM_EXPORT(shapes) sdtf_status js_shapes(sdtf_geometry *geometry, sdtf_index item)
{
    sdtf_shapes all;
    sdtf_status status = sdtf_get_shapes(geometry, item, &all, &js_error);
    if (status != SDTF_OK)
        return status;
    for (size_t i = 0; i < all.count; i++)
        push_shape(&all.shapes[i]);
    js_array(all.count);
    for (size_t i = 0; i < all.skip_count; i++) {
        js_name(sdtf_status_name(all.skips[i].status));
        js_c_string(all.skips[i].cause);
        js_c_string(all.skips[i].id);
        js_array(3);
    }
    js_array(all.skip_count);
    sdtf_shapes_free(&all);
    return SDTF_OK;
}
