#include "programs/cli/diff/content.h"

#include "programs/cli/input.h"
#include "programs/common/names.h"

#include <stdio.h>

typedef struct diff_view {
    uint64_t type, bytes; /* hashes, or 0 until they are needed */
    bool is_3dm;
} diff_view;

/* More bytes than `reach` are read only where views overlap. */
typedef struct diff_buffer {
    uint64_t read, reach;
} diff_buffer;

static void *make_table(diff_side *side, sdtf_array array, size_t size)
{
    void *table = calloc((size_t)sdtf_count(side->asset, array) + 1, size);
    if (!table)
        side->status = render_no_memory(&side->error);
    return table;
}

void diff_content_open(diff_side *side)
{
    side->status = render_reader_open(&side->reader, side->asset, &side->error);
    side->items = make_table(side, SDTF_ITEMS, sizeof(diff_item));
    side->sets = make_table(side, SDTF_ATTRIBUTES, sizeof(diff_set));
    side->views = make_table(side, SDTF_VIEWS, sizeof(diff_view));
    side->buffers = make_table(side, SDTF_BUFFERS, sizeof(diff_buffer));
    side->no_attributes.all = diff_begin(side->pool);
}

void diff_content_close(diff_side *side)
{
    render_reader_close(&side->reader);
    free(side->items);
    free(side->objects);
    free(side->sets);
    free(side->views);
    free(side->buffers);
    render_free(&side->attributes);
    render_free(&side->rhino_items);
}

/* ---- Views ---- */

void diff_count_undecoded(diff_side *side, const char *record, sdtf_index index, const char *cause)
{
    if (side->undecoded++ == 0)
        snprintf(side->first_undecoded, sizeof side->first_undecoded, "%s %u: %s", record, index,
                 cause);
}

static const diff_view *read_view(diff_side *side, sdtf_index index)
{
    diff_view *own = &side->views[index];
    sdtf_view view;
    if (!own->type && DIFF_DO(side, sdtf_get_view(side->asset, index, &view, &side->error)))
        *own = (diff_view){.type = diff_hash_string(side->pool, &view.content_type),
                           .is_3dm = cli_is_3dm(&view)};
    return own;
}

static uint64_t hash_bytes_of(diff_side *side, sdtf_index index)
{
    uint64_t *hash = &side->views[index].bytes;
    sdtf_view view;
    sdtf_bytes stored;
    sdtf_blob blob;
    if (*hash || !DIFF_DO(side, sdtf_get_view(side->asset, index, &view, &side->error)))
        return *hash;
    size_t size = 0;
    if (view.encoding == SDTF_ENCODING_OTHER) {
        if (DIFF_DO(side, sdtf_view_bytes(side->asset, index, &stored, &side->error)))
            *hash = render_mix(diff_hash_bytes(stored.data, size = stored.size),
                               diff_hash_string(side->pool, &view.content_encoding));
        diff_count_undecoded(side, "view", index, "its encoding is unknown");
    } else if (DIFF_DO(side, sdtf_view_decode(side->asset, index, &blob, &side->error))) {
        *hash = diff_hash_bytes(blob.data, size = blob.size);
        sdtf_blob_free(&blob);
    }
    diff_buffer *buffer = &side->buffers[view.buffer];
    if (view.offset + view.length > buffer->reach)
        buffer->reach = view.offset + view.length;
    if ((buffer->read += view.length) > buffer->reach)
        side->reader.spent += size;
    return *hash;
}

uint64_t diff_hash_undecoded(diff_side *side, const render_links *links)
{
    return render_mix(hash_bytes_of(side, links->view), diff_hash_string(side->pool, &links->id));
}

/* ---- Items and attributes ---- */

/* The geometry layer reaches a Rhino object only through an item. */
static uint64_t hash_view(diff_side *side, const diff_content *content, bool of_item)
{
    const render_links *links = &content->links;
    if (content->rhino)
        return of_item ? 0 : diff_hash_undecoded(side, links);
    sdtf_string id = render_is_guid(&links->id) ? (sdtf_string){0} : links->id;
    return render_mix(render_mix(hash_bytes_of(side, links->view), side->views[links->view].type),
                      diff_hash_string(side->pool, &id));
}

diff_content diff_read_content(diff_side *side, const sdtf_item *item)
{
    diff_content out = {.links.view = SDTF_NONE};
    if (DIFF_DO(side, render_read_links(&side->reader, item, &out.links, &side->error)) &&
        DIFF_DO(side, sdtf_get_type(side->asset, item->type_hint, &out.type, &side->error)) &&
        out.links.view != SDTF_NONE) {
        out.rhino = read_view(side, out.links.view)->is_3dm ||
                    (out.type >= SDTF_TYPE_RHINO_ARC_CURVE && out.type <= SDTF_TYPE_RHINO_SURFACE);
        out.view = hash_view(side, &out, item->index != SDTF_NONE);
    }
    out.hint = diff_hash_string(side->pool, &out.links.type);
    out.value = diff_digest_value(side->pool, &item->value, out.type);
    return out;
}

diff_digest diff_digest_content(const diff_content *content)
{
    diff_digest digest = content->value;
    diff_add_word(&digest, content->hint);
    diff_add_word(&digest, content->view);
    return digest;
}

const sdtf_attribute *diff_list_attributes(diff_side *side, sdtf_index attributes, size_t *count)
{
    sdtf_attributes set;
    sdtf_attribute each;
    side->attributes.size = 0;
    if (DIFF_DO(side, render_read_attributes(&side->reader, attributes, &set, &side->error)))
        while (sdtf_attributes_next(&set, &each))
            render_bytes(&side->attributes, &each, sizeof each);
    if (side->attributes.failure)
        side->status = render_no_memory(&side->error);
    *count = side->attributes.size / sizeof each;
    diff_sort_by_name(side->attributes.data, *count, sizeof each);
    return (const sdtf_attribute *)side->attributes.data;
}

void diff_read_set(diff_side *side, sdtf_index attributes)
{
    if (attributes == SDTF_NONE || side->sets[attributes].all.form)
        return;
    size_t count;
    const sdtf_attribute *list = diff_list_attributes(side, attributes, &count);
    diff_set *set = &side->sets[attributes];
    set->all = diff_begin(side->pool);
    for (size_t i = 0; i < count && !side->status; i++) {
        diff_content content = diff_read_content(side, &list[i].item);
        diff_digest digest = diff_digest_content(&content);
        diff_add_word(&set->all, diff_hash_string(side->pool, &list[i].name));
        diff_append(&set->all, &digest);
        if (content.rhino)
            diff_count_undecoded(side, "attribute set", attributes,
                                 "a Rhino object is decoded only as an item");
        if (side->key && list[i].item.value.kind > SDTF_NULL &&
            sdtf_string_equals(&list[i].name, side->key))
            set->key = diff_exact(&content.value) | 1;
        (void)DIFF_DO(side, render_check_work(&side->tour, &side->error));
    }
}

void diff_read_item(diff_side *side, const sdtf_item *item)
{
    diff_item *own = &side->items[item->index];
    if (own->own.form)
        return;
    side->items_read++;
    diff_content content = diff_read_content(side, item);
    *own = (diff_item){diff_digest_content(&content), item->attributes, SDTF_NONE};
    if (content.rhino) {
        own->object = (uint32_t)(side->rhino_items.size / sizeof item->index);
        render_bytes(&side->rhino_items, &item->index, sizeof item->index);
    }
    diff_read_set(side, item->attributes);
}
