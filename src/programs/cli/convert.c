#include "programs/cli/destination.h"
#include "programs/cli/import/import.h"
#include "programs/cli/report.h"
#include "programs/cli/shapes.h"
#include "sdtf_gs.h"

#include <stdio.h>

/* Without a filter a model goes straight to the writer, and no copy of the result is held. */
static sdtf_status write_model(const sdtf_gs_model *model, const cli_destination *to,
                               sdtf_error *error)
{
    if (to->obj)
        return sdtf_gs_write_obj(model, to->output, error);
    if (to->gs)
        return sdtf_gs_write(model, to->output, &to->options, error);
    sdtf_writer *writer;
    sdtf_status status = sdtf_writer_open(to->output, &to->options, &writer, error);
    if (!status)
        status = sdtf_gs_write_sdtf(model, writer, error);
    if (!status)
        status = sdtf_writer_finish(writer, error);
    sdtf_writer_close(writer);
    return status;
}

static int convert_model(cli_input *input, const cli_destination *to)
{
    sdtf_error error;
    sdtf_gs_model *model;
    sdtf_status status = cli_open_model(input, &model, &error);
    if (!status)
        status = write_model(model, to, &error);
    sdtf_gs_close(model);
    return cli_written(input->name, status, &error);
}

static void keep_note(void *sentence, const char *note)
{
    snprintf(((cli_sentence *)sentence)->text, sizeof(cli_sentence), "%s", note);
}

static bool lists_no_item(const sdtf_asset *asset, sdtf_filter filter, cli_sentence *why)
{
    filter.note = keep_note;
    filter.note_user = why;
    sdtf_walk *walk;
    sdtf_step step = {.kind = SDTF_STEP_ENTER};
    sdtf_status status = sdtf_walk_open(asset, NULL, &filter, &walk, NULL);
    while (status == SDTF_OK && step.kind != SDTF_STEP_ITEM)
        status = sdtf_walk_next(walk, &step, NULL);
    sdtf_walk_close(walk);
    return status == SDTF_END;
}

static int convert(const cli_call *call, cli_input *input, const cli_destination *to)
{
    bool model = input->format == SDTF_FORMAT_GS_JSON;
    if (model && !call->filter)
        return convert_model(input, to);
    int result = model ? cli_read_as_sdtf(input) : CLI_OK;
    if (result != CLI_OK)
        return result;
    /* A slip in a condition must not cost a file. */
    sdtf_os_info old;
    cli_sentence why = {"no item passes the filter"};
    if (call->filter && cli_would_replace(to, &old) &&
        lists_no_item(input->asset, *call->filter, &why))
        return console_fail(to->path, "is left as it is, since %s", why.text);
    sdtf_error error;
    sdtf_status status = sdtf_convert(input->asset, call->filter, to->output, &to->options, &error);
    return cli_written(input->name, status, &error);
}

/* In metres. */
static const struct {
    const char *name;
    double length;
} units[] = {{"um", 1e-6}, {"mm", 1e-3},   {"cm", 1e-2},   {"dm", 0.1},    {"m", 1},
             {"km", 1e3},  {"in", 0.0254}, {"ft", 0.3048}, {"yd", 0.9144}, {"mi", 1609.344}};

#define UNITS "um, mm, cm, dm, m, km, in, ft, yd or mi"

static int read_export_flags(const cli_call *call, const cli_destination *to,
                             sdtf_export_options *out)
{
    const char *unit = cli_text(call, "units");
    *out = (sdtf_export_options){.flags = cli_has(call, "merge") ? SDTF_EXPORT_MERGE : 0};
    for (size_t i = 0; unit && i < SDTF_COUNT(units); i++)
        out->scale = strcmp(unit, units[i].name) == 0 ? units[i].length : out->scale;
    if (unit && out->scale == 0)
        return cli_usage(call, "--units takes " UNITS);
    if (out->flags && !to->glb)
        return cli_usage(call, "--merge is for a .glb");
    if ((unit || cli_has_shape_flag(call)) && !cli_wants_shapes(to))
        return cli_usage(call,
                         "--units and the flags of geometry are for a .glb or an .obj, or a .gs");
    return CLI_OK;
}

static int export_shapes(const cli_call *call, cli_input *input, const cli_destination *to,
                         cli_shapes *shapes, const sdtf_export_options *options)
{
    /* A whole model keeps its shared points, polygons and groups. */
    if (!input->asset && !call->filter && !options->scale &&
        (to->gs || (to->obj && !cli_has_shape_flag(call))))
        return convert_model(input, to);
    shapes->whole_model = to->gs;
    sdtf_error error;
    int result = cli_open_shapes(call, input, shapes);
    if (result == CLI_OK)
        result = cli_written(input->name,
                             (to->glb  ? sdtf_write_glb
                              : to->gs ? sdtf_write_gs
                                       : sdtf_write_obj)(shapes->geometry, shapes->filter,
                                                         to->output, options, &error),
                             &error);
    sdtf_geometry_close(shapes->geometry);
    return result;
}

