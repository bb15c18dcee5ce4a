/* A model that is being edited.
 *
 * Every vertex, wire and face has an id that it keeps through all edits, and an edge has that of
 * the vertex that it starts at. Values and groups refer to ids, so no edit of the geometry has to
 * mend them: saving passes over what is gone.
 *
 * An edit checks and allocates first, and changes what exists only when nothing can fail any more.
 * What it has appended by then, sdtf_gs_end_edit takes back. */
#ifndef SDTF_GS_EDIT_EDITOR_H
#define SDTF_GS_EDIT_EDITOR_H

#include "layers/geometry/math/map.h"
#include "layers/geometry/math/polygon.h"
#include "layers/geometry/math/transforms.h"
#include "layers/gs/model.h"
#include "layers/write/spool.h"

typedef SDTF_ARRAY_OF(sdtf_xyz) gs_positions;

/* ---- Objects ---- */

typedef struct gs_corner {
    sdtf_index point;
    uint32_t id;
} gs_corner;

/* A wire or face. It ends where the next begins. */
typedef struct gs_ring {
    uint32_t id, first_corner, first_edge;
} gs_ring;

/* An object, in one allocation. */
typedef struct gs_body {
    uint64_t settled; /* the editor's `deletions` when it was last made to fit them */
    bool welded;      /* since then */
    bool pooled;      /* it lies in one of the editor's `pools` */
    uint32_t type, wires, faces;
    uint32_t parameters;  /* a word: the list of those that follow the type and the frame; or 0 */
    sdtf_gs_frame *frame; /* or NULL; its origin is not used */
    gs_ring *rings;       /* the wires, the faces, and one more for the end of the last */
    gs_corner *corners;
} gs_body;

typedef struct gs_stroke {
    uint32_t id, end; /* among the corners */
    bool closed;
} gs_stroke;

/* An edge of a face, while its wires are sought: the point at its end, and the next of a list. */
typedef struct gs_side {
    uint32_t to, link;
} gs_side;

/* The wires or the faces of the next object. An id of SDTF_NONE is still to be given. */
typedef struct gs_sketch {
    SDTF_ARRAY_OF(gs_corner) corners;
    SDTF_ARRAY_OF(gs_stroke) rings;
} gs_sketch;

/* ---- Names, values, attributes and groups ---- */

/* A scope is a level, for the names of its attributes, or one of these. */
enum { GS_GROUPS = SDTF_GS_LEVELS, GS_VALUES };

/* JSON that is stored once. Word 0 is no value. */
typedef struct gs_word {
    size_t offset, size;
    uint32_t scope;
    union {
        sdtf_index holder; /* of a name: the last that had it */
        uint32_t metadata; /* of a value: the word that the metadata has under it as a key */
    };
} gs_word;

/* The first holders: the three of gs_owner that a model has once, and the metadata. */
enum { GS_METADATA = GS_IN_ATTRIBS + 1, GS_FIRST_NAMED };

/* An attribute or a group, by the scope of its name. */
typedef struct gs_holder {
    uint32_t name;
    bool deleted;
    bool is_parent;    /* or was one */
    bool marked;       /* for a conversion, while it fills the editor */
    sdtf_index parent; /* may be deleted: ask sdtf_gs_parent */
    sdtf_gs_data_type type;
    gs_numbers cells; /* the word of each id; past the end there are none */
} gs_holder;

/* A kind of fact is a level, for a member of a group, or one of these. A field is a member of the
 * holder's JSON object that is not the format's own. */
enum { GS_PROPERTY = SDTF_GS_LEVELS, GS_FIELD, GS_FACT_KINDS };

/* The last fact about a key counts, and a value of 0 takes it away. */
typedef struct gs_fact {
    sdtf_index holder;
    uint32_t kind, key, value; /* an id and 1, or two words */
} gs_fact;

/* ---- The editor ---- */

struct sdtf_gs_editor {
    sdtf_job job; /* has no output: it is there for the spool */
    sdtf_task *task;
    sdtf_note_fn note;
    void *note_user;

