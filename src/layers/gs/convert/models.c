/* The calls that fill an editor from a model or an asset, and those that write one at once. */
#include "layers/gs/convert/converter.h"
#include "reader/asset/asset.h"

/* A draft goes by way of its sdTF, whose way back must know both layouts in any case. */
static void upgrade(sdtf_gs_editor *e, const sdtf_gs_model *draft)
{
    sdtf_asset *asset = NULL;
    sdtf_geometry *geometry = NULL;
    sdtf_geometry_options options = {.note = e->note, .user = e->note_user};
    if (SDTF_TASK_DO(e->task, sdtf_gs_to_asset(draft, &asset, &e->task->error)) &&
        SDTF_TASK_DO(e->task, sdtf_geometry_open(asset, &options, &geometry, &e->task->error)))
        sdtf_gs_convert_asset(e, geometry, NULL);
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
}

sdtf_status sdtf_gs_editor_open(const sdtf_gs_model *model, const sdtf_write_options *options,
                                sdtf_gs_editor **out, sdtf_error *error)
{
    sdtf_status status;
    sdtf_gs_editor *e = *out = sdtf_gs_new_editor(options, &status, error);
    if (!e || !model)
        return status;
    if (model->info.layout == SDTF_GS_DRAFT)
        upgrade(e, model);
    else
        sdtf_gs_import(e, model, true);
    if ((status = sdtf_task_result(e->task, error)) != SDTF_OK) {
        sdtf_gs_editor_close(e);
        *out = NULL;
    }
    return status;
}

sdtf_status sdtf_gs_merge(sdtf_gs_editor *e, const sdtf_gs_model *model, sdtf_index *first_point,
                          sdtf_index *first_object, sdtf_error *error)
{
    sdtf_gs_editor *other = NULL;
    sdtf_gs_model *upgraded = NULL;
    sdtf_write_options options = sdtf_write_options_of(e->task->context);
    options.note = e->note;
    options.note_user = e->note_user;
    sdtf_gs_begin_edit(e);
    if (sdtf_gs_check_list(e, model, 1, "the model") && model->info.layout == SDTF_GS_DRAFT &&
        SDTF_TASK_DO(e->task, sdtf_gs_editor_open(model, &options, &other, &e->task->error)))
        e->task->status = sdtf_gs_editor_model(other, &upgraded, &e->task->error);
    sdtf_gs_editor_close(other);
    if (gs_ok(e))
        sdtf_gs_import(e, upgraded ? upgraded : model, false);
    sdtf_gs_close(upgraded);
    if (first_point)
        *first_point = gs_ok(e) ? (sdtf_index)e->before.points : SDTF_NONE;
    if (first_object)
        *first_object = gs_ok(e) ? (sdtf_index)e->before.bodies : SDTF_NONE;
    return sdtf_gs_end_edit(e, error);
}

static sdtf_status save_and_close(sdtf_gs_editor *e, sdtf_output output, sdtf_error *error)
{
    sdtf_status status =
        gs_ok(e) ? sdtf_gs_editor_save(e, output, error) : sdtf_task_result(e->task, error);
    sdtf_gs_editor_close(e);
    return status;
}

sdtf_status sdtf_gs_write(const sdtf_gs_model *model, sdtf_output output,
                          const sdtf_write_options *options, sdtf_error *error)
{
    if (model->info.layout == SDTF_GS_DRAFT || model->loose) {
        sdtf_gs_editor *e;
        sdtf_status status = sdtf_gs_editor_open(model, options, &e, error);
        return e ? save_and_close(e, output, error) : status;
    }
    sdtf_job job;
    sdtf_job_begin(&job, &output, options);
    sdtf_spool out = {.job = &job, .target = job.target};
    sdtf_spool_put(&out, model->text.data, model->text.size);
    return sdtf_spool_commit(&out, error);
}

static void scale_all(sdtf_gs_editor *e, double scale)
{
    for (sdtf_index i = 0; i < e->points.count; i++) {
        e->points.data[i] = sdtf_times(scale, e->points.data[i]);
        if (gs_is_live(e, i) && !gs_is_finite(e->points.data[i]))
            sdtf_fail_far(e->task);
    }
    for (size_t i = 0; i < e->bodies.count; i++) {
        sdtf_gs_frame *frame = e->bodies.data[i] ? e->bodies.data[i]->frame : NULL;
        for (int axis = 0; frame && axis < 2; axis++)
            if (!gs_is_finite(frame->axes[axis] = sdtf_times(scale, frame->axes[axis])))
                sdtf_fail_far(e->task);
    }
}

sdtf_status sdtf_write_gs(sdtf_geometry *geometry, const sdtf_filter *filter, sdtf_output output,
                          const sdtf_export_options *options, sdtf_error *error)
{
    sdtf_status status;
    sdtf_write_options shared = sdtf_write_options_of(geometry->asset->context);
    shared.note = geometry->options.note;
    shared.note_user = geometry->options.user;
    sdtf_gs_editor *e = sdtf_gs_new_editor(&shared, &status, error);
    if (!e)
        return status;
    double scale = sdtf_export_scale(e->task, options);
    sdtf_gs_convert_asset(e, geometry, filter);
    if (gs_ok(e) && scale != 1)
        scale_all(e, scale);
    return save_and_close(e, output, error);
}
