#include "programs/serve/scene/scene.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "programs/common/text.h"
#include "programs/serve/made/packet.h"

enum {
    MOST_PARTS = 65535, /* a vertex names its part in 16 bits */
    FULL_SIZE = 12 << 20,
    FIRST_MILLISECONDS = 200, /* for the first picture */
    LATER_MILLISECONDS = 2000,
    MOST_CAUSES = 50,
    HAS_COLOR = 1 << 24, /* above a part's red, green and blue */
    HAS_FACES = 1 << 25
};

sdtf_status serve_make_parts(serve_order *order, sdtf_error *error)
{
    (void)error;
    const serve_parts *parts = &order->entry->parts;
    for (size_t i = 0; i < parts->count; i++)
        render_bytes(order->out, &parts->all[i].item, sizeof(sdtf_index));
    for (size_t i = 0; i < parts->count; i++)
        render_bytes(order->out, &parts->all[i].first.chunk, sizeof(sdtf_index));
    render_buffer json = {0};
    render_uint_after(&json, "{\"count\":", parts->count);
    serve_render_damage(&json, &parts->damage);
    render_char(&json, '}');
    serve_packet_end(order->out, &json);
    return SDTF_OK;
}

typedef struct slice {
    serve_order *order;
    const serve_part *parts;
    size_t count, done;
    uint64_t deadline;
    sdtf_bounding_box *bounds; /* by part, as is `looks` */
    uint32_t *looks;
    size_t cause_count;
    struct cause {
        sdtf_skip skip;
        const serve_part *first;
        uint64_t count;
    } causes[MOST_CAUSES + 1]; /* the last is for all others */
    serve_batcher *batcher;
} slice;

static void note_skip(slice *job, const serve_part *part, const sdtf_skip *skip)
{
    struct cause *row = job->causes, *end = row + job->cause_count;
    while (row < end && row < job->causes + MOST_CAUSES &&
           (row->first->first.type_hint != part->first.type_hint ||
            strcmp(row->skip.cause, skip->cause) != 0))
        row++;
    if (row == end)
        *row = (struct cause){*skip, part, 0};
    job->cause_count += row == end;
    row->count++;
}

static uint32_t color_of(const sdtf_shape *shape)
{
    return shape->has_color ? HAS_COLOR | serve_pack_color(shape->color) : 0;
}

/* A turned box reaches as far along an axis as its half sizes do together. */
static void add_bounds(sdtf_bounding_box *bounds, const sdtf_shape *shape)
{
    sdtf_xyz min = shape->bounds.min, max = shape->bounds.max;
    double *lows[] = {&bounds->min.x, &bounds->min.y, &bounds->min.z};
    double *highs[] = {&bounds->max.x, &bounds->max.y, &bounds->max.z};
    for (uint32_t i = 0; i < shape->instance_count; i++) {
        const double(*columns)[4] = shape->instances[i].rows;
        sdtf_xyz at = serve_moved(&shape->instances[i], shape->origin);
        const double middle[] = {at.x, at.y, at.z};
        for (int axis = 0; axis < 3; axis++) {
            double size = fabs(columns[0][axis]) * (max.x - min.x) +
                          fabs(columns[1][axis]) * (max.y - min.y) +
                          fabs(columns[2][axis]) * (max.z - min.z);
            double low = middle[axis] - size / 2, high = middle[axis] + size / 2;
            *lows[axis] = low < *lows[axis] ? low : *lows[axis];
            *highs[axis] = high > *highs[axis] ? high : *highs[axis];
        }
    }
}

/* A part has the colour that all its shapes have; else each has its own. */
static void add_shapes(slice *job, size_t part, const sdtf_shapes *shapes)
{
    uint32_t shared = shapes->count > 0 ? color_of(shapes->shapes) : 0;
    for (size_t i = 1; i < shapes->count; i++)
        shared = color_of(&shapes->shapes[i]) == shared ? shared : 0;
    job->looks[part] = shared;
    for (size_t i = 0; i < shapes->count; i++) {
        const sdtf_shape *each = &shapes->shapes[i];
        add_bounds(&job->bounds[part], each);
        job->looks[part] |= each->kind == SDTF_SHAPE_TRIANGLES ? HAS_FACES : 0;
        serve_batcher_add(job->batcher, each, (uint16_t)part, shared ? 0 : color_of(each));
    }
    for (size_t i = 0; i < shapes->skip_count; i++)
        note_skip(job, &job->parts[part], &shapes->skips[i]);
}

/* SDTF_END once the slice is full. */
static sdtf_status add_item(void *user, const sdtf_shapes *shapes, sdtf_error *error)
{
    slice *job = user;
    while (job->done < job->count && job->parts[job->done].item != shapes->item)
        job->done++;
    if (job->done == job->count)
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
    add_shapes(job, job->done++, shapes);
    if (job->order->out->failure)
        return render_no_memory(error);
    if (serve_batcher_size(job->batcher) >= FULL_SIZE || sdtf_os_now_ms() >= job->deadline)
        return SDTF_END;
    return serve_go_on(&job->order->filter.patience, error);
}

static bool ends_request(sdtf_status status)
{
    return status == SDTF_ERROR_MEMORY || status == SDTF_ERROR_CHANGED ||
           status == SDTF_ERROR_CANCELLED;
}

