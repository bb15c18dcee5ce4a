/* The numbers of many items, packed into the caller's array. */
#include "reader/json/text.h"
#include "reader/values/list.h"
#include "reader/values/shapes.h"
#include "reader/values/typed.h"

#include <string.h>

typedef struct packer {
    double *doubles; /* at most one of these two is set */
    float *floats;
    size_t capacity;
    sdtf_extent extent;
} packer;

static size_t room(const packer *pack)
{
    return pack->extent.numbers < pack->capacity ? pack->capacity - (size_t)pack->extent.numbers
                                                 : 0;
}

static void add_doubles(packer *pack, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++, pack->extent.numbers++) {
        if (room(pack) > 0 && pack->doubles)
            pack->doubles[pack->extent.numbers] = numbers[i];
        else if (room(pack) > 0)
            pack->floats[pack->extent.numbers] = (float)numbers[i];
    }
}

/* Straight from the text, so that a float is rounded once. What has no room is only counted. */
static void add_text(packer *pack, const sdtf_value *value)
{
    bool spelled = value->kind != SDTF_NUMBER && memchr(value->data, '"', value->size);
    sdtf_list list = sdtf_list_over(value, 0, 0, spelled);
    size_t space = room(pack), count = 0;
    if (space > 0 && pack->doubles)
        count = sdtf_list_doubles(&list, pack->doubles + pack->extent.numbers, space);
    else if (space > 0)
        count = sdtf_list_floats(&list, pack->floats + pack->extent.numbers, space);
    pack->extent.numbers += count;
    double rest[64];
    if (count == space)
        while ((count = sdtf_list_doubles(&list, rest, sizeof rest / sizeof *rest)) > 0)
            pack->extent.numbers += count;
}

/* Colours gain their alpha, and the members of an object are put in the order of its struct. */
static sdtf_status add_struct(packer *pack, const sdtf_value *value, sdtf_type type,
                              sdtf_error *error)
{
    sdtf_typed typed;
    sdtf_status status = sdtf_value_typed(value, type, &typed, error);
    if (status != SDTF_OK)
        return status;
    double numbers[SDTF_SHAPE_MAX_NUMBERS];
    size_t count = type == SDTF_TYPE_COLOR ? 4 : sdtf_shape_of(type)->count;
    memcpy(numbers, &typed.as, count * sizeof *numbers);
    add_doubles(pack, numbers, count);
    return SDTF_OK;
}

/* In checked text, every other kind of value has one of these signs. */
static bool holds_only_numbers(const sdtf_value *value)
{
    for (const char *sign = "\"{tfn"; *sign; sign++)
        if (memchr(value->data, *sign, value->size))
            return false;
    return true;
}

static bool has_numbers(const sdtf_value *value, sdtf_form form)
{
    if (value->kind <= SDTF_NULL)
        return false;
    if (form == SDTF_FORM_ANY || form == SDTF_FORM_JSON)
        return holds_only_numbers(value);
    return (form >= SDTF_FORM_SIGNED && form <= SDTF_FORM_DECIMAL) || form >= SDTF_FORM_COLOR;
}

static sdtf_status add_item(packer *pack, const sdtf_asset *asset, const sdtf_item *item,
                            sdtf_error *error)
{
    sdtf_type type = SDTF_TYPE_NONE;
    sdtf_status status = sdtf_get_type(asset, item->type_hint, &type, error);
    if (status != SDTF_OK)
        return status;
    sdtf_form form = sdtf_shape_of(type)->form;
    const char *name = sdtf_type_name(type);
    if (!has_numbers(&item->value, form))
        return SDTF_FAIL_VALUE(error, SDTF_ERROR_TYPE, &item->json,
                               "expected numbers or geometry, but this %s%sitem holds %s",
                               name ? name : "", name ? " " : "",
                               sdtf_value_phrase(&item->value).text);
    if (form == SDTF_FORM_COLOR || (form == SDTF_FORM_STRUCT && item->value.kind == SDTF_OBJECT))
        return add_struct(pack, &item->value, type, error);
    status = sdtf_value_fits(&item->value, type, error);
    if (status == SDTF_OK)
        add_text(pack, &item->value);
    return status;
}

static sdtf_status pack_items(packer *pack, const sdtf_asset *asset, sdtf_walk *walk,
                              sdtf_error *error)
{
    sdtf_extent *extent = &pack->extent;
    sdtf_step step;
    sdtf_status status = SDTF_OK;
    while ((status = sdtf_walk_next(walk, &step, error)) == SDTF_OK) {
        if (step.kind != SDTF_STEP_ITEM)
            continue;
        uint64_t before = extent->numbers;
        status = add_item(pack, asset, &step.item, error);
        if (status != SDTF_OK)
            return status;
        uint32_t width = (uint32_t)(extent->numbers - before);
        extent->width = extent->items++ == 0 || width == extent->width ? width : 0;
    }
    return status == SDTF_END ? SDTF_OK : status;
}

static sdtf_status read_numbers(packer *pack, const sdtf_asset *asset, const sdtf_node *from,
                                const sdtf_filter *filter, sdtf_extent *extent, sdtf_error *error)
{
    bool only_counts = !pack->doubles && !pack->floats;
    if (only_counts)
        pack->capacity = 0;
    sdtf_walk *walk = NULL;
    sdtf_status status = sdtf_walk_open(asset, from, filter, &walk, error);
    if (status == SDTF_OK)
        status = pack_items(pack, asset, walk, error);
    sdtf_walk_close(walk);
    if (extent)
        *extent = pack->extent;
    if (status == SDTF_OK && !only_counts && pack->extent.numbers > pack->capacity)
        return SDTF_FAIL(
            error, SDTF_ERROR_SPACE, "the items hold %s numbers, but there is room for %s",
            sdtf_grouped(pack->extent.numbers).text, sdtf_grouped(pack->capacity).text);
    return status;
}

sdtf_status sdtf_read_doubles(const sdtf_asset *asset, const sdtf_node *from,
                              const sdtf_filter *filter, double *out, size_t capacity,
                              sdtf_extent *extent, sdtf_error *error)
{
    packer pack = {.doubles = out, .capacity = capacity};
    return read_numbers(&pack, asset, from, filter, extent, error);
}

sdtf_status sdtf_read_floats(const sdtf_asset *asset, const sdtf_node *from,
                             const sdtf_filter *filter, float *out, size_t capacity,
                             sdtf_extent *extent, sdtf_error *error)
{
    packer pack = {.floats = out, .capacity = capacity};
    return read_numbers(&pack, asset, from, filter, extent, error);
}
