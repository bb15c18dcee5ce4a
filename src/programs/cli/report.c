#include "programs/cli/report.h"

#include "programs/common/text.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <assert.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>

#define SHRANK                                                                                     \
    "the file shrank or became unreadable while it was being read; --no-map is for such files"

static bool has_passed_note;

bool cli_has_passed_note(void)
{
    return has_passed_note;
}

void cli_pass_note(void *name, const char *note)
{
    has_passed_note = true;
    if (!render_flush(console_stdout()))
        console_note(name, "%s", note);
}

int cli_usage(const cli_call *call, const char *format, ...)
{
    const char *name = call->command ? call->command->name : NULL;
    char ending[64];
    snprintf(ending, sizeof ending, "; see 'sdtf %s%s--help'", name ? name : "", name ? " " : "");
    va_list arguments;
    va_start(arguments, format);
    console_say(name, ending, format, arguments);
    va_end(arguments);
    return CLI_USAGE;
}

/* The library's messages name its options; a user of the command needs the flag. No flag is
 * longer than its option, so they are replaced in place. */
static const struct {
    const char *option, *flag;
} spellings[] = {
    {"limits.max_", "--max-"},
    {"geometry.max_", "--max-"},
    {"http.max_", "--max-"},
    {"SDTF_NO_INDEX", "--no-index"},
    {"options.folder", "--folder"},
    {"SDTF_ALLOW_OUTSIDE", "--allow-outside"},
    {"SDTF_HTTP_OTHER_ORIGINS", "--allow-network"},
    {"sdtf_http_resolve", "--allow-network"},
};

cli_sentence cli_reword(const char *cause)
{
    cli_sentence out;
    snprintf(out.text, sizeof out.text, "%s", cause);
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        size_t before = strlen(spellings[i].option);
        size_t after = strlen(spellings[i].flag);
        assert(after <= before);
        for (char *at = out.text; (at = strstr(at, spellings[i].option));) {
            memmove(at + after, at + before, strlen(at + before) + 1);
            memcpy(at, spellings[i].flag, after);
        }
    }
    return out;
}

int cli_error(const char *name, const sdtf_error *error)
{
    bool rhino = error->status == SDTF_ERROR_FORMAT && strstr(error->cause, "(.3dm)");
    console_note(name, "%s%s", cli_reword(error->message).text,
                 rhino ? "; 'sdtf pack --objects' makes an asset of it" : "");
    return error->status == SDTF_ERROR_ARGUMENT ? CLI_USAGE : CLI_FAILED;
}

int cli_result(const cli_call *call, const char *name, sdtf_status status, const sdtf_error *error)
{
    if (render_flush(call->out) || status == SDTF_OK || status == SDTF_END)
        return CLI_OK;
    return cli_error(name, error);
}

const char *cli_write_failure(int number)
{
    return number == EFAULT ? SHRANK : system_reason(number);
}

int cli_finish_stdout(int status)
{
    render_buffer *out = console_stdout();
    int failure = render_flush(out);
    render_free(out);
    console_progress_clear();
    /* A network drive may tell of a full disk only now. */
    if (!failure && out->drained > 0)
        failure = sdtf_os_close(STDOUT_FILENO);
    /* EPIPE arrives instead of the signal where the parent process ignores SIGPIPE. */
    if (!failure || failure == EPIPE)
        return status;
    return console_fail(NULL, "cannot write the output: %s", cli_write_failure(failure));
}

static _Atomic(const char *) guarded_name;

static void on_mapping_fault(void)
{
    static atomic_flag told = ATOMIC_FLAG_INIT;
    /* Several threads can fault at once. The first ends the process. */
    while (atomic_flag_test_and_set(&told))
        sdtf_os_sleep_ms(1000);
    const char *name = guarded_name;
    system_show(STDERR_FILENO, "sdtf: ", strlen("sdtf: "));
    if (name) {
        system_show(STDERR_FILENO, name, strlen(name));
        system_show(STDERR_FILENO, ": ", 2);
    }
    system_show(STDERR_FILENO, SHRANK "\n", strlen(SHRANK "\n"));
    _exit(CLI_FAILED);
}

void cli_guard_mappings(void)
{
    system_guard_mappings(on_mapping_fault);
}

void cli_guard_name(const char *name)
{
    bool printable = name && render_is_text(name, strlen(name)) && !strchr(name, '\n');
    guarded_name = printable ? name : NULL;
}
