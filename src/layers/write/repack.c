#include "layers/write/repack.h"

#include "layers/write/compress.h"
#include "layers/write/guard.h"
#include "reader/buffers/buffers.h"

#include <assert.h>
#include <stdlib.h>

/* Views this close are neighbours, and are fetched together. */
enum { PADDING = 3 };
enum { FREE_GZIP_BYTES = 1 << 20 };

typedef struct span {
    sdtf_index buffer, view;
    uint64_t offset, end;
    sdtf_encoding encoding;
} span;

typedef struct repacker {
    sdtf_job *job;
    const sdtf_asset *asset;
    sdtf_rope *out;
    sdtf_spool *fetched;
    sdtf_placement *placements;
    bool verbatim;      /* whole buffers are copied, with whatever lies between their views */
    sdtf_strand run;    /* the bytes at hand */
    uint64_t run_start; /* in their buffer */
    /* The range of that buffer with which the new one ends, and where it starts there. */
    uint64_t laid_start, laid_end, laid_at;
    uint64_t allowance;      /* bytes that may still be read or laid */
    uint64_t gzip_allowance; /* stored bytes that may still be inflated */
    sdtf_vector stored;      /* one view's bytes */
} repacker;

static sdtf_status to_spool(void *user, const void *data, size_t size, sdtf_error *error)
{
    sdtf_spool *spool = user;
    sdtf_spool_put(spool, data, size);
    return sdtf_task_result(&spool->job->task, error);
}

static void fetch_run(repacker *pack, const sdtf_source *source, uint64_t offset, uint64_t length)
{
    sdtf_job *job = pack->job;
    uint64_t before = sdtf_spool_size(pack->fetched);
    /* What cannot fit is refused before it is downloaded. */
    if (pack->verbatim)
        sdtf_form_fits(job, 0, before + length);
    if (!sdtf_job_ok(job))
        return;
    sdtf_error failure;
    sdtf_status status =
        sdtf_source_read(source, offset, length, to_spool, pack->fetched, &failure);
    sdtf_task_adopt(&job->task, status, &failure);
    pack->run = sdtf_strand_spool(pack->fetched, before);
}

static uint64_t raised(uint64_t allowance, uint64_t times, uint64_t length)
{
    return length < (UINT64_MAX - allowance) / times ? allowance + times * length : UINT64_MAX;
}

/* A file is copied through its descriptor even if it is mapped: that is quicker, and its bytes do
 * not count as this process's memory. */
static void open_run(repacker *pack, sdtf_index buffer, uint64_t offset, uint64_t length)
{
    sdtf_job *job = pack->job;
    sdtf_open_buffer *open = NULL;
    pack->run = (sdtf_strand){0};
    pack->run_start = offset;
    pack->laid_end = 0;
    if (length == 0 ||
        !SDTF_JOB_DO(job, sdtf_buffer_open(pack->asset, buffer, &open, &job->task.error)))
        return;
    const sdtf_source *source = open->source;
    uint64_t base = open->offset, size = open->size;
    sdtf_guard_reads(job, source->identity);
    if (source->streamed && size > 0) {
        sdtf_job_fail(job, SDTF_ERROR_UNSUPPORTED,
                      "a stream passes the attached buffer on and does not keep it");
        return;
    }
    if (offset + length > size) {
        sdtf_job_fail(job, SDTF_ERROR_RANGE, "%s bytes of it are needed, but it has %s",
                      sdtf_grouped(offset + length).text, sdtf_grouped(size).text);
    } else if (source->fd >= 0) {
        pack->run = (sdtf_strand){.fd = source->fd, .offset = base + offset, .length = length};
    } else if (source->data) {
        pack->run =
            (sdtf_strand){.memory = source->data, .offset = base + offset, .length = length};
    } else {
        fetch_run(pack, source, base + offset, length);
    }
    if (!sdtf_job_ok(job) && !job->task.error.pointer[0])
        sdtf_job_place(job, SDTF_BUFFERS, buffer);
    pack->allowance = raised(pack->allowance, 4, length);
    pack->gzip_allowance = raised(pack->gzip_allowance, 2, length);
}

