#include "reader/query/filter.h"

#include "reader/asset/asset.h"
#include "reader/asset/attribute_reader.h"
#include "reader/base/bits.h"
#include "reader/base/names.h"
#include "reader/json/scan.h"
#include "reader/values/spellings.h"

#include <stdlib.h>
#include <string.h>

sdtf_status sdtf_fail_no_match(const char *kind, const char *wanted, const sdtf_names *names,
                               sdtf_error *error)
{
    return SDTF_FAIL(error, SDTF_ERROR_NOT_FOUND, "no %s matches \"%.60s\"; %s%s", kind, wanted,
                     names->text[0] ? "these exist: " : "there is none with a name", names->text);
}

static sdtf_string label_of(const sdtf_node *node, const sdtf_value *name)
{
    sdtf_string label;
    return sdtf_value_string(name, &label, NULL) == SDTF_OK ? label : node->name;
}

sdtf_status sdtf_node_label(const sdtf_asset *asset, const sdtf_node *node, sdtf_string *out,
                            sdtf_error *error)
{
    *out = node->name;
    if (node->attributes == SDTF_NONE)
        return SDTF_OK;
    sdtf_attribute name;
    sdtf_error failure;
    sdtf_status status = sdtf_find_attribute(asset, node->attributes, SDTF_LABEL, &name, &failure);
    if (status == SDTF_OK)
        *out = label_of(node, &name.item.value);
    else if (status != SDTF_ERROR_NOT_FOUND && error)
        *error = failure;
    return status == SDTF_ERROR_NOT_FOUND ? SDTF_OK : status;
}

/* A search through the records of one array. A bad record does not stop it, but is the failure if
 * nothing matches, since it might have. */
typedef struct search {
    sdtf_cursor *cursor;
    sdtf_names names;
    bool found;
    sdtf_status fault;
    sdtf_error *error, latest; /* that fault's, which may be NULL; that of the last read */
} search;

static bool can_go_on(search *state, sdtf_status status)
{
    if (status == SDTF_OK || status == SDTF_END)
        return status == SDTF_OK;
    if (state->fault == SDTF_OK || sdtf_is_fatal(status)) {
        state->fault = status;
        if (state->error)
            *state->error = state->latest;
    }
    return !sdtf_is_fatal(status);
}

static sdtf_status conclude(search *state, const char *kind, const char *wanted, sdtf_error *error)
{
    sdtf_cursor_close(state->cursor);
    if (state->found && !sdtf_is_fatal(state->fault) && state->fault != SDTF_ERROR_LIMIT)
        return SDTF_OK;
    return state->fault ? state->fault : sdtf_fail_no_match(kind, wanted, &state->names, error);
}

static sdtf_status match_chunk_names(const sdtf_asset *asset, const char *wanted, uint64_t *matches,
                                     sdtf_error *error)
{
    search state = {.error = error};
    sdtf_attribute_reader *labels = NULL;
    sdtf_status status = sdtf_attribute_reader_open(asset, SDTF_LABEL, &labels, error);
    if (status == SDTF_OK)
        status = sdtf_cursor_open(asset, SDTF_CHUNKS, &state.cursor, error);
    for (bool more = status == SDTF_OK; more;) {
        sdtf_node chunk;
        sdtf_item name = {0};
        sdtf_status read = sdtf_cursor_node(state.cursor, &chunk, &state.latest);
        more = can_go_on(&state, read);
        if (read != SDTF_OK)
            continue;
        if (!can_go_on(&state,
                       sdtf_attribute_reader_get(labels, chunk.attributes, &name, &state.latest)))
            break;
        sdtf_string label = label_of(&chunk, &name.value);
        sdtf_names_add(&state.names, &label);
        if (sdtf_string_equals(&label, wanted) || sdtf_string_equals(&chunk.name, wanted)) {
            sdtf_bits_add(matches, chunk.index);
            state.found = true;
        }
    }
    sdtf_attribute_reader_close(labels);
    return status == SDTF_OK ? conclude(&state, "chunk", wanted, error) : status;
}

