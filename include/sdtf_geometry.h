/* libsdtf: the points, lines and triangles of any item, and glb and OBJ files of them. An item can
 * be a geometry.* value, a gs-JSON object, or a Rhino object in a 3dm view. The rules of sdtf.h
 * hold here, and:
 *
 *  - What cannot be drawn is no failure. It is skipped, and reported with its reason.
 *  - Coordinates are the asset's own, with Z up.
 *  - Work that sharing multiplies counts against limits.max_visits, and fails the whole call. A
 *    visit is 256 vertices, and each 8 bytes of the attached buffer add one to the default.
 *  - Any number of threads may use one sdtf_geometry at once. Close it before its asset.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_GEOMETRY_H
#define SDTF_GEOMETRY_H

#include "sdtf_write.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Opening -------------------------------------------------------------------------------- */

enum {
    SDTF_GEOMETRY_DOUBLES = 1 << 0, /* fill sdtf_shape.doubles too */
    SDTF_GEOMETRY_REMESH = 1 << 1,  /* mesh breps and extrusions even if they have a stored mesh */
    SDTF_GEOMETRY_EDGES = 1 << 2    /* give the edges of breps, extrusions and surfaces too */
};

/* Zeroed options, or NULL, mean the defaults. Threads, the allocator and the other limits are those
 * that the asset was opened with. SDTF_UNLIMITED lifts a limit. */
typedef struct sdtf_geometry_options {
    uint32_t flags;
    /* How often a SubD is subdivided, up to 10; by default as `tolerance` asks, up to 6. */
    uint32_t subd_level;
    /* How far a line or triangle may lie from the curved shape that it stands for, in the object's
     * own coordinates; by default a five-hundredth of a Rhino object's size, and else what `angle`
     * gives. It is raised to the rounding of the coordinates. An edge may lie as far from its faces
     * as it does in the model. */
    double tolerance;
    /* How far a curve or surface may turn in one step, in degrees; 7.5, or 45 if `tolerance` is
     * set. */
    double angle;
    /* Bytes of inflated views that are kept while not in use; 32 MiB. The last one always is. */
    uint64_t max_cache;
    uint64_t max_vertices;  /* of one item, not counting instances; 50 million */
    uint64_t max_instances; /* of all shapes of one item; a million */
    /* Of one object that is meshed here; ten million. It limits the work on that object too. Work
     * that gives no vertices also counts towards `max_vertices`. */
    uint64_t max_triangles;
    /* Both are optional, get `user`, and serve the calls that read many items. `note` is told at
     * the end what was skipped, a line for each reason. `progress` counts items; any status
     * but SDTF_OK from it stops the call and becomes its result. */
    sdtf_note_fn note;
    sdtf_status (*progress)(void *user, uint64_t done, uint64_t total, sdtf_error *error);
    void *user;
    uint64_t reserved[8];
} sdtf_geometry_options;

/* The options, and the views that have been inflated and indexed. Opening reads nothing. */
typedef struct sdtf_geometry sdtf_geometry;

SDTF_API sdtf_status sdtf_geometry_open(const sdtf_asset *asset,
                                        const sdtf_geometry_options *options, sdtf_geometry **out,
                                        sdtf_error *error);
SDTF_API void sdtf_geometry_close(sdtf_geometry *geometry);

/* ---- Shapes --------------------------------------------------------------------------------- */

typedef enum sdtf_shape_kind {
    SDTF_SHAPE_POINTS = 0,
    SDTF_SHAPE_LINES = 1,
    SDTF_SHAPE_TRIANGLES = 2
} sdtf_shape_kind;

/* Vertex i lies at origin + positions[3 * i ...], moved by each of the instances. All numbers are
 * finite, and all indices in range. */
