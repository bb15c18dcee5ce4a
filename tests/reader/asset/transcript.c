#include "reader/asset/transcript.h"

#include <stdio.h>
#include <stdlib.h>

typedef union record {
    sdtf_node node;
    sdtf_item item;
    sdtf_attributes attributes;
    sdtf_accessor accessor;
    sdtf_view view;
    sdtf_buffer buffer;
    sdtf_type_hint hint;
} record;

/* With no cursor, by index. */
static sdtf_status read_one(const sdtf_asset *asset, sdtf_cursor *cursor, sdtf_array array,
                            sdtf_index i, record *out, sdtf_error *error)
{
    if (cursor)
        sdtf_cursor_seek(cursor, i);
    switch (array) {
    case SDTF_CHUNKS:
        return cursor ? sdtf_cursor_node(cursor, &out->node, error)
                      : sdtf_get_chunk(asset, i, &out->node, error);
    case SDTF_NODES:
        return cursor ? sdtf_cursor_node(cursor, &out->node, error)
                      : sdtf_get_node(asset, i, &out->node, error);
    case SDTF_ITEMS:
        return cursor ? sdtf_cursor_item(cursor, &out->item, error)
                      : sdtf_get_item(asset, i, &out->item, error);
    case SDTF_ATTRIBUTES:
        return cursor ? sdtf_cursor_attributes(cursor, &out->attributes, error)
                      : sdtf_get_attributes(asset, i, &out->attributes, error);
    case SDTF_ACCESSORS:
        return cursor ? sdtf_cursor_accessor(cursor, &out->accessor, error)
                      : sdtf_get_accessor(asset, i, &out->accessor, error);
    case SDTF_VIEWS:
        return cursor ? sdtf_cursor_view(cursor, &out->view, error)
                      : sdtf_get_view(asset, i, &out->view, error);
    case SDTF_BUFFERS:
        return cursor ? sdtf_cursor_buffer(cursor, &out->buffer, error)
                      : sdtf_get_buffer(asset, i, &out->buffer, error);
    default:
        return cursor ? sdtf_cursor_type_hint(cursor, &out->hint, error)
                      : sdtf_get_type_hint(asset, i, &out->hint, error);
    }
}

static void put_value(FILE *out, const sdtf_value *value)
{
    fprintf(out, " %d@%lld+%zu", value->kind, (long long)sdtf_value_offset(value), value->size);
}

static void put_string(FILE *out, const sdtf_string *string)
{
    fprintf(out, " %d%d<%.*s>", !string->data, string->escaped, (int)string->size,
            string->data ? string->data : "");
}

static void put_item(FILE *out, const sdtf_item *item)
{
    fprintf(out, " item %u %u %u %u", item->index, item->type_hint, item->accessor,
            item->attributes);
    put_value(out, &item->value);
    put_value(out, &item->json);
}

static void put_indices(FILE *out, sdtf_indices list)
{
    uint64_t digest = list.count;
    for (sdtf_index each; sdtf_indices_next(&list, &each);)
        digest = digest * 31 + each;
    fprintf(out, " [%llu]", (unsigned long long)digest);
}

static void put_record(FILE *out, sdtf_array array, record *r)
{
    if (array == SDTF_CHUNKS || array == SDTF_NODES) {
        fprintf(out, "%d %u %u %u", r->node.array, r->node.index, r->node.type_hint,
                r->node.attributes);
        put_string(out, &r->node.name);
        put_indices(out, r->node.nodes);
        put_indices(out, r->node.items);
        put_value(out, &r->node.json);
    } else if (array == SDTF_ITEMS) {
        put_item(out, &r->item);
    } else if (array == SDTF_ATTRIBUTES) {
        fprintf(out, "%u %u", r->attributes.index, r->attributes.count);
        put_value(out, &r->attributes.json);
        for (sdtf_attribute each; sdtf_attributes_next(&r->attributes, &each);) {
            put_string(out, &each.name);
            put_item(out, &each.item);
        }
    } else if (array == SDTF_ACCESSORS) {
        fprintf(out, "%u %u", r->accessor.index, r->accessor.view);
        put_string(out, &r->accessor.id);
        put_value(out, &r->accessor.json);
    } else if (array == SDTF_VIEWS) {
        fprintf(out, "%u %u %llu %llu %d", r->view.index, r->view.buffer,
                (unsigned long long)r->view.offset, (unsigned long long)r->view.length,
                r->view.encoding);
        put_string(out, &r->view.content_type);
        put_string(out, &r->view.name);
        put_value(out, &r->view.json);
    } else if (array == SDTF_BUFFERS) {
        fprintf(out, "%u %llu", r->buffer.index, (unsigned long long)r->buffer.length);
        put_string(out, &r->buffer.uri);
        put_value(out, &r->buffer.json);
    } else {
        fprintf(out, "%u %d", r->hint.index, r->hint.type);
        put_string(out, &r->hint.name);
        put_value(out, &r->hint.json);
    }
}

