#include "layers/write/guard.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"
#include "reader/buffers/resolve.h"
#include "reader/source/source.h"

#include <assert.h>
#include <stdio.h>

void sdtf_guard_reads(sdtf_job *job, uint64_t identity)
{
    const uint64_t *read = job->files_read.data;
    if (identity != 0 && (!read || read[job->files_read.count - 1] != identity))
        sdtf_job_append(job, &job->files_read, &identity, sizeof identity);
}

/* Whether one of the asset's buffers is that file, whether or not it is read. A damaged record
 * names no file, but a failure of the system leaves the answer open. */
static bool names_file(sdtf_job *job, const sdtf_asset *asset, uint64_t identity)
{
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_BUFFERS); i++) {
        sdtf_buffer buffer;
        sdtf_error error;
        uint64_t named = 0;
        sdtf_status status = sdtf_get_buffer(asset, i, &buffer, &error);
        if (status == SDTF_OK)
            status = sdtf_uri_identity(asset, &buffer.uri, &named, &error);
        if (sdtf_is_fatal(status))
            sdtf_task_adopt(&job->task, status, &error);
        if (named == identity)
            return true;
    }
    return false;
}

static bool replaces_input(const sdtf_job *job)
{
    const sdtf_os_new_file *file = &job->target->file;
    return job->input && file->replaces && job->input->source->identity == file->old.identity;
}

/* An asset that is converted onto itself needs none of its old files afterwards. */
static bool input_needs(sdtf_job *job, uint64_t identity)
{
    const uint64_t *read = job->files_read.data;
    if (replaces_input(job))
        return false;
    for (size_t i = 0; i < job->files_read.count; i++)
        if (read[i] == identity)
            return true;
    return job->input &&
           (job->input->source->identity == identity || names_file(job, job->input, identity));
}

void sdtf_guard_input(sdtf_job *job, bool selects_nothing)
{
    if (!sdtf_job_ok(job))
        return;
    const char *path = job->target->output.path, *needed = NULL;
    sdtf_os_info buffer;
    if (selects_nothing && replaces_input(job))
        sdtf_job_fail(job, SDTF_ERROR_NOT_FOUND,
                      "no item passes the filter, so %s is left as it is", path);
    else if (job->target->file.replaces && input_needs(job, job->target->file.old.identity))
        needed = path;
    else if (job->buffer_path && sdtf_job_examine(job, -1, job->buffer_path, &buffer) &&
             input_needs(job, buffer.identity))
        needed = job->buffer_path;
    if (needed)
        sdtf_job_fail(job, SDTF_ERROR_DENIED,
                      "the input needs %s, which would be replaced; give the output another name",
                      needed);
}

/* The asset that the job replaces, if it can own a buffer; else NULL. Under a second hard link it
 * lives on, and still needs its buffer. */
static sdtf_asset *open_old(sdtf_job *job, const sdtf_os_new_file *file)
{
    sdtf_asset *old = NULL;
    sdtf_error error;
    if (file->replaces && file->old.names == 1 &&
        sdtf_open(file->final.text, &job->task.context->options, &old, &error) != SDTF_OK &&
        sdtf_is_fatal(error.status) && !sdtf_means_no_file(error.system_error))
        sdtf_task_adopt(&job->task, error.status, &error);
    return old;
}

/* A reader that comes through a link looks beside the link first, and must find no other file. */
static bool is_shadowed(sdtf_job *job, uint64_t own)
{
    const char *link = job->target->path;
    sdtf_os_path beside;
    sdtf_os_info other;
    int size = snprintf(beside.text, sizeof beside, "%.*s%s", (int)sdtf_os_folder_length(link),
                        link, job->buffer_path + sdtf_os_folder_length(job->buffer_path));
    return (size_t)size < sizeof beside && sdtf_job_examine(job, -1, beside.text, &other) &&
           other.identity != own;
}

static bool may_take_name(sdtf_job *job, const sdtf_asset *old)
{
    sdtf_os_info file;
    bool taken = sdtf_job_examine(job, -1, job->buffer_path, &file);
    return !file.link &&
           (!taken || (old && file.regular && names_file(job, old, file.identity) &&
                       !input_needs(job, file.identity))) &&
           !is_shadowed(job, file.identity);
}

static char *percent_encode(sdtf_job *job, const char *name)
{
    char *uri = sdtf_job_allocate(job, strlen(name) + 1, 3);
    for (char *at = uri; at && *name; name++) {
        if (strchr("abcdefghijklmnopqrstuvwxyz0123456789-._~", sdtf_ascii_lower(*name))) {
            *at++ = *name;
        } else {
            *at++ = '%';
            *at++ = sdtf_hex_upper((uint8_t)*name >> 4);
            *at++ = sdtf_hex_upper((uint8_t)*name);
        }
    }
    return uri;
}

bool sdtf_guard_name_buffer(sdtf_job *job)
{
    static const size_t ending_room = sizeof "-4294967295.bin";
    const sdtf_os_new_file *file = &job->target->file;
    assert(job->target->is_file && !job->buffer_uri);
    size_t stem = sdtf_stem_length(file->final.text);
    char *path = job->buffer_path = sdtf_job_allocate(job, stem + ending_room, 1);
    if (!path)
        return false;
    memcpy(path, file->final.text, stem);
    memcpy(path + stem, ".bin", sizeof ".bin");
    sdtf_asset *old = open_old(job, file);
    unsigned passed = 0;
    while (sdtf_job_ok(job) && !may_take_name(job, old))
        snprintf(path + stem, ending_room, "-%u.bin", ++passed);
    sdtf_close(old);
    job->buffer = sdtf_output_path(path);
    job->buffer_uri = percent_encode(job, path + sdtf_os_folder_length(path));
    return passed > 0;
}