typedef struct sdtf_shape {
    sdtf_shape_kind kind;
    uint32_t vertex_count;  /* 1 at least */
    sdtf_xyz origin;        /* the middle of `bounds` */
    const float *positions; /* 3 a vertex */
    const double *doubles;  /* the same with the origin added; NULL without SDTF_GEOMETRY_DOUBLES */
    const float *normals;   /* 3 a vertex, of length 1; NULL unless the kind is triangles */
    const uint8_t *colors;  /* red, green, blue and opacity of each vertex, in sRGB; or NULL */
    const float *uvs;       /* 2 a vertex, with v upwards; or NULL */
    uint32_t triangle_count, polyline_count;
    const uint32_t *indices; /* 3 a triangle, anticlockwise as seen from its front */
    /* Polyline i has the vertices from starts[i] to starts[i + 1] - 1. A closed one ends with a
     * copy of its first. */
    const uint32_t *starts;
    sdtf_bounding_box bounds; /* before any instance moves it */
    /* From blocks and the item's `transform` attribute; with neither, one identity. */
    const sdtf_transform *instances;
    uint32_t instance_count;
    bool has_color;
    bool symbol;      /* lines that are not measured: edges, or a vector, ray or plane */
    bool edges;       /* lines that are the edges of a brep, extrusion or surface */
    bool solid;       /* private */
    sdtf_color color; /* the item's Color attribute, else that of the Rhino object or its layer */
    const char *name; /* of the Rhino object, in UTF-8; "" if there is none */
    /* Shapes of one sdtf_geometry with the same key have the same vertices, so that a block needs
     * to reach the GPU only once. It is 0 if nothing is known. */
    uint64_t key;
    void *allocations[2]; /* private */
    uint64_t reserved[6];
} sdtf_shape;

/* An object, or a part of one, that is not drawn. */
typedef struct sdtf_skip {
    /* SDTF_ERROR_UNSUPPORTED for what has no shape or cannot be meshed; else the kind of fault. */
    sdtf_status status;
    sdtf_index view; /* that holds it, or SDTF_NONE */
    uint64_t offset; /* of the fault in the decoded view, else in the file; or SDTF_NO_OFFSET */
    char id[40];     /* of the Rhino object; "" if there is none */
    char cause[200];
    uint64_t reserved[2];
} sdtf_skip;

/* With no shape and no skip, the item is no geometry: a number, a picture or a null, say. */
typedef struct sdtf_shapes {
    sdtf_index item;
    size_t count, skip_count;
    const sdtf_shape *shapes;
    const sdtf_skip *skips;
    uint64_t reserved[4];
} sdtf_shapes;

/* Decodes one item, and no other object of its view. Free the result with sdtf_shapes_free; it may
 * outlive the asset. The call fails, and leaves nothing to free, only if the index is out of range,
 * memory runs out, or bytes cannot be read. */
SDTF_API sdtf_status sdtf_get_shapes(sdtf_geometry *geometry, sdtf_index item, sdtf_shapes *out,
                                     sdtf_error *error);
SDTF_API void sdtf_shapes_free(sdtf_shapes *shapes);

/* The shapes are valid during the callback. Any status but SDTF_OK stops the call and becomes its
 * result. */
typedef sdtf_status (*sdtf_shapes_fn)(void *user, const sdtf_shapes *shapes, sdtf_error *error);

/* Decodes the selected items (all, if `selection` is NULL) on the asset's threads, and passes those
 * that are geometry to the callback on the calling thread. The order is fixed: values by index,
 * then each view's items by index, so that a view is inflated once. Besides the cache and 12 bytes
 * an item, it holds 16 MiB of finished shapes, and for each thread an item and up to two views. */
SDTF_API sdtf_status sdtf_read_shapes(sdtf_geometry *geometry, const sdtf_selection *selection,
                                      sdtf_shapes_fn callback, void *user, sdtf_error *error);

/* ---- Measuring ------------------------------------------------------------------------------ */

/* Of the lines and triangles as they are drawn, every instance counted. Zero it to start. */
typedef struct sdtf_measures {
    uint64_t items;   /* that have a shape */
    uint64_t skipped; /* objects */
    uint64_t triangles;
    double length;   /* of polylines */
    double area;     /* of triangles */
    double volume;   /* of closed shapes */
    bool has_bounds; /* false while nothing but symbols has been added */
    sdtf_bounding_box bounds;
    uint64_t reserved[4];
} sdtf_measures;

