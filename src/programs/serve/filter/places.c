#include "programs/serve/filter/places.h"

#include "programs/common/text.h"

bool serve_is_damage(sdtf_status status)
{
    return status == SDTF_ERROR_CYCLE || status == SDTF_ERROR_JSON || status == SDTF_ERROR_RECORD ||
           status == SDTF_ERROR_RANGE;
}

sdtf_status serve_each_place(serve_filter *filter, serve_place_fn callback, void *user,
                             serve_damage *damage, sdtf_error *error)
{
    damage->count = 0;
    sdtf_walk *walk;
    sdtf_status status = sdtf_walk_open(filter->reader.asset, NULL, &filter->library, &walk, error);
    while (status == SDTF_OK) {
        sdtf_step step;
        status = sdtf_walk_next(walk, &step, error);
        if (status == SDTF_OK)
            status = step.kind == SDTF_STEP_ITEM ? callback(user, &step, error)
                                                 : serve_go_on(&filter->patience, error);
        if (serve_is_damage(status) || status == SDTF_ERROR_LIMIT) {
            if (damage->count++ == 0)
                damage->first = *error;
            status = status == SDTF_ERROR_LIMIT ? SDTF_END : SDTF_OK;
        }
    }
    sdtf_walk_close(walk);
    return status == SDTF_END ? SDTF_OK : status;
}

void serve_render_damage(render_buffer *out, const serve_damage *damage)
{
    render_uint_after(out, ",\"damaged\":", damage->count);
    if (damage->count > 0) {
        render_text(out, ",\"damage\":");
        render_quoted(out, damage->first.message);
    }
}
