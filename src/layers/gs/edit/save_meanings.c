/* Writing an editor's attributes and groups. */
#include "layers/gs/edit/saver.h"

static void put_word(gs_saver *s, const char *before, uint32_t word)
{
    sdtf_value value = sdtf_gs_word_value(s->editor, word);
    sdtf_spool_text(&s->out, before);
    if (gs_can_go_on(s))
        sdtf_spool_put(&s->out, value.data, value.size);
}

void sdtf_gs_put_fields(gs_saver *s, size_t holder, const char *before)
{
    gs_facts facts = gs_facts_of(s, holder);
    for (const gs_fact *fact = facts.first; fact != facts.end; fact++) {
        if (fact->kind != GS_FIELD)
            continue;
        put_word(s, before, fact->key);
        put_word(s, ":", fact->value);
        before = ",";
    }
}

/* ---- Attributes ---- */

/* Values are numbered as they are first used, so those that no entity has are left out. */
typedef struct column {
    gs_saver *saver;
    const gs_holder *attribute;
    sdtf_gs_level level;
    uint32_t *number_of; /* by word; 0 while it has none */
    gs_numbers words;    /* in that order */
} column;

static void put_cell(column *c, bool comma, uint32_t id)
{
    uint32_t word = gs_cell(c->attribute, id);
    if (word && !c->number_of[word]) {
        SDTF_PUSH(&c->saver->job.task, c->words, word);
        c->number_of[word] = (uint32_t)c->words.count;
    }
    gs_put_number(c->saver, comma, c->number_of[word]);
}

/* A list with a cell for each ring, or with a list of cells for each. */
static void put_ring_cells(column *c, const gs_body *body, const gs_ring *ring, uint32_t count)
{
    sdtf_spool *out = &c->saver->out;
    sdtf_spool_text(out, "[");
    for (uint32_t i = 0; i < count; i++, ring++) {
        if (c->level >= SDTF_GS_WIRES) {
            put_cell(c, i > 0, ring->id);
            continue;
        }
        uint32_t end = ring[1].first_corner - (c->level == SDTF_GS_EDGES && !gs_is_closed(ring));
        sdtf_spool_text(out, i ? ",[" : "[");
        for (uint32_t k = ring->first_corner; k < end; k++)
            put_cell(c, k > ring->first_corner, body->corners[k].id);
        sdtf_spool_text(out, "]");
    }
    sdtf_spool_text(out, "]");
}

static void put_part_cells(column *c, const gs_body *body)
{
    sdtf_spool *out = &c->saver->out;
    bool both = c->level < SDTF_GS_WIRES;
    sdtf_spool_put(out, "[", both);
    if (c->level != SDTF_GS_FACES)
        put_ring_cells(c, body, body->rings, body->wires);
    sdtf_spool_put(out, ",", both);
    if (c->level != SDTF_GS_WIRES)
        put_ring_cells(c, body, body->rings + body->wires, body->faces);
    sdtf_spool_put(out, "]", both);
}

static void put_attribute(column *c, size_t holder)
{
    gs_saver *s = c->saver;
    const sdtf_gs_editor *e = s->editor;
    bool points = c->level == SDTF_GS_POINTS;
    c->attribute = &e->holders.data[holder];
    if (c->attribute->type != SDTF_GS_ANY) {
        sdtf_spool_member(&s->out, "\"data_type\":", sdtf_gs_data_type_name(c->attribute->type),
                          "");
        sdtf_spool_text(&s->out, ",");
    }
    sdtf_spool_member(&s->out, "\"geom_type\":", sdtf_gs_level_keys[c->level], "");
    put_word(s, ",\"name\":", c->attribute->name);
    sdtf_spool_text(&s->out, ",\"values\":[[");
    for (sdtf_index i = 0; i < (points ? e->points.count : e->bodies.count); i++) {
        sdtf_spool_put(&s->out, ",", i > 0);
        if (points ? !gs_is_live(e, i) : !e->bodies.data[i])
            sdtf_spool_text(&s->out, "null");
        else if (points || c->level == SDTF_GS_OBJECTS)
            put_cell(c, false, i);
        else
            put_part_cells(c, e->bodies.data[i]);
    }
    sdtf_spool_text(&s->out, "],[null");
    for (size_t i = 0; i < c->words.count; i++) {
        put_word(s, ",", c->words.data[i]);
        c->number_of[c->words.data[i]] = 0;
    }
    c->words.count = 0;
    sdtf_spool_text(&s->out, "]]");
    sdtf_gs_put_fields(s, holder, ",");
}

