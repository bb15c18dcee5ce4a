/* The root of a model, and the two runs over its text that reader.h describes. */
#include "layers/gs/survey.h"

#include "reader/json/check.h"

#include <math.h>

static void read_text(gs_reader *reader, const sdtf_value *metadata, const char *name,
                      sdtf_string *out)
{
    sdtf_value value;
    if (!sdtf_value_member(metadata, name, &value) || value.kind == SDTF_NULL)
        return;
    if (value.kind == SDTF_STRING)
        *out = sdtf_quoted(value.data, value.data + value.size);
    else
        sdtf_gs_problem(reader, GS_METADATA_UNUSUAL, value.data, "expected a string, not %s",
                        sdtf_value_phrase(&value).text);
}

static void read_metadata(gs_reader *reader, sdtf_gs_info *info)
{
    info->metadata = sdtf_gs_value(reader);
    if (info->metadata.kind != SDTF_OBJECT)
        sdtf_gs_problem(reader, GS_METADATA_UNUSUAL, info->metadata.data,
                        "expected an object, not %s", sdtf_value_phrase(&info->metadata).text);
    read_text(reader, &info->metadata, "filetype", &info->filetype);
    read_text(reader, &info->metadata, "uuid", &info->uuid);
    read_text(reader, &info->metadata, "location", &info->location);
    sdtf_value_member(&info->metadata, "version", &info->version);
    sdtf_value_member(&info->metadata, "crs", &info->crs);
}

static void read_semantics(gs_loader *loader)
{
    static const char *const names[] = {"attributes", "collections", NULL};
    gs_fields fields = {.names = names,
                        .what = "an object with attributes and collections",
                        .owner = GS_IN_ATTRIBS};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;)
        (field == 0 ? sdtf_gs_read_draft_attributes : sdtf_gs_read_groups)(loader);
}

static void read_root(gs_loader *loader)
{
    enum { GEOM, ATTRIBS, GROUPS, GEOMETRY, SEMANTICS, METADATA, SKINS };
    static const char *const names[] = {"geom",      "attribs",  "groups", "geometry",
                                        "semantics", "metadata", "skins",  NULL};
    static void (*const readers[])(gs_loader *) = {sdtf_gs_read_geom, sdtf_gs_read_attribs,
                                                   sdtf_gs_read_groups, sdtf_gs_read_draft_geometry,
                                                   read_semantics};
    gs_reader *reader = &loader->reader;
    sdtf_gs_info *info = &loader->model->info;
    gs_fields root = {.names = names, .what = "a model"};
    for (int field; (field = sdtf_gs_field(loader, &root)) != GS_NO_FIELD;) {
        bool draft = !root.starts[GEOM];
        info->layout = draft ? SDTF_GS_DRAFT : SDTF_GS_RELEASED;
        reader->null_is_nan = !draft;
        if (field == METADATA)
            read_metadata(reader, info);
        else if (field == SKINS)
            info->skins = sdtf_gs_value(reader);
        else if (draft ? field < GEOMETRY || !root.starts[GEOMETRY] : field >= GEOMETRY)
            sdtf_gs_pass_field(loader, &root, field);
        else if (loader->survey && draft)
            sdtf_gs_stop(reader, SDTF_ERROR_JSON);
        else if (loader->survey && field != GROUPS)
            (field == GEOM ? sdtf_gs_survey_geom : sdtf_gs_survey_attribs)(loader);
        else if (field == GEOM || field == GEOMETRY || !gs_null(reader))
            readers[field](loader);
        else
            loader->model->loose = true;
    }
    /* The library reads groups only beside attributes. */
    loader->model->loose |= root.starts[GROUPS] && !root.starts[ATTRIBS];
    if (!root.starts[GEOM] && !root.starts[GEOMETRY])
        sdtf_gs_problem(reader, GS_NOT_A_MODEL, NULL,
                        "an unsupported gs-JSON layout: it has neither \"geom\" nor \"geometry\"");
    else if (!root.starts[METADATA])
        sdtf_gs_problem(reader, GS_METADATA_UNUSUAL, root.begin, "the model has no \"metadata\"");
    info->json = gs_value_of(loader->model, gs_span_of(loader->model, root.begin, reader->at));
    if (sdtf_skip_space(reader->at, reader->end) != reader->end)
        sdtf_gs_stop(reader, SDTF_ERROR_JSON);
}

