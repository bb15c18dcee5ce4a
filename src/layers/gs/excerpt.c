/* A few items of the asset that a model converts to. First comes an asset with no item but
 * stand-ins, and a walk through that chooses them. */
#include "layers/gs/exporter.h"
#include "layers/gs/survey.h"
#include "reader/query/walk.h"

enum { CHOSEN = 0x80, SURVEYED_SIZE = 1 << 20 };

_Static_assert((int)SDTF_TYPE_RHINO_SURFACE < CHOSEN, "a type leaves its top bit free");

typedef struct excerpt {
    sdtf_gs_excerpt told;
    sdtf_asset *asset;
    gs_numbers numbers, lengths[2];
} excerpt;

typedef struct cutter {
    excerpt *made;
    gs_printer out;                    /* for its status */
    gs_types *types;                   /* by level; with CHOSEN */
    gs_numbers chosen[SDTF_GS_LEVELS]; /* the file's numbers, rising */
    sdtf_index first_item[SDTF_GS_LEVELS], stand_ins[CHOSEN];
    sdtf_gs_level chunk_levels[2]; /* of the first chunks, where they have one */
    uint32_t level_chunks;
} cutter;

static void add_number(gs_printer *out, gs_numbers *list, uint32_t number)
{
    uint32_t *room = GS_EXTEND(out, *list, 1);
    if (room)
        *room = number;
}

/* ---- Listing what is chosen ---- */

/* Lists a point or object if all before it were listed, and else notes its type in `missing`. */
static void list_entity(gs_export *e, sdtf_gs_level level, uint32_t number, bool missing[CHOSEN])
{
    const cutter *cut = e->lister.user;
    uint8_t type = cut->types[level].data[number];
    if (type & CHOSEN && !missing[0])
        add_number(&e->out, &e->listed,
                   cut->first_item[level] + sdtf_gs_position_in(&cut->chosen[level], number));
    else
        missing[0] = missing[type & ~CHOSEN] = true;
}

static void list_stand_ins(gs_export *e, const bool missing[CHOSEN])
{
    cutter *cut = e->lister.user;
    for (int type = 1; missing[0] && type < CHOSEN; type++) {
        if (missing[type] && cut->stand_ins[type] == SDTF_NONE) {
            cut->stand_ins[type] =
                sdtf_gs_write_item(e, sdtf_datum_null((sdtf_type)type), SDTF_NONE);
            add_number(&e->out, &cut->made->numbers, SDTF_NONE);
        }
        if (missing[type])
            add_number(&e->out, &e->listed, cut->stand_ins[type]);
    }
}

static void list_level(gs_export *e, sdtf_gs_level level)
{
    cutter *cut = e->lister.user;
    excerpt *made = cut->made;
    const gs_types *types = &cut->types[level];
    const gs_numbers *loaded = &e->model->numbers[level];
    const sdtf_index first = made->told.items;
    bool missing[CHOSEN] = {false};
    cut->first_item[level] = (sdtf_index)made->numbers.count;
    for (uint32_t i = 0; i < types->count && e->out.status == SDTF_OK; i++) {
        if (types->data[i] & CHOSEN) {
            sdtf_gs_export_entity(e, level, loaded->data ? sdtf_gs_position_in(loaded, i) : i);
            add_number(&e->out, &made->numbers, made->told.items);
        }
        if (types->data[i])
            list_entity(e, level, i, missing);
        made->told.items += types->data[i] != 0;
    }
    list_stand_ins(e, missing);
    if (made->told.items > first) {
        add_number(&e->out, &made->lengths[SDTF_CHUNKS], made->told.items - first);
        cut->chunk_levels[cut->level_chunks++] = level;
    }
}

/* A group's items are its objects and then its points. */
static uint32_t member_of(const sdtf_gs_group *group, uint32_t position, sdtf_gs_level *level)
{
    const sdtf_gs_list *objects = &group->members[SDTF_GS_OBJECTS];
    *level = position < objects->count ? SDTF_GS_OBJECTS : SDTF_GS_POINTS;
    return group->members[*level]
        .indices[position < objects->count ? position : position - objects->count];
}

static void list_members(gs_export *e, const sdtf_gs_group *group)
{
    uint32_t count = group->members[SDTF_GS_OBJECTS].count + group->members[SDTF_GS_POINTS].count;
    bool missing[CHOSEN] = {false};
    for (uint32_t i = 0; i < count; i++) {
        sdtf_gs_level level;
        uint32_t number = member_of(group, i, &level);
        list_entity(e, level, number, missing);
    }
    list_stand_ins(e, missing);
    add_number(&e->out, &((cutter *)e->lister.user)->made->lengths[SDTF_NODES], count);
}

