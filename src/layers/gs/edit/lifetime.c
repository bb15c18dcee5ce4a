/* An editor's beginning and end, those of each edit, and the checks of what callers pass. */
#include "layers/gs/edit/editor.h"

static sdtf_status collect_json(void *editor, const void *data, size_t size, sdtf_error *error)
{
    sdtf_gs_editor *e = editor;
    return sdtf_vector_append(e->task->context, &e->json.any, data, size, 1, error);
}

sdtf_gs_editor *sdtf_gs_new_editor(const sdtf_write_options *options, sdtf_status *status,
                                   sdtf_error *error)
{
    const sdtf_write_options given = options ? *options : (sdtf_write_options){0};
    sdtf_context *context;
    *status = sdtf_context_create(
        &(sdtf_options){.limits = given.limits, .allocator = given.allocator}, &context, error);
    if (*status != SDTF_OK)
        return NULL;
    sdtf_gs_editor *e = sdtf_allocate_zeroed(context, 1, sizeof *e, status, error);
    /* It lives on with the editor's own allocation. */
    sdtf_context_release(context);
    if (!e)
        return NULL;
    e->job.task.context = context;
    e->task = e->polygon.plane.task = &e->job.task;
    e->note = given.note;
    e->note_user = given.note_user;
    e->spool.job = &e->job;
    sdtf_output json = sdtf_output_sink(collect_json, e);
    (void)SDTF_TASK_DO(e->task,
                       sdtf_target_open(context, &json, NULL, &e->spool.target, &e->task->error));
    SDTF_PUSH(e->task, e->words, (gs_word){.scope = GS_VALUES, .holder = SDTF_NONE});
    for (int i = 0; i < GS_FIRST_NAMED; i++)
        SDTF_PUSH(e->task, e->holders, (gs_holder){.parent = SDTF_NONE});
    if ((*status = sdtf_task_result(e->task, error)) == SDTF_OK)
        return e;
    sdtf_gs_editor_close(e);
    return NULL;
}

static void cut_to(sdtf_gs_editor *e, size_t bodies, size_t holders)
{
    while (e->bodies.count > bodies)
        gs_free_body(e->bodies.data[--e->bodies.count]);
    while (e->holders.count > holders)
        sdtf_free(e->holders.data[--e->holders.count].cells.data);
}

void sdtf_gs_editor_close(sdtf_gs_editor *e)
{
    if (!e)
        return;
    cut_to(e, 0, 0);
    for (size_t i = 0; i < e->pools.count; i++)
        sdtf_free(e->pools.data[i]);
    sdtf_target_close(e->spool.target);
    sdtf_polygon_free(&e->polygon);
    SDTF_FREE_ALL(e->points.data, e->bodies.data, e->pools.data, e->text.data, e->words.data,
                  e->dictionary.slots, e->holders.data, e->facts.data, e->wires.corners.data,
                  e->wires.rings.data, e->faces.corners.data, e->faces.rings.data, e->marks[0].data,
                  e->marks[1].data, e->listed.data, e->sides.data, e->spool.data, e->json.data, e);
}

/* ---- One edit ---- */

void sdtf_gs_begin_edit(sdtf_gs_editor *e)
{
    e->task->status = SDTF_OK;
    e->before.points = e->points.count;
    e->before.bodies = e->bodies.count;
    e->before.holders = e->holders.count;
    e->before.facts = e->facts.count;
}

static void shorten(size_t *count, size_t most)
{
    *count = *count < most ? *count : most;
}

/* Words and ids stay: nothing refers to them any more. */
sdtf_status sdtf_gs_end_edit(sdtf_gs_editor *e, sdtf_error *error)
{
    if (SDTF_LIKELY(gs_ok(e)))
        return SDTF_OK;
    bool grew = e->points.count > e->before.points || e->bodies.count > e->before.bodies;
    cut_to(e, e->before.bodies, e->before.holders);
    e->points.count = e->before.points;
    shorten(&e->facts.count, e->before.facts);
    for (size_t i = 0; grew && i < e->holders.count; i++) {
        if (gs_is_in_scope(e, i, SDTF_GS_POINTS))
            shorten(&e->holders.data[i].cells.count, e->points.count);
        if (gs_is_in_scope(e, i, SDTF_GS_OBJECTS))
            shorten(&e->holders.data[i].cells.count, e->bodies.count);
    }
    gs_clear_sketches(e);
    return sdtf_task_result(e->task, error);
}

