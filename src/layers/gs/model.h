/* An open model: flat tables that both layouts fill. */
#ifndef SDTF_GS_MODEL_H
#define SDTF_GS_MODEL_H

#include "layers/gs/tables.h"
#include "reader/base/names.h"
#include "reader/json/text.h"

#include <math.h>

/* Checked JSON, by its place in the text. A size of 0 is no value. */
typedef struct gs_span {
    uint32_t offset, size;
} gs_span;

/* A run of vertices: a wire, a face, or a draft's vertex entity. It ends where the next begins, and
 * is closed if it has as many edges as vertices. */
typedef struct gs_loop {
    uint32_t first_vertex, first_edge, object;
} gs_loop;

/* Its loops are its wires and then its faces; a draft's face is its first wire. */
typedef struct gs_object {
    uint32_t first_loop, first_wire, first_face;
    uint32_t type;  /* SDTF_NONE if it is deleted */
    uint32_t frame; /* or SDTF_NONE */
    gs_span parameters;
} gs_object;

typedef struct gs_value {
    gs_span span;
    uint32_t attribute;
} gs_value;

typedef struct gs_member {
    sdtf_string name;
    gs_span value;
} gs_member;

/* What a JSON object of the file stands for. A draft's "geometry" and "semantics" count as "geom"
 * and "attribs". */
typedef enum gs_owner {
    GS_IN_ROOT,
    GS_IN_GEOM,
    GS_IN_ATTRIBS,
    GS_IN_ATTRIBUTE,
    GS_IN_GROUP
} gs_owner;

/* A property that neither layout defines. */
typedef struct gs_unknown {
    gs_member member;
    gs_owner owner;
    sdtf_index index; /* of the attribute or group */
} gs_unknown;

typedef struct gs_group {
    sdtf_string name, uuid;
    gs_span json;
    sdtf_index parent;
    sdtf_gs_range members[SDTF_GS_LEVELS], properties;
    const char *parent_at, *children_at; /* in the text; read once all names are known */
} gs_group;

/* The draft's three arrays of entities. */
enum { GS_VERTEX_ENTITIES, GS_WIRE_ENTITIES, GS_FACE_ENTITIES, GS_ENTITY_KINDS };

/* The tables named "lists" are made by sdtf_gs_make_lists. */
struct sdtf_gs_model {
    sdtf_source *source;
    sdtf_text text;
    sdtf_gs_info info;
    uint32_t counts[SDTF_GS_LEVELS];

    SDTF_ARRAY_OF(sdtf_xyz) positions;
    gs_numbers points;                /* the position of each, or SDTF_NONE */
    gs_numbers vertices;              /* the point of each */
    gs_numbers wires;                 /* the loop of each */
    gs_numbers faces;                 /* the loop of each */
    SDTF_ARRAY_OF(gs_loop) loops;     /* and one more, for the end of the last */
    SDTF_ARRAY_OF(gs_object) objects; /* and one more */
    SDTF_ARRAY_OF(sdtf_gs_frame) frames;
    SDTF_ARRAY_OF(sdtf_gs_point_set) point_sets;
    sdtf_gs_range entities[GS_ENTITY_KINDS]; /* objects */
    _Atomic(uint32_t *) vertex_lists;        /* by point; made on first use */

    SDTF_ARRAY_OF(sdtf_gs_attribute) attributes;
    SDTF_ARRAY_OF(gs_value) values; /* attribute by attribute */
    /* The released layout gives each entity a value in each attribute of its level: `cells` has a
     * column of them for each. The draft's are sparse, so they are listed by entity, rising. */
    sdtf_gs_range columns[SDTF_GS_LEVELS]; /* attributes */
    gs_numbers cells[SDTF_GS_LEVELS];      /* SDTF_NONE for no value */
    uint32_t *value_lists[SDTF_GS_LEVELS];

    SDTF_ARRAY_OF(gs_group) groups;
    gs_names group_names;
    gs_numbers group_order; /* children before their parents */
    uint32_t *child_lists;  /* by group */
    gs_numbers members[SDTF_GS_LEVELS];
    SDTF_ARRAY_OF(gs_member) properties;

