/* The way back from the items that export.c makes of a model's points and objects. People edit such
 * assets, so nothing here is taken on trust. */
#include "layers/gs/convert/converter.h"

/* ---- The parts of objects ---- */

/* What a part of the item has become. A draft's face has the vertices and edges of its wires, and
 * may now be many. */
static sdtf_gs_range ids_of(const gs_converter *c, const gs_body *body, sdtf_gs_level level,
                            uint32_t part)
{
    if (part >= sdtf_gs_part_count(body, level))
        return (sdtf_gs_range){0, 0};
    bool all = c->is_draft && level == SDTF_GS_FACES;
    return (sdtf_gs_range){sdtf_gs_part_id(body, level, part), all ? body->faces - part : 1};
}

/* So that a draft's values are found on the face as well as on its wire. */
static void copy_to_face(gs_converter *c, const gs_body *body, sdtf_index attribute)
{
    uint32_t count = body->rings[1].first_corner;
    for (uint32_t i = 0;
         body->wires == 1 && gs_corner_count(body) == 2 * count && i < count && gs_ok(c->e); i++)
        sdtf_gs_fill_cells(c, attribute, (sdtf_gs_range){body->corners[count + i].id, 1},
                           gs_cell(&c->e->holders.data[attribute], body->corners[i].id));
}

/* `name` is a level's, a colon and an attribute's. False if it is not. */
static bool restore_part_values(gs_converter *c, const gs_body *body, sdtf_string name,
                                const sdtf_value *values)
{
    sdtf_gs_level level = SDTF_GS_VERTICES;
    while (level <= SDTF_GS_FACES && !gs_strip(&name, sdtf_gs_level_name(level)))
        level++;
    if (level > SDTF_GS_FACES || !gs_strip(&name, ":"))
        return false;
    sdtf_index attribute = sdtf_gs_column(c, level, &name);
    sdtf_iterator all = sdtf_value_iterate(values);
    sdtf_value each;
    for (uint32_t part = 0; sdtf_iterator_next(&all, NULL, &each); part++) {
        sdtf_gs_range ids = ids_of(c, body, level, part);
        if (ids.count == 0 && each.kind != SDTF_NULL)
            sdtf_gs_lose(c, GS_LOST_PART, &name);
        else if (each.kind != SDTF_NULL)
            sdtf_gs_fill_cells(c, attribute, ids, sdtf_gs_word(c->e, GS_VALUES, &each));
    }
    if (c->is_draft && level < SDTF_GS_WIRES && body->faces == 1)
        copy_to_face(c, body, attribute);
    return true;
}

void sdtf_gs_restore_topos(gs_converter *c, sdtf_index group, const sdtf_string *name,
                           const sdtf_value *topos)
{
    sdtf_gs_editor *e = c->e;
    sdtf_gs_level level = gs_level_named(name);
    sdtf_value pair, number;
    for (sdtf_iterator all = sdtf_value_iterate(topos); level >= SDTF_GS_VERTICES &&
                                                        level <= SDTF_GS_FACES && gs_ok(e) &&
                                                        sdtf_iterator_next(&all, NULL, &pair);) {
        sdtf_iterator both = sdtf_value_iterate(&pair);
        uint32_t object =
            sdtf_iterator_next(&both, NULL, &number) ? gs_number_in(number) : SDTF_NONE;
        uint32_t part = sdtf_iterator_next(&both, NULL, &number) ? gs_number_in(number) : SDTF_NONE;
        const gs_body *body = object < c->restored_objects ? e->bodies.data[object] : NULL;
        sdtf_gs_range ids = body ? ids_of(c, body, level, part) : (sdtf_gs_range){0, 0};
        if (ids.count == 0 && (body || !c->is_filtered))
            sdtf_gs_lose(c, GS_LOST_PART, name);
        sdtf_gs_effort(c, GS_STEPS_A_CELL, ids.count);
        for (uint32_t i = 0; i < ids.count; i++)
            sdtf_gs_add_fact(e, group, level, ids.first + i, 1);
    }
}

/* ---- Points and objects ---- */

typedef struct entity {
    sdtf_item item;
    sdtf_type type;
    sdtf_attributes set;
    sdtf_value point, object;
    gs_object_keys keys;
} entity;

/* Where the value of an attribute goes that says what the entity is; else NULL. */
static sdtf_value *key_of(entity *it, sdtf_string name)
{
    const struct {
        const char *name;
        sdtf_value *value;
    } keys[] = {{"point", &it->point},        {"object", &it->object},
                {"type", &it->keys.type},     {"points", &it->keys.points},
                {"closed", &it->keys.closed}, {"parameters", &it->keys.parameters}};
    for (size_t i = gs_strip(&name, "gs:") ? 0 : SDTF_COUNT(keys); i < SDTF_COUNT(keys); i++)
        if (sdtf_string_equals(&name, keys[i].name))
            return keys[i].value;
    return NULL;
}

