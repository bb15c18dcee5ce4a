/* The nodes of a glb. An item's are written when its shapes arrive, and those above it at the end.
 * One root turns Z up into Y up, scales, and holds what of the position is too large for floats. */
#include "layers/geometry/export/merge.h"
#include "layers/geometry/export/meshes.h"
#include "reader/base/sort.h"
#include "reader/json/characters.h"

/* Further from the origin than this, floats are off by more than a hundredth. */
#define FAR 1e5

enum { SAMPLES = 9 };

/* A mesh, and where it stands. */
typedef struct part {
    uint32_t mesh;
    const char *name;
    sdtf_xyz translation, scale;
    double rotation[4];
} part;

/* Of a twig: its node, once it is written, and the list of its children that have one. */
typedef struct link {
    uint32_t node, first, next;
} link;

typedef struct job {
    sdtf_gltf gltf;
    sdtf_export *export;
    sdtf_spool *json; /* of the nodes */
    sdtf_merger merger;
    sdtf_cursor attributes;
    sdtf_xyz offset;
    link *links;
    SDTF_ARRAY_OF(part) parts; /* of one item */
} job;

static void put_xyz(sdtf_spool *json, const char *before, sdtf_xyz xyz, const char *after)
{
    sdtf_put_double(json, before, xyz.x);
    sdtf_put_double(json, ",", xyz.y);
    sdtf_put_double(json, ",", xyz.z);
    sdtf_spool_text(json, after);
}

/* `*mesh` is the shape's, or SDTF_NONE until an instance needs it. */
static part place_mesh(job *j, const sdtf_shape *shape, const sdtf_transform *transform,
                       uint32_t rgba, uint32_t *mesh)
{
    part own = {.name = shape->name, .mesh = SDTF_NONE};
    /* glTF's nodes cannot shear or flatten, so such an instance is a copy. */
    if (!sdtf_decompose(transform, &own.scale, own.rotation)) {
        sdtf_decompose(&sdtf_identity, &own.scale, own.rotation);
        if (!(shape = sdtf_export_copy(j->export, shape, transform)))
            return own;
        transform = &sdtf_identity;
        mesh = &own.mesh;
    }
    own.translation = sdtf_minus(sdtf_move(transform, shape->origin), j->offset);
    if (*mesh == SDTF_NONE)
        *mesh = sdtf_gltf_mesh(&j->gltf, shape, rgba);
    own.mesh = *mesh;
    return own;
}

static void put_part(sdtf_spool *json, const char *before, const part *own)
{
    const double *turn = own->rotation;
    sdtf_spool_text(json, before);
    sdtf_spool_natural(json, "\"mesh\":", own->mesh);
    if (!sdtf_same(own->translation, (sdtf_xyz){0}))
        put_xyz(json, ",\"translation\":[", own->translation, "]");
    if (turn[0] != 0 || turn[1] != 0 || turn[2] != 0) {
        put_xyz(json, ",\"rotation\":[", (sdtf_xyz){turn[0], turn[1], turn[2]}, "");
        sdtf_put_double(json, ",", turn[3]);
        sdtf_spool_text(json, "]");
    }
    if (sdtf_distance(own->scale, (sdtf_xyz){1, 1, 1}) > 1e-14)
        put_xyz(json, ",\"scale\":[", own->scale, "]");
    sdtf_spool_text(json, "}");
}

/* JSON allows U+0000 and half of a surrogate pair, but for either some loaders refuse the file. */
static bool put_piece(void *json, const char *text, size_t size)
{
    const char *end = text + size;
    for (const char *escape; (escape = memchr(text, '\\', (size_t)(end - text)));) {
        sdtf_spool_put(json, text, (size_t)(escape - text));
        text = escape;
        uint32_t code = sdtf_next_character(&text, end);
        if (code == 0 || code == 0xfffd)
            sdtf_spool_text(json, "\\ufffd");
        else
            sdtf_spool_put(json, escape, (size_t)(text - escape));
    }
    sdtf_spool_put(json, text, (size_t)(end - text));
    return true;
}

static void put_string(sdtf_spool *json, const char *before, const sdtf_string *string)
{
    sdtf_spool_text(json, before);
    put_piece(json, string->data - 1, string->size + 2);
}

