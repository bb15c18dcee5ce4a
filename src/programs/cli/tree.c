#include "programs/cli/describe.h"
#include "programs/cli/report.h"
#include "programs/cli/rhino.h"
#include "programs/common/text.h"
#include "programs/common/visit.h"

#include <assert.h>
#include <stdlib.h>

#define SHOWN_CHUNKS 100
#define SHOWN_CHILDREN 10
/* Below this, lines carry their depth as a number: indenting a long chain would be quadratic. */
#define DEEPEST_INDENT 32

/* The file, a chunk or a node that the walk is inside. */
typedef struct level {
    sdtf_array array;
    sdtf_index index;
    bool shown;
    uint32_t items, nodes;           /* that were shown */
    uint32_t more_items, more_nodes; /* that were cut */
} level;

typedef struct tree {
    render_buffer *out;
    render_reader reader;
    const sdtf_gs_excerpt *excerpt; /* if the asset is one */
    cli_rhino rhino;
    render_buffer summary;
    uint64_t deepest;
    bool all;
    bool sparse; /* a node appears only once an item below it has passed the filter */
    level *levels;
    size_t count, capacity;
    size_t decided; /* how many levels are known to be shown or not */
} tree;

static uint32_t count_items(const tree *job, const sdtf_node *node)
{
    return job->excerpt ? job->excerpt->lengths[node->array][node->index] : node->items.count;
}

static void indent(tree *job, size_t depth)
{
    render_repeat(job->out, ' ', 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT));
    if (depth > DEEPEST_INDENT)
        render_format(job->out, "(depth %zu) ", depth);
}

static void tell_cut(tree *job, size_t depth, uint32_t *count, const char *noun)
{
    if (*count == 0)
        return;
    indent(job, depth + 1);
    render_format(job->out, "... %s\n", spell_count(*count, noun).text);
    *count = 0;
}

static sdtf_status end_line(tree *job, uint64_t mark, sdtf_status status)
{
    render_char(job->out, '\n');
    if (status)
        render_undo(job->out, mark);
    return job->out->failure ? SDTF_END : status;
}

static sdtf_status print_node(tree *job, size_t depth, sdtf_error *error)
{
    const level *self = &job->levels[depth];
    sdtf_node node;
    sdtf_status status = self->array == SDTF_CHUNKS
                             ? sdtf_get_chunk(job->reader.asset, self->index, &node, error)
                             : sdtf_get_node(job->reader.asset, self->index, &node, error);
    if (status)
        return status;
    node.items.count = count_items(job, &node);
    uint64_t mark = render_mark(job->out);
    indent(job, depth);
    return end_line(job, mark, cli_describe_node(job->out, &job->reader, &node, error));
}

/* Shows or cuts each level that the walk has entered since the last time. Without a filter that is
 * done on entering. With one it waits for an item that passes, so a branch that leads to none is
 * left before it is decided, and is neither printed nor counted. */
static sdtf_status decide_levels(tree *job, sdtf_error *error)
{
    assert(job->decided >= 1 && job->decided <= job->count);
    sdtf_status status = SDTF_OK;
    for (; !status && job->decided < job->count; job->decided++) {
        size_t depth = job->decided;
        level *parent = &job->levels[depth - 1];
        if (!parent->shown || depth > job->deepest)
            continue;
        tell_cut(job, depth - 1, &parent->more_items, "more item");
        if (!job->all && parent->nodes >= (depth == 1 ? SHOWN_CHUNKS : SHOWN_CHILDREN)) {
            parent->more_nodes++;
            continue;
        }
        parent->nodes++;
        job->levels[depth].shown = true;
        status = print_node(job, depth, error);
    }
    return status;
}

static sdtf_status push(tree *job, level entered, sdtf_error *error)
{
    if (job->count == job->capacity) {
        level *levels = render_resize(job->levels, job->capacity * 2 + 16, sizeof *levels);
        if (!levels)
            return render_no_memory(error);
        job->levels = levels;
        job->capacity = job->capacity * 2 + 16;
    }
    job->levels[job->count++] = entered;
    return SDTF_OK;
}

static sdtf_status enter(tree *job, sdtf_walk *walk, const sdtf_node *node, sdtf_error *error)
{
    sdtf_status status = push(job, (level){.array = node->array, .index = node->index}, error);
    if (status || job->sparse)
        return status;
    status = decide_levels(job, error);
    if (!job->levels[job->count - 1].shown || job->count > job->deepest)
        sdtf_walk_skip_node(walk);
    return status;
}