static bool make_asset(cutter *cut)
{
    excerpt *made = cut->made;
    const sdtf_gs_model *model = cut->out.model;
    sdtf_close(made->asset);
    made->asset = NULL;
    made->numbers.count = made->lengths[SDTF_CHUNKS].count = made->lengths[SDTF_NODES].count = 0;
    made->told.items = cut->level_chunks = 0;
    memset(cut->stand_ins, 0xff, sizeof cut->stand_ins);
    if (cut->out.status == SDTF_OK)
        cut->out.status = sdtf_gs_make_asset(model, (gs_lister){list_level, list_members, cut},
                                             &made->asset, cut->out.error);
    if (model->groups.count > 0)
        add_number(&cut->out, &made->lengths[SDTF_CHUNKS], 0);
    add_number(&cut->out, &made->lengths[SDTF_CHUNKS], 1);
    add_number(&cut->out, &made->numbers, made->told.items++);
    return cut->out.status == SDTF_OK;
}

/* ---- Choosing ---- */

/* Chooses the live ones from the `first` on, and returns how many there are before they end. */
static uint32_t choose_run(gs_types *types, uint32_t first, uint64_t count)
{
    uint32_t live = 0;
    for (size_t i = 0; i < types->count && live < first + count; i++)
        if (types->data[i] && live++ >= first)
            types->data[i] |= CHOSEN;
    return live;
}

static void choose_item(cutter *cut, sdtf_index item)
{
    uint32_t points = choose_run(&cut->types[SDTF_GS_POINTS], item, 1);
    if (points <= item)
        choose_run(&cut->types[SDTF_GS_OBJECTS], item - points, 1);
}

static void choose_first(cutter *cut, const sdtf_node *node, uint32_t count)
{
    if (node->array == SDTF_CHUNKS) {
        if (node->index < cut->level_chunks)
            choose_run(&cut->types[cut->chunk_levels[node->index]], 0, count);
        return;
    }
    sdtf_gs_group group;
    sdtf_gs_get_group(cut->out.model, cut->out.model->group_order.data[node->index], &group, NULL);
    for (uint32_t i = 0; i < count; i++) {
        sdtf_gs_level level;
        uint32_t number = member_of(&group, i, &level);
        cut->types[level].data[number] |= CHOSEN;
    }
}

static void choose_by_walk(cutter *cut, const sdtf_gs_choice *choice)
{
    uint64_t left = choice->limit ? choice->limit : UINT64_MAX;
    sdtf_walk *walk;
    sdtf_step step;
    sdtf_status status = sdtf_walk_open(
        cut->made->asset, NULL, &(sdtf_filter){.chunk = choice->chunk, .branch = choice->branch},
        &walk, cut->out.error);
    while (status == SDTF_OK && left > 0 &&
           (status = sdtf_walk_next(walk, &step, cut->out.error)) == SDTF_OK) {
        if (step.kind != SDTF_STEP_ENTER)
            continue;
        if (step.depth > 0 && choice->nodes_a_node && step.position >= choice->nodes_a_node) {
            sdtf_walk_skip_node(walk);
        } else if (sdtf_walk_take_items(walk).count > 0) {
            uint32_t count = cut->made->lengths[step.node->array].data[step.node->index];
            count =
                choice->items_a_node && count > choice->items_a_node ? choice->items_a_node : count;
            count = count > left ? (uint32_t)left : count;
            choose_first(cut, step.node, count);
            left -= count;
        }
    }
    sdtf_walk_close(walk);
    sdtf_gs_note(&cut->out, status == SDTF_END ? SDTF_OK : status);
}

static bool choose(cutter *cut, const sdtf_gs_choice *choice)
{
    if (choice->item != SDTF_NONE)
        choose_item(cut, choice->item);
    else if (make_asset(cut))
        choose_by_walk(cut, choice);
    for (int level = 0; level < SDTF_GS_LEVELS; level++)
        for (uint32_t i = 0; i < cut->types[level].count; i++)
            if (cut->types[level].data[i] & CHOSEN)
                add_number(&cut->out, &cut->chosen[level], i);
    return cut->out.status == SDTF_OK;
}

/* ---- The two ways to a model ---- */

