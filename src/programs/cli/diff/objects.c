#include "programs/cli/diff/objects.h"

#include "programs/cli/diff/content.h"
#include "programs/common/console.h"
#include "sdtf_geometry.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct job {
    diff_side *side;
    sdtf_geometry *geometry;
    diff_object *object; /* the one being read, as are the rest */
    bool has_mesh, has_block;
    char fault[sizeof((sdtf_error *)NULL)->cause];
} job;

static uint64_t hash_text(const char *text)
{
    return diff_hash_bytes(text, strlen(text));
}

static uint64_t hash_color(bool has_color, const sdtf_color *color)
{
    return has_color ? diff_hash_bytes(color, sizeof *color) : 0;
}

static void keep_fault(job *j, const char *cause)
{
    if (!*j->fault)
        snprintf(j->fault, sizeof j->fault, "%s", cause);
}

static sdtf_status add_description(void *user, const sdtf_rhino_object *object, sdtf_error *error)
{
    (void)error;
    job *j = user;
    uint64_t own[DIFF_UNDECODED] = {[DIFF_NAME] = hash_text(object->name),
                                    [DIFF_LAYER] = hash_text(object->layer),
                                    [DIFF_COLOR] = hash_color(object->has_color, &object->color)};
    for (size_t i = 0; i < object->user_string_count; i++) /* a sum has no order */
        own[DIFF_USER_STRINGS] += render_mix(hash_text(object->user_strings[i].key),
                                             hash_text(object->user_strings[i].value));
    for (size_t i = 0; i < SDTF_COUNT(own); i++)
        j->object->facts[i] = render_mix(j->object->facts[i], own[i]);
    diff_add_word(&j->object->geometry, hash_text(object->summary));
    j->has_mesh |= object->type == SDTF_TYPE_RHINO_MESH;
    j->has_block |= object->type == SDTF_TYPE_DATA;
    keep_fault(j, object->fault);
    return SDTF_OK;
}

static void add_array(diff_digest *digest, const void *array, size_t count, size_t size)
{
    diff_add_word(digest, diff_hash_bytes(array, array ? count * size : 0));
}

static int order_numbers(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* A move far below the tolerance can make the mesher reorder its vertices and flip diagonals. So
 * the vertices are projected on four lines, and sorted on each: lists that are near in some order
 * are near when sorted. The slanted line tells mirror images apart, and a step along the normal a
 * flipped face. Its parts add up to less than 1, so that it magnifies no move. */
static void add_unordered(diff_side *side, diff_digest *digest, const sdtf_shape *shape)
{
    static const double lines[][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.2137, 0.3011, 0.3846}};
    double *list = calloc(shape->vertex_count, sizeof *list);
    if (!list)
        side->status = render_no_memory(&side->error);
    for (size_t line = 0; list && line < SDTF_COUNT(lines); line++) {
        double step = line == 3 ? 8 * side->pool->tolerance : 0;
        memset(list, 0, shape->vertex_count * sizeof *list);
        for (size_t i = 0; i < 3 * (size_t)shape->vertex_count; i++)
            list[i / 3] += lines[line][i % 3] * (shape->doubles[i] + step * shape->normals[i]);
        qsort(list, shape->vertex_count, sizeof *list, order_numbers);
        for (size_t i = 0; i < shape->vertex_count; i++)
            diff_add_number(side->pool, digest, list[i]);
    }
    free(list);
}

