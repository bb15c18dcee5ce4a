#include "programs/common/records.h"

#include "programs/common/text.h"

sdtf_status render_reader_open(render_reader *reader, const sdtf_asset *asset, sdtf_error *error)
{
    *reader = (render_reader){.asset = asset};
    sdtf_status status = sdtf_cursor_open(asset, SDTF_ATTRIBUTES, &reader->attributes, error);
    return status ? status : sdtf_cursor_open(asset, SDTF_ACCESSORS, &reader->accessors, error);
}

void render_reader_close(render_reader *reader)
{
    sdtf_cursor_close(reader->attributes);
    sdtf_cursor_close(reader->accessors);
    reader->attributes = reader->accessors = NULL;
}

static sdtf_status read_type(render_reader *reader, sdtf_index index, sdtf_string *out,
                             sdtf_error *error)
{
    struct render_hint *slot = &reader->hints[index % RENDER_HINTS];
    if (slot->after != index + 1) {
        sdtf_type_hint hint;
        sdtf_status status = sdtf_get_type_hint(reader->asset, index, &hint, error);
        if (status)
            return status;
        reader->spent += hint.json.size;
        *slot = (struct render_hint){index + 1, hint.name};
    }
    reader->spent += slot->name.size;
    *out = slot->name;
    return SDTF_OK;
}

static sdtf_status read_accessor(render_reader *reader, sdtf_index index, sdtf_accessor *out,
                                 sdtf_error *error)
{
    if (!reader->accessors)
        return sdtf_get_accessor(reader->asset, index, out, error);
    sdtf_cursor_seek(reader->accessors, index);
    return sdtf_cursor_accessor(reader->accessors, out, error);
}

sdtf_status render_read_links(render_reader *reader, const sdtf_item *item, render_links *out,
                              sdtf_error *error)
{
    *out = (render_links){.view = SDTF_NONE};
    if (item->accessor != SDTF_NONE) {
        sdtf_accessor accessor;
        sdtf_status status = read_accessor(reader, item->accessor, &accessor, error);
        if (status)
            return status;
        reader->spent += accessor.json.size;
        out->view = accessor.view;
        out->id = accessor.id;
    }
    return item->type_hint == SDTF_NONE ? SDTF_OK
                                        : read_type(reader, item->type_hint, &out->type, error);
}

sdtf_status render_read_attributes(render_reader *reader, sdtf_index index, sdtf_attributes *out,
                                   sdtf_error *error)
{
    if (index == SDTF_NONE) {
        *out = (sdtf_attributes){.index = SDTF_NONE};
        return SDTF_OK;
    }
    if (reader->attributes)
        sdtf_cursor_seek(reader->attributes, index);
    sdtf_status status = reader->attributes ? sdtf_cursor_attributes(reader->attributes, out, error)
                                            : sdtf_get_attributes(reader->asset, index, out, error);
    if (!status)
        reader->spent += out->json.size;
    return status;
}

void render_accessor(render_buffer *out, const render_links *links)
{
    render_uint_after(out, "{\"bufferView\":", links->view);
    render_optional(out, ",\"id\":", &links->id);
    render_char(out, '}');
}

static inline void add_key(render_buffer *out, bool *first, const char *quoted)
{
    if (!*first)
        render_char(out, ',');
    *first = false;
    render_text(out, quoted);
}

/* The members that items and attributes share. */
static sdtf_status add_content(render_buffer *out, render_reader *reader, const sdtf_item *item,
                               bool first, sdtf_error *error)
{
    render_links links;
    sdtf_status status = render_read_links(reader, item, &links, error);
    if (status)
        return status;
    if (links.type.data) {
        add_key(out, &first, "\"type\":");
        render_string(out, &links.type);
    }
    if (reader->max_value && item->value.size > reader->max_value) {
        add_key(out, &first, "\"valueSize\":");
        render_uint(out, item->value.size);
    } else if (item->value.kind != SDTF_ABSENT) {
        add_key(out, &first, "\"value\":");
        render_value(out, &item->value);
    }
    if (links.view != SDTF_NONE) {
        add_key(out, &first, "\"accessor\":");
        render_accessor(out, &links);
    }
    return SDTF_OK;
}

