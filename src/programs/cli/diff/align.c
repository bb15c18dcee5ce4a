/* The fewest edits are found by following diagonals (Ukkonen, "Algorithms for approximate string
 * matching", 1985), which is quick while they are few. When that has used up a budget in proportion
 * to the lists, they are cut at anchors: runs of elements that each list has once, of which the
 * most that keep their order are taken, as in patience diff. The pieces are aligned in the same
 * way, with shorter runs. A piece with no anchor is followed for a few edits at a time. So each
 * element is compared a bounded number of times, and only choosing the anchors takes n log n. */
#include "programs/cli/diff/align.h"

#include "programs/cli/diff/digest.h"
#include "programs/cli/diff/join.h"

#include <assert.h>
#include <stdlib.h>

enum { MOST_EDITS = 1023, FEW_EDITS = 16, FREE_STEPS = 4096, STEPS_AN_ELEMENT = 4 };

/* Long runs come first: they are seldom equal by chance, and unique even among few values. */
static const uint32_t run_lengths[] = {32, 6, 1};

static inline bool are_equal(const diff_aligner *al, uint32_t a, uint32_t b)
{
    return al->equal ? al->equal(al->user, a, b) : al->hashes[0][a] == al->hashes[1][b];
}

static bool is_open(const diff_span *span)
{
    return span->a < span->a_end && span->b < span->b_end;
}

bool diff_next_gap(const uint32_t *partners, diff_span *rest, diff_span *gap)
{
    while (is_open(rest)) {
        *gap = *rest;
        while (rest->a < rest->a_end && partners[rest->a] == SDTF_NONE)
            rest->a++;
        gap->a_end = rest->a;
        if (rest->a < rest->a_end) {
            gap->b_end = partners[rest->a++];
            assert(gap->b_end >= gap->b && gap->b_end < rest->b_end);
            rest->b = gap->b_end + 1;
        }
        if (is_open(gap))
            return true;
    }
    return false;
}

/* ---- Following diagonals. On diagonal k, element i of the span's A faces i - k of its B. ---- */

/* The furthest that so many edits get on a diagonal. */
typedef struct diff_cell {
    uint32_t start, end; /* of the equal elements after the last edit; SDTF_NONE if out of reach */
    uint32_t kept;       /* equal elements on the whole way, which settles a tie */
    int32_t edit;        /* 1 removes, -1 adds, 0 replaces */
} cell;

static cell *cell_at(const diff_aligner *al, int64_t edits, int64_t k)
{
    assert(edits <= MOST_EDITS && llabs(k) <= edits);
    return &al->grid[edits * edits + edits + k];
}

static cell best_edit(const diff_aligner *al, int64_t edits, int64_t k, int64_t limit)
{
    cell best = {.end = edits > 0 ? SDTF_NONE : 0};
    for (int32_t edit = -1; edit <= 1; edit++) {
        const cell *from = llabs(k - edit) < edits ? cell_at(al, edits - 1, k - edit) : NULL;
        if (!from || from->end == SDTF_NONE)
            continue;
        int64_t i = (int64_t)from->end + (edit > 0 || (edit == 0 && from->end < limit));
        if (i <= limit &&
            (best.end == SDTF_NONE || i > best.end || (i == best.end && from->kept > best.kept)))
            best = (cell){(uint32_t)i, (uint32_t)i, from->kept, edit};
    }
    return best;
}

/* Takes the way to a cell, and moves the span's start there. */
static void commit(const diff_aligner *al, diff_span *span, int64_t edits, int64_t k)
{
    diff_span whole = *span;
    span->a += cell_at(al, edits, k)->end;
    span->b += (uint32_t)(cell_at(al, edits, k)->end - k);
    for (; edits >= 0; edits--) {
        const cell *own = cell_at(al, edits, k);
        for (uint32_t i = own->start; i < own->end; i++)
            al->partners[whole.a + i] = whole.b + (uint32_t)(i - k);
        k -= own->edit;
    }
}

/* Aligns the whole span if the budget allows. If `hasty`, it takes the way that gets furthest with
 * FEW_EDITS, and leaves the rest in the span. */
