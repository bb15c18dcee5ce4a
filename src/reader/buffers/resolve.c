#include "reader/buffers/resolve.h"

#include "reader/buffers/uri.h"
#include "reader/os/os.h"
#include "reader/source/file.h"

#include <errno.h>

/* One asset must not use up the descriptors or the mappings of its process. */
enum { MAX_DESCRIPTORS = 64, MAX_MAPPINGS = 4096 };

static sdtf_options options_for_buffer(const sdtf_asset *asset)
{
    sdtf_options options = asset->context->options;
    options.folder = NULL;
    return options;
}

static sdtf_status open_data(const sdtf_asset *asset, const char *uri, size_t size,
                             sdtf_source **out, sdtf_error *error)
{
    void *bytes;
    sdtf_status status = sdtf_data_uri_decode(asset->context, uri, size, &bytes, &size, error);
    if (status != SDTF_OK)
        return status;
    sdtf_options options = options_for_buffer(asset);
    status = sdtf_source_create(&options, out, error);
    if (status == SDTF_OK)
        sdtf_source_adopt(*out, bytes, size);
    else
        sdtf_free(bytes);
    return status;
}

/* Backslashes count as slashes, since Windows users write them. */
static int open_reference(const char *folder, const char *reference, size_t size, bool encoded,
                          unsigned flags, int *fd)
{
    char path[sizeof(sdtf_os_path)];
    if (size >= sizeof path)
        return ENAMETOOLONG;
    for (size_t i = 0; i < size; i++)
        path[i] = (char)(reference[i] == '\\' ? '/' : reference[i]);
    if (encoded)
        size = sdtf_percent_decode(path, size, path);
    path[size] = '\0';
    return strlen(path) == size ? sdtf_os_open_below(folder, path, flags, fd, NULL) : EINVAL;
}

static bool is_slash(char c)
{
    return c == '/' || c == '\\';
}

/* The part of the URI that is a path on this machine; NULL if it names something else. */
static const char *local_part(const char *uri)
{
    size_t size = strlen(uri);
    if (sdtf_uri_starts_with(uri, size, "file://localhost/"))
        return uri + strlen("file://localhost");
    if (sdtf_uri_starts_with(uri, size, "file:///"))
        return uri + strlen("file://");
    if (sdtf_uri_starts_with(uri, size, "file:"))
        uri += strlen("file:");
    else if (sdtf_uri_scheme_size(uri, size) > 0 && !sdtf_os_drive_length(uri))
        return NULL;
    return is_slash(uri[0]) && is_slash(uri[1]) ? NULL : uri;
}

static sdtf_status refuse_remote(const char *uri, sdtf_error *error)
{
    size_t size = strlen(uri);
    bool web =
        sdtf_uri_starts_with(uri, size, "http:") || sdtf_uri_starts_with(uri, size, "https:");
    return SDTF_FAIL(error, SDTF_ERROR_DENIED, "\"%.200s\" %s", uri,
                     web ? "is on the network; allow that with sdtf_http_resolve"
                     : sdtf_uri_scheme_size(uri, size) == 2
                         ? "is a path on a Windows drive; make it relative to the asset"
                         : "is not a local file, and no resolver opens it");
}

/* `folder` is NULL for an asset that has none. */
static sdtf_status open_in_folder(const char *folder, const char *uri, unsigned flags, int *fd,
                                  sdtf_error *error)
{
    const char *reference = local_part(uri);
    if (!reference)
        return refuse_remote(uri, error);
    if (!folder && !is_slash(reference[sdtf_os_drive_length(reference)]))
        return SDTF_FAIL(
            error, SDTF_ERROR_DENIED,
            "cannot look for \"%.200s\": the asset has no folder; give one with options.folder",
            uri);
    /* Many writers put a file's name there as it is, with its ?, # or %. */
    size_t size = strlen(reference);
    size_t bare = strcspn(reference, "?#");
    int number = open_reference(folder, reference, size, true, flags, fd);
    if (number == ENOENT && bare > 0 && bare < size)
        number = open_reference(folder, reference, bare, true, flags, fd);
    if (number == ENOENT && strchr(reference, '%'))
        number = open_reference(folder, reference, size, false, flags, fd);
    if (number == SDTF_OS_OUTSIDE)
        return SDTF_FAIL(
            error, SDTF_ERROR_DENIED,
            "\"%.200s\" leads outside the asset's folder; allow that with SDTF_ALLOW_OUTSIDE", uri);
    return number ? sdtf_fail_system(error, number, "cannot open \"%.200s\"", uri) : SDTF_OK;
}

/* If the asset was opened through a symbolic link, a file that is not beside the link may be beside
 * the asset itself. */