static sdtf_status add_attributes(render_buffer *out, render_reader *reader, sdtf_index index,
                                  sdtf_error *error)
{
    sdtf_attributes set;
    sdtf_attribute each;
    sdtf_status status = render_read_attributes(reader, index, &set, error);
    render_char(out, '{');
    for (bool first = true; !status && sdtf_attributes_next(&set, &each); first = false) {
        if (!first)
            render_char(out, ',');
        render_string(out, &each.name);
        render_text(out, ":{");
        status = add_content(out, reader, &each.item, true, error);
        render_char(out, '}');
    }
    render_char(out, '}');
    return status;
}

/* From "item", if it has an index, up to the closing brace. */
static sdtf_status add_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                            sdtf_error *error)
{
    if (item->index != SDTF_NONE)
        render_uint_after(out, "\"item\":", item->index);
    sdtf_status status = add_content(out, reader, item, false, error);
    if (!status && item->attributes != SDTF_NONE) {
        render_text(out, ",\"attributes\":");
        status = add_attributes(out, reader, item->attributes, error);
    }
    return status;
}

static sdtf_status undo_on_failure(render_buffer *out, uint64_t mark, sdtf_status status)
{
    if (status)
        render_undo(out, mark);
    return status;
}

sdtf_status render_attributes(render_buffer *out, render_reader *reader, sdtf_index attributes,
                              sdtf_error *error)
{
    uint64_t mark = render_mark(out);
    return undo_on_failure(out, mark, add_attributes(out, reader, attributes, error));
}

static sdtf_status close_item(render_buffer *out, sdtf_status status)
{
    if (!status)
        render_char(out, '}');
    return status;
}

sdtf_status render_open_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                             sdtf_error *error)
{
    uint64_t mark = render_mark(out);
    render_char(out, '{');
    return undo_on_failure(out, mark, add_item(out, reader, item, error));
}

sdtf_status render_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                        sdtf_error *error)
{
    return close_item(out, render_open_item(out, reader, item, error));
}

sdtf_status render_step(render_buffer *out, render_reader *reader, const sdtf_step *step,
                        sdtf_error *error)
{
    uint64_t mark = render_mark(out);
    render_char(out, '{');
    if (step->chunk != SDTF_NONE) {
        render_uint_after(out, "\"chunk\":", step->chunk);
        render_char(out, ',');
    }
    render_text(out, "\"path\":[");
    for (uint32_t level = 0; level <= step->depth; level++) {
        if (level > 0)
            render_char(out, ',');
        render_string(out, &step->path[level]);
    }
    render_char(out, ']');
    if (step->kind == SDTF_STEP_ITEM) {
        render_uint_after(out, ",\"position\":", step->position);
        render_char(out, ',');
    }
    return close_item(out, undo_on_failure(out, mark, add_item(out, reader, &step->item, error)));
}

sdtf_status render_info(render_buffer *out, const sdtf_asset *asset, sdtf_error *error)
{
    sdtf_info info;
    sdtf_status status = sdtf_get_info(asset, &info, error);
    if (status)
        return status;
    render_format(out, "{\"format\":\"%s\"", info.format == SDTF_FORMAT_JSON ? "jsdtf" : "sdtf");
    render_text(out, ",\"version\":");
    render_string(out, &info.version);
    render_text(out, ",\"generator\":");
    render_string(out, &info.generator);
    render_text(out, ",\"copyright\":");
    render_string(out, &info.copyright);
    render_text(out, ",\"counts\":");
    for (sdtf_array array = 0; sdtf_array_name(array); array++)
        render_format(out, "%c\"%s\":%u", array ? ',' : '{', sdtf_array_name(array),
                      sdtf_count(asset, array));
    render_uint_after(out, "},\"sizes\":{\"file\":", info.file_size);
    render_uint_after(out, ",\"content\":", info.content_size);
    render_uint_after(out, ",\"attached\":", info.attached_size);
    if (info.index_size)
        render_uint_after(out, ",\"index\":", info.index_size);
    render_text(out, "}}");
    return SDTF_OK;
}
