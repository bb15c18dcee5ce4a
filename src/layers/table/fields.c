/* Which columns a table has, in which order and under which names. */
#include "layers/table/places.h"
#include "layers/table/state.h"
#include "reader/base/sort.h"
#include "reader/base/utf8.h"
#include "reader/json/characters.h"

#include <stdio.h>

enum { REPLACEMENT = 0xfffd, LONGEST_PREFIX = sizeof SDTF_ATTRIBUTE_PREFIX "4294967295." };

static const struct {
    const char *name;
    sdtf_column_type type;
} fixed[SDTF_FIXED_FIELDS] = {
    {"chunk", SDTF_COLUMN_TEXT},          {"branch", SDTF_COLUMN_TEXT},
    {"position", SDTF_COLUMN_INT64},      {"item", SDTF_COLUMN_INT64},
    {"type", SDTF_COLUMN_TEXT},           {"value", SDTF_COLUMN_AUTO},
    {"shape_length", SDTF_COLUMN_DOUBLE}, {"shape_area", SDTF_COLUMN_DOUBLE},
    {"shape_volume", SDTF_COLUMN_DOUBLE}};

/* SDTF_FIXED_FIELDS if the name is none of them. */
static uint32_t fixed_field(const sdtf_string *name)
{
    uint32_t field = 0;
    while (field < SDTF_FIXED_FIELDS && !sdtf_string_equals(name, fixed[field].name))
        field++;
    return field;
}

/* ---- Letter case ---- */

/* The next character, in lower case if it is Latin, Greek or Cyrillic. 0 at the end. */
static uint32_t next_folded(const sdtf_string *name, const char **at)
{
    static const struct {
        uint16_t first, last, step, shift;
    } capitals[] = {{'A', 'Z', 1, 32},     {0xc0, 0xd6, 1, 32},   {0xd8, 0xde, 1, 32},
                    {0x100, 0x136, 2, 1},  {0x139, 0x147, 2, 1},  {0x14a, 0x176, 2, 1},
                    {0x179, 0x17d, 2, 1},  {0x391, 0x3ab, 1, 32}, {0x400, 0x40f, 1, 80},
                    {0x410, 0x42f, 1, 32}, {0, 0, 1, REPLACEMENT}};
    if (*at == name->data + name->size)
        return 0;
    uint32_t code = sdtf_string_next(name, at);
    for (size_t i = 0; i < SDTF_COUNT(capitals); i++)
        if (code >= capitals[i].first && code <= capitals[i].last &&
            (code - capitals[i].first) % capitals[i].step == 0)
            return code + capitals[i].shift;
    return code;
}

static int order_folded(const sdtf_string *a, const sdtf_string *b)
{
    for (const char *left = a->data, *right = b->data;;) {
        uint32_t first = next_folded(a, &left), second = next_folded(b, &right);
        if (first != second || first == 0)
            return (first > second) - (first < second);
    }
}

/* Whether the name starts as a prefix does, in any case. */
static bool looks_prefixed(const sdtf_string *name)
{
    const char *at = name->data;
    for (const char *letter = SDTF_ATTRIBUTE_PREFIX; *letter; letter++)
        if (next_folded(name, &at) != (uint8_t)*letter)
            return false;
    uint32_t code;
    while ((code = next_folded(name, &at)) >= '0' && code <= '9')
        continue;
    return code == '.';
}

/* ---- Finding fields ---- */

/* Where the name belongs in `by_name`. */
static size_t search(const sdtf_table_state *table, const sdtf_string *name, uint32_t *found)
{
    size_t low = 0, high = table->by_name.count;
    *found = SDTF_NONE;
    while (low < high && *found == SDTF_NONE) {
        size_t middle = (low + high) / 2;
        uint32_t field = table->by_name.data[middle];
        int order = sdtf_string_compare(&table->fields.data[field].name, name);
        low = order < 0 ? middle + 1 : low;
        high = order > 0 ? middle : high;
        *found = order == 0 ? field : SDTF_NONE;
    }
    return low;
}

uint32_t sdtf_field_find(const sdtf_table_state *table, const sdtf_string *name)
{
    uint32_t field;
    search(table, name, &field);
    return field;
}

