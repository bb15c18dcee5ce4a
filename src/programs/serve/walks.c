#include "programs/serve/walks.h"

#include <stdlib.h>

static void close_walk(serve_walk *walk)
{
    if (!walk)
        return;
    sdtf_walk_close(walk->walk);
    serve_filter_close(&walk->filter);
    render_free(&walk->key);
    free(walk->trail);
    free(walk);
}

void serve_walks_free(serve_walks *walks)
{
    for (size_t i = 0; i < walks->count; i++)
        close_walk(walks->parked[i]);
}

static sdtf_status note_position(serve_walk *walk)
{
    size_t level = walk->step.depth - 1;
    if (level >= walk->trail_capacity) {
        size_t capacity = 2 * level + 16;
        uint32_t *trail = render_resize(walk->trail, capacity, sizeof *trail);
        if (!trail)
            return render_no_memory(&walk->error);
        walk->trail = trail;
        walk->trail_capacity = capacity;
    }
    walk->trail[level] = walk->step.position;
    return SDTF_OK;
}

static void find_entry(serve_walk *walk)
{
    do {
        walk->status = sdtf_walk_next(walk->walk, &walk->step, &walk->error);
        if (walk->status == SDTF_OK && walk->step.kind == SDTF_STEP_ENTER && walk->step.depth > 0)
            walk->status = note_position(walk);
    } while (walk->status == SDTF_OK && walk->step.kind != SDTF_STEP_ITEM);
}

void serve_walk_advance(serve_walk *walk)
{
    walk->offset++;
    find_entry(walk);
}

bool serve_walk_has_entry(const serve_walk *walk)
{
    return walk->status == SDTF_OK || serve_is_damage(walk->status);
}

static sdtf_status start(serve_walk *walk, const sdtf_asset *asset, const serve_target *target,
                         serve_patience patience, sdtf_error *error)
{
    sdtf_status status = serve_filter_open(&walk->filter, asset, target, patience, error);
    if (status == SDTF_OK)
        status = sdtf_walk_open(asset, NULL, &walk->filter.library, &walk->walk, error);
    if (status == SDTF_OK)
        find_entry(walk);
    return status;
}

static void make_key(render_buffer *key, const serve_target *target)
{
    for (size_t kind = 0; kind < SERVE_CONDITIONS; kind++) {
        const serve_texts *texts = &target->conditions[kind];
        render_char(key, (char)texts->count);
        for (size_t i = 0; i < texts->count; i++)
            render_bytes(key, texts->at[i], strlen(texts->at[i]) + 1);
    }
}

static serve_walk *remove_at(serve_walks *walks, size_t index)
{
    serve_walk *walk = walks->parked[index];
    for (walks->count--; index < walks->count; index++)
        walks->parked[index] = walks->parked[index + 1];
    return walk;
}

static serve_walk *unpark(serve_walks *walks, const render_buffer *key, uint64_t offset)
{
    sdtf_os_lock(&walks->lock);
    size_t best = walks->count;
    for (size_t i = 0; i < walks->count; i++) {
        const serve_walk *walk = walks->parked[i];
        if (walk->offset <= offset && walk->key.size == key->size &&
            memcmp(walk->key.data, key->data, key->size) == 0 &&
            (best == walks->count || walk->offset > walks->parked[best]->offset))
            best = i;
    }
    serve_walk *found = best < walks->count ? remove_at(walks, best) : NULL;
    sdtf_os_unlock(&walks->lock);
    return found;
}

sdtf_status serve_walks_take(serve_walks *walks, const sdtf_asset *asset,
                             const serve_target *target, serve_patience patience, serve_walk **out,
                             sdtf_error *error)
{
    *out = NULL;
    serve_walk *fresh = calloc(1, sizeof *fresh);
    if (!fresh)
        return render_no_memory(error);
    make_key(&fresh->key, target);
    sdtf_status status = fresh->key.failure ? render_no_memory(error) : SDTF_OK;
    if (status == SDTF_OK && (*out = unpark(walks, &fresh->key, target->offset)))
        (*out)->filter.patience = patience;
    if (status == SDTF_OK && !*out)
        status = start(fresh, asset, target, patience, error);
    if (status == SDTF_OK && !*out)
        *out = fresh;
    else
        close_walk(fresh);
    return status;
}

void serve_walks_park(serve_walks *walks, serve_walk *walk)
{
    if (!serve_walk_has_entry(walk)) {
        close_walk(walk);
        return;
    }
    sdtf_os_lock(&walks->lock);
    serve_walk *oldest = walks->count == SERVE_PARKED_WALKS ? remove_at(walks, 0) : NULL;
    walks->parked[walks->count++] = walk;
    sdtf_os_unlock(&walks->lock);
    close_walk(oldest);
}