/* Views may overlap without end, so handling each on its own would not be linear in the file. */
static sdtf_strand take(repacker *pack, uint64_t offset, uint64_t end)
{
    assert(offset >= pack->run_start && offset <= end);
    sdtf_strand part = pack->run;
    part.offset += offset - pack->run_start;
    part.length = end - offset;
    if (part.length > pack->allowance)
        sdtf_job_fail(pack->job, SDTF_ERROR_LIMIT,
                      "the views overlap so much that unpacking them passes limits.max_inflated");
    pack->allowance -= part.length;
    return part;
}

static bool gather(repacker *pack, const span *view, sdtf_bytes *out)
{
    sdtf_job *job = pack->job;
    sdtf_strand part = take(pack, view->offset, view->end);
    size_t size = part.length < SIZE_MAX ? (size_t)part.length : SIZE_MAX;
    if (!SDTF_JOB_DO(
            job, sdtf_vector_reserve(job->task.context, &pack->stored, size, 1, &job->task.error)))
        return false;
    *out = (sdtf_bytes){pack->stored.data, size};
    return sdtf_strand_read(job, part, pack->stored.data);
}

/* A stored byte can stand for a thousand, so gzip views may overlap far less than others. */
static void inflate(repacker *pack, const span *view, sdtf_blob *out)
{
    sdtf_job *job = pack->job;
    sdtf_bytes stored;
    if (view->end - view->offset > pack->gzip_allowance)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT,
                      "the gzip views overlap so much that they cover their buffers twice over");
    else if (gather(pack, view, &stored))
        job->task.status =
            sdtf_view_decode_stored(pack->asset, view->view, stored, out, &job->task.error);
    pack->gzip_allowance -= view->end - view->offset;
}

static bool changes(const sdtf_job *job, sdtf_encoding encoding)
{
    return (job->recode == SDTF_RECODE_GZIP && encoding == SDTF_ENCODING_NONE) ||
           (job->recode == SDTF_RECODE_PLAIN && encoding == SDTF_ENCODING_GZIP);
}

/* Views that overlap go on sharing their bytes. */
static sdtf_placement lay_unchanged(repacker *pack, const span *view)
{
    if (!pack->verbatim && view->offset >= pack->laid_end) {
        pack->laid_start = pack->laid_end = view->offset;
        pack->laid_at = sdtf_rope_align(pack->out);
    }
    if (view->end > pack->laid_end) {
        sdtf_rope_add(pack->out, take(pack, pack->laid_end, view->end));
        pack->laid_end = view->end;
    }
    return (sdtf_placement){pack->laid_at + (view->offset - pack->laid_start),
                            view->end - view->offset, false};
}

static sdtf_placement lay_view(repacker *pack, const span *view)
{
    sdtf_job *job = pack->job;
    sdtf_bytes stored = {0};
    sdtf_blob inflated = {0};
    if (view->encoding == SDTF_ENCODING_GZIP)
        inflate(pack, view, &inflated);
    sdtf_placement placed = {.recoded = changes(job, view->encoding)};
    if (placed.recoded) {
        placed.offset = sdtf_rope_align(pack->out);
        if (view->encoding == SDTF_ENCODING_GZIP)
            sdtf_spool_put(&pack->out->own, inflated.data, inflated.size);
        else if (sdtf_compressible(job, view->end - view->offset) && gather(pack, view, &stored))
            sdtf_spool_gzip(&pack->out->own, stored);
        placed.length = sdtf_rope_size(pack->out) - placed.offset;
        pack->laid_end = 0;
    } else {
        placed = lay_unchanged(pack, view);
    }
    sdtf_blob_free(&inflated);
    return placed;
}

