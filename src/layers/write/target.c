#include "layers/write/target.h"

#include "reader/base/error.h"

enum { OUTPUT_PATH = 1, OUTPUT_FD, OUTPUT_SINK };

sdtf_output sdtf_output_path(const char *path)
{
    return (sdtf_output){.kind = path ? OUTPUT_PATH : 0, .path = path};
}

sdtf_output sdtf_output_fd(int fd)
{
    return (sdtf_output){.kind = fd >= 0 ? OUTPUT_FD : 0, .fd = fd};
}

sdtf_output sdtf_output_sink(sdtf_sink_fn sink, void *user)
{
    return (sdtf_output){.kind = sink ? OUTPUT_SINK : 0, .sink = sink, .user = user};
}

static sdtf_status check(const sdtf_target *target, int failure, sdtf_error *error)
{
    if (!failure)
        return SDTF_OK;
    const char *path = target->output.path;
    return sdtf_fail_system(error, failure, "cannot write %s", path ? path : "the output");
}

sdtf_status sdtf_target_open(sdtf_context *context, const sdtf_output *output, const char *like,
                             sdtf_target **out, sdtf_error *error)
{
    *out = NULL;
    if (output->kind < OUTPUT_PATH || output->kind > OUTPUT_SINK)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the output has no path, descriptor or callback");
    size_t path_size = output->path ? strlen(output->path) + 1 : 0;
    sdtf_status status;
    sdtf_target *target =
        sdtf_allocate_zeroed(context, 1, sizeof *target + path_size, &status, error);
    if (!target)
        return status;
    target->output = *output;
    if (output->path) {
        target->output.path = memcpy(target->path, output->path, path_size);
        status = check(target, sdtf_os_create(&target->file, target->path, like, 0), error);
        target->output.fd = target->file.fd;
        target->is_file = !target->file.direct;
    }
    if (status == SDTF_OK)
        *out = target;
    else
        sdtf_target_close(target);
    return status;
}

sdtf_status sdtf_target_write(sdtf_target *target, const void *data, size_t size, sdtf_error *error)
{
    if (size == 0)
        return SDTF_OK;
    if (!target->output.sink)
        return check(target, sdtf_os_write(target->output.fd, data, size), error);
    sdtf_error told;
    told.status = SDTF_OK;
    sdtf_status status =
        sdtf_callback_result(target->output.sink(target->output.user, data, size, &told), &told,
                             "the output's callback stopped the writing");
    if (status != SDTF_OK && error)
        *error = told;
    return status;
}

sdtf_status sdtf_target_seal(sdtf_target *target, bool sync, sdtf_error *error)
{
    /* A new file has nothing to lose in a power cut, so it is as quick to write as a copy. */
    sync = sync || target->file.replaces;
    return check(target, target->output.path ? sdtf_os_seal(&target->file, sync) : 0, error);
}

sdtf_status sdtf_target_commit(sdtf_target *target, sdtf_error *error)
{
    sdtf_status status = sdtf_target_seal(target, false, error);
    if (status != SDTF_OK || !target->is_file)
        return status;
    return check(target, sdtf_os_publish(&target->file), error);
}

void sdtf_target_close(sdtf_target *target)
{
    if (target && target->output.path)
        sdtf_os_discard(&target->file);
    sdtf_free(target);
}
