#include "layers/geometry/export/export.h"

#include "reader/asset/asset.h"
#include "reader/query/filter.h"

static uint32_t add_twig(sdtf_export *e, sdtf_array array, sdtf_index index, uint32_t parent)
{
    uint32_t number = (uint32_t)e->twigs.count;
    if (number == SDTF_NONE)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "the trees have too many places to export");
    sdtf_twig twig = {array, index, parent,
                      parent == SDTF_NONE ? number : e->twigs.data[parent].chunk};
    SDTF_PUSH(e->task, e->twigs, twig);
    return number;
}

static void list_places(sdtf_export *e, const sdtf_filter *filter)
{
    sdtf_task *task = e->task;
    sdtf_walk *walk = NULL;
    sdtf_step step;
    uint32_t inside = SDTF_NONE;
    if (!SDTF_TASK_DO(
            task, sdtf_walk_open(e->reading.geometry->asset, NULL, filter, &walk, &task->error)))
        return;
    while (SDTF_TASK_DO(task, sdtf_walk_next(walk, &step, &task->error))) {
        if (step.kind == SDTF_STEP_ENTER) {
            inside = add_twig(e, step.node->array, step.node->index, inside);
        } else if (step.kind == SDTF_STEP_LEAVE) {
            e->twigs.count -= inside == e->twigs.count - 1; /* it holds nothing */
            inside = e->twigs.data[inside].parent;
        } else if (sdtf_reading_add(&e->reading, step.item.index, (uint32_t)e->twigs.count)) {
            add_twig(e, SDTF_ITEMS, step.item.index, inside);
        }
    }
    task->status = task->status == SDTF_END ? SDTF_OK : task->status;
    sdtf_walk_close(walk);
}

double sdtf_export_scale(sdtf_task *task, const sdtf_export_options *options)
{
    double scale = options && options->scale != 0 ? options->scale : 1;
    if ((options && options->flags & ~(uint32_t)SDTF_EXPORT_MERGE) ||
        !(scale >= 1e-12 && scale <= 1e12))
        sdtf_task_fail(task, SDTF_ERROR_ARGUMENT,
                       "the options have an unknown flag, or a scale outside 1e-12 to 1e12");
    return scale;
}

void sdtf_export_begin(sdtf_export *e, sdtf_geometry *geometry, const sdtf_filter *filter,
                       const sdtf_output *output, const sdtf_export_options *options)
{
    const sdtf_asset *asset = geometry->asset;
    const sdtf_write_options shared = sdtf_write_options_of(asset->context);
    *e = (sdtf_export){.task = &e->reading.task,
                       .out.job = &e->job,
                       .options = options ? *options : (sdtf_export_options){0},
                       .unlimited.max_vertices = UINT32_MAX};
    sdtf_reading_begin(&e->reading, geometry);
    sdtf_builder_start(&e->copy, asset->context, &e->unlimited);
    sdtf_cursor_start(&e->items, asset, SDTF_ITEMS);
    e->options.scale = sdtf_export_scale(e->task, options);
    if (!SDTF_TASK_DO(e->task,
                      sdtf_attribute_reader_open(asset, SDTF_LABEL, &e->names, &e->task->error)))
        return;
    sdtf_job_begin(&e->job, output, &shared);
    e->out.target = e->job.target;
    if (sdtf_export_ok(e))
        list_places(e, filter);
}

bool sdtf_export_ok(sdtf_export *e)
{
    sdtf_task_adopt(e->task, e->job.task.status, &e->job.task.error);
    sdtf_task_adopt(e->task, e->copy.task.status, &e->copy.task.error);
    return sdtf_task_ok(e->task);
}

void sdtf_fail_shapeless(sdtf_task *task)
{
    sdtf_task_fail(task, SDTF_ERROR_NOT_FOUND,
                   "none of the items has a shape, so there is nothing to write");
}

bool sdtf_export_has_drawn(sdtf_export *e)
{
    if (sdtf_export_ok(e) && !e->drawn)
        sdtf_fail_shapeless(e->task);
    return sdtf_task_ok(e->task);
}

sdtf_status sdtf_export_end(sdtf_export *e, sdtf_error *error)
{
    sdtf_task_adopt(&e->job.task, e->task->status, &e->task->error);
    sdtf_spool_commit(&e->out, NULL);
    sdtf_export_ok(e);
    sdtf_attribute_reader_close(e->names);
    sdtf_builder_free(&e->copy);
    sdtf_free(e->twigs.data);
    return sdtf_reading_end(&e->reading, error);
}

sdtf_string sdtf_twig_name(sdtf_export *e, const sdtf_twig *twig, sdtf_index *attributes)
{
    const sdtf_asset *asset = e->reading.geometry->asset;
    sdtf_task *task = e->task;
    sdtf_node node = {.attributes = SDTF_NONE};
    sdtf_item item, name;
    e->items.next = twig->index;
    if (twig->array != SDTF_ITEMS)
        (void)SDTF_TASK_DO(task, (twig->array == SDTF_CHUNKS ? sdtf_get_chunk : sdtf_get_node)(
                                     asset, twig->index, &node, &task->error));
    else if (SDTF_TASK_DO(task, sdtf_cursor_item(&e->items, &item, &task->error)))
        node.attributes = item.attributes;
    sdtf_string label = node.name;
    if (SDTF_TASK_DO(task,
                     sdtf_attribute_reader_get(e->names, node.attributes, &name, &task->error)) &&
        name.value.kind == SDTF_STRING && name.value.size > 2)
        sdtf_value_string(&name.value, &label, NULL);
    *attributes = node.attributes;
    return sdtf_reading_spend(&e->reading, label.size, 1) ? label : (sdtf_string){0};
}

void sdtf_put_twig_number(sdtf_spool *spool, const sdtf_twig *twig, const char *space)
{
    sdtf_spool_text(spool, twig->array == SDTF_ITEMS   ? "item"
                           : twig->array == SDTF_NODES ? "node"
                                                       : "chunk");
    sdtf_spool_natural(spool, space, twig->index);
}

const sdtf_shape *sdtf_export_copy(sdtf_export *e, const sdtf_shape *shape,
                                   const sdtf_transform *transform)
{
    if (!sdtf_export_ok(e) || !sdtf_reading_spend(&e->reading, sdtf_shape_steps(shape), 1))
        return NULL;
    sdtf_builder_reset(&e->copy);
    e->copy.doubles = shape->doubles != NULL;
    sdtf_add_copy(&e->copy, shape, transform);
    return sdtf_end_shape(&e->copy, shape->kind);
}

uint32_t sdtf_shape_rgba(const sdtf_shape *shape)
{
    const double parts[] = {shape->color.r, shape->color.g, shape->color.b, shape->color.a};
    uint32_t rgba = 0;
    for (int i = 0; i < 4; i++)
        rgba |= (uint32_t)lrint(255 * fmin(fmax(parts[i], 0), 1)) << 8 * i;
    return shape->colors ? SDTF_OPAQUE_WHITE : shape->has_color ? rgba : 0xffbebebeU;
}
