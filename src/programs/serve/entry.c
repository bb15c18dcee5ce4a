#include "programs/serve/entry.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "programs/serve/target.h"
#include "sdtf_gs.h"

/* The library keeps descriptors for only so many external buffers, and reads the rest into memory,
 * where a change would go unnoticed. */
#define MOST_EXTERNALS 32

/* Opening this much content again costs about as much as a few requests. */
#define SMALL_ASSET (1 << 20)

static serve_entry *new_entry(const char *path)
{
    serve_entry *entry = calloc(1, sizeof *entry);
    if (entry)
        entry->path = strdup(path);
    if (!entry || !entry->path) {
        free(entry);
        return NULL;
    }
    static _Atomic uint64_t serials;
    entry->serial = ++serials;
    entry->references = 1;
    entry->file.fd = -1;
    entry->opened = time(NULL);
    return entry;
}

static void free_entry(serve_entry *entry)
{
    serve_walks_free(&entry->walks);
    serve_parts_free(&entry->parts);
    free(entry->probes);
    for (sdtf_index i = 0; entry->buffers && i < sdtf_count(entry->asset, SDTF_BUFFERS); i++) {
        serve_file *file = entry->buffers[i];
        if (file && file != &entry->file) {
            serve_unmap(&file->whole);
            free(file);
        }
    }
    free(entry->buffers);
    sdtf_close(entry->owned);
    serve_unmap(&entry->file.whole);
    sdtf_os_close(entry->file.fd);
    free(entry->folder);
    free(entry->home);
    free(entry->path);
    free(entry);
}

serve_entry *serve_entry_retain(serve_entry *entry)
{
    entry->references++;
    return entry;
}

void serve_entry_release(serve_entry *entry)
{
    if (entry && --entry->references == 0)
        free_entry(entry);
}

static sdtf_status hand_over(sdtf_status status, serve_entry *entry, serve_entry **out)
{
    *out = status == SDTF_OK ? entry : NULL;
    if (status != SDTF_OK)
        serve_entry_release(entry);
    return status;
}

sdtf_status serve_entry_open(const serve_root *root, const char *path, serve_entry **out,
                             sdtf_error *error)
{
    serve_entry *entry = new_entry(path);
    sdtf_status status =
        entry ? serve_root_open(root, path, &entry->file.fd, &entry->folder, &entry->home, error)
              : render_no_memory(error);
    int failure = status == SDTF_OK ? serve_file_init(&entry->file, entry->file.fd) : 0;
    return hand_over(failure ? serve_system_error(error, failure) : status, entry, out);
}

static sdtf_status publish(serve_entry *entry, const sdtf_asset *asset, sdtf_error *error)
{
    entry->buffers = calloc((size_t)sdtf_count(asset, SDTF_BUFFERS) + 1, sizeof *entry->buffers);
    if (!entry->buffers)
        return render_no_memory(error);
    entry->reader.asset = asset;
    for (sdtf_index hint = 0; hint < RENDER_HINTS && hint < sdtf_count(asset, SDTF_TYPE_HINTS);
         hint++) {
        /* A bad hint is reported to the request that meets it. */
        sdtf_item item = {.type_hint = hint, .accessor = SDTF_NONE};
        render_links links;
        render_read_links(&entry->reader, &item, &links, error);
    }
    entry->asset = asset;
    return SDTF_OK;
}

static sdtf_status convert(sdtf_source *source, sdtf_asset **out, sdtf_error *error)
{
    sdtf_gs_model *model;
    sdtf_status status = sdtf_gs_open_source(source, &model, error);
    if (status == SDTF_OK)
        status = sdtf_gs_to_asset(model, out, error);
    sdtf_gs_close(model);
    return status;
}

/* Takes the source. */
static sdtf_status read_source(serve_entry *entry, sdtf_source *source, sdtf_error *error)
{
    sdtf_format format;
    sdtf_status status = sdtf_source_format(source, &format, error);
    if (status != SDTF_OK) {
        sdtf_source_close(source);
        return status;
    }
    entry->converted = format == SDTF_FORMAT_GS_JSON;
    return entry->converted ? convert(source, &entry->owned, error)
                            : sdtf_open_source(source, &entry->owned, error);
}