void sdtf_gs_put_attributes(gs_saver *s)
{
    const sdtf_gs_editor *e = s->editor;
    column c = {s, .number_of = sdtf_job_allocate(&s->job, e->words.count, sizeof *c.number_of)};
    for (; c.level < SDTF_GS_LEVELS; c.level++) {
        sdtf_spool_member(&s->out, c.level ? "," : "", sdtf_gs_level_keys[c.level], "");
        sdtf_spool_text(&s->out, ":[");
        for (size_t i = 0, count = 0; i < e->holders.count && gs_can_go_on(s); i++) {
            if (!gs_is_in_scope(e, i, c.level))
                continue;
            sdtf_spool_text(&s->out, count++ ? ",{" : "{");
            put_attribute(&c, i);
            sdtf_spool_text(&s->out, "}");
        }
        sdtf_spool_text(&s->out, "]");
    }
    SDTF_FREE_ALL(c.number_of, c.words.data);
}

/* ---- Topos: six trees, whose order groups.c has ---- */

enum { TREES = 6, FIRST_DEEP_TREE = 2 };

/* The way to a part: its object, its wire or face there, and for a vertex or edge its place. */
typedef struct topo {
    uint32_t tree, path[3];
} topo;

typedef struct forest {
    gs_saver *saver;
    topo *by_id[SDTF_GS_LEVELS]; /* made on first use; one that is gone has no tree */
    SDTF_ARRAY_OF(topo) topos;   /* of one group */
} forest;

static void locate_parts(topo *by_id, sdtf_gs_level level, const gs_body *body, uint32_t object)
{
    for (uint32_t i = 0; i < body->wires + body->faces; i++) {
        const gs_ring *ring = &body->rings[i];
        bool wire = i < body->wires;
        uint32_t number = wire ? i : i - body->wires;
        if (level == (wire ? SDTF_GS_WIRES : SDTF_GS_FACES))
            by_id[ring->id] = (topo){wire, {object, number}};
        uint32_t end = ring[1].first_corner - (level == SDTF_GS_EDGES && !gs_is_closed(ring));
        for (uint32_t k = ring->first_corner; level < SDTF_GS_WIRES && k < end; k++)
            by_id[body->corners[k].id] =
                (topo){FIRST_DEEP_TREE + 2U * wire + (level == SDTF_GS_VERTICES),
                       {object, number, k - ring->first_corner}};
    }
}

static const topo *locate(forest *f, sdtf_gs_level level)
{
    const sdtf_gs_editor *e = f->saver->editor;
    uint32_t count = gs_id_count(e, level);
    if (f->by_id[level] ||
        !(f->by_id[level] = sdtf_task_allocate(&f->saver->job.task, count, sizeof(topo))))
        return f->by_id[level];
    memset(f->by_id[level], 0xff, count * sizeof(topo));
    for (uint32_t i = 0; i < e->bodies.count; i++)
        if (e->bodies.data[i])
            locate_parts(f->by_id[level], level, e->bodies.data[i], i);
    return f->by_id[level];
}

/* How many steps of their paths two topos of one tree share. */
static int shared_steps(const topo *a, const topo *b)
{
    int steps = 0;
    while (steps < 2 && a->path[steps] == b->path[steps])
        steps++;
    return steps;
}

static int by_path(const void *first, const void *second)
{
    const topo *a = first, *b = second;
    int steps = shared_steps(a, b);
    uint32_t x = a->tree != b->tree ? a->tree : a->path[steps];
    uint32_t y = a->tree != b->tree ? b->tree : b->path[steps];
    return (x > y) - (x < y);
}

