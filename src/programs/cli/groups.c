#include "programs/cli/groups.h"

#include "programs/cli/report.h"
#include "reader/os/os.h"

#define MOST_THREADS 1024

static const cli_flag filter_flags[] = {
    {"chunk", CLI_TEXT, "NAME", "only this chunk: its index, name or Name attribute", 0, 0},
    {"branch", CLI_TEXT, "PATH", "only this branch: [0,1] or {0;1}, with * for a level", 0, 0},
    {"type", CLI_TEXT, "HINT", "only items of this type, with * for any text", 0, 0},
    {"where", CLI_TEXTS, "TEST",
     "only items that pass, as in the viewer: 'Floor>3 and Floor<6', 'Name=\"Slab 4\"', "
     "'Layer=Walls*', has:Area; the operators are = != < <= > >=; may be repeated",
     0, 0},
    {"limit", CLI_NUMBER, "N", "at most N items", 1, 0},
    {0}};

static const cli_flag shape_flags[] = {
    {"tolerance", CLI_TEXT, "X",
     "how far lines and triangles may lie from a curved shape (default: by its size)", 0, 0},
    {"angle", CLI_TEXT, "DEGREES",
     "how far a curve or surface may turn in one step, up to 90 (default: 7.5, or 45 with "
     "--tolerance)",
     0, 0},
    {"remesh", CLI_SWITCH, NULL, "mesh breps and extrusions even if Rhino stored a mesh", 0, 0},
    {"edges", CLI_SWITCH, NULL, "draw the edges of breps, extrusions and surfaces too", 0, 0},
    {"subd-level", CLI_NUMBER, "N", "subdivide a SubD N times (default: by the tolerance)", 1, 10},
    {"max-triangles", CLI_SIZE, "N", "give up meshing an object at so many (default: 10 million)",
     1, 0},
    {"max-vertices", CLI_SIZE, "N", "skip an item with more vertices (default: 50 million)", 1, 0},
    {"max-instances", CLI_SIZE, "N", "skip an item with more instances (default: a million)", 1, 0},
    {0}};

static const cli_flag input_flags[] = {
    {"threads", CLI_NUMBER, "N", "use N threads (default, or 0: one a core)", 0, MOST_THREADS},
    {"no-map", CLI_SWITCH, NULL, "read files instead of mapping them, as for a network drive", 0,
     0},
    {"no-index", CLI_SWITCH, NULL, "read as if the file had no stored index", 0, 0},
    {"allow-outside", CLI_SWITCH, NULL, "let a buffer name a file outside the asset's folder", 0,
     0},
    {"folder", CLI_PATH, "DIR", "look for external buffers here, as for a piped asset", 0, 0},
    {0}};

static const cli_flag network_flags[] = {
    {"allow-network", CLI_SWITCH, NULL,
     "let a buffer name a URL, or, in a remote asset, another origin", 0, 0},
    {"header", CLI_TEXTS, "LINE", "send this header, as 'Name: value'; may be repeated", 0, 0},
    {"token", CLI_TEXT, "TOKEN",
     "send this bearer token (default: $SDTF_TOKEN, to the server that $SDTF_TOKEN_ORIGIN names)",
     0, 0},
    {"origin", CLI_TEXT, "URL", "send the token and headers only there (default: FILE's origin)", 0,
     0},
    {"ca-file", CLI_PATH, "FILE", "trust these certificates in place of the system's", 0, 0},
    {"timeout", CLI_NUMBER, "SECONDS", "give up on a server that is silent this long (default: 30)",
     1, 86400},
    {"retries", CLI_NUMBER, "N", "try a failed request up to N more times (default: 3)", 0, 100},
    {"max-download", CLI_SIZE, "SIZE",
     "bytes to take from a server that ignores ranges (default: 4G)", 1, 0},
    {0}};

static const cli_flag limit_flags[] = {
    {"max-depth", CLI_SIZE, "N", "nesting of JSON arrays and objects (default: 256)", 1, 0},
    {"max-inflated", CLI_SIZE, "SIZE", "bytes of one inflated view or file (default: 1G)", 1, 0},
    {"max-visits", CLI_SIZE, "N",
     "steps through the trees (default: a million plus the content's bytes)", 1, 0},
    {"max-memory", CLI_SIZE, "SIZE", "bytes allocated for one asset (default: 8G)", 1, 0},
    {0}};

const cli_section cli_groups[] = {
    {"Filters", CLI_FILTERS, filter_flags},
    {"Geometry", CLI_SHAPES, shape_flags},
    {"Input", CLI_INPUT, input_flags},
    {"Network", CLI_NETWORK, network_flags},
    {"Limits (each takes K, M or G after the number, or 'unlimited')", CLI_LIMITS, limit_flags},
    {0}};

const cli_flag *cli_next_flag(cli_flag_list *list)
{
    if (!list->started)
        list->next = list->command->flags;
    list->started = true;
    while (!list->next || !list->next->name) {
        const cli_section *section = list->section ? list->section + 1 : cli_groups;
        if (!section->title)
            return NULL;
        list->section = section;
        list->next = list->command->groups & section->group ? section->flags : NULL;
    }
    return list->next++;
}

void cli_apply_groups(cli_call *call, sdtf_filter *filter)
{
    uint32_t threads = (uint32_t)cli_number(call, "threads", 0);
    threads = threads ? threads : sdtf_os_cores();
    call->options = (sdtf_options){
        .flags = (cli_has(call, "no-map") ? SDTF_NO_MAP : 0) |
                 (cli_has(call, "no-index") ? SDTF_NO_INDEX : 0) |
                 (cli_has(call, "allow-outside") ? SDTF_ALLOW_OUTSIDE : 0),
        .threads = threads < MOST_THREADS ? threads : MOST_THREADS,
        .folder = cli_text(call, "folder"),
        .limits = {.max_depth = cli_number(call, "max-depth", 0),
                   .max_inflated = cli_number(call, "max-inflated", 0),
                   .max_visits = cli_number(call, "max-visits", 0),
                   .max_memory = cli_number(call, "max-memory", 0),
                   .max_findings = cli_number(call, "max-findings", 0)},
    };
    if (!(call->command->groups & CLI_FILTERS))
        return;
    *filter = (sdtf_filter){
        .chunk = cli_text(call, "chunk"),
        .branch = cli_text(call, "branch"),
        .type = cli_text(call, "type"),
        .where = cli_texts(call, "where"),
        .where_count = (size_t)cli_number(call, "where", 0),
        .limit = cli_number(call, "limit", 0),
        .note = cli_pass_note,
    };
    if (filter->chunk || filter->branch || filter->type || filter->where_count || filter->limit)
        call->filter = filter;
}
