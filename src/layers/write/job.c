#include "layers/write/job.h"

#include "reader/base/utf8.h"

#include <libdeflate.h>
#include <stdio.h>

enum { DEFAULT_GZIP_LEVEL = 6, HIGHEST_GZIP_LEVEL = 12 };

void sdtf_job_place(sdtf_job *job, sdtf_array array, sdtf_index index)
{
    char pointer[48];
    snprintf(pointer, sizeof pointer, "/%s/%u", sdtf_array_name(array), (unsigned)index);
    sdtf_error_place(&job->task.error, pointer, SDTF_NO_OFFSET);
}

void *sdtf_job_allocate(sdtf_job *job, uint64_t count, size_t size)
{
    return sdtf_task_zeros(&job->task, count, size);
}

char *sdtf_job_copy_text(sdtf_job *job, const char *text, size_t size)
{
    char *copy = sdtf_job_allocate(job, (uint64_t)size + 1, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

bool sdtf_job_append(sdtf_job *job, sdtf_vector *vector, const void *element, size_t size)
{
    return SDTF_JOB_DO(
        job, sdtf_vector_append(job->task.context, vector, element, 1, size, &job->task.error));
}

bool sdtf_job_examine(sdtf_job *job, int fd, const char *path, sdtf_os_info *out)
{
    int failure = sdtf_os_examine(fd, path, out);
    if (failure && !sdtf_means_no_file(failure) && sdtf_job_ok(job))
        job->task.status = sdtf_fail_system(&job->task.error, failure, "cannot examine %s",
                                            path ? path : "a temporary file");
    return !failure;
}

size_t sdtf_stem_length(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && sdtf_ascii_matches(dot, ".jsdtf", sizeof ".jsdtf") ? (size_t)(dot - path)
                                                                     : strlen(path);
}

static void keep_named_buffer(sdtf_job *job, const sdtf_write_options *options)
{
    const char *path = options->buffer.path;
    job->buffer_uri = sdtf_job_copy_text(job, options->buffer_uri, strlen(options->buffer_uri));
    job->buffer_path = path ? sdtf_job_copy_text(job, path, strlen(path)) : NULL;
    job->buffer = path ? sdtf_output_path(job->buffer_path) : options->buffer;
}

static char *choose_spool_folder(sdtf_job *job, const char *folder)
{
    if (folder || !job->target->is_file)
        return folder ? sdtf_job_copy_text(job, folder, strlen(folder)) : NULL;
    size_t size = sdtf_os_folder_length(job->target->file.final.text);
    return sdtf_job_copy_text(job, size ? job->target->file.final.text : ".", size ? size : 1);
}

static const char *fault_of(const sdtf_write_options *options)
{
    if ((uint32_t)options->form > SDTF_WRITE_EMBEDDED ||
        (uint32_t)options->recode > SDTF_RECODE_PLAIN)
        return "the options have a form or recoding that this version does not know";
    if (options->gzip_level > HIGHEST_GZIP_LEVEL)
        return "the gzip level must be from 1 to 12";
    if (!options->buffer.kind != !options->buffer_uri ||
        (options->buffer_uri && !*options->buffer_uri))
        return "an external buffer needs both an output and a URI";
    return NULL;
}

void sdtf_job_begin(sdtf_job *job, const sdtf_output *output, const sdtf_write_options *options)
{
    static const sdtf_write_options defaults;
    options = options ? options : &defaults;
    *job = (sdtf_job){.form = options->form,
                      .recode = options->recode,
                      .index = options->index,
                      .note = options->note,
                      .note_user = options->note_user,
                      .gzip_level = options->gzip_level ? options->gzip_level : DEFAULT_GZIP_LEVEL};
    sdtf_options shared = {.limits = options->limits, .allocator = options->allocator};
    job->task.status = sdtf_context_create(&shared, &job->task.context, &job->task.error);
    const char *fault = fault_of(options);
    if (fault)
        sdtf_job_fail(job, SDTF_ERROR_ARGUMENT, "%s", fault);
    if (!SDTF_JOB_DO(
            job, sdtf_target_open(job->task.context, output, NULL, &job->target, &job->task.error)))
        return;
    if (job->form == SDTF_WRITE_AUTO) {
        bool json = output->path && output->path[sdtf_stem_length(output->path)];
        job->form = json ? SDTF_WRITE_JSON : SDTF_WRITE_BINARY;
    }
    if (job->form == SDTF_WRITE_JSON && options->buffer_uri)
        keep_named_buffer(job, options);
    job->spool_folder = choose_spool_folder(job, options->spool_folder);
}

void sdtf_job_end(sdtf_job *job)
{
    libdeflate_free_compressor(job->compressor);
    sdtf_target_close(job->target);
    sdtf_free(job->buffer_path);
    sdtf_free(job->buffer_uri);
    sdtf_free(job->spool_folder);
    sdtf_free(job->files_read.data);
    sdtf_context_release(job->task.context);
}
