#include "programs/serve/records.h"

#include "programs/common/records.h"
#include "programs/common/text.h"
#include "programs/serve/slice.h"

/* Reading an item takes about a nanosecond a byte; other connections should not wait for more. */
#define LARGEST_AT_ONCE (256 << 10)

typedef struct printer {
    render_buffer *out;
    render_reader reader;
    sdtf_cursor *cursor; /* over the array that is printed; NULL for a single record */
} printer;

static sdtf_status print_node(printer *to, sdtf_error *error)
{
    const sdtf_asset *asset = to->reader.asset;
    sdtf_node node;
    sdtf_string label;
    sdtf_type_hint hint = {0};
    sdtf_status status = sdtf_cursor_node(to->cursor, &node, error);
    if (status == SDTF_OK)
        status = sdtf_node_label(asset, &node, &label, error);
    if (status == SDTF_OK && node.type_hint != SDTF_NONE)
        status = sdtf_get_type_hint(asset, node.type_hint, &hint, error);
    if (status != SDTF_OK)
        return status;
    render_uint_after(to->out,
                      node.array == SDTF_CHUNKS ? "{\"chunk\":" : "{\"node\":", node.index);
    render_optional(to->out, ",\"name\":", &node.name);
    render_optional(to->out, ",\"label\":", &label);
    render_optional(to->out, ",\"type\":", &hint.name);
    render_uint_after(to->out, ",\"nodes\":", node.nodes.count);
    render_uint_after(to->out, ",\"items\":", node.items.count);
    if (node.attributes != SDTF_NONE) {
        render_text(to->out, ",\"attributes\":");
        status = render_attributes(to->out, &to->reader, node.attributes, error);
    }
    render_char(to->out, '}');
    return status;
}

static sdtf_status print_item(printer *to, sdtf_error *error)
{
    sdtf_item item;
    sdtf_status status = sdtf_cursor_item(to->cursor, &item, error);
    return status == SDTF_OK ? render_item(to->out, &to->reader, &item, error) : status;
}

static sdtf_status print_view(printer *to, sdtf_error *error)
{
    sdtf_view view;
    sdtf_status status = sdtf_cursor_view(to->cursor, &view, error);
    if (status != SDTF_OK)
        return status;
    render_uint_after(to->out, "{\"view\":", view.index);
    render_uint_after(to->out, ",\"buffer\":", view.buffer);
    render_uint_after(to->out, ",\"byteOffset\":", view.offset);
    render_uint_after(to->out, ",\"byteLength\":", view.length);
    render_optional(to->out, ",\"contentType\":", &view.content_type);
    render_optional(to->out, ",\"contentEncoding\":", &view.content_encoding);
    render_optional(to->out, ",\"name\":", &view.name);
    render_char(to->out, '}');
    return SDTF_OK;
}

static sdtf_status print_type_hint(printer *to, sdtf_error *error)
{
    sdtf_type_hint hint;
    sdtf_status status = sdtf_cursor_type_hint(to->cursor, &hint, error);
    if (status != SDTF_OK)
        return status;
    render_uint_after(to->out, "{\"typeHint\":", hint.index);
    render_optional(to->out, ",\"name\":", &hint.name);
    render_char(to->out, '}');
    return SDTF_OK;
}

static const struct kind {
    const char *list, *entry;
    sdtf_status (*print)(printer *to, sdtf_error *error);
} kinds[] = {
    [SDTF_CHUNKS] = {"chunks", "chunk", print_node},
    [SDTF_NODES] = {"nodes", "node", print_node},
    [SDTF_ITEMS] = {"items", "item", print_item},
    [SDTF_VIEWS] = {"views", "view", print_view},
    [SDTF_TYPE_HINTS] = {"typeHints", "typeHint", print_type_hint},
};

/* A bad record keeps its place in a slice. A failure of the server's own fails the request. */
static sdtf_status print_bad_entry(render_buffer *out, const char *name, sdtf_index index,
                                   const sdtf_error *error)
{
    if (serve_status_of(error) != 422)
        return error->status;
    if (name)
        render_format(out, "{\"%s\":%u", name, (unsigned)index);
    serve_render_error(out, name ? "," : "{", error);
    render_char(out, '}');
    return SDTF_OK;
}

/* The records of `array` that `list` names, or else all of them. */
static sdtf_status print_slice(serve_exchange *exchange, printer *to, sdtf_array array,
                               sdtf_indices *list, sdtf_error *error)
{
    uint64_t length = list ? list->count : sdtf_count(to->reader.asset, array);
    uint64_t at = exchange->target.offset;
    if (list && at < length)
        sdtf_indices_skip(list, (uint32_t)at);
    serve_slice slice = serve_slice_begin(to->out, &exchange->target, kinds[array].list);
    sdtf_status status = sdtf_cursor_open(to->reader.asset, array, &to->cursor, error);
    for (; status == SDTF_OK && at < length && serve_slice_add(&slice); at++) {
        sdtf_index index = (sdtf_index)at;
        if (list)
            sdtf_indices_next(list, &index);
        sdtf_cursor_seek(to->cursor, index);
        uint64_t mark = render_mark(to->out);
        if (kinds[array].print(to, error) != SDTF_OK) {
            render_undo(to->out, mark);
            status = print_bad_entry(to->out, kinds[array].entry, index, error);
        }
    }
    serve_slice_end(&slice, length, at < length);
    return status;
}

