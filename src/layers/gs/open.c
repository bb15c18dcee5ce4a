/* Opening, validating and closing a model. */
#include "layers/gs/loader.h"
#include "reader/source/document.h"

static sdtf_status find_text(sdtf_source *source, sdtf_text *text, sdtf_error *error)
{
    *text = (sdtf_text){.context = sdtf_source_context(source)};
    sdtf_document document;
    sdtf_status status = sdtf_source_document(source, &document, error);
    if (status != SDTF_OK)
        return status;
    if (document.format == SDTF_FORMAT_BINARY)
        return SDTF_FAIL(error, SDTF_ERROR_FORMAT, "not a gs-JSON model: it is a binary sdTF");
    *text = sdtf_document_text(source, &document);
    return SDTF_OK;
}

sdtf_status sdtf_gs_model_create(sdtf_source *source, sdtf_gs_model **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_status status;
    sdtf_gs_model *model =
        sdtf_allocate_zeroed(sdtf_source_context(source), 1, sizeof *model, &status, error);
    if (!model) {
        sdtf_source_close(source);
        return status;
    }
    model->source = source;
    status = find_text(source, &model->text, error);
    if (status == SDTF_OK)
        *out = model;
    else
        sdtf_gs_close(model);
    return status;
}

sdtf_status sdtf_gs_open_source(sdtf_source *source, sdtf_gs_model **out, sdtf_error *error)
{
    sdtf_status status = sdtf_gs_model_create(source, out, error);
    if (*out && (status = sdtf_gs_load(*out, NULL, error)) != SDTF_OK) {
        sdtf_gs_close(*out);
        *out = NULL;
    }
    return status;
}

sdtf_status sdtf_gs_open(const char *path, const sdtf_options *options, sdtf_gs_model **out,
                         sdtf_error *error)
{
    *out = NULL;
    sdtf_source *source;
    sdtf_status status = sdtf_source_path(path, options, &source, error);
    return status == SDTF_OK ? sdtf_gs_open_source(source, out, error) : status;
}

sdtf_status sdtf_gs_open_fd(int fd, const sdtf_options *options, sdtf_gs_model **out,
                            sdtf_error *error)
{
    *out = NULL;
    sdtf_source *source;
    sdtf_status status = sdtf_source_fd(fd, options, &source, error);
    return status == SDTF_OK ? sdtf_gs_open_source(source, out, error) : status;
}

sdtf_status sdtf_gs_open_memory(const void *data, size_t size, const sdtf_options *options,
                                sdtf_gs_model **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_source *source;
    sdtf_status status = sdtf_source_memory(data, size, options, &source, error);
    return status == SDTF_OK ? sdtf_gs_open_source(source, out, error) : status;
}

void sdtf_gs_close(sdtf_gs_model *model)
{
    if (!model)
        return;
    sdtf_gs_empty(model);
    sdtf_source_close(model->source);
    sdtf_free(model);
}

/* What is wrong with the file itself is a finding. What went wrong around it is a failure. */
static sdtf_status note_failure(gs_findings *findings, const sdtf_text *text,
                                const sdtf_error *failure, sdtf_error *error)
{
    gs_problem problem;
    switch (failure->status) {
    case SDTF_ERROR_FORMAT:
    case SDTF_ERROR_HEADER:
    case SDTF_ERROR_GZIP:
    case SDTF_ERROR_UNSUPPORTED:
        problem = GS_NOT_A_MODEL;
        break;
    case SDTF_ERROR_JSON:
        problem = GS_JSON_INVALID;
        break;
    case SDTF_ERROR_LIMIT:
        problem = GS_LIMIT_EXCEEDED;
        break;
    default:
        if (error)
            *error = *failure;
        return failure->status;
    }
    bool placed = text->data && failure->offset - text->base <= text->size;
    return sdtf_gs_add_finding(findings, text->context, problem,
                               placed ? text->data + (failure->offset - text->base) : NULL,
                               placed ? failure->cause : failure->message, error);
}

sdtf_status sdtf_gs_validate_source(sdtf_source *source, sdtf_finding_fn callback, void *user,
                                    sdtf_report *report, sdtf_error *error)
{
    sdtf_gs_model model = {.source = source};
    gs_findings findings = {0};
    sdtf_error failure;
    sdtf_status status = find_text(source, &model.text, &failure);
    if (status == SDTF_OK)
        status = sdtf_gs_load(&model, &findings, &failure);
    sdtf_gs_empty(&model);
    if (status != SDTF_OK)
        status = note_failure(&findings, &model.text, &failure, error);
    if (status == SDTF_OK && callback)
        sdtf_gs_deliver_findings(&findings, &model.text, callback, user);
    if (report)
        *report = findings.report;
    sdtf_free(findings.list.data);
    sdtf_source_close(source);
    return status;
}
