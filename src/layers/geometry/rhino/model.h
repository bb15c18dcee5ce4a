/* The index of a 3dm file: where its objects lie, and its layers and blocks. Once it is made, any
 * number of threads may use it. */
#ifndef SDTF_GEOMETRY_RHINO_MODEL_H
#define SDTF_GEOMETRY_RHINO_MODEL_H

#include "layers/geometry/rhino/object.h"
#include "sdtf_geometry.h"

enum { RH_DEEPEST = 64 }; /* nesting of blocks, layers and polycurves */

typedef struct rh_layer {
    rh_list name;
    rh_color color;
    sdtf_key parent;
} rh_layer;

typedef struct rh_block {
    rh_list name, members; /* ids */
    /* Of all that it holds, at any depth. */
    uint64_t size;
    uint32_t depth;
    bool circle, incomplete;
    /* While those are worked out. */
    bool met, open;
    uint32_t caller, members_done;
} rh_block;

/* What an object does in a tree of blocks. */
typedef struct rh_link {
    uint32_t block;           /* that it stands for, or SDTF_NONE */
    const uint8_t *transform; /* of that block */
    rh_color color;
    bool by_parent; /* then `color` counts only if it has no parent */
} rh_link;

/* The shapes of a block's object, which its instances share. */
typedef struct rh_kept {
    size_t count;
    sdtf_shape shapes[];
} rh_kept;

typedef struct rh_entry {
    size_t offset;
    sdtf_key id; /* 0 if it has none, or one that an earlier object has */
    bool linked; /* `link` is set only for the objects of blocks */
    rh_link link;
    _Atomic(rh_kept *) kept;
} rh_entry;

/* Zero it to start. */
typedef struct sdtf_3dm {
    sdtf_bytes file;
    SDTF_ARRAY_OF(rh_entry) objects;
    SDTF_ARRAY_OF(rh_layer) layers;
    SDTF_ARRAY_OF(rh_block) blocks;
    sdtf_map object_ids, block_ids, layer_ids, layer_numbers;
    /* The first fault in each table, which costs only what it hides. */
    sdtf_task object_fault, block_fault, layer_fault;
    atomic_size_t kept_size;
} sdtf_3dm;

/* Fails only if the file is no 3dm of a known version, or memory runs out. Free it either way. */
void sdtf_3dm_index(sdtf_3dm *model, sdtf_task *task, sdtf_bytes file);
void sdtf_3dm_free(sdtf_3dm *model);

void sdtf_3dm_free_kept(rh_kept *kept);

/* The bytes that it holds, besides the file. */
size_t sdtf_3dm_size(const sdtf_3dm *model);

/* The chunk of an object, whose failures go to `task`. */
rh_chunk sdtf_3dm_record_at(const sdtf_3dm *model, sdtf_task *task, uint32_t object);

/* Starts to bring an object into the processor's cache, if there is such an object. */
void sdtf_3dm_expect(const sdtf_3dm *model, uint32_t object);

/* The object that an accessor's id names, or SDTF_NONE after a failure. `guess` is tried first,
 * and can be any number. */
uint32_t sdtf_3dm_find(const sdtf_3dm *model, sdtf_task *task, const sdtf_string *id,
                       uint32_t guess);

/* The id that finds an object: its UUID or, where that does not, # and its number. */
void sdtf_3dm_print_id(const sdtf_3dm *model, uint32_t object, char out[40]);

/* NULL if the object has none. That fails `task`, which may be NULL, if damage may be the reason.
 */
const rh_layer *sdtf_3dm_layer(const sdtf_3dm *model, sdtf_task *task, const rh_record *record);

/* Fails the task for an instance that cannot be placed. */
rh_link sdtf_3dm_link(const sdtf_3dm *model, rh_record *record);
sdtf_transform sdtf_3dm_transform(const rh_link *link);

#endif
