#include "layers/geometry/items/item.h"

#include "layers/geometry/rhino/describe.h"
#include "layers/geometry/rhino/draw.h"
#include "layers/geometry/values/values.h"
#include "reader/asset/asset.h"

typedef struct source {
    sdtf_item item;
    sdtf_type type;
    sdtf_index view; /* if it is a Rhino object */
    sdtf_string id;
} source;

static bool holds_3dm(sdtf_item_reader *reader, sdtf_index index)
{
    sdtf_task *task = &reader->builder.task;
    sdtf_view view;
    reader->views.next = index;
    if (index != reader->typed_view &&
        SDTF_TASK_DO(task, sdtf_cursor_view(&reader->views, &view, &task->error))) {
        reader->typed_view = index;
        reader->is_3dm = sdtf_string_equals(&view.content_type, "model/vnd.3dm");
    }
    return sdtf_task_ok(task) && reader->is_3dm;
}

/* Begins the work on an item. False after a failure. */
static bool find_source(sdtf_item_reader *reader, sdtf_index index, source *out)
{
    const sdtf_asset *asset = reader->geometry->asset;
    sdtf_task *task = &reader->builder.task;
    sdtf_builder_reset(&reader->builder);
    out->view = SDTF_NONE;
    reader->items.next = index;
    if (!SDTF_TASK_DO(task, sdtf_cursor_item(&reader->items, &out->item, &task->error)) ||
        !SDTF_TASK_DO(task, sdtf_get_type(asset, out->item.type_hint, &out->type, &task->error)))
        return false;
    sdtf_accessor accessor;
    reader->accessors.next = out->item.accessor;
    bool rhino = out->type >= SDTF_TYPE_RHINO_ARC_CURVE && out->type <= SDTF_TYPE_RHINO_SURFACE;
    if (out->item.accessor != SDTF_NONE &&
        SDTF_TASK_DO(task, sdtf_cursor_accessor(&reader->accessors, &accessor, &task->error)) &&
        (rhino || holds_3dm(reader, accessor.view))) {
        out->view = accessor.view;
        out->id = accessor.id;
    }
    return sdtf_task_ok(task);
}

bool sdtf_may_be_geometry(sdtf_item_reader *reader, sdtf_index item, sdtf_index *view)
{
    source from;
    bool may = !find_source(reader, item, &from) || from.view != SDTF_NONE ||
               sdtf_type_has_shape(from.type) || from.type == SDTF_TYPE_JSON;
    *view = from.view;
    return may;
}

static sdtf_3dm *hold_model(sdtf_item_reader *reader, sdtf_index view)
{
    sdtf_builder *b = &reader->builder;
    b->effort += sdtf_cache_hold(&reader->geometry->cache, &b->task, view,
                                 reader->in_order ? view : 0, &reader->held) /
                 8;
    return sdtf_builder_ok(b) ? &reader->held->model : NULL;
}

static void draw(sdtf_item_reader *reader, const source *from)
{
    sdtf_builder *b = &reader->builder;
    const sdtf_value *value = &from->item.value;
    b->effort += from->item.json.size / 8;
    if (from->view != SDTF_NONE) {
        sdtf_3dm *model = hold_model(reader, from->view);
        if (model)
            sdtf_draw_3dm(&reader->decoder, model, from->view, &from->id);
    } else if (from->type == SDTF_TYPE_JSON && sdtf_is_gs_object(value)) {
        sdtf_draw_gs_object(b, value);
    } else if (sdtf_type_has_shape(from->type) && value->kind > SDTF_NULL) {
        sdtf_draw_value(b, value, from->type);
    } else if (sdtf_type_has_shape(from->type) && from->item.accessor != SDTF_NONE) {
        sdtf_task_fail(&b->task, SDTF_ERROR_UNSUPPORTED, "its value is in a view that is no 3dm");
    }
}

/* ---- The attributes ---- */

/* The plug-in writes columns. Other writers' rows show by their translation, which would else be
 * a perspective. */
static void place(sdtf_builder *b, sdtf_transform *transforms, size_t count)
{
    bool by_rows = false;
    for (size_t i = 0; i < count; i++)
        by_rows |= !sdtf_is_affine(&transforms[i]);
    for (size_t i = 0; by_rows && i < count; i++) {
        transforms[i] = sdtf_transposed(&transforms[i]);
        if (!sdtf_is_affine(&transforms[i]))
            sdtf_task_fail(&b->task, SDTF_ERROR_UNSUPPORTED, "its transform is a perspective");
    }
    sdtf_place_shapes(b, 0, transforms, count);
}

