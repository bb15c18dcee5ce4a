#include "asset/finder.h"

#include "asset/cursor.h"
#include "base/names.h"

#include <string.h>

/* Sets this large start at least as far apart, so each has a slot of its own by its offset. */
enum { LARGE_SET = 2048 };

struct sdtf_finder {
    const char *name;
    sdtf_item **remembered; /* what was found in each large set; NULL until there is one */
    sdtf_index highest;     /* one past the highest set that was read */
    sdtf_cursor cursor;
};

sdtf_status sdtf_finder_open(const sdtf_asset *asset, const char *name, sdtf_finder **out,
                             sdtf_error *error)
{
    sdtf_status status;
    sdtf_finder *finder = *out = sdtf_allocate(asset->context, 1, sizeof **out, &status, error);
    if (!finder)
        return status;
    finder->name = name;
    finder->remembered = NULL;
    finder->highest = 0;
    sdtf_cursor_start(&finder->cursor, asset, SDTF_ATTRIBUTES);
    finder->cursor.skeleton.wanted = (sdtf_string){name, strlen(name), false};
    return SDTF_OK;
}

static size_t slot_count(const sdtf_finder *finder)
{
    return (size_t)(finder->cursor.member->end - finder->cursor.member->begin) / LARGE_SET + 1;
}

void sdtf_finder_close(sdtf_finder *finder)
{
    if (!finder)
        return;
    for (size_t i = 0; finder->remembered && i < slot_count(finder); i++)
        sdtf_free(finder->remembered[i]);
    sdtf_free(finder->remembered);
    sdtf_free(finder);
}

static const sdtf_item missing = {
    .index = SDTF_NONE, .type_hint = SDTF_NONE, .accessor = SDTF_NONE, .attributes = SDTF_NONE};

static sdtf_status find_plainly(const sdtf_asset *asset, sdtf_index set, const char *name,
                                sdtf_attribute *out, size_t *size, sdtf_error *error)
{
    sdtf_attributes all;
    sdtf_status status = sdtf_get_attributes(asset, set, &all, error);
    if (status != SDTF_OK)
        return status;
    *size = all.json.size;
    while (sdtf_attributes_next(&all, out))
        if (sdtf_string_equals(&out->name, name))
            return SDTF_OK;
    *out = (sdtf_attribute){.item = missing};
    return SDTF_OK;
}

static sdtf_status find(sdtf_finder *finder, sdtf_index set, sdtf_item *out, size_t *size,
                        sdtf_error *error)
{
    sdtf_cursor *cursor = &finder->cursor;
    sdtf_matched_set matched;
    *out = missing;
    if (cursor->fast &&
        sdtf_cursor_advance(cursor,
                            sdtf_match_attributes(&cursor->skeleton, sdtf_cursor_find(cursor, set),
                                                  &matched, out))) {
        *size = matched.json.size;
        return SDTF_OK;
    }
    sdtf_attribute attribute;
    sdtf_status status = find_plainly(cursor->asset, set, finder->name, &attribute, size, error);
    if (status == SDTF_OK)
        *out = attribute.item;
    return status;
}

static size_t slot_of(const sdtf_finder *finder, sdtf_index set)
{
    const sdtf_cursor *cursor = &finder->cursor;
    const char *text = sdtf_outline_seek(&cursor->asset->outline, cursor->member, set);
    return (size_t)(text - cursor->member->begin) / LARGE_SET;
}

/* The remembered item's index is that of its set. */
static sdtf_status remember(sdtf_finder *finder, sdtf_index set, const sdtf_item *found,
                            sdtf_error *error)
{
    sdtf_context *context = finder->cursor.asset->context;
    sdtf_status status = SDTF_OK;
    if (!finder->remembered)
        finder->remembered =
            sdtf_allocate_zeroed(context, slot_count(finder), sizeof(sdtf_item *), &status, error);
    sdtf_item *copy =
        finder->remembered ? sdtf_allocate(context, 1, sizeof *copy, &status, error) : NULL;
    if (!copy)
        return status;
    *copy = *found;
    copy->index = set;
    finder->remembered[slot_of(finder, set)] = copy;
    return SDTF_OK;
}

sdtf_status sdtf_finder_get(sdtf_finder *finder, sdtf_index set, sdtf_item *out, sdtf_error *error)
{
    if (set == SDTF_NONE) {
        *out = missing;
        return SDTF_OK;
    }
    const sdtf_item *known = finder->remembered ? finder->remembered[slot_of(finder, set)] : NULL;
    if (known && known->index == set) {
        *out = *known;
        out->index = SDTF_NONE;
        return SDTF_OK;
    }
    /* Sets that are read in rising order are read once anyway. */
    bool again = set < finder->highest;
    finder->highest = again ? finder->highest : set + 1;
    size_t size = 0;
    sdtf_status status = find(finder, set, out, &size, error);
    return status == SDTF_OK && again && size >= LARGE_SET ? remember(finder, set, out, error)
                                                           : status;
}

sdtf_status sdtf_find_attribute(const sdtf_asset *asset, sdtf_index attributes, const char *name,
                                sdtf_attribute *out, sdtf_error *error)
{
    size_t size;
    sdtf_status status = SDTF_OK;
    if (attributes == SDTF_NONE)
        *out = (sdtf_attribute){.item = missing};
    else
        status = find_plainly(asset, attributes, name, out, &size, error);
    if (status == SDTF_OK && !out->name.data)
        return SDTF_FAIL(error, SDTF_ERROR_NOT_FOUND, "there is no attribute \"%s\"", name);
    return status;
}

sdtf_status sdtf_require_attribute(const sdtf_asset *asset, const char *name, sdtf_error *error)
{
    sdtf_cursor cursor;
    sdtf_cursor_start(&cursor, asset, SDTF_ATTRIBUTES);
    sdtf_names names = {0};
    sdtf_attributes set;
    sdtf_status status;
    while ((status = sdtf_cursor_attributes(&cursor, &set, error)) == SDTF_OK) {
        for (sdtf_attribute each; sdtf_attributes_next(&set, &each);) {
            if (sdtf_string_equals(&each.name, name))
                return SDTF_OK;
            sdtf_names_add(&names, &each.name);
        }
    }
    if (status != SDTF_END)
        return status;
    return SDTF_FAIL(error, SDTF_ERROR_NOT_FOUND,
                     "no attribute is named \"%.60s\"; the asset has %s", name,
                     names.text[0] ? names.text : "none");
}
