#include "programs/serve/scene/parts.h"

#include <stdlib.h>

#include "programs/common/media.h"

enum { UNREAD, HOLDS_3DM, HOLDS_OTHER };

typedef struct search {
    render_reader *reader;
    render_buffer found; /* of serve_part */
    bool *seen;          /* by item */
    uint8_t *contents;   /* by view */
} search;

static bool is_rhino(sdtf_type type)
{
    return type >= SDTF_TYPE_RHINO_ARC_CURVE && type <= SDTF_TYPE_RHINO_SURFACE;
}

static bool may_be_shape(sdtf_type type)
{
    return type == SDTF_TYPE_JSON || (type >= SDTF_TYPE_ARC && type <= SDTF_TYPE_VECTOR4D);
}

static sdtf_status find_source(search *job, const sdtf_item *item, sdtf_type type, uint32_t *out,
                               sdtf_error *error)
{
    render_links links;
    sdtf_view view;
    sdtf_status status = render_read_links(job->reader, item, &links, error);
    if (status == SDTF_OK && !is_rhino(type) && job->contents[links.view] == UNREAD &&
        (status = sdtf_get_view(job->reader->asset, links.view, &view, error)) == SDTF_OK)
        job->contents[links.view] =
            sdtf_string_equals(&view.content_type, RENDER_3DM) ? HOLDS_3DM : HOLDS_OTHER;
    if (status == SDTF_OK && (is_rhino(type) || job->contents[links.view] == HOLDS_3DM))
        *out = links.view + 1;
    return status;
}

static sdtf_status add_place(void *user, const sdtf_step *step, sdtf_error *error)
{
    search *job = user;
    const sdtf_item *item = &step->item;
    if (job->seen[item->index])
        return SDTF_OK;
    job->seen[item->index] = true;
    serve_part part = {0, item->index, serve_sources_of(step)};
    sdtf_type type;
    sdtf_status status = sdtf_get_type(job->reader->asset, item->type_hint, &type, error);
    if (status == SDTF_OK && item->accessor != SDTF_NONE)
        status = find_source(job, item, type, &part.source, error);
    if (status == SDTF_OK && (part.source > 0 || may_be_shape(type)))
        render_bytes(&job->found, &part, sizeof part);
    return job->found.failure ? render_no_memory(error) : status;
}

/* Millions of plain numbers need no walk. */
static bool may_have_parts(const sdtf_asset *asset)
{
    bool may = sdtf_count(asset, SDTF_ACCESSORS) > 0;
    sdtf_type type;
    for (sdtf_index hint = 0; !may && hint < sdtf_count(asset, SDTF_TYPE_HINTS); hint++)
        may = sdtf_get_type(asset, hint, &type, NULL) != SDTF_OK || may_be_shape(type);
    return may;
}

static int order_parts(const void *left, const void *right)
{
    const serve_part *a = left, *b = right;
    if (a->source != b->source)
        return a->source < b->source ? -1 : 1;
    return a->item < b->item ? -1 : a->item > b->item;
}

static sdtf_status find(serve_parts *parts, serve_filter *filter, sdtf_error *error)
{
    const sdtf_asset *asset = filter->reader.asset;
    search job = {.reader = &filter->reader,
                  .seen = calloc((size_t)sdtf_count(asset, SDTF_ITEMS) + 1, sizeof(bool)),
                  .contents = calloc((size_t)sdtf_count(asset, SDTF_VIEWS) + 1, 1)};
    sdtf_status status = job.seen && job.contents ? SDTF_OK : render_no_memory(error);
    if (status == SDTF_OK && may_have_parts(asset))
        status = serve_each_place(filter, add_place, &job, &parts->damage, error);
    if (status == SDTF_OK)
        status = sdtf_geometry_open(asset, &(sdtf_geometry_options){.flags = SDTF_GEOMETRY_EDGES},
                                    &parts->geometry, error);
    free(job.seen);
    free(job.contents);
    if (status != SDTF_OK) {
        render_free(&job.found);
        return status;
    }
    parts->all = (serve_part *)(void *)job.found.data;
    parts->count = job.found.size / sizeof(serve_part);
    size_t sorted = 1;
    while (sorted < parts->count && order_parts(&parts->all[sorted - 1], &parts->all[sorted]) < 0)
        sorted++;
    if (sorted < parts->count)
        qsort(parts->all, parts->count, sizeof(serve_part), order_parts);
    return SDTF_OK;
}

sdtf_status serve_parts_find(serve_parts *parts, serve_filter *filter, atomic_size_t *memory,
                             sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    sdtf_os_lock(&parts->lock);
    if (!parts->geometry && (status = find(parts, filter, error)) == SDTF_OK)
        *memory += parts->count * sizeof(serve_part);
    sdtf_os_unlock(&parts->lock);
    return status;
}

void serve_parts_free(serve_parts *parts)
{
    sdtf_geometry_close(parts->geometry);
    free(parts->all);
    for (size_t i = 0; i < sizeof parts->idle / sizeof(void *); i++)
        serve_batcher_free(parts->idle[i]);
}
