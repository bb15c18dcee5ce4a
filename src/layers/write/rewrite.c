#include "layers/write/rewrite.h"

#include <stdio.h>

/* A new value for a member, or its removal. A NULL key changes nothing. */
typedef struct edit {
    const char *key;
    uint64_t number;
    const char *json; /* instead of the number */
    bool done;        /* so further members of that name are dropped; set it to drop all */
} edit;

static edit drop(const char *key)
{
    return (edit){.key = key, .done = true};
}

static edit renumber(const sdtf_subset *subset, const char *key, sdtf_array array, sdtf_index old)
{
    return (edit){.key = old == SDTF_NONE ? NULL : key,
                  .number = sdtf_subset_index(subset, array, old)};
}

void sdtf_rewrite_key(sdtf_spool *spool, const sdtf_string *key, size_t *members)
{
    sdtf_spool_put(spool, ",", (*members)++ > 0);
    sdtf_spool_text(spool, "\"");
    sdtf_spool_put(spool, key->data, key->size);
    sdtf_spool_text(spool, "\":");
}

static void put_own_key(sdtf_spool *spool, const char *key, size_t *members)
{
    sdtf_rewrite_key(spool, &(sdtf_string){key, strlen(key), false}, members);
}

static void apply(sdtf_spool *spool, edit *change, size_t *members)
{
    if (change->done || !change->key)
        return;
    put_own_key(spool, change->key, members);
    if (change->json)
        sdtf_spool_text(spool, change->json);
    else
        sdtf_spool_natural(spool, "", change->number);
    change->done = true;
}

/* Writes an object but for its closing brace, and returns how many members it has. */
static size_t open_edited(sdtf_spool *spool, const sdtf_value *object, edit *edits, size_t count)
{
    size_t members = 0;
    sdtf_string key;
    sdtf_value value;
    sdtf_spool_text(spool, "{");
    for (sdtf_iterator each = sdtf_value_iterate(object);
         sdtf_iterator_next(&each, &key, &value);) {
        size_t i = 0;
        while (i < count && !(edits[i].key && sdtf_string_equals(&key, edits[i].key)))
            i++;
        if (i < count) {
            apply(spool, &edits[i], &members);
            continue;
        }
        sdtf_rewrite_key(spool, &key, &members);
        sdtf_spool_put(spool, value.data, value.size);
    }
    for (size_t i = 0; i < count; i++)
        apply(spool, &edits[i], &members);
    return members;
}

static void put_edited(sdtf_spool *spool, const sdtf_value *object, edit *edits, size_t count)
{
    open_edited(spool, object, edits, count);
    sdtf_spool_text(spool, "}");
}

/* The children that are kept among the first `reached`. */
static void put_children(sdtf_spool *spool, const sdtf_subset *subset, sdtf_array array,
                         sdtf_indices list, uint32_t reached, size_t *members)
{
    if (list.count == 0)
        return;
    put_own_key(spool, sdtf_array_name(array), members);
    sdtf_spool_text(spool, "[");
    size_t count = 0;
    for (sdtf_index child; reached-- > 0 && sdtf_indices_next(&list, &child);) {
        if ((child = sdtf_subset_index(subset, array, child)) == SDTF_NONE)
            continue;
        sdtf_spool_put(spool, ",", count++ > 0);
        sdtf_spool_natural(spool, "", child);
    }
    sdtf_spool_text(spool, "]");
}

static void put_node(sdtf_spool *spool, const sdtf_subset *subset, const sdtf_node *node,
                     bool wrong_hint)
{
    edit hint = wrong_hint ? drop("typeHint")
                           : renumber(subset, "typeHint", SDTF_TYPE_HINTS, node->type_hint);
    if (!subset->partial) {
        put_edited(spool, &node->json, &hint, 1);
        return;
    }
    edit edits[] = {drop(node->nodes.count ? "nodes" : NULL),
                    drop(node->items.count ? "items" : NULL), hint,
                    renumber(subset, "attributes", SDTF_ATTRIBUTES, node->attributes)};
    size_t members = open_edited(spool, &node->json, edits, SDTF_COUNT(edits));
    put_children(spool, subset, SDTF_NODES, node->nodes, node->nodes.count, &members);
    put_children(spool, subset, SDTF_ITEMS, node->items, subset->reached[node->array][node->index],
                 &members);
    sdtf_spool_text(spool, "}");
}

static void put_item(sdtf_spool *spool, const sdtf_subset *subset, const sdtf_item *item)
{
    edit edits[] = {renumber(subset, "typeHint", SDTF_TYPE_HINTS, item->type_hint),
                    renumber(subset, "accessor", SDTF_ACCESSORS, item->accessor),
                    renumber(subset, "attributes", SDTF_ATTRIBUTES, item->attributes)};
    put_edited(spool, &item->json, edits, SDTF_COUNT(edits));
}

