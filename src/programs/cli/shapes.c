#include "programs/cli/shapes.h"

#include "programs/cli/groups.h"
#include "programs/cli/report.h"
#include "programs/common/model.h"

#include <float.h>

bool cli_has_shape_flag(const cli_call *call)
{
    cli_flag_list list = {.command = call->command};
    for (const cli_flag *flag; (flag = cli_next_flag(&list));)
        if (list.section && list.section->group == CLI_SHAPES && cli_has(call, flag->name))
            return true;
    return false;
}

int cli_read_real(const cli_call *call, const char *name, double least, double most,
                  const char *wanted, double *out)
{
    const char *text = cli_text(call, name);
    char *end = NULL;
    *out = text ? strtod(text, &end) : 0;
    if (text && (end == text || *end || !(*out >= least && *out <= most)))
        return cli_usage(call, "--%s takes %s, not '%s'", name, wanted, text);
    return CLI_OK;
}

static void pass_note(void *name, const char *note)
{
    cli_pass_note(name, cli_reword(note).text);
}

static sdtf_status show_progress(void *name, uint64_t done, uint64_t total, sdtf_error *error)
{
    (void)name;
    (void)error;
    console_count("Reading item", done, total);
    return SDTF_OK;
}

int cli_read_shape_flags(const cli_call *call, cli_shapes *out)
{
    *out = (cli_shapes){.options = {.flags = (cli_has(call, "remesh") ? SDTF_GEOMETRY_REMESH : 0U) |
                                             (cli_has(call, "edges") ? SDTF_GEOMETRY_EDGES : 0U),
                                    .subd_level = (uint32_t)cli_number(call, "subd-level", 0),
                                    .max_triangles = cli_number(call, "max-triangles", 0),
                                    .max_vertices = cli_number(call, "max-vertices", 0),
                                    .max_instances = cli_number(call, "max-instances", 0),
                                    .note = pass_note,
                                    .progress = show_progress},
                        .filter = call->filter};
    int status = cli_read_real(call, "tolerance", DBL_TRUE_MIN, 1e300,
                               "a length above 0, such as 0.01", &out->options.tolerance);
    return status ? status
                  : cli_read_real(call, "angle", DBL_TRUE_MIN, 90, "degrees above 0, up to 90",
                                  &out->options.angle);
}

static void keep_to_objects(const cli_call *call, const cli_input *input, cli_shapes *shapes)
{
    shapes->own = call->filter ? *call->filter : (sdtf_filter){0};
    if (shapes->whole_model ||
        !render_keep_to_objects(input->asset, &shapes->own, cli_texts(call, "by"),
                                (size_t)cli_number(call, "by", 0)))
        return;
    shapes->filter = &shapes->own;
    console_note(input->name, "reading the model's objects; --chunk chooses its points or groups");
}

int cli_open_shapes(const cli_call *call, cli_input *input, cli_shapes *shapes)
{
    int status = input->asset ? CLI_OK : cli_read_as_sdtf(input);
    if (status != CLI_OK)
        return status;
    keep_to_objects(call, input, shapes);
    sdtf_error error;
    shapes->options.user = (void *)input->name;
    if (sdtf_geometry_open(input->asset, &shapes->options, &shapes->geometry, &error))
        return cli_error(input->name, &error);
    return CLI_OK;
}
