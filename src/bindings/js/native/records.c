/* Records, walks and the bytes of views. Each comment lists what a function pushes. */
#include "bindings/js/native/stack.h"

#include <stdlib.h>
#include <string.h>

SDTF_WASM_IMPORT(stack, note) void js_note(const char *note);

SDTF_WASM_EXPORT(info) sdtf_status js_info(const sdtf_asset *asset)
{
    sdtf_info info;
    sdtf_status status = sdtf_get_info(asset, &info, &js_error);
    if (status == SDTF_OK)
        js_value(&info.json, SDTF_TYPE_NONE);
    return status;
}

/* ---- Items ---- */

static sdtf_status push_hint(const sdtf_asset *asset, sdtf_index index, sdtf_type *type)
{
    sdtf_type_hint hint = {0};
    sdtf_status status = sdtf_get_type(asset, index, type, &js_error);
    if (status == SDTF_OK && *type == SDTF_TYPE_UNKNOWN)
        status = sdtf_get_type_hint(asset, index, &hint, &js_error);
    if (status == SDTF_OK)
        sdtf_type_name(*type) ? js_name(sdtf_type_name(*type)) : js_string(&hint.name);
    return status;
}

/* type, value, index, accessor, attributes */
static sdtf_status push_item(const sdtf_asset *asset, const sdtf_item *item)
{
    sdtf_type type;
    sdtf_status status = push_hint(asset, item->type_hint, &type);
    if (status != SDTF_OK)
        return status;
    js_value(&item->value, type);
    js_index(item->index);
    js_index(item->accessor);
    js_index(item->attributes);
    return SDTF_OK;
}

SDTF_WASM_EXPORT(item) sdtf_status js_item(const sdtf_asset *asset, sdtf_index index)
{
    sdtf_item item;
    sdtf_status status = sdtf_get_item(asset, index, &item, &js_error);
    return status == SDTF_OK ? push_item(asset, &item) : status;
}

/* [name, ...item] for each */
SDTF_WASM_EXPORT(attributes) sdtf_status js_attributes(const sdtf_asset *asset, sdtf_index index)
{
    sdtf_attributes set;
    sdtf_status status = sdtf_get_attributes(asset, index, &set, &js_error);
    for (sdtf_attribute each; status == SDTF_OK && sdtf_attributes_next(&set, &each);) {
        js_string(&each.name);
        if ((status = push_item(asset, &each.item)) == SDTF_OK)
            js_array(6);
    }
    return status;
}

/* ---- Trees ---- */

static sdtf_status push_indices(sdtf_indices list)
{
    const size_t count = list.count;
    sdtf_index *all = calloc(count + 1, sizeof *all);
    if (!all)
        return sdtf_set_error(&js_error, SDTF_ERROR_MEMORY, "out of memory");
    for (sdtf_index *at = all; sdtf_indices_next(&list, at);)
        at++;
    js_typed_arrays(&(js_elements){JS_UINT32, all, count}, 1);
    free(all);
    return SDTF_OK;
}

/* type, index, label, name, path, attributes, nodes, items. A chunk may be asked for by name. */
SDTF_WASM_EXPORT(node)
sdtf_status js_node(const sdtf_asset *asset, const char *name, bool chunk, sdtf_index index)
{
    sdtf_node node;
    sdtf_string label;
    sdtf_type type;
    sdtf_path path;
    sdtf_status status =
        name ? sdtf_find_chunk(asset, name, &node, &js_error)
             : (chunk ? sdtf_get_chunk : sdtf_get_node)(asset, index, &node, &js_error);
    if (status || (status = sdtf_node_label(asset, &node, &label, &js_error)) ||
        (status = push_hint(asset, node.type_hint, &type)))
        return status;
    js_number(node.index);
    js_string(&label);
    js_string(&node.name);
    bool is_path = sdtf_string_path(&node.name, &path);
    for (uint32_t i = 0; is_path && i < path.count; i++)
        js_number(path.levels[i]);
    is_path ? js_array(path.count) : js_null();
    js_index(node.attributes);
    return (status = push_indices(node.nodes)) ? status : push_indices(node.items);
}

