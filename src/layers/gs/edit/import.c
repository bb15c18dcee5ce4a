/* Copying an open model of the released layout into an editor. */
#include "layers/gs/edit/editor.h"

typedef struct importer {
    sdtf_gs_editor *e;
    const sdtf_gs_model *model;
    bool is_new;
    uint32_t *ids[SDTF_GS_LEVELS]; /* of each entity; SDTF_NONE if it is deleted */
    uint32_t *words;               /* of each value, once it is used */
    uint32_t *attributes, *groups; /* their holders */
} importer;

static void copy_points(const importer *im)
{
    for (sdtf_index i = 0; i < im->model->counts[SDTF_GS_POINTS]; i++) {
        bool deleted = gs_is_deleted(im->model, SDTF_GS_POINTS, i);
        sdtf_index point = im->is_new || !deleted
                               ? sdtf_gs_add_point(im->e, gs_position(im->model, i))
                               : SDTF_NONE;
        im->ids[SDTF_GS_POINTS][i] = deleted ? SDTF_NONE : point;
    }
}

static void sketch_object(const importer *im, const gs_object *object)
{
    const sdtf_gs_model *model = im->model;
    uint32_t first_face = object->first_loop + object[1].first_wire - object->first_wire;
    for (uint32_t loop = object->first_loop; loop < object[1].first_loop; loop++) {
        gs_sketch *sketch = loop < first_face ? &im->e->wires : &im->e->faces;
        sdtf_gs_range vertices = gs_loop_parts(model, loop, loop + 1, SDTF_GS_VERTICES);
        for (uint32_t i = 0; i < vertices.count; i++)
            gs_add_corner(im->e, sketch,
                          im->ids[SDTF_GS_POINTS][model->vertices.data[vertices.first + i]],
                          SDTF_NONE);
        gs_end_ring(im->e, sketch,
                    gs_loop_parts(model, loop, loop + 1, SDTF_GS_EDGES).count == vertices.count,
                    SDTF_NONE);
    }
}

static void copy_object(const importer *im, sdtf_index index)
{
    sdtf_gs_editor *e = im->e;
    const gs_object *object = &im->model->objects.data[index];
    im->ids[SDTF_GS_OBJECTS][index] = SDTF_NONE;
    if (object->type == SDTF_NONE) {
        sdtf_gs_make_slots(e, SDTF_GS_OBJECTS, e->bodies.count + im->is_new);
        return;
    }
    sdtf_value parameters = gs_value_of(im->model, object->parameters);
    sdtf_gs_frame frame;
    sdtf_iterator rest;
    bool framed = sdtf_gs_parse_frame(&parameters, object->type, &frame, &rest) == GS_WHOLE_FRAME;
    sketch_object(im, object);
    sdtf_index added =
        sdtf_gs_add_body(e, object->type, framed ? &frame : NULL, sdtf_gs_rest_word(e, rest));
    im->ids[SDTF_GS_OBJECTS][index] = added;
    for (int level = SDTF_GS_VERTICES; level <= SDTF_GS_FACES && gs_ok(e); level++) {
        sdtf_gs_range parts = sdtf_gs_object_parts(im->model, (sdtf_gs_range){index, 1}, level);
        for (uint32_t i = 0; i < parts.count; i++)
            im->ids[level][parts.first + i] = sdtf_gs_part_id(e->bodies.data[added], level, i);
    }
}

static void copy_attribute(const importer *im, const sdtf_gs_attribute *attribute)
{
    sdtf_gs_editor *e = im->e;
    const sdtf_gs_model *model = im->model;
    sdtf_gs_level level = attribute->level;
    sdtf_index holder = im->attributes[attribute->index] = sdtf_gs_typed_holder(
        e, sdtf_gs_string_word(e, level, &attribute->name), attribute->data_type);
    for (sdtf_index i = 0; i < model->counts[level] && gs_ok(e); i++) {
        const gs_value *held =
            sdtf_gs_held(model, level, i, attribute->index - model->columns[level].first);
        if (!held || im->ids[level][i] == SDTF_NONE)
            continue;
        uint32_t *word = &im->words[held - model->values.data];
        if (*word == 0) {
            sdtf_value value = gs_value_of(model, held->span);
            *word = sdtf_gs_word(e, GS_VALUES, &value);
        }
        sdtf_gs_set_cell(e, holder, im->ids[level][i], *word);
    }
}

static void copy_pair(const importer *im, sdtf_index holder, uint32_t kind, const gs_member *pair)
{
    sdtf_value value = gs_value_of(im->model, pair->value);
    sdtf_gs_add_pair(im->e, holder, kind, &pair->name, &value);
}

