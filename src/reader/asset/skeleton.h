/* The fast path. Records from one writer have the same bytes between their values:
 *
 *     {"value":1.5,"typeHint":0}
 *     ^^^^^^^^^   ^^^^^^^^^^^^ ^   three joints
 *
 * A skeleton keeps the joints of the records that jsmn has tokenized, each with its meaning. A
 * later record then costs a comparison for each joint and a scan of each value. The joint that is
 * tried first is the one that the last record had in that position, and then all the others, so a
 * mix of shapes stays fast. A record with any other joint goes to jsmn, and its joints are kept
 * too.
 *
 * A match only ever accepts. What is wrong or unusual is left to lookup.c, which words the error.
 */
#ifndef SDTF_ASSET_SKELETON_H
#define SDTF_ASSET_SKELETON_H

#include "reader/asset/asset.h"
#include "reader/asset/fields.h"
#include "reader/base/bits.h"
#include "reader/json/scan.h"

enum { SDTF_JOINTS = 384, SDTF_JOINT_POSITIONS = 2 * SDTF_JOINTS };

/* From a record's start or a value's end, to the next value or the record's end. The places in it
 * are offsets to just after a bracket, or 0 if there is none. */
typedef struct sdtf_joint {
    char head[16];     /* a copy of its start, which saves a load */
    const char *text;  /* where jsmn met it */
    const char *limit; /* it can stand only before here, so that a comparison stays in the text */
    uint64_t compared; /* a bit for each of its first 64 bytes */
    uint32_t bound;    /* for an index: the size of the array that it points into */
    uint16_t length, record_opens, attribute_closes, attribute_opens;
    uint16_t name_at, name_size; /* of the attribute that it opens */
    uint8_t member;              /* for an index: its offset in sdtf_item; else 0 */
    uint8_t property;
    bool last; /* it closes the record */
} sdtf_joint;

typedef struct sdtf_skeleton {
    const sdtf_asset *asset;
    sdtf_array array;
    sdtf_index known_index; /* the record whose text starts at `known` */
    const char *known;      /* NULL if the options or the asset call for the plain path */
    sdtf_index ready_until; /* the records from that one up to this can be read */
    const char *end;        /* of the array */
    uint64_t levels;        /* that a value may nest */
    bool distinct;  /* the last set repeats no name; cleared when a joint is not the expected one */
    uint8_t misses; /* of `expected`; it wraps */
    uint16_t joint_count, recalled, lessons_to_skip;
    const sdtf_joint *expected[SDTF_JOINT_POSITIONS + 1]; /* by position in a record */
    sdtf_joint joints[SDTF_JOINTS];
} sdtf_skeleton;

void sdtf_skeleton_start(sdtf_skeleton *skeleton, const sdtf_asset *asset, sdtf_array array);

bool sdtf_skeleton_jump(sdtf_skeleton *skeleton, sdtf_index index);

/* Moves `known` to a record that is in range. False if the plain path must read it. */
SDTF_INLINE bool sdtf_skeleton_move(sdtf_skeleton *skeleton, sdtf_index index)
{
    return SDTF_LIKELY(index == skeleton->known_index && index < skeleton->ready_until) ||
           sdtf_skeleton_jump(skeleton, index);
}

/* Each reads the record of that index, which is in range, or leaves it to the plain path. */

/* For any array but that of attributes. */
bool sdtf_match_fields(sdtf_skeleton *skeleton, sdtf_index index, sdtf_fields *out);
bool sdtf_match_item(sdtf_skeleton *skeleton, sdtf_index index, sdtf_item *out);

/* A list of only what a sum wants of many items: their sets, or the scalars in their values. */
typedef struct sdtf_item_batch {
    bool of_sets;
    const uint64_t *hints; /* those of the items that are listed; NULL for all */
    bool passed;           /* some item had one of them */
    size_t count;
    union {
        sdtf_index sets[SDTF_SCALAR_ROOM];
        const char *starts[SDTF_SCALAR_ROOM]; /* an item with no value has an empty text */
    };
    sdtf_value whole; /* the last item's value, if its scalars could not be listed; else absent */
} sdtf_item_batch;

/* The count at which a batch stops. The text of so many sets is still in the cache when their
 * values are read, and that many scalars leave room for a value. */
static inline size_t sdtf_batch_size(bool of_sets)
{
    return of_sets ? 64 : SDTF_SCALAR_ROOM / 2;
}

static inline bool sdtf_batch_passes(sdtf_item_batch *batch, sdtf_index type_hint)
{
    bool passes =
        !batch->hints || (type_hint != SDTF_NONE && sdtf_bits_has(batch->hints, type_hint));
    batch->passed |= passes;
    return passes;
}

/* Appends from up to `count` items that are in range, to a batch that is not full. Returns how many
 * it read: 0 if the first is the plain path's. */
uint32_t sdtf_match_batch(sdtf_skeleton *skeleton, sdtf_index first, uint32_t count,
                          sdtf_item_batch *batch);

/* One attribute's object at `at`, in a skeleton that matches no whole sets. Returns its end. */
const char *sdtf_match_attribute(sdtf_skeleton *skeleton, const char *at, sdtf_item *out);

typedef struct sdtf_matched_set {
    sdtf_value json;
    uint32_t members, properties; /* its attributes, and the members of all of them */
} sdtf_matched_set;

/* `each` gets the first `capacity` members, overridden ones too. */
bool sdtf_match_attributes(sdtf_skeleton *skeleton, sdtf_index index, sdtf_matched_set *out,
                           sdtf_item *each, uint32_t capacity);

/* The name of the attribute that a joint opens. The same joint gives the same pointer. */
static inline sdtf_string sdtf_joint_name(const sdtf_joint *joint)
{
    return (sdtf_string){joint->text + joint->name_at, joint->name_size, true};
}

/* True if the set that was just matched is sure to repeat no name. Its joints are then the
 * first of `expected`. */
bool sdtf_matched_names_differ(sdtf_skeleton *skeleton, const sdtf_matched_set *set);

#endif