sdtf_status serve_entry_adopt(const char *path, const sdtf_asset *asset, sdtf_source *source,
                              serve_entry **out, sdtf_error *error)
{
    serve_entry *entry = new_entry(path);
    if (!entry) {
        sdtf_source_close(source);
        return hand_over(render_no_memory(error), NULL, out);
    }
    sdtf_info info = {0};
    sdtf_status status = asset ? SDTF_OK : read_source(entry, source, error);
    if (status == SDTF_OK)
        status = publish(entry, asset ? asset : entry->owned, error);
    if (status == SDTF_OK)
        status = sdtf_get_info(entry->asset, &info, error);
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    sdtf_os_info about = {.size = info.file_size,
                          .modified = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec};
    entry->file.status = about;
    entry->file.version = serve_version_of(&about);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it cannot follow the count of references */
    return hand_over(status, entry, out);
}

/* The library's own allocator, counted. Lookups land all over the content, so huge pages help. */
static void *allocate(void *user, size_t size)
{
    serve_entry *entry = user;
    void *memory = sdtf_os_resize(NULL, 0, size, false);
    entry->memory += memory ? size : 0;
    return memory;
}

static void release(void *user, void *memory, size_t size)
{
    serve_entry *entry = user;
    entry->memory -= size;
    sdtf_os_resize(memory, size, 0, false);
}

/* As the library does for a path: what is not beside a link may be beside the file that it leads
 * to. Only a plain name is looked for there, so it cannot lead out. */
static sdtf_status open_at_home(serve_entry *entry, const char *name, sdtf_source **out,
                                sdtf_error *error)
{
    int fd = -1;
    if (!entry->is_linked || strchr(name, '/') ||
        sdtf_os_open_below(entry->folder, name, SDTF_OS_ANYWHERE, NULL, &(sdtf_os_path){""}) == 0 ||
        sdtf_os_open_below(entry->home, name, entry->allows_outside ? 0 : SDTF_OS_DISCREET, &fd,
                           NULL) != 0)
        return SDTF_OK;
    sdtf_os_info file;
    sdtf_status status = SDTF_OK;
    sdtf_options options = {.flags = SDTF_NO_MAP, .allocator = {allocate, release, entry}};
    if (sdtf_os_examine(fd, NULL, &file) == 0 && file.regular)
        status = sdtf_source_fd(fd, &options, out, error);
    sdtf_os_close(fd);
    return status;
}

/* An uploaded asset must not name the files that /files/ hides. The library does the rest: it
 * opens the buffer, if that lies inside the asset's folder. */
static sdtf_status screen_uri(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    serve_entry *entry = user;
    entry->externals++;
    /* The buffer that has this name now may belong to the asset's successor. */
    if (serve_file_changed(&entry->file))
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
    char *path = strdup(strncasecmp(uri, "file:", 5) == 0 ? uri + 5 : uri);
    if (!path)
        return render_no_memory(error);
    /* As the library reads it: a backslash is a slash, unless it is escaped. */
    for (char *at = strchr(path, '\\'); at; at = strchr(at, '\\'))
        *at = '/';
    serve_unescape(path);
    sdtf_status status =
        serve_is_hidden(path) && !entry->allows_outside
            ? sdtf_set_error(error, SDTF_ERROR_DENIED, "names that start with a dot are hidden")
            : open_at_home(entry, path, out, error);
    free(path);
    return status;
}

static sdtf_status load(serve_entry *entry, sdtf_options options, sdtf_error *error)
{
    options.flags |= SDTF_NO_MAP;
    if (!options.folder)
        options.folder = entry->folder;
    entry->is_linked =
        entry->home && options.folder == entry->folder && strcmp(entry->home, entry->folder) != 0;
    options.allocator = (sdtf_allocator){allocate, release, entry};
    options.resolve = screen_uri;
    options.resolve_user = entry;
    entry->allows_outside = options.flags & SDTF_ALLOW_OUTSIDE;
    sdtf_source *source;
    sdtf_status status = sdtf_source_fd(entry->file.fd, &options, &source, error);
    if (status == SDTF_OK)
        status = read_source(entry, source, error);
    if (serve_file_written(&entry->file))
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the file changed while it was read");
    return status == SDTF_OK ? publish(entry, entry->owned, error) : status;
}

sdtf_status serve_entry_load(serve_entry *entry, const sdtf_options *options, sdtf_error *error)
{
    sdtf_os_lock(&entry->lock);
    if (!entry->asset && entry->failure.status == SDTF_OK)
        entry->failure.status = load(entry, *options, &entry->failure);
    sdtf_status status = entry->failure.status;
    if (status != SDTF_OK)
        *error = entry->failure;
    sdtf_os_unlock(&entry->lock);
    return status;
}