/* An attribute that is only in a view is null. */
static void put_extras(job *j, sdtf_index index)
{
    sdtf_task *task = j->export->task;
    sdtf_attributes set;
    sdtf_attribute each;
    j->attributes.next = index;
    if (index == SDTF_NONE ||
        !SDTF_TASK_DO(task, sdtf_cursor_attributes(&j->attributes, &set, &task->error)) ||
        !sdtf_reading_spend(&j->export->reading, set.json.size / 8, 1) || set.count == 0)
        return;
    for (const char *before = ",\"extras\":{"; sdtf_attributes_next(&set, &each); before = ",") {
        put_string(j->json, before, &each.name);
        sdtf_spool_text(j->json, ":");
        sdtf_value_print(&each.item.value, 0, put_piece, j->json);
    }
    sdtf_spool_text(j->json, "}");
}

/* Leaves the node open. `otherwise` is the name, if the twig has none and it is not empty. */
static void begin_twig(job *j, uint32_t number, const char *otherwise)
{
    const sdtf_twig *twig = &j->export->twigs.data[number];
    sdtf_index attributes;
    sdtf_string name = sdtf_twig_name(j->export, twig, &attributes);
    j->links[number].node = sdtf_gltf_add(&j->gltf.nodes);
    if (name.size > 0) {
        put_string(j->json, "\"name\":", &name);
    } else if (*otherwise) {
        sdtf_spool_member(j->json, "\"name\":", otherwise, "a name");
    } else {
        sdtf_spool_text(j->json, "\"name\":\"");
        sdtf_put_twig_number(j->json, twig, " ");
        sdtf_spool_text(j->json, "\"");
    }
    put_extras(j, attributes);
}

/* The nodes from `first` up to the open one. */
static void end_with_children(job *j, uint32_t first)
{
    for (uint32_t child = first; child + 1 < j->gltf.nodes.count; child++)
        sdtf_spool_natural(j->json, child > first ? "," : ",\"children\":[", child);
    sdtf_spool_text(j->json, "]}");
}

/* One part is the item's own node, and several are its children. */
static void put_item(job *j, uint32_t twig)
{
    const part *parts = j->parts.data;
    size_t count = j->parts.count;
    uint32_t first = j->gltf.nodes.count;
    for (size_t i = 0; count > 1 && i < count && sdtf_gltf_ok(&j->gltf); i++) {
        sdtf_gltf_add(&j->gltf.nodes);
        sdtf_spool_member(j->json, "\"name\":", *parts[i].name ? parts[i].name : NULL, "a name");
        put_part(j->json, *parts[i].name ? "," : "", &parts[i]);
    }
    begin_twig(j, twig, count == 1 ? parts->name : "");
    if (count == 1)
        put_part(j->json, ",", parts);
    else
        end_with_children(j, first);
}

static void take_item(void *user, const sdtf_shapes *shapes, const sdtf_place *places, size_t count)
{
    job *j = user;
    uint64_t steps = 0;
    j->parts.count = 0;
    for (const sdtf_shape *shape = shapes->shapes; shape && shape < shapes->shapes + shapes->count;
         shape++) {
        uint32_t rgba = sdtf_shape_rgba(shape), mesh = SDTF_NONE;
        steps += shape->instance_count * (32 + (uint64_t)strlen(shape->name) / 8);
        for (size_t i = 0; i < shape->instance_count && sdtf_gltf_ok(&j->gltf); i++) {
            part own = place_mesh(j, shape, &shape->instances[i], rgba, &mesh);
            SDTF_PUSH(j->export->task, j->parts, own);
        }
    }
    sdtf_reading_spend(&j->export->reading, steps, count);
    for (size_t i = 0; j->parts.count > 0 && i < count && sdtf_gltf_ok(&j->gltf); i++)
        put_item(j, places[i].tag);
}

static void put_children(job *j, uint32_t first)
{
    for (uint32_t child = first; child != SDTF_NONE; child = j->links[child].next)
        sdtf_spool_natural(j->json, child == first ? ",\"children\":[" : ",", j->links[child].node);
    sdtf_spool_text(j->json, "]}");
}

/* Backwards, a twig comes after all that it holds. Returns the first chunk that has a node. */
static uint32_t put_branches(job *j)
{
    uint32_t first_chunk = SDTF_NONE;
    for (uint32_t i = (uint32_t)j->export->twigs.count; i-- > 0 && sdtf_gltf_ok(&j->gltf);) {
        link *own = &j->links[i];
        if (own->first != SDTF_NONE) {
            begin_twig(j, i, "");
            put_children(j, own->first);
        }
        if (own->node == SDTF_NONE)
            continue;
        uint32_t parent = j->export->twigs.data[i].parent;
        uint32_t *list = parent == SDTF_NONE ? &first_chunk : &j->links[parent].first;
        own->next = *list;
        *list = i;
    }
    return first_chunk;
}

