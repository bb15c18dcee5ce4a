/* The attributes of items as attributes of a model, which have one type each. */
#include "layers/gs/convert/converter.h"

sdtf_item sdtf_gs_item_at(gs_converter *c, sdtf_index index, sdtf_type *type)
{
    sdtf_item item;
    c->items.next = index;
    if (SDTF_TASK_DO(c->task, sdtf_cursor_item(&c->items, &item, &c->task->error)) &&
        SDTF_TASK_DO(c->task, sdtf_get_type(c->asset, item.type_hint, type, &c->task->error)))
        return item;
    *type = SDTF_TYPE_NONE;
    return (sdtf_item){.accessor = SDTF_NONE, .attributes = SDTF_NONE};
}

sdtf_attributes sdtf_gs_set_at(gs_converter *c, sdtf_index index)
{
    sdtf_attributes set;
    c->sets.next = index;
    bool read = index != SDTF_NONE &&
                SDTF_TASK_DO(c->task, sdtf_cursor_attributes(&c->sets, &set, &c->task->error)) &&
                sdtf_gs_effort(c, set.json.size, 1);
    return read ? set : (sdtf_attributes){0};
}

sdtf_index sdtf_gs_column(gs_converter *c, sdtf_gs_level level, const sdtf_string *name)
{
    size_t before = c->e->holders.count;
    sdtf_index attribute = sdtf_gs_holder(c->e, sdtf_gs_string_word(c->e, level, name));
    if (attribute == before)
        c->e->holders.data[attribute].marked = true;
    return attribute;
}

void sdtf_gs_fill_cells(gs_converter *c, sdtf_index attribute, sdtf_gs_range ids, uint32_t word)
{
    if (!gs_ok(c->e))
        return;
    size_t cells = c->e->holders.data[attribute].cells.count;
    sdtf_gs_effort(c, GS_STEPS_A_CELL,
                   ids.count + (word && ids.first > cells ? ids.first - cells : 0));
    for (uint32_t i = 0; i < ids.count && gs_ok(c->e); i++)
        sdtf_gs_set_cell(c->e, attribute, ids.first + i, word);
}

uint32_t sdtf_gs_attribute_word(gs_converter *c, const sdtf_attribute *attribute)
{
    const sdtf_item *item = &attribute->item;
    sdtf_type type = SDTF_TYPE_NONE;
    (void)SDTF_TASK_DO(c->task, sdtf_get_type(c->asset, item->type_hint, &type, &c->task->error));
    bool real = type == SDTF_TYPE_DOUBLE || type == SDTF_TYPE_SINGLE || type == SDTF_TYPE_DECIMAL;
    sdtf_typed typed;
    if (item->accessor != SDTF_NONE)
        sdtf_gs_lose(c, GS_LOST_VIEW, &attribute->name);
    if (real && item->value.kind == SDTF_STRING &&
        sdtf_value_typed(&item->value, SDTF_TYPE_DOUBLE, &typed, NULL) == SDTF_OK) {
        if (isfinite(typed.as.number))
            return sdtf_gs_datum_word(c->e, GS_VALUES, sdtf_datum_double(typed.as.number));
        sdtf_gs_lose(c, GS_LOST_NUMBER, &attribute->name);
        return 0;
    }
    if (item->value.kind == SDTF_ABSENT && item->accessor == SDTF_NONE)
        return sdtf_gs_datum_word(c->e, GS_VALUES, sdtf_datum_null(SDTF_TYPE_NONE));
    return sdtf_gs_word(c->e, GS_VALUES, &item->value);
}

static void give_value(gs_converter *c, const gs_made *made, const sdtf_string *name, uint32_t word)
{
    const sdtf_gs_level levels[] = {SDTF_GS_POINTS, SDTF_GS_OBJECTS};
    const sdtf_gs_range ids[] = {made->points, made->objects};
    for (size_t i = 0; word && i < SDTF_COUNT(levels); i++) {
        sdtf_index attribute = ids[i].count > 0 ? sdtf_gs_column(c, levels[i], name) : SDTF_NONE;
        if (attribute == SDTF_NONE)
            continue;
        /* A model may have declared it otherwise. */
        gs_holder *holder = &c->e->holders.data[attribute];
        sdtf_value value = sdtf_gs_word_value(c->e, word);
        holder->marked |= !sdtf_gs_fits(&value, holder->type);
        sdtf_gs_fill_cells(c, attribute, ids[i], word);
    }
}

