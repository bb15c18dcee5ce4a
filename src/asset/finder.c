#include "asset/finder.h"

#include "asset/cursor.h"
#include "base/names.h"

#include <assert.h>
#include <string.h>

/* Sets this large start at least as far apart, so each has a slot of its own by its offset. */
enum { LARGE_SET = 2048 };

struct sdtf_finder {
    sdtf_string names[SDTF_MOST_WANTED];
    size_t count;
    sdtf_item **remembered; /* what was found in each large set; NULL until there is one */
    sdtf_index highest;     /* one past the highest set that was read */
    sdtf_cursor cursor;
};

sdtf_status sdtf_finder_open_many(const sdtf_asset *asset, const char *const *names, size_t count,
                                  sdtf_finder **out, sdtf_error *error)
{
    assert(count > 0 && count <= SDTF_MOST_WANTED);
    sdtf_status status;
    sdtf_finder *finder = *out = sdtf_allocate(asset->context, 1, sizeof **out, &status, error);
    if (!finder)
        return status;
    for (size_t i = 0; i < count; i++)
        finder->names[i] = (sdtf_string){names[i], strlen(names[i]), false};
    finder->count = count;
    finder->remembered = NULL;
    finder->highest = 0;
    sdtf_cursor_start(&finder->cursor, asset, SDTF_ATTRIBUTES);
    finder->cursor.skeleton.wanted = finder->names;
    finder->cursor.skeleton.wanted_count = (uint8_t)count;
    return SDTF_OK;
}

sdtf_status sdtf_finder_open(const sdtf_asset *asset, const char *name, sdtf_finder **out,
                             sdtf_error *error)
{
    return sdtf_finder_open_many(asset, &name, 1, out, error);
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

static void clear(const sdtf_finder *finder, sdtf_item *out)
{
    for (size_t i = 0; i < finder->count; i++)
        out[i] = missing;
}

static sdtf_status find(sdtf_finder *finder, sdtf_index set, sdtf_item *out, size_t *size,
                        sdtf_error *error)
{
    sdtf_cursor *cursor = &finder->cursor;
    sdtf_matched_set matched;
    clear(finder, out);
    if (cursor->fast &&
        sdtf_cursor_advance(cursor,
                            sdtf_match_attributes(&cursor->skeleton, sdtf_cursor_find(cursor, set),
                                                  &matched, out))) {
        *size = matched.json.size;
        return SDTF_OK;
    }
    clear(finder, out);
    sdtf_attributes all;
    sdtf_status status = sdtf_get_attributes(cursor->asset, set, &all, error);
    if (status != SDTF_OK)
        return status;
    *size = all.json.size;
    for (sdtf_attribute each; sdtf_attributes_next(&all, &each);)
        for (size_t i = 0; i < finder->count; i++)
            if (sdtf_string_compare(&each.name, &finder->names[i]) == 0)
                out[i] = each.item;
    return SDTF_OK;
}

static size_t slot_of(const sdtf_finder *finder, sdtf_index set)
{
    const sdtf_cursor *cursor = &finder->cursor;
    const char *text = sdtf_outline_seek(&cursor->asset->outline, cursor->member, set);
    return (size_t)(text - cursor->member->begin) / LARGE_SET;
}

/* The first remembered item's index is that of its set. */
static sdtf_status remember(sdtf_finder *finder, sdtf_index set, const sdtf_item *found,
                            sdtf_error *error)
{
    sdtf_context *context = finder->cursor.asset->context;
    sdtf_status status = SDTF_OK;
    if (!finder->remembered)
        finder->remembered =
            sdtf_allocate_zeroed(context, slot_count(finder), sizeof(sdtf_item *), &status, error);
    sdtf_item *copy = finder->remembered
                          ? sdtf_allocate(context, finder->count, sizeof *copy, &status, error)
                          : NULL;
    if (!copy)
        return status;
    memcpy(copy, found, finder->count * sizeof *copy);
    copy->index = set;
    finder->remembered[slot_of(finder, set)] = copy;
    return SDTF_OK;
}

sdtf_status sdtf_finder_get(sdtf_finder *finder, sdtf_index set, sdtf_item *out, sdtf_error *error)
{
    if (set == SDTF_NONE) {
        clear(finder, out);
        return SDTF_OK;
    }
    const sdtf_item *known = finder->remembered ? finder->remembered[slot_of(finder, set)] : NULL;
    if (known && known->index == set) {
        memcpy(out, known, finder->count * sizeof *out);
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
    sdtf_attributes all = {0};
    sdtf_status status =
        attributes == SDTF_NONE ? SDTF_OK : sdtf_get_attributes(asset, attributes, &all, error);
    if (status != SDTF_OK)
        return status;
    while (sdtf_attributes_next(&all, out))
        if (sdtf_string_equals(&out->name, name))
            return SDTF_OK;
    *out = (sdtf_attribute){.item = missing};
    return SDTF_FAIL(error, SDTF_ERROR_NOT_FOUND, "there is no attribute \"%s\"", name);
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
