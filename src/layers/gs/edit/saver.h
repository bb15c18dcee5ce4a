/* One model on its way out of an editor, whose objects are settled and whose facts are tidy. */
#ifndef SDTF_GS_EDIT_SAVER_H
#define SDTF_GS_EDIT_SAVER_H

#include "layers/gs/edit/editor.h"

typedef struct gs_saver {
    sdtf_gs_editor *editor;
    sdtf_job job;
    sdtf_spool out;
    uint32_t *fact_starts; /* by holder, and one more */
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

/* Most of a file is these, so they go straight into the spool while it has room. */
static inline void gs_put_number(gs_saver *s, bool comma, uint32_t number)
{
    sdtf_spool *out = &s->out;
    if (SDTF_UNLIKELY(out->capacity - out->used <= SDTF_DIGITS_ROOM)) {
        sdtf_spool_natural(out, comma ? "," : "", number);
        return;
    }
    out->data[out->used] = ',';
    out->used += comma + sdtf_print_natural(number, out->data + out->used + comma);
}

/* ---- save_meanings.c ---- */

/* The members of a JSON object. `before` goes before the first. */
void sdtf_gs_put_fields(gs_saver *s, size_t holder, const char *before);

/* What stands inside "attribs", and inside "groups". */
void sdtf_gs_put_attributes(gs_saver *s);
void sdtf_gs_put_groups(gs_saver *s);

#endif