sdtf_status sdtf_field_add(sdtf_table_state *table, const sdtf_string *name, uint32_t *out,
                           sdtf_error *error)
{
    sdtf_context *context = table->asset->context;
    size_t place = search(table, name, out);
    if (*out != SDTF_NONE)
        return SDTF_OK;
    if (table->fields.count == SDTF_MOST_FIELDS)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT,
                         "a table has room for %s attributes of different names; choose columns",
                         sdtf_grouped(SDTF_MOST_FIELDS - SDTF_FIXED_FIELDS).text);
    /* So each column's name leads back to its field. */
    bool prefixed =
        name->size == 0 || fixed_field(name) < SDTF_FIXED_FIELDS || looks_prefixed(name);
    sdtf_field field = {.name = *name, .shown = true, .prefix = prefixed, .rank = UINT64_MAX};
    sdtf_status status = sdtf_vector_reserve(context, &table->by_name.any, 1, sizeof *out, error);
    if (status == SDTF_OK)
        status = sdtf_vector_append(context, &table->fields.any, &field, 1, sizeof field, error);
    if (status != SDTF_OK)
        return status;
    uint32_t *slot = table->by_name.data + place;
    memmove(slot + 1, slot, (table->by_name.count++ - place) * sizeof *slot);
    *out = *slot = (uint32_t)table->fields.count - 1;
    return SDTF_OK;
}

/* ---- The options ---- */

/* Takes "attributes." or "attributes2." and so on from a name, and returns its number. */
static uint32_t take_prefix(const char **name)
{
    const size_t size = strlen(SDTF_ATTRIBUTE_PREFIX);
    if (strncmp(*name, SDTF_ATTRIBUTE_PREFIX, size) != 0)
        return 0;
    const char *at = *name + size;
    uint32_t number = 0;
    for (; sdtf_is_digit(*at) && number < SDTF_MOST_FIELDS; at++)
        number = number * 10 + (uint32_t)(*at - '0');
    if (*at != '.')
        return 0;
    *name = at + 1;
    return number > 1 ? number : 1;
}

/* `text` is the table's own copy of the column's name. */
static sdtf_status ask(sdtf_table_state *table, const char *text, sdtf_column_type type,
                       uint64_t rank, sdtf_error *error)
{
    const char *whole = text;
    uint32_t prefix = take_prefix(&text);
    sdtf_string name = {text, strlen(text), false};
    uint32_t number = prefix ? SDTF_FIXED_FIELDS : fixed_field(&name);
    bool is_fixed = number < SDTF_FIXED_FIELDS;
    if ((unsigned)type > SDTF_COLUMN_TEXT ||
        (is_fixed && type && fixed[number].type && type != fixed[number].type))
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the column \"%.60s\" cannot have that type",
                         whole);
    if (is_fixed ? table->fields.data[number].shown : sdtf_field_find(table, &name) != SDTF_NONE)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the column \"%.60s\" is asked for twice",
                         whole);
    sdtf_status status = is_fixed ? SDTF_OK : sdtf_field_add(table, &name, &number, error);
    if (status != SDTF_OK)
        return status;
    sdtf_field *field = &table->fields.data[number];
    field->shown = true;
    field->type = type ? type : field->type;
    if (!table->all_attributes) {
        field->rank = rank;
        field->prefix = prefix > field->prefix ? prefix : field->prefix;
    }
    return SDTF_OK;
}

sdtf_status sdtf_ask_for_columns(sdtf_table_state *table, const sdtf_table_options *options,
                                 sdtf_error *error)
{
    sdtf_context *context = table->asset->context;
    uint64_t size = 0;
    for (size_t i = 0; i < options->column_count; i++) {
        if (!options->columns || !options->columns[i].name)
            return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the name of a column is NULL");
        size += strlen(options->columns[i].name) + 1;
    }
    sdtf_status status;
    char *at = table->asked = sdtf_allocate(context, size, 1, &status, error);
    table->all_attributes = options->column_count == 0 || options->flags & SDTF_TABLE_ALL_COLUMNS;
    for (uint32_t i = 0; status == SDTF_OK && i < SDTF_FIXED_FIELDS; i++) {
        sdtf_field field = {.name = {fixed[i].name, strlen(fixed[i].name), false},
                            .type = fixed[i].type,
                            .rank = i};
        status = sdtf_vector_append(context, &table->fields.any, &field, 1, sizeof field, error);
    }
    for (size_t i = 0; status == SDTF_OK && i < options->column_count; i++) {
        size_t length = strlen(options->columns[i].name) + 1;
        status = ask(table, memcpy(at, options->columns[i].name, length), options->columns[i].type,
                     i, error);
        at += length;
    }
    for (uint32_t i = 0; status == SDTF_OK && i < SDTF_FIXED_FIELDS; i++) {
        bool possible = i < SDTF_FIELD_LENGTH || options->geometry;
        table->fields.data[i].shown |= table->all_attributes && possible;
        if (table->fields.data[i].shown && !possible)
            return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                             "the column \"%s\" needs a geometry in the options", fixed[i].name);
    }
    return status;
}