static int by_offset(const void *a, const void *b)
{
    const gs_unknown *first = a, *second = b;
    return first->member.value.offset < second->member.value.offset ? -1 : 1;
}

static void count_deleted_at_end(sdtf_gs_model *model)
{
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        for (sdtf_index i = model->counts[level]; i > 0 && gs_is_deleted(model, level, i - 1); i--)
            model->deleted_at_end[level]++;
}

bool sdtf_gs_begin_run(gs_loader *loader, sdtf_gs_model *model, bool checked, gs_findings *findings,
                       sdtf_error *error)
{
    /* So that what ranges add to a table still fits its 32-bit offsets. */
    const uint64_t most_visits = UINT64_C(1) << 30;
    const sdtf_text *text = &model->text;
    uint64_t visits = sdtf_gs_visit_limit(model);
    loader->model = model;
    loader->reader = (gs_reader){.at = sdtf_skip_space(text->data, text->data + text->size),
                                 .end = text->data + text->size,
                                 .checked = checked,
                                 .frugal = loader->survey != NULL,
                                 .max_visits = visits < most_visits ? visits : most_visits,
                                 .text = text,
                                 .context = text->context,
                                 .findings = findings,
                                 .error = error};
    model->info.bounds = (sdtf_bounding_box){{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    read_root(loader);
    sdtf_gs_end_attributes(loader);
    sdtf_gs_link_groups(loader);
    if (loader->reader.status == SDTF_OK)
        count_deleted_at_end(model);
    return loader->reader.status == SDTF_OK;
}

sdtf_status sdtf_gs_end_run(gs_loader *loader)
{
    sdtf_gs_model *model = loader->model;
    sdtf_sort(model->unknown.data, model->unknown.count, sizeof(gs_unknown), by_offset);
    model->info.attributes = (uint32_t)model->attributes.count;
    model->info.groups = (uint32_t)model->groups.count;
    model->info.point_sets = (uint32_t)model->point_sets.count;
    model->info.omissions = loader->reader.omissions;
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        SDTF_FREE_ALL(loader->holders[level].data, loader->held[level].data, loader->joined[level],
                      loader->gaps[level].data);
    sdtf_free(loader->names.data);
    /* A validation ends early at the limit, which is then its last finding. */
    return loader->reader.status == SDTF_END ? SDTF_OK : loader->reader.status;
}

static sdtf_status run(sdtf_gs_model *model, bool checked, gs_findings *findings, sdtf_error *error)
{
    gs_loader loader = {0};
    sdtf_gs_begin_run(&loader, model, checked, findings, error);
    return sdtf_gs_end_run(&loader);
}

bool sdtf_gs_may_hurry(const sdtf_gs_model *model)
{
    const sdtf_options *options = &model->text.context->options;
    return options->limits.max_depth > GS_STRUCTURE_DEPTH && !(options->flags & SDTF_FORCE_PLAIN);
}

sdtf_status sdtf_gs_load(sdtf_gs_model *model, gs_findings *findings, sdtf_error *error)
{
    const sdtf_text *text = &model->text;
    if (!findings && sdtf_gs_may_hurry(model)) {
        sdtf_status status = run(model, false, NULL, error);
        if (status != SDTF_ERROR_JSON)
            return status;
        sdtf_gs_empty(model);
    }
    sdtf_value root;
    sdtf_status status =
        sdtf_json_check(text, text->data, text->data + text->size, 0, &root, error);
    return status == SDTF_OK ? run(model, true, findings, error) : status;
}

void sdtf_gs_empty(sdtf_gs_model *model)
{
    void *tables[] = {
        model->positions.data,   model->points.data,      model->vertices.data,
        model->wires.data,       model->faces.data,       model->loops.data,
        model->objects.data,     model->frames.data,      model->point_sets.data,
        model->attributes.data,  model->values.data,      model->groups.data,
        model->group_names.data, model->group_order.data, model->child_lists,
        model->properties.data,  model->unknown.data,     atomic_load(&model->vertex_lists),
    };
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        sdtf_free(tables[i]);
    for (int level = 0; level < SDTF_GS_LEVELS; level++) {
        sdtf_free(model->cells[level].data);
        sdtf_free(model->value_lists[level]);
        sdtf_free(model->members[level].data);
        sdtf_free(model->numbers[level].data);
    }
    *model = (sdtf_gs_model){.source = model->source, .text = model->text};
}