    gs_positions points;             /* x is NaN if it is deleted */
    SDTF_ARRAY_OF(gs_body *) bodies; /* NULL if it is deleted */
    SDTF_ARRAY_OF(char *) pools;     /* of small objects, as they were first made */
    size_t pool_used, pool_size;     /* of the last */
    uint64_t deletions;              /* counts the edits that deleted points */
    uint32_t ids[SDTF_GS_LEVELS];    /* given so far: to vertices, wires and faces */
    SDTF_ARRAY_OF(char) text;
    SDTF_ARRAY_OF(gs_word) words;
    sdtf_map dictionary;
    SDTF_ARRAY_OF(gs_holder) holders;
    SDTF_ARRAY_OF(gs_fact) facts;
    struct {
        size_t points, bodies, holders, facts;
    } before; /* the edit that is under way */

    /* Room to work in. */
    gs_sketch wires, faces;
    gs_numbers marks[2]; /* by point; all SDTF_NONE between uses */
    gs_numbers listed;
    SDTF_ARRAY_OF(gs_side) sides;
    sdtf_polygon polygon;
    sdtf_spool spool;
    SDTF_ARRAY_OF(char) json;
};

static inline bool gs_ok(const sdtf_gs_editor *e)
{
    return sdtf_task_ok(e->task);
}

static inline bool gs_is_live(const sdtf_gs_editor *e, sdtf_index point)
{
    return point < e->points.count && !isnan(e->points.data[point].x);
}

static inline bool gs_is_finite(sdtf_xyz p)
{
    return isfinite(p.x) && isfinite(p.y) && isfinite(p.z);
}

static inline uint32_t gs_id_count(const sdtf_gs_editor *e, sdtf_gs_level level)
{
    return level == SDTF_GS_POINTS    ? (uint32_t)e->points.count
           : level == SDTF_GS_OBJECTS ? (uint32_t)e->bodies.count
                                      : e->ids[level == SDTF_GS_EDGES ? SDTF_GS_VERTICES : level];
}

/* Takes NULL. */
static inline void gs_free_body(gs_body *body)
{
    if (body && !body->pooled)
        sdtf_free(body);
}

static inline bool gs_is_closed(const gs_ring *ring)
{
    return ring[1].first_edge - ring->first_edge == ring[1].first_corner - ring->first_corner;
}

static inline uint32_t gs_corner_count(const gs_body *body)
{
    return body->rings[body->wires + body->faces].first_corner;
}

/* ---- lifetime.c ---- */

/* An empty editor, or NULL. `options` may be NULL. */
sdtf_gs_editor *sdtf_gs_new_editor(const sdtf_write_options *options, sdtf_status *status,
                                   sdtf_error *error);

/* Around each public edit. In between, every function does nothing once the task has failed. */
void sdtf_gs_begin_edit(sdtf_gs_editor *e);
sdtf_status sdtf_gs_end_edit(sdtf_gs_editor *e, sdtf_error *error);

/* Each fails the task, and is false, if the caller's argument is wrong. */
bool sdtf_gs_check_list(sdtf_gs_editor *e, const void *list, size_t count, const char *what);
bool sdtf_gs_check_level(sdtf_gs_editor *e, sdtf_gs_level level);
bool sdtf_gs_check_points(sdtf_gs_editor *e, const sdtf_index *points, size_t count);
bool sdtf_gs_check_positions(sdtf_gs_editor *e, const sdtf_xyz *positions, size_t count);

/* Fails the task: the point or object is deleted, or has never been. */
SDTF_COLD void sdtf_gs_fail_missing(sdtf_gs_editor *e, sdtf_gs_level level, sdtf_index index);

/* Adds deleted points or objects, until there are `count`. */
bool sdtf_gs_make_slots(sdtf_gs_editor *e, sdtf_gs_level level, uint64_t count);

/* Returns its number. */
sdtf_index sdtf_gs_add_point(sdtf_gs_editor *e, sdtf_xyz position);

/* Makes both `marks` as long as the points. */
bool sdtf_gs_make_marks(sdtf_gs_editor *e);

/* ---- words.c ---- */

static inline sdtf_string gs_text(const char *text)
{
    return (sdtf_string){text, strlen(text), false};
}

