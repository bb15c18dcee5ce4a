/* Buffer views, from memory and from descriptors. */
#include "layers/write/compress.h"
#include "layers/write/guard.h"
#include "layers/write/writer.h"

#include "reader/source/gzip.h"

enum { KNOWN_FLAGS = SDTF_VIEW_GZIP | SDTF_VIEW_GZIPPED | SDTF_VIEW_BORROW, READ_SIZE = 64 << 10 };

typedef struct open_view {
    sdtf_writer *writer;
    sdtf_new_view given;
    uint64_t start;
    bool arrives_gzip, stored_gzip;
} open_view;

static bool begin_view(sdtf_writer *writer, const sdtf_new_view *given, open_view *view)
{
    sdtf_job *job = &writer->job;
    if (!sdtf_record_begin(writer, SDTF_VIEWS))
        return false;
    *view = (open_view){.writer = writer, .start = sdtf_rope_align(&writer->made.buffer)};
    if (given)
        view->given = *given;
    uint32_t flags = view->given.flags;
    view->arrives_gzip = flags & SDTF_VIEW_GZIPPED;
    view->stored_gzip = job->recode == SDTF_RECODE_KEEP
                            ? flags & (SDTF_VIEW_GZIP | SDTF_VIEW_GZIPPED)
                            : job->recode == SDTF_RECODE_GZIP;
    if (flags & ~(uint32_t)KNOWN_FLAGS || (view->arrives_gzip && flags & SDTF_VIEW_GZIP))
        sdtf_job_fail(job, SDTF_ERROR_ARGUMENT, "the view's flags are unknown or contradictory");
    return true;
}

static sdtf_status end_view(const open_view *view, sdtf_index *out, sdtf_error *error)
{
    sdtf_writer *writer = view->writer;
    sdtf_spool *spool = &writer->records[SDTF_VIEWS];
    const char *type = view->given.content_type;
    if (!type || !*type)
        type = "application/octet-stream";
    sdtf_spool_natural(spool, "\"buffer\":0,\"byteOffset\":", view->start);
    sdtf_spool_natural(spool,
                       ",\"byteLength\":", sdtf_rope_size(&writer->made.buffer) - view->start);
    sdtf_spool_member(spool, ",\"contentType\":", type, "the content type");
    if (view->stored_gzip)
        sdtf_spool_text(spool, ",\"contentEncoding\":\"gzip\"");
    sdtf_spool_member(spool, ",\"name\":", view->given.name, "the name");
    return sdtf_record_end(writer, SDTF_VIEWS, out, error);
}

static bool has_room(sdtf_writer *writer, uint64_t more)
{
    uint64_t size = sdtf_rope_size(&writer->made.buffer);
    return sdtf_form_fits(&writer->job, writer->content_size,
                          more > UINT64_MAX - size ? UINT64_MAX : size + more);
}

static void store(const open_view *view, sdtf_bytes bytes, bool borrow)
{
    sdtf_job *job = &view->writer->job;
    sdtf_rope *buffer = &view->writer->made.buffer;
    sdtf_blob inflated = {0};
    if (view->arrives_gzip &&
        !SDTF_JOB_DO(job, sdtf_gzip_inflate(job->task.context, NULL, bytes, NULL, &inflated,
                                            &job->task.error)))
        return;
    if (view->stored_gzip && !view->arrives_gzip)
        sdtf_spool_gzip(&buffer->own, bytes);
    else if (view->arrives_gzip && !view->stored_gzip)
        sdtf_spool_put(&buffer->own, inflated.data, inflated.size);
    else if (borrow)
        sdtf_rope_add(buffer, (sdtf_strand){.memory = bytes.data, .length = bytes.size});
    else if (has_room(view->writer, bytes.size))
        sdtf_spool_put(&buffer->own, bytes.data, bytes.size);
    sdtf_blob_free(&inflated);
}

sdtf_status sdtf_writer_view(sdtf_writer *writer, const sdtf_new_view *view, const void *data,
                             size_t size, sdtf_index *out, sdtf_error *error)
{
    open_view open;
    if (!begin_view(writer, view, &open))
        return sdtf_record_refused(writer, out, error);
    if (!data && size > 0)
        sdtf_job_fail(&writer->job, SDTF_ERROR_ARGUMENT, "the view's bytes are a NULL pointer");
    else
        store(&open, (sdtf_bytes){data ? data : (const uint8_t *)"", size},
              open.given.flags & SDTF_VIEW_BORROW);
    return end_view(&open, out, error);
}

