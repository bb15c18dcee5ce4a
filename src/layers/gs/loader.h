/* Filling a model from its text. Each sdtf_gs_read_* reads the one value at the cursor. */
#ifndef SDTF_GS_LOADER_H
#define SDTF_GS_LOADER_H

#include "layers/gs/model.h"
#include "layers/gs/reader.h"

/* A vertex that is left out of a loop, or a wire or face that is left out of an object. */
typedef struct gs_gap {
    uint32_t owner, slot; /* the slot is its position in the file's list */
} gs_gap;

typedef SDTF_ARRAY_OF(gs_gap) gs_gaps;

typedef struct gs_loader {
    gs_reader reader;
    sdtf_gs_model *model;
    /* In a draft, which entity has which value, in the order of the text. */
    gs_numbers holders[SDTF_GS_LEVELS], held[SDTF_GS_LEVELS];
    /* For each entity, one more than the last group that it joined. */
    uint32_t *joined[SDTF_GS_LEVELS];
    gs_gaps gaps[SDTF_GS_LEVELS];    /* rising; edges share those of vertices */
    bool purged;                     /* the file has lost its points, and even their count */
    gs_names names;                  /* scratch */
    struct gs_survey *survey;        /* NULL unless only a part is loaded */
    uint32_t listed[SDTF_GS_LEVELS]; /* then: the points and objects that the file has */
} gs_loader;

/* ---- fields.c: the properties of a JSON object, in the order in which they are needed ---- */

enum { GS_MOST_FIELDS = 8, GS_NO_FIELD = -1 };

/* Set `names`, which ends in NULL, `what` and `owner`. `starts` tells which were found. */
typedef struct gs_fields {
    const char *const *names;
    const char *what;
    const char *starts[GS_MOST_FIELDS];
    const char *begin, *end;
    int next;
    gs_owner owner;
} gs_fields;

/* Moves to the value of the next property that is present, in the order of `names`, and returns its
 * position there; the caller reads the value. After the last it returns GS_NO_FIELD. */
int sdtf_gs_field(gs_loader *loader, gs_fields *fields);

/* After the last: whether a property was present. It is a problem if not. */
bool sdtf_gs_require(gs_loader *loader, const gs_fields *fields, int field);

/* After the last: it is a problem if none of the first `count` was present, as a layout that we do
 * not know would pass for an empty model. `names` spells them for the message. */
void sdtf_gs_require_layout(gs_loader *loader, const gs_fields *fields, int count,
                            const char *names);

/* Reads a property that has no meaning in this layout, and keeps it as an unknown one. */
void sdtf_gs_pass_field(gs_loader *loader, const gs_fields *fields, int field);

/* ---- build.c: the geometry, as both layouts add to it ---- */

gs_object sdtf_gs_begin_object(const gs_loader *loader);
void sdtf_gs_end_object(gs_loader *loader, const gs_object *object, const char *at);

/* Makes a loop of the vertices since the last, which were read at `at`. Returns how many. */
uint32_t sdtf_gs_end_loop(gs_loader *loader, bool closed, const char *at);
void sdtf_gs_add_face(gs_loader *loader, uint32_t loop, uint32_t corners, const char *at);

/* Gives an object its frame, whose origin is its first vertex. */
void sdtf_gs_add_frame(gs_loader *loader, gs_object *object, const sdtf_gs_frame *frame,
                       const char *at);

/* Returns the number of coordinates, or 0 after a problem. */
uint32_t sdtf_gs_read_xyz(gs_reader *reader, const char *what, sdtf_xyz *out);

/* Each makes what was added ready to be referred to. */
void sdtf_gs_end_points(gs_loader *loader);
void sdtf_gs_end_geometry(gs_loader *loader);

/* ---- references.c: what the file refers to, and what is left out because it is gone ---- */

/* Reads the number of an entity. SDTF_NONE, after a problem, unless it exists and is live. */
sdtf_index sdtf_gs_read_entity(gs_loader *loader, sdtf_gs_level level);