static void pass_note(void *user, const char *note)
{
    (void)user;
    js_note(note);
}

/* The walk. `terms` are strings in a row, each led by the initial of its member of the filter. */
SDTF_WASM_EXPORT(walk)
sdtf_status js_walk(const sdtf_asset *asset, const char *terms, size_t count, double limit)
{
    const char **where = calloc(count + 1, sizeof *where);
    if (!where)
        return sdtf_set_error(&js_error, SDTF_ERROR_MEMORY, "out of memory");
    sdtf_filter filter = {.where = where, .limit = (uint64_t)limit, .note = pass_note};
    for (; count > 0; count--, terms += strlen(terms) + 1)
        *(*terms == 'c'   ? &filter.chunk
          : *terms == 'b' ? &filter.branch
          : *terms == 't' ? &filter.type
                          : &where[filter.where_count++]) = terms + 1;
    sdtf_walk *walk;
    sdtf_status status = sdtf_walk_open(asset, NULL, &filter, &walk, &js_error);
    free(where);
    js_number((uintptr_t)walk);
    return status;
}

/* ...item, chunk, branch, position; nothing at the end. */
SDTF_WASM_EXPORT(step) sdtf_status js_step(const sdtf_asset *asset, sdtf_walk *walk)
{
    sdtf_step step;
    sdtf_status status;
    do
        status = sdtf_walk_next(walk, &step, &js_error);
    while (status == SDTF_OK && step.kind != SDTF_STEP_ITEM);
    if (status || (status = push_item(asset, &step.item)))
        return status == SDTF_END ? SDTF_OK : status;
    js_number(step.chunk);
    step.depth ? js_string(&step.node->name) : js_null();
    js_number(step.position);
    return SDTF_OK;
}

SDTF_WASM_EXPORT(closeWalk) void js_close_walk(sdtf_walk *walk)
{
    sdtf_walk_close(walk);
}

/* ---- Views ---- */

/* view, id */
SDTF_WASM_EXPORT(accessor) sdtf_status js_accessor(const sdtf_asset *asset, sdtf_index index)
{
    sdtf_accessor accessor;
    sdtf_status status = sdtf_get_accessor(asset, index, &accessor, &js_error);
    if (status != SDTF_OK)
        return status;
    js_number(accessor.view);
    js_string(&accessor.id);
    return SDTF_OK;
}

/* name, content type, content encoding, stored length */
SDTF_WASM_EXPORT(view) sdtf_status js_view(const sdtf_asset *asset, sdtf_index index)
{
    sdtf_view view;
    sdtf_status status = sdtf_get_view(asset, index, &view, &js_error);
    if (status != SDTF_OK)
        return status;
    js_string(&view.name);
    js_string(&view.content_type);
    js_string(&view.content_encoding);
    js_number((double)view.length);
    return SDTF_OK;
}

static sdtf_status pass_piece(void *view, const sdtf_piece *piece, sdtf_error *error)
{
    (void)error;
    return js_piece((double)((const sdtf_view *)view)->length, (double)piece->offset,
                    piece->bytes.data, piece->bytes.size);
}

/* The bytes. Those that need no decoding pass through in pieces, and take no memory here. */
SDTF_WASM_EXPORT(bytes) sdtf_status js_bytes(const sdtf_asset *asset, sdtf_index index, bool decode)
{
    sdtf_view view;
    sdtf_blob blob;
    sdtf_status status = sdtf_get_view(asset, index, &view, &js_error);
    if (status != SDTF_OK)
        return status;
    if (!decode || view.encoding == SDTF_ENCODING_NONE)
        return sdtf_read_views(asset, &index, 1, pass_piece, &view, &js_error);
    if ((status = sdtf_view_decode(asset, index, &blob, &js_error)) == SDTF_OK)
        status = js_piece(blob.size, 0, blob.data, blob.size);
    sdtf_blob_free(&blob);
    return status;
}
