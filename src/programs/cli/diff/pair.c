#include "programs/cli/diff/pair.h"

#include "programs/cli/diff/align.h"
#include "programs/cli/diff/join.h"

#include <stdlib.h>

/* What of two items must be equal. */
typedef enum likeness { OWN = 1, ATTRIBUTES = 2, ALL = OWN | ATTRIBUTES } likeness;

/* Two lists of nodes or places are paired at a time. The aligner has their hashes and partners. */
typedef struct job {
    diff_side *sides;
    uint32_t *members[2], counts[2];
    diff_aligner aligner;
    likeness likeness;
    bool failed;
} job;

static diff_hashes hashes_of(const job *j, int side)
{
    return (diff_hashes){j->aligner.hashes[side], j->counts[side]};
}

static bool join(job *j, diff_hashes a, diff_hashes b, bool unique)
{
    j->failed = j->failed || !diff_join(a, b, unique, j->aligner.partners);
    return !j->failed;
}

static uint64_t exact_at(const diff_side *side, uint32_t place)
{
    const diff_item *item = diff_item_at(side, place);
    return render_mix(diff_exact(&item->own),
                      diff_exact(&diff_set_of(side, item->attributes)->all));
}

/* ---- Chunks and branches ---- */

/* Among siblings of one name, each of these is tried on those that are still alone. */
typedef enum node_clue { CONTENT, GIVEN_NAME, FIRST_ITEM, ORDER, NODE_CLUES } node_clue;

/* Children come after their parent, so going backwards finds them done. Their sum has no order. */
static void hash_contents(const diff_side *side)
{
    diff_node *nodes = diff_nodes(side);
    for (uint32_t n = diff_node_count(side); n-- > 1;) {
        diff_node *node = &nodes[n];
        node->content =
            render_mix(node->content, diff_exact(&diff_set_of(side, node->attributes)->all));
        node->content = render_mix(node->content, diff_hash_string(side->pool, &node->name));
        node->content = render_mix(node->content, node->hint);
        for (uint32_t i = 0; i < node->count; i++)
            node->content = render_mix(node->content, exact_at(side, node->first + i));
        nodes[node->parent].content += render_mix(node->identity, node->content);
    }
}

static uint64_t hash_node(const diff_side *side, const diff_node *node, node_clue clue)
{
    uint32_t end = node->end < diff_node_count(side) ? diff_nodes(side)[node->end].first
                                                     : diff_place_count(side);
    uint64_t more = clue == CONTENT                           ? node->content
                    : clue == GIVEN_NAME                      ? node->given_name
                    : clue == FIRST_ITEM && node->first < end ? exact_at(side, node->first)
                                                              : 0;
    return node->partner == SDTF_NONE ? render_mix(node->identity, more) | 1 : 0;
}

static void hash_nodes(job *j, int s, node_clue clue)
{
    for (uint32_t i = 0; i < j->counts[s]; i++)
        j->aligner.hashes[s][i] =
            hash_node(&j->sides[s], &diff_nodes(&j->sides[s])[j->members[s][i]], clue);
}

/* Returns whether some of them have one name. */
static bool list_children(job *j, int s, uint32_t parent)
{
    diff_node *nodes = diff_nodes(&j->sides[s]);
    j->counts[s] = 0;
    for (uint32_t child = parent + 1; child < nodes[parent].end; child = nodes[child].end)
        j->members[s][j->counts[s]++] = child;
    hash_nodes(j, s, ORDER);
    bool repeats = false;
    if (j->counts[s] > 1 && join(j, hashes_of(j, s), hashes_of(j, s), true))
        for (uint32_t i = 0; i < j->counts[s]; i++)
            repeats |= nodes[j->members[s][i]].repeated = j->aligner.partners[i] == SDTF_NONE;
    return repeats;
}

