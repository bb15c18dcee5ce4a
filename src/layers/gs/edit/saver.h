/* One model on its way out of an editor, whose objects are settled and whose facts are tidy. */
#ifndef SDTF_GS_EDIT_SAVER_H
#define SDTF_GS_EDIT_SAVER_H

#include "layers/gs/edit/editor.h"

/* Enough for a position, or for so many numbers with their commas. */
enum { GS_ROOM = 256, GS_NUMBERS_IN_ROOM = 16 };

/* The text of a coordinate that was written lately. */
typedef struct gs_spelling {
    uint64_t bits;
    char text[31];
    uint8_t size; /* 0 while it has none */
} gs_spelling;

typedef struct gs_saver {
    sdtf_gs_editor *editor;
    sdtf_job job;
    sdtf_spool out;
    uint32_t *fact_starts; /* by holder, and one more */
    gs_spelling spellings[256];
    char nowhere[GS_ROOM];
} gs_saver;

typedef struct gs_facts {
    const gs_fact *first, *end;
} gs_facts;

static inline gs_facts gs_facts_of(const gs_saver *s, size_t holder)
{
    const gs_fact *all = s->editor->facts.data;
    return all ? (gs_facts){all + s->fact_starts[holder], all + s->fact_starts[holder + 1]}
               : (gs_facts){0};
}

/* What could not be opened again is not written. */
static inline bool gs_can_go_on(gs_saver *s)
{
    if (sdtf_spool_size(&s->out) > INT32_MAX)
        sdtf_job_fail(&s->job, SDTF_ERROR_LIMIT, "the model passes gs-JSON's limit of 2 GiB");
    return sdtf_job_ok(&s->job);
}

/* Most of a file is numbers, so those go straight into the spool's memory: this gives room for
 * GS_ROOM bytes there, and gs_advance takes their end. After a failure they go nowhere. */
static inline char *gs_room(gs_saver *s)
{
    sdtf_spool *out = &s->out;
    bool fits =
        SDTF_LIKELY(out->capacity - out->used >= GS_ROOM) || sdtf_spool_make_room(out, GS_ROOM);
    return fits ? out->data + out->used : s->nowhere;
}

static inline void gs_advance(gs_saver *s, const char *end)
{
    if (SDTF_LIKELY(s->out.capacity - s->out.used >= GS_ROOM))
        s->out.used = (size_t)(end - s->out.data);
}

/* Returns its end. */
static inline char *gs_print_number(char *at, uint32_t number)
{
    return at + (SDTF_LIKELY(number < SDTF_NINE_DIGITS) ? sdtf_print_short(number, at)
                                                        : sdtf_print_natural(number, at));
}

static inline void gs_put_number(gs_saver *s, bool comma, uint32_t number)
{
    char *at = gs_room(s);
    *at = ',';
    gs_advance(s, gs_print_number(at + comma, number));
}

/* ---- save_meanings.c ---- */

/* The members of a JSON object. `before` goes before the first. */
void sdtf_gs_put_fields(gs_saver *s, size_t holder, const char *before);

/* What stands inside "attribs", and inside "groups". */
void sdtf_gs_put_attributes(gs_saver *s);
void sdtf_gs_put_groups(gs_saver *s);

#endif
