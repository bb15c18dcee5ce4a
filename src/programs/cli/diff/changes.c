#include "programs/cli/diff/changes.h"

#include "programs/cli/describe.h"
#include "programs/cli/diff/fields.h"
#include "programs/cli/diff/pair.h"
#include "programs/common/text.h"

#include <stdlib.h>

/* The way to the node of a side's last line, which the next line mostly shares. */
typedef struct trail {
    uint32_t node;
    uint32_t *steps;     /* the nodes, from the chunk down */
    sdtf_string *labels; /* theirs */
    render_buffer text;  /* the same for a person */
} trail;

typedef struct printer {
    diff_side *sides;
    render_buffer *out;
    bool json;
    uint64_t limit, count;
    trail trails[2];
    sdtf_cursor *items[2];
} printer;

/* A node or a place of each side; SDTF_NONE where it was added or removed. */
typedef struct change {
    uint32_t at[2];
    bool of_item, moved;
} change;

static bool has_failed(const printer *p)
{
    return p->sides[0].status || p->sides[1].status || p->out->failure;
}

static const diff_node *node_of(const printer *p, const change *c, int s)
{
    const diff_side *side = &p->sides[s];
    return &diff_nodes(side)[c->of_item ? diff_places(side)[c->at[s]].node : c->at[s]];
}

/* ---- One side of a line ---- */

static void spell_node(render_buffer *out, const diff_node *node)
{
    render_text(out, node->depth > 0 ? "/" : "");
    render_label(out, &node->label, CLI_LABEL_BYTES);
    if (node->label.size == 0 || node->repeated)
        render_format(out, "%s(%s %u)", node->label.size ? " " : "",
                      node->depth > 0 ? "node" : "chunk", node->index);
}

static const trail *follow_trail(printer *p, int s, const diff_node *last)
{
    trail *t = &p->trails[s];
    const diff_node *nodes = diff_nodes(&p->sides[s]);
    if (&nodes[t->node] == last)
        return t;
    t->node = (uint32_t)(last - nodes);
    for (uint32_t n = t->node; n > 0; n = nodes[n].parent) {
        t->steps[nodes[n].depth] = n;
        t->labels[nodes[n].depth] = nodes[n].label;
    }
    t->text.size = 0;
    for (uint32_t depth = 0; !p->json && depth <= last->depth; depth++)
        spell_node(&t->text, &nodes[t->steps[depth]]);
    if (t->text.failure)
        p->out->failure = t->text.failure;
    return t;
}

/* A node comes as an item with no index and no value. */
static sdtf_item read_record(const printer *p, const change *c, int s)
{
    diff_side *side = &p->sides[s];
    const diff_node *node = node_of(p, c, s);
    sdtf_item item = {.index = SDTF_NONE,
                      .type_hint = node->type_hint,
                      .accessor = SDTF_NONE,
                      .attributes = node->attributes};
    if (c->of_item) {
        sdtf_cursor_seek(p->items[s], diff_places(side)[c->at[s]].item);
        side->status = sdtf_cursor_item(p->items[s], &item, &side->error);
    }
    return item;
}

/* As a line of `items`, with labels in the path. */
static void print_record(printer *p, const change *c, int s, const sdtf_item *item)
{
    diff_side *side = &p->sides[s];
    const diff_node *node = node_of(p, c, s);
    const trail *t = follow_trail(p, s, node);
    sdtf_step step = {.kind = c->of_item ? SDTF_STEP_ITEM : SDTF_STEP_ENTER,
                      .chunk = diff_nodes(side)[t->steps[0]].index,
                      .depth = node->depth,
                      .position = c->of_item ? diff_places(side)[c->at[s]].position : 0,
                      .path = t->labels,
                      .item = *item};
    render_text(p->out, s == 0 ? ",\"old\":" : ",\"new\":");
    (void)DIFF_DO(side, render_step(p->out, &side->reader, &step, &side->error));
}

static void print_place(printer *p, const change *c, int s)
{
    const trail *t = follow_trail(p, s, node_of(p, c, s));
    if (t->text.size > 0)
        render_bytes(p->out, t->text.data, t->text.size);
    if (c->of_item)
        render_uint_after(p->out, " #", diff_places(&p->sides[s])[c->at[s]].position);
}

static void print_key(printer *p, const change *c, int s, const sdtf_item *item)
{
    diff_side *side = &p->sides[s];
    sdtf_item key;
    if (!c->of_item || !diff_key_at(side, c->at[s]) ||
        !DIFF_DO(side,
                 sdtf_cursor_lookup(p->items[s], item->attributes, side->key, &key, &side->error)))
        return;
    render_text(p->out, p->json ? ",\"key\":" : " (");
    if (p->json) {
        render_value(p->out, &key.value);
    } else {
        render_preview(p->out, &key.value, CLI_LABEL_BYTES);
        render_char(p->out, ')');
    }
}

/* ---- A line ---- */

static void print_differences(printer *p, const change *c, const sdtf_item *items)
{
    diff_fields fields = {p->sides, p->out, p->json, 0};
    render_text(p->out, p->json ? ",\"fields\":[" : "");
    if (!c->of_item)
        diff_print_names(&fields, &node_of(p, c, 0)->name, &node_of(p, c, 1)->name);
    diff_print_fields(&fields, items);
    render_text(p->out, p->json ? "]" : "");
}

