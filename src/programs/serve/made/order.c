#include "programs/serve/made/order.h"

#include "programs/common/model.h"

static sdtf_status go_on(void *user, uint64_t done, uint64_t total, sdtf_error *error)
{
    (void)done;
    (void)total;
    return serve_go_on(&((serve_filter *)user)->patience, error);
}

static void keep_note(void *user, const char *note)
{
    serve_keep_note(&((serve_filter *)user)->note, note);
}

sdtf_status serve_order_geometry(serve_order *order, sdtf_geometry **out, sdtf_error *error)
{
    const sdtf_asset *asset = order->entry->asset;
    const serve_target *target = order->target;
    const serve_texts *given = target->conditions;
    if (given[SERVE_ITEM].count + given[SERVE_ONCE].count + given[SERVE_AT].count == 0 &&
        render_keep_to_objects(asset, &order->filter.library, target->by.at, target->by.count))
        keep_note(&order->filter,
                  "reading the model's objects; chunk chooses its points or groups");
    sdtf_geometry_options options = {.note = keep_note, .progress = go_on, .user = &order->filter};
    return sdtf_geometry_open(asset, &options, out, error);
}