/* Puts those of a tree, which are sorted and begin at `at`. Returns where they end. */
static size_t put_tree(forest *f, uint32_t tree, size_t at)
{
    sdtf_spool *out = &f->saver->out;
    const int leaf = tree < FIRST_DEEP_TREE ? 1 : 2;
    int open = 0; /* branches */
    sdtf_spool_text(out, tree ? ",[" : "[");
    for (; at < f->topos.count && f->topos.data[at].tree == tree; at++) {
        const topo *each = &f->topos.data[at];
        bool first = open == 0;
        for (int shared = first ? 0 : shared_steps(each - 1, each); open > shared; open--)
            sdtf_spool_text(out, "]]");
        sdtf_spool_put(out, ",", !first);
        for (; open < leaf; open++) {
            sdtf_spool_natural(out, "[", each->path[open]);
            sdtf_spool_text(out, ",[");
        }
        sdtf_spool_natural(out, "", each->path[leaf]);
    }
    for (; open > 0; open--)
        sdtf_spool_text(out, "]]");
    sdtf_spool_text(out, "]");
    return at;
}

static void put_topos(forest *f, gs_facts facts)
{
    f->topos.count = 0;
    for (const gs_fact *fact = facts.first; fact != facts.end; fact++) {
        bool part = fact->kind >= SDTF_GS_VERTICES && fact->kind <= SDTF_GS_FACES;
        const topo *by_id = part ? locate(f, fact->kind) : NULL;
        if (by_id && by_id[fact->key].tree < TREES)
            SDTF_PUSH(&f->saver->job.task, f->topos, by_id[fact->key]);
    }
    sdtf_sort(f->topos.data, f->topos.count, sizeof(topo), by_path);
    size_t at = 0;
    for (uint32_t tree = 0; f->topos.count > 0 && tree < TREES; tree++)
        at = put_tree(f, tree, at);
}

/* ---- Groups ---- */

static void put_facts(gs_saver *s, const char *before, gs_facts facts, uint32_t kind)
{
    size_t count = 0;
    sdtf_spool_text(&s->out, before);
    for (const gs_fact *fact = facts.first; fact != facts.end; fact++) {
        if (fact->kind == kind && kind == GS_PROPERTY) {
            put_word(s, count++ ? ",[" : "[", fact->key);
            put_word(s, ",", fact->value);
            sdtf_spool_text(&s->out, "]");
        } else if (fact->kind == kind) {
            gs_put_number(s, count++ > 0, fact->key);
        }
    }
}

void sdtf_gs_put_groups(gs_saver *s)
{
    sdtf_gs_editor *e = s->editor;
    forest f = {.saver = s};
    for (sdtf_index i = 0, count = 0; i < e->holders.count && gs_can_go_on(s); i++) {
        if (!gs_is_in_scope(e, i, GS_GROUPS))
            continue;
        gs_facts facts = gs_facts_of(s, i);
        sdtf_index parent = sdtf_gs_parent(e, i);
        put_word(s, count++ ? ",{\"name\":" : "{\"name\":", e->holders.data[i].name);
        if (parent == SDTF_NONE)
            sdtf_spool_text(&s->out, ",\"parent\":null");
        else
            put_word(s, ",\"parent\":", e->holders.data[parent].name);
        put_facts(s, ",\"props\":[", facts, GS_PROPERTY);
        put_facts(s, "],\"points\":[", facts, SDTF_GS_POINTS);
        put_facts(s, "],\"objs\":[", facts, SDTF_GS_OBJECTS);
        sdtf_spool_text(&s->out, "],\"topos\":[");
        put_topos(&f, facts);
        sdtf_spool_text(&s->out, "]");
        sdtf_gs_put_fields(s, i, ",");
        sdtf_spool_text(&s->out, "}");
    }
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        sdtf_free(f.by_id[level]);
    sdtf_free(f.topos.data);
}