static void copy_group(const importer *im, sdtf_index index)
{
    const sdtf_gs_model *model = im->model;
    const gs_group *group = &model->groups.data[index];
    sdtf_index holder = im->groups[index] =
        sdtf_gs_holder(im->e, sdtf_gs_string_word(im->e, GS_GROUPS, &group->name));
    for (uint32_t i = 0; i < group->properties.count; i++)
        copy_pair(im, holder, GS_PROPERTY, &model->properties.data[group->properties.first + i]);
    for (int level = 0; level < SDTF_GS_LEVELS; level++) {
        for (uint32_t i = 0; i < group->members[level].count; i++) {
            uint32_t id =
                im->ids[level][model->members[level].data[group->members[level].first + i]];
            if (id != SDTF_NONE)
                sdtf_gs_add_fact(im->e, holder, level, id, 1);
        }
    }
}

/* A merged model gives only those of its attributes and groups. Returns how many others it has. */
static size_t copy_unknown(const importer *im, sdtf_names *others)
{
    const sdtf_gs_model *model = im->model;
    size_t count = 0;
    for (size_t i = 0; i < model->unknown.count; i++) {
        const gs_unknown *each = &model->unknown.data[i];
        if (each->owner >= GS_IN_ATTRIBUTE) {
            copy_pair(im, (each->owner == GS_IN_GROUP ? im->groups : im->attributes)[each->index],
                      GS_FIELD, &each->member);
        } else if (im->is_new) {
            copy_pair(im, each->owner, GS_FIELD, &each->member);
        } else {
            sdtf_names_add(others, &each->member.name);
            count++;
        }
    }
    return count;
}

/* What a merged model has at its head, and this one lacks or has otherwise: its "crs", say. */
static size_t compare_head(const importer *im, sdtf_names *others)
{
    const sdtf_gs_info *info = &im->model->info;
    size_t count = info->skins.kind != SDTF_ABSENT;
    sdtf_string name = gs_text("skins");
    if (count > 0)
        sdtf_names_add(others, &name);
    sdtf_value value;
    for (sdtf_iterator all = sdtf_value_iterate(&info->metadata);
         sdtf_iterator_next(&all, &name, &value);) {
        uint32_t key = sdtf_gs_string_word(im->e, GS_VALUES, &name),
                 word = sdtf_gs_word(im->e, GS_VALUES, &value);
        if (im->e->words.data[key].metadata == word || sdtf_string_equals(&name, "filetype") ||
            sdtf_string_equals(&name, "version") || sdtf_string_equals(&name, "uuid"))
            continue;
        sdtf_names_add(others, &name);
        count++;
    }
    return count;
}

static void copy_all(const importer *im)
{
    sdtf_gs_editor *e = im->e;
    const sdtf_gs_model *model = im->model;
    copy_points(im);
    for (sdtf_index i = 0; i < model->counts[SDTF_GS_OBJECTS] && gs_ok(e); i++)
        copy_object(im, i);
    for (size_t i = 0; i < model->attributes.count && gs_ok(e); i++)
        copy_attribute(im, &model->attributes.data[i]);
    for (sdtf_index i = 0; i < model->groups.count && gs_ok(e); i++)
        copy_group(im, i);
    sdtf_names others = {0};
    size_t left_out = im->is_new ? 0 : compare_head(im, &others);
    if (im->is_new)
        sdtf_gs_add_head(e, &model->info.metadata, &model->info.skins);
    left_out += gs_ok(e) ? copy_unknown(im, &others) : 0;
    if (!gs_ok(e))
        return;
    /* These groups have parents only among themselves, so no cycle can come of it. */
    for (sdtf_index i = 0; i < model->groups.count; i++) {
        sdtf_index parent = model->groups.data[i].parent;
        gs_nest(e, im->groups[i], parent == SDTF_NONE ? parent : im->groups[parent]);
    }
    if (left_out > 0)
        sdtf_tell(e->note, e->note_user, "left out %s of the merged model's own properties: %s",
                  sdtf_grouped(left_out).text, others.text);
}

void sdtf_gs_import(sdtf_gs_editor *e, const sdtf_gs_model *model, bool is_new)
{
    assert(model->info.layout == SDTF_GS_RELEASED);
    importer im = {e,
                   model,
                   is_new,
                   .words = sdtf_task_zeros(e->task, model->values.count, sizeof *im.words),
                   .attributes =
                       sdtf_task_allocate(e->task, model->attributes.count, sizeof *im.attributes),
                   .groups = sdtf_task_allocate(e->task, model->groups.count, sizeof *im.groups)};
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        im.ids[level] = sdtf_task_allocate(e->task, model->counts[level], sizeof **im.ids);
    if (gs_ok(e))
        copy_all(&im);
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        sdtf_free(im.ids[level]);
    SDTF_FREE_ALL(im.words, im.attributes, im.groups);
}