/* ---- Checks ---- */

bool sdtf_gs_check_list(sdtf_gs_editor *e, const void *list, size_t count, const char *what)
{
    if (!list && count > 0)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "%s is a NULL pointer", what);
    return gs_ok(e);
}

bool sdtf_gs_check_level(sdtf_gs_editor *e, sdtf_gs_level level)
{
    if (!sdtf_gs_level_name(level))
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT, "%d is no level", (int)level);
    return gs_ok(e);
}

void sdtf_gs_fail_missing(sdtf_gs_editor *e, sdtf_gs_level level, sdtf_index index)
{
    size_t count = level == SDTF_GS_POINTS ? e->points.count : e->bodies.count;
    if (index < count)
        sdtf_task_fail(e->task, SDTF_ERROR_RANGE, "%s %u is deleted", sdtf_gs_level_noun(level),
                       index);
    else
        (void)SDTF_TASK_DO(
            e->task, sdtf_gs_no_such(sdtf_gs_level_noun(level), index, count, &e->task->error));
}

bool sdtf_gs_check_points(sdtf_gs_editor *e, const sdtf_index *points, size_t count)
{
    sdtf_gs_check_list(e, points, count, "the list of points");
    for (size_t i = 0; points && i < count && gs_ok(e); i++)
        if (!gs_is_live(e, points[i]))
            sdtf_gs_fail_missing(e, SDTF_GS_POINTS, points[i]);
    return gs_ok(e);
}

bool sdtf_gs_check_positions(sdtf_gs_editor *e, const sdtf_xyz *positions, size_t count)
{
    sdtf_gs_check_list(e, positions, count, "the list of positions");
    for (size_t i = 0; positions && i < count && gs_ok(e); i++)
        if (!gs_is_finite(positions[i]))
            sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                           "position %zu of the list has a number that is not finite", i);
    return gs_ok(e);
}

/* ---- Room ---- */

bool sdtf_gs_make_slots(sdtf_gs_editor *e, sdtf_gs_level level, uint64_t count)
{
    if (count > INT32_MAX)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "a model cannot have %s %s",
                       sdtf_grouped(count).text, sdtf_gs_level_name(level));
    size_t slots = gs_id_count(e, level), more = count > slots ? (size_t)count - slots : 0;
    sdtf_xyz *points = level == SDTF_GS_POINTS ? SDTF_EXTEND(e->task, e->points, more) : NULL;
    gs_body **bodies = level == SDTF_GS_OBJECTS
                           ? sdtf_task_extend(e->task, &e->bodies.any, more, sizeof(gs_body *))
                           : NULL;
    for (size_t i = 0; points && i < more; i++)
        points[i] = (sdtf_xyz){NAN, NAN, NAN};
    for (size_t i = 0; bodies && i < more; i++)
        bodies[i] = NULL;
    return gs_ok(e);
}

sdtf_index sdtf_gs_add_point(sdtf_gs_editor *e, sdtf_xyz position)
{
    sdtf_index point = (sdtf_index)e->points.count;
    if (sdtf_gs_make_slots(e, SDTF_GS_POINTS, point + 1))
        e->points.data[point] = position;
    return point;
}

bool sdtf_gs_make_marks(sdtf_gs_editor *e)
{
    for (size_t i = 0; i < SDTF_COUNT(e->marks); i++) {
        if (e->marks[i].count >= e->points.count)
            continue;
        size_t more = e->points.count - e->marks[i].count;
        uint32_t *added = SDTF_EXTEND(e->task, e->marks[i], more);
        if (added)
            memset(added, 0xff, more * sizeof *added);
    }
    return gs_ok(e);
}