static void leave(tree *job)
{
    size_t depth = --job->count;
    tell_cut(job, depth, &job->levels[depth].more_items, "more item");
    tell_cut(job, depth, &job->levels[depth].more_nodes, depth ? "more branch" : "more chunk");
    if (job->decided > depth)
        job->decided = depth;
}

static sdtf_status meet_item(tree *job, sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    level *holder = &job->levels[job->count - 1];
    sdtf_status status = decide_levels(job, error);
    if (status || !holder->shown || job->count > job->deepest)
        return status;
    if (job->all || holder->items < SHOWN_CHILDREN) {
        holder->items++;
        uint64_t mark = render_mark(job->out);
        indent(job, job->count);
        job->summary.size = 0;
        cli_add_rhino_summary(&job->summary, &job->rhino, &step->item);
        return end_line(
            job, mark,
            cli_describe_item(job->out, &job->reader, &step->item, &job->summary, error));
    }
    if (job->sparse) {
        holder->more_items++;
    } else {
        holder->more_items = count_items(job, step->node) - holder->items;
        sdtf_walk_skip_items(walk);
    }
    return SDTF_OK;
}

static sdtf_status on_step(void *user, sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    if (step->kind == SDTF_STEP_ENTER)
        return enter(user, walk, step->node, error);
    if (step->kind == SDTF_STEP_ITEM)
        return meet_item(user, walk, step, error);
    leave(user);
    return SDTF_OK;
}

static bool is_sparse(const sdtf_filter *filter)
{
    return filter && (filter->branch || filter->type || filter->where_count || filter->limit);
}

static int print_tree(const cli_call *call, cli_input *input)
{
    const sdtf_filter *filter = call->filter;
    sdtf_error error;
    tree job = {
        .out = call->out,
        .reader = {.asset = input->asset},
        .excerpt = input->excerpt,
        .rhino.input = input,
        .deepest = cli_number(call, "depth", UINT64_MAX),
        .all = cli_has(call, "all"),
        .sparse = is_sparse(filter),
        .decided = 1,
    };
    uint64_t mark = render_mark(call->out);
    render_plain(call->out, input->name);
    render_format(
        call->out, "  (%s, %s)\n", spell_count(sdtf_count(input->asset, SDTF_CHUNKS), "chunk").text,
        spell_count(job.excerpt ? job.excerpt->items : sdtf_count(input->asset, SDTF_ITEMS), "item")
            .text);
    sdtf_status status = push(&job, (level){.shown = true}, &error);
    if (!status)
        status = render_visit(&(render_tour){filter, &call->options.limits, &job.reader, call->out,
                                             job.excerpt ? job.excerpt->numbers : NULL},
                              on_step, &job, &error);
    if (status == SDTF_OK || status == SDTF_ERROR_CYCLE) {
        while (job.count > 0)
            leave(&job);
    } else if (job.count > 0 && job.levels[0].nodes == 0) {
        render_undo(call->out, mark);
    }
    free(job.levels);
    render_free(&job.summary);
    cli_rhino_end(&job.rhino);
    return cli_result(call, input->name, status, &error);
}

static int run(const cli_call *call)
{
    sdtf_gs_choice shown = {SDTF_NONE, cli_text(call, "chunk"), .items_a_node = SHOWN_CHILDREN,
                            .nodes_a_node = SHOWN_CHILDREN};
    bool few = !is_sparse(call->filter) && !cli_has(call, "all");
    return cli_with_excerpt(call, CLI_NEED_RHINO, few ? &shown : NULL, print_tree);
}

const cli_command cli_command_tree = {
    .name = "tree",
    .summary = "show the chunks, branches and items",
    .operands = "FILE",
    .description = "Shows each chunk's tree for a person to read: names, types, counts, sizes, "
                   "the start of each value, and what each Rhino object is. Long lists are cut "
                   "short. With a filter, it shows the "
                   "items that pass and the branches that lead to them.",
    .flags = (const cli_flag[]){{"depth", CLI_NUMBER, "N",
                                 "show N levels: 1 is the chunks, 2 adds their branches", 0, 0},
                                {"all", CLI_SWITCH, NULL, "cut no list short", 0, 0},
                                {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples =
        (const cli_example[]){
            {"sdtf tree tower.sdtf --depth 2", "The chunks and their branches."},
            {"sdtf tree tower.sdtf --chunk 0 --all", "Everything in the first chunk."},
            {0}},
    .run = run,
};
