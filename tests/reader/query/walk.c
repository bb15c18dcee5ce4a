#include "trace.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char tree[] =
    "{'chunks':[{'name':'a','nodes':[0,2],'items':[3]},{},{'name':'b','nodes':[1]}],"
    "'nodes':[{'name':'x','nodes':[1],'items':[0,0]},{'name':'y','items':[2,1]},{'name':'z'}],"
    "'items':[{},{},{},{}]}";

Test(walk, gives_items_before_child_nodes_and_shared_ones_again)
{
    for (uint32_t paged = 0; paged < 2; paged++) {
        sdtf_asset *asset = open_quoted(tree, &(sdtf_options){.flags = paged * SDTF_FORCE_PAGED});
        cr_assert_str_eq(trace_walk(asset, NULL, NULL).text, "a(3 x(0 0 y(2 1 ))z())()b(y(2 1 ))");
        sdtf_node from;
        sdtf_error error;
        ASSERT_OK(sdtf_get_chunk(asset, 2, &from, &error));
        cr_assert_str_eq(trace_walk(asset, &from, NULL).text, "b(y(2 1 ))");
        ASSERT_OK(sdtf_get_node(asset, 0, &from, &error));
        cr_assert_str_eq(trace_walk(asset, &from, NULL).text, "x(0 0 y(2 1 ))");
        sdtf_walk *walk;
        ASSERT_FAILS(sdtf_walk_open(asset, &from, &(sdtf_filter){.chunk = "a"}, &walk, &error),
                     SDTF_ERROR_ARGUMENT, "by chunk");
        from.index = 3;
        ASSERT_FAILS(sdtf_walk_open(asset, &from, NULL, &walk, &error), SDTF_ERROR_ARGUMENT,
                     "of its asset");
        from.array = SDTF_ITEMS;
        ASSERT_FAILS(sdtf_walk_open(asset, &from, NULL, &walk, &error), SDTF_ERROR_ARGUMENT,
                     "of its asset");
        ASSERT_OK(sdtf_get_chunk(asset, 2, &from, &error));
        cr_assert_str_eq(trace_walk(asset, &from, &(sdtf_filter){.chunk = "b"}).text, "b(y(2 1 ))");
        cr_assert_str_eq(trace_walk(asset, &from, &(sdtf_filter){.chunk = "a"}).text, "");
        sdtf_close(asset);
    }
}

Test(walk, tells_where_each_step_is_and_skips_on_request)
{
    sdtf_asset *asset = open_quoted(tree, NULL);
    sdtf_walk *walk;
    sdtf_step step;
    sdtf_error error;
    ASSERT_OK(sdtf_walk_open(asset, NULL, NULL, &walk, &error));
    ASSERT_OK(sdtf_walk_next(walk, &step, &error));
    sdtf_walk_skip_items(walk);
    for (int i = 0; i < 3; i++)
        ASSERT_OK(sdtf_walk_next(walk, &step, &error));
    cr_assert(step.kind == SDTF_STEP_ITEM && step.chunk == 0 && step.depth == 1 &&
              step.position == 1);
    cr_assert(sdtf_string_equals(&step.path[0], "a") && sdtf_string_equals(&step.path[1], "x"));
    sdtf_walk_skip_node(walk);
    ASSERT_OK(sdtf_walk_next(walk, &step, &error));
    cr_assert(step.kind == SDTF_STEP_LEAVE && step.node->index == 0 && step.node->items.count == 2);
    ASSERT_OK(sdtf_walk_next(walk, &step, &error));
    cr_assert(step.kind == SDTF_STEP_ENTER && step.node->index == 2 && step.position == 1);
    sdtf_walk_close(walk);
    sdtf_close(asset);
}

Test(walk, goes_on_after_a_cycle_or_a_bad_record)
{
    sdtf_asset *asset =
        open_quoted("{'chunks':[{'nodes':[9]},{'name':'a','nodes':[0,2,3]}],'items':[{},7],"
                    "'nodes':[{'name':'x','nodes':[1,0]},{'name':'y','nodes':[0,3]},{'name':5},"
                    "{'name':'z','items':[1,0]}]}",
                    NULL);
    cr_assert_str_eq(trace_walk(asset, NULL, NULL).text,
                     "!range a(x(y(!cycle z(!record 0 ))!cycle )!record z(!record 0 ))");
    sdtf_close(asset);
}

Test(walk, ends_at_the_limit_of_visits)
{
    sdtf_asset *asset = open_quoted(tree, &(sdtf_options){.limits.max_visits = 4});
    cr_assert_str_eq(trace_walk(asset, NULL, NULL).text, "a(3 x(0 !limit ");
    sdtf_close(asset);
}