static void add_shape(const job *j, const sdtf_shape *shape)
{
    diff_pool *pool = j->side->pool;
    diff_digest *digest = &j->object->geometry;
    diff_add_word(digest, render_mix(shape->kind, shape->vertex_count));
    diff_add_word(digest, render_mix(shape->triangle_count, shape->instance_count));
    if (pool->tolerance > 0 && shape->normals && !j->has_mesh && !j->has_block) {
        add_unordered(j->side, digest, shape);
    } else {
        for (size_t i = 0; i < 3 * (size_t)shape->vertex_count; i++)
            diff_add_number(pool, digest, shape->doubles[i]);
        add_array(digest, shape->indices, shape->triangle_count, 3 * sizeof *shape->indices);
    }
    for (size_t i = 0; i < 16 * (size_t)shape->instance_count; i++)
        diff_add_number(pool, digest, shape->instances[i / 16].rows[i / 4 % 4][i % 4]);
    add_array(digest, shape->starts, shape->polyline_count, sizeof *shape->starts);
    add_array(digest, shape->colors, shape->vertex_count, 4 * sizeof *shape->colors);
    add_array(digest, shape->uvs, shape->vertex_count, 2 * sizeof *shape->uvs);
    if (j->has_block) /* whose objects are not described */
        j->object->facts[DIFF_COLOR] =
            render_mix(j->object->facts[DIFF_COLOR], hash_color(shape->has_color, &shape->color));
}

static void read_object(job *j, const sdtf_shapes *shapes)
{
    diff_side *side = j->side;
    diff_item *own = &side->items[shapes->item];
    sdtf_item item;
    if (!DIFF_DO(side, sdtf_get_item(side->asset, shapes->item, &item, &side->error)))
        return;
    /* Read again, since a digest's numbers lie together. */
    diff_content content = diff_read_content(side, &item);
    own->own = diff_digest_content(&content);
    *j = (job){.side = side, .geometry = j->geometry, .object = &side->objects[own->object]};
    j->object->geometry = diff_begin(side->pool);
    if (shapes->skip_count > 0)
        keep_fault(j, shapes->skips[0].cause);
    sdtf_error error;
    if (sdtf_describe_item(j->geometry, shapes->item, add_description, j, &error))
        keep_fault(j, error.cause);
    for (size_t i = 0; i < shapes->count; i++)
        add_shape(j, &shapes->shapes[i]);
    if (*j->fault) {
        j->object->facts[DIFF_UNDECODED] = diff_hash_undecoded(side, &content.links);
        diff_count_undecoded(side, "item", shapes->item, j->fault);
    }
    diff_append(&own->own, &j->object->geometry);
    add_array(&own->own, j->object->facts, DIFF_FACTS, sizeof *j->object->facts);
}

static sdtf_status take_shapes(void *user, const sdtf_shapes *shapes, sdtf_error *error)
{
    job *j = user;
    read_object(j, shapes);
    if (j->side->status)
        *error = j->side->error;
    return j->side->status;
}

static sdtf_status show_objects(void *user, uint64_t done, uint64_t total, sdtf_error *error)
{
    (void)user;
    (void)error;
    console_count("Reading Rhino object", done, total);
    return SDTF_OK;
}

void diff_read_objects(diff_side *side)
{
    const sdtf_index *items = (const sdtf_index *)side->rhino_items.data;
    size_t count = side->rhino_items.size / sizeof *items;
    if (count == 0 || side->status)
        return;
    diff_object *objects = calloc(count, sizeof *objects);
    side->objects = objects;
    if (!objects) {
        side->status = render_no_memory(&side->error);
        return;
    }
    /* Whether a brep comes with a mesh, and how fine that is, is the writer's choice. */
    const sdtf_geometry_options options = {.flags = SDTF_GEOMETRY_DOUBLES | SDTF_GEOMETRY_REMESH,
                                           .progress = show_objects};
    job j = {.side = side};
    sdtf_selection *selection = NULL;
    if (DIFF_DO(side, sdtf_geometry_open(side->asset, &options, &j.geometry, &side->error)) &&
        DIFF_DO(side, sdtf_select_items(side->asset, items, count, &selection, &side->error)))
        side->status = sdtf_read_shapes(j.geometry, selection, take_shapes, &j, &side->error);
    for (size_t i = 0; i < count && !side->status; i++)
        if (!objects[i].geometry.form) /* a model with nothing in it */
            read_object(&j, &(sdtf_shapes){.item = items[i]});
    sdtf_selection_close(selection);
    sdtf_geometry_close(j.geometry);
}
