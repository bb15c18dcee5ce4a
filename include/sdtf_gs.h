/* libsdtf: reading gs-JSON, in its released layout and its draft one, editing and writing it, and
 * converting it. The rules of sdtf.h hold here, and:
 *
 *  - Opening reads and checks the whole model, so a later call fails only on an index that is out
 *    of range (SDTF_ERROR_RANGE), or where it says otherwise.
 *  - The entities of each level are numbered from 0 through the whole model, in the file's order:
 *    object by object, and in an object its wires before its faces. Deleted points and objects
 *    keep their numbers.
 *  - What refers to nothing in a file that the gs-json library saved is left out, such as a vertex
 *    at a deleted point, or an attribute's entry for one. So every vertex has a live point, and
 *    every wire and face a vertex. An edge goes with the vertex that it starts at.
 *  - Lists, strings and values are valid until sdtf_gs_close.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_GS_H
#define SDTF_GS_H

#include "sdtf_geometry.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Opening -------------------------------------------------------------------------------- */

typedef struct sdtf_gs_model sdtf_gs_model;

/* These treat their input as sdtf_open, sdtf_open_fd, sdtf_open_memory and sdtf_open_source do.
 * Ranges and short attributes that expand to more than limits.max_visits entities, or 2^30, are
 * SDTF_ERROR_LIMIT. A model takes 28 bytes a point or object, 16 a wire or face, and 4 a vertex or
 * attribute value. */
