/* Writing gs-JSON: whatever is written must open again. The input is a model, which is edited as
 * its own bytes say, or an asset, such as the edited sdTF of a model. */
#include "fuzz/targets.h"

#include <stdlib.h>

enum { EDITS = 24 };

/* Frees the text. Returns how many objects it has, or SDTF_NONE. */
static sdtf_index require_model(trial *run, sdtf_status written, collected *text)
{
    const sdtf_options roomy = {.limits = {.max_depth = 512, .max_visits = SDTF_UNLIMITED}};
    sdtf_gs_model *model = NULL;
    sdtf_gs_info info = {.counts[SDTF_GS_OBJECTS] = SDTF_NONE};
    if (passed(run, written)) {
        REQUIRE(sdtf_gs_open_memory(text->data, text->size, &roomy, &model, NULL) == SDTF_OK);
        sdtf_gs_get_info(model, &info);
        REQUIRE(info.layout == SDTF_GS_RELEASED);
        see_bytes(run, text->data, text->size);
    }
    sdtf_gs_close(model);
    free(text->data);
    return info.counts[SDTF_GS_OBJECTS];
}

sdtf_index write_as_gs(trial *run, sdtf_geometry *geometry, const sdtf_filter *filter)
{
    collected text = {0};
    return require_model(
        run, sdtf_write_gs(geometry, filter, sdtf_output_sink(collect, &text), NULL, &run->error),
        &text);
}

static sdtf_index convert(trial *run, const sdtf_asset *asset)
{
    const sdtf_geometry_options options = {.angle = 90, .max_vertices = 5000, .max_instances = 500};
    sdtf_geometry *geometry;
    if (!passed(run, sdtf_geometry_open(asset, &options, &geometry, &run->error)))
        return SDTF_NONE;
    write_as_gs(run, geometry, &(sdtf_filter){.type = "json"});
    sdtf_index objects = write_as_gs(run, geometry, NULL);
    sdtf_geometry_close(geometry);
    return objects;
}

static sdtf_status edit(sdtf_gs_editor *e, const sdtf_gs_model *model, uint64_t dice,
                        sdtf_error *error)
{
    static const char *const names[] = {"site", "house", "uv", "u_value"};
    static const sdtf_transform shear = {{{2, 0, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, 0}, {1, 2, 3, 1}}};
    sdtf_index at[7];
    for (size_t i = 0; i < COUNT_OF(at); i++)
        at[i] = dice >> (8 + 4 * i) & 15;
    const char *name = names[at[1] % 4];
    const sdtf_gs_entity entity = {at[2] % SDTF_GS_LEVELS, at[3] / 2, at[4] / 2};
    const sdtf_gs_new_object mesh = {SDTF_GS_POLYMESH,
                                     .points = at,
                                     .point_count = 7,
                                     .rings = (uint32_t[]){4, 3},
                                     .holes = (bool[]){false, dice >> 40 & 1},
                                     .ring_count = 2};
    switch (dice % 11) {
    case 0:
        return sdtf_gs_add_object(e, &mesh, NULL, error);
    case 1:
        return sdtf_gs_delete(e, at[1] % 4 ? SDTF_GS_POINTS : SDTF_GS_OBJECTS, at, 1, error);
    case 2:
        return sdtf_gs_transform(e, &entity.index, 1, &shear, error);
    case 3:
        return sdtf_gs_weld(e, at[0] / 4.0, NULL, error);
    case 4:
        return sdtf_gs_purge(e, NULL, error);
    case 5:
        return sdtf_gs_merge(e, model, NULL, NULL, error);
    case 6:
        return sdtf_gs_define_attribute(e, entity.level, name, SDTF_GS_NUMBER, error);
    case 7:
        return sdtf_gs_set_value(e, entity, name, sdtf_datum_double(at[0]), error);
    case 8:
        return sdtf_gs_set_group(e, name, at[0] < 4 ? names[at[0]] : NULL, error);
    case 9:
        return sdtf_gs_set_member(e, name, entity, at[0] > 3, error);
    default:
        return sdtf_gs_delete_group(e, name, error);
    }
}

static void edit_model(trial *run, const sdtf_gs_model *model, sdtf_bytes input)
{
    const sdtf_write_options options = {.limits = run->options.limits,
                                        .allocator = run->options.allocator};
    collected copy = {0}, edited = {0};
    sdtf_index objects = require_model(
        run, sdtf_gs_write(model, sdtf_output_sink(collect, &copy), &options, &run->error), &copy);
    sdtf_asset *asset;
    if (passed(run, sdtf_gs_to_asset(model, &asset, &run->error)))
        REQUIRE(convert(run, asset) == objects || fell_short(run));
    sdtf_close(asset);
    sdtf_gs_editor *editor;
    if (!passed(run, sdtf_gs_editor_open(model, &options, &editor, &run->error)))
        return;
    uint64_t dice = 0;
    for (size_t i = 0; i < input.size + EDITS; i++) {
        dice = (dice + (i < input.size ? input.data[i] : 1)) * UINT64_C(0x9e3779b97f4a7c15);
        if (i >= input.size)
            passed(run, edit(editor, model, dice >> 16, &run->error));
    }
    require_model(run, sdtf_gs_editor_save(editor, sdtf_output_sink(collect, &edited), &run->error),
                  &edited);
    sdtf_gs_editor_close(editor);
}

void exercise_gs_edit(trial *run, sdtf_bytes input)
{
    sdtf_gs_model *model;
    sdtf_asset *asset = NULL;
    if (passed(run,
               sdtf_gs_open_memory(input.data, input.size, &run->options, &model, &run->error)))
        edit_model(run, model, input);
    else if (passed(run,
                    sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error)))
        convert(run, asset);
    sdtf_close(asset);
    sdtf_gs_close(model);
}
