#include "layers/geometry/rhino/describe.h"

#include "layers/geometry/rhino/brep.h"
#include "layers/geometry/rhino/subd.h"

#include <stdio.h>

static const sdtf_key user_strings = {0xce28de29f4c54faa, 0xa50ac3a6849b6329};

/* Characters of a text that any number of objects repeat. */
enum { LONGEST_SHARED = 2048 };

typedef struct job {
    sdtf_task *task;   /* memory and the callback */
    sdtf_task reading; /* of one object */
    const sdtf_3dm *model;
    rh_texts texts; /* each with a NUL: summary, name, layer, and then keys and values */
    SDTF_ARRAY_OF(sdtf_user_string) strings;
} job;

static void put(job *j, const char *text)
{
    (void)SDTF_TASK_DO(j->task, sdtf_vector_append(j->task->context, &j->texts.any, text,
                                                   strlen(text), 1, &j->task->error));
}

static void end_text(job *j, rh_list last_part)
{
    sdtf_3dm_put_text(j->task, &j->texts, last_part);
    SDTF_PUSH(j->task, j->texts, '\0');
}

/* What it is made of, and how many of that; NULL if there is nothing to count. */
static const char *count_parts(rh_object *object, uint32_t *count)
{
    /* For those whose count is one of the numbers that they start with. */
    static const struct {
        const char *part;
        uint32_t major, numbers_before;
    } leading[RH_NULL + 1] = {[RH_MESH] = {"face", 3, 1},
                              [RH_NURBS_CURVE] = {"control point", 1, 3},
                              [RH_POLYLINE] = {"point", 1, 0},
                              [RH_POLYCURVE] = {"segment", 1, 0},
                              [RH_POINT_CLOUD] = {"point", 1, 0}};
    rh_kind kind = object->is.kind;
    rh_chunk *data = &object->data;
    if (kind == RH_BREP) {
        *count = sdtf_3dm_brep_faces(data);
    } else if (kind == RH_SUBD) {
        *count = sdtf_3dm_subd_faces(data);
    } else if (leading[kind].part) {
        sdtf_3dm_version(data, leading[kind].major);
        rh_bytes(data, 4 * (size_t)leading[kind].numbers_before);
        *count = rh_u32(data);
    } else {
        return NULL;
    }
    sdtf_3dm_leave(data);
    return leading[kind].part ? leading[kind].part : "face";
}

static void put_summary(job *j, rh_record *record)
{
    uint32_t count = 0, block = sdtf_3dm_link(j->model, record).block;
    const char *part = count_parts(&record->object, &count);
    char rest[64] = "";
    if (block != SDTF_NONE)
        snprintf(rest, sizeof rest, " of ");
    else if (part && sdtf_task_ok(&j->reading))
        snprintf(rest, sizeof rest, ", %s %s%s", sdtf_grouped(count).text, part,
                 count == 1 ? "" : "s");
    put(j, record->object.is.name);
    put(j, rest);
    rh_list name = block != SDTF_NONE ? j->model->blocks.data[block].name : (rh_list){0};
    end_text(j, (rh_list){name.data, name.count < LONGEST_SHARED ? name.count : LONGEST_SHARED});
}

static void put_layer(job *j, const rh_layer *layer)
{
    const rh_layer *path[RH_DEEPEST];
    size_t depth = 0;
    for (uint64_t length = 0; layer;) {
        if (depth == RH_DEEPEST || (length += layer->name.count) > LONGEST_SHARED) {
            sdtf_task_fail(&j->reading, SDTF_ERROR_LIMIT,
                           "its layer's path is too long, or goes round in a circle");
            depth = 0;
            break;
        }
        path[depth++] = layer;
        uint32_t parent = sdtf_map_get(&j->model->layer_ids, layer->parent);
        layer = parent == SDTF_NONE ? NULL : &j->model->layers.data[parent];
    }
    for (; depth > 1; put(j, "::"))
        sdtf_3dm_put_text(j->task, &j->texts, path[--depth]->name);
    end_text(j, depth > 0 ? path[0]->name : (rh_list){0});
}