/* The word for a value, which is added if it is new. Values that differ only in spelling, such as 1
 * and 1.0, have one. 0 for an absent value. */
uint32_t sdtf_gs_word(sdtf_gs_editor *e, uint32_t scope, const sdtf_value *value);

/* It lasts until the next word is added. */
sdtf_value sdtf_gs_word_value(const sdtf_gs_editor *e, uint32_t word);
sdtf_string sdtf_gs_word_name(const sdtf_gs_editor *e, uint32_t word);

/* The word of the JSON that was put in the spool. */
uint32_t sdtf_gs_take_word(sdtf_gs_editor *e, uint32_t scope);

/* The word of a datum, of a name that a caller gives, and of a name that was read from JSON. */
uint32_t sdtf_gs_datum_word(sdtf_gs_editor *e, uint32_t scope, sdtf_datum datum);
uint32_t sdtf_gs_text_word(sdtf_gs_editor *e, uint32_t scope, const char *name);
uint32_t sdtf_gs_string_word(sdtf_gs_editor *e, uint32_t scope, const sdtf_string *name);

/* The word of the list of the elements that are left; 0 if there are none. */
uint32_t sdtf_gs_rest_word(sdtf_gs_editor *e, sdtf_iterator elements);

/* ---- holders.c ---- */

/* The live attribute or group of that name, or SDTF_NONE. */
sdtf_index sdtf_gs_find_holder(const sdtf_gs_editor *e, uint32_t name);

/* The same, which is added if there is none. SDTF_NONE only after a failure. */
sdtf_index sdtf_gs_holder(sdtf_gs_editor *e, uint32_t name);

/* Also fails the task if an attribute of that name has another type. */
sdtf_index sdtf_gs_typed_holder(sdtf_gs_editor *e, uint32_t name, sdtf_gs_data_type type);

static inline bool gs_is_in_scope(const sdtf_gs_editor *e, size_t holder, uint32_t scope)
{
    return holder >= GS_FIRST_NAMED && !e->holders.data[holder].deleted &&
           e->words.data[e->holders.data[holder].name].scope == scope;
}

/* `parent` may be SDTF_NONE. */
static inline void gs_nest(sdtf_gs_editor *e, sdtf_index group, sdtf_index parent)
{
    e->holders.data[group].parent = parent;
    if (parent != SDTF_NONE)
        e->holders.data[parent].is_parent = true;
}

/* The nearest live group above one, or SDTF_NONE. */
sdtf_index sdtf_gs_parent(sdtf_gs_editor *e, sdtf_index group);

/* A null is no value. */
void sdtf_gs_set_cell(sdtf_gs_editor *e, sdtf_index attribute, uint32_t id, uint32_t word);

static inline uint32_t gs_cell(const gs_holder *attribute, uint32_t id)
{
    return id < attribute->cells.count ? attribute->cells.data[id] : 0;
}

/* ---- facts.c ---- */

void sdtf_gs_add_fact(sdtf_gs_editor *e, sdtf_index holder, uint32_t kind, uint32_t key,
                      uint32_t value);

/* A property or field whose name and value were read from JSON. */
void sdtf_gs_add_pair(sdtf_gs_editor *e, sdtf_index holder, uint32_t kind, const sdtf_string *name,
                      const sdtf_value *value);

/* What a model's root has besides its geometry, attributes and groups. Either may be absent. */
void sdtf_gs_add_head(sdtf_gs_editor *e, const sdtf_value *metadata, const sdtf_value *skins);

/* Leaves only the facts that count, by holder, each where its key was added. The edit that calls it
 * must add none. */
void sdtf_gs_tidy_facts(sdtf_gs_editor *e);

/* ---- sketch.c, wires.c ---- */

static inline void gs_clear_sketches(sdtf_gs_editor *e)
{
    e->wires.corners.count = e->wires.rings.count = 0;
    e->faces.corners.count = e->faces.rings.count = 0;
}

static inline void gs_add_corner(sdtf_gs_editor *e, gs_sketch *sketch, sdtf_index point,
                                 uint32_t id)
{
    SDTF_PUSH(e->task, sketch->corners, (gs_corner){point, id});
}