/* ---- Settling the columns ---- */

static int by_rank(const void *left, const void *right)
{
    const sdtf_field *a = *(sdtf_field *const *)left, *b = *(sdtf_field *const *)right;
    return a->rank != b->rank ? (a->rank < b->rank ? -1 : 1) : (a > b) - (a < b);
}

/* Among names that are alike, a fixed field comes first, so that it never gets a prefix. */
static int by_claim(const void *left, const void *right)
{
    const sdtf_field *a = *(sdtf_field *const *)left, *b = *(sdtf_field *const *)right;
    int order = order_folded(&a->name, &b->name);
    if (order == 0)
        order = (a->prefix > b->prefix) - (a->prefix < b->prefix);
    if (order == 0)
        order = (fixed_field(&b->name) < SDTF_FIXED_FIELDS) -
                (fixed_field(&a->name) < SDTF_FIXED_FIELDS);
    return order ? order : by_rank(left, right);
}

/* Returns the end of the name, past its NUL. An escape is never shorter than what it becomes. */
static char *write_name(const sdtf_field *field, char *at, const char **own)
{
    if (field->prefix == 1)
        at += snprintf(at, LONGEST_PREFIX, SDTF_ATTRIBUTE_PREFIX ".");
    else if (field->prefix > 1)
        at += snprintf(at, LONGEST_PREFIX, SDTF_ATTRIBUTE_PREFIX "%u.", field->prefix);
    *own = at;
    const sdtf_string *name = &field->name;
    for (const char *next = name->data; next < name->data + name->size;) {
        uint32_t code = sdtf_string_next(name, &next);
        at += sdtf_utf8_write(code ? code : REPLACEMENT, at);
    }
    *at = '\0';
    return at + 1;
}

sdtf_status sdtf_settle_columns(sdtf_table_state *table, sdtf_error *error)
{
    sdtf_context *context = table->asset->context;
    sdtf_status status;
    sdtf_field **shown =
        sdtf_allocate(context, table->fields.count, sizeof(sdtf_field *), &status, error);
    if (!shown)
        return status;
    size_t count = 0;
    uint64_t size = 0;
    for (sdtf_field *each = table->fields.data; each < table->fields.data + table->fields.count;
         each++) {
        each->column = SDTF_NONE;
        if (each->shown)
            shown[count++] = each;
        /* A byte that is not UTF-8, in a name that was asked for, becomes three. */
        size += LONGEST_PREFIX + 3 * (uint64_t)each->name.size;
    }
    sdtf_sort((void *)shown, count, sizeof(sdtf_field *), by_claim);
    for (size_t i = 1; i < count; i++)
        if (shown[i]->prefix <= shown[i - 1]->prefix &&
            order_folded(&shown[i]->name, &shown[i - 1]->name) == 0)
            shown[i]->prefix = shown[i - 1]->prefix + 1;
    sdtf_sort((void *)shown, count, sizeof(sdtf_field *), by_rank);

    sdtf_table_column *columns =
        sdtf_allocate_zeroed(context, count, sizeof *columns, &status, error);
    char *at = table->names = columns ? sdtf_allocate(context, size, 1, &status, error) : NULL;
    for (size_t i = 0; at && i < count; i++) {
        shown[i]->column = (uint32_t)i;
        columns[i] = (sdtf_table_column){.name = at, .type = shown[i]->type};
        at = write_name(shown[i], at, &columns[i].attribute);
        if (shown[i] < table->fields.data + SDTF_FIXED_FIELDS)
            columns[i].attribute = NULL;
    }
    table->shown = (sdtf_table){columns, count, table->rows.count, {0}};
    sdtf_free((void *)shown);
    return status;
}
