/* One of the two assets, boiled down to its trees and the digests of what they hold. */
#ifndef DIFF_SIDE_H
#define DIFF_SIDE_H

#include "programs/cli/diff/digest.h"
#include "programs/common/visit.h"

typedef struct diff_item {
    diff_digest own;       /* type, value, and view or Rhino object; a form of 0 until it is read */
    sdtf_index attributes; /* as in the record */
    uint32_t object;       /* in `objects`, or SDTF_NONE */
} diff_item;

typedef struct diff_set {
    diff_digest all; /* a form of 0 until it is read */
    uint64_t key;    /* the hash of the value that --key names, or 0 */
} diff_set;

enum { DIFF_NAME, DIFF_LAYER, DIFF_COLOR, DIFF_USER_STRINGS, DIFF_UNDECODED, DIFF_FACTS };

/* A Rhino object, or a whole model. */
typedef struct diff_object {
    diff_digest geometry;
    uint64_t facts[DIFF_FACTS]; /* hashes; the last is that of its view if it cannot be decoded */
} diff_object;

/* Where an item hangs. */
typedef struct diff_place {
    sdtf_index item;
    uint32_t node, position;
    uint32_t partner; /* the other side's place, or SDTF_NONE */
} diff_place;

/* Where a chunk or node hangs. These are in tree order, after a root that holds the chunks. */
typedef struct diff_node {
    sdtf_string label, name; /* `name` is absent if it is a GUID, or the label */
    uint64_t identity;       /* the hash of what it is matched by */
    uint64_t given_name;     /* the hash of its name, even if that is a GUID */
    uint64_t hint;           /* the hash of its type */
    uint64_t content;        /* the hash of all that it holds */
    sdtf_index index, type_hint, attributes;
    uint32_t parent, end, depth; /* `end` follows its last descendant; a chunk's depth is 0 */
    uint32_t first, count;       /* of its own places */
    uint32_t partner;
    bool chosen;   /* by the filter, and not only on the way to what is */
    bool repeated; /* a sibling has its identity */
} diff_node;

typedef struct diff_side {
    const char *name, *key;
    const sdtf_asset *asset;
    diff_pool *pool;
    render_reader reader;
    render_tour tour;
    sdtf_status status; /* the first failure, after which nothing more is read */
    sdtf_error error;

    render_buffer nodes, places; /* arrays */
    diff_object *objects;
    diff_item *items; /* by index, as are the next three */
    diff_set *sets;
    struct diff_view *views;
    struct diff_buffer *buffers;
    diff_set no_attributes;
    render_buffer rhino_items; /* the index of each of `objects` */
    render_buffer attributes;  /* what diff_list_attributes gave last */

    uint64_t items_read, repeated_keys, undecoded;
    char first_undecoded[512]; /* where, and why */
} diff_side;

static inline diff_node *diff_nodes(const diff_side *side)
{
    return (diff_node *)side->nodes.data;
}

static inline uint32_t diff_node_count(const diff_side *side)
{
    return (uint32_t)(side->nodes.size / sizeof(diff_node));
}

static inline diff_place *diff_places(const diff_side *side)
{
    return (diff_place *)side->places.data;
}

static inline uint32_t diff_place_count(const diff_side *side)
{
    return (uint32_t)(side->places.size / sizeof(diff_place));
}

static inline const diff_item *diff_item_at(const diff_side *side, uint32_t place)
{
    return &side->items[diff_places(side)[place].item];
}

static inline const diff_set *diff_set_of(const diff_side *side, sdtf_index attributes)
{
    return attributes == SDTF_NONE ? &side->no_attributes : &side->sets[attributes];
}

static inline uint64_t diff_key_at(const diff_side *side, uint32_t place)
{
    return diff_set_of(side, diff_item_at(side, place)->attributes)->key;
}

/* Makes the call unless the side has failed, and keeps its failure. True if all is well. */
#define DIFF_DO(side, call) (!(side)->status && !((side)->status = (call)))

#endif