    SDTF_ARRAY_OF(gs_unknown) unknown;
    uint32_t deleted_at_end[SDTF_GS_LEVELS];
    bool loose; /* it lacks a list, or has null for one, where the gs-json library needs that */

    /* In a part of a model (see survey.h), for points and objects: the file's number of each. */
    gs_numbers numbers[SDTF_GS_LEVELS];
    /* While it is surveyed, for those levels: the sdtf_type of each item; 0 if it is deleted. */
    const uint8_t *types[SDTF_GS_LEVELS];
};

static inline sdtf_index gs_number_of(const sdtf_gs_model *model, sdtf_gs_level level,
                                      sdtf_index index)
{
    return model->numbers[level].data ? model->numbers[level].data[index] : index;
}

static inline gs_span gs_span_of(const sdtf_gs_model *model, const char *begin, const char *end)
{
    return (gs_span){(uint32_t)(begin - model->text.data), (uint32_t)(end - begin)};
}

static inline sdtf_value gs_value_of(const sdtf_gs_model *model, gs_span span)
{
    if (span.size == 0)
        return (sdtf_value){0};
    const char *begin = model->text.data + span.offset;
    return sdtf_text_value(&model->text, begin, begin + span.size);
}

/* Not a number if the point is deleted. */
static inline sdtf_xyz gs_position(const sdtf_gs_model *model, sdtf_index point)
{
    uint32_t position = model->points.data[point];
    return position == SDTF_NONE ? (sdtf_xyz){NAN, NAN, NAN} : model->positions.data[position];
}

/* The vertices or the edges of the loops from `first` up to `end`. */
static inline sdtf_gs_range gs_loop_parts(const sdtf_gs_model *model, uint32_t first, uint32_t end,
                                          sdtf_gs_level level)
{
    const gs_loop *from = &model->loops.data[first], *to = &model->loops.data[end];
    if (level == SDTF_GS_EDGES)
        return (sdtf_gs_range){from->first_edge, to->first_edge - from->first_edge};
    return (sdtf_gs_range){from->first_vertex, to->first_vertex - from->first_vertex};
}

/* What some objects have on any level but that of points. */
sdtf_gs_range sdtf_gs_object_parts(const sdtf_gs_model *model, sdtf_gs_range objects,
                                   sdtf_gs_level level);

/* The object of an entity on any level but that of points. */
sdtf_index sdtf_gs_owner(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index index);

/* How many values an entity may have, and each of those, in the order of the attributes. It is NULL
 * where there is none, or null. */
uint32_t sdtf_gs_held_count(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index entity);
const gs_value *sdtf_gs_held(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index entity,
                             uint32_t position);

static inline bool gs_is_deleted(const sdtf_gs_model *model, sdtf_gs_level level, sdtf_index index)
{
    if (SDTF_UNLIKELY(model->types[level] != NULL))
        return model->types[level][index] == 0;
    return (level == SDTF_GS_POINTS && model->points.data[index] == SDTF_NONE) ||
           (level == SDTF_GS_OBJECTS && model->objects.data[index].type == SDTF_NONE);
}

/* The type of the item that an object becomes. It needs only the counts of its ranges. `frame` is
 * NULL if it has none. */
sdtf_type sdtf_gs_item_type(const sdtf_gs_object *object, const sdtf_gs_frame *frame);

/* Null fits every type, and so it does in a list. */
bool sdtf_gs_fits(const sdtf_value *value, sdtf_gs_data_type type);

/* The levels as files spell them, and then NULL. */
extern const char *const sdtf_gs_level_keys[];

/* "point", "vertex" and so on. */
const char *sdtf_gs_level_noun(sdtf_gs_level level);

/* SDTF_ERROR_RANGE, for a caller who asked for a `noun` that the model does not have. */
SDTF_COLD sdtf_status sdtf_gs_no_such(const char *noun, sdtf_index index, size_t count,
                                      sdtf_error *error);

/* SDTF_ERROR_NOT_FOUND, with the names that there are. */
SDTF_COLD sdtf_status sdtf_gs_not_found(const char *noun, const char *name, const sdtf_names *names,
                                        sdtf_error *error);

/* limits.max_visits, with its default filled in. */
uint64_t sdtf_gs_visit_limit(const sdtf_gs_model *model);

#endif