typedef struct input {
    int fd;
    bool seekable;
    bool sized;      /* `length` is known to be there */
    uint64_t offset; /* of the next byte */
    uint64_t length; /* still to read, or SDTF_UNLIMITED */
} input;

static bool check_read(sdtf_job *job, int failure)
{
    return !failure ||
           sdtf_job_note(job, sdtf_fail_system(&job->task.error, failure, "cannot read the view"));
}

static bool examine(sdtf_job *job, input *from)
{
    sdtf_os_info file;
    if (!sdtf_job_ok(job) || !check_read(job, sdtf_os_examine(from->fd, NULL, &file)))
        return false;
    sdtf_guard_reads(job, file.identity);
    from->seekable = file.seekable;
    from->sized = file.regular && (file.stored || file.size > READ_SIZE);
    uint64_t size = from->sized ? file.size : INT64_MAX;
    if (!from->seekable && from->offset > 0)
        sdtf_job_fail(job, SDTF_ERROR_ARGUMENT, "a pipe cannot be read at an offset");
    else if (from->offset > size ||
             (from->length != SDTF_UNLIMITED && from->length > size - from->offset))
        sdtf_job_fail(job, SDTF_ERROR_RANGE, "the view reaches past the end of its file");
    else if (from->sized && from->length == SDTF_UNLIMITED)
        from->length = size - from->offset;
    return sdtf_job_ok(job);
}

/* Reads up to READ_SIZE bytes; 0 at the end and after a failure. */
static size_t read_more(sdtf_job *job, input *from, void *to)
{
    size_t size = from->length < READ_SIZE ? (size_t)from->length : READ_SIZE;
    uint64_t offset = from->seekable ? from->offset : SDTF_OS_NEXT;
    if (size == 0 || !sdtf_job_ok(job) ||
        !check_read(job, sdtf_os_read(from->fd, offset, to, size, &size)))
        return 0;
    if (size == 0 && from->length != SDTF_UNLIMITED)
        sdtf_job_fail(job, SDTF_ERROR_RANGE, "the view's file ends %s bytes early",
                      sdtf_grouped(from->length).text);
    from->offset += size;
    from->length -= from->length == SDTF_UNLIMITED ? 0 : size;
    return size;
}

static bool reserve(sdtf_job *job, sdtf_vector *bytes, size_t more)
{
    return SDTF_JOB_DO(job,
                       sdtf_vector_reserve(job->task.context, bytes, more, 1, &job->task.error));
}

static void store_whole(const open_view *view, input *from)
{
    sdtf_job *job = &view->writer->job;
    sdtf_vector bytes = {0};
    if (from->sized && from->length < SIZE_MAX - READ_SIZE && sdtf_compressible(job, from->length))
        reserve(job, &bytes, (size_t)from->length + READ_SIZE);
    for (size_t got = 1; got > 0 && sdtf_compressible(job, bytes.count); bytes.count += got)
        got = reserve(job, &bytes, READ_SIZE)
                  ? read_more(job, from, (char *)bytes.data + bytes.count)
                  : 0;
    if (sdtf_job_ok(job))
        store(view, (sdtf_bytes){bytes.data, bytes.count}, false);
    sdtf_free(bytes.data);
}

static void store_in_pieces(sdtf_writer *writer, input *from)
{
    char *piece = sdtf_job_allocate(&writer->job, READ_SIZE, 1);
    for (size_t got; (got = read_more(&writer->job, from, piece)) > 0 && has_room(writer, got);)
        sdtf_spool_put(&writer->made.buffer.own, piece, got);
    sdtf_free(piece);
}

sdtf_status sdtf_writer_view_fd(sdtf_writer *writer, const sdtf_new_view *view, int fd,
                                uint64_t offset, uint64_t length, sdtf_index *out,
                                sdtf_error *error)
{
    open_view open;
    if (!begin_view(writer, view, &open))
        return sdtf_record_refused(writer, out, error);
    input from = {.fd = fd, .offset = offset, .length = length};
    if (!examine(&writer->job, &from))
        return end_view(&open, out, error);
    if (open.arrives_gzip || open.stored_gzip)
        store_whole(&open, &from);
    else if (from.sized && open.given.flags & SDTF_VIEW_BORROW)
        sdtf_rope_add(&writer->made.buffer,
                      (sdtf_strand){.fd = fd, .offset = from.offset, .length = from.length});
    else if (has_room(writer, from.sized ? from.length : 0))
        store_in_pieces(writer, &from);
    return end_view(&open, out, error);
}