/* False if the survey gave up. */
static bool cut_surveyed(cutter *cut, sdtf_gs_model *model, gs_survey *survey,
                         const sdtf_gs_choice *choice)
{
    gs_loader loader = {.survey = survey};
    if (sdtf_gs_begin_run(&loader, model, false, NULL, cut->out.error) && choose(cut, choice))
        sdtf_gs_load_part(&loader, cut->chosen);
    sdtf_status status = sdtf_gs_end_run(&loader);
    if (status == SDTF_ERROR_JSON)
        return false;
    if (sdtf_gs_note(&cut->out, status))
        make_asset(cut);
    return true;
}

static void cut_whole(cutter *cut, sdtf_gs_model *model, const sdtf_gs_choice *choice)
{
    if (!sdtf_gs_note(&cut->out, sdtf_gs_load(model, NULL, cut->out.error)))
        return;
    uint8_t *points =
        GS_EXTEND(&cut->out, cut->types[SDTF_GS_POINTS], model->counts[SDTF_GS_POINTS]);
    uint8_t *objects =
        GS_EXTEND(&cut->out, cut->types[SDTF_GS_OBJECTS], model->counts[SDTF_GS_OBJECTS]);
    for (sdtf_index i = 0; points && i < model->counts[SDTF_GS_POINTS]; i++)
        points[i] = gs_is_deleted(model, SDTF_GS_POINTS, i) ? 0 : SDTF_TYPE_POINT3D;
    for (sdtf_index i = 0; objects && i < model->counts[SDTF_GS_OBJECTS]; i++) {
        sdtf_gs_object object;
        sdtf_gs_get_object(model, i, &object, NULL);
        objects[i] =
            object.deleted ? 0 : (uint8_t)sdtf_gs_type_of(model, &object, &(sdtf_gs_frame){0});
    }
    if (choose(cut, choice))
        make_asset(cut);
}

static sdtf_status cut_model(sdtf_gs_model *model, const sdtf_gs_choice *choice, excerpt *made,
                             sdtf_error *error)
{
    gs_survey survey = {0};
    cutter cut = {.made = made, .out = {.model = model, .error = error}, .types = survey.types};
    bool large =
        model->text.size > SURVEYED_SIZE || model->text.context->options.flags & SDTF_FORCE_PAGED;
    if (!large || !sdtf_gs_may_hurry(model) || !cut_surveyed(&cut, model, &survey, choice)) {
        sdtf_gs_empty(model);
        sdtf_gs_survey_free(&survey);
        cut.chosen[SDTF_GS_POINTS].count = cut.chosen[SDTF_GS_OBJECTS].count = 0;
        cut_whole(&cut, model, choice);
    }
    sdtf_gs_survey_free(&survey);
    SDTF_FREE_ALL(cut.chosen[SDTF_GS_POINTS].data, cut.chosen[SDTF_GS_OBJECTS].data);
    if (cut.out.status == SDTF_OK && choice->item != SDTF_NONE && choice->item >= made->told.items)
        return SDTF_FAIL(error, SDTF_ERROR_RANGE,
                         "item %s is out of range: the model has %s item%s",
                         sdtf_grouped(choice->item).text, sdtf_grouped(made->told.items).text,
                         made->told.items == 1 ? "" : "s");
    return cut.out.status;
}

sdtf_status sdtf_gs_excerpt_open(sdtf_source *source, const sdtf_gs_choice *choice,
                                 sdtf_gs_excerpt **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_gs_model *model;
    sdtf_status status = sdtf_gs_model_create(source, &model, error);
    excerpt *made =
        model ? sdtf_allocate_zeroed(model->text.context, 1, sizeof *made, &status, error) : NULL;
    if (made && (status = cut_model(model, choice ? choice : &(sdtf_gs_choice){.item = SDTF_NONE},
                                    made, error)) == SDTF_OK) {
        made->told = (sdtf_gs_excerpt){.asset = made->asset,
                                       .numbers = made->numbers.data,
                                       .lengths = {made->lengths[0].data, made->lengths[1].data},
                                       .items = made->told.items,
                                       .omissions = model->info.omissions};
        *out = &made->told;
    } else {
        sdtf_gs_excerpt_close((sdtf_gs_excerpt *)made);
    }
    sdtf_gs_close(model);
    return status;
}

void sdtf_gs_excerpt_close(sdtf_gs_excerpt *told)
{
    excerpt *made = (excerpt *)told;
    if (!made)
        return;
    sdtf_close(made->asset);
    SDTF_FREE_ALL(made->numbers.data, made->lengths[0].data, made->lengths[1].data, made);
}
