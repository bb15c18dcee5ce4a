#include "layers/write/new_asset.h"

#include "layers/write/base64.h"
#include "layers/write/guard.h"
#include "layers/write/index.h"
#include "reader/source/endian.h"
#include "reader/source/header.h"

static const char data_uri_start[] = ",\"uri\":\"data:application/octet-stream;base64,";

void sdtf_new_asset_init(sdtf_new_asset *made, sdtf_job *job)
{
    sdtf_rope empty = {.own.job = job};
    *made = (sdtf_new_asset){job, empty, empty, empty, false};
}

void sdtf_new_asset_free(sdtf_new_asset *made)
{
    sdtf_rope_free(&made->head);
    sdtf_rope_free(&made->tail);
    sdtf_rope_free(&made->buffer);
}

bool sdtf_form_fits(sdtf_job *job, uint64_t content, uint64_t buffer)
{
    static const char way_out[] = "a .jsdtf with an external buffer has no such limit";
    if (content > INT32_MAX)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT,
                      "the content passes the format's limit of 2 GiB; large values can go in "
                      "buffer views, and those in an external buffer");
    else if (job->form == SDTF_WRITE_BINARY && buffer > UINT32_MAX - SDTF_HEADER_SIZE - content)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT,
                      "%s bytes of views take a binary sdTF past the format's limit of 4 GiB; %s",
                      sdtf_grouped(buffer).text, way_out);
    else if (job->form == SDTF_WRITE_EMBEDDED && buffer > (INT32_MAX - content) / 4 * 3)
        sdtf_job_fail(
            job, SDTF_ERROR_LIMIT,
            "%s bytes of views in a data URI take the content past its limit of 2 GiB; %s",
            sdtf_grouped(buffer).text, way_out);
    else if (buffer > INT64_MAX / 2)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT, "the views are larger than a file can be");
    return sdtf_job_ok(job);
}

static uint64_t content_size(const sdtf_new_asset *made)
{
    return sdtf_rope_size(&made->head) + sdtf_rope_size(&made->tail);
}

/* A spool to a new target, which the caller closes. The buffer holds part of the asset, so a new
 * file is as private as the one that the asset replaces. */
static sdtf_spool open_target(sdtf_job *job, sdtf_output output)
{
    sdtf_spool out = {.job = job};
    const char *like = job->target->file.replaces ? job->target->path : NULL;
    if (sdtf_job_ok(job))
        job->task.status =
            sdtf_target_open(job->task.context, &output, like, &out.target, &job->task.error);
    return out;
}

static sdtf_target *pour_buffer(sdtf_new_asset *made, sdtf_output output)
{
    sdtf_spool out = open_target(made->job, output);
    sdtf_rope_pour(&made->buffer, &out);
    sdtf_spool_end(&out);
    return out.target;
}

static bool seal(sdtf_job *job, sdtf_target *target, bool sync)
{
    return SDTF_JOB_DO(job, sdtf_target_seal(target, sync, &job->task.error));
}

static bool commit(sdtf_job *job, sdtf_target *target)
{
    return SDTF_JOB_DO(job, sdtf_target_commit(target, &job->task.error));
}

/* `uri` is that of an external buffer, or NULL. */
static void pour_content(sdtf_new_asset *made, const char *uri, sdtf_spool *out)
{
    sdtf_job *job = made->job;
    bool embedded = job->form == SDTF_WRITE_EMBEDDED && made->has_buffer;
    sdtf_rope member = {.own.job = job};
    sdtf_spool_member(&member.own, ",\"uri\":", uri, "the buffer's URI");
    sdtf_spool_text(&member.own, embedded ? data_uri_start : "");
    sdtf_form_fits(job, content_size(made) + sdtf_rope_size(&member) + embedded,
                   embedded ? sdtf_rope_size(&made->buffer) : 0);
    sdtf_rope_pour(&made->head, out);
    sdtf_rope_pour(&member, out);
    if (embedded && sdtf_job_ok(job)) {
        sdtf_base64_encoder encoder = {.out = out};
        sdtf_target_close(pour_buffer(made, sdtf_output_sink(sdtf_base64_encode, &encoder)));
        sdtf_base64_finish(&encoder);
        sdtf_spool_text(out, "\"");
    }
    sdtf_rope_pour(&made->tail, out);
    sdtf_rope_free(&member);
}