static void restore_values(gs_converter *c, entity *it, sdtf_gs_level level, sdtf_index index)
{
    for (sdtf_attribute each; gs_ok(c->e) && sdtf_attributes_next(&it->set, &each);) {
        sdtf_string name = each.name, rest = name;
        if (key_of(it, name) ||
            (level == SDTF_GS_OBJECTS && gs_strip(&rest, "gs:") &&
             restore_part_values(c, c->e->bodies.data[index], rest, &each.item.value)))
            continue;
        gs_strip(&name, "gs:own:");
        sdtf_index attribute = sdtf_gs_column(c, level, &name);
        sdtf_gs_fill_cells(c, attribute, (sdtf_gs_range){index, 1},
                           sdtf_gs_attribute_word(c, &each));
    }
}

static bool restore_point(gs_converter *c, const entity *it, sdtf_index point)
{
    sdtf_xyz position;
    if (it->type != SDTF_TYPE_POINT3D || !gs_first_position(&it->item.value, &position) ||
        gs_is_live(c->e, point) || !sdtf_gs_reach(c, SDTF_GS_POINTS, point + UINT64_C(1)))
        return false;
    c->e->points.data[point] = position;
    return true;
}

static bool restore_object(gs_converter *c, const entity *it, sdtf_index object)
{
    if (!sdtf_gs_reach(c, SDTF_GS_OBJECTS, object + UINT64_C(1)) || c->e->bodies.data[object])
        return false;
    gs_body *body = sdtf_gs_restore_body(c, &it->item, it->type, &it->keys);
    c->e->bodies.data[object] = body;
    return body != NULL;
}

/* Does nothing unless the item has a number on that level. */
static void restore_item(gs_converter *c, sdtf_index item, sdtf_gs_level level)
{
    gs_made *made = &c->made[item];
    entity it = {0};
    it.item = sdtf_gs_item_at(c, item, &it.type);
    sdtf_attributes set = it.set = sdtf_gs_set_at(c, it.item.attributes);
    sdtf_value *key;
    for (sdtf_attribute each; sdtf_attributes_next(&set, &each);)
        if ((key = key_of(&it, each.name)))
            *key = each.item.value;
    bool points = level == SDTF_GS_POINTS;
    sdtf_index index = gs_number_in(points ? it.point : it.object);
    if (index == SDTF_NONE)
        return;
    made->numbered = true;
    made->restored = (points ? restore_point : restore_object)(c, &it, index);
    if (made->restored) {
        *(points ? &made->points : &made->objects) = (sdtf_gs_range){index, 1};
        restore_values(c, &it, level, index);
    }
}

static void restore_level(gs_converter *c, sdtf_gs_level level)
{
    for (size_t i = 0; i < c->met.count && gs_ok(c->e); i++)
        if (!c->made[c->met.data[i]].restored)
            restore_item(c, c->met.data[i], level);
}

/* An object keeps its points, chosen or not. */
static void drop_unchosen(gs_converter *c)
{
    sdtf_gs_editor *e = c->e;
    bool *kept = sdtf_task_zeros(c->task, e->points.count, sizeof *kept);
    for (size_t i = 0; kept && i < c->met.count; i++) {
        const gs_made *made = &c->made[c->met.data[i]];
        if (made->points.count > 0) {
            kept[made->points.first] = made->chosen;
        } else if (made->objects.count > 0 && !made->chosen) {
            gs_free_body(e->bodies.data[made->objects.first]);
            e->bodies.data[made->objects.first] = NULL;
        }
    }
    sdtf_gs_delete_unused(e, kept);
    sdtf_free(kept);
}

void sdtf_gs_restore_items(gs_converter *c)
{
    const sdtf_gs_level levels[] = {SDTF_GS_POINTS, SDTF_GS_OBJECTS};
    if (c->head_item != SDTF_NONE)
        c->made[c->head_item].restored = true;
    restore_level(c, SDTF_GS_POINTS);
    restore_level(c, SDTF_GS_OBJECTS);
    sdtf_value deleted = gs_member_of(&c->head, "deletedAtEnd");
    for (size_t k = 0; k < SDTF_COUNT(levels); k++) {
        uint32_t count = gs_number_in(gs_member_of(&deleted, sdtf_gs_level_name(levels[k])));
        sdtf_gs_reach(c, levels[k],
                      (uint64_t)gs_id_count(c->e, levels[k]) + (count == SDTF_NONE ? 0 : count));
    }
    c->may_add_points = true;
    restore_level(c, SDTF_GS_OBJECTS);
    c->restored_objects = c->e->bodies.count;
    drop_unchosen(c);
}
