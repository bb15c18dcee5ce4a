/* The naked edges of a mesh, as closed wires, in time linear in its corners.
 *
 * Edge i runs from corner i to the next of its face. Two edges that run against each other between
 * the same points cancel. Each face enters a point as often as it leaves it, and cancelling keeps
 * that so. A walk along the edges that remain can therefore only end where it began. */
#include "layers/gs/edit/editor.h"

#define CANCELLED SDTF_NONE

typedef struct mesh {
    const gs_corner *from;
    gs_side *sides;
    uint32_t count;
    uint32_t *first; /* by point: a list of edges, through their links */
} mesh;

static uint32_t lower_end(const mesh *m, uint32_t edge)
{
    return m->from[edge].point < m->sides[edge].to ? m->from[edge].point : m->sides[edge].to;
}

static void link_edge(const mesh *m, uint32_t edge, uint32_t *list)
{
    m->sides[edge].link = *list;
    *list = edge;
}

/* The edges are listed by their lower end. Within one such list, `waiting` has for each higher end
 * a stack of the edges that have found no partner yet, which all run one way. */
static void cancel_pairs(const mesh *m, uint32_t *waiting)
{
    for (uint32_t edge = m->count; edge-- > 0;)
        link_edge(m, edge, &m->first[lower_end(m, edge)]);
    for (uint32_t i = 0; i < m->count; i++) {
        uint32_t low = m->from[i].point;
        for (uint32_t edge = m->first[low], next; edge != SDTF_NONE; edge = next) {
            uint32_t high = m->from[edge].point ^ m->sides[edge].to ^ low, top = waiting[high];
            next = m->sides[edge].link;
            if (top != SDTF_NONE && lower_end(m, top) != low)
                waiting[high] = top = SDTF_NONE; /* left from an earlier list */
            if (high == low) {
                m->sides[edge].to = CANCELLED;
            } else if (top != SDTF_NONE && m->from[top].point != m->from[edge].point) {
                waiting[high] = m->sides[top].link;
                m->sides[edge].to = m->sides[top].to = CANCELLED;
            } else {
                link_edge(m, edge, &waiting[high]);
            }
        }
        m->first[low] = SDTF_NONE;
    }
    for (uint32_t i = 0; i < m->count; i++)
        waiting[m->from[i].point] = SDTF_NONE;
}

/* Each wire starts at the first naked edge that is left, as the gs-json library's do. */
static void walk_wires(sdtf_gs_editor *e, const mesh *m)
{
    uint32_t lowest = m->count;
    for (uint32_t edge = m->count; edge-- > 0;)
        if (m->sides[edge].to != CANCELLED)
            link_edge(m, lowest = edge, &m->first[m->from[edge].point]);
    for (uint32_t start = lowest; start < m->count; start++) {
        uint32_t point = m->from[start].point;
        if (m->first[point] != start)
            continue;
        do {
            assert(m->first[point] != SDTF_NONE);
            gs_side side = m->sides[m->first[point]];
            m->first[point] = side.link;
            gs_add_corner(e, &e->wires, point, SDTF_NONE);
            point = side.to;
        } while (point != m->from[start].point);
        gs_end_ring(e, &e->wires, true, SDTF_NONE);
    }
}

/* Most meshes are solids, which one pass can tell. An edge adds a hash of its ends, or takes that
 * off if it runs downwards. Unless all cancel, the sum is 0 only by a chance of 1 in 2^64. */
static bool is_solid(const gs_sketch *faces)
{
    const gs_corner *corners = faces->corners.data;
    uint64_t sum = 0, seed = sdtf_scramble((uintptr_t)corners);
    for (uint32_t ring = 0, i = 0; ring < faces->rings.count; ring++) {
        uint32_t end = faces->rings.data[ring].end;
        for (uint64_t from = corners[end - 1].point, to; i < end; i++, from = to) {
            to = corners[i].point;
            uint64_t hash = sdtf_scramble(
                sdtf_scramble(seed + (from < to ? from << 32 | to : to << 32 | from)));
            sum += hash * (uint64_t)((from < to) - (from > to));
        }
    }
    return sum == 0;
}

void sdtf_gs_find_wires(sdtf_gs_editor *e)
{
    const gs_sketch *faces = &e->faces;
    e->sides.count = 0;
    if (faces->corners.count >= SDTF_NONE)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "the mesh has too many vertices");
    if (!gs_ok(e) || is_solid(faces) || !SDTF_EXTEND(e->task, e->sides, faces->corners.count) ||
        !sdtf_gs_make_marks(e))
        return;
    mesh m = {faces->corners.data, e->sides.data, (uint32_t)faces->corners.count, e->marks[0].data};
    for (uint32_t ring = 0, start = 0; ring < faces->rings.count; ring++) {
        uint32_t end = faces->rings.data[ring].end;
        for (uint32_t i = start; i < end; i++)
            m.sides[i].to = m.from[i + 1 < end ? i + 1 : start].point;
        start = end;
    }
    cancel_pairs(&m, e->marks[1].data);
    walk_wires(e, &m);
}
