/* Every place that passes a filter, going on past what is damaged. */
#ifndef SERVE_PLACES_H
#define SERVE_PLACES_H

#include "programs/serve/filter/filter.h"

typedef struct serve_damage {
    uint64_t count;
    sdtf_error first;
} serve_damage;

/* Whether a failure is that of a record, which a walk can get past. */
bool serve_is_damage(sdtf_status status);

typedef sdtf_status (*serve_place_fn)(void *user, const sdtf_step *step, sdtf_error *error);

/* Damage that the callback meets counts too, and so does a limit that ends the walk. */
sdtf_status serve_each_place(serve_filter *filter, serve_place_fn callback, void *user,
                             serve_damage *damage, sdtf_error *error);

/* ,"damaged":2 and, unless that is 0, the first's message as "damage". */
void serve_render_damage(render_buffer *out, const serve_damage *damage);

#endif