static void put_user_strings(job *j, rh_chunk user_data)
{
    rh_chunk payload;
    if (!sdtf_3dm_user_data(user_data, user_strings, &payload))
        return;
    rh_chunk list = sdtf_3dm_enter_versioned(&payload, 1, NULL);
    for (uint32_t count = rh_u32(&list); count > 0; count--) {
        rh_chunk entry = sdtf_3dm_enter_versioned(&list, 1, NULL);
        rh_list key = rh_text(&entry), value = rh_text(&entry);
        sdtf_3dm_leave(&entry);
        if (!sdtf_task_ok(list.task))
            return;
        end_text(j, key);
        end_text(j, value);
        SDTF_PUSH(j->task, j->strings, (sdtf_user_string){0});
    }
    sdtf_3dm_leave(&list);
}

static const char *take_text(const char **at)
{
    const char *text = *at;
    *at += strlen(text) + 1;
    return text;
}

/* Each part is read whatever became of the last, and the first fault is kept. */
static void next_part(job *j, sdtf_task *fault)
{
    sdtf_task_adopt(fault, j->reading.status, &j->reading.error);
    j->reading.status = SDTF_OK;
}

static void describe(job *j, uint32_t object, rh_record *record, sdtf_rhino_fn callback, void *user)
{
    sdtf_task fault = {0};
    j->texts.count = j->strings.count = 0;
    if (!record->intact)
        *record = (rh_record){.object.is = {RH_UNKNOWN, SDTF_TYPE_DATA, "damaged object"},
                              .object.user_data.task = &j->reading,
                              .user_data.task = &j->reading,
                              .layer = SDTF_NONE};
    put_summary(j, record);
    end_text(j, record->name);
    const rh_layer *layer = sdtf_3dm_layer(j->model, &j->reading, record);
    put_layer(j, layer);
    next_part(j, &fault);
    put_user_strings(j, record->user_data);
    next_part(j, &fault);
    put_user_strings(j, record->object.user_data);
    next_part(j, &fault);
    if (!sdtf_task_ok(j->task))
        return;
    char id[40];
    sdtf_3dm_print_id(j->model, object, id);
    rh_color color = record->color_source == RH_COLOR_OF_OBJECT ? record->color
                     : layer                                    ? layer->color
                                                                : RH_NO_COLOR;
    sdtf_rhino_object out = {.type = record->object.is.type,
                             .id = id,
                             .has_color = color != RH_NO_COLOR,
                             .color = rh_to_color(color),
                             .user_strings = j->strings.data,
                             .user_string_count = j->strings.count,
                             .fault = sdtf_task_ok(&fault) ? "" : fault.error.cause};
    const char *at = j->texts.data;
    out.summary = take_text(&at);
    out.name = take_text(&at);
    out.layer = take_text(&at);
    for (size_t i = 0; i < j->strings.count; i++) {
        j->strings.data[i].key = take_text(&at);
        j->strings.data[i].value = take_text(&at);
    }
    (void)SDTF_TASK_CALL(j->task, callback(user, &out, &j->task->error));
}

void sdtf_describe_objects(sdtf_task *task, const sdtf_3dm *model, const sdtf_string *id,
                           sdtf_rhino_fn callback, void *user)
{
    job j = {.task = task, .reading.context = task->context, .model = model};
    uint32_t object = id->data ? sdtf_3dm_find(model, task, id, 0) : 0;
    size_t end = id->data ? (size_t)object + 1 : model->objects.count;
    for (; sdtf_task_ok(task) && object < end; object++) {
        rh_record record;
        j.reading.status = SDTF_OK;
        sdtf_3dm_record(sdtf_3dm_record_at(model, &j.reading, object), &record);
        if (id->data || !record.in_block)
            describe(&j, object, &record, callback, user);
    }
    if (!id->data)
        sdtf_task_adopt(task, model->object_fault.status, &model->object_fault.error);
    sdtf_free(j.texts.data);
    sdtf_free(j.strings.data);
}

sdtf_status sdtf_describe_3dm(sdtf_bytes file, const sdtf_options *options, sdtf_rhino_fn callback,
                              void *user, sdtf_error *error)
{
    sdtf_task task = {0};
    sdtf_3dm model = {0};
    if (SDTF_TASK_DO(&task, sdtf_context_create(options, &task.context, &task.error)))
        sdtf_3dm_index(&model, &task, file);
    if (sdtf_task_ok(&task))
        sdtf_describe_objects(&task, &model, &(sdtf_string){0}, callback, user);
    sdtf_3dm_free(&model);
    sdtf_context_release(task.context);
    return sdtf_task_result(&task, error);
}
