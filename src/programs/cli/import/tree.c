#include "programs/cli/import/tree.h"

#include "programs/common/names.h"
#include "programs/common/text.h"
#include "programs/common/visit.h"

#include <assert.h>
#include <stdlib.h>

enum { ROOT = 0 }; /* which is no node's child or sibling, so as a link it means none */

typedef struct node {
    sdtf_string name;
    sdtf_index number; /* of a chunk; else SDTF_NONE */
    sdtf_index parent, first_child, last_child, next;
    sdtf_index twin, last_twin; /* the base's later siblings of the same name */
    sdtf_index attributes;      /* in the base */
    sdtf_index first_item, item_count, written;
    bool hollow;    /* the base has it, with no item at any depth */
    bool used;      /* a line leads to or through it */
    bool has_first; /* a line had the position 0 in it */
} node;

static node *node_at(const import_tree *tree, sdtf_index index)
{
    assert(index < tree->nodes.size / sizeof(node));
    return (node *)tree->nodes.data + index;
}

/* Where the node of that name is noted; NULL if the job has failed. */
static sdtf_index *find_slot(import_tree *tree, sdtf_index parent, sdtf_index number,
                             const sdtf_string *name)
{
    const sdtf_index head[] = {parent, number, name->data != NULL};
    tree->key.size = 0;
    render_bytes(&tree->key, head, sizeof head);
    render_decoded(&tree->key, name);
    return import_has_memory(tree->job, !tree->key.failure)
               ? import_find(tree->job, &tree->by_name, tree->key.data, tree->key.size)
               : NULL;
}

/* ROOT if the job has failed. A line without a chunk's number finds the first chunk of its name. */
static sdtf_index add_node(import_tree *tree, sdtf_index parent, sdtf_index number,
                           const sdtf_string *name)
{
    sdtf_index index = (sdtf_index)(tree->nodes.size / sizeof(node));
    node fresh = {.name = *name,
                  .number = number,
                  .parent = parent,
                  .last_twin = index,
                  .attributes = SDTF_NONE};
    sdtf_index *slot = find_slot(tree, parent, SDTF_NONE, name);
    if (!slot || !import_append(tree->job, &tree->nodes, &fresh, sizeof fresh))
        return ROOT;
    *slot = *slot == SDTF_NONE ? index : *slot;
    if (!(slot = find_slot(tree, parent, number, name)))
        return ROOT;
    *slot = *slot == SDTF_NONE ? index : *slot;
    node *above = node_at(tree, parent);
    *(above->last_child ? &node_at(tree, above->last_child)->next : &above->first_child) = index;
    return above->last_child = index;
}

/* ---- The base ---- */

static sdtf_status add_base_node(void *user, sdtf_walk *walk, const sdtf_step *step,
                                 sdtf_error *error)
{
    import_tree *tree = user;
    if (step->kind == SDTF_STEP_LEAVE) {
        const node *left = node_at(tree, tree->reached);
        tree->reached = left->parent;
        node_at(tree, left->parent)->hollow &= left->hollow;
        return SDTF_OK;
    }
    assert(step->kind == SDTF_STEP_ENTER);
    sdtf_index parent = tree->reached, number = step->depth ? SDTF_NONE : step->chunk;
    sdtf_index index = tree->reached = add_node(tree, parent, number, &step->node->name);
    const sdtf_index *slot = index ? find_slot(tree, parent, number, &step->node->name) : NULL;
    if (!slot)
        return render_no_memory(error);
    node *first = node_at(tree, *slot), *added = node_at(tree, index);
    if (first != added)
        first->last_twin = node_at(tree, first->last_twin)->twin = index;
    added->attributes = step->node->attributes;
    added->hollow = step->node->items.count == 0;
    sdtf_walk_skip_items(walk);
    return SDTF_OK;
}

bool import_begin_tree(import_tree *tree)
{
    import_job *job = tree->job;
    render_reader reader = {.asset = job->options.base};
    render_tour tour = {
        .limits = &job->options.reading.limits, .reader = &reader, .out = &tree->key};
    sdtf_error error;
    if (import_append(job, &tree->nodes, &(node){.used = true}, sizeof(node)) && reader.asset &&
        render_visit(&tour, add_base_node, tree, &error) != SDTF_OK)
        import_fail(job, NULL, 0, "--base: %s", error.message);
    return import_ok(job);
}