/* A view that cannot be had, such as one of a missing buffer, costs only its own items. */
static sdtf_status read_singly(slice *job, sdtf_geometry *geometry, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    sdtf_skip skip = {0};
    job->order->flawed = true;
    for (uint32_t lost = 0; status == SDTF_OK && job->done < job->count;) {
        const serve_part *part = &job->parts[job->done];
        sdtf_shapes shapes = {0};
        if (lost == 0 || part->source != lost)
            status = sdtf_get_shapes(geometry, part->item, &shapes, error);
        if (ends_request(status))
            break;
        if (status != SDTF_OK) {
            lost = part->source;
            snprintf(skip.cause, sizeof skip.cause, "%.*s", (int)sizeof skip.cause - 1,
                     error->message);
        }
        if (status != SDTF_OK || (lost != 0 && part->source == lost))
            note_skip(job, part, &skip);
        shapes.item = part->item;
        status = add_item(job, &shapes, error);
        sdtf_shapes_free(&shapes);
    }
    return status;
}

static sdtf_status read_slice(slice *job, sdtf_error *error)
{
    static const sdtf_bounding_box empty = {{INFINITY, INFINITY, INFINITY},
                                            {-INFINITY, -INFINITY, -INFINITY}};
    serve_entry *entry = job->order->entry;
    for (size_t i = 0; i < job->count; i++) {
        job->bounds[i] = empty;
        job->looks[i] = job->parts[i].item; /* lent to the selection */
    }
    sdtf_selection *selection;
    sdtf_status status = sdtf_select_items(entry->asset, job->looks, job->count, &selection, error);
    if (status != SDTF_OK)
        return status;
    memset(job->looks, 0, job->count * sizeof *job->looks);
    status = sdtf_read_shapes(entry->parts.geometry, selection, add_item, job, error);
    sdtf_selection_close(selection);
    if (status != SDTF_OK && status != SDTF_END && !ends_request(status))
        status = read_singly(job, entry->parts.geometry, error);
    if (status == SDTF_OK)
        job->done = job->count;
    return status == SDTF_END ? SDTF_OK : status;
}

static void describe_skips(const slice *job, render_buffer *json)
{
    render_text(json, ",\"skips\":[");
    for (size_t i = 0; i < job->cause_count; i++) {
        const struct cause *row = &job->causes[i];
        sdtf_type_hint hint;
        render_uint_after(json, i > 0 ? ",{\"count\":" : "{\"count\":", row->count);
        render_uint_after(json, ",\"item\":", row->first->item);
        if (i < MOST_CAUSES &&
            !sdtf_get_type_hint(job->order->entry->asset, row->first->first.type_hint, &hint, NULL))
            render_optional(json, ",\"type\":", &hint.name);
        render_text(json, ",\"cause\":");
        render_quoted(json, i < MOST_CAUSES ? row->skip.cause : "for other reasons");
        render_char(json, '}');
    }
    render_char(json, ']');
}

static void end_slice(slice *job)
{
    render_buffer *out = job->order->out, json = {0};
    render_text(&json, "{\"batches\":[");
    serve_batcher_end(job->batcher, &json);
    render_uint_after(&json, "],\"count\":", job->done);
    render_uint_after(
        &json, ",\"bounds\":", serve_packet_add(out, job->bounds, job->done * sizeof *job->bounds));
    render_uint_after(
        &json, ",\"looks\":", serve_packet_add(out, job->looks, job->done * sizeof *job->looks));
    describe_skips(job, &json);
    render_char(&json, '}');
    serve_packet_end(out, &json);
}

/* Leaves `batcher`, or else takes one. Returns what it could not leave, or has taken. */
static serve_batcher *swap_idle(serve_parts *parts, serve_batcher *batcher)
{
    bool takes = !batcher;
    for (size_t i = 0; i < sizeof parts->idle / sizeof(void *) && takes == !batcher; i++)
        batcher = atomic_exchange(&parts->idle[i], batcher);
    return batcher;
}

sdtf_status serve_make_batches(serve_order *order, sdtf_error *error)
{
    const serve_target *target = order->target;
    serve_parts *parts = &order->entry->parts;
    if (target->offset >= parts->count)
        return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND, "the offset is past the last part");
    size_t left = parts->count - (size_t)target->offset;
    size_t most = target->limit < MOST_PARTS ? (size_t)target->limit : MOST_PARTS;
    size_t count = left < most ? left : most;
    slice job = {.order = order,
                 .parts = parts->all + target->offset,
                 .count = count,
                 .deadline =
                     sdtf_os_now_ms() + (target->offset ? LATER_MILLISECONDS : FIRST_MILLISECONDS),
                 .bounds = malloc((count + 1) * sizeof *job.bounds),
                 .looks = malloc((count + 1) * sizeof *job.looks),
                 .batcher = serve_batcher_begin(swap_idle(parts, NULL), order->out)};
    /* Room that is never touched costs nothing, and spares the packet being moved as it grows. */
    bool ready =
        job.bounds && job.looks && job.batcher && render_reserve(order->out, 3 * (size_t)FULL_SIZE);
    sdtf_status status = ready ? read_slice(&job, error) : render_no_memory(error);
    if (status == SDTF_OK)
        end_slice(&job);
    serve_batcher_free(status == SDTF_OK ? swap_idle(parts, job.batcher) : job.batcher);
    free(job.bounds);
    free(job.looks);
    return status;
}