/* The shapes have been moved by it. */
static bool is_transform(gs_converter *c, const sdtf_attribute *attribute)
{
    sdtf_type type;
    return (sdtf_string_equals(&attribute->name, "transform") ||
            sdtf_string_equals(&attribute->name, "Transform")) &&
           SDTF_TASK_DO(c->task, sdtf_get_type(c->asset, attribute->item.type_hint, &type,
                                               &c->task->error)) &&
           (type == SDTF_TYPE_TRANSFORM || type == SDTF_TYPE_TRANSFORM_LIST);
}

void sdtf_gs_copy_attributes(gs_converter *c, sdtf_index item)
{
    const gs_made *made = &c->made[item];
    if (made->points.count + made->objects.count == 0)
        return;
    if (made->numbered)
        sdtf_gs_lose(c, GS_LOST_PLACE, NULL);
    sdtf_string name = gs_text("name");
    give_value(c, made, &name, made->name);
    sdtf_attributes set = sdtf_gs_set_at(c, sdtf_gs_item_at(c, item, &(sdtf_type){0}).attributes);
    for (sdtf_attribute each; gs_ok(c->e) && sdtf_attributes_next(&set, &each);) {
        /* Only a model's own attributes still hold for an item that has lost its place there. */
        bool stale =
            made->numbered && !gs_strip(&each.name, "gs:own:") && gs_strip(&each.name, "gs:");
        if (stale && memchr(each.name.data, ':', each.name.size))
            sdtf_gs_lose(c, GS_LOST_PART, &each.name);
        if (!stale && !is_transform(c, &each))
            give_value(c, made, &each.name, sdtf_gs_attribute_word(c, &each));
    }
}

/* ---- Types ---- */

/* What is known of a word, once an attribute has it. */
typedef struct typing {
    uint8_t types; /* a bit for each data type that it fits, SDTF_GS_ANY too */
    uint32_t text; /* the word of its JSON as a string */
} typing;

static unsigned types_of(const sdtf_gs_editor *e, uint32_t word, typing *known)
{
    sdtf_value value = sdtf_gs_word_value(e, word);
    if (known->types == 0)
        for (int type = SDTF_GS_ANY; type <= SDTF_GS_BOOLEANS; type++)
            known->types |= (uint8_t)(sdtf_gs_fits(&value, type) << type);
    return known->types;
}

static void make_text(sdtf_gs_editor *e, const gs_numbers *cells, typing *known)
{
    for (size_t i = 0; i < cells->count; i++) {
        typing *each = &known[cells->data[i]];
        if (cells->data[i] == 0 || each->types >> SDTF_GS_STRING & 1)
            continue;
        sdtf_value value = sdtf_gs_word_value(e, cells->data[i]);
        if (each->text == 0)
            each->text = sdtf_gs_datum_word(e, GS_VALUES, sdtf_datum_text(value.data, value.size));
        cells->data[i] = each->text;
    }
}

static void choose_type(gs_converter *c, gs_holder *attribute, typing *known)
{
    unsigned types = ~1U;
    for (size_t i = 0; i < attribute->cells.count; i++)
        if (attribute->cells.data[i])
            types &= types_of(c->e, attribute->cells.data[i], &known[attribute->cells.data[i]]);
    attribute->type = types ? (sdtf_gs_data_type)SDTF_TRAILING_ZEROS(types) : SDTF_GS_STRING;
    if (types)
        return;
    sdtf_string name = sdtf_gs_word_name(c->e, attribute->name);
    sdtf_gs_lose(c, GS_LOST_TYPE, &name);
    make_text(c->e, &attribute->cells, known);
}

void sdtf_gs_choose_types(gs_converter *c)
{
    sdtf_gs_editor *e = c->e;
    typing *known = sdtf_task_zeros(c->task, e->words.count, sizeof *known);
    for (size_t i = GS_FIRST_NAMED; i < e->holders.count && gs_ok(e); i++) {
        uint32_t level = e->words.data[e->holders.data[i].name].scope;
        /* A file has a cell for every entity, so many attributes multiply. */
        if (level != GS_GROUPS &&
            sdtf_gs_effort(c, GS_STEPS_A_CELL,
                           (uint64_t)gs_id_count(e, level) + (level ? e->bodies.count : 0)) &&
            e->holders.data[i].marked)
            choose_type(c, &e->holders.data[i], known);
    }
    sdtf_free(known);
}
