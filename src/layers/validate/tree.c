/* Chunks and nodes. */
#include "layers/validate/keys.h"
#include "layers/validate/passes.h"
#include "layers/validate/properties.h"
#include "reader/base/bits.h"

enum { NAME, TYPE_HINT, ATTRIBUTES, ITEMS, NODES, NODE_FIELDS };

static const sdtf_rule node_properties[] = {
    [NAME] = {"name", .kind = SDTF_RULE_STRING},
    [TYPE_HINT] = {"typeHint", SDTF_RULE_INDEX, .target = SDTF_TYPE_HINTS},
    [ATTRIBUTES] = {"attributes", SDTF_RULE_INDEX, .target = SDTF_ATTRIBUTES},
    [ITEMS] = {"items", SDTF_RULE_INDICES, .target = SDTF_ITEMS},
    [NODES] = {"nodes", SDTF_RULE_INDICES, .target = SDTF_NODES},
    {0},
};

/* The sound elements of a list of children, which may be absent or damaged. */
typedef struct children {
    sdtf_iterator elements;
    uint32_t count; /* of elements so far */
} children;

static children children_of(const sdtf_value *list)
{
    return (children){sdtf_value_iterate(list->kind == SDTF_ARRAY ? list : &(sdtf_value){0}), 0};
}

static sdtf_index next_child(const sdtf_checker *check, children *list, sdtf_array array,
                             const char **at)
{
    sdtf_value element;
    while (sdtf_iterator_next(&list->elements, NULL, &element)) {
        list->count++;
        *at = element.data;
        sdtf_index child = sdtf_index_of(check, &element, array);
        if (child != SDTF_NONE)
            return child;
    }
    return SDTF_NONE;
}

/* A child without a hint, such as a null or an empty branch, agrees with any. */
static inline bool disagrees(const sdtf_tags *hints, sdtf_index child, uint8_t tag)
{
    uint8_t own = sdtf_tags_get(hints, child);
    return own != tag && own != 0;
}

static int shown(const sdtf_string *name)
{
    return name->size < 60 ? (int)name->size : 60;
}

/* Notes the first child that disagrees: the fault is the parent's one hint. */
static void check_hints(sdtf_checker *check, const sdtf_value *list, sdtf_array array, uint8_t tag)
{
    const sdtf_survey *survey = check->survey;
    const sdtf_tags *hints = array == SDTF_ITEMS ? &survey->item_hints : &survey->node_hints;
    children rest = children_of(list);
    const char *at = NULL;
    sdtf_index child = SDTF_NONE;
    while (tag != 0 && (child = next_child(check, &rest, array, &at)) != SDTF_NONE) {
        if (!disagrees(hints, child, tag))
            continue;
        if (survey->flaws) {
            bool *wrong = &survey->flaws->wrong_hints[check->array][check->index];
            *wrong = *wrong || sdtf_will_mend(check, SDTF_FLAW_PARENT_HINT);
            return;
        }
        const sdtf_string *own = &survey->tag_names[sdtf_tags_get(hints, child)];
        const sdtf_string *parent = &survey->tag_names[tag];
        sdtf_note(check, SDTF_CODE_NODE_HINT_MISMATCH,
                  sdtf_pointer_to(sdtf_array_name(array), rest.count - 1).text, at,
                  "%s %u is \"%.*s\", but its parent's typeHint says that all are \"%.*s\"",
                  array == SDTF_ITEMS ? "item" : "node", child, shown(own), own->data,
                  shown(parent), parent->data);
        return;
    }
}

/* Returns whether the node lists any. */
static bool check_child_nodes(sdtf_checker *check, const sdtf_value *list)
{
    children rest = children_of(list);
    const char *at = NULL;
    bool earlier = false, later = false;
    sdtf_index child = SDTF_NONE;
    while ((child = next_child(check, &rest, SDTF_NODES, &at)) != SDTF_NONE) {
        earlier = earlier || child < check->index;
        later = later || child > check->index;
        if (child == check->index)
            sdtf_note(check, SDTF_CODE_NODE_SELF_REFERENCE,
                      sdtf_pointer_to("nodes", rest.count - 1).text, at, "node %u lists itself",
                      child);
    }
    if (earlier)
        atomic_store_explicit(&check->survey->lists_earlier, true, memory_order_relaxed);
    if (later)
        atomic_store_explicit(&check->survey->lists_later, true, memory_order_relaxed);
    return earlier || later;
}

static bool is_plain_leaf(const sdtf_checker *check, sdtf_node *node)
{
    size_t members = (size_t)(node->name.data != NULL) + (node->type_hint != SDTF_NONE) +
                     (node->attributes != SDTF_NONE) + (node->items.at != NULL) +
                     (node->nodes.at != NULL);
    if (node->nodes.count > 0 ||
        sdtf_colons_around(&node->json, node->name.data, node->name.size) != members)
        return false;
    uint8_t tag = sdtf_hint_tag(check, node->type_hint);
    sdtf_index item = 0;
    while (tag != 0 && sdtf_indices_next(&node->items, &item))
        if (disagrees(&check->survey->item_hints, item, tag))
            return false;
    return true;
}

