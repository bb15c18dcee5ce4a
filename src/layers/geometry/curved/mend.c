/* A mesh is closed only if each face's outline is the very lines of its edges. It is not where
 * rings cross or touch, or where two points fall together in the plane. But the difference between
 * two sets of rings is rings again, and filling those makes the outline right, whatever the cause. */
#include "layers/geometry/curved/meshing.h"

#include <assert.h>
#include <string.h>

/* A line of the difference. */
typedef struct sdtf_link {
    uint32_t from, to;
    uint32_t other; /* that starts at the same point */
    bool used;
} link;

typedef struct sdtf_junction {
    uint32_t after;        /* the next point of its ring, until that line is found in the outline */
    uint32_t link;         /* the last that starts here */
    uint32_t search, came; /* which search last reached it, and by which link */
} junction;

/* One number for the corners that are the same in the plane and in space, so that the two sides of
 * a flat face's seam cancel. */
static uint32_t joined(const sdtf_mesher *m, uint32_t corner)
{
    uint32_t twin = sdtf_triangulation_twin(&m->plane, corner);
    return sdtf_same(m->corners.data[corner].at, m->corners.data[twin].at) ? twin : corner;
}

static void add_link(sdtf_mesher *m, uint32_t from, uint32_t to)
{
    uint32_t *last = &m->junctions.data[from].link;
    SDTF_PUSH(m->task, m->links, (link){from, to, *last, from == to});
    *last = (uint32_t)m->links.count - 1;
}

/* The lines of the rings that the outline lacks, and backwards those that it has too many. */
static void list_difference(sdtf_mesher *m)
{
    junction *all = m->junctions.data;
    for (size_t ring = 0; ring + 1 < m->starts.count; ring++) {
        uint32_t first = m->starts.data[ring], end = m->starts.data[ring + 1];
        for (uint32_t i = first; i < end; i++)
            all[i].after = joined(m, i + 1 < end ? i + 1 : first);
    }
    for (size_t i = 0; i < m->plane.outline.count; i += 2) {
        uint32_t from = m->plane.outline.data[i], to = m->plane.outline.data[i + 1];
        if (all[from].after == to)
            all[from].after = SDTF_NONE;
        else
            add_link(m, to, from);
    }
    for (uint32_t i = 0; i < m->corners.count; i++)
        if (all[i].after != SDTF_NONE)
            add_link(m, joined(m, i), all[i].after);
}

/* Uses up the shortest ring through a link, and leaves its points in `path`, backwards. There is
 * one, since as many links leave each point as reach it. */
static void find_ring(sdtf_mesher *m, uint32_t number)
{
    junction *all = m->junctions.data;
    link *links = m->links.data;
    uint32_t start = links[number].to, goal = links[number].from;
    all[start].search = all[start].came = number;
    m->path.count = 0;
    SDTF_PUSH(m->task, m->path, start);
    for (size_t i = 0; all[goal].search != number && sdtf_work(&m->forms, 1); i++) {
        assert(i < m->path.count);
        for (uint32_t k = all[m->path.data[i]].link; k != SDTF_NONE; k = links[k].other) {
            m->forms.steps++;
            if (links[k].used || all[links[k].to].search == number)
                continue;
            all[links[k].to].search = number;
            all[links[k].to].came = k;
            SDTF_PUSH(m->task, m->path, links[k].to);
        }
    }
    m->path.count = 0;
    for (uint32_t at = goal; !links[number].used && sdtf_task_ok(m->task); at = links[all[at].came].from) {
        SDTF_PUSH(m->task, m->path, at);
        links[all[at].came].used = true;
    }
}

/* These rings are slivers, so it zips them up: always the ear with the shorter new side. */
static void fill_ring(sdtf_mesher *m)
{
    const sdtf_corner *corners = m->corners.data;
    const uint32_t *ring = m->path.data;
    for (size_t low = 0, high = m->path.count - 1; sdtf_task_ok(m->task) && low + 1 < high;) {
        bool rises = sdtf_distance(corners[ring[low + 1]].at, corners[ring[high]].at) <
                     sdtf_distance(corners[ring[low]].at, corners[ring[high - 1]].at);
        SDTF_PUSH(m->task, m->plane.triangles, ring[low]);
        SDTF_PUSH(m->task, m->plane.triangles, ring[high]);
        low += rises;
        high -= !rises;
        SDTF_PUSH(m->task, m->plane.triangles, ring[rises ? low : high]);
    }
}

void sdtf_mend_outline(sdtf_mesher *m)
{
    m->junctions.count = m->links.count = m->plane.triangles.count = 0;
    if (!SDTF_EXTEND(m->task, m->junctions, m->corners.count))
        return;
    memset(m->junctions.data, 0xff, m->corners.count * sizeof(junction));
    list_difference(m);
    for (uint32_t i = 0; i < m->links.count && sdtf_task_ok(m->task); i++) {
        if (!m->links.data[i].used) {
            find_ring(m, i);
            fill_ring(m);
        }
    }
}
