/* An open sdtf_geometry, and what a thread needs to read its items. */
#ifndef SDTF_GEOMETRY_ITEMS_GEOMETRY_H
#define SDTF_GEOMETRY_ITEMS_GEOMETRY_H

#include "layers/geometry/items/cache.h"
#include "layers/geometry/rhino/decoder.h"
#include "reader/asset/attribute_reader.h"
#include "reader/asset/cursor.h"

/* The attributes that place and colour an item. In each run, the first that it has counts. */
enum { SDTF_FIRST_COLOR_NAME = 2, SDTF_LOOK_NAMES = 6 };

typedef struct sdtf_item_reader {
    sdtf_geometry *geometry;
    struct sdtf_item_reader *next_idle;
    sdtf_builder builder;
    sdtf_decoder decoder;
    sdtf_cursor items, accessors, views;
    sdtf_attribute_reader *looks;
    sdtf_cached *held;
    bool in_order;         /* it goes through the views by their index */
    sdtf_index typed_view; /* the last whose content type was read */
    bool is_3dm;
} sdtf_item_reader;

struct sdtf_geometry {
    const sdtf_asset *asset;
    sdtf_geometry_options options; /* with the defaults filled in */
    sdtf_cache cache;
    sdtf_os_mutex lock;
    sdtf_item_reader *idle;
};

/* A reader is kept for the next call, since making one costs more than decoding a small mesh. */
sdtf_item_reader *sdtf_borrow_reader(sdtf_geometry *geometry, sdtf_task *task);
void sdtf_return_reader(sdtf_item_reader *reader);

#endif