static inline uint32_t gs_ring_start(const gs_sketch *sketch, size_t ring)
{
    return ring ? sketch->rings.data[ring - 1].end : 0;
}

/* Ends the ring of the corners since the last one, of which there is one at least. */
static inline void gs_end_ring(sdtf_gs_editor *e, gs_sketch *sketch, bool closed, uint32_t id)
{
    SDTF_PUSH(e->task, sketch->rings, (gs_stroke){id, (uint32_t)sketch->corners.count, closed});
}

/* The faces from `first` on are an outline and its holes. This puts triangles in their place, which
 * `polygon` then lists by corner, and adds a point wherever rings cross. */
void sdtf_gs_fill_face(sdtf_gs_editor *e, size_t first);

/* Makes an object of both sketches, and empties them. `frame` may be NULL. */
gs_body *sdtf_gs_make_body(sdtf_gs_editor *e, uint32_t type, const sdtf_gs_frame *frame,
                           uint32_t parameters);

/* The same as the next object. Returns its number. */
sdtf_index sdtf_gs_add_body(sdtf_gs_editor *e, uint32_t type, const sdtf_gs_frame *frame,
                            uint32_t parameters);

/* How many parts an object has on a level between points and objects, and the id of one. */
uint32_t sdtf_gs_part_count(const gs_body *body, sdtf_gs_level level);
uint32_t sdtf_gs_part_id(const gs_body *body, sdtf_gs_level level, uint32_t part);

/* Sketches the naked edges of the sketched faces as wires. */
void sdtf_gs_find_wires(sdtf_gs_editor *e);

/* ---- settle.c ---- */

/* A live object, without the vertices of deleted points. Else NULL, and the task has failed. */
gs_body *sdtf_gs_body(sdtf_gs_editor *e, sdtf_index object);

/* Does that for all objects. */
bool sdtf_gs_settle(sdtf_gs_editor *e);

/* ---- frames.c ---- */

/* How many axes the parameters of a type have, and whether angles follow. */
static inline uint32_t gs_axis_count(uint32_t type)
{
    return type == SDTF_GS_ACORN ? 0 : type == SDTF_GS_RAY ? 1 : 3;
}

static inline bool gs_has_angles(uint32_t type)
{
    return type == SDTF_GS_CIRCLE || type == SDTF_GS_ELLIPSE;
}

/* Makes a frame whole from its first axis and another direction, as sdtf_gs_new_object has them.
 * False if they span no plane, or a number is not finite. */
bool sdtf_gs_complete_frame(uint32_t type, sdtf_gs_frame *frame);

/* False if the transform flattens it, or takes it to infinity. A circle may become an ellipse. */
bool sdtf_gs_turn_frame(const sdtf_transform *transform, uint32_t *type, sdtf_gs_frame *frame);

/* A frame is damaged if it has null for a number, as the gs-json library saves a NaN. */
typedef enum gs_framing { GS_NO_FRAME, GS_DAMAGED_FRAME, GS_WHOLE_FRAME } gs_framing;

/* Reads [type, parameters...]. `rest` gets those after a whole frame, or else after the type. */
gs_framing sdtf_gs_parse_frame(const sdtf_value *parameters, uint32_t type, sdtf_gs_frame *frame,
                               sdtf_iterator *rest);

/* ---- twins.c ---- */

/* For each position, the first one within `tolerance` that is its own twin. One whose x is NaN is
 * its own. NULL after a failure. */
uint32_t *sdtf_gs_find_twins(sdtf_task *task, const sdtf_xyz *positions, size_t count,
                             double tolerance);

/* ---- weld.c ---- */

/* Deletes the points that no object uses, but for those that `kept` marks. It may be NULL. */
uint32_t sdtf_gs_delete_unused(sdtf_gs_editor *e, const bool *kept);

/* ---- import.c ---- */

/* Adds a model of the released layout. If the editor is `new`, it takes all of it and its numbers.
 */
void sdtf_gs_import(sdtf_gs_editor *e, const sdtf_gs_model *model, bool is_new);

#endif