static int run(const cli_call *call)
{
    cli_destination to;
    cli_shapes shapes;
    cli_import import;
    sdtf_export_options options;
    int result = cli_choose_destination(call, call->operands[1], true, &to);
    if (result != CLI_OK || (result = read_export_flags(call, &to, &options)) != CLI_OK ||
        (result = cli_read_shape_flags(call, &shapes)) != CLI_OK ||
        (result = cli_read_import_flags(call, &import)) != CLI_OK)
        return result;
    bool gzip = cli_has(call, "gzip"), plain = cli_has(call, "no-gzip");
    if (gzip && plain)
        return cli_usage(call, "give either --gzip or --no-gzip");
    if (cli_wants_shapes(&to) && (gzip || plain))
        return cli_usage(call, "a .glb or an .obj takes no --gzip or --no-gzip, nor does a .gs");
    if (plain)
        to.options.recode = SDTF_RECODE_PLAIN;
    cli_input input;
    result = cli_open_import(call, &import, &input);
    to.options.note_user = (void *)input.name;
    if (result == CLI_OK && !input.format)
        result = cli_run_import(call, &import, &input,
                                cli_wants_shapes(&to) || call->filter ? NULL : &to);
    if (result == CLI_OK && input.format)
        result = cli_wants_shapes(&to) ? export_shapes(call, &input, &to, &shapes, &options)
                                       : convert(call, &input, &to);
    cli_close(&input);
    return result;
}

const cli_command cli_command_convert = {
    .name = "convert",
    .summary = "write an asset, a part of it or its geometry in another form",
    .operands = "IN OUT",
    .description =
        "Writes the form that OUT's extension names. In a .sdtf, or a .jsdtf with its views in a "
        ".bin beside it, unknown properties, digits and the stored bytes of views stay as they "
        "are. Errors that have one clear meaning are mended; an asset with any other is refused.\n"
        "A .glb or an .obj gets the points, lines and triangles of every place in the trees. A glb "
        "has Y up, a node for each chunk, branch and item, and their attributes as extras. What "
        "cannot be drawn is skipped, and told with its reason.\n"
        "A .gs is a gs-JSON model, with an object for each mesh or curve and a group for each "
        "chunk "
        "and branch. A model stays as it is, a draft is upgraded, and the sdTF of a model becomes "
        "that model again.\n"
        "With a filter it writes only the items that 'sdtf items' lists, the branches above them "
        "and the views that they need. From a URL it fetches no other view.\n"
        "An IN that ends in .csv or .tsv is a table, of which each column becomes a chunk. Its "
        "separator, decimal mark, encoding, header and types are found from the text.\n"
        "An IN that ends in .jsonl or .ndjson has the lines that 'sdtf items' prints. --base adds "
        "what they lack: views, empty branches, and the attributes of chunks and branches.\n"
        "OUT is replaced atomically, and may be IN, but never by an empty selection. A .bin is "
        "replaced only if it is OUT's own; else the views get a free name. An OUT of - is standard "
        "output.",
    .flags = (const cli_flag[]){CLI_DESTINATION_FLAGS(CLI_ALL_FORMATS),
                                {"no-gzip", CLI_SWITCH, NULL, "inflate every gzip view", 0, 0},
                                {"merge", CLI_SWITCH, NULL,
                                 "give a .glb a few large meshes, for the web, and no tree", 0, 0},
                                {"units", CLI_TEXT, "UNIT", "scale geometry to metres from " UNITS,
                                 0, 0},
                                CLI_IMPORT_FLAGS,
                                {0}},
    .groups = CLI_READS | CLI_FILTERS | CLI_SHAPES,
    .examples =
        (const cli_example[]){
            {"sdtf convert tower.sdtf tower.glb", "The geometry, for Blender or three.js."},
            {"sdtf convert tower.sdtf tower.gs", "The geometry as a gs-JSON model."},
            {"sdtf convert tower.sdtf tower.jsdtf", "Write tower.jsdtf and tower.bin."},
            {"sdtf convert tower.sdtf top.sdtf --where 'Floor>15'", "Cut the top floors out."},
            {"sdtf convert tower.sdtf tower.sdtf --gzip", "Compress the views in place."},
            {"sdtf convert rooms.csv rooms.sdtf --branch-by Floor",
             "A table as trees, with a branch for each floor."},
            {"sdtf convert edited.jsonl new.sdtf --base tower.sdtf",
             "The lines of 'sdtf items', after jq has edited them."},
            {0}},
    .run = run,
};
