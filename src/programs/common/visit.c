#include "programs/common/visit.h"

/* As the walk counts its own reading. */
#define BYTES_A_VISIT 128
#define FREE_VISITS 1000000

/* A huge record that every item shares can be read for hours while little is printed. */
sdtf_status render_check_work(const render_tour *tour, sdtf_error *error)
{
    render_reader *reader = tour->reader;
    uint64_t printed = tour->out->drained + tour->out->size, visits = tour->limits->max_visits;
    if (!visits && !reader->content_size) {
        sdtf_info info;
        sdtf_get_info(reader->asset, &info, NULL); /* it has the sizes even after a failure */
        reader->content_size = info.content_size;
    }
    visits = visits ? visits : FREE_VISITS + reader->content_size;
    if (reader->spent <= printed || (reader->spent - printed) / BYTES_A_VISIT <= visits)
        return SDTF_OK;
    return sdtf_set_error(error, SDTF_ERROR_LIMIT,
                          "large records that many items or nodes share take too long to read at "
                          "each of them; --max-visits allows more");
}

sdtf_status render_visit(const render_tour *tour, render_step_fn callback, void *user,
                         sdtf_error *error)
{
    const sdtf_asset *asset = tour->reader->asset;
    sdtf_error cycle = {0};
    sdtf_walk *walk = NULL;
    sdtf_status status = sdtf_walk_open(asset, NULL, tour->filter, &walk, error);
    while (status == SDTF_OK || status == SDTF_ERROR_CYCLE) {
        sdtf_step step;
        if (status && !cycle.status)
            cycle = *error;
        status = walk ? sdtf_walk_next(walk, &step, error) : SDTF_END;
        if (!status && tour->numbers && step.kind == SDTF_STEP_ITEM)
            step.item.index = tour->numbers[step.item.index];
        if (!status)
            status = callback(user, walk, &step, error);
        if (!status)
            status = render_check_work(tour, error);
    }
    sdtf_walk_close(walk);
    if (status != SDTF_END)
        return status;
    if (cycle.status)
        *error = cycle;
    return cycle.status;
}