static serve_file *open_buffer(serve_entry *entry, int fd)
{
    sdtf_os_info status;
    if (sdtf_os_examine(fd, NULL, &status) == 0 && serve_file_is(&entry->file, &status))
        return &entry->file;
    serve_file *file = malloc(sizeof *file);
    if (file && serve_file_init(file, fd) == 0)
        return file;
    free(file);
    return NULL;
}

sdtf_status serve_entry_locate(serve_entry *entry, const sdtf_view *view, const serve_file **file,
                               uint64_t *offset, sdtf_error *error)
{
    sdtf_location location;
    *file = NULL;
    if (entry->file.fd < 0)
        return SDTF_OK;
    sdtf_status status = sdtf_view_location(entry->asset, view->index, &location, error);
    if (status != SDTF_OK || location.fd < 0)
        return status;
    if (!entry->buffers[view->buffer]) {
        sdtf_os_lock(&entry->lock);
        if (!entry->buffers[view->buffer])
            entry->buffers[view->buffer] = open_buffer(entry, location.fd);
        sdtf_os_unlock(&entry->lock);
    }
    const serve_file *found = entry->buffers[view->buffer];
    if (!found)
        return render_no_memory(error);
    uint64_t size = found->status.size;
    /* It may have been replaced before its state was noted. Some file systems count no links. */
    bool unlinked = found->status.names == 0 && entry->file.status.names > 0;
    if (unlinked || location.length > size || location.offset > size - location.length ||
        (found != &entry->file && serve_file_changed(found)))
        return sdtf_set_error(error, SDTF_ERROR_CHANGED, "the buffer's file has changed");
    *file = found;
    *offset = location.offset;
    return SDTF_OK;
}

static const sdtf_index *find_probes(serve_entry *entry)
{
    sdtf_index *probes = entry->probes, *others = NULL;
    sdtf_cursor *views;
    if (probes || !(probes = malloc(MOST_EXTERNALS * sizeof *probes)))
        return probes;
    memset(probes, 0xff, MOST_EXTERNALS * sizeof *probes);
    sdtf_view view;
    bool opened = sdtf_cursor_open(entry->asset, SDTF_VIEWS, &views, NULL) == SDTF_OK;
    for (sdtf_index i = 0; opened && i < sdtf_count(entry->asset, SDTF_VIEWS); i++)
        if (sdtf_cursor_view(views, &view, NULL) == SDTF_OK)
            probes[view.buffer] = i;
    sdtf_cursor_close(views);
    if (!opened || !atomic_compare_exchange_strong(&entry->probes, &others, probes))
        free(probes);
    return entry->probes;
}

sdtf_status serve_entry_version(serve_entry *entry, serve_version *out, sdtf_error *error)
{
    sdtf_index count = sdtf_count(entry->asset, SDTF_BUFFERS);
    const sdtf_index *probes = count < MOST_EXTERNALS ? find_probes(entry) : NULL;
    sdtf_status status = SDTF_OK;
    uint64_t hash = 0;
    *out = entry->file.version;
    for (sdtf_index i = 0; probes && status == SDTF_OK && i < count; i++) {
        sdtf_view view;
        const serve_file *file = NULL;
        if (probes[i] != SDTF_NONE && !sdtf_get_view(entry->asset, probes[i], &view, NULL))
            status = serve_entry_locate(entry, &view, &file, &(uint64_t){0}, error);
        if (file)
            hash = serve_hash(hash, file->version.etag);
    }
    /* A date could not tell of a buffer that was replaced by an older one. */
    *out->date = '\0';
    out->modified = 0;
    snprintf(out->etag + strlen(out->etag) - 1, 24, "-%" PRIx64 "\"",
             serve_hash(hash, sdtf_version()));
    if (!probes || status != SDTF_OK)
        *out->etag = '\0';
    return status == SDTF_ERROR_CHANGED ? status : SDTF_OK;
}

bool serve_entry_is_spent(const serve_entry *entry, sdtf_status status)
{
    if (status == SDTF_ERROR_CHANGED || status == SDTF_ERROR_MEMORY)
        return true;
    if (!entry->asset)
        return status == SDTF_ERROR_IO;
    if (entry->externals >= MOST_EXTERNALS)
        return true;
    /* The asset remembers the size of a buffer that was still being written. */
    return entry->externals > 0 && status == SDTF_ERROR_RANGE &&
           (entry->memory < SMALL_ASSET || time(NULL) != entry->opened);
}
