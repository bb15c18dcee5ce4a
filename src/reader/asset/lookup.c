#include "reader/asset/lookup.h"

#include "reader/asset/attributes.h"
#include "reader/asset/paged.h"
#include "reader/asset/records.h"
#include "reader/json/check.h"
#include "reader/json/tokens.h"
#include "reader/source/index.h"

SDTF_COLD static sdtf_status no_such_record(const sdtf_asset *asset, sdtf_array array,
                                            sdtf_index index, sdtf_error *error)
{
    if (index == SDTF_NONE)
        return SDTF_FAIL(error, SDTF_ERROR_RANGE, "there is no index into \"%s\" to follow",
                         sdtf_array_name(array));
    sdtf_describe_missing(asset, array, sdtf_grouped(index).text, error);
    const char *begin = asset->outline.members[array].begin;
    sdtf_pointer pointer = {0};
    sdtf_pointer_add(&pointer, "/", 1);
    sdtf_pointer_add(&pointer, sdtf_array_name(array), strlen(sdtf_array_name(array)));
    if (begin)
        sdtf_error_place(error, pointer.text,
                         asset->text.base + (uint64_t)(begin - asset->text.data));
    return SDTF_ERROR_RANGE;
}

/* Checks a record, and passes its members to `member`. */
static sdtf_status tokenize(const sdtf_asset *asset, sdtf_array array, sdtf_index index,
                            sdtf_member_fn member, void *user, sdtf_value *json, sdtf_error *error)
{
    const sdtf_member_outline *records = &asset->outline.members[array];
    if (index >= records->count)
        return no_such_record(asset, array, index, error);
    const sdtf_text *text = &asset->text;
    if (asset->tokens) {
        *json = sdtf_token_index_element(asset->tokens, text, array, index, member, user);
        return SDTF_OK;
    }
    sdtf_status status = sdtf_need_record(asset, array, index, &(sdtf_index){0}, error);
    if (status != SDTF_OK)
        return status;
    const char *begin = sdtf_outline_seek(&asset->outline, records, index);
    const char *end = sdtf_outline_seek_from(&asset->outline, records, begin, index, index + 1) - 1;
    status = sdtf_json_check(text, begin, end, SDTF_RECORD_DEPTH, json, error);
    if (status != SDTF_OK || json->kind != SDTF_OBJECT || sdtf_tokenize_members(json, member, user))
        return status;
    return SDTF_FAIL_VALUE(error, SDTF_ERROR_JSON, json, "jsmn refuses this record");
}

static void count_member(void *count, const sdtf_string *key, const char *begin, const char *end)
{
    (void)key, (void)begin, (void)end;
    ++*(uint32_t *)count;
}

sdtf_status sdtf_record_json(const sdtf_asset *asset, sdtf_array array, sdtf_index index,
                             sdtf_value *out, sdtf_error *error)
{
    return tokenize(asset, array, index, count_member, &(uint32_t){0}, out, error);
}

sdtf_status sdtf_read_record(const sdtf_asset *asset, sdtf_array array, sdtf_index index, void *out,
                             sdtf_error *error)
{
    sdtf_fields fields;
    fields.present = 0;
    uint32_t members = 0;
    bool set = array == SDTF_ATTRIBUTES;
    sdtf_status status = tokenize(asset, array, index, set ? count_member : sdtf_fields_take,
                                  set ? (void *)&members : &fields, &fields.json, error);
    if (status != SDTF_OK)
        return status;
    return set ? sdtf_build_attributes(asset, index, &fields.json, members, out, error)
               : sdtf_build_record(asset, array, index, &fields, out, error);
}

sdtf_status sdtf_get_chunk(const sdtf_asset *asset, sdtf_index index, sdtf_node *out,
                           sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_CHUNKS, index, out, error);
}

sdtf_status sdtf_get_node(const sdtf_asset *asset, sdtf_index index, sdtf_node *out,
                          sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_NODES, index, out, error);
}

sdtf_status sdtf_get_item(const sdtf_asset *asset, sdtf_index index, sdtf_item *out,
                          sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_ITEMS, index, out, error);
}

sdtf_status sdtf_get_attributes(const sdtf_asset *asset, sdtf_index index, sdtf_attributes *out,
                                sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_ATTRIBUTES, index, out, error);
}

sdtf_status sdtf_get_accessor(const sdtf_asset *asset, sdtf_index index, sdtf_accessor *out,
                              sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_ACCESSORS, index, out, error);
}

sdtf_status sdtf_get_view(const sdtf_asset *asset, sdtf_index index, sdtf_view *out,
                          sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_VIEWS, index, out, error);
}

sdtf_status sdtf_get_buffer(const sdtf_asset *asset, sdtf_index index, sdtf_buffer *out,
                            sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_BUFFERS, index, out, error);
}

sdtf_status sdtf_get_type_hint(const sdtf_asset *asset, sdtf_index index, sdtf_type_hint *out,
                               sdtf_error *error)
{
    return sdtf_read_record(asset, SDTF_TYPE_HINTS, index, out, error);
}

sdtf_status sdtf_get_type(const sdtf_asset *asset, sdtf_index type_hint, sdtf_type *out,
                          sdtf_error *error)
{
    *out = SDTF_TYPE_NONE;
    if (type_hint == SDTF_NONE)
        return SDTF_OK;
    if (type_hint >= asset->outline.members[SDTF_TYPE_HINTS].count)
        return no_such_record(asset, SDTF_TYPE_HINTS, type_hint, error);
    atomic_uchar *known = &asset->cache->types[type_hint];
    *out = (sdtf_type)atomic_load_explicit(known, memory_order_relaxed);
    if (*out != SDTF_TYPE_NONE)
        return SDTF_OK;
    sdtf_type_hint hint;
    sdtf_status status = sdtf_get_type_hint(asset, type_hint, &hint, error);
    if (status != SDTF_OK)
        return status;
    *out = hint.type;
    atomic_store_explicit(known, (unsigned char)hint.type, memory_order_relaxed);
    return SDTF_OK;
}

sdtf_status sdtf_get_info(const sdtf_asset *asset, sdtf_info *out, sdtf_error *error)
{
    *out = asset->info;
    if (out->format)
        return SDTF_OK;
    const sdtf_document *document = &asset->document;
    *out = (sdtf_info){.format = document->format,
                       .file_size = document->total_size,
                       .content_size = document->content.size,
                       .attached_size = document->attached_size,
                       .index_size = asset->paged ? asset->source->index->footer.size : 0};
    const sdtf_member_outline *member = &asset->outline.members[SDTF_INFO_MEMBER];
    if (!member->begin || *member->begin == 'n')
        return SDTF_OK;
    sdtf_fields fields;
    sdtf_status status = asset->tokens ? SDTF_OK
                                       : sdtf_json_check(&asset->text, member->begin, member->end,
                                                         1, &fields.json, error);
    if (status != SDTF_OK)
        return status;
    sdtf_fields_read(&asset->text, member->begin, &fields);
    return sdtf_build_info(&fields, out, error);
}

sdtf_status sdtf_get_root(const sdtf_asset *asset, sdtf_value *out, sdtf_error *error)
{
    const sdtf_text *text = &asset->text;
    sdtf_status status = sdtf_need_all(asset, NULL, error);
    if (status != SDTF_OK)
        return status;
    return sdtf_json_check(text, text->data, text->data + text->size, 0, out, error);
}
