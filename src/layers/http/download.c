#include "layers/http/download.h"

#include "layers/http/failure.h"
#include "reader/os/os.h"

#include <errno.h>

static sdtf_status check(int failure, sdtf_error *error)
{
    if (!failure)
        return SDTF_OK;
    char text[128];
    sdtf_http_error(error, SDTF_ERROR_IO, "cannot keep the download in a temporary file: %s",
                    sdtf_os_error_text(failure, text, sizeof text));
    error->system_error = failure;
    return SDTF_ERROR_IO;
}

sdtf_status sdtf_download_add(sdtf_download *download, const void *data, size_t size,
                              sdtf_error *error)
{
    /* A container may have no folder to write in, so memory will do. */
    const char *folder = NULL;
    int failure = download->size || !size ? 0 : sdtf_os_open_scratch(&folder, true, &download->fd);
    download->size += size;
    return check(failure ? failure : sdtf_os_write(download->fd, data, size), error);
}

void sdtf_download_discard(sdtf_download *download)
{
    if (download->size > 0)
        sdtf_os_close(download->fd);
    download->size = 0;
}

sdtf_status sdtf_download_map(const sdtf_download *download, bool writable, sdtf_bytes *out,
                              sdtf_error *error)
{
    void *start = "";
    int failure = download->size > PTRDIFF_MAX ? ENOMEM : 0;
    if (!failure && download->size > 0)
        failure = sdtf_os_map(download->fd, 0, (size_t)download->size, writable, &start);
    *out = (sdtf_bytes){start, failure ? 0 : (size_t)download->size};
    return check(failure, error);
}
