#include "programs/cli/figures.h"
#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/figures.h"
#include "programs/common/text.h"

#include <inttypes.h>

/* Whether the chunks that were asked for list an item twice. It reads only the nodes. */
static bool repeats_an_item(const sdtf_asset *asset, const sdtf_filter *filter)
{
    uint8_t *seen = calloc(sdtf_count(asset, SDTF_ITEMS) / 8 + 1, 1);
    sdtf_filter trees = {.chunk = filter ? filter->chunk : NULL};
    sdtf_walk *walk = NULL;
    sdtf_step step;
    bool repeats = false;
    if (seen && sdtf_walk_open(asset, NULL, &trees, &walk, NULL) == SDTF_OK) {
        while (!repeats && sdtf_walk_next(walk, &step, NULL) == SDTF_OK) {
            sdtf_indices items = step.node->items;
            sdtf_walk_skip_items(walk);
            for (sdtf_index i; step.kind == SDTF_STEP_ENTER && sdtf_indices_next(&items, &i);) {
                repeats |= seen[i / 8] >> i % 8 & 1;
                seen[i / 8] |= (uint8_t)(1U << i % 8);
            }
        }
    }
    sdtf_walk_close(walk);
    free(seen);
    return repeats;
}

static int add_up(const cli_call *call, cli_input *input)
{
    sdtf_error error;
    sdtf_stats stats;
    bool json = cli_has(call, "json");
    if (sdtf_get_stats(input->asset, call->filter, cli_text(call, "attribute"), &stats, &error))
        return cli_error(input->name, &error);
    if (json) {
        render_char(call->out, '{');
        render_stats(call->out, &stats);
        render_text(call->out, "}\n");
    } else {
        render_format(call->out, "count  %" PRIu64 "\nsum    %s\nmin    %s\nmax    %s\n",
                      stats.count, spell_double(stats.sum).text, spell_double(stats.min).text,
                      spell_double(stats.max).text);
    }
    cli_note_left_out(call, input->name, &stats);
    if (!json && stats.count > 0 && repeats_an_item(input->asset, call->filter))
        cli_pass_note((void *)input->name,
                      "some items are in several places, and count once here; 'sdtf totals' counts "
                      "every place, as Grasshopper does");
    return CLI_OK;
}

static int run(const cli_call *call)
{
    return cli_with_input(call, CLI_NEED_RECORDS, add_up, NULL);
}

const cli_command cli_command_stats = {
    .name = "stats",
    .summary = "add up the numbers of the stored items, each once",
    .operands = "FILE",
    .description =
        "Prints the count, sum, minimum and maximum of all numbers, at any depth, in the "
        "items' values or in one attribute of them. An item that is in three branches is counted "
        "once, and the Grasshopper plug-in stores equal values as one item. For the figures that "
        "Grasshopper shows, use 'sdtf totals'.\n"
        "The sum is exact and then rounded once, so it does not depend on the number of threads.",
    .flags =
        (const cli_flag[]){CLI_ATTRIBUTE_FLAG, {"json", CLI_SWITCH, NULL, "print JSON", 0, 0}, {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples =
        (const cli_example[]){
            {"sdtf stats tower.sdtf --type double", "Over the items that are doubles."},
            {"sdtf stats tower.sdtf --attribute Area --where Layer=Walls --json",
             "The area of the walls."},
            {0}},
    .run = run,
};