static sdtf_status open_beside(const sdtf_asset *asset, const char *uri, int *fd, sdtf_error *error)
{
    const sdtf_source *home = asset->source;
    /* Whatever the flags say, bytes that came through a transport name no file here, unless the
     * caller has given them a folder. */
    if (home->remote && !home->folder)
        return SDTF_FAIL(error, SDTF_ERROR_DENIED,
                         "no resolver opens \"%.200s\", and the asset is not a local file", uri);
    unsigned flags = asset->context->options.flags & SDTF_ALLOW_OUTSIDE ? SDTF_OS_ANYWHERE : 0;
    sdtf_status status = open_in_folder(home->folder, uri, flags, fd, error);
    if (status == SDTF_OK || error->system_error != ENOENT || !home->folder || !*home->name)
        return status;
    sdtf_os_path real;
    int number = sdtf_os_open_below(home->folder, home->name, SDTF_OS_ANYWHERE, NULL, &real);
    if (number)
        return sdtf_fail_system(error, number, "cannot open \"%.200s\"", uri);
    real.text[sdtf_os_folder_length(real.text)] = '\0';
    return open_in_folder(real.text, uri, flags, fd, error);
}

static sdtf_status open_local(const sdtf_asset *asset, const char *uri, atomic_uint *local_files,
                              sdtf_source **out, sdtf_error *error)
{
    sdtf_options options = options_for_buffer(asset);
    int fd = -1;
    sdtf_status status = open_beside(asset, uri, &fd, error);
    if (status != SDTF_OK)
        return status;
    unsigned earlier = atomic_fetch_add(local_files, 1);
    if (earlier >= MAX_MAPPINGS)
        options.flags |= SDTF_NO_MAP;
    status = sdtf_source_take_fd(fd, NULL, true, &options, out, error);
    if (status == SDTF_OK)
        status = sdtf_source_finish(*out, error);
    if (status == SDTF_OK && earlier >= MAX_DESCRIPTORS)
        status = sdtf_source_release_fd(*out, asset->context, error);
    if (status != SDTF_OK) {
        int number = error->system_error;
        sdtf_error_format(error, status, "\"%.200s\": %s", uri, error->cause);
        error->system_error = number;
    }
    return status;
}

static sdtf_status ask(sdtf_resolve_fn resolve, void *user, const char *uri, sdtf_source **out,
                       sdtf_error *error)
{
    error->status = SDTF_OK;
    sdtf_status status = resolve ? resolve(user, uri, out, error) : SDTF_OK;
    if (status != SDTF_OK && error->status != status)
        sdtf_error_format(error, status, "the resolver did not open \"%.200s\"", uri);
    return status == SDTF_OK && *out ? sdtf_source_finish(*out, error) : status;
}

static sdtf_status open_named(const sdtf_asset *asset, const char *uri, atomic_uint *local_files,
                              sdtf_source **out, sdtf_error *error)
{
    const sdtf_options *options = &asset->context->options;
    const sdtf_transport *transport = &asset->source->transport;
    sdtf_status status = ask(options->resolve, options->resolve_user, uri, out, error);
    if (status == SDTF_OK && !*out)
        status = ask(transport->resolve, transport->user, uri, out, error);
    if (status == SDTF_OK && !*out)
        status = open_local(asset, uri, local_files, out, error);
    return status;
}

sdtf_status sdtf_resolve_uri(const sdtf_asset *asset, const sdtf_string *uri,
                             atomic_uint *local_files, sdtf_source **out, sdtf_error *error)
{
    *out = NULL;
    if (!uri->escaped && sdtf_uri_starts_with(uri->data, uri->size, "data:"))
        return open_data(asset, uri->data, uri->size, out, error);
    sdtf_status status;
    char *text = sdtf_allocate(asset->context, (uint64_t)uri->size + 1, 1, &status, error);
    if (!text)
        return status;
    size_t size = sdtf_string_decode(uri, text, uri->size + 1);
    if (sdtf_uri_starts_with(text, size, "data:"))
        status = open_data(asset, text, size, out, error);
    else if (strlen(text) < size)
        status = SDTF_FAIL(error, SDTF_ERROR_RECORD, "the URI holds a NUL character");
    else
        status = open_named(asset, text, local_files, out, error);
    sdtf_free(text);
    if (status != SDTF_OK) {
        sdtf_source_close(*out);
        *out = NULL;
    }
    return status;
}

sdtf_status sdtf_uri_identity(const sdtf_asset *asset, const sdtf_string *uri, uint64_t *out,
                              sdtf_error *error)
{
    char text[3 * sizeof(sdtf_os_path)];
    sdtf_os_info file;
    int fd = -1;
    *out = 0;
    if (uri->size == 0 || uri->size >= sizeof text)
        return SDTF_OK;
    sdtf_string_decode(uri, text, sizeof text);
    sdtf_status status = open_beside(asset, text, &fd, error);
    if (status != SDTF_OK)
        return status == SDTF_ERROR_DENIED || sdtf_means_no_file(error->system_error) ? SDTF_OK
                                                                                      : status;
    int failure = sdtf_os_examine(fd, NULL, &file);
    sdtf_os_close(fd);
    *out = file.identity;
    return failure ? sdtf_fail_system(error, failure, "cannot examine \"%.200s\"", text) : SDTF_OK;
}
