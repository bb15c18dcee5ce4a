#include "programs/serve/filter/filter.h"

#include <math.h>
#include <stdlib.h>

#include "programs/common/text.h"

#define KNOWN (UINT32_C(1) << SERVE_MOST_CONDITIONS)

/* In `items`, for one that is named. Any larger number stands for a place. */
#define UNPLACED 1

enum { UNJUDGED, PASSES, FAILS };

static uint32_t *numbers_of(const render_buffer *buffer)
{
    return (uint32_t *)(void *)buffer->data;
}

/* ---- Words ---- */

static uint32_t words_in_value(serve_filter *filter, const sdtf_value *value)
{
    sdtf_string text;
    bool is_text = value->kind == SDTF_STRING && sdtf_value_string(value, &text, NULL) == SDTF_OK;
    return is_text ? serve_words_in(&filter->words, &text) : 0;
}

/* A chunk's own name is a GUID, which would match many a word by chance. */
static sdtf_status note_words_above(serve_filter *filter, const sdtf_step *step, sdtf_error *error)
{
    sdtf_string name = step->node->name;
    if (step->depth == 0 && sdtf_node_label(filter->reader.asset, step->node, &name, NULL))
        name = step->node->name;
    uint32_t found = serve_words_in(&filter->words, &name);
    found |= step->depth > 0 ? numbers_of(&filter->above)[step->depth - 1] : 0;
    filter->above.size = step->depth * sizeof found;
    render_bytes(&filter->above, &found, sizeof found);
    return filter->above.failure ? render_no_memory(error) : SDTF_OK;
}

/* A record that cannot be read has no words, and is told once. */
static sdtf_status test_words(serve_filter *filter, const sdtf_step *step, sdtf_error *error)
{
    const sdtf_item *item = &step->item;
    uint32_t *in_hint = &filter->in_hints[item->type_hint + 1];
    uint32_t *in_set = &filter->in_sets[item->attributes + 1];
    sdtf_status status = SDTF_OK;
    if (!*in_hint && item->type_hint != SDTF_NONE) {
        sdtf_type_hint hint;
        status = sdtf_get_type_hint(filter->reader.asset, item->type_hint, &hint, error);
        *in_hint = KNOWN | (status ? 0 : serve_words_in(&filter->words, &hint.name));
    }
    if (!*in_set && status == SDTF_OK) {
        sdtf_attributes set;
        *in_set = KNOWN;
        status = render_read_attributes(&filter->reader, item->attributes, &set, error);
        for (sdtf_attribute each; status == SDTF_OK && sdtf_attributes_next(&set, &each);)
            *in_set |= words_in_value(filter, &each.item.value);
    }
    uint32_t found = numbers_of(&filter->above)[step->depth] | *in_hint | *in_set |
                     words_in_value(filter, &item->value);
    if (filter->words.text.failure)
        return render_no_memory(error);
    return status ? status : (found & ~KNOWN) == filter->words.every ? SDTF_OK : SDTF_END;
}

/* ---- The facet ---- */

static bool is_wanted_value(const serve_filter *filter, const sdtf_value *value)
{
    for (size_t i = 0; i < filter->value_count; i++)
        if (serve_order_values(&filter->values[i], value) == 0)
            return true;
    return false;
}

static bool has_wanted_value(const serve_filter *filter, serve_elements elements)
{
    static const sdtf_value null = {.data = "null", .size = 4, .kind = SDTF_NULL};
    bool numeric = true, any = false;
    double mean = serve_elements_mean(elements, &numeric);
    if (mean >= filter->between[0] && mean < filter->between[1])
        return true;
    for (sdtf_value each; serve_elements_next(&elements, &each); any = true)
        if (is_wanted_value(filter, &each))
            return true;
    return is_wanted_value(filter, &elements.whole) ||
           ((!any || (numeric && isnan(mean))) && is_wanted_value(filter, &null));
}

static sdtf_status test_facet(serve_filter *filter, const sdtf_step *step, sdtf_error *error)
{
    serve_sources sources = serve_sources_of(step);
    size_t source = serve_facet_source(&filter->facet, &sources);
    sdtf_status status = SDTF_OK;
    if (filter->verdicts[source] == UNJUDGED) {
        serve_elements elements;
        status = serve_facet_read(&filter->facet, &filter->reader, source, &elements, error);
        filter->verdicts[source] = !status && has_wanted_value(filter, elements) ? PASSES : FAILS;
    }
    return status ? status : filter->verdicts[source] == PASSES ? SDTF_OK : SDTF_END;
}