static void pair_children(job *j, uint32_t a, uint32_t b)
{
    bool repeats = list_children(j, 0, a);
    repeats |= list_children(j, 1, b);
    for (int clue = repeats ? CONTENT : ORDER; clue < NODE_CLUES && j->counts[0] > 0; clue++) {
        hash_nodes(j, 0, (node_clue)clue);
        hash_nodes(j, 1, (node_clue)clue);
        if (!join(j, hashes_of(j, 0), hashes_of(j, 1), false))
            return;
        for (uint32_t i = 0; i < j->counts[0]; i++) {
            if (j->aligner.partners[i] == SDTF_NONE)
                continue;
            uint32_t one = j->members[0][i], other = j->members[1][j->aligner.partners[i]];
            diff_nodes(&j->sides[0])[one].partner = other;
            diff_nodes(&j->sides[1])[other].partner = one;
        }
    }
}

/* ---- Items by position ---- */

static bool are_alike(const diff_side *sides, uint32_t a, uint32_t b, likeness how)
{
    const diff_item *one = diff_item_at(&sides[0], a), *other = diff_item_at(&sides[1], b);
    if (how & OWN && !diff_near(sides->pool, &one->own, &other->own))
        return false;
    const diff_set *first = diff_set_of(&sides[0], one->attributes);
    const diff_set *second = diff_set_of(&sides[1], other->attributes);
    return !(how & ATTRIBUTES) ||
           (first->key == second->key && diff_near(sides->pool, &first->all, &second->all));
}

bool diff_same_item(const diff_side *sides, uint32_t a, uint32_t b)
{
    return are_alike(sides, a, b, ALL);
}

static bool members_are_alike(void *user, uint32_t a, uint32_t b)
{
    const job *j = user;
    return are_alike(j->sides, j->members[0][a], j->members[1][b], j->likeness);
}

static void hash_places(job *j, int s, uint32_t from, uint32_t end)
{
    const diff_side *side = &j->sides[s];
    for (uint32_t i = from; i < end; i++) {
        const diff_item *item = diff_item_at(side, j->members[s][i]);
        const diff_digest *set = &diff_set_of(side, item->attributes)->all;
        j->aligner.hashes[s][i] =
            render_mix(j->likeness & OWN ? diff_rough(side->pool, &item->own) : 0,
                       j->likeness & ATTRIBUTES ? diff_rough(side->pool, set) : 0);
    }
}

/* A gap of even length is taken for items that changed where they stand. */
static void align_gaps(job *j, likeness how)
{
    j->likeness = how;
    diff_span rest = {0, j->counts[0], 0, j->counts[1]};
    for (diff_span gap; !j->failed && diff_next_gap(j->aligner.partners, &rest, &gap);) {
        if (how != ALL && gap.a_end - gap.a == gap.b_end - gap.b)
            continue;
        hash_places(j, 0, gap.a, gap.a_end);
        hash_places(j, 1, gap.b, gap.b_end);
        j->failed = !diff_align(&j->aligner, gap);
    }
}

/* Those of the range that are still alone, and have a key or have none. */
static void list_places(job *j, int s, uint32_t first, uint32_t count, bool keyed)
{
    const diff_side *side = &j->sides[s];
    j->counts[s] = 0;
    for (uint32_t place = first; place < first + count; place++)
        if (diff_places(side)[place].partner == SDTF_NONE && !diff_key_at(side, place) == !keyed)
            j->members[s][j->counts[s]++] = place;
}

static void link_places(const job *j)
{
    for (uint32_t i = 0; i < j->counts[0]; i++) {
        if (j->aligner.partners[i] == SDTF_NONE)
            continue;
        uint32_t a = j->members[0][i], b = j->members[1][j->aligner.partners[i]];
        diff_places(&j->sides[0])[a].partner = b;
        diff_places(&j->sides[1])[b].partner = a;
    }
}

/* Between the equal items, one that kept its value or its attributes is likely the same item, and
 * the rest are paired in order. */
static void pair_changed(job *j)
{
    if (sdtf_count(j->sides[0].asset, SDTF_ATTRIBUTES) > 0 ||
        sdtf_count(j->sides[1].asset, SDTF_ATTRIBUTES) > 0) {
        align_gaps(j, OWN);
        align_gaps(j, ATTRIBUTES);
    }
    diff_span rest = {0, j->counts[0], 0, j->counts[1]};
    for (diff_span gap; diff_next_gap(j->aligner.partners, &rest, &gap);)
        while (gap.a < gap.a_end && gap.b < gap.b_end)
            j->aligner.partners[gap.a++] = gap.b++;
}