static sdtf_status match_chunks(const sdtf_asset *asset, const char *wanted, uint64_t **matches,
                                sdtf_error *error)
{
    sdtf_index count = sdtf_count(asset, SDTF_CHUNKS);
    sdtf_status status = sdtf_bits_create(asset->context, count, matches, error);
    if (status != SDTF_OK)
        return status;
    size_t digits = strspn(wanted, "0123456789");
    uint64_t index = digits > 0 && !wanted[digits] ? strtoull(wanted, NULL, 10) : UINT64_MAX;
    if (index >= count)
        return match_chunk_names(asset, wanted, *matches, error);
    sdtf_bits_add(*matches, (sdtf_index)index);
    return SDTF_OK;
}

sdtf_status sdtf_find_chunk(const sdtf_asset *asset, const char *name, sdtf_node *out,
                            sdtf_error *error)
{
    if (!name)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the chunk's name is NULL");
    uint64_t *matches = NULL;
    sdtf_status status = match_chunks(asset, name, &matches, error);
    sdtf_index first = 0;
    while (status == SDTF_OK && !sdtf_bits_has(matches, first))
        first++;
    sdtf_free(matches);
    return status == SDTF_OK ? sdtf_get_chunk(asset, first, out, error) : status;
}

sdtf_branch_pattern sdtf_branch_pattern_of(const char *text)
{
    sdtf_branch_pattern pattern = {.name = text};
    sdtf_string string = {text, strlen(text), false};
    pattern.is_path = sdtf_read_path(&string, &pattern.path, &pattern.wildcards);
    return pattern;
}

bool sdtf_branch_matches(const sdtf_branch_pattern *pattern, const sdtf_string *name)
{
    sdtf_path path;
    if (!pattern->is_path || !sdtf_string_path(name, &path))
        return sdtf_string_equals(name, pattern->name);
    if (path.count != pattern->path.count)
        return false;
    for (uint32_t i = 0; i < path.count; i++)
        if (!(pattern->wildcards >> i & 1) && path.levels[i] != pattern->path.levels[i])
            return false;
    return true;
}

bool sdtf_query_passes_over(const sdtf_query *query, sdtf_index node, sdtf_string *name)
{
    const char *values[2], *end = query->nodes->skeleton.end;
    if (!sdtf_skim(query->nodes, node, values) || !values[0] || *values[0] != '"' ||
        (values[1] && !sdtf_scan_mark(sdtf_scan_mark(values[1], end, '['), end, ']')))
        return false;
    const char *after = sdtf_scan_string(values[0], end);
    if (after)
        *name = sdtf_quoted(values[0], after);
    return after && !sdtf_branch_matches(&query->branch, name);
}

static sdtf_status match_branch(const sdtf_asset *asset, const char *wanted, sdtf_query *query,
                                sdtf_error *error)
{
    if (query->branch_name)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the filter names two branches; give one, with * for a level");
    sdtf_status status = SDTF_OK;
    query->branch_name = sdtf_allocate(asset->context, strlen(wanted) + 1, 1, &status, error);
    if (!query->branch_name ||
        !(query->nodes = sdtf_allocate(asset->context, 1, sizeof *query->nodes, &status, error)))
        return status;
    static const sdtf_string keys[] = {{"name", 4, false}, {"nodes", 5, false}};
    sdtf_skimmer_start(query->nodes, asset, SDTF_NODES);
    sdtf_skimmer_want(query->nodes, keys, SDTF_COUNT(keys));
    query->branch = sdtf_branch_pattern_of(memcpy(query->branch_name, wanted, strlen(wanted) + 1));
    search state = {.error = error};
    status = sdtf_cursor_open(asset, SDTF_NODES, &state.cursor, error);
    if (status != SDTF_OK)
        return status;
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_NODES) && !state.found; i++) {
        sdtf_node node;
        bool other = sdtf_query_passes_over(query, i, &node.name);
        sdtf_cursor_seek(state.cursor, i);
        status = other ? SDTF_OK : sdtf_cursor_node(state.cursor, &node, &state.latest);
        if (!can_go_on(&state, status))
            break;
        if (status == SDTF_OK) {
            sdtf_names_add(&state.names, &node.name);
            state.found = !other && sdtf_branch_matches(&query->branch, &node.name);
        }
    }
    return conclude(&state, "branch", wanted, error);
}

