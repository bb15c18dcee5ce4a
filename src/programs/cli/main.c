#include "programs/cli/arguments.h"
#include "programs/cli/commands.h"
#include "programs/cli/groups.h"
#include "programs/cli/help.h"
#include "programs/cli/report.h"
#include "programs/system/system.h"

#include <stdlib.h>

/* Sets the call's command, or reports that there is none of that name. */
static int find_command(cli_call *call, const char *name)
{
    const char *close = NULL;
    for (const cli_command *const *each = cli_commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) {
            call->command = *each;
            return CLI_OK;
        }
        if (!close && cli_resembles(name, strlen(name), (*each)->name))
            close = (*each)->name;
    }
    if (close)
        return cli_usage(call, "'%s' is not a command; the nearest is '%s'", name, close);
    if (sdtf_os_examine(-1, name, &(sdtf_os_info){0}) == 0)
        return cli_usage(call, "a command comes first, as in 'sdtf info %s'", name);
    return cli_usage(call, "'%s' is not a command", name);
}

static int run_command(cli_call call, int count, char **arguments)
{
    size_t room = (size_t)count + 1;
    sdtf_filter filter;
    const char **texts = calloc(2 * room, sizeof *texts);
    call.operands = calloc(room, sizeof *call.operands);
    call.settings = calloc(room, sizeof *call.settings);
    int status = texts && call.operands && call.settings ? cli_parse(&call, count, arguments, texts)
                                                         : console_fail(NULL, "out of memory");
    /* In "OUT FILE...", the list is all but the first operand. */
    const char *names = call.command->operands;
    if (status == CLI_OK && strstr(names, "...") &&
        !system_expand(&call.operands, &call.operand_count, strchr(names, ' ') != NULL))
        status = console_fail(NULL, "out of memory");
    if (status == CLI_OK) {
        cli_apply_groups(&call, &filter);
        status = call.command->run(&call);
    }
    free(texts);
    free(call.operands);
    free(call.settings);
    return status;
}

static int run(int count, char **arguments)
{
    cli_call call = {.out = console_stdout()};
    if (count < 1) {
        render_buffer text = {0};
        cli_help_overview(&text);
        console_write_stderr(&text);
        return CLI_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0 || strcmp(arguments[0], "-V") == 0) {
        render_format(call.out, "sdtf %s\n", sdtf_version());
        return CLI_OK;
    }
    bool help_first = strcmp(arguments[0], "help") == 0 || cli_asks_for_help(1, arguments);
    if (help_first && count == 1) {
        cli_help_overview(call.out);
        return CLI_OK;
    }
    if (find_command(&call, arguments[help_first]) != CLI_OK || !call.command)
        return CLI_USAGE;
    if (help_first || cli_asks_for_help(count, arguments)) {
        cli_help_command(call.out, call.command);
        return CLI_OK;
    }
    return run_command(call, count - 1, arguments + 1);
}

int main(int argc, char **argv)
{
    system_start(&argc, &argv);
    cli_guard_mappings();
    return cli_finish_stdout(run(argc - 1, argv + 1));
}