/* ---- Paths ---- */

static sdtf_index find_child(import_tree *tree, sdtf_index parent, sdtf_index number,
                             const sdtf_string *name)
{
    sdtf_index *slot = find_slot(tree, parent, number, name);
    if (!slot || *slot == SDTF_NONE)
        return slot ? add_node(tree, parent, number, name) : ROOT;
    while (node_at(tree, *slot)->hollow && node_at(tree, *slot)->twin)
        *slot = node_at(tree, *slot)->twin;
    return *slot;
}

static bool follow_path(import_tree *tree, sdtf_index chunk, const sdtf_value *path,
                        sdtf_index *out)
{
    sdtf_value level;
    *out = ROOT;
    for (sdtf_iterator all = sdtf_value_iterate(path); sdtf_iterator_next(&all, NULL, &level);) {
        sdtf_string name = {0};
        if (level.kind != SDTF_NULL && sdtf_value_string(&level, &name, NULL))
            return import_fail(tree->job, level.data, 0,
                               "a name in \"path\" must be a string or null");
        if (!(*out = find_child(tree, *out, *out ? SDTF_NONE : chunk, &name)))
            return false;
        node_at(tree, *out)->used = true;
    }
    return *out ||
           import_fail(tree->job, path->data, 0, "\"path\" needs at least the name of a chunk");
}

/* Siblings can share a name, and then only a second position 0 shows where the next one begins.
 * This gives the name to that one: the base's, or a new one. Grasshopper has one branch to a path,
 * so those are joined, unless a node above them can be told apart. */
static void begin_sibling(import_tree *tree, sdtf_index leaf)
{
    sdtf_path path;
    sdtf_index at = leaf;
    while (at && !node_at(tree, at)->twin)
        at = node_at(tree, at)->parent;
    for (sdtf_index each = leaf; !at && node_at(tree, each)->parent;
         each = node_at(tree, each)->parent) {
        const sdtf_string *name = &node_at(tree, each)->name;
        at = !name->data || (each == leaf && !sdtf_string_path(name, &path)) ? each : ROOT;
    }
    const node old = *node_at(tree, at);
    sdtf_index *slot = at ? find_slot(tree, old.parent, SDTF_NONE, &old.name) : NULL;
    if (slot)
        *slot = old.twin ? old.twin : SDTF_NONE;
    tree->joined += !at;
    tree->split += at && !old.twin && old.name.data;
}

bool import_find_node(import_tree *tree, sdtf_index chunk, const sdtf_value *path,
                      sdtf_index position, sdtf_index *out)
{
    if (!follow_path(tree, chunk, path, out))
        return false;
    if (position == 0 && node_at(tree, *out)->has_first) {
        begin_sibling(tree, *out);
        if (!follow_path(tree, chunk, path, out))
            return false;
    }
    node_at(tree, *out)->has_first |= position == 0;
    return true;
}

/* ---- Writing ---- */

typedef struct writing {
    import_tree *tree;
    import_records *records;
    sdtf_index *items; /* of all nodes, one node after another */
    render_buffer name, children;
    size_t unnamed, guids;
} writing;

/* A counting sort, which keeps the order within a node. */
static void sort_places(const writing *to, const import_place *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        node_at(to->tree, places[i].node)->item_count++;
    for (sdtf_index i = 0, end = 0; i < to->tree->nodes.size / sizeof(node); i++)
        node_at(to->tree, i)->first_item = end += node_at(to->tree, i)->item_count;
    for (size_t i = count; i-- > 0;)
        to->items[--node_at(to->tree, places[i].node)->first_item] = places[i].item;
}

/* The first of these siblings that is written. */
static sdtf_index first_kept(const import_tree *tree, sdtf_index index)
{
    while (index && !node_at(tree, index)->used && !node_at(tree, index)->hollow)
        index = node_at(tree, index)->next;
    return index;
}

