#include "programs/serve/query.h"

#include "reader/base/hex.h"

#include <stddef.h>
#include <string.h>

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

const char *serve_read_number(const char *text, uint64_t *out)
{
    if (!is_digit(*text))
        return NULL;
    for (*out = 0; is_digit(*text); text++) {
        unsigned digit = (unsigned)(*text - '0');
        *out = *out > (UINT64_MAX - digit) / 10 ? UINT64_MAX : *out * 10 + digit;
    }
    return text;
}

bool serve_unescape(char *text)
{
    bool sound = true;
    char *to = text;
    for (; *text; text++) {
        int high = *text == '%' ? sdtf_hex_value(text[1]) : -1;
        int low = high < 0 ? -1 : sdtf_hex_value(text[2]);
        if (low < 0 || high + low == 0) {
            sound &= *text != '%';
            *to++ = *text;
        } else {
            *to++ = (char)(high * 16 + low);
            text += 2;
        }
    }
    *to = '\0';
    return sound;
}

#define UNKNOWN "unknown parameter; this route takes: "
#define SLICES "offset, limit, maxValue"
#define FILTERS "chunk, branch, type, where, text, item, once, at, facet, is, between"

/* A misspelled name would silently give the wrong items or bytes, so a route takes only its own. */
static const char *const refusals[] = {
    [SERVE_INFO] = "unknown parameter; this route takes none",
    [SERVE_RECORD] = UNKNOWN "maxValue",
    [SERVE_VIEW] = UNKNOWN "download, raw",
    [SERVE_ASSETS] = UNKNOWN SLICES,
    [SERVE_RECORDS] = UNKNOWN SLICES,
    [SERVE_CHILD_NODES] = UNKNOWN SLICES,
    [SERVE_CHILD_ITEMS] = UNKNOWN SLICES,
    [SERVE_SEARCH] = UNKNOWN SLICES ", " FILTERS,
    [SERVE_GLB] = UNKNOWN "merge, " FILTERS,
    [SERVE_CSV] = UNKNOWN FILTERS,
    [SERVE_TOTALS] = UNKNOWN "offset, limit, by, attribute, geometry, " FILTERS,
    [SERVE_COLUMNS] = "unknown parameter; this route takes none",
    [SERVE_MATCHES] = UNKNOWN "find, limit, " FILTERS,
    [SERVE_PARTS] = "unknown parameter; this route takes none",
    [SERVE_BATCHES] = UNKNOWN "offset, limit",
    [SERVE_LEGEND] = UNKNOWN "by",
};

static bool is_listed(const char *name, const char *refusal)
{
    for (const char *at = strchr(refusal, ':'); at; at = strchr(at, ',')) {
        at += 2;
        if (strcspn(at, ",") == strlen(name) && strncmp(at, name, strlen(name)) == 0)
            return true;
    }
    return false;
}

static const char *take_number(const char *text, void *member)
{
    const char *end = serve_read_number(text, member);
    return end && !*end ? NULL : "offset, limit, maxValue and find take a whole number";
}

static const char *take_size(const char *text, void *member)
{
    const char *problem = take_number(text, member);
    return problem || *(uint64_t *)member > 0 ? problem : "maxValue takes a number above 0";
}

static const char *take_switch(const char *text, void *member)
{
    bool *out = member;
    *out = !*text || strcmp(text, "1") == 0 || strcmp(text, "true") == 0;
    if (*out || strcmp(text, "0") == 0 || strcmp(text, "false") == 0)
        return NULL;
    return "download, raw, merge, geometry and once take no value, or 1, 0, true or false";
}

static const char *take_another(const char *text, void *member)
{
    serve_texts *out = member;
    if (out->count == SERVE_MOST_CONDITIONS)
        return "type, where, text, is and by can each be given 16 times at most";
    out->at[out->count++] = text;
    return NULL;
}

static const char *take_once(const char *text, void *member)
{
    if (((serve_texts *)member)->count > 0)
        return "chunk, branch, item, at, facet, between and attribute can each be given once";
    return take_another(text, member);
}

static const char *take_flag(const char *text, void *member)
{
    bool on;
    const char *problem = take_switch(text, &on);
    *(serve_texts *)member = (serve_texts){{text}, on};
    return problem;
}

