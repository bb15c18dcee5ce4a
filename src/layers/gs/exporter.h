/* Writing a model as sdTF. */
#ifndef SDTF_GS_EXPORTER_H
#define SDTF_GS_EXPORTER_H

#include "layers/gs/printer.h"

/* An attribute of the set that is being made, by its places in the printer's text. */
typedef struct gs_entry {
    size_t name, value;
    sdtf_type type;
} gs_entry;

typedef struct gs_export gs_export;

/* Which items a conversion has. Each function leaves the items of a chunk or node in `listed`,
 * after what that holds. */
typedef struct gs_lister {
    /* Writes those of the points or objects. */
    void (*level)(gs_export *e, sdtf_gs_level level);
    void (*group)(gs_export *e, const sdtf_gs_group *group);
    void *user;
} gs_lister;

struct gs_export {
    gs_printer out;
    const sdtf_gs_model *model;
    sdtf_writer *writer;
    SDTF_ARRAY_OF(gs_entry) entries;
    SDTF_ARRAY_OF(sdtf_new_attribute) set;
    gs_numbers corners;  /* the points of the object's item, in the order of its positions */
    uint32_t *corner_of; /* by point: its place in `corners`, or SDTF_NONE */
    uint32_t *seen;      /* by attribute: the last object that had it */
    gs_numbers found;    /* scratch */
    SDTF_ARRAY_OF(sdtf_xyz) polyline;
    gs_lister lister;
    gs_numbers listed;
    uint32_t *item_of[SDTF_GS_LEVELS]; /* by point and object, in a whole model */
};

/* ---- export.c ---- */

/* The asset of sdtf_gs_to_asset, with the lister's items and then that of the chunk "model". */
sdtf_status sdtf_gs_make_asset(const sdtf_gs_model *model, gs_lister lister, sdtf_asset **out,
                               sdtf_error *error);

/* Writes a point or an object, and returns its item. */
sdtf_index sdtf_gs_export_entity(gs_export *e, sdtf_gs_level level, sdtf_index index);

/* ---- export_sets.c: one item or set of attributes at a time ---- */

/* Begins one of the format's own attributes, "gs:" and `name`. The caller puts its JSON. */
void sdtf_gs_begin_entry(gs_export *e, const char *name, sdtf_type type);

/* An attribute or property under its own name. */
void sdtf_gs_add_entry(gs_export *e, const sdtf_string *name, const sdtf_value *value);

/* The attributes that a point or object has itself; those of an object's topos. */
void sdtf_gs_add_own_values(gs_export *e, sdtf_gs_level level, sdtf_index entity);
void sdtf_gs_add_topo_values(gs_export *e, sdtf_index object);

/* Writes the set, and empties the printer. SDTF_NONE if it has no attribute. */
sdtf_index sdtf_gs_end_set(gs_export *e);

/* Writes an item, and empties the printer, whose text `datum` may be. */
sdtf_index sdtf_gs_write_item(gs_export *e, sdtf_datum datum, sdtf_index set);

/* Puts a name and a NUL. One that holds a NUL itself keeps its JSON escapes. */
void sdtf_gs_put_name(gs_printer *printer, const sdtf_string *name);

/* ---- export_objects.c ---- */

typedef union gs_shape {
    sdtf_xyz point;
    sdtf_ray ray;
    sdtf_plane plane;
    sdtf_circle circle;
    sdtf_arc arc;
    sdtf_ellipse ellipse;
} gs_shape;

/* The value of an object with a frame, of any type but a polyline's and JSON. It points to `held`.
 */
sdtf_datum sdtf_gs_frame_datum(sdtf_type type, const sdtf_gs_frame *frame, gs_shape *held);

/* As sdtf_gs_item_type. `frame` gets the object's, if it has one. */
sdtf_type sdtf_gs_type_of(const sdtf_gs_model *model, const sdtf_gs_object *object,
                          sdtf_gs_frame *frame);

/* Returns the item. */
sdtf_index sdtf_gs_export_object(gs_export *e, sdtf_index index);

#endif
