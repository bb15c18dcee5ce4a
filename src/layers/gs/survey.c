#include "layers/gs/survey.h"

static void give_up_if(gs_reader *reader, bool unusual)
{
    if (unusual)
        sdtf_gs_stop(reader, SDTF_ERROR_JSON);
}

/* Passes the array or object at the cursor with the outline's kernel, which checks nearly nothing.
 */
static sdtf_member_outline pass(gs_loader *loader, char opener)
{
    gs_reader *reader = &loader->reader;
    sdtf_mark state = {0, 0};
    const char *begin = reader->at;
    const char *closing =
        gs_peek(reader) == opener
            ? sdtf_outline_measure(&loader->survey->outline, begin + 1, reader->end, &state)
            : NULL;
    give_up_if(reader, !closing || *closing != opener + 2);
    if (!closing || reader->status != SDTF_OK)
        return (sdtf_member_outline){0};
    reader->at = closing + 1;
    return (sdtf_member_outline){begin, reader->at, state.commas + 1};
}

static void survey_points(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    gs_survey *survey = loader->survey;
    gs_types *types = &survey->types[SDTF_GS_POINTS];
    gs_tuple parts = gs_tuple_at(reader, "");
    if (gs_element(reader, &parts))
        survey->map = pass(loader, '[');
    if (gs_element(reader, &parts))
        survey->positions = pass(loader, '[');
    gs_leave(reader, &parts);
    if (reader->status != SDTF_OK)
        return;
    /* A point is deleted if its position has a null. Only the first usually does, and it is unused.
     */
    const char *after = reader->at,
               *second = sdtf_outline_seek(&survey->outline, &survey->positions, 1);
    give_up_if(reader, memchr(second, 'n', (size_t)(survey->positions.end - second)));
    sdtf_gs_stop(reader, sdtf_vector_reserve(reader->context, &types->any, survey->map.count, 1,
                                             reader->error));
    sdtf_gs_seek(reader, survey->map.begin);
    uint32_t live = 0;
    for (bool more = gs_enter(reader, ""); more; more = gs_next(reader)) {
        bool deleted = gs_null(reader);
        give_up_if(reader, !deleted && gs_index(reader, "") - 1 >= survey->positions.count - 1);
        GS_PUSH(reader, *types, deleted ? 0 : SDTF_TYPE_POINT3D);
        live += !deleted;
    }
    sdtf_gs_seek(reader, after);
    loader->model->types[SDTF_GS_POINTS] = types->data;
    loader->model->counts[SDTF_GS_POINTS] = (uint32_t)types->count;
    loader->model->info.counts[SDTF_GS_POINTS] = live;
}

/* Reads an object as ever, notes its type, and takes it out of the tables again. */
static void survey_object(gs_loader *loader)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    GS_PUSH(reader, loader->survey->object_starts, (uint32_t)(reader->at - model->text.data));
    sdtf_gs_read_object(loader);
    if (reader->status != SDTF_OK)
        return;
    sdtf_gs_object object = {.type = model->objects.data->type,
                             .vertices.count = (uint32_t)model->vertices.count,
                             .wires.count = (uint32_t)model->wires.count,
                             .faces.count = (uint32_t)model->faces.count};
    sdtf_type type = sdtf_gs_item_type(&object, model->frames.count ? model->frames.data : NULL);
    GS_PUSH(reader, loader->survey->types[SDTF_GS_OBJECTS],
            object.type == SDTF_NONE ? 0 : (uint8_t)type);
    model->vertices.count = model->wires.count = model->faces.count = 0;
    model->loops.count = model->frames.count = model->objects.count = 0;
    model->counts[SDTF_GS_VERTICES] = model->counts[SDTF_GS_EDGES] = 0;
    give_up_if(reader, reader->omissions > 0);
}

