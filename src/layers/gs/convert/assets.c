/* An asset as a model: its trees become groups, and the other parts fill in the rest. */
#include "layers/gs/convert/converter.h"
#include "reader/query/filter.h"

typedef struct branch {
    sdtf_index group; /* SDTF_NONE for one of a model's own chunks */
    sdtf_index set;
    uint32_t parent; /* a branch */
    bool own;        /* it is a model's own, or lies in one */
} branch;

typedef struct listing {
    sdtf_index group, item;
} listing;

typedef struct trees {
    gs_converter *converter;
    SDTF_ARRAY_OF(branch) branches;
    SDTF_ARRAY_OF(listing) members;
    uint32_t inside; /* the branch that the walk is in */
    bool *entered;   /* by node, in a model */
} trees;

/* ---- Walking ---- */

/* A name is a group's identity, so a branch is named by its path, and a repeated one is numbered.
 */
static sdtf_index add_group(gs_converter *c, const sdtf_node *node, sdtf_index parent, bool own)
{
    sdtf_gs_editor *e = c->e;
    sdtf_string label = node->name;
    if (!own)
        (void)SDTF_TASK_DO(c->task, sdtf_node_label(c->asset, node, &label, &c->task->error));
    for (size_t number = 0; gs_ok(e);
         number = number ? number + 1 : e->holders.count - GS_FIRST_NAMED + 1) {
        sdtf_string above = !own && parent != SDTF_NONE
                                ? sdtf_gs_word_name(e, e->holders.data[parent].name)
                                : (sdtf_string){0};
        sdtf_gs_effort(c, above.size + label.size, 1);
        sdtf_spool_text(&e->spool, "\"");
        sdtf_spool_put(&e->spool, above.data, above.size);
        sdtf_spool_put(&e->spool, "/", above.data != NULL);
        sdtf_spool_put(&e->spool, label.data, label.size);
        if (label.size == 0 && !own)
            sdtf_spool_natural(&e->spool, node->array == SDTF_CHUNKS ? "chunk " : "node ",
                               node->index);
        if (number)
            sdtf_spool_natural(&e->spool, " #", number);
        sdtf_spool_text(&e->spool, "\"");
        sdtf_index group = sdtf_gs_holder(e, sdtf_gs_take_word(e, GS_GROUPS));
        if (group != SDTF_NONE && !e->holders.data[group].marked) {
            e->holders.data[group].marked = true;
            gs_nest(e, group, parent);
            return group;
        }
    }
    return SDTF_NONE;
}

static bool is_own_chunk(const sdtf_node *chunk)
{
    static const char *const names[] = {"points", "objects", "groups", "model"};
    for (size_t i = 0; i < SDTF_COUNT(names); i++)
        if (sdtf_string_equals(&chunk->name, names[i]))
            return true;
    return false;
}

static void enter(trees *t, const sdtf_node *node)
{
    gs_converter *c = t->converter;
    bool top = t->inside == SDTF_NONE;
    branch added = {SDTF_NONE, node->attributes, t->inside,
                    top ? c->is_model && is_own_chunk(node) : t->branches.data[t->inside].own};
    if (!top || !added.own)
        added.group =
            add_group(c, node, top ? SDTF_NONE : t->branches.data[t->inside].group, added.own);
    t->inside = (uint32_t)t->branches.count;
    SDTF_PUSH(c->task, t->branches, added);
}

static void meet(trees *t, sdtf_index item)
{
    gs_converter *c = t->converter;
    sdtf_index group = t->branches.data[t->inside].group;
    if (group != SDTF_NONE)
        SDTF_PUSH(c->task, t->members, (listing){group, item});
    if (!c->made[item].met)
        SDTF_PUSH(c->task, c->met, item);
    c->made[item].met = true;
}

