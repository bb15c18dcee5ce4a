#include "programs/serve/target.h"

#include "reader/base/hex.h"

#include <stddef.h>
#include <string.h>
#include <strings.h>

/* What may follow an asset's path; # stands for an index. The first that fits the end of the
 * target counts, so longer ones come first. */
static const struct ending {
    const char *pattern;
    serve_route route;
    sdtf_array array;
} endings[] = {
    {"/items/#", SERVE_RECORD, SDTF_ITEMS},
    {"/views/#", SERVE_VIEW, SDTF_VIEWS},
    {"/chunks/#", SERVE_RECORD, SDTF_CHUNKS},
    {"/nodes/#", SERVE_RECORD, SDTF_NODES},
    {"/chunks/#/nodes", SERVE_CHILD_NODES, SDTF_CHUNKS},
    {"/chunks/#/items", SERVE_CHILD_ITEMS, SDTF_CHUNKS},
    {"/nodes/#/nodes", SERVE_CHILD_NODES, SDTF_NODES},
    {"/nodes/#/items", SERVE_CHILD_ITEMS, SDTF_NODES},
    {"/info", SERVE_INFO, SDTF_CHUNKS},
    {"/items", SERVE_SEARCH, SDTF_ITEMS},
    {"/chunks", SERVE_RECORDS, SDTF_CHUNKS},
    {"/nodes", SERVE_RECORDS, SDTF_NODES},
    {"/views", SERVE_RECORDS, SDTF_VIEWS},
    {"/typeHints", SERVE_RECORDS, SDTF_TYPE_HINTS},
    {"/geometry.glb", SERVE_GLB, SDTF_ITEMS},
    {"/items.csv", SERVE_CSV, SDTF_ITEMS},
    {"/totals", SERVE_TOTALS, SDTF_ITEMS},
    {"/page/columns", SERVE_COLUMNS, SDTF_ITEMS},
    {"/page/matches", SERVE_MATCHES, SDTF_ITEMS},
    {"/page/parts", SERVE_PARTS, SDTF_ITEMS},
    {"/page/batches", SERVE_BATCHES, SDTF_ITEMS},
    {"/page/legend", SERVE_LEGEND, SDTF_ITEMS},
};

static const char bad_escape[] = "a % is not followed by two hexadecimal digits, or stands for NUL";
static const char no_route[] = "there is no such route; / is the viewer, /api/ lists the assets, "
                               "and /files/PATH is a file";
static const char no_ending[] = "there is no such route; an asset's path is followed by /info, "
                                "/chunks, /nodes, /items, /views, /typeHints, /totals, "
                                "/items.csv or /geometry.glb";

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

static bool is_dots(const char *segment, size_t size)
{
    return size <= 2 && strspn(segment, ".") == size;
}

bool serve_is_hidden(const char *path)
{
    while (*path) {
        size_t size = strcspn(path, "/");
        if (*path == '.' && !is_dots(path, size))
            return true;
        path += size + (path[size] != '\0');
    }
    return false;
}

static unsigned refuse(unsigned status, const char *reason, const char **problem)
{
    *problem = reason;
    return status;
}

static unsigned take_path(char *path, serve_target *out, const char **problem)
{
    if (!serve_unescape(path))
        return refuse(400, bad_escape, problem);
    for (const char *segment = path;; segment++) {
        size_t size = strcspn(segment, "/");
        if (size == 0)
            return refuse(404, "the path has an empty segment", problem);
        if (is_dots(segment, size))
            return refuse(403, "a path may not have . or .. as a segment", problem);
        segment += size;
        if (!*segment)
            break;
    }
    if (serve_is_hidden(path))
        return refuse(404, "names that start with a dot are not served", problem);
    out->path = path;
    return 0;
}

/* Where `pattern` begins, if it is the end of the text and something comes before it. */
static char *match_ending(const char *text, char *end, const char *pattern, uint64_t *index)
{
    for (size_t left = strlen(pattern); left > 0; left--) {
        if (end == text)
            return NULL;
        if (pattern[left - 1] != '#') {
            if (*--end != pattern[left - 1])
                return NULL;
            continue;
        }
        if (!is_digit(end[-1]))
            return NULL;
        while (end > text && is_digit(end[-1]))
            end--;
        serve_read_number(end, index);
    }
    return end > text ? end : NULL;
}

static unsigned take_api(char *text, serve_target *out, const char **problem)
{
    if (!*text) {
        out->route = SERVE_ASSETS;
        return 0;
    }
    char *end = text + strlen(text);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        uint64_t index = 0;
        char *ending = match_ending(text, end, endings[i].pattern, &index);
        if (!ending)
            continue;
        *ending = '\0';
        out->route = endings[i].route;
        out->array = endings[i].array;
        out->index = index < SDTF_NONE ? (sdtf_index)index : SDTF_NONE;
        return take_path(text, out, problem);
    }
    return refuse(404, no_ending, problem);
}

static char *after(char *text, const char *prefix)
{
    size_t size = strlen(prefix);
    return strncmp(text, prefix, size) == 0 ? text + size : NULL;
}

/* `text` is what follows the first slash. */
static unsigned take_route(char *text, serve_target *out, const char **problem)
{
    char *rest = after(text, "api");
    if (rest && (!*rest || *rest == '/'))
        return take_api(rest + (*rest == '/'), out, problem);
    rest = after(text, "files/");
    if (rest) {
        out->route = SERVE_FILE;
        return take_path(rest, out, problem);
    }
    out->route = SERVE_VIEWER;
    rest = after(text, "viewer/");
    if (rest)
        return take_path(rest, out, problem);
    out->path = "index.html";
    return *text ? refuse(404, no_route, problem) : 0;
}

#define UNKNOWN "unknown parameter; this route takes: "
#define SLICES "offset, limit, maxValue"
#define FILTERS "chunk, branch, type, where, text, item, at, facet, is, between"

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
    [SERVE_MATCHES] = UNKNOWN "find, " FILTERS,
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
    return "download, raw, merge and geometry take no value, or 1, 0, true or false";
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

/* Ends `text` at the first `separator`, and returns what follows; without one, an empty text. */
static char *cut(char *text, char separator)
{
    char *at = strchrnul(text, separator);
    if (*at)
        *at++ = '\0';
    return at;
}

static const char *take_query(char *query, serve_target *out)
{
    const char *problem = NULL;
    while (*query && !problem) {
        char *name = query;
        query = cut(query, '&');
        if (!*name)
            continue;
        char *value = cut(name, '=');
        for (char *plus = strchr(value, '+'); plus; plus = strchr(plus, '+'))
            *plus = ' ';
        problem = serve_unescape(value) ? take_parameter(name, value, out) : bad_escape;
    }
    if (out->limit > SERVE_MOST_ENTRIES)
        out->limit = SERVE_MOST_ENTRIES;
    return problem ? problem : check_together(out);
}

unsigned serve_parse_target(char *text, serve_target *out, const char **problem)
{
    *out = (serve_target){.limit = SERVE_DEFAULT_LIMIT, .find = SDTF_NONE};
    char *query = cut(text, '?');
    if (*text == '/') {
        text++;
    } else if (strncasecmp(text, "http://", 7) == 0) {
        out->host = text + 7;
        text = cut(text + 7, '/');
    } else {
        return refuse(400, "the target does not start with a slash", problem);
    }
    unsigned status = take_route(text, out, problem);
    /* As with any static server, a file's query may hold anything, such as a proxy's signature. */
    if (status != 0 || out->route == SERVE_VIEWER || out->route == SERVE_FILE)
        return status;
    *problem = take_query(query, out);
    return *problem ? 400 : 0;
}
