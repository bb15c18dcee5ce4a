#include "programs/serve/file.h"

#include "programs/system/system.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* With 32-bit addresses, a few whole files would leave no room for anything else. On Windows a
 * lasting mapping would keep the file's author from saving over it. */
#define LARGEST_WHOLE (SDTF_OS_WINDOWS ? 0 : SIZE_MAX / 1024)

serve_version serve_version_of(const sdtf_os_info *file)
{
    enum { SECOND = 1000000000 };
    int64_t time = (int64_t)file->modified, seconds = time / SECOND - (time % SECOND < 0);
    serve_version version = {.modified = (time_t)seconds};
    snprintf(version.etag, sizeof version.etag, "\"%" PRIx64 "-%" PRIx64 ".%" PRIx64 "\"",
             file->size, (uint64_t)seconds, file->modified - (uint64_t)seconds * SECOND);
    serve_format_date(version.modified, version.date);
    return version;
}

static serve_mapping map(int fd, uint64_t offset, size_t size)
{
    serve_mapping mapping = {.size = size};
    sdtf_os_map(fd, offset, size, false, &mapping.start);
    return mapping;
}

void serve_unmap(serve_mapping *mapping)
{
    if (mapping->start)
        sdtf_os_unmap(mapping->start, mapping->size);
    mapping->start = NULL;
}

int serve_file_init(serve_file *file, int fd)
{
    *file = (serve_file){.fd = fd};
    int failure = sdtf_os_examine(fd, NULL, &file->status);
    file->version = serve_version_of(&file->status);
    if (file->status.size > 0 && file->status.size <= LARGEST_WHOLE)
        file->whole = map(fd, 0, (size_t)file->status.size);
    return failure;
}

bool serve_file_is(const serve_file *file, const sdtf_os_info *now)
{
    const sdtf_os_info *then = &file->status;
    return now->identity == then->identity && now->size == then->size &&
           now->names == then->names && now->modified == then->modified &&
           now->changed == then->changed;
}

bool serve_file_changed(const serve_file *file)
{
    sdtf_os_info now;
    return sdtf_os_examine(file->fd, NULL, &now) != 0 || !serve_file_is(file, &now);
}

bool serve_file_written(const serve_file *file)
{
    sdtf_os_info now;
    if (sdtf_os_examine(file->fd, NULL, &now) != 0)
        return true;
    if (now.names < file->status.names) {
        now.names = file->status.names;
        now.changed = file->status.changed; /* losing a name sets it */
    }
    return !serve_file_is(file, &now);
}

const void *serve_file_address(const serve_file *file, uint64_t offset, uint64_t length,
                               serve_mapping *window)
{
    if (length == 0)
        return "";
    if (file->whole.start)
        return (const char *)file->whole.start + offset;
    size_t lead = (size_t)(offset % SDTF_OS_MAP_STEP);
    if (length > SIZE_MAX - lead)
        return NULL;
    *window = map(file->fd, offset - lead, (size_t)length + lead);
    return window->start ? (const char *)window->start + lead : NULL;
}

sdtf_status serve_file_read(const serve_file *file, uint64_t offset, void *buffer, size_t size,
                            sdtf_error *error)
{
    size_t got;
    int failure = sdtf_os_fill(file->fd, offset, buffer, size, &got);
    if (failure)
        return serve_system_error(error, failure);
    if (got < size)
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file was cut while it was read");
    return SDTF_OK;
}

sdtf_status serve_system_error(sdtf_error *error, int number)
{
    sdtf_set_error(error, SDTF_ERROR_IO, system_reason(number));
    error->system_error = number;
    return SDTF_ERROR_IO;
}
