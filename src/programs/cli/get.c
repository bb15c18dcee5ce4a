#include "programs/cli/report.h"
#include "programs/cli/rhino.h"
#include "programs/common/records.h"

static int print_item(const cli_call *call, cli_input *input)
{
    sdtf_error error;
    sdtf_item item;
    render_reader reader = {.asset = input->asset};
    sdtf_index number = (sdtf_index)cli_number(call, "item", 0),
               index = input->excerpt ? 0 : number;
    while (input->excerpt && input->excerpt->numbers[index] != number)
        index++;
    sdtf_status status = sdtf_get_item(input->asset, index, &item, &error);
    item.index = number;
    cli_rhino rhino = {.input = input};
    if (!status)
        status = render_open_item(call->out, &reader, &item, &error);
    if (!status) {
        cli_add_rhino_member(call->out, &rhino, &item);
        render_text(call->out, "}\n");
    }
    cli_rhino_end(&rhino);
    return cli_result(call, input->name, status, &error);
}

static int run(const cli_call *call)
{
    if (!cli_has(call, "item"))
        return cli_usage(call, "say which item, with --item N");
    sdtf_gs_choice choice = {.item = (sdtf_index)cli_number(call, "item", 0)};
    return cli_with_excerpt(call, CLI_NEED_RHINO, &choice, print_item);
}

const cli_command cli_command_get = {
    .name = "get",
    .summary = "print one item as a line of JSON",
    .operands = "FILE",
    .description =
        "Prints the line that 'items' prints for one item, without chunk, path and "
        "position. Only that item's records are read, so it is quick on any file. For a "
        "Rhino object its view is read too, and \"rhino\" tells what it is, with its name, "
        "layer, colour and user strings.",
    .flags =
        (const cli_flag[]){{"item", CLI_NUMBER, "N", "the item's index, from 0", 0, SDTF_NONE - 1},
                           {0}},
    .groups = CLI_READS,
    .examples = (const cli_example[]){{"sdtf get tower.sdtf --item 2", "The third item."}, {0}},
    .run = run,
};