static bool write_node(writing *to, node *each)
{
    import_tree *tree = to->tree;
    import_job *job = tree->job;
    bool chunk = each->parent == ROOT;
    to->name.size = to->children.size = 0;
    render_decoded(&to->name, &each->name);
    if (chunk && !each->name.data) {
        render_uint_after(&to->name, "Chunk ", each->number == SDTF_NONE ? 0 : each->number);
        to->unnamed++;
    }
    to->guids += chunk && !job->options.base && render_is_guid(&each->name);
    for (sdtf_index i = each->first_child; (i = first_kept(tree, i)); i = node_at(tree, i)->next)
        import_append(job, &to->children, &node_at(tree, i)->written, sizeof i);
    sdtf_index attributes;
    if (!import_append(job, &to->name, "", 1) ||
        !import_copy_attributes(to->records, each->attributes, &attributes))
        return false;
    if (strlen(to->name.data) + 1 < to->name.size)
        return import_fail(job, NULL, 0, "the name %s cannot hold \\u0000",
                           import_quote(each->name.data, each->name.size).text);
    sdtf_new_node fresh = {
        .name = chunk || each->name.data ? to->name.data : NULL,
        .nodes = {(const sdtf_index *)to->children.data, to->children.size / sizeof(sdtf_index), 0},
        .items = {to->items + each->first_item, each->item_count, 0}};
    sdtf_error error;
    sdtf_status status = (chunk ? sdtf_writer_chunk : sdtf_writer_node)(
        job->writer, &fresh, attributes, &each->written, &error);
    return import_check(job, status, &error, NULL, 0);
}

static sdtf_index first_leaf(const import_tree *tree, sdtf_index index)
{
    for (sdtf_index child; (child = first_kept(tree, node_at(tree, index)->first_child));)
        index = child;
    return index;
}

/* Children come before their parent. A path can be as deep as its line is long, so no recursion. */
static void write_chunk(writing *to, sdtf_index chunk)
{
    const import_tree *tree = to->tree;
    for (sdtf_index at = first_leaf(tree, chunk);
         write_node(to, node_at(tree, at)) && at != chunk;) {
        sdtf_index next = first_kept(tree, node_at(tree, at)->next);
        at = next ? first_leaf(tree, next) : node_at(tree, at)->parent;
    }
}

static int by_value(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static void write_chunks(writing *to)
{
    const import_tree *tree = to->tree;
    render_buffer order = {0}; /* each chunk's number, above its index */
    for (sdtf_index i = node_at(tree, ROOT)->first_child; (i = first_kept(tree, i));
         i = node_at(tree, i)->next)
        import_append(tree->job, &order, &(uint64_t){(uint64_t)node_at(tree, i)->number << 32 | i},
                      sizeof(uint64_t));
    uint64_t *chunks = (uint64_t *)order.data;
    size_t count = order.size / sizeof *chunks;
    if (chunks)
        qsort(chunks, count, sizeof *chunks, by_value);
    for (size_t i = 0; chunks && i < count && import_ok(tree->job); i++)
        write_chunk(to, (sdtf_index)chunks[i]);
    render_free(&order);
}

bool import_write_tree(import_tree *tree, import_records *records, const import_place *places,
                       size_t count)
{
    import_job *job = tree->job;
    writing to = {.tree = tree, .records = records, .items = calloc(count + 1, sizeof *to.items)};
    if (!to.items)
        return import_has_memory(job, false);
    sort_places(&to, places, count);
    write_chunks(&to);
    free(to.items);
    render_free(&to.name);
    render_free(&to.children);
    if (to.unnamed)
        import_note(job, NULL, 0, "gave a name to %s that had none",
                    spell_count(to.unnamed, "chunk").text);
    if (to.guids)
        import_note(
            job, NULL, 0,
            "%s named only by a GUID; the lines lack the attributes of chunks, such as Name, "
            "so give --base with the asset that they were printed from",
            spell_count(to.guids, "chunk").text);
    if (tree->joined)
        import_note(job, NULL, 0, "joined %s to an earlier one of the same path",
                    spell_count(tree->joined, "list").text);
    if (tree->split)
        import_note(job, NULL, 0,
                    "made %s of a name that a sibling has, where \"position\" began anew; without "
                    "\"position\" they are joined",
                    spell_count(tree->split, "node").text);
    return import_ok(job);
}

void import_free_tree(import_tree *tree)
{
    render_free(&tree->nodes);
    render_free(&tree->key);
    import_free_keys(&tree->by_name);
}
