/* What a request asks for, and the parameters of its query. Nothing here touches a socket or a
 * file. */
#ifndef SERVE_QUERY_H
#define SERVE_QUERY_H

#include "sdtf.h"

#define SERVE_MOST_CONDITIONS 16
#define SERVE_DEFAULT_LIMIT 100
#define SERVE_MOST_ENTRIES 100000

/* Those from SERVE_ASSETS to SERVE_SEARCH give a slice, and the later ones are slow to make. From
 * SERVE_COLUMNS on they are the page's own. */
typedef enum serve_route {
    SERVE_VIEWER,
    SERVE_FILE,
    SERVE_INFO,
    SERVE_RECORD, /* one record of `array` */
    SERVE_VIEW,
    SERVE_ASSETS,
    SERVE_RECORDS, /* all records of `array` */
    SERVE_CHILD_NODES,
    SERVE_CHILD_ITEMS,
    SERVE_SEARCH,
    SERVE_GLB,
    SERVE_CSV,
    SERVE_TOTALS,
    SERVE_COLUMNS,
    SERVE_MATCHES,
    SERVE_PARTS,
    SERVE_BATCHES,
    SERVE_LEGEND
} serve_route;

typedef struct serve_texts {
    const char *at[SERVE_MOST_CONDITIONS];
    size_t count;
} serve_texts;

/* The parameters of a filter. The library has no term for those from SERVE_TEXT on. */
enum {
    SERVE_CHUNK,
    SERVE_BRANCH,
    SERVE_TYPE,
    SERVE_WHERE,
    SERVE_TEXT,
    SERVE_ITEM,
    SERVE_ONCE,
    SERVE_AT,
    SERVE_FACET,
    SERVE_IS,
    SERVE_BETWEEN,
    SERVE_CONDITIONS
};

/* The texts are decoded, and point into the parsed target. */
typedef struct serve_target {
    serve_route route;
    const char *host; /* only in a target that is a whole URL */
    const char *path; /* of the asset or file; relative, with no empty, dot or hidden segment */
    sdtf_array array;
    sdtf_index index; /* SDTF_NONE if it is too large to be one */
    uint64_t offset, limit, max_value;
    uint64_t find; /* an item; SDTF_NONE if none is named */
    bool download, raw, merge, geometry;
    serve_texts by, attribute, conditions[SERVE_CONDITIONS];
} serve_target;

bool serve_has_own_conditions(const serve_target *target);

#define SERVE_BAD_ESCAPE "a % is not followed by two hexadecimal digits, or stands for NUL"

/* Decodes the query in place, for the route that `out` has. Returns NULL, or what is wrong. */
const char *serve_take_query(char *query, serve_target *out);

/* Ends `text` at the first `separator`, and returns what follows; without one, an empty text. */
char *serve_cut(char *text, char separator);

/* Undoes percent-encoding in place. An escape that is malformed or stands for NUL stays as it is,
 * and makes the result false. */
bool serve_unescape(char *text);

/* Reads digits, and returns what follows them; NULL if there are none. Saturates at UINT64_MAX. */
const char *serve_read_number(const char *text, uint64_t *out);

#endif
