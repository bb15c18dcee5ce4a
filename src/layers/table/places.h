/* The places that pass a filter, a node's list at a time, for callers that read the items on
 * threads of their own. */
#ifndef SDTF_TABLE_PLACES_H
#define SDTF_TABLE_PLACES_H

#include "reader/asset/attribute_reader.h"
#include "reader/query/walk.h"
#include "reader/values/shapes.h"

#define SDTF_ATTRIBUTE_PREFIX "attributes"

static const sdtf_value sdtf_null = {"null", 4, SDTF_NULL, NULL};

/* Items of one node. */
typedef struct sdtf_place_list {
    sdtf_indices items;
    sdtf_index tested;        /* where the filter has a test, the one item that `items` counts */
    uint32_t position;        /* of the first, when the walk gave the list */
    sdtf_value chunk, branch; /* strings or nulls */
} sdtf_place_list;

/* Zero it to start, and close it either way. */
typedef struct sdtf_places {
    const sdtf_asset *asset;
    sdtf_walk *walk;
    sdtf_attribute_reader *labels; /* NULL unless the chunks' labels are wanted */
    sdtf_selection *selection;     /* NULL if every item passes */
    uint64_t limit;                /* the filter's, which the caller must apply; 0 for none */
    sdtf_place_list rest;          /* of the node that the walk is in */
} sdtf_places;

sdtf_status sdtf_places_open(sdtf_places *places, const sdtf_asset *asset,
                             const sdtf_filter *filter, bool labels, sdtf_error *error);

/* One step of the walk, once `rest` is used up. It may leave that empty. */
sdtf_status sdtf_places_step(sdtf_places *places, sdtf_error *error);

/* Tells the filter's note why nothing has passed, if that is so. */
void sdtf_places_explain(const sdtf_places *places, bool any_passed);
void sdtf_places_close(sdtf_places *places);

static inline bool sdtf_next_place(sdtf_place_list *from, sdtf_index *out)
{
    if (from->tested == SDTF_NONE)
        return sdtf_indices_next(&from->items, out);
    *out = from->tested;
    bool any = from->items.count > 0;
    from->items.count = 0;
    return any;
}

static inline bool sdtf_place_passes(const sdtf_places *places, sdtf_index item)
{
    return !places->selection || sdtf_selection_has(places->selection, item);
}

typedef struct sdtf_known_hint {
    sdtf_value name; /* absent until it is read */
    sdtf_form form;
} sdtf_known_hint;

/* A hint, or SDTF_NONE, through one thread's `*known`: NULL at first, and freed by the caller. */
sdtf_status sdtf_know_hint(const sdtf_asset *asset, sdtf_known_hint **known, sdtf_index index,
                           const sdtf_known_hint **out, sdtf_error *error);

#endif
