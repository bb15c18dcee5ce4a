/* Filling a new editor from an asset. If that was made of a model, the model's own items are put
 * back in their places. Any other item is converted through its shapes. */
#ifndef SDTF_GS_CONVERT_CONVERTER_H
#define SDTF_GS_CONVERT_CONVERTER_H

#include "layers/geometry/export/export.h"
#include "layers/gs/edit/editor.h"

/* What gs-JSON cannot hold as it is. */
typedef enum gs_loss {
    GS_LOST_SYMBOL,
    GS_LOST_SOLID,
    GS_LOST_LOOKS,
    GS_LOST_VIEW,
    GS_LOST_NUMBER,
    GS_LOST_TYPE,
    GS_LOST_POINT,
    GS_LOST_PLACE,
    GS_LOST_PART,
    GS_LOST_HOLES,
    GS_LOST_POINT_SET,
    GS_LOST_PARENT,
    GS_LOST_FIELD,
    GS_LOSSES
} gs_loss;

/* What an item has become. Its points are those that no object of it uses. */
typedef struct gs_made {
    sdtf_gs_range points, objects;
    uint32_t name; /* a word: that of its Rhino object */
    bool met, chosen, restored;
    bool numbered; /* it has a "gs:point" or "gs:object" */
} gs_made;

typedef struct gs_converter {
    sdtf_gs_editor *e;
    sdtf_task *task; /* the editor's */
    const sdtf_asset *asset;
    sdtf_reading reading;
    sdtf_cursor items, sets;
    gs_made *made;  /* by item */
    gs_numbers met; /* the items, as the trees first list them */
    struct {
        uint64_t count;
        sdtf_names names;
    } losses[GS_LOSSES];

    bool is_model, is_draft, is_filtered;
    bool may_add_points;     /* all numbers of the model's own points are known */
    sdtf_value head;         /* the model's item in the chunk "model", or absent */
    sdtf_index head_item;    /* or SDTF_NONE */
    gs_numbers attributes;   /* the holder of each that it declares */
    size_t restored_objects; /* how many slots the model has */

    /* Room to work in. */
    gs_positions positions;
    gs_numbers points, placed;
} gs_converter;

/* ---- losses.c ---- */

/* Counts one. `name` may be NULL. */
void sdtf_gs_lose(gs_converter *c, gs_loss loss, const sdtf_string *name);
void sdtf_gs_tell_losses(const gs_converter *c);

/* Counts work as sdtf_reading_spend does. True if all is well. */
bool sdtf_gs_effort(gs_converter *c, uint64_t steps, uint64_t times);

/* sdtf_gs_make_slots, for a count that a file gives. */
bool sdtf_gs_reach(gs_converter *c, sdtf_gs_level level, uint64_t count);

/* The steps of a cell of an attribute, and of the slot of a point or object. */
enum { GS_STEPS_A_CELL = 8 };

/* ---- values.c ---- */

/* Takes a prefix off a name, if it has that. */
static inline bool gs_strip(sdtf_string *name, const char *prefix)
{
    size_t size = strlen(prefix);
    if (name->size < size || memcmp(name->data, prefix, size) != 0)
        return false;
    *name = (sdtf_string){name->data + size, name->size - size, name->escaped};
    return true;
}

/* Each is empty after a failure, and the second also for SDTF_NONE. */
sdtf_item sdtf_gs_item_at(gs_converter *c, sdtf_index index, sdtf_type *type);
sdtf_attributes sdtf_gs_set_at(gs_converter *c, sdtf_index index);

/* The attribute of that name. One that is added here is marked, and gets its type in the end. */
sdtf_index sdtf_gs_column(gs_converter *c, sdtf_gs_level level, const sdtf_string *name);

/* Gives each of these ids the value. */
void sdtf_gs_fill_cells(gs_converter *c, sdtf_index attribute, sdtf_gs_range ids, uint32_t word);

/* The word of an attribute's value; 0 if gs-JSON cannot hold it. */
uint32_t sdtf_gs_attribute_word(gs_converter *c, const sdtf_attribute *attribute);

/* Gives all that an item's shapes have become the item's attributes. */
void sdtf_gs_copy_attributes(gs_converter *c, sdtf_index item);

/* Gives each marked attribute the type that its values have. */
void sdtf_gs_choose_types(gs_converter *c);

/* ---- shapes.c ---- */

/* The frame of a ray, plane, circle or arc, and its type. False for any other value. */
bool sdtf_gs_frame_of(const sdtf_value *value, sdtf_type type, uint32_t *as, sdtf_gs_frame *frame);

/* Converts the chosen items that are not restored. */
void sdtf_gs_convert_shapes(gs_converter *c);

/* ---- restore_head.c, restore.c, restore_objects.c ---- */

static inline sdtf_value gs_member_of(const sdtf_value *object, const char *name)
{
    sdtf_value member;
    sdtf_value_member(object, name, &member);
    return member;
}

/* SDTF_GS_LEVELS if it is none. */
static inline sdtf_gs_level gs_level_named(const sdtf_string *name)
{
    sdtf_gs_level level = 0;
    while (level < SDTF_GS_LEVELS && !sdtf_string_equals(name, sdtf_gs_level_name(level)))
        level++;
    return level;
}

/* SDTF_NONE unless the value is a whole number below that. */
static inline uint32_t gs_number_in(sdtf_value value)
{
    uint64_t number;
    return sdtf_value_uint64(&value, &number, NULL) == SDTF_OK && number < SDTF_NONE
               ? (uint32_t)number
               : SDTF_NONE;
}

/* The first three numbers of a value, at any depth. */
static inline bool gs_first_position(const sdtf_value *value, sdtf_xyz *out)
{
    double xyz[3];
    sdtf_numbers numbers = sdtf_value_numbers(value);
    if (sdtf_numbers_doubles(&numbers, xyz, 3) < 3 ||
        !gs_is_finite((sdtf_xyz){xyz[0], xyz[1], xyz[2]}))
        return false;
    *out = (sdtf_xyz){xyz[0], xyz[1], xyz[2]};
    return true;
}

/* Finds out whether the asset was made of a model, and adds what comes before its entities. */
void sdtf_gs_restore_head(gs_converter *c);

/* Restores the items that were met, and then takes away what was not chosen. */
void sdtf_gs_restore_items(gs_converter *c);

/* For a group's attribute "gs:" and `name`. */
void sdtf_gs_restore_topos(gs_converter *c, sdtf_index group, const sdtf_string *name,
                           const sdtf_value *topos);

/* The unknown properties, once all groups are there. */
void sdtf_gs_restore_fields(gs_converter *c);

/* The attributes "gs:" and a name that say what an object is; each absent if the item lacks it. */
typedef struct gs_object_keys {
    sdtf_value type, points, closed, parameters;
} gs_object_keys;

/* NULL if the item's value does not agree with those, or with the points. Then nothing changes. */
gs_body *sdtf_gs_restore_body(gs_converter *c, const sdtf_item *item, sdtf_type type,
                              const gs_object_keys *keys);

/* ---- assets.c ---- */

/* `filter` may be NULL. */
void sdtf_gs_convert_asset(sdtf_gs_editor *e, sdtf_geometry *geometry, const sdtf_filter *filter);

#endif
