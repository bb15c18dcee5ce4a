#include "layers/write/index.h"

#include "reader/asset/open.h"
#include "reader/source/endian.h"

void sdtf_index_scratch(sdtf_job *job, int fd, const sdtf_bare_file *file, sdtf_new_index *out)
{
    sdtf_error *error = &job->task.error;
    sdtf_source *source = NULL;
    sdtf_asset *asset = NULL;
    if (!SDTF_JOB_DO(job, sdtf_source_fd(fd, &job->task.context->options, &source, error)) ||
        !SDTF_JOB_DO(job, sdtf_source_load(source, source->context, error))) {
        sdtf_source_close(source);
        return;
    }
    sdtf_document document = {SDTF_FORMAT_BINARY, .content = {source->data, file->content_size}};
    if (sdtf_job_note(job, sdtf_open_unchecked(source, &document, &asset, error)))
        sdtf_job_note(job, sdtf_make_index(asset, file, out, error));
    if (sdtf_job_ok(job) && !out->bytes)
        sdtf_tell(job->note, job->note_user, "stores no index: content below 256 KiB needs none");
    sdtf_close(asset);
}

void sdtf_end_with_index(sdtf_spool *out, sdtf_new_index *index)
{
    if (index->bytes)
        sdtf_spool_put(out, index->bytes, index->size);
    sdtf_spool_end(out);
    if (index->bytes && sdtf_job_ok(out->job) && out->target->is_file)
        sdtf_os_stamp(out->target->file.fd, index->checksum);
    sdtf_free(index->bytes);
    index->bytes = NULL;
}

/* ---- For a file as it is ---- */

static void copy_file(const sdtf_source *source, const sdtf_bare_file *file, sdtf_new_index *index,
                      sdtf_spool *out)
{
    sdtf_job *job = out->job;
    uint8_t header[SDTF_HEADER_SIZE];
    size_t copied = file->binary ? sizeof header : 0;
    if (file->binary && sdtf_read_part(job, source->fd, 0, copied, (char *)header)) {
        sdtf_put_little32(header + SDTF_TOTAL_AT, (uint32_t)(file->size + index->size));
        sdtf_spool_put(out, header, copied);
    }
    sdtf_spool_copy(out, source->fd, copied, file->size - copied);
    sdtf_end_with_index(out, index);
}

static void replace_file(const char *path, const sdtf_asset *asset, const sdtf_bare_file *file,
                         sdtf_new_index *index, sdtf_task *task)
{
    const sdtf_write_options options = sdtf_write_options_of(asset->context);
    sdtf_job job;
    sdtf_output output = sdtf_output_path(path);
    sdtf_job_begin(&job, &output, &options);
    sdtf_spool out = {.job = &job, .target = job.target};
    if (sdtf_job_ok(&job) && !job.target->is_file)
        sdtf_job_fail(&job, SDTF_ERROR_UNSUPPORTED,
                      "only a file that can be replaced can be indexed");
    if (sdtf_job_ok(&job))
        copy_file(asset->source, file, index, &out);
    /* What was written to the file meanwhile, or put in its place, must not be lost. */
    sdtf_os_info now;
    if (!sdtf_job_examine(&job, -1, path, &now) || now.identity != asset->source->identity ||
        now.modified != asset->source->modified)
        sdtf_job_fail(&job, SDTF_ERROR_CHANGED, "the file changed while it was being indexed");
    if (sdtf_job_ok(&job))
        sdtf_job_note(&job, sdtf_target_commit(job.target, &job.task.error));
    sdtf_task_adopt(task, job.task.status, &job.task.error);
    sdtf_job_end(&job);
}

static sdtf_status require_plain(const sdtf_asset *asset, sdtf_error *error)
{
    const sdtf_source *source = asset->source;
    if (source->fd < 0)
        return SDTF_FAIL(
            error, SDTF_ERROR_UNSUPPORTED,
            "only a plain file can have an index: not a pipe, gzip or UTF-16; convert it first");
    if (asset->document.format == SDTF_FORMAT_BINARY && source->size > asset->document.total_size)
        return SDTF_FAIL_AT(error, SDTF_ERROR_HEADER, NULL, asset->document.total_size,
                            "the file goes on after the end that its header states, where the "
                            "index would be; convert it first");
    if (asset->outline.members[SDTF_INFO_MEMBER].count > 0)
        return sdtf_get_info(asset, &(sdtf_info){0}, error);
    return SDTF_OK;
}

/* An index must not become the rest of a buffer that is cut short. */
static sdtf_status require_whole_buffer(const sdtf_asset *asset, const sdtf_bare_file *file,
                                        sdtf_error *error)
{
    sdtf_buffer buffer = {0};
    sdtf_status status = file->binary && sdtf_count(asset, SDTF_BUFFERS) > 0
                             ? sdtf_get_buffer(asset, 0, &buffer, error)
                             : SDTF_OK;
    uint64_t attached = file->size - asset->document.attached_offset;
    if (status != SDTF_OK || !file->binary || buffer.uri.size > 0 || buffer.length <= attached)
        return status;
    return SDTF_FAIL_VALUE(error, SDTF_ERROR_RANGE, &buffer.json,
                           "the buffer states %s bytes, but only %s are attached",
                           sdtf_grouped(buffer.length).text, sdtf_grouped(attached).text);
}

/* Whether the file has that index already. It then lacks at most the stamp, as a copy does. */
static bool adopt(const sdtf_asset *asset, const sdtf_bare_file *file, const sdtf_new_index *index,
                  sdtf_task *task)
{
    bool same = false;
    if (!SDTF_TASK_DO(task, sdtf_has_index(asset, file, index, &same, &task->error)) || !same)
        return false;
    sdtf_os_stamp(asset->source->fd, index->checksum);
    return !sdtf_os_stamp_is_broken(asset->source->fd, index->checksum);
}

sdtf_status sdtf_store_index(const char *path, bool wanted, const sdtf_options *options,
                             uint64_t *size, sdtf_error *error)
{
    sdtf_options plain = options ? *options : (sdtf_options){0};
    plain.flags |= SDTF_NO_INDEX;
    sdtf_task task = {0};
    sdtf_asset *asset = NULL;
    sdtf_stored_index *found = NULL;
    sdtf_new_index index = {0};
    if (SDTF_TASK_DO(&task, sdtf_open(path, &plain, &asset, &task.error)) &&
        SDTF_TASK_DO(&task, require_plain(asset, &task.error)) &&
        SDTF_TASK_DO(&task, sdtf_index_open(asset->source, &found, &task.error))) {
        sdtf_bare_file file = sdtf_bare_file_of(asset, found);
        if (wanted && SDTF_TASK_DO(&task, require_whole_buffer(asset, &file, &task.error)))
            task.status = sdtf_make_index(asset, &file, &index, &task.error);
        bool changes = index.bytes ? !adopt(asset, &file, &index, &task)
                                   : found->found && file.size < asset->source->size;
        if (sdtf_task_ok(&task) && changes)
            replace_file(path, asset, &file, &index, &task);
    }
    if (size)
        *size = sdtf_task_ok(&task) ? index.size : 0;
    sdtf_free(index.bytes);
    sdtf_index_close(found);
    sdtf_close(asset);
    return sdtf_task_result(&task, error);
}
