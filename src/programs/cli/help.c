#include "programs/cli/help.h"

#include "programs/cli/commands.h"
#include "programs/cli/groups.h"
#include "reader/os/os.h"

#define WIDTH 80
#define FLAG_COLUMN 24

const char cli_purpose[] = "read, check, convert and serve sdTF and gs-JSON files";

const char cli_conventions[] =
    "FILE is a path, - for standard input, or an http or https URL. Its format is told from its "
    "bytes. Results go to standard output and messages to standard error. The exit status is 0 on "
    "success, 1 on bad input or failed output, and 2 on a wrong call.";

/* Continues a line that has reached `indent`. */
static void wrap(render_buffer *out, const char *text, size_t indent)
{
    for (size_t column = indent; *text; text += strspn(text, " ")) {
        size_t size = strcspn(text, " \n");
        if (*text == '\n' || (column > indent && column + 1 + size >= WIDTH)) {
            render_text(out, *text == '\n' ? "\n\n" : "\n");
            render_repeat(out, ' ', indent);
            column = indent;
            text += *text == '\n';
            continue;
        }
        if (column > indent) {
            render_char(out, ' ');
            column++;
        }
        render_bytes(out, text, size);
        column += size;
        text += size;
    }
    render_char(out, '\n');
}

/* cmd.exe knows only double quotes. */
static void show_call(render_buffer *out, const char *line)
{
    render_text(out, "  ");
    for (; *line; line++)
        render_bytes(out, SDTF_OS_WINDOWS && *line == '\'' ? "\"" : line, 1);
    render_char(out, '\n');
}

static void show_example(render_buffer *out, const cli_example *example)
{
    show_call(out, example->line);
    render_text(out, "      ");
    wrap(out, example->purpose, 6);
}

void cli_help_overview(render_buffer *out)
{
    render_format(out, "sdtf: %s\n\nUsage: sdtf COMMAND [OPTIONS] ...\n\nCommands:\n", cli_purpose);
    for (const cli_command *const *each = cli_commands; *each; each++) {
        render_format(out, "  %-10s", (*each)->name);
        wrap(out, (*each)->summary, 12);
    }
    render_char(out, '\n');
    wrap(out, cli_conventions, 0);
    render_text(out, "\nExamples:\n");
    for (const cli_command *const *each = cli_commands; *each; each++)
        show_call(out, (*each)->examples->line);
    render_text(out, "\nAlso: sdtf COMMAND --help, sdtf --version\n");
}

static void show_flag(render_buffer *out, const cli_flag *flag)
{
    const char *argument = flag->argument ? flag->argument : "";
    size_t column = strlen("  -- ") + strlen(flag->name) + strlen(argument);
    render_format(out, "  --%s %s", flag->name, argument);
    if (column >= FLAG_COLUMN) {
        render_char(out, '\n');
        column = 0;
    }
    render_repeat(out, ' ', FLAG_COLUMN - column);
    wrap(out, flag->help, FLAG_COLUMN);
}

void cli_help_command(render_buffer *out, const cli_command *command)
{
    render_format(out, "Usage: sdtf %s %s [OPTIONS]\n\n", command->name, command->operands);
    wrap(out, command->description, 0);
    render_text(out, "\nExamples:\n");
    for (const cli_example *each = command->examples; each->line; each++)
        show_example(out, each);

    const char *title = NULL;
    cli_flag_list list = {.command = command};
    for (const cli_flag *flag; (flag = cli_next_flag(&list));) {
        const char *wanted = list.section ? list.section->title : "Options";
        if (!title || strcmp(title, wanted) != 0)
            render_format(out, "\n%s:\n", wanted);
        title = wanted;
        show_flag(out, flag);
    }
}