/* A draft's collection can be in several others, and a group only in one. */
static sdtf_status enter_once(void *user, const sdtf_step *step, sdtf_error *error)
{
    (void)error;
    trees *t = user;
    if (step->kind != SDTF_STEP_ENTER || step->node->array != SDTF_NODES ||
        !t->branches.data[t->inside].own)
        return SDTF_OK;
    if (t->entered[step->node->index]) {
        sdtf_gs_lose(t->converter, GS_LOST_PARENT, &step->node->name);
        return SDTF_END;
    }
    t->entered[step->node->index] = true;
    return SDTF_OK;
}

static void walk_trees(trees *t, const sdtf_filter *filter)
{
    sdtf_task *task = t->converter->task;
    sdtf_walk *walk = NULL;
    sdtf_step step;
    if (!SDTF_TASK_DO(task, sdtf_walk_open(t->converter->asset, NULL, filter, &walk, &task->error)))
        return;
    while (SDTF_TASK_DO(task, sdtf_walk_next(walk, &step, &task->error))) {
        if (step.kind == SDTF_STEP_ENTER)
            enter(t, step.node);
        else if (step.kind == SDTF_STEP_ITEM)
            meet(t, step.item.index);
        else
            t->inside = t->branches.data[t->inside].parent;
    }
    task->status = task->status == SDTF_END ? SDTF_OK : task->status;
    sdtf_walk_close(walk);
}

/* A model is walked whole, since what is chosen needs its points and stays in all its groups. */
static void list_items(trees *t, const sdtf_filter *filter)
{
    gs_converter *c = t->converter;
    sdtf_selection *chosen = NULL;
    if (c->is_model) {
        t->entered = sdtf_task_zeros(c->task, sdtf_count(c->asset, SDTF_NODES), sizeof *t->entered);
        if (filter)
            (void)SDTF_TASK_DO(c->task, sdtf_select(c->asset, filter, &chosen, &c->task->error));
    }
    walk_trees(t, c->is_model ? &(sdtf_filter){.test = enter_once, .test_user = t} : filter);
    for (size_t i = 0; !chosen && i < c->met.count; i++)
        c->made[c->met.data[i]].chosen = true;
    for (sdtf_index i = 0; chosen && (i = sdtf_selection_next(chosen, i)) != SDTF_NONE; i++)
        c->made[i].chosen = true;
    sdtf_selection_close(chosen);
}

/* ---- Filling the groups ---- */

static void add_members(const trees *t)
{
    gs_converter *c = t->converter;
    sdtf_gs_editor *e = c->e;
    for (size_t i = 0; i < t->members.count && gs_ok(e); i++) {
        listing member = t->members.data[i];
        const gs_made *made = &c->made[member.item];
        sdtf_gs_effort(c, GS_STEPS_A_CELL, (uint64_t)made->points.count + made->objects.count);
        for (uint32_t k = 0; k < made->points.count; k++)
            sdtf_gs_add_fact(e, member.group, SDTF_GS_POINTS, made->points.first + k, 1);
        for (uint32_t k = 0; k < made->objects.count; k++)
            sdtf_gs_add_fact(e, member.group, SDTF_GS_OBJECTS, made->objects.first + k, 1);
    }
}

/* The members come first, since they decide which groups stay and need their properties. */
static void read_set(gs_converter *c, const branch *from, bool members)
{
    sdtf_gs_editor *e = c->e;
    if (from->group == SDTF_NONE || e->holders.data[from->group].deleted || (members && !from->own))
        return;
    sdtf_attributes set = sdtf_gs_set_at(c, from->set);
    for (sdtf_attribute each; gs_ok(e) && sdtf_attributes_next(&set, &each);) {
        sdtf_string name = each.name;
        bool ours = from->own && !gs_strip(&name, "gs:own:") && gs_strip(&name, "gs:");
        if (ours && members) {
            sdtf_gs_restore_topos(c, from->group, &name, &each.item.value);
        } else if (ours && sdtf_string_equals(&name, "uuid")) {
            sdtf_gs_add_pair(e, from->group, GS_FIELD, &name, &each.item.value);
        } else if (!ours && !members) {
            uint32_t key = sdtf_gs_string_word(e, GS_VALUES, &name);
            sdtf_gs_add_fact(e, from->group, GS_PROPERTY, key, sdtf_gs_attribute_word(c, &each));
        }
    }
}