/* ---- The test ---- */

/* Looking through a branch's indices costs far less than reading its items. */
static bool may_lead_to_item(const serve_filter *filter, const sdtf_node *node)
{
    bool may = node->nodes.count > 0;
    sdtf_index item;
    for (sdtf_indices rest = node->items; !may && sdtf_indices_next(&rest, &item);)
        may = filter->items[item];
    return may;
}

/* The first place that passes takes the item. So it does again if the filter is walked twice. */
static bool takes_place(serve_filter *filter, const sdtf_step *step)
{
    uint64_t *taken = &filter->items[step->item.index];
    uint64_t place = (uint64_t)filter->entered << 32 | step->position;
    *taken = *taken <= UNPLACED ? place : *taken;
    return *taken == place;
}

static sdtf_status test(void *user, const sdtf_step *step, sdtf_error *error)
{
    serve_filter *filter = user;
    size_t levels = filter->address.size / sizeof(uint32_t);
    sdtf_status status = serve_go_on(&filter->patience, error);
    if (status != SDTF_OK)
        return status;
    if (step->kind == SDTF_STEP_ENTER) {
        bool anew = step->depth == 0 && step->chunk <= filter->chunk;
        filter->entered = anew ? 1 : filter->entered + 1;
        filter->chunk = step->chunk;
        if ((step->depth < levels && step->position != numbers_of(&filter->address)[step->depth]) ||
            (filter->names_items && !may_lead_to_item(filter, step->node)))
            return SDTF_END;
        return filter->words.every ? note_words_above(filter, step, error) : SDTF_OK;
    }
    if (step->depth + (size_t)1 < levels ||
        (filter->names_items && !filter->items[step->item.index]) ||
        (filter->wanted_hints && !filter->wanted_hints[step->item.type_hint + 1]))
        return SDTF_END;
    if (filter->verdicts)
        status = test_facet(filter, step, error);
    if (status == SDTF_OK && filter->words.every)
        status = test_words(filter, step, error);
    bool passes = status || !filter->items || takes_place(filter, step);
    return passes ? status : SDTF_END;
}

/* ---- Opening ---- */

/* An entry for each record of the array, after one for SDTF_NONE. */
static void *table_for(const serve_filter *filter, sdtf_array array, size_t size)
{
    return calloc((size_t)sdtf_count(filter->reader.asset, array) + 1, size);
}

/* After a mismatch only the last star takes one more byte: it can take whatever an earlier star
 * would have to. */