static void follow(const diff_aligner *al, diff_span *span, bool hasty)
{
    int64_t n = span->a_end - span->a, m = span->b_end - span->b;
    int64_t steps = FREE_STEPS + STEPS_AN_ELEMENT * (n + m), furthest = -1, best = 0;
    for (int64_t edits = 0; edits <= (hasty ? FEW_EDITS : MOST_EDITS); edits++) {
        for (int64_t k = -edits; k <= edits; k++) {
            int64_t limit = n < m + k ? n : m + k;
            cell own = best_edit(al, edits, k, limit);
            for (; own.end != SDTF_NONE && own.end < limit &&
                   are_equal(al, span->a + own.end, span->b + (uint32_t)(own.end - k));
                 own.end++, own.kept++)
                steps--;
            *cell_at(al, edits, k) = own;
            if (k == n - m && own.end == n) {
                commit(al, span, edits, k);
                return;
            }
            if (--steps < 0 && !hasty)
                return;
            if (edits == FEW_EDITS && own.end != SDTF_NONE && 2 * (int64_t)own.end - k > furthest) {
                furthest = 2 * (int64_t)own.end - k;
                best = k;
            }
        }
    }
    if (hasty)
        commit(al, span, FEW_EDITS, best);
}

/* ---- Anchors ---- */

/* A rolling hash of each run of `length` elements; there are `count` runs. */
static void hash_runs(const uint64_t *hashes, uint32_t count, uint32_t length, uint64_t *out)
{
    const uint64_t base = UINT64_C(0x2545f4914f6cdd1d);
    uint64_t sum = 0, weight = 1;
    for (uint32_t i = 0; i + 1 < length; i++, weight *= base)
        sum = sum * base + hashes[i];
    for (uint32_t i = 0; i < count; i++) {
        sum = sum * base + hashes[i + length - 1];
        out[i] = render_mix(sum, 1);
        sum -= hashes[i] * weight;
    }
}

/* Makes partners of the longest rising series of the `count` candidates, and returns its length.
 * ends[h] is the candidate that ends the best series of h + 1 so far. */
static uint32_t keep_rising(const diff_aligner *al, diff_span span, const uint32_t *candidates,
                            uint32_t count, uint32_t *ends, uint32_t *before)
{
    uint32_t longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (candidates[i] == SDTF_NONE || !are_equal(al, span.a + i, span.b + candidates[i]))
            continue;
        uint32_t low = longest > 0 && candidates[ends[longest - 1]] < candidates[i] ? longest : 0;
        for (uint32_t high = longest; low < high;) {
            uint32_t middle = low + (high - low) / 2;
            if (candidates[ends[middle]] < candidates[i])
                low = middle + 1;
            else
                high = middle;
        }
        before[i] = low > 0 ? ends[low - 1] : SDTF_NONE;
        ends[low] = i;
        longest += low == longest;
    }
    for (uint32_t i = longest > 0 ? ends[longest - 1] : SDTF_NONE; i != SDTF_NONE; i = before[i])
        al->partners[span.a + i] = span.b + candidates[i];
    return longest;
}

/* Makes partners of the first elements of runs. False if memory runs out. */
static bool anchor(const diff_aligner *al, diff_span span, uint32_t length, uint32_t *found)
{
    uint32_t n = span.a_end - span.a, m = span.b_end - span.b;
    if (n < length || m < length)
        return true;
    n -= length - 1;
    m -= length - 1;
    uint64_t *runs = calloc((size_t)n + m, sizeof *runs);
    uint32_t *lists = calloc(n, 3 * sizeof *lists);
    bool room = runs && lists;
    if (room) {
        hash_runs(al->hashes[0] + span.a, n, length, runs);
        hash_runs(al->hashes[1] + span.b, m, length, runs + n);
        room = diff_join((diff_hashes){runs, n}, (diff_hashes){runs + n, m}, true, lists);
    }
    if (room)
        *found = keep_rising(al, span, lists, n, lists + n, lists + 2 * (size_t)n);
    free(runs);
    free(lists);
    return room;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each of run_lengths */
static bool align_from(const diff_aligner *al, diff_span span, size_t level)
{
    while (is_open(&span) && are_equal(al, span.a, span.b))
        al->partners[span.a++] = span.b++;
    while (is_open(&span) && are_equal(al, span.a_end - 1, span.b_end - 1))
        al->partners[--span.a_end] = --span.b_end;
    if (is_open(&span))
        follow(al, &span, false);
    uint32_t found = 0;
    while (is_open(&span) && !found && level < SDTF_COUNT(run_lengths))
        if (!anchor(al, span, run_lengths[level++], &found))
            return false;
    for (diff_span gap; found && diff_next_gap(al->partners, &span, &gap);)
        if (!align_from(al, gap, level))
            return false;
    while (is_open(&span))
        follow(al, &span, true);
    return true;
}

bool diff_align(diff_aligner *aligner, diff_span span)
{
    if (!aligner->grid)
        aligner->grid = calloc((size_t)(MOST_EDITS + 1) * (MOST_EDITS + 1), sizeof(cell));
    return aligner->grid && align_from(aligner, span, 0);
}