/* Leaves marked only the groups that lead to a member. */
static void mark_groups_in_use(sdtf_gs_editor *e)
{
    gs_holder *all = e->holders.data;
    for (size_t i = 0; i < e->holders.count; i++)
        all[i].marked &= !gs_is_in_scope(e, i, GS_GROUPS);
    sdtf_gs_tidy_facts(e);
    for (size_t i = 0; i < e->facts.count; i++) {
        const gs_fact *fact = &e->facts.data[i];
        for (sdtf_index up = fact->kind < GS_PROPERTY ? fact->holder : SDTF_NONE;
             up != SDTF_NONE && !all[up].marked; up = all[up].parent)
            all[up].marked = true;
    }
}

/* A group is marked if the walk met it. */
static void drop_unmarked_groups(sdtf_gs_editor *e)
{
    for (size_t i = 0; i < e->holders.count; i++)
        e->holders.data[i].deleted |= gs_is_in_scope(e, i, GS_GROUPS) && !e->holders.data[i].marked;
}

static void fill_groups(const trees *t)
{
    gs_converter *c = t->converter;
    add_members(t);
    for (size_t i = 0; i < t->branches.count && gs_ok(c->e); i++)
        read_set(c, &t->branches.data[i], true);
    if (c->is_filtered)
        mark_groups_in_use(c->e);
    drop_unmarked_groups(c->e);
    for (size_t i = 0; i < t->branches.count && gs_ok(c->e); i++)
        read_set(c, &t->branches.data[i], false);
}

/* ---- The whole ---- */

static bool has_a_point(const sdtf_gs_editor *e)
{
    for (sdtf_index i = 0; i < e->points.count; i++)
        if (gs_is_live(e, i))
            return true;
    return false;
}

static void convert(trees *t, const sdtf_filter *filter)
{
    gs_converter *c = t->converter;
    c->is_filtered = sdtf_filter_is_set(filter);
    sdtf_gs_restore_head(c);
    list_items(t, c->is_filtered ? filter : NULL);
    if (c->is_model)
        sdtf_gs_restore_items(c);
    sdtf_gs_convert_shapes(c);
    if ((c->is_filtered || !c->is_model) && !has_a_point(c->e))
        sdtf_fail_shapeless(c->task);
    fill_groups(t);
    sdtf_gs_restore_fields(c);
    sdtf_gs_choose_types(c);
    if (gs_ok(c->e) || c->task->status == SDTF_ERROR_NOT_FOUND)
        sdtf_gs_tell_losses(c);
}

void sdtf_gs_convert_asset(sdtf_gs_editor *e, sdtf_geometry *geometry, const sdtf_filter *filter)
{
    gs_converter c = {.e = e, .task = e->task, .asset = geometry->asset, .head_item = SDTF_NONE};
    trees t = {&c, .inside = SDTF_NONE};
    sdtf_reading_begin(&c.reading, geometry);
    sdtf_cursor_start(&c.items, c.asset, SDTF_ITEMS);
    sdtf_cursor_start(&c.sets, c.asset, SDTF_ATTRIBUTES);
    if ((c.made = sdtf_task_zeros(c.task, sdtf_count(c.asset, SDTF_ITEMS), sizeof *c.made)))
        convert(&t, filter);
    sdtf_reading_end(&c.reading, NULL);
    SDTF_FREE_ALL(c.made, c.met.data, c.attributes.data, c.positions.data, c.points.data,
                  c.placed.data, t.branches.data, t.members.data, t.entered);
}