static int nearest_first(const void *left, const void *right)
{
    double a = sdtf_length(*(const sdtf_xyz *)left), b = sdtf_length(*(const sdtf_xyz *)right);
    return a < b ? -1 : a > b;
}

/* Nodes are written as their shapes arrive, so the median of the first few stands for the model. */
static void choose_offset(job *j)
{
    sdtf_reading *reading = &j->export->reading;
    sdtf_xyz samples[SAMPLES];
    size_t count = 0;
    for (size_t i = 0; i < reading->places.count && i < SAMPLES && count < SAMPLES; i++) {
        sdtf_shapes own = {0};
        (void)SDTF_TASK_DO(&reading->task,
                           sdtf_get_shapes(reading->geometry, reading->places.data[i].item, &own,
                                           &reading->task.error));
        for (size_t k = 0; k < own.count && count < SAMPLES; k++)
            samples[count++] = sdtf_move(own.shapes[k].instances, own.shapes[k].origin);
        sdtf_shapes_free(&own);
    }
    sdtf_sort(samples, count, sizeof *samples, nearest_first);
    sdtf_xyz at = count > 0 ? samples[count / 2] : (sdtf_xyz){0};
    if (sdtf_length(at) > FAR)
        j->offset = (sdtf_xyz){round(at.x), round(at.y), round(at.z)};
}

static void begin_root(job *j)
{
    double scale = j->export->options.scale;
    sdtf_xyz offset = sdtf_times(scale, j->offset);
    sdtf_gltf_add(&j->gltf.nodes);
    sdtf_spool_text(j->json,
                    "\"name\":\"sdTF\",\"rotation\":[-0.7071067811865476,0,0,0.7071067811865476]");
    if (!sdtf_same(offset, (sdtf_xyz){0}))
        put_xyz(j->json, ",\"translation\":[", (sdtf_xyz){offset.x, offset.z, -offset.y}, "]");
    if (scale != 1)
        put_xyz(j->json, ",\"scale\":[", (sdtf_xyz){scale, scale, scale}, "]");
}

static void write_tree(job *j)
{
    size_t count = j->export->twigs.count;
    if (!(j->links = sdtf_task_allocate(j->export->task, count, sizeof *j->links)))
        return;
    memset(j->links, 0xff, count * sizeof *j->links);
    sdtf_reading_run(&j->export->reading, false, take_item, j);
    uint32_t first_chunk = put_branches(j);
    begin_root(j);
    put_children(j, first_chunk);
}

/* ---- Merged ---- */

static void put_merged(void *user, const sdtf_shape *merged, uint32_t rgba)
{
    job *j = user;
    part own = place_mesh(j, merged, &sdtf_identity, rgba, &(uint32_t){SDTF_NONE});
    sdtf_gltf_add(&j->gltf.nodes);
    put_part(j->json, "", &own);
    sdtf_gltf_ok(&j->gltf);
}

static void merge_item(void *user, const sdtf_shapes *shapes, const sdtf_place *places,
                       size_t count)
{
    (void)places;
    job *j = user;
    for (; count > 0 && sdtf_task_ok(j->export->task); count--)
        for (size_t i = 0; i < shapes->count; i++)
            for (size_t k = 0; k < shapes->shapes[i].instance_count; k++)
                sdtf_merge(&j->merger, &shapes->shapes[i], &shapes->shapes[i].instances[k]);
}

static void write_merged(job *j)
{
    j->merger = (sdtf_merger){.export = j->export, .emit = put_merged, .user = j};
    sdtf_reading_run(&j->export->reading, false, merge_item, j);
    sdtf_merge_end(&j->merger);
    begin_root(j);
    end_with_children(j, 0);
}

sdtf_status sdtf_write_glb(sdtf_geometry *geometry, const sdtf_filter *filter, sdtf_output output,
                           const sdtf_export_options *options, sdtf_error *error)
{
    job j = {.export = &j.gltf.export, .json = &j.gltf.nodes.json};
    sdtf_export_begin(j.export, geometry, filter, &output, options);
    sdtf_gltf_begin(&j.gltf);
    sdtf_cursor_start(&j.attributes, geometry->asset, SDTF_ATTRIBUTES);
    choose_offset(&j);
    if (sdtf_export_ok(j.export))
        (j.export->options.flags & SDTF_EXPORT_MERGE ? write_merged : write_tree)(&j);
    sdtf_gltf_end(&j.gltf);
    sdtf_free(j.links);
    sdtf_free(j.parts.data);
    return sdtf_export_end(j.export, error);
}
