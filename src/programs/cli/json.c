#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "programs/system/system.h"

static void print_root(const cli_call *call, const sdtf_value *root)
{
    if (cli_has(call, "pretty"))
        render_pretty(call->out, root);
    else
        render_json_text(call->out, root);
    render_char(call->out, '\n');
}

static int print_content(const cli_call *call, cli_input *input)
{
    sdtf_bytes content = sdtf_content(input->asset);
    if (cli_has(call, "raw") && content.data) {
        if (system_is_terminal(STDOUT_FILENO))
            render_lines(call->out, (const char *)content.data, content.size);
        else
            render_bytes(call->out, content.data, content.size);
        return CLI_OK;
    }
    sdtf_error error;
    sdtf_value root;
    if (sdtf_get_root(input->asset, &root, &error))
        return cli_error(input->name, &error);
    print_root(call, &root);
    return CLI_OK;
}

static void print_model(const cli_call *call, const sdtf_gs_model *model)
{
    sdtf_gs_info info;
    sdtf_gs_get_info(model, &info);
    print_root(call, &info.json);
}

static int run(const cli_call *call)
{
    if (cli_has(call, "pretty") && cli_has(call, "raw"))
        return cli_usage(call, "give --pretty or --raw, not both");
    return cli_with_input(call, CLI_NEED_RECORDS, print_content, print_model);
}

const cli_command cli_command_json = {
    .name = "json",
    .summary = "print the content string",
    .operands = "FILE",
    .description = "Checks the file's JSON and prints it with its own digits, key order and white "
                   "space, without the padding.",
    .flags =
        (const cli_flag[]){{"pretty", CLI_SWITCH, NULL, "indent it", 0, 0},
                           {"raw", CLI_SWITCH, NULL,
                            "print an sdTF's content as it is stored, without the check", 0, 0},
                           {0}},
    .groups = CLI_READS,
    .examples = (const cli_example[]){{"sdtf json tower.sdtf --pretty", "The content, indented."},
                                      {"sdtf json tower.sdtf | jq .typeHints", "One part of it."},
                                      {0}},
    .run = run,
};
