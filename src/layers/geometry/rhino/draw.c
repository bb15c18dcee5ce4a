/* Blocks are first flattened into placements. Those are sorted, so that an object is decoded once,
 * and becomes one shape with many instances for each colour that it takes. */
#include "layers/geometry/rhino/draw.h"

#include "layers/geometry/rhino/brep.h"
#include "layers/geometry/rhino/curve.h"
#include "layers/geometry/rhino/mesh.h"
#include "layers/geometry/rhino/subd.h"
#include "layers/geometry/rhino/surface.h"
#include "reader/base/sort.h"

#include <assert.h>

typedef struct placement {
    uint32_t object;
    rh_color color;
    uint32_t transform;
} placement;

typedef struct job {
    sdtf_decoder *decoder;
    sdtf_builder *builder;
    sdtf_task *task;
    sdtf_3dm *model;
    sdtf_index view;
    uint64_t placements_left;
    SDTF_ARRAY_OF(placement) placements;
    SDTF_ARRAY_OF(sdtf_transform) transforms, gathered;
} job;

static void skip_failure(const job *j, uint32_t object)
{
    sdtf_skip *skip = sdtf_skip_failure(j->builder);
    if (skip)
        skip->view = j->view;
    if (skip && object != SDTF_NONE)
        sdtf_3dm_print_id(j->model, object, skip->id);
}

static rh_link open_object(const job *j, uint32_t object, rh_record *record)
{
    rh_chunk chunk = sdtf_3dm_record_at(j->model, j->task, object);
    j->builder->effort += chunk.value / 64;
    sdtf_3dm_expect(j->model, object + 1);
    sdtf_3dm_record(chunk, record);
    return sdtf_3dm_link(j->model, record);
}

/* ---- One object ---- */

static void decode(sdtf_decoder *decoder, rh_object *object)
{
    sdtf_task *task = &decoder->builder->task;
    rh_kind kind = object->is.kind;
    if (kind == RH_MESH) {
        sdtf_3dm_add_mesh(decoder, object);
        sdtf_end_shape(decoder->builder, SDTF_SHAPE_TRIANGLES);
    } else if (kind == RH_BREP) {
        sdtf_3dm_draw_brep(decoder, object);
    } else if (kind == RH_EXTRUSION) {
        sdtf_3dm_draw_extrusion(decoder, object);
    } else if (kind <= RH_POLYCURVE) {
        sdtf_3dm_draw_curve(decoder, object);
    } else if (kind <= RH_POINT_CLOUD) {
        sdtf_3dm_draw_points(decoder, object);
    } else if (kind == RH_SUBD) {
        sdtf_3dm_draw_subd(decoder, object);
    } else if (kind == RH_SURFACE) {
        sdtf_3dm_draw_surface(decoder, object);
    } else {
        sdtf_task_fail(task, SDTF_ERROR_UNSUPPORTED, "%s %s cannot be drawn",
                       strchr("aeo", *object->is.name) ? "an" : "a", object->is.name);
    }
}

static void draw_object(const job *j, uint32_t object, rh_record *record)
{
    sdtf_builder *b = j->builder;
    rh_texts *name = &j->decoder->name;
    size_t first = b->shapes.count;
    name->count = 0;
    sdtf_3dm_put_text(j->task, name, record->name);
    SDTF_PUSH(j->task, *name, '\0');
    if (!sdtf_builder_ok(b))
        return;
    b->name = name->data;
    sdtf_mesher_begin(&j->decoder->mesher, b);
    decode(j->decoder, &record->object);
    sdtf_mesher_end(&j->decoder->mesher);
    if (b->shapes.count == first)
        sdtf_task_fail(j->task, SDTF_ERROR_UNSUPPORTED, "the %s is empty", record->object.is.name);
    for (; first < b->shapes.count; first++)
        b->shapes.data[first].key =
            (j->view + UINT64_C(1)) << 32 | (uint64_t)object << 2 | b->shapes.data[first].kind;
    if (sdtf_builder_ok(b) && !sdtf_3dm_layer(j->model, NULL, record) &&
        !sdtf_task_ok(&j->model->layer_fault))
        sdtf_task_fail(j->task, SDTF_ERROR_RECORD, "its layer is damaged, so it has no colour");
}

static void paint(sdtf_builder *b, size_t first, rh_color color)
{
    if (color != RH_NO_COLOR)
        sdtf_paint_shapes(b, first, rh_to_color(color));
}

/* ---- The objects of blocks ---- */

/* Moves the shapes from `first` on into a new set. */
static rh_kept *set_aside(sdtf_builder *b, size_t first)
{
    size_t count = b->shapes.count - first;
    rh_kept *kept = count > 0
                        ? sdtf_task_allocate(&b->task, sizeof *kept + count * sizeof(sdtf_shape), 1)
                        : NULL;
    if (!kept)
        return NULL;
    kept->count = count;
    memcpy(kept->shapes, b->shapes.data + first, count * sizeof(sdtf_shape));
    b->shapes.count = first;
    return kept;
}

/* The model takes the set, so that other items need not decode it, unless it has enough. */
static bool keep(const job *j, uint32_t object, rh_kept *kept)
{
    size_t size = 0;
    for (size_t i = 0; i < kept->count; i++)
        size += sdtf_shape_size(&kept->shapes[i]);
    rh_kept *none = NULL;
    if (atomic_load(&j->model->kept_size) > j->builder->options->max_cache ||
        !atomic_compare_exchange_strong(&j->model->objects.data[object].kept, &none, kept))
        return false;
    atomic_fetch_add(&j->model->kept_size, size);
    return true;
}

