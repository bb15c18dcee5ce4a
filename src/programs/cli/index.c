#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "sdtf_write.h"

#include <string.h>

static int index_file(const cli_call *call, const char *file)
{
    bool wanted = !cli_has(call, "remove");
    uint64_t size;
    sdtf_error error;
    cli_guard_name(file);
    sdtf_status status = sdtf_store_index(file, wanted, &call->options, &size, &error);
    cli_guard_name(NULL);
    if (status)
        return cli_result(call, file, status, &error);
    render_plain(call->out, file);
    if (size)
        render_format(call->out, ": indexed, in %s\n", spell_size(size).text);
    else
        render_text(call->out, wanted ? ": needs no index, with less than 256 KiB of content\n"
                                      : ": has no index now\n");
    return CLI_OK;
}

static int run(const cli_call *call)
{
    for (size_t i = 0; i < call->operand_count; i++)
        if (strcmp(call->operands[i], "-") == 0 || cli_is_url(call->operands[i]))
            return cli_usage(call, "FILE must be a local file; 'sdtf convert --index' writes an "
                                   "indexed copy of a pipe or a URL");
    return cli_for_each_file(call, index_file);
}

const cli_command cli_command_index = {
    .name = "index",
    .summary = "store an index in a file, so that it opens at once",
    .operands = "FILE...",
    .description =
        "Appends the outline of the content to each FILE. Every later open, from a path or a URL, "
        "then loads only the pages that it reads. The file stays valid for other readers, and is "
        "replaced atomically. One whose index is right is left alone.",
    .flags = (const cli_flag[]){{"remove", CLI_SWITCH, NULL, "take the index away", 0, 0}, {0}},
    .groups = CLI_LIMITS,
    .examples = (const cli_example[]){{"sdtf index tower.sdtf", "Before you upload it."}, {0}},
    .run = run,
};
