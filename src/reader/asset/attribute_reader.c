#include "reader/asset/attribute_reader.h"

#include "reader/asset/cursor.h"
#include "reader/base/names.h"

#include <assert.h>
#include <string.h>

/* Sets this large start at least as far apart, so each has a slot of its own by its offset. */
enum { LARGE_SET = 2048 };

struct sdtf_attribute_reader {
    sdtf_string names[SDTF_MOST_WANTED];
    size_t count;
    sdtf_item **remembered; /* what was found in each large set; NULL until there is one */
    sdtf_index highest;     /* one past the highest set that was read */
    const sdtf_member_outline *sets;
    sdtf_skimmer skimmer;
};

sdtf_status sdtf_attribute_reader_open_many(const sdtf_asset *asset, const char *const *names,
                                            size_t count, sdtf_attribute_reader **out,
                                            sdtf_error *error)
{
    assert(count > 0 && count <= SDTF_MOST_WANTED);
    sdtf_status status;
    sdtf_attribute_reader *reader = *out =
        sdtf_allocate(asset->context, 1, sizeof **out, &status, error);
    if (!reader)
        return status;
    for (size_t i = 0; i < count; i++)
        reader->names[i] = (sdtf_string){names[i], strlen(names[i]), false};
    reader->count = count;
    reader->remembered = NULL;
    reader->highest = 0;
    reader->sets = &asset->outline.members[SDTF_ATTRIBUTES];
    sdtf_skimmer_start(&reader->skimmer, asset, SDTF_ATTRIBUTES);
    sdtf_skimmer_want(&reader->skimmer, reader->names, count);
    return SDTF_OK;
}

sdtf_status sdtf_attribute_reader_open(const sdtf_asset *asset, const char *name,
                                       sdtf_attribute_reader **out, sdtf_error *error)
{
    return sdtf_attribute_reader_open_many(asset, &name, 1, out, error);
}

static size_t slot_count(const sdtf_attribute_reader *reader)
{
    return (size_t)(reader->sets->end - reader->sets->begin) / LARGE_SET + 1;
}

void sdtf_attribute_reader_close(sdtf_attribute_reader *reader)
{
    if (!reader)
        return;
    for (size_t i = 0; reader->remembered && i < slot_count(reader); i++)
        sdtf_free(reader->remembered[i]);
    sdtf_free(reader->remembered);
    sdtf_free(reader);
}

static size_t slot_of(const sdtf_attribute_reader *reader, sdtf_index set)
{
    const char *text =
        sdtf_outline_seek(&reader->skimmer.skeleton.asset->outline, reader->sets, set);
    return (size_t)(text - reader->sets->begin) / LARGE_SET;
}

/* The first remembered item's index is that of its set. */
static sdtf_status remember(sdtf_attribute_reader *reader, sdtf_index set, const sdtf_item *found,
                            sdtf_error *error)
{
    sdtf_context *context = reader->skimmer.skeleton.asset->context;
    sdtf_status status = SDTF_OK;
    if (!reader->remembered)
        reader->remembered =
            sdtf_allocate_zeroed(context, slot_count(reader), sizeof(sdtf_item *), &status, error);
    sdtf_item *copy = reader->remembered
                          ? sdtf_allocate(context, reader->count, sizeof *copy, &status, error)
                          : NULL;
    if (!copy)
        return status;
    memcpy(copy, found, reader->count * sizeof *copy);
    copy->index = set;
    reader->remembered[slot_of(reader, set)] = copy;
    return SDTF_OK;
}

sdtf_status sdtf_attribute_reader_get(sdtf_attribute_reader *reader, sdtf_index set, sdtf_item *out,
                                      sdtf_error *error)
{
    if (set == SDTF_NONE)
        return sdtf_skim_attributes(&reader->skimmer, set, out, error);
    const sdtf_item *known = reader->remembered ? reader->remembered[slot_of(reader, set)] : NULL;
    if (known && known->index == set) {
        memcpy(out, known, reader->count * sizeof *out);
        out->index = SDTF_NONE;
        return SDTF_OK;
    }
    /* Sets that are read in rising order are read once anyway. */
    bool again = set < reader->highest;
    reader->highest = again ? reader->highest : set + 1;
    sdtf_status status = sdtf_skim_attributes(&reader->skimmer, set, out, error);
    return status == SDTF_OK && again && reader->skimmer.size >= LARGE_SET
               ? remember(reader, set, out, error)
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
    *out = (sdtf_attribute){.item = sdtf_no_item};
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
