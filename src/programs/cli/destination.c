#include "programs/cli/destination.h"

#include "programs/cli/report.h"
#include "programs/system/system.h"

#include <errno.h>
#include <strings.h>

static const char *format_of(const cli_call *call, const char *file)
{
    if (cli_has(call, "to"))
        return cli_text(call, "to");
    if (strcmp(file, "-") == 0)
        return cli_has(call, "embed") ? "jsdtf" : "sdtf";
    const char *dot = strrchr(file, '.');
    return dot ? dot + 1 : "";
}

int cli_choose_destination(const cli_call *call, const char *file, bool takes_shapes,
                           cli_destination *out)
{
    const char *format = format_of(call, file);
    bool piped = strcmp(file, "-") == 0, embed = cli_has(call, "embed");
    bool json = strcasecmp(format, "jsdtf") == 0, binary = strcasecmp(format, "sdtf") == 0;
    *out = (cli_destination){
        .output = piped ? sdtf_output_fd(STDOUT_FILENO) : sdtf_output_path(file),
        .options = {.form = binary           ? SDTF_WRITE_BINARY
                            : embed || piped ? SDTF_WRITE_EMBEDDED
                                             : SDTF_WRITE_JSON,
                    .recode = cli_has(call, "gzip") ? SDTF_RECODE_GZIP : SDTF_RECODE_KEEP,
                    .gzip_level = (uint32_t)cli_number(call, "level", 0),
                    .index = cli_has(call, "index"),
                    .limits = call->options.limits,
                    .note = cli_pass_note},
        .path = piped ? NULL : file,
        .obj = takes_shapes && strcasecmp(format, "obj") == 0,
        .glb = takes_shapes && strcasecmp(format, "glb") == 0,
        .gs = takes_shapes && strcasecmp(format, "gs") == 0};
    if (!json && !binary && !cli_wants_shapes(out))
        return cli_usage(call, "%s %s",
                         cli_has(call, "to") ? "--to takes"
                                             : "without --to, OUT's extension must be",
                         takes_shapes ? CLI_ALL_FORMATS : "sdtf or jsdtf");
    if (embed && !json)
        return cli_usage(call, "--embed is for a .jsdtf");
    if (cli_has(call, "index") && !json && !binary)
        return cli_usage(call, "--index is for a .sdtf or a .jsdtf");
    if (cli_has(call, "level") && !cli_has(call, "gzip"))
        return cli_usage(call, "--level needs --gzip");
    if (piped && system_is_terminal(STDOUT_FILENO))
        return cli_usage(call, "standard output is a terminal; send it to a file or a pipe");
    return CLI_OK;
}

bool cli_would_replace(const cli_destination *to, sdtf_os_info *old)
{
    return to->path && sdtf_os_examine(-1, to->path, old) == 0 && old->regular && old->size > 0;
}

int cli_written(const char *name, sdtf_status status, const sdtf_error *error)
{
    /* A closed pipe ends quietly, also where the parent process ignores SIGPIPE. */
    if (status == SDTF_OK || (status == SDTF_ERROR_IO && error->system_error == EPIPE))
        return CLI_OK;
    return cli_error(name, error);
}