/* A chain in which every node lists the next `fan` times; `item` stands in the last. */
static char *make_chain(unsigned length, int fan, const char *item)
{
    char *json;
    size_t size;
    FILE *out = open_memstream(&json, &size);
    fprintf(out, "{\"chunks\":[{\"nodes\":[0]}],\"items\":[%s],\"nodes\":[", item);
    for (unsigned i = 1; i < length; i++)
        fprintf(out, fan == 1 ? "{\"nodes\":[%1$u]}," : "{\"nodes\":[%1$u,%1$u]},", i);
    fprintf(out, "{\"name\":\"last\",\"items\":[0]}]}");
    fclose(out);
    return json;
}

static sdtf_status count_steps(const char *json, uint64_t *steps)
{
    sdtf_asset *asset = open_json(json, &(sdtf_options){.limits.max_memory = 256 << 20});
    sdtf_walk *walk;
    sdtf_error error;
    ASSERT_OK(sdtf_walk_open(asset, NULL, NULL, &walk, &error));
    sdtf_step step;
    sdtf_status status;
    for (*steps = 0; (status = sdtf_walk_next(walk, &step, &error)) == SDTF_OK;)
        ++*steps;
    sdtf_walk_close(walk);
    cr_assert_str_eq(trace_selection(asset, &(sdtf_filter){.branch = "last"}).text, "0 ");
    sdtf_close(asset);
    return status;
}

Test(walk, goes_down_a_chain_of_a_million_nodes)
{
    char *json = make_chain(1000000, 1, "{}");
    uint64_t steps;
    cr_assert_eq(count_steps(json, &steps), SDTF_END);
    cr_assert_eq(steps, 2 * 1000001 + 1);
    free(json);
}

Test(walk, refuses_nodes_that_multiply_though_a_selection_need_not)
{
    char *json = make_chain(61, 2, "{}");
    uint64_t steps;
    cr_assert_eq(count_steps(json, &steps), SDTF_ERROR_LIMIT);
    free(json);
}

Test(walk, counts_a_large_record_by_its_size_white_space_too)
{

    for (int i = 0; i < 2; i++) {
        char *item;
        cr_assert_gt(asprintf(&item, i ? "{\"value\":\"%1000000s\"}" : "%1000000s{}", ""), 0);
        char *json = make_chain(16, 2, item);
        uint64_t steps;
        cr_assert_eq(count_steps(json, &steps), SDTF_ERROR_LIMIT);
        cr_assert_lt(steps, 5000);
        free(json);
        free(item);
    }
}

/* It passes over the chunk a's own items, the node z, second places, and y where that is below x.
 */
static sdtf_status choosy(void *user, const sdtf_step *step, sdtf_error *error)
{
    (void)error;
    cr_assert_neq(step->kind, SDTF_STEP_LEAVE);
    if (step->kind == SDTF_STEP_ITEM)
        return step->depth > 0 && step->position == 0 ? SDTF_OK : SDTF_END;
    if (sdtf_string_equals(&step->node->name, "z"))
        return *(sdtf_status *)user;
    return step->depth < 2 && step->chunk != 1 ? SDTF_OK : SDTF_END;
}

Test(walk, a_test_of_the_callers_chooses_places_and_whole_nodes)
{
    sdtf_asset *asset = open_quoted(tree, NULL);
    sdtf_status verdict = SDTF_END;
    sdtf_filter filter = {.test = choosy, .test_user = &verdict};
    cr_assert_str_eq(trace_walk(asset, NULL, &filter).text, "a(x(0 ))b(y(2 ))");
    cr_assert_str_eq(trace_selection(asset, &filter).text, "0 2 ");
    verdict = SDTF_ERROR_CANCELLED;
    cr_assert_str_eq(trace_walk(asset, NULL, &filter).text, "a(x(0 )!cancelled )b(y(2 ))");
    sdtf_selection *selection;
    sdtf_error error;
    ASSERT_FAILS(sdtf_select(asset, &filter, &selection, &error), SDTF_ERROR_CANCELLED, "test");
    filter.limit = 1;
    cr_assert_str_eq(trace_walk(asset, NULL, &filter).text, "a(x(0 ))");
    cr_assert_str_eq(trace_selection(asset, &filter).text, "0 ");
    sdtf_close(asset);
}

Test(walk, a_selection_of_listed_items_has_each_once)
{
    sdtf_asset *asset = open_quoted(tree, NULL);
    const sdtf_index items[] = {3, 1, 3, 4};
    sdtf_selection *selection;
    sdtf_error error;
    ASSERT_FAILS(sdtf_select_items(asset, items, 4, &selection, &error), SDTF_ERROR_RANGE, "4");
    cr_assert_null(selection);
    ASSERT_OK(sdtf_select_items(asset, items, 3, &selection, &error));
    cr_assert(sdtf_selection_count(selection) == 2 && sdtf_selection_next(selection, 0) == 1 &&
              sdtf_selection_next(selection, 2) == 3);
    sdtf_selection_close(selection);
    sdtf_close(asset);
}