/* Adds an item's figures to `sum`. They are taken from the doubles, if the shapes have them. */
SDTF_API void sdtf_shapes_measure(const sdtf_shapes *shapes, sdtf_measures *sum);

/* `group` is as in sdtf_totals_row. Any status but SDTF_OK stops the call. */
typedef sdtf_status (*sdtf_measures_fn)(void *user, const sdtf_value *group,
                                        const sdtf_measures *measures, sdtf_error *error);

/* As sdtf_get_totals, with the measures of each group's places. options.attribute must be NULL. It
 * needs the table layer. */
SDTF_API sdtf_status sdtf_get_measures(sdtf_geometry *geometry, const sdtf_filter *filter,
                                       const sdtf_totals_options *options,
                                       sdtf_measures_fn callback, void *user, sdtf_measures *all,
                                       sdtf_error *error);

/* ---- Rhino objects -------------------------------------------------------------------------- */

typedef struct sdtf_user_string {
    const char *key, *value;
} sdtf_user_string;

/* The texts are NUL-terminated UTF-8, and "" where the object has none. */
typedef struct sdtf_rhino_object {
    sdtf_type type;      /* the rhino.* hint that fits it, or SDTF_TYPE_DATA */
    const char *id;      /* as an accessor names it */
    const char *summary; /* "mesh, 1,204 faces" */
    const char *name;
    const char *layer; /* with its parents: "Walls::Outer" */
    bool has_color;
    sdtf_color color; /* its own or its layer's, whichever Rhino shows */
    const sdtf_user_string *user_strings;
    size_t user_string_count;
    const char *fault; /* why not all of this could be read; "" if it could */
    uint64_t reserved[6];
} sdtf_rhino_object;

/* The object is valid during the callback. Any status but SDTF_OK stops the call. */
typedef sdtf_status (*sdtf_rhino_fn)(void *user, const sdtf_rhino_object *object,
                                     sdtf_error *error);

/* Calls back for an item's Rhino object, without decoding its shape. An item whose accessor has no
 * id is the whole model: every object that is not part of a block. Any other item has none. */
SDTF_API sdtf_status sdtf_describe_item(sdtf_geometry *geometry, sdtf_index item,
                                        sdtf_rhino_fn callback, void *user, sdtf_error *error);

/* The same for the whole model in the bytes of a 3dm file. `options` may be NULL. */
SDTF_API sdtf_status sdtf_describe_3dm(sdtf_bytes file, const sdtf_options *options,
                                       sdtf_rhino_fn callback, void *user, sdtf_error *error);

/* ---- glb and OBJ ---------------------------------------------------------------------------- */

enum { SDTF_EXPORT_MERGE = 1 << 0 /* glb: a few large meshes, with no tree and no attributes */ };

/* Zeroed options, or NULL, mean the defaults. */
typedef struct sdtf_export_options {
    uint32_t flags;
    double scale; /* of all coordinates, such as 0.001 from millimetres to glTF's metres; 1 */
    uint64_t reserved[6];
} sdtf_export_options;

/* Each writes the shapes of every place that sdtf_walk_open would visit. If there are none, it
 * fails with SDTF_ERROR_NOT_FOUND and leaves the output as it was. A glb has Y up, and a node for
 * each chunk, branch and item that leads to a shape; in its text, U+0000 and half a surrogate pair
 * become U+FFFD. An OBJ keeps Z up, and has an `o` a place, view by view. */
SDTF_API sdtf_status sdtf_write_glb(sdtf_geometry *geometry, const sdtf_filter *filter,
                                    sdtf_output output, const sdtf_export_options *options,
                                    sdtf_error *error);
SDTF_API sdtf_status sdtf_write_obj(sdtf_geometry *geometry, const sdtf_filter *filter,
                                    sdtf_output output, const sdtf_export_options *options,
                                    sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