static bool fits_pattern(const char *pattern, const char *name)
{
    const char *star = NULL;
    const char *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            star = ++pattern;
            retry = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (star) {
            pattern = star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

/* The library's filter takes one type. If none of several fits, it is left the first to refuse. */
static bool mark_hints(serve_filter *filter, const serve_texts *types)
{
    const sdtf_asset *asset = filter->reader.asset;
    bool *wanted = filter->wanted_hints = table_for(filter, SDTF_TYPE_HINTS, sizeof(bool));
    for (sdtf_index index = 0; wanted && index < sdtf_count(asset, SDTF_TYPE_HINTS); index++) {
        sdtf_type_hint hint;
        char name[256];
        if (sdtf_get_type_hint(asset, index, &hint, NULL) != SDTF_OK)
            continue;
        sdtf_string_decode(&hint.name, name, sizeof name);
        for (size_t i = 0; i < types->count; i++)
            wanted[index + 1] |= fits_pattern(types->at[i], name);
        if (wanted[index + 1])
            filter->library.type = NULL;
    }
    return wanted;
}

/* The target has checked that it is numbers with commas between them. */
static bool next_number(const char **text, uint64_t *out)
{
    *text = *text ? serve_read_number(*text + (**text == ','), out) : NULL;
    return *text;
}

static bool read_address(serve_filter *filter, const char *text)
{
    for (uint64_t number; next_number(&text, &number);) {
        uint32_t position = number < SDTF_NONE ? (uint32_t)number : SDTF_NONE;
        render_bytes(&filter->address, &position, sizeof position);
    }
    return !filter->address.failure;
}

static sdtf_status mark_items(serve_filter *filter, const char *text, sdtf_error *error)
{
    if (!(filter->items = table_for(filter, SDTF_ITEMS, sizeof(uint64_t))))
        return render_no_memory(error);
    for (uint64_t item; next_number(&text, &item); filter->items[item] = UNPLACED)
        if (item >= sdtf_count(filter->reader.asset, SDTF_ITEMS))
            return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND, "an item is past the end of /items");
    return SDTF_OK;
}

static sdtf_status open_facet(serve_filter *filter, const serve_texts *given, sdtf_error *error)
{
    const char *name = given[SERVE_FACET].at[0], *between = given[SERVE_BETWEEN].at[0];
    const serve_texts *values = &given[SERVE_IS];
    render_bytes(&filter->texts, name, strlen(name) + 1);
    for (size_t i = 0; i < values->count; i++)
        render_bytes(&filter->texts, values->at[i], strlen(values->at[i]) + 1);
    if (filter->texts.failure)
        return render_no_memory(error);
    const char *text = filter->texts.data;
    filter->facet = serve_facet_named(text);
    for (; filter->value_count < values->count; filter->value_count++) {
        text += strlen(text) + 1;
        if (sdtf_value_parse(text, strlen(text), NULL, &filter->values[filter->value_count], NULL))
            return sdtf_set_error(error, SDTF_ERROR_ARGUMENT, "is takes JSON, such as \"Walls\"");
    }
    char *end = NULL;
    filter->between[0] = between ? strtod(between, &end) : NAN;
    filter->between[1] = end && *end == ',' ? strtod(end + 1, &end) : NAN;
    if (end && (*end || !(filter->between[0] <= filter->between[1])))
        return sdtf_set_error(error, SDTF_ERROR_ARGUMENT,
                              "between takes two numbers, the smaller first, such as 1,5");
    filter->verdicts = table_for(filter, filter->facet.array, 1);
    return filter->verdicts ? SDTF_OK : render_no_memory(error);
}

static bool open_words(serve_filter *filter, const serve_texts *texts)
{
    serve_words_open(&filter->words, texts);
    filter->in_hints = table_for(filter, SDTF_TYPE_HINTS, sizeof(uint32_t));
    filter->in_sets = table_for(filter, SDTF_ATTRIBUTES, sizeof(uint32_t));
    return filter->in_hints && filter->in_sets && !filter->words.all.failure;
}

void serve_keep_note(void *notes, const char *note)
{
    render_buffer *all = notes;
    if (all->size > 0)
        all->data[all->size - 1] = '\n';
    render_bytes(all, note, strlen(note) + 1);
}

void serve_render_note(render_buffer *out, const render_buffer *notes)
{
    if (notes->size == 0 || notes->failure)
        return;
    render_text(out, ",\"note\":");
    render_quoted(out, notes->data);
}

sdtf_status serve_filter_open(serve_filter *filter, const sdtf_asset *asset,
                              const serve_target *target, serve_patience patience,
                              sdtf_error *error)
{
    const serve_texts *given = target->conditions;
    bool several = given[SERVE_TYPE].count > 1;
    *filter = (serve_filter){
        .library = {.chunk = given[SERVE_CHUNK].at[0],
                    .branch = given[SERVE_BRANCH].at[0],
                    .type = given[SERVE_TYPE].at[0],
                    .where = given[SERVE_WHERE].at,
                    .where_count = given[SERVE_WHERE].count,
                    .note = serve_keep_note,
                    .note_user = &filter->note,
                    .test = several || serve_has_own_conditions(target) ? test : NULL,
                    .test_user = filter},
        .patience = patience};
    sdtf_status status = render_reader_open(&filter->reader, asset, error);
    filter->names_items = given[SERVE_ITEM].count > 0;
    if (status == SDTF_OK && (filter->names_items || given[SERVE_ONCE].count > 0))
        status = mark_items(filter, given[SERVE_ITEM].at[0], error);
    if (status == SDTF_OK && given[SERVE_FACET].count > 0)
        status = open_facet(filter, given, error);
    if (status == SDTF_OK &&
        (!read_address(filter, given[SERVE_AT].at[0]) ||
         (several && !mark_hints(filter, &given[SERVE_TYPE])) ||
         (given[SERVE_TEXT].count > 0 && !open_words(filter, &given[SERVE_TEXT]))))
        return render_no_memory(error);
    return status;
}

void serve_filter_close(serve_filter *filter)
{
    render_reader_close(&filter->reader);
    free(filter->items);
    serve_words_close(&filter->words);
    render_free(&filter->note);
    render_free(&filter->address);
    render_free(&filter->above);
    render_free(&filter->texts);
    free(filter->wanted_hints);
    free(filter->in_hints);
    free(filter->in_sets);
    free(filter->verdicts);
}