static void put_attributes(sdtf_spool *spool, const sdtf_subset *subset, sdtf_attributes set)
{
    sdtf_attribute attribute;
    sdtf_spool_text(spool, "{");
    for (size_t members = 0; sdtf_attributes_next(&set, &attribute);) {
        sdtf_rewrite_key(spool, &attribute.name, &members);
        put_item(spool, subset, &attribute.item);
    }
    sdtf_spool_text(spool, "}");
}

static void put_view(sdtf_spool *spool, const sdtf_view *view, const sdtf_placement *placed)
{
    edit edits[] = {{.key = "buffer", .number = 0},
                    {.key = "byteOffset", .number = placed->offset},
                    {.key = "byteLength", .number = placed->length},
                    {.key = view->content_type.data ? NULL : "contentType",
                     .json = "\"application/octet-stream\""},
                    {.key = placed->recoded ? "contentEncoding" : NULL,
                     .json = "\"gzip\"",
                     .done = view->encoding == SDTF_ENCODING_GZIP}};
    put_edited(spool, &view->json, edits, SDTF_COUNT(edits));
}

static void put_record(sdtf_spool *spool, const sdtf_kept *kept, const sdtf_placement *placements,
                       const sdtf_flaws *flaws)
{
    const sdtf_subset *subset = kept->subset;
    edit view;
    switch (kept->array) {
    case SDTF_ITEMS:
        put_item(spool, subset, &kept->as.item);
        break;
    case SDTF_ATTRIBUTES:
        put_attributes(spool, subset, kept->as.attributes);
        break;
    case SDTF_ACCESSORS:
        view = renumber(subset, "bufferView", SDTF_VIEWS, kept->as.accessor.view);
        put_edited(spool, &kept->as.accessor.json, &view, 1);
        break;
    case SDTF_VIEWS:
        put_view(spool, &kept->as.view, &placements[kept->as.view.index]);
        break;
    case SDTF_TYPE_HINTS:
        put_edited(spool, &kept->as.type_hint.json, NULL, 0);
        break;
    default:
        put_node(spool, subset, &kept->as.node,
                 flaws->wrong_hints[kept->array][kept->as.node.index]);
    }
}

void sdtf_rewrite_array(sdtf_spool *spool, const sdtf_asset *asset, const sdtf_subset *subset,
                        sdtf_array array, const sdtf_placement *placements, const sdtf_flaws *flaws)
{
    sdtf_spool_text(spool, "[");
    sdtf_kept kept = sdtf_kept_open(spool->job, asset, subset, array);
    for (size_t i = 0; sdtf_kept_next(&kept); i++) {
        sdtf_spool_put(spool, ",", i > 0);
        put_record(spool, &kept, placements, flaws);
    }
    sdtf_spool_text(spool, "]");
}

void sdtf_rewrite_info(sdtf_spool *spool, const sdtf_asset *asset)
{
    sdtf_info info;
    if (!SDTF_JOB_DO(spool->job, sdtf_get_info(asset, &info, &spool->job->task.error)))
        return;
    char version[32] = "\"1.0\"";
    if (info.version.size > 1)
        snprintf(version, sizeof version, "\"%.*s\"",
                 info.version.size < 24 ? (int)info.version.size : 24, info.version.data);
    put_edited(spool, &info.json, &(edit){.key = "version", .json = version}, 1);
}

static bool has_unknown_members(const sdtf_buffer *buffer)
{
    sdtf_string key;
    sdtf_value value;
    for (sdtf_iterator each = sdtf_value_iterate(&buffer->json);
         sdtf_iterator_next(&each, &key, &value);)
        if (!sdtf_string_equals(&key, "byteLength") && !sdtf_string_equals(&key, "uri"))
            return true;
    return false;
}

void sdtf_rewrite_buffers(sdtf_new_asset *made, const sdtf_asset *asset)
{
    sdtf_job *job = made->job;
    sdtf_spool *head = &made->head.own, *tail = &made->tail.own;
    sdtf_spool_text(head, "[");
    sdtf_index count = made->has_buffer ? sdtf_count(asset, SDTF_BUFFERS) : 0;
    sdtf_buffer buffer;
    for (sdtf_index i = 0;
         i < count && SDTF_JOB_DO(job, sdtf_get_buffer(asset, i, &buffer, &job->task.error)); i++) {
        if (i == 0) {
            edit joined[] = {{.key = "byteLength", .number = sdtf_rope_size(&made->buffer)},
                             drop("uri")};
            open_edited(head, &buffer.json, joined, SDTF_COUNT(joined));
            sdtf_spool_text(tail, "}");
        } else if (has_unknown_members(&buffer)) {
            /* Its bytes are in the first buffer now. It stays, empty, for what else it says. */
            edit emptied[] = {{.key = "byteLength", .number = 0},
                              {.key = "uri", .json = "\"data:application/octet-stream;base64,\""}};
            sdtf_spool_text(tail, ",");
            put_edited(tail, &buffer.json, emptied, SDTF_COUNT(emptied));
        }
    }
    sdtf_spool_text(tail, "]");
}