static bool succeeded(FILE *out, sdtf_status status, const sdtf_error *error)
{
    fputc('\n', out);
    if (status != SDTF_OK)
        fprintf(out, "%s: %s", sdtf_status_name(status), error->message);
    return status == SDTF_OK;
}

/* A lookup need not notice a fault elsewhere in the set, but must give what a sound one has. */
static void put_lookups(FILE *out, const sdtf_asset *asset, sdtf_cursor *cursor, sdtf_index set,
                        bool sound)
{
    static const char *const names[] = {"Area", "Layer", "", "value"};
    for (size_t i = 0; i < 1 + set % 7 / 6 * 3; i++) {
        sdtf_attribute found;
        sdtf_status status = cursor ? sdtf_cursor_lookup(cursor, set, names[i], &found.item, NULL)
                                    : sdtf_find_attribute(asset, set, names[i], &found, NULL);
        if (sound && (status == SDTF_OK || (!cursor && status == SDTF_ERROR_NOT_FOUND)))
            put_item(out, &found.item);
    }
}

/* Returns whether every record could be read. */
static bool put_array(FILE *out, const sdtf_asset *asset, sdtf_array array, reading way)
{
    sdtf_error error;
    sdtf_cursor *cursor = NULL;
    if (way != BY_INDEX && sdtf_cursor_open(asset, array, &cursor, &error) != SDTF_OK)
        abort();
    sdtf_index count = sdtf_count(asset, array);
    bool all = true;
    fprintf(out, "\n%s %u", sdtf_array_name(array), count);
    for (sdtf_index i = 0; i < count; i++) {
        record each;
        sdtf_index elsewhere = i % 5 ? (i + i % 11) % count : i * 2654435761U % count;
        if (way == BY_CURSOR_IN_JUMPS && i % 3)
            read_one(asset, cursor, array, i * 2654435761U % count, &each, NULL);
        if (way == BY_CURSOR_IN_JUMPS && i % 3 && array == SDTF_ATTRIBUTES)
            put_lookups(out, asset, cursor, elsewhere, false);
        bool sound = succeeded(out, read_one(asset, cursor, array, i, &each, &error), &error);
        if (sound)
            put_record(out, array, &each);
        if (array == SDTF_ATTRIBUTES)
            put_lookups(out, asset, cursor, i, sound);
        all &= sound;
    }
    sdtf_cursor_close(cursor);
    return all;
}

static void put_stats(FILE *out, const sdtf_asset *asset, const char *attribute)
{
    sdtf_error error;
    sdtf_stats stats;
    if (succeeded(out, sdtf_get_stats(asset, NULL, attribute, &stats, &error), &error))
        fprintf(out, "%llu %a %a %a %llu %llu", (unsigned long long)stats.count, stats.sum,
                stats.min, stats.max, (unsigned long long)stats.skipped,
                (unsigned long long)stats.skipped_text);
}

/* What a scan of one attribute makes of a faulty set is left open, so that is read but not kept. */
static void put_scans(FILE *out, const sdtf_asset *asset, bool sound_sets)
{
    sdtf_error error;
    put_stats(out, asset, NULL);
    long kept = ftell(out);
    put_stats(out, asset, "Area");
    sdtf_item column[64];
    sdtf_index count = sdtf_count(asset, SDTF_ITEMS) < 64 ? sdtf_count(asset, SDTF_ITEMS) : 64;
    if (succeeded(out, sdtf_read_column(asset, "Area", 0, count, column, &error), &error))
        for (sdtf_index i = 0; i < count; i++)
            put_item(out, &column[i]);
    if (!sound_sets)
        fseek(out, kept, SEEK_SET);
    sdtf_value root;
    if (succeeded(out, sdtf_get_root(asset, &root, &error), &error))
        put_value(out, &root);
}

char *transcribe_source(sdtf_source *source, reading way)
{
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    sdtf_asset *asset;
    sdtf_error error;
    if (succeeded(out, sdtf_open_source(source, &asset, &error), &error)) {
        bool sound_sets = true;
        for (sdtf_array array = 0; sdtf_array_name(array); array++)
            sound_sets &= put_array(out, asset, array, way) || array != SDTF_ATTRIBUTES;
        put_scans(out, asset, sound_sets);
    }
    sdtf_close(asset);
    fputc('\0', out);
    fclose(out);
    return text;
}

char *transcribe(const void *data, size_t size, const sdtf_options *options, reading way)
{
    sdtf_source *source;
    if (sdtf_source_memory(data, size, options, &source, NULL) != SDTF_OK)
        abort();
    return transcribe_source(source, way);
}
