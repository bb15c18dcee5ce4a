#include "layers/table/places.h"

static sdtf_value value_of(const sdtf_asset *asset, const sdtf_string *name)
{
    if (!name->data)
        return sdtf_null;
    return sdtf_text_value(&asset->text, name->data - 1, name->data + name->size + 1);
}

/* The walk keeps to the filter's chunks and branch, and a selection knows which items pass. With a
 * test, the walk gives each item itself. */
sdtf_status sdtf_places_open(sdtf_places *places, const sdtf_asset *asset,
                             const sdtf_filter *filter, bool labels, sdtf_error *error)
{
    sdtf_filter unlimited = filter ? *filter : (sdtf_filter){0};
    places->asset = asset;
    places->limit = unlimited.limit;
    unlimited.limit = 0;
    sdtf_status status = sdtf_walk_open(asset, NULL, &unlimited, &places->walk, error);
    if (status == SDTF_OK && labels)
        status = sdtf_attribute_reader_open(asset, SDTF_LABEL, &places->labels, error);
    if (status != SDTF_OK)
        return status;
    sdtf_walk_skip_items(places->walk);
    if (unlimited.test || !sdtf_query_tests_items(sdtf_walk_query(places->walk)))
        return SDTF_OK;
    return sdtf_select(asset, &unlimited, &places->selection, error);
}

sdtf_status sdtf_places_step(sdtf_places *places, sdtf_error *error)
{
    sdtf_step step;
    sdtf_status status = sdtf_walk_next(places->walk, &step, error);
    if (status != SDTF_OK || step.kind == SDTF_STEP_LEAVE)
        return status;
    sdtf_place_list *rest = &places->rest;
    rest->tested = step.item.index;
    rest->position = step.kind == SDTF_STEP_ITEM ? step.position : 0;
    if (step.kind == SDTF_STEP_ITEM) {
        rest->items.count = 1;
        return SDTF_OK;
    }
    if (!sdtf_walk_query(places->walk)->test)
        rest->items = sdtf_walk_take_items(places->walk);
    sdtf_value own_name = value_of(places->asset, &step.node->name);
    rest->branch = step.depth > 0 ? own_name : sdtf_null;
    if (step.depth > 0 || !places->labels)
        return SDTF_OK;
    sdtf_item name = {0};
    status = sdtf_attribute_reader_get(places->labels, step.node->attributes, &name, error);
    rest->chunk = name.value.kind == SDTF_STRING ? name.value : own_name;
    return status;
}

void sdtf_places_explain(const sdtf_places *places, bool any_passed)
{
    /* An empty selection has explained itself. */
    if (!places->selection || sdtf_selection_count(places->selection) > 0)
        sdtf_query_explain(sdtf_walk_query(places->walk), any_passed);
}

void sdtf_places_close(sdtf_places *places)
{
    sdtf_selection_close(places->selection);
    sdtf_attribute_reader_close(places->labels);
    sdtf_walk_close(places->walk);
}

sdtf_status sdtf_know_hint(const sdtf_asset *asset, sdtf_known_hint **known, sdtf_index index,
                           const sdtf_known_hint **out, sdtf_error *error)
{
    static const sdtf_known_hint none = {{"null", 4, SDTF_NULL, NULL}, SDTF_FORM_ANY};
    sdtf_status status = SDTF_OK;
    sdtf_type_hint hint;
    *out = &none;
    if (index == SDTF_NONE)
        return SDTF_OK;
    if (!*known &&
        !(*known = sdtf_allocate_zeroed(asset->context, sdtf_count(asset, SDTF_TYPE_HINTS),
                                        sizeof **known, &status, error)))
        return status;
    sdtf_known_hint *own = *known + index;
    if (own->name.kind == SDTF_ABSENT &&
        (status = sdtf_get_type_hint(asset, index, &hint, error)) == SDTF_OK)
        *own = (sdtf_known_hint){value_of(asset, &hint.name), sdtf_shape_of(hint.type)->form};
    *out = own;
    return status;
}