static void align_branches(job *j, bool keyed)
{
    for (uint32_t n = 1; n < diff_node_count(&j->sides[0]) && !j->failed; n++) {
        const diff_node *a = &diff_nodes(&j->sides[0])[n];
        if (a->partner == SDTF_NONE)
            continue;
        const diff_node *b = &diff_nodes(&j->sides[1])[a->partner];
        list_places(j, 0, a->first, a->count, keyed);
        list_places(j, 1, b->first, b->count, keyed);
        for (uint32_t i = 0; i < j->counts[0]; i++)
            j->aligner.partners[i] = SDTF_NONE;
        align_gaps(j, ALL);
        if (!keyed)
            pair_changed(j);
        link_places(j);
    }
}

/* ---- Items by key ---- */

enum { SAME_BRANCH = 1, SAME_CONTENT = 2 };

static void join_keys(job *j, unsigned clues)
{
    for (int s = 0; s < 2; s++) {
        const diff_side *side = &j->sides[s];
        list_places(j, s, 0, diff_place_count(side), true);
        for (uint32_t i = 0; i < j->counts[s]; i++) {
            uint32_t place = j->members[s][i], node = diff_places(side)[place].node;
            uint64_t hash = diff_key_at(side, place);
            if (clues & SAME_BRANCH) /* as A numbers it */
                hash = render_mix(hash, s == 0 ? node : diff_nodes(side)[node].partner);
            j->aligner.hashes[s][i] =
                render_mix(hash, clues & SAME_CONTENT ? exact_at(side, place) : 0) | 1;
        }
    }
    if (join(j, hashes_of(j, 0), hashes_of(j, 1), false))
        link_places(j);
}

static void count_repeated_keys(job *j, int s)
{
    diff_side *side = &j->sides[s];
    list_places(j, s, 0, diff_place_count(side), true);
    for (uint32_t i = 0; i < j->counts[s]; i++)
        j->aligner.hashes[s][i] = diff_key_at(side, j->members[s][i]);
    if (join(j, hashes_of(j, s), hashes_of(j, s), true))
        for (uint32_t i = 0; i < j->counts[s]; i++)
            side->repeated_keys += j->aligner.partners[i] == SDTF_NONE;
}

/* Where a key repeats, the items that changed least find each other first. */
static void pair_by_key(job *j)
{
    count_repeated_keys(j, 0);
    count_repeated_keys(j, 1);
    if (j->sides[0].repeated_keys > 0 || j->sides[1].repeated_keys > 0) {
        join_keys(j, SAME_BRANCH | SAME_CONTENT);
        if (j->aligner.equal)
            align_branches(j, true);
        join_keys(j, SAME_CONTENT);
        join_keys(j, SAME_BRANCH);
    }
    join_keys(j, 0);
}

bool diff_pair(diff_side *sides)
{
    job j = {.sides = sides,
             .aligner = {.equal = sides->pool->tolerance > 0 ? members_are_alike : NULL}};
    j.aligner.user = &j;
    size_t most = 0;
    for (int s = 0; s < 2; s++) {
        size_t count = (size_t)diff_node_count(&sides[s]) + diff_place_count(&sides[s]);
        most += count;
        j.members[s] = calloc(count, sizeof(uint32_t));
        j.aligner.hashes[s] = calloc(count, sizeof(uint64_t));
        j.failed |= !j.members[s] || !j.aligner.hashes[s];
        hash_contents(&sides[s]);
    }
    j.aligner.partners = calloc(most, sizeof(uint32_t));
    j.failed |= !j.aligner.partners;
    for (uint32_t n = 0; n < diff_node_count(&sides[0]) && !j.failed; n++)
        if (diff_nodes(&sides[0])[n].partner != SDTF_NONE)
            pair_children(&j, n, diff_nodes(&sides[0])[n].partner);
    if (sides->key && !j.failed)
        pair_by_key(&j);
    align_branches(&j, false);
    for (int s = 0; s < 2; s++) {
        free(j.members[s]);
        free(j.aligner.hashes[s]);
    }
    free(j.aligner.partners);
    free(j.aligner.grid);
    return !j.failed;
}