/* An empty list leaves the item where it is. */
static void apply_transforms(sdtf_builder *b, const sdtf_value *value, sdtf_type type)
{
    sdtf_typed typed;
    if (!SDTF_TASK_DO(&b->task, sdtf_value_typed(value, type, &typed, &b->task.error))) {
        place(b, NULL, 0);
    } else if (type == SDTF_TYPE_TRANSFORM) {
        place(b, &typed.as.transform, 1);
    } else if (typed.as.list.rows > 0) {
        size_t count = typed.as.list.rows;
        sdtf_transform *all = sdtf_task_allocate(&b->task, count, sizeof *all);
        if (all)
            sdtf_list_doubles(&typed.as.list, (double *)all, 16 * count);
        place(b, all, all ? count : 0);
        sdtf_free(all);
    }
}

/* The first of the attributes from `*at` to `end` that has a value of one of two types. */
static sdtf_type find_look(const sdtf_asset *asset, const sdtf_item **at, const sdtf_item *end,
                           sdtf_type one, sdtf_type other)
{
    for (sdtf_type type; *at < end; ++*at)
        if ((*at)->json.kind != SDTF_ABSENT && (*at)->value.kind > SDTF_NULL &&
            sdtf_get_type(asset, (*at)->type_hint, &type, NULL) == SDTF_OK &&
            (type == one || type == other))
            return type;
    return SDTF_TYPE_NONE;
}

static void apply_attributes(sdtf_item_reader *reader, sdtf_index set)
{
    const sdtf_asset *asset = reader->geometry->asset;
    sdtf_builder *b = &reader->builder;
    sdtf_item looks[SDTF_LOOK_NAMES];
    if (!SDTF_TASK_DO(&b->task,
                      sdtf_attribute_reader_get(reader->looks, set, looks, &b->task.error))) {
        place(b, NULL, 0); /* it may belong elsewhere, so it is not drawn */
        return;
    }
    const sdtf_item *transform = looks, *color = looks + SDTF_FIRST_COLOR_NAME;
    sdtf_type type =
        find_look(asset, &transform, color, SDTF_TYPE_TRANSFORM, SDTF_TYPE_TRANSFORM_LIST);
    if (type != SDTF_TYPE_NONE) {
        b->effort += transform->value.size / 8;
        apply_transforms(b, &transform->value, type);
    }
    sdtf_typed typed;
    if (find_look(asset, &color, looks + SDTF_LOOK_NAMES, SDTF_TYPE_COLOR, SDTF_TYPE_STRING) &&
        sdtf_value_typed(&color->value, SDTF_TYPE_COLOR, &typed, NULL) == SDTF_OK)
        sdtf_paint_shapes(b, 0, typed.as.color);
}

/* ---- The calls ---- */

void sdtf_read_item(sdtf_item_reader *reader, sdtf_index item, sdtf_shapes *out)
{
    sdtf_builder *b = &reader->builder;
    source from;
    bool found = find_source(reader, item, &from);
    if (found)
        draw(reader, &from);
    sdtf_skip *skip = sdtf_skip_failure(b);
    if (skip)
        skip->view = from.view;
    if (found && b->shapes.count > 0 && from.item.attributes != SDTF_NONE)
        apply_attributes(reader, from.item.attributes);
    sdtf_skip_failure(b);
    *out = (sdtf_shapes){.item = item};
    sdtf_builder_take(b, out);
}

/* NULL after a failure, which may be an index that is out of range. */
static sdtf_item_reader *begin_call(sdtf_geometry *geometry, sdtf_index item, sdtf_task *task)
{
    sdtf_item unused;
    task->context = geometry->asset->context;
    task->status = item < sdtf_count(geometry->asset, SDTF_ITEMS)
                       ? SDTF_OK
                       : sdtf_get_item(geometry->asset, item, &unused, &task->error);
    return sdtf_task_ok(task) ? sdtf_borrow_reader(geometry, task) : NULL;
}

static sdtf_status end_call(sdtf_item_reader *reader, const sdtf_task *task, sdtf_error *error)
{
    sdtf_status status = sdtf_task_result(reader ? &reader->builder.task : task, error);
    sdtf_return_reader(reader);
    return status;
}

sdtf_status sdtf_get_shapes(sdtf_geometry *geometry, sdtf_index item, sdtf_shapes *out,
                            sdtf_error *error)
{
    *out = (sdtf_shapes){0};
    sdtf_task task;
    sdtf_item_reader *reader = begin_call(geometry, item, &task);
    if (reader)
        sdtf_read_item(reader, item, out);
    return end_call(reader, &task, error);
}

sdtf_status sdtf_describe_item(sdtf_geometry *geometry, sdtf_index item, sdtf_rhino_fn callback,
                               void *user, sdtf_error *error)
{
    sdtf_task task;
    sdtf_item_reader *reader = begin_call(geometry, item, &task);
    source from;
    if (reader && find_source(reader, item, &from) && from.view != SDTF_NONE &&
        hold_model(reader, from.view))
        sdtf_describe_objects(&reader->builder.task, &reader->held->model, &from.id, callback,
                              user);
    return end_call(reader, &task, error);
}