static sdtf_status print_children(serve_exchange *exchange, printer *to, sdtf_error *error)
{
    const serve_target *target = &exchange->target;
    sdtf_node node;
    sdtf_status status = target->array == SDTF_CHUNKS
                             ? sdtf_get_chunk(to->reader.asset, target->index, &node, error)
                             : sdtf_get_node(to->reader.asset, target->index, &node, error);
    if (status != SDTF_OK)
        return status;
    if (target->route == SERVE_CHILD_NODES)
        return print_slice(exchange, to, SDTF_NODES, &node.nodes, error);
    return print_slice(exchange, to, SDTF_ITEMS, &node.items, error);
}

static sdtf_status print_place(printer *to, const serve_walk *walk, sdtf_error *error)
{
    const sdtf_step *step = &walk->step;
    if (walk->status != SDTF_OK)
        return print_bad_entry(to->out, NULL, 0, &walk->error);
    if (render_step(to->out, &to->reader, step, error) != SDTF_OK)
        return print_bad_entry(to->out, "item", step->item.index, error);
    serve_reopen(to->out);
    if (step->node->array == SDTF_NODES)
        render_uint_after(to->out, ",\"node\":", step->node->index);
    render_text(to->out, ",\"trail\":[");
    for (uint32_t level = 0; level < step->depth; level++)
        render_uint_after(to->out, level ? "," : "", walk->trail[level]);
    render_text(to->out, "]}");
    return SDTF_OK;
}

static sdtf_status print_search(serve_exchange *exchange, printer *to, sdtf_error *error)
{
    serve_entry *entry = exchange->entry;
    serve_walk *walk;
    sdtf_status status = serve_walks_take(&entry->walks, entry->asset, &exchange->target,
                                          exchange->patience, &walk, error);
    if (status != SDTF_OK)
        return status;
    serve_slice slice = serve_slice_begin(to->out, &exchange->target, "items");
    for (; status == SDTF_OK && serve_walk_has_entry(walk); serve_walk_advance(walk)) {
        status = serve_go_on(&exchange->patience, error);
        if (status != SDTF_OK || walk->offset < slice.offset)
            continue;
        if (!serve_slice_add(&slice))
            break;
        status = print_place(to, walk, error);
    }
    /* A walk that cannot go on fails the first slice that has nothing else to give. */
    bool failed = !serve_walk_has_entry(walk) && walk->status != SDTF_END;
    if (status == SDTF_OK && failed && slice.count == 0) {
        *error = walk->error;
        status = walk->status;
    }
    serve_slice_end(&slice, SERVE_NO_LENGTH, walk->status != SDTF_END);
    serve_reopen(to->out);
    serve_render_note(to->out, &walk->filter.note);
    render_char(to->out, '}');
    serve_walks_park(&entry->walks, walk);
    return status;
}

static sdtf_status print_info(serve_exchange *exchange, printer *to, sdtf_error *error)
{
    sdtf_status status = render_info(to->out, to->reader.asset, error);
    if (status == SDTF_OK && exchange->entry->converted) {
        serve_reopen(to->out);
        render_text(to->out, ",\"convertedFrom\":\"gs-json\"}");
    }
    return status;
}

static sdtf_status print_record(serve_exchange *exchange, printer *to, sdtf_error *error)
{
    const serve_target *target = &exchange->target;
    if (target->array == SDTF_ITEMS) {
        sdtf_item item;
        sdtf_status status = sdtf_get_item(to->reader.asset, target->index, &item, error);
        if (status != SDTF_OK)
            return status;
        if (item.json.size > LARGEST_AT_ONCE && !exchange->may_wait)
            return SERVE_LATER;
        return render_item(to->out, &to->reader, &item, error);
    }
    if (!exchange->may_wait)
        return SERVE_LATER;
    sdtf_status status = sdtf_cursor_open(to->reader.asset, target->array, &to->cursor, error);
    if (status != SDTF_OK)
        return status;
    sdtf_cursor_seek(to->cursor, target->index);
    return print_node(to, error);
}

static sdtf_status print(serve_exchange *exchange, printer *to, sdtf_error *error)
{
    switch (exchange->target.route) {
    case SERVE_INFO:
        return print_info(exchange, to, error);
    case SERVE_RECORD:
        return print_record(exchange, to, error);
    case SERVE_RECORDS:
        return print_slice(exchange, to, exchange->target.array, NULL, error);
    case SERVE_SEARCH:
        return print_search(exchange, to, error);
    default:
        return print_children(exchange, to, error);
    }
}

sdtf_status serve_records(serve_exchange *exchange, sdtf_error *error)
{
    const serve_target *target = &exchange->target;
    printer to = {.out = &exchange->text, .reader = exchange->entry->reader};
    sdtf_status status = SDTF_OK;
    if (target->route >= SERVE_ASSETS)
        status = render_reader_open(&to.reader, to.reader.asset, error);
    to.reader.max_value = target->max_value < SIZE_MAX ? (size_t)target->max_value : SIZE_MAX;
    if (status == SDTF_OK)
        status = print(exchange, &to, error);
    sdtf_cursor_close(to.cursor);
    render_reader_close(&to.reader);
    exchange->reply.version = &exchange->entry->file.version;
    return status == SDTF_OK ? serve_reply_json(exchange, error) : status;
}