/* The terms of kind SDTF_TERM_TYPE are alternatives, and `first` is one of them. */
static sdtf_status match_hints(const sdtf_asset *asset, const sdtf_term *first,
                               const sdtf_term *end, uint64_t **matches, sdtf_error *error)
{
    search state = {.error = error};
    sdtf_status status =
        sdtf_bits_create(asset->context, sdtf_count(asset, SDTF_TYPE_HINTS), matches, error);
    if (status == SDTF_OK)
        status = sdtf_cursor_open(asset, SDTF_TYPE_HINTS, &state.cursor, error);
    if (status != SDTF_OK)
        return status;
    sdtf_type_hint hint;
    while (can_go_on(&state, status = sdtf_cursor_type_hint(state.cursor, &hint, &state.latest))) {
        if (status != SDTF_OK)
            continue;
        sdtf_names_add(&state.names, &hint.name);
        for (const sdtf_term *term = first; term < end; term++) {
            if (term->kind == SDTF_TERM_TYPE && sdtf_fits_pattern(term->name, &hint.name)) {
                sdtf_bits_add(*matches, hint.index);
                state.found = true;
            }
        }
    }
    return conclude(&state, "type", first->name, error);
}

/* Keeps of `*chosen`, where NULL is all, those that are in `matches`, which it takes. */
static void narrow(uint64_t **chosen, uint64_t *matches, sdtf_index count)
{
    if (!matches)
        return;
    for (sdtf_index word = 0; *chosen && word <= count / 64; word++)
        matches[word] &= (*chosen)[word];
    sdtf_free(*chosen);
    *chosen = matches;
}

/* Whether some attribute has exactly the term's name and its value, if it has one: quotes, stars
 * and all. */
static sdtf_status is_in_asset(const sdtf_asset *asset, sdtf_term literal, bool *out,
                               sdtf_error *error)
{
    sdtf_condition *condition;
    literal.accepted = *literal.sign ? SDTF_EQUAL : SDTF_ANYHOW;
    sdtf_status status = sdtf_condition_open(asset, &literal, &condition, error);
    for (sdtf_index set = 0; status == SDTF_OK && !*out && set < sdtf_count(asset, SDTF_ATTRIBUTES);
         set++) {
        status = sdtf_condition_test(condition, set, out, error);
        /* A bad set is reported where an item needs it. */
        status = sdtf_is_fatal(status) ? status : SDTF_OK;
    }
    sdtf_condition_close(condition);
    return status;
}

static sdtf_status add_condition(const sdtf_asset *asset, const sdtf_term *term, sdtf_query *query,
                                 sdtf_error *error)
{
    sdtf_vector *all = &query->conditions;
    sdtf_status status = sdtf_require_attribute(asset, term->name, error);
    if (status == SDTF_OK)
        status = sdtf_vector_reserve(asset->context, all, 1, sizeof(sdtf_condition *), error);
    bool exact = sdtf_accepts_by_order(term->accepted) || !strchr(term->operand, '*');
    if (status == SDTF_OK && !exact)
        status = is_in_asset(asset, *term, &exact, error);
    if (status != SDTF_OK)
        return status;
    sdtf_condition **added = (sdtf_condition **)all->data + all->count++;
    status = sdtf_condition_open(asset, term, added, error);
    if (status == SDTF_OK)
        (*added)->wildcards = !exact;
    return status;
}

