/* One asset on its way out: the options, the open outputs, and the first failure. Once a job has
 * failed, whatever takes it does nothing, so its users check only where they must. */
#ifndef SDTF_WRITE_JOB_H
#define SDTF_WRITE_JOB_H

#include "layers/write/target.h"
#include "layers/write/task.h"

typedef struct sdtf_job {
    sdtf_task task;
    sdtf_write_form form; /* never SDTF_WRITE_AUTO */
    sdtf_recode recode;
    uint32_t gzip_level;
    bool index;
    sdtf_target *target;
    sdtf_output buffer; /* of SDTF_WRITE_JSON; its path, like the other strings, is the job's */
    char *buffer_path, *buffer_uri;
    char *spool_folder;      /* NULL for the system's */
    const sdtf_asset *input; /* that is being converted, or NULL */
    sdtf_vector files_read;  /* the identity of each file that bytes came from */
    sdtf_note_fn note;
    void *note_user;
    struct libdeflate_compressor *compressor;
} sdtf_job;

/* For writing with the limits and the allocator of something that is open. */
static inline sdtf_write_options sdtf_write_options_of(const sdtf_context *context)
{
    return (sdtf_write_options){.limits = context->options.limits,
                                .allocator = context->options.allocator};
}

/* `options` may be NULL. End the job even if it fails to begin. */
void sdtf_job_begin(sdtf_job *job, const sdtf_output *output, const sdtf_write_options *options);
void sdtf_job_end(sdtf_job *job);

/* Short for the same on its task. */
static inline bool sdtf_job_ok(const sdtf_job *job)
{
    return sdtf_task_ok(&job->task);
}

#define SDTF_JOB_DO(job, call) SDTF_TASK_DO(&(job)->task, call)
#define sdtf_job_fail(job, ...) sdtf_task_fail(&(job)->task, __VA_ARGS__)

static inline bool sdtf_job_note(sdtf_job *job, sdtf_status status)
{
    job->task.status = status;
    return status == SDTF_OK;
}

/* Places the job's failure at a record. */
SDTF_COLD void sdtf_job_place(sdtf_job *job, sdtf_array array, sdtf_index index);

/* Zeroed memory and a copy of `size` bytes with a NUL after them; NULL if the job has failed. */
void *sdtf_job_allocate(sdtf_job *job, uint64_t count, size_t size);
char *sdtf_job_copy_text(sdtf_job *job, const char *text, size_t size);

/* As sdtf_os_examine, and true if there is such a file. The job fails if the system cannot tell. */
bool sdtf_job_examine(sdtf_job *job, int fd, const char *path, sdtf_os_info *out);

/* The length of `path` without the ending .jsdtf, in any letter case, if it has that. */
size_t sdtf_stem_length(const char *path);

bool sdtf_job_append(sdtf_job *job, sdtf_vector *vector, const void *element, size_t size);

#endif
