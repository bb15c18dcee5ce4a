#include "programs/cli/diff/tree.h"

#include "programs/cli/diff/content.h"
#include "programs/cli/diff/objects.h"
#include "programs/common/names.h"

typedef struct reading {
    diff_side *side;
    uint32_t node; /* the one that the walk is in */
} reading;

/* A chunk is known by its label, unless that is only the GUID that the writer gave it. */
static void name_chunk(diff_side *side, const sdtf_node *chunk, diff_node *own)
{
    sdtf_attributes counted; /* only so that the reader counts the work of finding the label */
    if (!DIFF_DO(side, render_read_attributes(&side->reader, chunk->attributes, &counted,
                                              &side->error)) ||
        !DIFF_DO(side, sdtf_node_label(side->asset, chunk, &own->label, &side->error)))
        return;
    bool made_up = render_is_guid(&chunk->name);
    bool is_label = sdtf_string_compare(&chunk->name, &own->label) == 0;
    own->name = made_up || is_label ? (sdtf_string){0} : chunk->name;
    own->identity = diff_hash_string(side->pool, made_up && is_label ? &own->name : &own->label);
}

/* A walk also enters what only leads to the filter's branch, and all nodes if it tests items. */
static bool is_chosen(const sdtf_filter *filter, const sdtf_step *step)
{
    if (filter->type || filter->where_count > 0)
        return false;
    return !filter->branch || step->kind == SDTF_STEP_ITEM ||
           (step->depth > 0 && step->node->nodes.count == 0);
}

static void enter(reading *r, const sdtf_step *step)
{
    diff_side *side = r->side;
    const sdtf_node *node = step->node;
    const sdtf_item typed = {.type_hint = node->type_hint, .accessor = SDTF_NONE};
    diff_node own = {.label = node->name,
                     .identity = diff_hash_path(side->pool, &node->name),
                     .given_name = diff_hash_string(side->pool, &node->name),
                     .hint = diff_read_content(side, &typed).hint,
                     .index = node->index,
                     .type_hint = node->type_hint,
                     .attributes = node->attributes,
                     .parent = r->node,
                     .depth = step->depth,
                     .first = diff_place_count(side),
                     .partner = SDTF_NONE,
                     .chosen = is_chosen(side->tour.filter, step)};
    if (step->depth == 0)
        name_chunk(side, node, &own);
    diff_read_set(side, node->attributes);
    r->node = diff_node_count(side);
    render_bytes(&side->nodes, &own, sizeof own);
}

static void check_memory(diff_side *side)
{
    if (side->nodes.failure || side->places.failure || side->rhino_items.failure ||
        diff_pool_failed(side->pool) || diff_node_count(side) == SDTF_NONE ||
        diff_place_count(side) == SDTF_NONE)
        side->status = render_no_memory(&side->error);
}

static sdtf_status take_step(void *user, sdtf_walk *walk, const sdtf_step *step, sdtf_error *error)
{
    (void)walk;
    (void)error; /* it is the side's */
    reading *r = user;
    diff_side *side = r->side;
    diff_node *node = &diff_nodes(side)[r->node];
    if (step->kind == SDTF_STEP_ENTER) {
        enter(r, step);
    } else if (step->kind == SDTF_STEP_LEAVE) {
        node->end = diff_node_count(side);
        r->node = node->parent;
    } else {
        diff_place place = {step->item.index, r->node, step->position, SDTF_NONE};
        render_bytes(&side->places, &place, sizeof place);
        node->count++;
        node->chosen = is_chosen(side->tour.filter, step);
        diff_read_item(side, &step->item);
    }
    check_memory(side);
    return side->status;
}

void diff_side_open(diff_side *side, const sdtf_filter *filter, const sdtf_limits *limits,
                    render_buffer *out)
{
    side->tour = (render_tour){filter, limits, &side->reader, out, NULL};
    diff_content_open(side);
    render_bytes(&side->nodes, &(diff_node){.end = 1}, sizeof(diff_node));
    check_memory(side);
    if (!DIFF_DO(side, render_visit(&side->tour, take_step, &(reading){side, 0}, &side->error)))
        return;
    diff_nodes(side)->end = diff_node_count(side);
    diff_read_objects(side);
    check_memory(side);
}

bool diff_side_lacks_name(const diff_side *side)
{
    return side->status == SDTF_ERROR_NOT_FOUND && diff_node_count(side) == 1;
}

void diff_side_close(diff_side *side)
{
    diff_content_close(side);
    render_free(&side->nodes);
    render_free(&side->places);
}
