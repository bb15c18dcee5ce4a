#include "programs/serve/listing.h"

#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <unistd.h>

#include "programs/common/text.h"
#include "programs/serve/slice.h"

typedef struct listing {
    serve_slice slice;
    uint64_t length;
} listing;

static void add_asset(listing *list, const char *path, const struct stat *status)
{
    if (list->length++ < list->slice.offset || !serve_slice_add(&list->slice))
        return;
    render_text(list->slice.out, "{\"path\":");
    render_quoted(list->slice.out, path);
    render_uint_after(list->slice.out, ",\"size\":", (uint64_t)status->st_size);
    render_char(list->slice.out, '}');
}

/* Lists a path that may be a link, if a request for it would be served. */
static void add_if_served(listing *list, const serve_root *root, const char *path)
{
    int fd;
    char *folder, *home;
    struct stat status;
    sdtf_error ignored;
    if (serve_root_open(root, path, &fd, &folder, &home, &ignored) != SDTF_OK)
        return;
    if (fstat(fd, &status) == 0)
        add_asset(list, path, &status);
    close(fd);
    free(folder);
    free(home);
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

/* Links to folders are not entered: they could form loops, and what is inside is listed anyway. */
static sdtf_status add_folder(listing *list, serve_site *site, sdtf_error *error)
{
    const serve_root *root = &site->cache.root;
    char *tops[] = {root->path, NULL};
    FTS *tree = fts_open(tops, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);
    if (!tree)
        return serve_system_error(error, errno);
    for (FTSENT *found; !site->stopping && (found = fts_read(tree));) {
        if (found->fts_level == FTS_ROOTLEVEL)
            continue;
        const char *path = found->fts_path + strlen(root->path);
        path += strspn(path, "/");
        if (found->fts_name[0] == '.')
            fts_set(tree, found, FTS_SKIP);
        else if (found->fts_info == FTS_F && serve_names_asset(path))
            add_asset(list, path, found->fts_statp);
        else if (found->fts_info == FTS_SL && serve_names_asset(path))
            add_if_served(list, root, path);
    }
    fts_close(tree);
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