/* `s` is the side that the line is about: B, unless only A has the thing. */
static void print_line(printer *p, const change *c, int s, const sdtf_item *items)
{
    diff_side *side = &p->sides[s];
    bool both = s == 1 && c->at[0] != SDTF_NONE;
    const char *verb = c->moved ? "moved" : both ? "changed" : s == 1 ? "added" : "removed";
    const char *what = c->of_item ? "item" : node_of(p, c, s)->depth > 0 ? "branch" : "chunk";
    if (p->json) {
        const char *const parts[] = {"{\"change\":\"", verb, "\",\"what\":\"", what, "\""};
        for (size_t i = 0; i < SDTF_COUNT(parts); i++)
            render_text(p->out, parts[i]);
    } else {
        render_text(p->out, verb);
        render_repeat(p->out, ' ', sizeof "changed " - strlen(verb));
        if (c->moved) {
            print_place(p, c, 0);
            render_text(p->out, " -> ");
        }
        print_place(p, c, s);
    }
    print_key(p, c, s, &items[s]);
    if (both)
        print_differences(p, c, items);
    if (p->json) {
        for (int each = both ? 0 : s; each <= s; each++)
            print_record(p, c, each, &items[each]);
        render_char(p->out, '}');
    } else if (!both) {
        render_text(p->out, "  ");
        if (c->of_item)
            (void)DIFF_DO(side, cli_describe_item(p->out, &side->reader, &items[s],
                                                  &(render_buffer){0}, &side->error));
        else
            render_text(p->out, what);
    }
    render_char(p->out, '\n');
}

static void report(printer *p, change c)
{
    if (p->count++ >= p->limit || has_failed(p))
        return;
    sdtf_item items[2];
    for (int s = 0; s < 2; s++)
        if (c.at[s] != SDTF_NONE)
            items[s] = read_record(p, &c, s);
    uint64_t mark = render_mark(p->out);
    if (!has_failed(p))
        print_line(p, &c, c.at[1] != SDTF_NONE, items);
    for (diff_side *side = p->sides; side < p->sides + 2; side++)
        (void)DIFF_DO(side, diff_pool_failed(side->pool)
                                ? render_no_memory(&side->error)
                                : render_check_work(&side->tour, &side->error));
    if (has_failed(p))
        render_undo(p->out, mark);
}

/* ---- The order ---- */

/* Two ranges of nodes or of places. */
typedef struct ranges {
    uint32_t a, a_end, b, b_end;
    bool of_items;
} ranges;

static uint32_t partner_of(const diff_side *side, const ranges *r, uint32_t at)
{
    return r->of_items ? diff_places(side)[at].partner : diff_nodes(side)[at].partner;
}

/* Gives each of B's with its partner, and each of A's that has none where it stood among those. */
static bool next_change(const diff_side *sides, ranges *r, change *out)
{
    uint32_t partner = r->b < r->b_end ? partner_of(&sides[1], r, r->b) : SDTF_NONE;
    uint32_t passed = r->b == r->b_end ? r->a_end : partner < r->a_end ? partner + 1 : 0;
    *out = (change){.of_item = r->of_items};
    while (r->a < r->a_end && r->a < passed && partner_of(&sides[0], r, r->a) != SDTF_NONE &&
           r->a != partner)
        r->a++;
    bool removed = r->a < r->a_end && partner_of(&sides[0], r, r->a) == SDTF_NONE;
    if (!removed && r->b == r->b_end)
        return false;
    out->at[0] = removed ? r->a : partner;
    out->at[1] = removed ? SDTF_NONE : r->b++;
    r->a += out->at[0] == r->a && r->a < r->a_end;
    return true;
}

static void report_items(printer *p, const diff_node *a, const diff_node *b)
{
    ranges r = {a->first, a->first + a->count, b->first, b->first + b->count, true};
    for (change c; !has_failed(p) && next_change(p->sides, &r, &c);) {
        bool both = c.at[0] != SDTF_NONE && c.at[1] != SDTF_NONE;
        c.moved = both && node_of(p, &c, 0) != a;
        if (!both || c.moved || !diff_same_item(p->sides, c.at[0], c.at[1]))
            report(p, c);
    }
}

static bool same_node(const diff_side *sides, const diff_node *a, const diff_node *b)
{
    return a->hint == b->hint && sdtf_string_compare(&a->name, &b->name) == 0 &&
           diff_near(sides->pool, &diff_set_of(&sides[0], a->attributes)->all,
                     &diff_set_of(&sides[1], b->attributes)->all);
}

static void report_nodes(printer *p)
{
    static const diff_node none;
    ranges r = {1, diff_node_count(&p->sides[0]), 1, diff_node_count(&p->sides[1]), false};
    for (change c; !has_failed(p) && next_change(p->sides, &r, &c);) {
        const diff_node *a = c.at[0] == SDTF_NONE ? &none : node_of(p, &c, 0);
        const diff_node *b = c.at[1] == SDTF_NONE ? &none : node_of(p, &c, 1);
        if ((a->chosen || b->chosen) && (a == &none || b == &none || !same_node(p->sides, a, b)))
            report(p, c);
        report_items(p, a, b);
    }
}

uint64_t diff_print_changes(diff_side *sides, render_buffer *out, bool json, uint64_t limit)
{
    printer p = {.sides = sides, .out = out, .json = json, .limit = limit};
    for (int s = 0; s < 2; s++) {
        diff_side *side = &sides[s];
        trail *t = &p.trails[s];
        t->steps = calloc(diff_node_count(side), sizeof *t->steps);
        t->labels = calloc(diff_node_count(side), sizeof *t->labels);
        side->status = t->steps && t->labels
                           ? sdtf_cursor_open(side->asset, SDTF_ITEMS, &p.items[s], &side->error)
                           : render_no_memory(&side->error);
    }
    report_nodes(&p);
    for (int s = 0; s < 2; s++) {
        free(p.trails[s].steps);
        free(p.trails[s].labels);
        render_free(&p.trails[s].text);
        sdtf_cursor_close(p.items[s]);
    }
    return p.count;
}
