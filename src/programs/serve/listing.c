#include "programs/serve/listing.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "programs/common/text.h"
#include "programs/serve/slice.h"
#include "programs/system/system.h"

typedef struct listing {
    serve_slice slice;
    uint64_t length;
} listing;

static void add_asset(listing *list, const char *path, const sdtf_os_info *status)
{
    if (list->length++ < list->slice.offset || !serve_slice_add(&list->slice))
        return;
    render_text(list->slice.out, "{\"path\":");
    render_quoted(list->slice.out, path);
    render_uint_after(list->slice.out, ",\"size\":", status->size);
    render_char(list->slice.out, '}');
}

/* Lists a path that may be a link, if a request for it would be served. */
static void add_if_served(listing *list, const serve_root *root, const char *path)
{
    int fd;
    char *folder, *home;
    sdtf_os_info status;
    sdtf_error ignored;
    if (serve_root_open(root, path, &fd, &folder, &home, &ignored) != SDTF_OK)
        return;
    if (sdtf_os_examine(fd, NULL, &status) == 0)
        add_asset(list, path, &status);
    sdtf_os_close(fd);
    free(folder);
    free(home);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

typedef struct names {
    render_buffer text; /* each with its NUL */
    size_t count;
} names;

static void note_name(void *user, const char *name)
{
    names *all = user;
    if (name[0] == '.')
        return;
    render_bytes(&all->text, name, strlen(name) + 1);
    all->count++;
}

/* `path` is absolute and ends in a slash; it is written to. A folder that cannot be read lists
 * nothing. Links to folders are not entered: they could form loops, and what is inside is listed
 * anyway. False if memory runs out. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than a path is long */
static bool add_tree(listing *list, serve_site *site, sdtf_os_path *path)
{
    const serve_root *root = &site->cache.root;
    names found = {0};
    system_list(path->text, note_name, &found);
    const char **sorted = found.text.failure ? NULL : calloc(found.count + 1, sizeof *sorted);
    bool whole = sorted;
    for (size_t i = 0, at = 0; whole && i < found.count; at += strlen(sorted[i++]) + 1)
        sorted[i] = found.text.data + at;
    if (whole)
        qsort((void *)sorted, found.count, sizeof *sorted, by_name);
    const char *below = path->text + strlen(root->path);
    for (size_t i = 0, start = strlen(path->text); whole && !site->stopping && i < found.count;
         i++) {
        sdtf_os_info about;
        size_t end = start + strlen(sorted[i]);
        if (end + sizeof "/" > sizeof path->text)
            continue;
        memcpy(path->text + start, sorted[i], end - start + 1);
        sdtf_os_examine(-1, path->text, &about);
        if (about.link && serve_names_asset(below)) {
            add_if_served(list, root, below);
        } else if (!about.link && about.regular && serve_names_asset(below)) {
            add_asset(list, below, &about);
        } else if (!about.link && about.folder) {
            memcpy(path->text + end, "/", sizeof "/");
            whole = add_tree(list, site, path);
        }
    }
    free((void *)sorted);
    render_free(&found.text);
    return whole;
}

static sdtf_status add_folder(listing *list, serve_site *site, sdtf_error *error)
{
    sdtf_os_path path;
    if ((size_t)snprintf(path.text, sizeof path, "%s", site->cache.root.path) >= sizeof path)
        return serve_system_error(error, ENAMETOOLONG);
    if (!add_tree(list, site, &path))
        return render_no_memory(error);
    return site->stopping ? sdtf_set_error(error, SDTF_ERROR_CANCELLED, "the server is stopping")
                          : SDTF_OK;
}

sdtf_status serve_listing(serve_exchange *exchange, sdtf_error *error)
{
    const serve_cache *cache = &exchange->site->cache;
    listing list = {serve_slice_begin(&exchange->text, &exchange->target, "assets"), 0};
    sdtf_status status = SDTF_OK;
    if (cache->fixed)
        add_asset(&list, cache->fixed->path, &cache->fixed->file.status);
    else if (cache->root.only)
        add_if_served(&list, &cache->root, cache->root.only);
    else
        status = add_folder(&list, exchange->site, error);
    bool more =
        list.length > list.slice.offset && list.length - list.slice.offset > list.slice.count;
    serve_slice_end(&list.slice, list.length, more);
    return status == SDTF_OK ? serve_reply_json(exchange, error) : status;
}
