#include "cli/input.h"
#include "cli/report.h"
#include "render/text.h"

static void print_stats(render_buffer *out, const sdtf_stats *stats, bool json)
{
    const struct {
        const char *name;
        double value;
    } rows[] = {{"sum", stats->sum}, {"min", stats->min}, {"max", stats->max}};
    render_text(out, json ? "{\"count\":" : "count  ");
    render_uint(out, stats->count);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (json)
            render_format(out, ",\"%s\":", rows[i].name);
        else
            render_format(out, "\n%-7s", rows[i].name);
        render_double(out, rows[i].value);
    }
    render_text(out, json ? "}\n" : "\n");
}

static int add_up(const cli_call *call, cli_input *input)
{
    sdtf_error error;
    sdtf_stats stats;
    if (sdtf_get_stats(input->asset, call->filter, cli_text(call, "attribute"), &stats, &error))
        return cli_error(input->name, &error);
    print_stats(call->out, &stats, cli_has(call, "json"));
    return CLI_OK;
}

static int run(const cli_call *call)
{
    return cli_with_input(call, CLI_NEED_RECORDS, add_up, NULL);
}

const cli_command cli_command_stats = {
    .name = "stats",
    .summary = "count and add up the numbers in the items",
    .operands = "FILE",
    .description =
        "Prints the count, sum, minimum and maximum of all numbers, at any depth, in the "
        "items' values or in one attribute of them. An item counts once, however often "
        "it hangs in a tree. The sum is exact and then rounded once, so it does not "
        "depend on the number of threads.",
    .flags = (const cli_flag[]){{"attribute", CLI_TEXT, "NAME",
                                 "take this attribute of each item instead of its value", 0, 0},
                                {"json", CLI_SWITCH, NULL, "print JSON", 0, 0},
                                {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples =
        (const cli_example[]){
            {"sdtf stats tower.sdtf --type double", "Over the items that are doubles."},
            {"sdtf stats tower.sdtf --attribute Area --where Layer=Walls --json",
             "The area of the walls."},
            {0}},
    .run = run,
};