/* Returns the tag of the node's hint. */
static uint8_t diagnose_node(sdtf_checker *check, sdtf_value json, bool *is_parent)
{
    sdtf_field fields[NODE_FIELDS];
    if (!sdtf_check_record(check, &json, node_properties, fields))
        return 0;
    uint8_t tag = sdtf_hint_tag(check, sdtf_field_index(&fields[TYPE_HINT]));
    check_hints(check, &fields[ITEMS].value, SDTF_ITEMS, tag);
    if (check->array == SDTF_CHUNKS)
        check_hints(check, &fields[NODES].value, SDTF_NODES, tag);
    else
        *is_parent = check_child_nodes(check, &fields[NODES].value);
    return tag;
}

void sdtf_check_node(sdtf_checker *check)
{
    sdtf_node node;
    bool is_parent = false;
    uint8_t tag = 0;
    if (sdtf_cursor_node(check->cursor, &node, NULL) != SDTF_OK)
        tag = diagnose_node(check, (sdtf_value){0}, &is_parent);
    else if (is_plain_leaf(check, &node))
        tag = sdtf_hint_tag(check, node.type_hint);
    else
        tag = diagnose_node(check, node.json, &is_parent);
    if (check->array == SDTF_NODES) {
        sdtf_set_tag(check, &check->survey->node_hints, tag);
        sdtf_set_tag(check, &check->survey->parents, is_parent);
    }
}

/* The `nodes` of the node in hand, which has been read before. */
static sdtf_value child_nodes(sdtf_checker *check)
{
    sdtf_value json, list = {0};
    if (sdtf_load_record(check, &json))
        sdtf_value_member(&json, "nodes", &list);
    return list;
}

void sdtf_check_parent(sdtf_checker *check)
{
    uint8_t tag = sdtf_tags_get(&check->survey->node_hints, check->index);
    if (tag != 0 && sdtf_tags_get(&check->survey->parents, check->index)) {
        sdtf_value list = child_nodes(check);
        check_hints(check, &list, SDTF_NODES, tag);
    }
}

/* A depth-first search, in which a child that is still on the path closes a cycle. */
typedef struct search {
    sdtf_checker *check;
    uint64_t *seen, *on_path;
    sdtf_vector path;
} search;

typedef struct frame {
    sdtf_index node;
    children rest;
} frame;

static void descend(search *state, sdtf_index node)
{
    sdtf_checker *check = state->check;
    if (sdtf_bits_has(state->seen, node) || !sdtf_tags_get(&check->survey->parents, node))
        return;
    sdtf_bits_add(state->seen, node);
    sdtf_bits_add(state->on_path, node);
    check->index = node;
    sdtf_value list = child_nodes(check);
    frame entered = {node, children_of(&list)};
    if (sdtf_is_running(check))
        check->findings.status = sdtf_vector_append(check->asset->context, &state->path, &entered,
                                                    1, sizeof entered, &check->findings.failure);
}

static void take_step(search *state)
{
    sdtf_checker *check = state->check;
    frame *last = (frame *)state->path.data + state->path.count - 1;
    const char *at = NULL;
    sdtf_index child = next_child(check, &last->rest, SDTF_NODES, &at);
    check->index = last->node;
    if (child == SDTF_NONE) {
        sdtf_bits_remove(state->on_path, last->node);
        state->path.count--;
    } else if (!sdtf_bits_has(state->on_path, child)) {
        descend(state, child);
    } else if (child != last->node) {
        sdtf_note(check, SDTF_CODE_NODE_CYCLE, sdtf_pointer_to("nodes", last->rest.count - 1).text,
                  at, "node %u is its own descendant, and a walk stops at this cycle", child);
    }
}

void sdtf_check_cycles(sdtf_checker *check)
{
    /* A cycle has to go both ways, and writers number their nodes in one. */
    if (!check->survey->lists_earlier || !check->survey->lists_later)
        return;
    sdtf_findings *findings = &check->findings;
    sdtf_index count = sdtf_count(check->asset, SDTF_NODES);
    search state = {.check = check};
    findings->status = sdtf_bits_create(findings->context, count, &state.seen, &findings->failure);
    if (sdtf_is_running(check))
        findings->status =
            sdtf_bits_create(findings->context, count, &state.on_path, &findings->failure);
    check->array = SDTF_NODES;
    for (sdtf_index node = 0; node < count && sdtf_is_running(check); node++) {
        descend(&state, node);
        while (state.path.count > 0 && sdtf_is_running(check))
            take_step(&state);
    }
    sdtf_free(state.seen);
    sdtf_free(state.on_path);
    sdtf_free(state.path.data);
}