static sdtf_status add_terms(const sdtf_asset *asset, const sdtf_term *terms, size_t count,
                             sdtf_query *query, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    bool has_types = false;
    for (const sdtf_term *term = terms; status == SDTF_OK && term < terms + count; term++) {
        uint64_t *matches = NULL;
        if (term->kind == SDTF_TERM_CONDITION) {
            status = add_condition(asset, term, query, error);
        } else if (term->kind == SDTF_TERM_BRANCH) {
            status = match_branch(asset, term->name, query, error);
        } else if (term->kind == SDTF_TERM_CHUNK) {
            status = match_chunks(asset, term->name, &matches, error);
            narrow(&query->chunks, matches, sdtf_count(asset, SDTF_CHUNKS));
        } else if (!has_types) {
            has_types = true;
            status = match_hints(asset, term, terms + count, &matches, error);
            narrow(&query->hints, matches, sdtf_count(asset, SDTF_TYPE_HINTS));
        }
    }
    return status;
}

static sdtf_status add_where(const sdtf_asset *asset, const char *text, sdtf_query *query,
                             sdtf_error *error)
{
    if (!text)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "a condition of the filter is NULL");
    size_t length = strlen(text), most = length / 2 + 1;
    sdtf_status status = SDTF_OK;
    sdtf_term *terms =
        sdtf_allocate(asset->context, (uint64_t)most * sizeof *terms + 2 * SDTF_TERM_ROOM(length),
                      1, &status, error);
    if (!terms)
        return status;
    char *room = (char *)(terms + most);
    sdtf_term literal = sdtf_read_literally(text, room);
    size_t count = sdtf_read_terms(text, room + SDTF_TERM_ROOM(length), terms);
    bool is_literal = count == 0;
    if (!is_literal) {
        /* Where the readings differ already in the name, the name settles it. */
        sdtf_term sought = literal;
        sought.sign = strcmp(literal.name, terms->name) == 0 ? literal.sign : "";
        status = is_in_asset(asset, sought, &is_literal, error);
    }
    if (is_literal) {
        terms[0] = literal;
        count = 1;
    }
    for (size_t i = 0; status == SDTF_OK && i < count; i++)
        if (!sdtf_term_is_sound(&terms[i]))
            status = SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                               "cannot read the condition \"%s\"; write NAME, or NAME then one of "
                               "= != < <= > >= then a value",
                               text);
    if (status == SDTF_OK)
        status = add_terms(asset, terms, count, query, error);
    sdtf_free(terms);
    return status;
}

sdtf_status sdtf_query_open(const sdtf_asset *asset, const sdtf_filter *filter, sdtf_query *out,
                            sdtf_error *error)
{
    *out = (sdtf_query){.limit = filter && filter->limit ? filter->limit : UINT64_MAX};
    if (!filter)
        return SDTF_OK;
    if (filter->where_count > 0 && !filter->where)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the filter has a where_count but no where");
    out->note = filter->note;
    out->note_user = filter->note_user;
    out->test = filter->test;
    out->test_user = filter->test_user;
    sdtf_status status = SDTF_OK;
    for (size_t i = 0; status == SDTF_OK && i < filter->where_count; i++)
        status = add_where(asset, filter->where[i], out, error);
    const sdtf_term named[] = {{SDTF_TERM_CHUNK, .name = filter->chunk},
                               {SDTF_TERM_BRANCH, .name = filter->branch},
                               {SDTF_TERM_TYPE, .name = filter->type}};
    for (size_t i = 0; status == SDTF_OK && i < sizeof named / sizeof *named; i++)
        status = add_terms(asset, &named[i], named[i].name != NULL, out, error);
    return status;
}

void sdtf_query_close(sdtf_query *query)
{
    for (size_t i = 0; i < query->conditions.count; i++)
        sdtf_condition_close(sdtf_query_condition(query, i));
    sdtf_free(query->conditions.data);
    sdtf_free(query->branch_name);
    sdtf_free(query->nodes);
    sdtf_free(query->hints);
    sdtf_free(query->chunks);
}

sdtf_status sdtf_query_test(const sdtf_query *query, const sdtf_item *item, bool *out,
                            sdtf_error *error)
{
    *out = !query->hints ||
           (item->type_hint != SDTF_NONE && sdtf_bits_has(query->hints, item->type_hint));
    sdtf_status status = SDTF_OK;
    for (size_t i = 0; *out && i < query->conditions.count; i++)
        status = sdtf_condition_test(sdtf_query_condition(query, i), item->attributes, out, error);
    return status;
}