/* The shapes of a block's object, or NULL. `*own` says whether the caller must free them. */
static rh_kept *member_shapes(const job *j, uint32_t object, bool *own)
{
    sdtf_builder *b = j->builder;
    rh_kept *kept = atomic_load(&j->model->objects.data[object].kept);
    *own = !kept || (b->doubles && !kept->shapes[0].doubles);
    if (!*own)
        return kept;
    size_t first = b->shapes.count;
    rh_record record;
    open_object(j, object, &record);
    draw_object(j, object, &record);
    bool whole = sdtf_builder_ok(b); /* else each item must tell what is missing */
    skip_failure(j, object);
    kept = set_aside(b, first);
    *own = kept && !(whole && keep(j, object, kept));
    return kept;
}

/* The placements have one object and one colour. */
static void place_group(job *j, const rh_kept *kept, const placement *group, size_t count)
{
    sdtf_builder *b = j->builder;
    size_t first = b->shapes.count;
    j->gathered.count = 0;
    sdtf_transform *transforms = SDTF_EXTEND(j->task, j->gathered, count);
    sdtf_shape *shapes = SDTF_EXTEND(j->task, b->shapes, kept->count);
    if (!shapes)
        return;
    for (size_t i = 0; i < count; i++)
        transforms[i] = j->transforms.data[group[i].transform];
    for (size_t i = 0; i < kept->count; i++) {
        shapes[i] = kept->shapes[i];
        shapes[i].doubles = b->doubles ? shapes[i].doubles : NULL;
        sdtf_shape_share(&shapes[i]);
    }
    paint(b, first, group->color);
    sdtf_place_shapes(b, first, transforms, count);
}

static int order_placements(const void *left, const void *right)
{
    const placement *a = left, *b = right;
    if (a->object != b->object)
        return a->object < b->object ? -1 : 1;
    if (a->color != b->color)
        return a->color < b->color ? -1 : 1;
    return a->transform < b->transform ? -1 : a->transform > b->transform;
}

static void draw_placements(job *j)
{
    placement *all = j->placements.data;
    size_t count = j->placements.count;
    sdtf_sort(all, count, sizeof *all, order_placements);
    for (size_t first = 0, end = 0; first < count && sdtf_task_ok(j->task);) {
        uint32_t object = all[first].object;
        bool own;
        rh_kept *kept = member_shapes(j, object, &own);
        for (; first < count && all[first].object == object; first = end) {
            while (end < count && all[end].object == object && all[end].color == all[first].color)
                end++;
            if (kept)
                place_group(j, kept, all + first, end - first);
        }
        if (own)
            sdtf_3dm_free_kept(kept);
        skip_failure(j, object);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): place_block has checked the depth */
static void flatten(job *j, const rh_link *link, const sdtf_transform *outer, rh_color color)
{
    const rh_list *members = &j->model->blocks.data[link->block].members;
    sdtf_transform own = sdtf_3dm_transform(link), placed = sdtf_compose(outer, &own);
    uint32_t number = (uint32_t)j->transforms.count;
    SDTF_PUSH(j->task, j->transforms, placed);
    for (size_t i = 0; i < members->count && sdtf_task_ok(j->task); i++) {
        uint32_t object = sdtf_map_get(&j->model->object_ids, rh_id_at(members->data + i * RH_ID));
        if (object == SDTF_NONE)
            continue;
        assert(j->model->objects.data[object].linked);
        const rh_link *inner = &j->model->objects.data[object].link;
        rh_color shown = inner->by_parent ? color : inner->color;
        if (inner->block != SDTF_NONE)
            flatten(j, inner, &placed, shown);
        else
            SDTF_PUSH(j->task, j->placements, (placement){object, shown, number});
    }
}

static void place_block(job *j, const rh_link *link)
{
    const rh_block *block = &j->model->blocks.data[link->block];
    if (block->circle)
        sdtf_task_fail(j->task, SDTF_ERROR_CYCLE, "a block holds itself");
    else if (block->depth >= RH_DEEPEST)
        sdtf_task_fail(j->task, SDTF_ERROR_LIMIT, "blocks nest more than 64 deep");
    else if (block->size > j->placements_left)
        sdtf_fail_instances(j->builder);
    if (!sdtf_task_ok(j->task))
        return;
    j->placements_left -= block->size;
    j->builder->effort += 8 * block->size;
    flatten(j, link, &sdtf_identity, link->color);
    if (block->incomplete)
        sdtf_task_fail(j->task, SDTF_ERROR_NOT_FOUND,
                       "a block is empty, lacks an object, or is linked to another file");
}

void sdtf_draw_3dm(sdtf_decoder *decoder, sdtf_3dm *model, sdtf_index view, const sdtf_string *id)
{
    sdtf_builder *b = decoder->builder;
    job j = {decoder, b, &b->task, model, view, .placements_left = b->instances_left};
    uint32_t object = id->data ? sdtf_3dm_find(model, j.task, id, decoder->next_object) : 0;
    decoder->next_object = object + 1;
    size_t end = id->data ? (size_t)object + 1 : model->objects.count;
    for (; sdtf_builder_ok(b) && object < end; object++) {
        rh_record record;
        size_t first = b->shapes.count;
        rh_link link = open_object(&j, object, &record);
        if (!id->data && record.in_block) {
            b->task.status = SDTF_OK; /* its block's instances tell of any fault */
        } else if (link.block != SDTF_NONE) {
            place_block(&j, &link);
        } else {
            draw_object(&j, object, &record);
            paint(b, first, link.color);
        }
        skip_failure(&j, object);
    }
    draw_placements(&j);
    if (!id->data)
        sdtf_task_adopt(j.task, model->object_fault.status, &model->object_fault.error);
    skip_failure(&j, SDTF_NONE);
    sdtf_free(j.placements.data);
    sdtf_free(j.transforms.data);
    sdtf_free(j.gathered.data);
}
