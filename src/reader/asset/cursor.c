#include "reader/asset/cursor.h"

#include "reader/asset/attributes.h"
#include "reader/asset/lookup.h"
#include "reader/asset/records.h"

#include <string.h>

void sdtf_cursor_start(sdtf_cursor *cursor, const sdtf_asset *asset, sdtf_array array)
{
    cursor->next = 0;
    cursor->sets = NULL;
    cursor->count = sdtf_count(asset, array);
    sdtf_skeleton_start(&cursor->skeleton, asset, array);
}

sdtf_status sdtf_cursor_open(const sdtf_asset *asset, sdtf_array array, sdtf_cursor **out,
                             sdtf_error *error)
{
    *out = NULL;
    if (!sdtf_array_name(array))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "there is no array number %d", (int)array);
    sdtf_status status;
    *out = sdtf_allocate(asset->context, 1, sizeof **out, &status, error);
    if (*out)
        sdtf_cursor_start(*out, asset, array);
    return status;
}

void sdtf_cursor_close(sdtf_cursor *cursor)
{
    if (cursor)
        SDTF_FREE_ALL(cursor->sets, cursor);
}

void sdtf_cursor_seek(sdtf_cursor *cursor, sdtf_index index)
{
    cursor->next = index;
}

/* Takes the next record's index, if the cursor is over `array` and has one left. */
static inline sdtf_status take_index(sdtf_cursor *cursor, sdtf_array array, sdtf_index *index,
                                     sdtf_error *error)
{
    if (cursor->skeleton.array != array)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the cursor is over \"%s\", not \"%s\"",
                         sdtf_array_name(cursor->skeleton.array), sdtf_array_name(array));
    if (cursor->next >= cursor->count)
        return SDTF_END;
    *index = cursor->next++;
    return SDTF_OK;
}

static sdtf_status next_record(sdtf_cursor *cursor, sdtf_array array, void *out, sdtf_error *error)
{
    sdtf_index index = 0;
    sdtf_status status = take_index(cursor, array, &index, error);
    if (status != SDTF_OK)
        return status;
    sdtf_fields fields;
    if (sdtf_match_fields(&cursor->skeleton, index, &fields))
        return sdtf_build_record(cursor->skeleton.asset, array, index, &fields, out, error);
    return sdtf_read_record(cursor->skeleton.asset, array, index, out, error);
}

sdtf_status sdtf_cursor_item(sdtf_cursor *cursor, sdtf_item *out, sdtf_error *error)
{
    sdtf_index index = 0;
    sdtf_status status = take_index(cursor, SDTF_ITEMS, &index, error);
    if (status != SDTF_OK || sdtf_match_item(&cursor->skeleton, index, out))
        return status;
    return sdtf_read_record(cursor->skeleton.asset, SDTF_ITEMS, index, out, error);
}

sdtf_status sdtf_cursor_attributes(sdtf_cursor *cursor, sdtf_attributes *out, sdtf_error *error)
{
    sdtf_index index = 0;
    sdtf_status status = take_index(cursor, SDTF_ATTRIBUTES, &index, error);
    if (status != SDTF_OK)
        return status;
    sdtf_skeleton *skeleton = &cursor->skeleton;
    sdtf_matched_set set;
    if (!sdtf_match_attributes(skeleton, index, &set, NULL, 0))
        return sdtf_read_record(cursor->skeleton.asset, SDTF_ATTRIBUTES, index, out, error);
    sdtf_attributes_start(cursor->skeleton.asset, index, &set.json, set.members, out);
    return sdtf_matched_names_differ(skeleton, &set) ? SDTF_OK
                                                     : sdtf_attributes_drop_repeats(out, error);
}

sdtf_status sdtf_cursor_lookup(sdtf_cursor *cursor, sdtf_index attributes, const char *name,
                               sdtf_item *out, sdtf_error *error)
{
    const sdtf_asset *asset = cursor->skeleton.asset;
    if (!name)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the attribute's name is NULL");
    if (attributes != SDTF_NONE && attributes >= asset->outline.members[SDTF_ATTRIBUTES].count)
        return sdtf_get_attributes(asset, attributes, &(sdtf_attributes){0}, error);
    if (!cursor->sets) {
        sdtf_status status;
        if (!(cursor->sets =
                  sdtf_allocate(asset->context, 1, sizeof *cursor->sets, &status, error)))
            return status;
        sdtf_skimmer_start(cursor->sets, asset, SDTF_ATTRIBUTES);
    }
    sdtf_string wanted = {name, strlen(name), false};
    sdtf_skimmer_want(cursor->sets, &wanted, 1);
    return sdtf_skim_attributes(cursor->sets, attributes, out, error);
}

sdtf_status sdtf_cursor_node(sdtf_cursor *cursor, sdtf_node *out, sdtf_error *error)
{
    return next_record(cursor, cursor->skeleton.array == SDTF_CHUNKS ? SDTF_CHUNKS : SDTF_NODES,
                       out, error);
}

sdtf_status sdtf_cursor_accessor(sdtf_cursor *cursor, sdtf_accessor *out, sdtf_error *error)
{
    return next_record(cursor, SDTF_ACCESSORS, out, error);
}

sdtf_status sdtf_cursor_view(sdtf_cursor *cursor, sdtf_view *out, sdtf_error *error)
{
    return next_record(cursor, SDTF_VIEWS, out, error);
}

sdtf_status sdtf_cursor_buffer(sdtf_cursor *cursor, sdtf_buffer *out, sdtf_error *error)
{
    return next_record(cursor, SDTF_BUFFERS, out, error);
}

sdtf_status sdtf_cursor_type_hint(sdtf_cursor *cursor, sdtf_type_hint *out, sdtf_error *error)
{
    return next_record(cursor, SDTF_TYPE_HINTS, out, error);
}
