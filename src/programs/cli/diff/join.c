#include "programs/cli/diff/join.h"

#include <stdlib.h>

/* Of one hash: positions in `b` plus one, so that zero is none. */
typedef struct slot {
    uint32_t first, unused;
} slot;

static slot *find_slot(slot *table, size_t mask, const uint64_t *hashes, uint64_t hash)
{
    size_t at = (size_t)(hash >> 8) & mask;
    while (table[at].first && hashes[table[at].first - 1] != hash)
        at = (at + 1) & mask;
    return &table[at];
}

bool diff_join(diff_hashes a, diff_hashes b, bool unique, uint32_t *partners)
{
    size_t size = 2;
    while (size / 2 < b.count)
        size *= 2;
    slot *table = calloc(size, sizeof *table);
    /* By position in `b`: the next of its hash, or SDTF_NONE once `a` has had too many of it. */
    uint32_t *next = calloc((size_t)b.count + 1, sizeof *next);
    bool room = table && next;
    for (uint32_t j = b.count; room && j-- > 0;) {
        if (!b.hashes[j])
            continue;
        slot *own = find_slot(table, size - 1, b.hashes, b.hashes[j]);
        next[j] = own->first;
        *own = (slot){j + 1, j + 1};
    }
    for (uint32_t i = 0; room && i < a.count; i++) {
        slot *own = a.hashes[i] ? find_slot(table, size - 1, b.hashes, a.hashes[i]) : &(slot){0};
        partners[i] = own->unused - 1;
        if (own->unused && !(unique && next[own->unused - 1]))
            own->unused = next[own->unused - 1];
        else if (own->first)
            next[own->first - 1] = SDTF_NONE;
    }
    for (uint32_t i = 0; room && unique && i < a.count; i++)
        if (partners[i] != SDTF_NONE && next[partners[i]])
            partners[i] = SDTF_NONE;
    free(table);
    free(next);
    return room;
}
