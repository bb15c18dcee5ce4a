#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "sdtf_gs.h"

typedef struct check {
    render_buffer *out;
    const char *name;
    bool json;
    uint64_t printed;
} check;

static const char *severity_name(const sdtf_finding *finding)
{
    return finding->severity == SDTF_SEVERITY_ERROR ? "error" : "warning";
}

static void add_finding_json(render_buffer *out, const sdtf_finding *finding)
{
    render_format(out, "{\"code\":\"%s\",\"severity\":\"%s\",\"pointer\":", finding->code,
                  severity_name(finding));
    render_quoted(out, finding->pointer);
    if (finding->offset != SDTF_NO_OFFSET)
        render_uint_after(out, ",\"offset\":", finding->offset);
    render_text(out, ",\"message\":");
    render_quoted(out, cli_reword(finding->cause).text);
    render_char(out, '}');
}

static void add_finding_line(render_buffer *out, const char *name, const sdtf_finding *finding)
{
    render_plain(out, name);
    render_format(out, ": %s: ", severity_name(finding));
    if (*finding->pointer) {
        render_plain(out, finding->pointer);
        render_text(out, ": ");
    }
    render_plain(out, cli_reword(finding->cause).text);
    render_format(out, " [%s", finding->code);
    if (finding->offset != SDTF_NO_OFFSET)
        render_format(out, ", byte %s", spell_grouped(finding->offset).text);
    render_text(out, "]\n");
}

static void on_finding(void *user, const sdtf_finding *finding)
{
    check *job = user;
    if (!job->json) {
        add_finding_line(job->out, job->name, finding);
        return;
    }
    if (job->printed++ > 0)
        render_char(job->out, ',');
    add_finding_json(job->out, finding);
}

static void add_verdict_json(render_buffer *out, const sdtf_report *report, bool checked)
{
    render_format(out, "],\"valid\":%s", checked && !report->errors ? "true" : "false");
    render_uint_after(out, ",\"errors\":", report->errors);
    render_uint_after(out, ",\"warnings\":", report->warnings);
    render_format(out, ",\"truncated\":%s,\"checked\":%s}\n", report->truncated ? "true" : "false",
                  checked ? "true" : "false");
}

static void add_verdict_line(render_buffer *out, const char *name, const sdtf_report *report)
{
    render_plain(out, name);
    render_format(out, ": %s",
                  report->errors ? spell_count(report->errors, "error").text : "valid");
    if (report->warnings)
        render_format(out, ", %s", spell_count(report->warnings, "warning").text);
    if (report->truncated)
        render_text(out, "; not all are listed, and --max-findings lists more");
    render_char(out, '\n');
}

static sdtf_status check_source(check *job, cli_input *input, sdtf_report *report,
                                sdtf_error *error)
{
    /* A file of no known format goes to the sdTF validator, which makes that a finding. */
    sdtf_source *source = input->source;
    sdtf_format format = SDTF_FORMAT_BINARY;
    input->source = NULL;
    if (sdtf_source_format(source, &format, NULL) == SDTF_OK && format == SDTF_FORMAT_GS_JSON)
        return sdtf_gs_validate_source(source, on_finding, job, report, error);
    return sdtf_validate_source(source, on_finding, job, report, error);
}

static int check_file(const cli_call *call, const char *file)
{
    cli_input input;
    sdtf_error error;
    sdtf_report report = {0};
    int result = cli_open_source(call, file, &input);
    check job = {.out = call->out, .name = input.name, .json = cli_has(call, "json")};
    if (job.json) {
        render_text(call->out, "{\"file\":");
        render_quoted(call->out, input.name ? input.name : "");
        render_text(call->out, ",\"findings\":[");
    }
    sdtf_status status = result == CLI_OK ? check_source(&job, &input, &report, &error) : SDTF_OK;
    bool checked = result == CLI_OK && !status;
    if (job.json)
        add_verdict_json(call->out, &report, checked);
    else if (checked)
        add_verdict_line(call->out, input.name, &report);
    render_flush(call->out);
    if (status)
        result = cli_error(input.name, &error);
    cli_close(&input);
    return report.errors ? CLI_FAILED : result;
}

static int run(const cli_call *call)
{
    return cli_for_each_file(call, check_file);
}

const cli_command cli_command_validate = {
    .name = "validate",
    .summary = "report all that is wrong with each file",
    .operands = "FILE...",
    .description =
        "Reads all of each file and lists every error and warning, with its JSON pointer, "
        "a stable code and its offset. The exit status is 1 if any file has an error; "
        "warnings do not change it.",
    .flags =
        (const cli_flag[]){{"json", CLI_SWITCH, NULL, "print a line of JSON for each file", 0, 0},
                           {"max-findings", CLI_SIZE, "N",
                            "list at most N findings a file, or 'unlimited' (default: 1000)", 1, 0},
                           {0}},
    .groups = CLI_READS,
    .examples =
        (const cli_example[]){{"sdtf validate tower.sdtf", "Check one file."},
                              {"sdtf validate *.sdtf --json", "Check many, for a program to read."},
                              {0}},
    .run = run,
};
