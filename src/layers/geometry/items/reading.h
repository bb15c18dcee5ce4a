/* The shapes of many items, decoded on several threads and delivered in a fixed order. */
#ifndef SDTF_GEOMETRY_ITEMS_READING_H
#define SDTF_GEOMETRY_ITEMS_READING_H

#include "layers/geometry/items/item.h"
#include "layers/geometry/items/tally.h"

/* One use of an item. `tag` is the user's own. */
typedef struct sdtf_place {
    uint32_t source; /* 0 for a value, else one more than its view */
    sdtf_index item;
    uint32_t tag;
} sdtf_place;

typedef struct sdtf_reading {
    sdtf_geometry *geometry;
    sdtf_task task;
    SDTF_ARRAY_OF(sdtf_place) places;
    sdtf_item_reader *reader; /* for sdtf_reading_add */
    uint64_t steps_left;
    sdtf_tally tally;
} sdtf_reading;

/* Gets each item that is geometry, once, with all its places. It stops the rest by failing the
 * reading's task. */
typedef void (*sdtf_take_fn)(void *user, const sdtf_shapes *shapes, const sdtf_place *places,
                             size_t count);

void sdtf_reading_begin(sdtf_reading *reading, sdtf_geometry *geometry);

/* False if the item is plainly no geometry, and is only counted. */
bool sdtf_reading_add(sdtf_reading *reading, sdtf_index item, uint32_t tag);

/* Then tells the notes, unless it has failed. */
void sdtf_reading_run(sdtf_reading *reading, bool doubles, sdtf_take_fn take, void *user);

/* Counts work, as a builder's `effort` does, against limits.max_visits: a small file can share a
 * large shape without end. True if all is well. */
bool sdtf_reading_spend(sdtf_reading *reading, uint64_t steps, uint64_t times);

sdtf_status sdtf_reading_end(sdtf_reading *reading, sdtf_error *error);

#endif