SDTF_API sdtf_status sdtf_gs_open(const char *path, const sdtf_options *options,
                                  sdtf_gs_model **out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_open_fd(int fd, const sdtf_options *options, sdtf_gs_model **out,
                                     sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_open_memory(const void *data, size_t size, const sdtf_options *options,
                                         sdtf_gs_model **out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_open_source(sdtf_source *source, sdtf_gs_model **out,
                                         sdtf_error *error);
SDTF_API void sdtf_gs_close(sdtf_gs_model *model);

/* Reports all that is wrong with a model, as sdtf_validate_source does. Takes the source. */
SDTF_API sdtf_status sdtf_gs_validate_source(sdtf_source *source, sdtf_finding_fn callback,
                                             void *user, sdtf_report *report, sdtf_error *error);

/* ---- The model ------------------------------------------------------------------------------ */

typedef enum sdtf_gs_level {
    SDTF_GS_POINTS = 0,
    SDTF_GS_VERTICES = 1,
    SDTF_GS_EDGES = 2,
    SDTF_GS_WIRES = 3,
    SDTF_GS_FACES = 4,
    SDTF_GS_OBJECTS = 5
} sdtf_gs_level;

#define SDTF_GS_LEVELS 6

/* "points", "vertices", "edges", "wires", "faces" or "objects"; NULL past the last level. */
SDTF_API const char *sdtf_gs_level_name(sdtf_gs_level level);

/* One more than the last number on a level: deleted points and objects count. */
SDTF_API sdtf_index sdtf_gs_count(const sdtf_gs_model *model, sdtf_gs_level level);

typedef enum sdtf_gs_layout { SDTF_GS_RELEASED = 0, SDTF_GS_DRAFT = 1 } sdtf_gs_layout;

typedef struct sdtf_gs_info {
    sdtf_gs_layout layout;
    uint32_t counts[SDTF_GS_LEVELS]; /* by level, without what is deleted */
    uint32_t attributes, groups, point_sets;
    sdtf_bounding_box bounds; /* of the live points; NaN if there are none */
    sdtf_string filetype, uuid, location;
    sdtf_value version; /* a string, or in the draft a number */
    sdtf_value crs;     /* such as {"epsg":3857} */
    sdtf_value metadata, skins;
    sdtf_value json;    /* the whole model */
    uint64_t omissions; /* places where something was left out; validation warns of each */
    uint64_t reserved[7];
} sdtf_gs_info;

SDTF_API void sdtf_gs_get_info(const sdtf_gs_model *model, sdtf_gs_info *out);

/* ---- Geometry ------------------------------------------------------------------------------- */

/* The numbers from `first` to `first + count - 1`. */
typedef struct sdtf_gs_range {
    sdtf_index first;
    uint32_t count;
} sdtf_gs_range;

typedef struct sdtf_gs_list {
    const sdtf_index *indices;
    uint32_t count;
} sdtf_gs_list;

typedef struct sdtf_gs_point {
    sdtf_index index;
    bool deleted;
    sdtf_index position_index; /* points that share a position have the same; NONE if deleted */
    sdtf_xyz position;         /* in the model's coordinates; NaN if deleted */
    uint64_t reserved[2];
} sdtf_gs_point;

/* A point set of the draft layout. Its points' positions have the transform applied. */
typedef struct sdtf_gs_point_set {
    sdtf_index index;
    uint32_t dimensions; /* 2 if no point of it has a third coordinate, else 3 */
    sdtf_gs_range points;
    /* By row, as the file has it: the translation is rows[0][3], rows[1][3] and rows[2][3]. An sdTF
     * transform is by column, so transpose this one before you write it as one, and give
     * sdtf_transform_get its column first. */
    sdtf_transform transform;
    uint64_t reserved[2];
} sdtf_gs_point_set;

/* The numbers are the format's. A file may use others. */
enum {
    SDTF_GS_ACORN = 0,
    SDTF_GS_RAY = 1,
    SDTF_GS_PLANE = 2,
    SDTF_GS_CIRCLE = 3,
    SDTF_GS_ELLIPSE = 4,
    SDTF_GS_POLYLINE = 100,
    SDTF_GS_NURBS_CURVE = 120,
    SDTF_GS_BEZIER_CURVE = 121,
    SDTF_GS_POLYMESH = 200, /* in the draft, a polygon */
    SDTF_GS_NURBS_SURFACE = 220,
    SDTF_GS_BEZIER_SURFACE = 221
};

/* Such as "polymesh" or "nurbs-curve"; "unknown" for any other number. */
SDTF_API const char *sdtf_gs_type_name(uint32_t type);

typedef struct sdtf_gs_object {
    sdtf_index index;
    bool deleted;  /* then it has nothing, and its type is SDTF_NONE */
    uint32_t type; /* SDTF_GS_POLYMESH and so on */
    sdtf_gs_range vertices, edges, wires, faces;
    const sdtf_index *points; /* of each of its vertices */
    sdtf_value parameters; /* raw: [type, ...], or a draft entity's third element if it has one */
    uint64_t reserved[4];
} sdtf_gs_object;

/* Where an acorn, ray, plane, circle or ellipse lies. The lengths of the first two axes are the
 * radii. A ray has only the first, its direction, and an acorn none: the others are zero. */
typedef struct sdtf_gs_frame {
    sdtf_xyz origin, axes[3];
    bool has_angles;      /* it is an arc */
    sdtf_interval angles; /* in degrees, from the first axis towards the second */
    uint64_t reserved[2];
} sdtf_gs_frame;

/* Edge i runs from vertex i to the next; the last edge of a closed wire ends at the first. */
typedef struct sdtf_gs_wire {
    sdtf_index index, object;
    bool closed;
    sdtf_gs_range vertices, edges;
    const sdtf_index *points; /* of each of its vertices */
    uint64_t reserved[2];
} sdtf_gs_wire;

/* A face is closed. In the draft layout its vertices and edges are those of its object's first
 * wire, and the other wires are its holes. */
typedef struct sdtf_gs_face {
    sdtf_index index, object;
    sdtf_gs_range vertices, edges;
    const sdtf_index *points; /* of each of its vertices */
    sdtf_gs_range holes;      /* wires */
    uint64_t reserved[2];
} sdtf_gs_face;

/* In both, `wire` and `face` are what it is part of, or SDTF_NONE. */
typedef struct sdtf_gs_edge {
    sdtf_index index, object, wire, face;
    sdtf_index vertices[2], points[2]; /* at its start and its end */
    uint64_t reserved[2];
} sdtf_gs_edge;

typedef struct sdtf_gs_vertex {
    sdtf_index index, object, wire, face;
    sdtf_index point;
    uint64_t reserved[2];
} sdtf_gs_vertex;

SDTF_API sdtf_status sdtf_gs_get_point(const sdtf_gs_model *model, sdtf_index index,
                                       sdtf_gs_point *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_point_set(const sdtf_gs_model *model, sdtf_index index,
                                           sdtf_gs_point_set *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_object(const sdtf_gs_model *model, sdtf_index index,
                                        sdtf_gs_object *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_wire(const sdtf_gs_model *model, sdtf_index index,
                                      sdtf_gs_wire *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_face(const sdtf_gs_model *model, sdtf_index index,
                                      sdtf_gs_face *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_edge(const sdtf_gs_model *model, sdtf_index index,
                                      sdtf_gs_edge *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_get_vertex(const sdtf_gs_model *model, sdtf_index index,
                                        sdtf_gs_vertex *out, sdtf_error *error);

/* Fails with SDTF_ERROR_TYPE for an object of any other type, or whose origin or axes are lost. */
SDTF_API sdtf_status sdtf_gs_get_frame(const sdtf_gs_model *model, sdtf_index object,
                                       sdtf_gs_frame *out, sdtf_error *error);

/* The positions of `count` points, such as a face's, into the caller's array. */
SDTF_API sdtf_status sdtf_gs_read_positions(const sdtf_gs_model *model, const sdtf_index *points,
                                            size_t count, sdtf_xyz *out, sdtf_error *error);

/* The vertices that use a point, in order. The first call builds an index, and so can run out of
 * memory. */
SDTF_API sdtf_status sdtf_gs_point_vertices(const sdtf_gs_model *model, sdtf_index point,
                                            sdtf_gs_list *out, sdtf_error *error);

/* ---- Attributes and groups ------------------------------------------------------------------ */

typedef enum sdtf_gs_data_type {
    SDTF_GS_ANY = 0, /* the draft layout declares none */
    SDTF_GS_STRING = 1,
    SDTF_GS_NUMBER = 2,
    SDTF_GS_BOOLEAN = 3,
    SDTF_GS_STRINGS = 4,
    SDTF_GS_NUMBERS = 5,
    SDTF_GS_BOOLEANS = 6
} sdtf_gs_data_type;

/* "any", or as a file spells it, such as "number[]"; NULL past the last type. */
SDTF_API const char *sdtf_gs_data_type_name(sdtf_gs_data_type type);

typedef struct sdtf_gs_attribute {
    sdtf_index index;
    sdtf_gs_level level;
    sdtf_gs_data_type data_type;
    sdtf_string name, uuid;
    sdtf_value json;
    uint64_t reserved[4];
} sdtf_gs_attribute;

SDTF_API sdtf_status sdtf_gs_get_attribute(const sdtf_gs_model *model, sdtf_index index,
                                           sdtf_gs_attribute *out, sdtf_error *error);

/* Fails with SDTF_ERROR_NOT_FOUND, and lists the names that the level has. */
SDTF_API sdtf_status sdtf_gs_find_attribute(const sdtf_gs_model *model, sdtf_gs_level level,
                                            const char *name, sdtf_gs_attribute *out,
                                            sdtf_error *error);

/* The value that an entity of the attribute's level has; absent if it has none, or null. It may be
 * of another type than the attribute declares. */
SDTF_API sdtf_status sdtf_gs_attribute_value(const sdtf_gs_model *model, sdtf_index attribute,
                                             sdtf_index entity, sdtf_value *out, sdtf_error *error);

/* A group, or a collection of the draft layout. There a group can be the child of several, and
 * `parent` is the first of them. */
typedef struct sdtf_gs_group {
    sdtf_index index, parent; /* SDTF_NONE at the top */
    sdtf_string name, uuid;
    sdtf_gs_list children;
    sdtf_gs_list members[SDTF_GS_LEVELS]; /* its own, by level: in the file's order, each once */
    uint32_t properties;                  /* how many distinct names */
    sdtf_value json;
    uint64_t reserved[4];
} sdtf_gs_group;

SDTF_API sdtf_status sdtf_gs_get_group(const sdtf_gs_model *model, sdtf_index index,
                                       sdtf_gs_group *out, sdtf_error *error);

/* Fails with SDTF_ERROR_NOT_FOUND, and lists the names that exist. */
SDTF_API sdtf_status sdtf_gs_find_group(const sdtf_gs_model *model, const char *name,
                                        sdtf_gs_group *out, sdtf_error *error);

/* A group's properties by position, in the file's order. Of a repeated name the last counts. */
SDTF_API sdtf_status sdtf_gs_get_property(const sdtf_gs_model *model, sdtf_index group,
                                          uint32_t position, sdtf_string *name, sdtf_value *value,
                                          sdtf_error *error);

/* Fails with SDTF_ERROR_NOT_FOUND, and lists the names that the group has. */
SDTF_API sdtf_status sdtf_gs_find_property(const sdtf_gs_model *model, sdtf_index group,
                                           const char *name, sdtf_value *out, sdtf_error *error);

/* Any status but SDTF_OK stops the call and becomes its result. */
typedef sdtf_status (*sdtf_gs_entity_fn)(void *user, sdtf_gs_level level, sdtf_index index,
                                         sdtf_error *error);

/* Calls back for each entity that an entity index array names, such as [2,0,1,[0,-1,2]] in an
 * attribute's value. Fails with SDTF_ERROR_RECORD if it is none, SDTF_ERROR_RANGE if it leads
 * outside an entity, and SDTF_ERROR_UNSUPPORTED for a model of the released layout. */
SDTF_API sdtf_status sdtf_gs_resolve(const sdtf_gs_model *model, const sdtf_value *index_array,
                                     sdtf_gs_entity_fn callback, void *user, sdtf_error *error);

/* ---- Converting ----------------------------------------------------------------------------- */

/* Each fails with SDTF_ERROR_LIMIT if what the model shares, written out in each place, would pass
 * limits.max_visits. */

/* Writes the released layout. A model of that layout keeps its text, unless the gs-json library
 * could not load that; a draft is upgraded. `options` is as for sdtf_gs_editor_open. */
SDTF_API sdtf_status sdtf_gs_write(const sdtf_gs_model *model, sdtf_output output,
                                   const sdtf_write_options *options, sdtf_error *error);

/* An asset as a model, as sdtf_write_glb would write it as a glb. From an asset that was made of a
 * model, that model comes back. The geometry's `note` is told what gs-JSON cannot hold. */
SDTF_API sdtf_status sdtf_write_gs(sdtf_geometry *geometry, const sdtf_filter *filter,
                                   sdtf_output output, const sdtf_export_options *options,
                                   sdtf_error *error);

/* Writes Wavefront OBJ: a vertex for each live point, faces, lines, and objects and groups by
 * name. */
SDTF_API sdtf_status sdtf_gs_write_obj(const sdtf_gs_model *model, sdtf_output output,
                                       sdtf_error *error);

/* Adds the model to a writer, which the caller then finishes: the chunks "points", "objects" and
 * "groups", where there are any, and "model". The last has one json item: "layout", "metadata",
 * "skins", "attributes", "pointSets" (transforms by column), each "unknown" property with its
 * offset and owner, and where they are needed "deletedAtEnd" and the order of the "groups". An
 * attribute's name with U+0000 keeps its escapes. */
SDTF_API sdtf_status sdtf_gs_write_sdtf(const sdtf_gs_model *model, sdtf_writer *writer,
                                        sdtf_error *error);

/* The same as a binary sdTF in memory, opened with the model's options. Close it with sdtf_close;
 * it may outlive the model. */
SDTF_API sdtf_status sdtf_gs_to_asset(const sdtf_gs_model *model, sdtf_asset **out,
                                      sdtf_error *error);

/* Which items of that asset an excerpt holds. A count of 0 is no limit. */
typedef struct sdtf_gs_choice {
    sdtf_index item; /* only this one; or SDTF_NONE, for those that a walk meets first: */
    const char *chunk, *branch; /* as in sdtf_filter */
    uint64_t limit;
    uint32_t items_a_node, nodes_a_node; /* the rest of a node's children are passed over */
    uint64_t reserved[4];
} sdtf_gs_choice;

/* `asset` has every chunk and node of the whole, but only the first items of each. In place of the
 * others a list ends in stand-ins: a null for each of their types. */
typedef struct sdtf_gs_excerpt {
    const sdtf_asset *asset;
    const sdtf_index *numbers; /* by item: its index in the whole, or SDTF_NONE for a stand-in */
    const uint32_t
        *lengths[2];    /* by SDTF_CHUNKS or SDTF_NODES, and index: its items in the whole */
    sdtf_index items;   /* in the whole */
    uint64_t omissions; /* as in sdtf_gs_info, of what was read */
    uint64_t reserved[4];
} sdtf_gs_excerpt;

/* A first look at a large model, in a fraction of the time and memory. Of a model of more than 1
 * MiB it keeps a byte for each point and object that it leaves out, and need not check their
 * positions and attributes, or any topos. A draft, or a model in which it meets a fault, is loaded
 * whole. An item that is out of range is SDTF_ERROR_RANGE. Takes the source, even on failure. */
SDTF_API sdtf_status sdtf_gs_excerpt_open(sdtf_source *source, const sdtf_gs_choice *choice,
                                          sdtf_gs_excerpt **out, sdtf_error *error);
SDTF_API void sdtf_gs_excerpt_close(sdtf_gs_excerpt *excerpt);

/* ---- Building and editing ------------------------------------------------------------------- */

/* A model that can change. It belongs to one thread at a time, and keeps no pointer that it is
 * given.
 *
 *  - A call that fails changes nothing, and the editor can be used on.
 *  - Points and objects keep their numbers, and no number is used twice. One that does not exist,
 *    or is deleted, is SDTF_ERROR_RANGE. An unknown name is SDTF_ERROR_NOT_FOUND.
 *  - Values and membership of groups stay with their entity, and go when it goes. A mesh that loses
 *    or welds points gets new wires. A vertex there keeps what the old wire had at its point, and
 *    an edge goes with the vertex that it starts at.
 *  - What comes back through a pointer to a number is optional. */
typedef struct sdtf_gs_editor sdtf_gs_editor;

/* Starts with a copy of the model, or empty if that is NULL. Of the options, `limits`, `allocator`
 * and `note` count. The last is told what a draft, or a merged model, loses. */
SDTF_API sdtf_status sdtf_gs_editor_open(const sdtf_gs_model *model,
                                         const sdtf_write_options *options, sdtf_gs_editor **out,
                                         sdtf_error *error);
SDTF_API void sdtf_gs_editor_close(sdtf_gs_editor *editor);

/* Writes the released layout, with each position and value that is in use once. Metadata gets a
 * "filetype", a "version" and a "uuid" where it lacks them; the last is made from the points.
 * Editing can go on. */
SDTF_API sdtf_status sdtf_gs_editor_save(sdtf_gs_editor *editor, sdtf_output output,
                                         sdtf_error *error);

/* The model as it is now, to read or convert; it takes as long as saving and opening. Close it with
 * sdtf_gs_close. It may outlive the editor. */
SDTF_API sdtf_status sdtf_gs_editor_model(sdtf_gs_editor *editor, sdtf_gs_model **out,
                                          sdtf_error *error);

/* The new points are numbered from `first` on. */
SDTF_API sdtf_status sdtf_gs_add_points(sdtf_gs_editor *editor, const sdtf_xyz *positions,
                                        size_t count, sdtf_index *first, sdtf_error *error);

typedef struct sdtf_gs_new_object {
    uint32_t type;   /* SDTF_GS_POLYLINE, _POLYMESH, _RAY, _PLANE, _CIRCLE or _ELLIPSE */
    bool closed;     /* of a polyline, whose first point is not repeated */
    bool has_angles; /* a circle or ellipse is an arc */
    /* Those of a polyline, those of a polymesh ring after ring, or the one origin. */
    const sdtf_index *points;
    size_t point_count;
    /* How many points each ring of a polymesh has; without any, all are one ring. A ring is a face,
     * or a hole in the last face if `holes`, which is optional, says so. The format has no faces
     * with holes, so these become triangles. The wires are the edges that no face runs back along,
     * so wind all faces one way. */
    const uint32_t *rings;
    const bool *holes;
    size_t ring_count;
    /* A ray's direction; or the x axis, whose length is the radius, and another direction in the
     * plane, whose length is an ellipse's second radius. */
    sdtf_xyz axes[2];
    sdtf_interval angles; /* as in sdtf_gs_frame */
    uint64_t reserved[4];
} sdtf_gs_new_object;

SDTF_API sdtf_status sdtf_gs_add_object(sdtf_gs_editor *editor, const sdtf_gs_new_object *object,
                                        sdtf_index *out, sdtf_error *error);

/* Deletes points or objects. An object leaves its points. A point takes its vertices along, and so
 * any face with fewer than three left, any polyline with fewer than two, any polymesh without
 * faces, and any other object that uses it. */
SDTF_API sdtf_status sdtf_gs_delete(sdtf_gs_editor *editor, sdtf_gs_level level,
                                    const sdtf_index *indices, size_t count, sdtf_error *error);

SDTF_API sdtf_status sdtf_gs_move_points(sdtf_gs_editor *editor, const sdtf_index *points,
                                         const sdtf_xyz *positions, size_t count,
                                         sdtf_error *error);

/* Moves each point of the objects once, also for other objects that share it, and turns their axes.
 * A circle that is stretched becomes an ellipse. Fill the transform with sdtf_transform_set. */
SDTF_API sdtf_status sdtf_gs_transform(sdtf_gs_editor *editor, const sdtf_index *objects,
                                       size_t count, const sdtf_transform *transform,
                                       sdtf_error *error);

/* Replaces each point by the first remaining one that lies within `tolerance`, which gains its
 * groups, and the values that it lacks. Neighbours in a face or polyline that become one point
 * become one vertex. `count` gets how many points were deleted, here and below. */
SDTF_API sdtf_status sdtf_gs_weld(sdtf_gs_editor *editor, double tolerance, uint32_t *count,
                                  sdtf_error *error);

/* Deletes the points that no object uses. */
SDTF_API sdtf_status sdtf_gs_purge(sdtf_gs_editor *editor, uint32_t *count, sdtf_error *error);

/* Adds the live points and objects of a model, in their order, numbered from `first_point` and
 * `first_object` on. Attributes and groups of one name become one, and that model's parents and
 * properties win, but not its metadata. An attribute of another data type is SDTF_ERROR_TYPE. */
SDTF_API sdtf_status sdtf_gs_merge(sdtf_gs_editor *editor, const sdtf_gs_model *model,
                                   sdtf_index *first_point, sdtf_index *first_object,
                                   sdtf_error *error);

/* A point, an object, or a part of an object. */
typedef struct sdtf_gs_entity {
    sdtf_gs_level level;
    sdtf_index index; /* of the point or object */
    uint32_t part;    /* a vertex, edge, wire or face, counted from 0 in its object; else 0 */
} sdtf_gs_entity;

/* Defining an attribute again does nothing, or with another data type is SDTF_ERROR_TYPE. */
SDTF_API sdtf_status sdtf_gs_define_attribute(sdtf_gs_editor *editor, sdtf_gs_level level,
                                              const char *name, sdtf_gs_data_type type,
                                              sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_delete_attribute(sdtf_gs_editor *editor, sdtf_gs_level level,
                                              const char *name, sdtf_error *error);

/* The value's JSON must be of the attribute's data type. A null takes the value away. */
SDTF_API sdtf_status sdtf_gs_set_value(sdtf_gs_editor *editor, sdtf_gs_entity entity,
                                       const char *attribute, sdtf_datum value, sdtf_error *error);

/* Adds the group if it is new, and puts it in `parent`, or at the top if that is NULL. A group
 * inside itself is SDTF_ERROR_CYCLE. */
SDTF_API sdtf_status sdtf_gs_set_group(sdtf_gs_editor *editor, const char *name, const char *parent,
                                       sdtf_error *error);

/* Its members stay in the model, and its children go to its parent. */
SDTF_API sdtf_status sdtf_gs_delete_group(sdtf_gs_editor *editor, const char *name,
                                          sdtf_error *error);

/* Puts an entity in a group, or takes it out. */
SDTF_API sdtf_status sdtf_gs_set_member(sdtf_gs_editor *editor, const char *group,
                                        sdtf_gs_entity entity, bool member, sdtf_error *error);

/* A property takes any JSON. With a NULL group it is one of the metadata, such as "crs". Deleting
 * one that is not there does nothing. */
SDTF_API sdtf_status sdtf_gs_set_property(sdtf_gs_editor *editor, const char *group,
                                          const char *name, sdtf_datum value, sdtf_error *error);
SDTF_API sdtf_status sdtf_gs_delete_property(sdtf_gs_editor *editor, const char *group,
                                             const char *name, sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
