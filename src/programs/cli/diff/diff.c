/* Each asset is read once, into digests (tree.c). Those are paired (pair.c), and only the records
 * that differ are read again, to be printed (changes.c). */
#include "programs/cli/diff/changes.h"
#include "programs/cli/diff/pair.h"
#include "programs/cli/diff/tree.h"
#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/cli/shapes.h"
#include "programs/common/numbers.h"

typedef struct comparison {
    cli_input inputs[2];
    diff_side sides[2];
    diff_pool pool;
    sdtf_filter filters[2];
} comparison;

static int read_flags(const cli_call *call, diff_pool *pool)
{
    int status = cli_read_real(call, "tolerance", 0, 1e300, "a number of 0 or more, such as 0.001",
                               &pool->tolerance);
    if (status == CLI_OK && strcmp(call->operands[0], "-") == 0 &&
        strcmp(call->operands[1], "-") == 0)
        return cli_usage(call, "only one of A and B can be standard input");
    return status;
}

/* What the filter names may be in one asset only: it was then added or removed. */
static int read_sides(const cli_call *call, comparison *c)
{
    for (int s = 0; s < 2; s++) {
        diff_side *side = &c->sides[s];
        *side = (diff_side){.name = c->inputs[s].name,
                            .key = cli_text(call, "key"),
                            .asset = c->inputs[s].asset,
                            .pool = &c->pool};
        c->filters[s] = call->filter ? *call->filter : (sdtf_filter){0};
        c->filters[s].limit = 0; /* it counts lines */
        c->filters[s].note_user = (void *)side->name;
        cli_guard_name(side->name);
        diff_side_open(side, &c->filters[s], &call->options.limits, call->out);
        if (side->status && !diff_side_lacks_name(side))
            return cli_error(side->name, &side->error);
    }
    cli_guard_name(NULL);
    if (c->sides[0].status && c->sides[1].status)
        return cli_error(c->sides[1].name, &c->sides[1].error);
    c->sides[0].status = c->sides[1].status = SDTF_OK;
    return CLI_OK;
}

static uint32_t count_keyless(const diff_side *side)
{
    uint32_t count = 0;
    for (uint32_t place = 0; place < diff_place_count(side); place++)
        count += !diff_key_at(side, place);
    return count;
}

static void tell_limits(const diff_side *side)
{
    const sdtf_filter *filter = side->tour.filter;
    uint64_t loose = sdtf_count(side->asset, SDTF_ITEMS) - side->items_read;
    if (loose > 0 && !filter->chunk && !filter->branch && !filter->type && !filter->where_count)
        console_note(side->name, "%s in no tree, and not compared",
                     spell_count(loose, "item").text);
    if (side->undecoded > 0)
        console_note(side->name, "%s not decoded, and compared by the bytes of the whole view (%s)",
                     spell_count(side->undecoded, "object").text,
                     cli_reword(side->first_undecoded).text);
    if (side->key && count_keyless(side) > 0)
        console_note(side->name, "%s without the key, and matched by position",
                     spell_count(count_keyless(side), "item").text);
    if (side->repeated_keys > 0)
        console_note(side->name, "%s with a key that another has too; the most alike are matched",
                     spell_count(side->repeated_keys, "item").text);
}

static int compare(const cli_call *call, diff_side *sides)
{
    if (sides->key && count_keyless(&sides[0]) == diff_place_count(&sides[0]) &&
        count_keyless(&sides[1]) == diff_place_count(&sides[1]))
        return console_fail(NULL,
                            "no item of %s or %s%s has a value for the key \"%s\"; 'sdtf info' "
                            "lists the attributes",
                            sides[0].name, sides[1].name,
                            call->filter ? " that passes the filter" : "", sides->key);
    if (!diff_pair(sides))
        return console_fail(NULL, "out of memory");
    uint64_t limit = cli_number(call, "limit", UINT64_MAX);
    uint64_t count = diff_print_changes(sides, call->out, cli_has(call, "json"), limit);
    for (const diff_side *side = sides; side < sides + 2; side++)
        if (side->status)
            return cli_result(call, side->name, side->status, &side->error);
    if (!render_flush(call->out)) {
        tell_limits(&sides[0]);
        tell_limits(&sides[1]);
        if (count > limit)
            console_note(NULL, "--limit leaves out %s", spell_count(count - limit, "change").text);
    }
    return count > 0 && cli_has(call, "exit-code") ? CLI_FAILED : CLI_OK;
}

static int run(const cli_call *call)
{
    comparison c = {0};
    int status = read_flags(call, &c.pool), opened = 0;
    diff_seed_hashes();
    for (; status == CLI_OK && opened < 2; opened++) {
        cli_input *input = &c.inputs[opened];
        status = cli_open(call, call->operands[opened], CLI_NEED_ALL, input);
        if (status == CLI_OK && !input->asset)
            status = cli_read_as_sdtf(input);
    }
    if (status == CLI_OK)
        status = read_sides(call, &c);
    if (status == CLI_OK)
        status = compare(call, c.sides);
    while (opened-- > 0) {
        diff_side_close(&c.sides[opened]);
        cli_close(&c.inputs[opened]);
    }
    diff_pool_free(&c.pool);
    return status;
}

/* It has no CLI_SHAPES, so --tolerance is its own: Rhino objects are meshed with the defaults. */
const cli_command cli_command_diff = {
    .name = "diff",
    .summary = "list what was added, removed and changed between two assets",
    .operands = "A B",
    .description =
        "Prints a line for each chunk, branch and item that was added, removed or changed from A "
        "to B. Chunks are matched by their Name attribute or name, and branches by path, in any "
        "order. A branch's items are aligned, so one that is removed is one line. #3 is a position "
        "from 0, in B unless only A has the item.\n"
        "It compares types, values, attributes and the decoded bytes of views. Rhino objects are "
        "compared by their geometry, name, layer, colour and user strings. Indices, spelling, "
        "compression, and the GUIDs that name chunks and objects do not count.\n"
        "With --key, items that have the attribute are matched by its value wherever they stand, "
        "and one in another branch has moved. Where a key repeats, equal items are matched first, "
        "and then those of one branch. Items without it are matched by position.\n"
        "The filters choose from each asset, but --limit counts lines. With --type or --where, "
        "only "
        "items are listed.",
    .flags =
        (const cli_flag[]){
            {"key", CLI_TEXT, "ATTRIBUTE", "match items by this attribute, such as Id", 0, 0},
            {"tolerance", CLI_TEXT, "X",
             "take numbers and coordinates that differ by at most X as equal (default: 0)", 0, 0},
            {"json", CLI_SWITCH, NULL, "print a line of JSON for each change", 0, 0},
            {"exit-code", CLI_SWITCH, NULL, "exit with 1 if there is a change", 0, 0},
            {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples = (const cli_example[]){{"sdtf diff old.sdtf new.sdtf", "What changed."},
                                      {"sdtf diff old.sdtf new.sdtf --key Id --tolerance 0.001",
                                       "Follow each part by its Id, and pass over rounding."},
                                      {"sdtf diff old.sdtf new.sdtf --chunk Areas --json",
                                       "One chunk, for a program."},
                                      {0}},
    .run = run,
};
