/* Finding positions that are equal, or near each other, in linear time.
 *
 * Space is cut into cells four tolerances wide, so what is near a position lies in at most two
 * cells along each axis. A hash table holds the positions that have no earlier twin, each in the
 * first free slot from that of its cell. Those lie more than the tolerance apart, so a cell has
 * few. */
#include "layers/gs/edit/editor.h"

/* For how many positions the slots are fetched at once. */
enum { AHEAD = 64 };

typedef struct grid {
    const sdtf_xyz *positions;
    double tolerance;
    /* In the lower half one more than a position's number; in the upper, that of its cell's hash,
     * which saves looking at the positions of other cells. */
    uint64_t *slots;
    size_t mask;
} grid;

/* Where doubles lie further apart than cells, each is a cell of its own. */
SDTF_INLINE uint64_t cell_of(const grid *g, double along)
{
    double cell =
        (fabs(along) < g->tolerance * 0x1p60 ? floor(along / g->tolerance / 4) : along) + 0.0;
    uint64_t bits;
    memcpy(&bits, &cell, sizeof bits);
    return bits;
}

/* The table's address goes into the hash, so that a file cannot choose positions that collide. */
SDTF_INLINE uint64_t hash_cell(const grid *g, uint64_t x, uint64_t y, uint64_t z)
{
    uint64_t hash = sdtf_scramble(sdtf_scramble(x + (uintptr_t)g->slots) + y);
    return sdtf_scramble(sdtf_scramble(hash + z));
}

SDTF_INLINE uint64_t hash_at(const grid *g, sdtf_xyz p)
{
    return hash_cell(g, cell_of(g, p.x), cell_of(g, p.y), cell_of(g, p.z));
}

static bool are_near(sdtf_xyz a, sdtf_xyz b, double tolerance)
{
    return tolerance == 0 ? sdtf_same(a, b)
                          : hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z) <= tolerance;
}

/* Lowers `*twin` to the first position of a cell that is near. Returns the next free slot. */
SDTF_INLINE uint64_t *search_cell(const grid *g, uint64_t hash, sdtf_xyz p, uint32_t *twin)
{
    size_t at = (size_t)hash & g->mask;
    for (; g->slots[at] != 0; at = (at + 1) & g->mask) {
        uint32_t other = (uint32_t)g->slots[at] - 1;
        if ((g->slots[at] ^ hash) >> 32 == 0 && other < *twin &&
            are_near(g->positions[other], p, g->tolerance))
            *twin = other;
    }
    return &g->slots[at];
}

static void search_around(const grid *g, sdtf_xyz p, uint32_t *twin)
{
    const double reach = g->tolerance;
    const uint64_t x[] = {cell_of(g, p.x - reach), cell_of(g, p.x + reach)},
                   y[] = {cell_of(g, p.y - reach), cell_of(g, p.y + reach)},
                   z[] = {cell_of(g, p.z - reach), cell_of(g, p.z + reach)};
    for (int i = 0; i <= (x[0] != x[1]); i++)
        for (int j = 0; j <= (y[0] != y[1]); j++)
            for (int k = 0; k <= (z[0] != z[1]); k++)
                search_cell(g, hash_cell(g, x[i], y[j], z[k]), p, twin);
}

uint32_t *sdtf_gs_find_twins(sdtf_task *task, const sdtf_xyz *positions, size_t count,
                             double tolerance)
{
    assert(count < SDTF_NONE && tolerance >= 0);
    uint64_t capacity = 4;
    while (capacity < count + (uint64_t)count / 2)
        capacity *= 2;
    grid g = {positions, tolerance, sdtf_task_zeros(task, capacity, sizeof *g.slots),
              (size_t)capacity - 1};
    uint32_t *twins = sdtf_task_allocate(task, count, sizeof *twins);
    uint64_t hashes[AHEAD];
    for (uint32_t i = 0; twins && i < count; i++) {
        for (uint32_t k = 0; i % AHEAD == 0 && k < AHEAD && k < count - i; k++)
            SDTF_PREFETCH(&g.slots[(hashes[k] = hash_at(&g, positions[i + k])) & g.mask]);
        twins[i] = i;
        if (isnan(positions[i].x))
            continue;
        uint64_t hash = hashes[i % AHEAD];
        uint64_t *free_slot = search_cell(&g, hash, positions[i], &twins[i]);
        if (tolerance > 0)
            search_around(&g, positions[i], &twins[i]);
        if (twins[i] == i)
            *free_slot = (hash >> 32 << 32) + i + 1;
    }
    sdtf_free(g.slots);
    return twins;
}