static int compare_bytes(const span *a, const span *b)
{
    const uint64_t left[] = {a->buffer, a->offset, a->end, a->encoding};
    const uint64_t right[] = {b->buffer, b->offset, b->end, b->encoding};
    for (size_t i = 0; i < sizeof left / sizeof *left; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

static int by_place(const void *left, const void *right)
{
    const span *a = left, *b = right;
    int order = compare_bytes(a, b);
    return order ? order : (a->view > b->view) - (a->view < b->view);
}

static void lay_views(repacker *pack, const span *views, size_t count)
{
    sdtf_job *job = pack->job;
    for (size_t i = 0; i < count && sdtf_job_ok(job); i++) {
        bool twin = i > 0 && compare_bytes(&views[i - 1], &views[i]) == 0;
        pack->placements[views[i].view] =
            twin ? pack->placements[views[i - 1].view] : lay_view(pack, &views[i]);
        if (!sdtf_job_ok(job) && !job->task.error.pointer[0])
            sdtf_job_place(job, SDTF_VIEWS, views[i].view);
        sdtf_form_fits(job, 0, sdtf_rope_size(pack->out));
    }
}

static void copy_buffers(repacker *pack, const span *views, size_t count)
{
    sdtf_job *job = pack->job;
    size_t first = 0, last = 0;
    for (sdtf_index i = 0; i < sdtf_count(pack->asset, SDTF_BUFFERS); i++, first = last) {
        sdtf_buffer buffer;
        if (!SDTF_JOB_DO(job, sdtf_get_buffer(pack->asset, i, &buffer, &job->task.error)))
            return;
        open_run(pack, i, 0, buffer.length);
        pack->laid_at = sdtf_rope_align(pack->out);
        pack->laid_end = buffer.length;
        sdtf_rope_add(pack->out, pack->run);
        sdtf_form_fits(job, 0, sdtf_rope_size(pack->out));
        while (last < count && views[last].buffer == i)
            last++;
        lay_views(pack, views + first, last - first);
    }
}

static void copy_views(repacker *pack, const span *views, size_t count)
{
    for (size_t first = 0, last; first < count && sdtf_job_ok(pack->job); first = last) {
        uint64_t end = views[first].end;
        for (last = first + 1; last < count && views[last].buffer == views[first].buffer &&
                               (views[last].offset <= end || views[last].offset - end <= PADDING);
             last++)
            end = views[last].end > end ? views[last].end : end;
        open_run(pack, views[first].buffer, views[first].offset, end - views[first].offset);
        lay_views(pack, views + first, last - first);
    }
    sdtf_rope_align(pack->out);
}

void sdtf_repack(sdtf_new_asset *made, const sdtf_asset *asset, const sdtf_subset *subset,
                 sdtf_spool *fetched, sdtf_placement *placements)
{
    sdtf_job *job = made->job;
    span *views = sdtf_job_allocate(job, sdtf_count(asset, SDTF_VIEWS), sizeof *views);
    if (!views)
        return;
    repacker pack = {.job = job,
                     .asset = asset,
                     .out = &made->buffer,
                     .fetched = fetched,
                     .placements = placements,
                     .verbatim = !subset->partial,
                     .allowance = job->task.context->options.limits.max_inflated,
                     .gzip_allowance = FREE_GZIP_BYTES};
    size_t count = 0;
    for (sdtf_kept kept = sdtf_kept_open(job, asset, subset, SDTF_VIEWS); sdtf_kept_next(&kept);) {
        /* Validation has held each view to its buffer's stated length, so the sum cannot wrap. */
        const sdtf_view *view = &kept.as.view;
        views[count++] = (span){view->buffer, view->index, view->offset,
                                view->offset + view->length, view->encoding};
        pack.verbatim = pack.verbatim && !changes(job, view->encoding);
    }
    qsort(views, count, sizeof *views, by_place);
    made->has_buffer = subset->partial ? count > 0 : sdtf_count(asset, SDTF_BUFFERS) > 0;
    (pack.verbatim ? copy_buffers : copy_views)(&pack, views, count);
    sdtf_free(pack.stored.data);
    sdtf_free(views);
}
