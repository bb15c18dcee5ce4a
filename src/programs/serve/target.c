#include "programs/serve/target.h"

#include <ctype.h>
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

static const char no_route[] = "there is no such route; / is the viewer, /api/ lists the assets, "
                               "and /files/PATH is a file";
static const char no_ending[] = "there is no such route; an asset's path is followed by /info, "
                                "/chunks, /nodes, /items, /views, /typeHints, /totals, "
                                "/items.csv or /geometry.glb";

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
        return refuse(400, SERVE_BAD_ESCAPE, problem);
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
        if (!isdigit((unsigned char)end[-1]))
            return NULL;
        while (end > text && isdigit((unsigned char)end[-1]))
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

unsigned serve_parse_target(char *text, serve_target *out, const char **problem)
{
    *out = (serve_target){.limit = SERVE_DEFAULT_LIMIT, .find = SDTF_NONE};
    char *query = serve_cut(text, '?');
    if (*text == '/') {
        text++;
    } else if (strncasecmp(text, "http://", 7) == 0) {
        out->host = text + 7;
        text = serve_cut(text + 7, '/');
    } else {
        return refuse(400, "the target does not start with a slash", problem);
    }
    unsigned status = take_route(text, out, problem);
    /* As with any static server, a file's query may hold anything, such as a proxy's signature. */
    if (status != 0 || out->route == SERVE_VIEWER || out->route == SERVE_FILE)
        return status;
    *problem = serve_take_query(query, out);
    return *problem ? 400 : 0;
}