void sdtf_gs_survey_geom(gs_loader *loader)
{
    enum { POINTS, OBJS };
    static const char *const names[] = {"points", "objs", NULL};
    gs_reader *reader = &loader->reader;
    gs_survey *survey = loader->survey;
    sdtf_gs_stop(reader,
                 sdtf_outline_start(reader->text, NULL, 0, &survey->outline, reader->error));
    if (reader->status == SDTF_OK)
        sdtf_gs_stop(reader, sdtf_outline_make_room(reader->text, &survey->outline, reader->error));
    gs_fields fields = {.names = names, .what = "", .owner = GS_IN_GEOM};
    for (int field; (field = sdtf_gs_field(loader, &fields)) != GS_NO_FIELD;) {
        if (field == POINTS)
            survey_points(loader);
        else
            for (bool more = gs_enter(reader, ""); more; more = gs_next(reader))
                survey_object(loader);
    }
    give_up_if(reader, !fields.starts[POINTS]);
    loader->model->types[SDTF_GS_OBJECTS] = survey->types[SDTF_GS_OBJECTS].data;
    loader->model->counts[SDTF_GS_OBJECTS] = (uint32_t)survey->types[SDTF_GS_OBJECTS].count;
}

void sdtf_gs_survey_attribs(gs_loader *loader)
{
    if (!gs_null(&loader->reader))
        loader->survey->attribs = pass(loader, '{').begin;
}

static void seek_element(gs_loader *loader, const sdtf_member_outline *array, uint32_t index)
{
    const char *at = sdtf_outline_seek(&loader->survey->outline, array, index);
    sdtf_gs_seek(&loader->reader, sdtf_skip_space(at, array->end));
}

/* The vertices have the file's numbers so far. */
static void load_points(gs_loader *loader, const gs_numbers *chosen)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    gs_numbers *numbers = &model->numbers[SDTF_GS_POINTS];
    for (size_t i = 0; i < chosen->count + model->vertices.count; i++)
        GS_PUSH(reader, *numbers,
                i < chosen->count ? chosen->data[i] : model->vertices.data[i - chosen->count]);
    sdtf_gs_sort_distinct(numbers);
    for (size_t i = 0; i < model->vertices.count && reader->status == SDTF_OK; i++)
        model->vertices.data[i] = sdtf_gs_position_in(numbers, model->vertices.data[i]);
    for (uint32_t i = 0; i < numbers->count && reader->status == SDTF_OK; i++) {
        sdtf_xyz position;
        seek_element(loader, &loader->survey->map, numbers->data[i]);
        seek_element(loader, &loader->survey->positions, gs_index(reader, ""));
        sdtf_gs_read_xyz(reader, "", &position);
        gs_next(reader);
        GS_PUSH(reader, model->positions, position);
        GS_PUSH(reader, model->points, i);
    }
    model->counts[SDTF_GS_POINTS] = (uint32_t)model->points.count;
}

void sdtf_gs_load_part(gs_loader *loader, const gs_numbers chosen[SDTF_GS_LEVELS])
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    const gs_numbers *objects = &chosen[SDTF_GS_OBJECTS];
    memcpy(loader->listed, model->counts, sizeof loader->listed);
    for (size_t i = 0; i < objects->count; i++) {
        sdtf_gs_seek(reader,
                     model->text.data + loader->survey->object_starts.data[objects->data[i]]);
        sdtf_gs_read_object(loader);
        GS_PUSH(reader, model->numbers[SDTF_GS_OBJECTS], objects->data[i]);
    }
    sdtf_gs_end_geometry(loader);
    model->types[SDTF_GS_POINTS] = model->types[SDTF_GS_OBJECTS] = NULL;
    load_points(loader, &chosen[SDTF_GS_POINTS]);
    if (loader->survey->attribs) {
        sdtf_gs_seek(reader, loader->survey->attribs);
        sdtf_gs_read_attribs(loader);
        sdtf_gs_end_attributes(loader);
    }
    give_up_if(reader, reader->omissions > 0);
}

void sdtf_gs_survey_free(gs_survey *survey)
{
    sdtf_outline_free(&survey->outline);
    SDTF_FREE_ALL(survey->types[SDTF_GS_POINTS].data, survey->types[SDTF_GS_OBJECTS].data,
                  survey->object_starts.data);
    *survey = (gs_survey){0};
}