static const char *take_list(const char *text, void *member)
{
    uint64_t number;
    const char *end = serve_read_number(text, &number);
    while (end && *end == ',')
        end = serve_read_number(end + 1, &number);
    return end && !*end ? take_once(text, member) : "item and at take numbers, such as 0,12";
}

static const struct parameter {
    const char *name;
    const char *(*take)(const char *text, void *member);
    size_t member;
} parameters[] = {
    {"offset", take_number, offsetof(serve_target, offset)},
    {"limit", take_number, offsetof(serve_target, limit)},
    {"maxValue", take_size, offsetof(serve_target, max_value)},
    {"find", take_number, offsetof(serve_target, find)},
    {"download", take_switch, offsetof(serve_target, download)},
    {"raw", take_switch, offsetof(serve_target, raw)},
    {"merge", take_switch, offsetof(serve_target, merge)},
    {"geometry", take_switch, offsetof(serve_target, geometry)},
    {"by", take_another, offsetof(serve_target, by)},
    {"attribute", take_once, offsetof(serve_target, attribute)},
    {"chunk", take_once, offsetof(serve_target, conditions[SERVE_CHUNK])},
    {"branch", take_once, offsetof(serve_target, conditions[SERVE_BRANCH])},
    {"type", take_another, offsetof(serve_target, conditions[SERVE_TYPE])},
    {"where", take_another, offsetof(serve_target, conditions[SERVE_WHERE])},
    {"text", take_another, offsetof(serve_target, conditions[SERVE_TEXT])},
    {"item", take_list, offsetof(serve_target, conditions[SERVE_ITEM])},
    {"once", take_flag, offsetof(serve_target, conditions[SERVE_ONCE])},
    {"at", take_list, offsetof(serve_target, conditions[SERVE_AT])},
    {"facet", take_once, offsetof(serve_target, conditions[SERVE_FACET])},
    {"is", take_another, offsetof(serve_target, conditions[SERVE_IS])},
    {"between", take_once, offsetof(serve_target, conditions[SERVE_BETWEEN])},
};

static const char *take_parameter(const char *name, const char *value, serve_target *out)
{
    const char *refusal = refusals[out->route];
    for (size_t i = 0; i < sizeof parameters / sizeof *parameters; i++)
        if (strcmp(name, parameters[i].name) == 0 && is_listed(name, refusal))
            return parameters[i].take(value, (char *)out + parameters[i].member);
    return refusal;
}

static const char *check_together(const serve_target *target)
{
    const serve_texts *given = target->conditions;
    if (target->raw && target->download)
        return "download and raw exclude each other";
    if (target->geometry && target->attribute.count > 0)
        return "geometry and attribute exclude each other";
    if (target->route == SERVE_LEGEND && target->by.count != 1)
        return "a legend needs one by";
    if ((given[SERVE_FACET].count > 0) != (given[SERVE_IS].count + given[SERVE_BETWEEN].count > 0))
        return "facet needs is or between, and they need it";
    return NULL;
}

bool serve_has_own_conditions(const serve_target *target)
{
    size_t count = 0;
    for (size_t kind = SERVE_TEXT; kind < SERVE_CONDITIONS; kind++)
        count += target->conditions[kind].count;
    return count > 0;
}

char *serve_cut(char *text, char separator)
{
    char *at = text + strcspn(text, (char[]){separator, '\0'});
    if (*at)
        *at++ = '\0';
    return at;
}

const char *serve_take_query(char *query, serve_target *out)
{
    const char *problem = NULL;
    while (*query && !problem) {
        char *name = query;
        query = serve_cut(query, '&');
        if (!*name)
            continue;
        char *value = serve_cut(name, '=');
        for (char *plus = strchr(value, '+'); plus; plus = strchr(plus, '+'))
            *plus = ' ';
        problem = serve_unescape(value) ? take_parameter(name, value, out) : SERVE_BAD_ESCAPE;
    }
    if (out->limit > SERVE_MOST_ENTRIES)
        out->limit = SERVE_MOST_ENTRIES;
    return problem ? problem : check_together(out);
}