/* The outline needs the content in one piece, so that goes to a scratch file first. */
static sdtf_new_index make_index(sdtf_new_asset *made, const char *uri, uint64_t attached)
{
    sdtf_job *job = made->job;
    sdtf_new_index index = {0};
    int fd = job->index ? sdtf_open_scratch(job) : -1;
    if (fd < 0)
        return index;
    sdtf_spool scratch = open_target(job, sdtf_output_fd(fd));
    pour_content(made, uri, &scratch);
    sdtf_spool_end(&scratch);
    sdtf_target_close(scratch.target);
    sdtf_os_info content;
    sdtf_job_examine(job, fd, NULL, &content);
    sdtf_bare_file file = {.binary = job->form == SDTF_WRITE_BINARY,
                           .content_size = (size_t)content.size};
    file.content_offset = file.binary ? SDTF_HEADER_SIZE : 0;
    file.size = file.content_offset + content.size + attached;
    sdtf_index_scratch(job, fd, &file, &index);
    sdtf_os_close(fd);
    return index;
}

/* These two end the spool. */
static void write_binary(sdtf_new_asset *made, sdtf_spool *out)
{
    sdtf_spool_put(&made->tail.own, "   ", (size_t)((0 - content_size(made)) % 4));
    uint64_t content = content_size(made), buffer = sdtf_rope_size(&made->buffer);
    sdtf_form_fits(made->job, content, buffer);
    sdtf_new_index index = make_index(made, NULL, buffer);
    const uint64_t fields[] = {1, SDTF_HEADER_SIZE + content + buffer + index.size, content, 0};
    uint8_t header[SDTF_HEADER_SIZE] = "sdtf";
    for (size_t i = 0; i < SDTF_COUNT(fields); i++)
        sdtf_put_little32(header + 4 + 4 * i, (uint32_t)fields[i]);
    sdtf_spool_put(out, header, sizeof header);
    pour_content(made, NULL, out);
    sdtf_rope_pour(&made->buffer, out);
    sdtf_end_with_index(out, &index);
}

static void write_json(sdtf_new_asset *made, const char *uri, sdtf_spool *out)
{
    sdtf_new_index index = make_index(made, uri, 0);
    pour_content(made, uri, out);
    sdtf_end_with_index(out, &index);
}

/* Two files cannot be renamed at once, and the old asset with the new buffer would be neither. So
 * the asset is first replaced by a new one that finds the new buffer under a spare name: a second
 * link to it, or where there are none, the temporary name of a copy. */
static void build_bridge(sdtf_new_asset *made, const sdtf_target *buffer, sdtf_os_new_file *spare)
{
    sdtf_job *job = made->job;
    const char *path = job->target->file.final.text, *name = spare->temporary.text;
    if (sdtf_os_link(&buffer->file, path, spare) != 0) {
        sdtf_target *copy = pour_buffer(made, sdtf_output_path(path));
        if (seal(job, copy, true)) {
            *spare = copy->file;
            copy->file.temporary.text[0] = '\0';
        }
        sdtf_target_close(copy);
    }
    sdtf_spool bridge = open_target(job, sdtf_output_path(path));
    pour_content(made, name + sdtf_os_folder_length(name), &bridge);
    sdtf_spool_end(&bridge);
    if (!commit(job, bridge.target))
        sdtf_os_discard(spare);
    sdtf_target_close(bridge.target);
}

static void write_pair(sdtf_new_asset *made, sdtf_spool *out)
{
    sdtf_job *job = made->job;
    bool renamed = !job->buffer_uri && job->target->is_file && sdtf_guard_name_buffer(job);
    if (!job->buffer_uri)
        sdtf_job_fail(job, SDTF_ERROR_ARGUMENT,
                      "this output has no place beside it for the views; embed them, or name an "
                      "external buffer");
    sdtf_form_fits(job, content_size(made), sdtf_rope_size(&made->buffer));
    sdtf_target *buffer = pour_buffer(made, job->buffer);
    write_json(made, job->buffer_uri, out);
    bool replaces = job->target->file.replaces;
    if (seal(job, buffer, replaces) && seal(job, job->target, false)) {
        sdtf_os_new_file spare = {.fd = -1};
        if (replaces && buffer->file.replaces)
            build_bridge(made, buffer, &spare);
        /* After a failure the bridge is the asset, and needs the spare name. */
        if (commit(job, buffer) && commit(job, job->target))
            sdtf_os_discard(&spare);
    }
    sdtf_target_close(buffer);
    if (renamed && sdtf_job_ok(job))
        sdtf_tell(job->note, job->note_user,
                  "the views are in %s, since the usual name belongs to another file",
                  job->buffer_path);
}

void sdtf_new_asset_write(sdtf_new_asset *made)
{
    sdtf_job *job = made->job;
    if (!sdtf_job_ok(job))
        return;
    sdtf_spool out = {.job = job, .target = job->target};
    if (job->form != SDTF_WRITE_BINARY)
        sdtf_spool_text(&made->tail.own, "\n");
    if (job->form == SDTF_WRITE_JSON && made->has_buffer) {
        write_pair(made, &out);
        return;
    }
    if (job->form == SDTF_WRITE_BINARY)
        write_binary(made, &out);
    else
        write_json(made, NULL, &out);
    commit(job, job->target);
}
