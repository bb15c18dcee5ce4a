#include "layers/geometry/export/merge.h"

/* Colours past so many go into the vertices, so that any number of them makes few meshes. */
enum { OWN_COLORS = 32 };

/* A batch ends at a million vertices, or sooner if all together hold twice that. */
enum { FULL = 1 << 20, WORTH_A_MESH = 1 << 16 };

/* A part at the world's origin must not cost those at map coordinates their precision. */
#define REGION 1048576.0

static void emit(sdtf_merger *m, struct sdtf_batch *batch)
{
    sdtf_builder *b = &batch->builder;
    m->vertices -= b->vertices.positions.count;
    const sdtf_shape *merged = sdtf_export_ok(m->export) ? sdtf_end_shape(b, batch->kind) : NULL;
    if (merged)
        m->emit(m->user, merged, batch->rgba);
    sdtf_task_adopt(m->export->task, b->task.status, &b->task.error);
    sdtf_builder_free(b);
    sdtf_builder_start(b, m->export->task->context, &m->export->unlimited);
}

/* NULL if there is no such batch, and `most` are in use. */
static struct sdtf_batch *find_batch(sdtf_merger *m, sdtf_shape_kind kind, uint32_t rgba,
                                     bool painted, sdtf_xyz region, size_t most)
{
    struct sdtf_batch *batch = m->batches;
    for (; batch < m->batches + m->count; batch++)
        if (batch->kind == kind && batch->rgba == rgba && batch->painted == painted &&
            sdtf_same(batch->region, region))
            return batch;
    if (m->count >= most && most < SDTF_MERGE_BATCHES)
        return NULL;
    if (m->count == SDTF_MERGE_BATCHES)
        emit(m, --batch);
    else
        m->count++;
    *batch = (struct sdtf_batch){.kind = kind, .rgba = rgba, .painted = painted, .region = region};
    sdtf_builder_start(&batch->builder, m->export->task->context, &m->export->unlimited);
    return batch;
}

void sdtf_merge(sdtf_merger *m, const sdtf_shape *shape, const sdtf_transform *transform)
{
    sdtf_task *task = m->export->task;
    if (!m->batches)
        m->batches = sdtf_task_allocate(task, SDTF_MERGE_BATCHES, sizeof *m->batches);
    if (!m->batches || !sdtf_reading_spend(&m->export->reading, sdtf_shape_steps(shape), 1))
        return;
    sdtf_xyz at = sdtf_times(1 / REGION, sdtf_move(transform, shape->origin));
    sdtf_xyz region = {round(at.x), round(at.y), round(at.z)};
    uint32_t rgba = sdtf_shape_rgba(shape);
    struct sdtf_batch *batch =
        shape->colors ? NULL : find_batch(m, shape->kind, rgba, false, region, OWN_COLORS);
    /* A material blends only if it is not quite opaque itself. */
    if (!batch)
        batch = find_batch(m, shape->kind, rgba >> 24 < 255 ? 0xfeffffffU : SDTF_OPAQUE_WHITE, true,
                           region, SDTF_MERGE_BATCHES);
    sdtf_builder *b = &batch->builder;
    size_t before = b->vertices.positions.count;
    sdtf_add_copy(b, shape, transform);
    uint8_t *colors =
        batch->painted && !shape->colors ? sdtf_add_colors(b, shape->vertex_count) : NULL;
    for (size_t i = 0; colors && i < 4 * (size_t)shape->vertex_count; i++)
        colors[i] = (uint8_t)(rgba >> 8 * (i % 4));
    size_t held = b->vertices.positions.count;
    m->vertices += held - before;
    if (!sdtf_builder_ok(b) || held >= (m->vertices < 2 * (uint64_t)FULL ? FULL : WORTH_A_MESH))
        emit(m, batch);
}

void sdtf_merge_end(sdtf_merger *m)
{
    for (size_t i = 0; i < m->count; i++)
        emit(m, &m->batches[i]);
    sdtf_free(m->batches);
}
