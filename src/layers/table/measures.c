/* Measures by group, for sdtf_get_measures, and by row of a table. The places are listed first, and
 * then each item is decoded once. */
#include "layers/geometry/items/reading.h"
#include "layers/geometry/shape/measure.h"
#include "layers/table/state.h"
#include "layers/table/totals.h"

#include <math.h>

typedef struct job {
    sdtf_reading reading;
    sdtf_grouping grouping;
    sdtf_measures *sums; /* by group */
    double (*rows)[3];
} job;

static sdtf_measures measure(job *j, const sdtf_shapes *shapes)
{
    sdtf_measures own = {0};
    sdtf_reading_spend(&j->reading, sdtf_measure_within(shapes, &own, j->reading.steps_left), 1);
    return own;
}

/* ---- By group ---- */

static sdtf_status add_place(void *user, uint32_t group, sdtf_index item)
{
    job *j = user;
    sdtf_reading_add(&j->reading, item, group);
    return j->reading.task.status;
}

static void add_item(void *user, const sdtf_shapes *shapes, const sdtf_place *places, size_t count)
{
    job *j = user;
    sdtf_measures own = measure(j, shapes);
    for (size_t i = 0; i < count; i++)
        sdtf_measures_add(&j->sums[places[i].tag], &own);
}

static void deliver(job *j, sdtf_measures_fn callback, void *user, sdtf_measures *all)
{
    sdtf_task *task = &j->reading.task;
    sdtf_groups *groups = &j->grouping.groups;
    sdtf_group **sorted = NULL;
    size_t count = 0;
    (void)SDTF_TASK_DO(task, sdtf_groups_sort(&groups, 1, &sorted, &count, &task->error));
    for (size_t at = 0; at < count && sdtf_task_ok(task);) {
        const sdtf_value *keys = sorted[at]->keys;
        sdtf_measures row = {0};
        for (size_t end = at + sdtf_groups_unite(sorted + at, count - at); at < end; at++)
            sdtf_measures_add(&row, &j->sums[sdtf_group_number(groups, sorted[at])]);
        sdtf_measures_add(all, &row);
        if (callback)
            (void)SDTF_TASK_CALL(task, callback(user, keys, &row, &task->error));
    }
    sdtf_free((void *)sorted);
}

sdtf_status sdtf_get_measures(sdtf_geometry *geometry, const sdtf_filter *filter,
                              const sdtf_totals_options *options, sdtf_measures_fn callback,
                              void *user, sdtf_measures *all, sdtf_error *error)
{
    if (options && options->attribute)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "measures are of shapes, not of an attribute");
    job j = {.grouping = {.place = add_place, .user = &j}};
    sdtf_task *task = &j.reading.task;
    sdtf_measures together = {0};
    sdtf_error failure;
    sdtf_reading_begin(&j.reading, geometry);
    sdtf_task_adopt(
        task, sdtf_group_places(geometry->asset, filter, options, &j.grouping, &failure), &failure);
    j.sums = sdtf_task_zeros(task, j.grouping.groups.list.count, sizeof *j.sums);
    sdtf_reading_run(&j.reading, true, add_item, &j);
    deliver(&j, callback, user, &together);
    if (all && sdtf_task_ok(task))
        *all = together;
    sdtf_free(j.sums);
    sdtf_groups_free(&j.grouping.groups);
    return sdtf_reading_end(&j.reading, error);
}

/* ---- By row ---- */

static void fill_rows(void *user, const sdtf_shapes *shapes, const sdtf_place *places, size_t count)
{
    job *j = user;
    sdtf_measures own = measure(j, shapes);
    for (size_t i = 0; own.items > 0 && i < count; i++)
        memcpy(j->rows[places[i].tag], (double[]){own.length, own.area, own.volume},
               sizeof *j->rows);
}

sdtf_status sdtf_measure_rows(sdtf_table_state *table, sdtf_geometry *geometry, sdtf_error *error)
{
    if (geometry->asset != table->asset)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the geometry is that of another asset");
    if (table->rows.count >= SDTF_NONE)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT, "there are too many rows to measure");
    job j = {0};
    sdtf_task *task = &j.reading.task;
    sdtf_reading_begin(&j.reading, geometry);
    table->measures = j.rows = sdtf_task_zeros(task, table->rows.count, sizeof *j.rows);
    for (uint32_t row = 0; row < table->rows.count && sdtf_task_ok(task); row++) {
        j.rows[row][0] = j.rows[row][1] = j.rows[row][2] = NAN;
        sdtf_reading_add(&j.reading, table->rows.data[row].item, row);
    }
    sdtf_reading_run(&j.reading, true, fill_rows, &j);
    return sdtf_reading_end(&j.reading, error);
}
