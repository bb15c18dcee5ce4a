/* Records as the JSON that the command prints and the server sends. No function adds a line break,
 * and one that fails takes back what it appended. */
#ifndef RENDER_RECORDS_H
#define RENDER_RECORDS_H

#include "programs/common/buffer.h"
#include "sdtf.h"

#define RENDER_HINTS 16

/* Reads the records that an item names; it belongs to one thread at a time. For a few items,
 * `render_reader reader = {.asset = asset}` is enough, and needs no closing. */
typedef struct render_reader {
    const sdtf_asset *asset;
    size_t max_value; /* if not 0, a longer value is left out, and "valueSize" gives its bytes */
    uint64_t spent;   /* bytes of the records that it has read, so that work can be bounded */
    uint64_t content_size; /* once that bound has been needed */
    sdtf_cursor *attributes, *accessors;
    struct render_hint {
        sdtf_index after; /* the index plus one, so that zero is an empty slot */
        sdtf_string name;
    } hints[RENDER_HINTS];
} render_reader;

/* A reader with cursors, which is faster for many items. Close it even if this fails. */
sdtf_status render_reader_open(render_reader *reader, const sdtf_asset *asset, sdtf_error *error);
void render_reader_close(render_reader *reader);

/* What an item or attribute refers to. Where it has no hint `type` is absent, and where it has no
 * accessor `view` is SDTF_NONE. */
typedef struct render_links {
    sdtf_string type, id;
    sdtf_index view;
} render_links;

sdtf_status render_read_links(render_reader *reader, const sdtf_item *item, render_links *out,
                              sdtf_error *error);

/* The attributes of that index; an empty set for SDTF_NONE. */
sdtf_status render_read_attributes(render_reader *reader, sdtf_index index, sdtf_attributes *out,
                                   sdtf_error *error);

/* {"bufferView":0,"id":"d16103f1"} */
void render_accessor(render_buffer *out, const render_links *links);

/* As `get` prints it: {"item":15,"type":"double","value":7}. The first leaves the brace open. */
sdtf_status render_open_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                             sdtf_error *error);
sdtf_status render_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                        sdtf_error *error);

/* As `items` prints a step of kind SDTF_STEP_ITEM: chunk, path and position, then the same.
 * Another step has no position, and its item, whose index is SDTF_NONE, stands for the node. */
sdtf_status render_step(render_buffer *out, render_reader *reader, const sdtf_step *step,
                        sdtf_error *error);

/* {"Name":{"type":"string","value":"Wall"}}, and {} for SDTF_NONE. */
sdtf_status render_attributes(render_buffer *out, render_reader *reader, sdtf_index attributes,
                              sdtf_error *error);

/* As `info --json` prints it. */
sdtf_status render_info(render_buffer *out, const sdtf_asset *asset, sdtf_error *error);

#endif
