/* A mesh is closed only if each face's outline is the very lines of its edges. It is not where
 * rings cross or touch, or where two points fall together in the plane. But the difference between
 * two sets of rings is rings again, and filling those makes the outline right, whatever the cause.
 */
#include "layers/geometry/curved/meshing.h"

#include <string.h>

typedef struct node {
    uint32_t after; /* the next point of its ring, until that line is found in the outline */
    uint32_t link;  /* the last of those that start here, in `links`: its end and the one before */
    uint32_t step;  /* its place in `path` */
} node;

/* One number for the corners that are the same in the plane and in space, so that the two sides of
 * a flat face's seam cancel. */
static uint32_t joined(const sdtf_mesher *m, uint32_t corner)
{
    uint32_t twin = sdtf_triangulation_twin(&m->plane, corner);
    return sdtf_same(m->corners.data[corner].at, m->corners.data[twin].at) ? twin : corner;
}

static void add_link(sdtf_mesher *m, node *nodes, uint32_t from, uint32_t to)
{
    uint32_t *link = SDTF_EXTEND(m->task, m->links, 2);
    if (!link)
        return;
    link[0] = to;
    link[1] = nodes[from].link;
    nodes[from].link = (uint32_t)m->links.count - 2;
}

/* The lines of the rings that the outline lacks, and backwards those that it has too many. */
static void list_difference(sdtf_mesher *m, node *nodes)
{
    for (size_t ring = 0; ring + 1 < m->starts.count; ring++)
        for (uint32_t first = m->starts.data[ring], end = m->starts.data[ring + 1], i = first;
             i < end; i++)
            nodes[i].after = joined(m, i + 1 < end ? i + 1 : first);
    for (size_t i = 0; i < m->plane.outline.count; i += 2) {
        uint32_t from = m->plane.outline.data[i], to = m->plane.outline.data[i + 1];
        if (nodes[from].after == to)
            nodes[from].after = SDTF_NONE;
        else
            add_link(m, nodes, to, from);
    }
    for (uint32_t i = 0; i < m->corners.count; i++)
        if (nodes[i].after != SDTF_NONE)
            add_link(m, nodes, joined(m, i), nodes[i].after);
}

/* These rings are slivers, so it zips them up: always the ear with the shorter new side. */
static void fill(sdtf_mesher *m, const uint32_t *ring, size_t count)
{
    const sdtf_corner *corners = m->corners.data;
    for (size_t low = 0, high = count - 1; low + 1 < high;) {
        bool rises = sdtf_distance(corners[ring[low + 1]].at, corners[ring[high]].at) <
                     sdtf_distance(corners[ring[low]].at, corners[ring[high - 1]].at);
        SDTF_PUSH(m->task, m->plane.triangles, ring[high]);
        SDTF_PUSH(m->task, m->plane.triangles, ring[low]);
        low += rises;
        high -= !rises;
        SDTF_PUSH(m->task, m->plane.triangles, ring[rises ? low : high]);
    }
}

/* As many links leave a point as reach it, so a walk ends only where it began. Each time that it
 * meets itself, it has gone round a ring. */
static void fill_from(sdtf_mesher *m, node *nodes, uint32_t at)
{
    for (m->path.count = 0; nodes[at].link != SDTF_NONE && sdtf_task_ok(m->task);) {
        nodes[at].step = (uint32_t)m->path.count;
        SDTF_PUSH(m->task, m->path, at);
        const uint32_t *link = m->links.data + nodes[at].link;
        nodes[at].link = link[1];
        at = link[0];
        uint32_t first = nodes[at].step;
        if (first < m->path.count && m->path.data[first] == at) {
            fill(m, m->path.data + first, m->path.count - first);
            m->path.count = first;
        }
    }
}

void sdtf_mend_outline(sdtf_mesher *m)
{
    m->nodes.count = m->links.count = 0;
    node *nodes = (node *)SDTF_EXTEND(m->task, m->nodes, m->corners.count * (sizeof(node) / 4));
    if (!nodes)
        return;
    memset(nodes, 0xff, m->corners.count * sizeof *nodes);
    list_difference(m, nodes);
    for (uint32_t i = 0; m->links.count > 0 && i < m->corners.count; i++)
        fill_from(m, nodes, i);
}
