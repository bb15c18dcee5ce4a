/* Linking groups to their parents and children, once all their names are known. */
#include "gs/load.h"

typedef struct links {
    gs_loader *loader;
    gs_numbers parents, children;
    uint32_t *linked; /* for each group, one more than the last parent that it was given */
} links;

static void link(links *l, sdtf_index parent, sdtf_index child)
{
    gs_group *group = &l->loader->model->groups.data[child];
    if (l->linked[child] == parent + 1)
        return;
    l->linked[child] = parent + 1;
    if (group->parent == SDTF_NONE)
        group->parent = parent;
    GS_PUSH(&l->loader->reader, l->parents, parent);
    GS_PUSH(&l->loader->reader, l->children, child);
}

/* SDTF_NONE after a problem. */
static sdtf_index read_reference(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    const char *at = reader->at;
    sdtf_string name = sdtf_gs_string(reader, "a group's name");
    if (!name.data)
        return SDTF_NONE;
    sdtf_index group = sdtf_gs_find_name(&loader->model->group_names, &name);
    if (group == SDTF_NONE)
        sdtf_gs_problem(reader, GS_GROUP_UNKNOWN, at, "no group is named \"%.*s\"",
                        (int)(name.size < 100 ? name.size : 100), name.data);
    return group;
}

static void read_children(links *l, sdtf_index parent)
{
    gs_reader *reader = &l->loader->reader;
    for (bool more = gs_enter(reader, "a list of names"); more; more = gs_next(reader)) {
        const char *at = reader->at;
        sdtf_index child = read_reference(l->loader);
        if (child < parent)
            link(l, parent, child);
        else if (child == parent)
            sdtf_gs_problem(reader, GS_GROUP_CYCLE, at, "the collection contains itself");
        else if (child != SDTF_NONE)
            sdtf_gs_problem(reader, GS_GROUP_UNKNOWN, at,
                            "a collection must be defined before those that contain it");
    }
}

static void read_links(links *l, sdtf_index index)
{
    gs_reader *reader = &l->loader->reader;
    const gs_group *group = &l->loader->model->groups.data[index];
    if (group->children_at) {
        sdtf_gs_seek(reader, group->children_at);
        read_children(l, index);
    }
    if (group->parent_at) {
        sdtf_gs_seek(reader, group->parent_at);
        sdtf_index parent = read_reference(l->loader);
        if (parent != SDTF_NONE)
            link(l, parent, index);
    }
}

/* Each group follows its last child. With one parent each, those never reached form the cycles.
 * Collections are in order as they stand. */
static void order_groups(gs_loader *loader, uint32_t *waiting)
{
    sdtf_gs_model *model = loader->model;
    const gs_group *groups = model->groups.data;
    bool in_order = model->info.layout == SDTF_GS_DRAFT;
    for (uint32_t i = 0; i < model->groups.count; i++) {
        waiting[i] = in_order ? 0 : gs_list_of(model->child_lists, i).count;
        if (waiting[i] == 0)
            GS_PUSH(&loader->reader, model->group_order, i);
    }
    for (size_t done = 0; !in_order && done < model->group_order.count; done++) {
        sdtf_index parent = groups[model->group_order.data[done]].parent;
        if (parent != SDTF_NONE && --waiting[parent] == 0)
            GS_PUSH(&loader->reader, model->group_order, parent);
    }
    for (uint32_t i = 0; i < model->groups.count && loader->reader.status == SDTF_OK; i++) {
        uint32_t length = 0;
        for (sdtf_index each = i; waiting[each]; each = groups[each].parent, length++)
            waiting[each] = 0;
        if (length > 0)
            sdtf_gs_problem(&loader->reader, GS_GROUP_CYCLE, groups[i].parent_at,
                            "the group is its own %s", length == 1 ? "parent" : "ancestor");
    }
}

void sdtf_gs_link_groups(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    gs_names *names = &model->group_names;
    sdtf_gs_sort_names(names);
    for (size_t i = 0; i < names->count; i++)
        if (sdtf_gs_name_repeats(names, i))
            sdtf_gs_problem(reader, GS_NAME_REPEATED, names->data[i].text.data - 1,
                            "another group has this name");
    links l = {.loader = loader, .linked = sdtf_gs_zeroes(reader, model->groups.count)};
    if (!l.linked)
        return;
    for (uint32_t i = 0; i < model->groups.count; i++)
        read_links(&l, i);
    if (reader->status == SDTF_OK)
        sdtf_gs_stop(reader, sdtf_gs_make_lists(reader->context, l.parents.data, l.children.data,
                                                l.children.count, (uint32_t)model->groups.count,
                                                &model->child_lists, reader->error));
    if (reader->status == SDTF_OK)
        order_groups(loader, l.linked);
    sdtf_free(l.parents.data);
    sdtf_free(l.children.data);
    sdtf_free(l.linked);
}
