/* The edits that thin out all points: welding and purging. */
#include "layers/gs/edit/editor.h"

/* Nothing here allocates: a twin comes first, so it has a cell wherever its point has a value. */
static uint32_t replace_points(sdtf_gs_editor *e, const uint32_t *twins)
{
    for (size_t i = 0; i < e->bodies.count; i++) {
        gs_body *body = e->bodies.data[i];
        for (uint32_t k = 0; body && k < gs_corner_count(body); k++) {
            sdtf_index *point = &body->corners[k].point;
            body->welded |= twins[*point] != *point;
            *point = twins[*point];
        }
    }
    for (size_t i = 0; i < e->holders.count; i++) {
        const gs_numbers *cells = &e->holders.data[i].cells;
        for (size_t point = 0; gs_is_in_scope(e, i, SDTF_GS_POINTS) && point < cells->count;
             point++)
            if (cells->data[twins[point]] == 0)
                cells->data[twins[point]] = cells->data[point];
    }
    for (size_t i = 0; i < e->facts.count; i++)
        if (e->facts.data[i].kind == SDTF_GS_POINTS)
            e->facts.data[i].key = twins[e->facts.data[i].key];
    uint32_t count = 0;
    for (size_t point = 0; point < e->points.count; point++) {
        count += twins[point] != point;
        e->points.data[point].x = twins[point] != point ? NAN : e->points.data[point].x;
    }
    e->deletions += count > 0;
    return count;
}

sdtf_status sdtf_gs_weld(sdtf_gs_editor *e, double tolerance, uint32_t *count, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    if (!(tolerance >= 0 && isfinite(tolerance)))
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "the tolerance must be a length from 0 up");
    uint32_t *twins = sdtf_gs_settle(e)
                          ? sdtf_gs_find_twins(e->task, e->points.data, e->points.count, tolerance)
                          : NULL;
    /* Else a point that once left a group would take its twin out too. */
    sdtf_gs_tidy_facts(e);
    uint32_t welded = twins && gs_ok(e) ? replace_points(e, twins) : 0;
    if (count)
        *count = welded;
    sdtf_free(twins);
    return sdtf_gs_end_edit(e, error);
}

uint32_t sdtf_gs_delete_unused(sdtf_gs_editor *e, const bool *kept)
{
    sdtf_gs_settle(e);
    bool *used = sdtf_task_zeros(e->task, e->points.count, sizeof *used);
    for (size_t i = 0; used && i < e->bodies.count; i++)
        for (uint32_t k = 0; e->bodies.data[i] && k < gs_corner_count(e->bodies.data[i]); k++)
            used[e->bodies.data[i]->corners[k].point] = true;
    uint32_t count = 0;
    for (sdtf_index point = 0; used && point < e->points.count; point++) {
        if (gs_is_live(e, point) && !used[point] && !(kept && kept[point])) {
            e->points.data[point].x = NAN;
            count++;
        }
    }
    sdtf_free(used);
    return count;
}

sdtf_status sdtf_gs_purge(sdtf_gs_editor *e, uint32_t *count, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    uint32_t purged = sdtf_gs_delete_unused(e, NULL);
    if (count)
        *count = purged;
    return sdtf_gs_end_edit(e, error);
}