/* The entities of a level that a loop, an object or the model has, as the file lists them. */
typedef struct gs_slots {
    sdtf_gs_range entities;
    uint32_t count; /* with the gaps */
    const gs_gap *gaps;
} gs_slots;

/* The slow ways of the two functions below, for a model that has gaps. */
void sdtf_gs_add_gaps(gs_slots *slots, const gs_gaps *all, uint32_t owner);
sdtf_index sdtf_gs_search_slots(const gs_slots *slots, uint32_t slot);

/* `owner` is a loop for vertices and edges, and an object for wires and faces. An edge goes with
 * the vertex that it starts at. */
SDTF_INLINE gs_slots gs_slots_of(const gs_loader *loader, sdtf_gs_level level, uint32_t owner)
{
    sdtf_gs_range entities =
        level >= SDTF_GS_WIRES
            ? sdtf_gs_object_parts(loader->model, (sdtf_gs_range){owner, 1}, level)
            : gs_loop_parts(loader->model, owner, owner + 1, level);
    gs_slots slots = {entities, entities.count, NULL};
    const gs_gaps *all = &loader->gaps[level == SDTF_GS_EDGES ? SDTF_GS_VERTICES : level];
    if (SDTF_UNLIKELY(all->count > 0))
        sdtf_gs_add_gaps(&slots, all, owner);
    return slots;
}

/* SDTF_NONE at a gap, and past the end. */
SDTF_INLINE sdtf_index gs_slot(const gs_slots *slots, uint32_t slot)
{
    if (SDTF_UNLIKELY(slots->gaps != NULL))
        return sdtf_gs_search_slots(slots, slot);
    return slot < slots->count ? slots->entities.first + slot : SDTF_NONE;
}

/* Reads a list of attributes or groups, but for those whose name a later one has. */
typedef void (*gs_named_fn)(gs_loader *loader, sdtf_gs_level level);
void sdtf_gs_read_named(gs_loader *loader, const char *what, gs_named_fn read, sdtf_gs_level level);

/* ---- released.c, draft.c ---- */

void sdtf_gs_read_geom(gs_loader *loader);
void sdtf_gs_read_object(gs_loader *loader);
void sdtf_gs_read_draft_geometry(gs_loader *loader);

/* ---- attributes.c ---- */

void sdtf_gs_read_attribs(gs_loader *loader);
void sdtf_gs_read_draft_attributes(gs_loader *loader);
void sdtf_gs_end_attributes(gs_loader *loader);

/* ---- groups.c, hierarchy.c ---- */

void sdtf_gs_read_groups(gs_loader *loader);
void sdtf_gs_link_groups(gs_loader *loader);

/* ---- ranges.c ---- */

/* Reads an entity index array, and calls back for each entity that it names. */
void sdtf_gs_read_index_array(gs_reader *reader, const sdtf_gs_model *model,
                              sdtf_gs_entity_fn callback, void *user);

/* ---- load.c ---- */

/* The halves of one run over the text. The first returns whether all is well; the second must
 * follow. */
bool sdtf_gs_begin_run(gs_loader *loader, sdtf_gs_model *model, bool checked, gs_findings *findings,
                       sdtf_error *error);
sdtf_status sdtf_gs_end_run(gs_loader *loader);

/* Whether the options let it read unchecked text. */
bool sdtf_gs_may_hurry(const sdtf_gs_model *model);

/* Fills a model that has only its source and text. Empty it again after a failure. With `findings`,
 * problems are no failure, and the model is fit only to be emptied. */
sdtf_status sdtf_gs_load(sdtf_gs_model *model, gs_findings *findings, sdtf_error *error);
void sdtf_gs_empty(sdtf_gs_model *model);

/* ---- open.c ---- */

/* A model with only its source and text. Takes the source, even on failure. */
sdtf_status sdtf_gs_model_create(sdtf_source *source, sdtf_gs_model **out, sdtf_error *error);

#endif
