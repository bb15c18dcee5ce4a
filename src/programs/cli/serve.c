/* The serve and view commands. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/serve/listener.h"
#include "programs/system/system.h"
#include "programs/viewer/files.h"
#include "reader/os/os.h"

#define SERVE_PORT 8080

/* An open asset has two descriptors, and its external buffers and the threads need some more. */
#define SPARE_DESCRIPTORS(files, threads) (3 * (files) + 4 * (uint64_t)(threads) + 32)

/* clang-format off */
#define SHARED_FLAGS                                                                               \
    {"host", CLI_TEXT, "ADDRESS", "listen here; 0.0.0.0 is everywhere (default: 127.0.0.1)", 0, 0},\
    {"allow-host", CLI_TEXTS, "NAME", "also answer requests for this Host; may be repeated", 0, 0},\
    {"geometry-memory", CLI_SIZE, "SIZE", "geometry and tables kept once made (default: 512M)", 1, 0},\
    {"log", CLI_SWITCH, NULL, "print a line for each request on standard error", 0, 0}
/* clang-format on */

static const cli_flag serve_flags[] = {
    {"port", CLI_NUMBER, "N", "listen on this port; 0 takes a free one (default: 8080)", 0, 65535},
    SHARED_FLAGS,
    {"cors", CLI_TEXTS, "ORIGIN", "let pages of this origin, or *, read; may be repeated", 0, 0},
    {"max-age", CLI_NUMBER, "SECONDS", "let caches reuse a reply this long (default: 0)", 0,
     INT32_MAX},
    {"threads", CLI_NUMBER, "N", "carry connections on N threads (default, or 0: one a core)", 0,
     1024},
    {"max-connections", CLI_NUMBER, "N", "connections at once (default: 4096)", 1, 1000000},
    {"idle-timeout", CLI_NUMBER, "SECONDS", "close a silent connection (default: 60)", 1, 86400},
    {"reply-memory", CLI_SIZE, "SIZE",
     "memory of inflated views and large slices in flight (default: 256M)", 1, 0},
    {"cache-files", CLI_NUMBER, "N", "files kept open (default: 256)", 1, 100000},
    {"cache-memory", CLI_SIZE, "SIZE", "memory of the assets kept open (default: 2G)", 1, 0},
    {0}};

static const cli_flag view_flags[] = {
    {"port", CLI_NUMBER, "N", "listen on this port (default: a free one)", 0, 65535},
    SHARED_FLAGS,
    {"no-browser", CLI_SWITCH, NULL, "only print the address", 0, 0},
    {0}};

/* A browser sends scheme://host[:port] in lower case, so any other text could never match. */
static bool is_origin(const char *text)
{
    const char *host = strstr(text, "://");
    for (const char *at = text; *at; at++)
        if (*at <= ' ' || *at > '~' || (*at >= 'A' && *at <= 'Z'))
            return false;
    return strcmp(text, "*") == 0 || (host && host[3] && !strchr(host + 3, '/'));
}

static int check_names(const serve_site *site, const cli_call *call)
{
    for (const char *const *origin = site->origins; *origin; origin++)
        if (!is_origin(*origin))
            return cli_usage(
                call, "--cors takes * or an origin such as https://example.com, not '%s'", *origin);
    for (const char *const *host = site->hosts; *host; host++)
        if (!serve_host_is(*host, *host) || strpbrk(*host, "/*, "))
            return cli_usage(call, "--allow-host takes one name such as example.com, not '%s'",
                             *host);
    return CLI_OK;
}

/* Free its cache whatever the exit status. */
static int init_site(serve_site *site, const cli_call *call)
{
    *site = (serve_site){.options = call->options,
                         .most_held = cli_number(call, "reply-memory", UINT64_C(256) << 20),
                         .store.most = cli_number(call, "geometry-memory", UINT64_C(512) << 20),
                         .hosts = cli_texts(call, "allow-host"),
                         .origins = cli_texts(call, "cors")};
    site->options.threads = 1;
    serve_cache_init(&site->cache, cli_number(call, "cache-files", 256),
                     cli_number(call, "cache-memory", UINT64_C(2) << 30));
    uint64_t age = cli_number(call, "max-age", 0);
    if (age > 0)
        snprintf(site->cache_control, sizeof site->cache_control, "max-age=%" PRIu64, age);
    else
        strcpy(site->cache_control, "no-cache");
    return check_names(site, call);
}

/* Raises the limit on descriptors, and lowers the site's bounds to what that leaves room for. */
static unsigned fit_descriptors(const cli_call *call, serve_cache *cache)
{
    uint64_t wanted = cli_number(call, "max-connections", 4096);
    uint64_t room = system_raise_descriptor_limit();
    if (cache->most_files > room / 8 + 1)
        cache->most_files = room / 8 + 1;
    uint64_t spare = SPARE_DESCRIPTORS(cache->most_files, call->options.threads);
    uint64_t fitting = room > spare ? room - spare : 1;
    if (fitting < wanted && cli_has(call, "max-connections"))
        console_note(NULL, "the limit on open files leaves room for %" PRIu64 " connections",
                     fitting);
    return (unsigned)(fitting < wanted ? fitting : wanted);
}

static void open_browser(const char *url)
{
    const char *program;
    int failure = system_open_browser(url, &program);
    if (failure)
        console_note(program, "%s; open the address in a browser yourself", system_reason(failure));
}

static int run_site(const cli_call *call, serve_site *site, const char *name, bool viewing)
{
    serve_listener listener;
    serve_daemon daemon = {.site = site,
                           .threads = call->options.threads,
                           .idle_seconds = (unsigned)cli_number(call, "idle-timeout", 60),
                           .most_connections = fit_descriptors(call, &site->cache),
                           .logs = cli_has(call, "log")};
    const char *host = cli_has(call, "host") ? cli_text(call, "host") : "127.0.0.1";
    unsigned port = (unsigned)cli_number(call, "port", viewing ? 0 : SERVE_PORT);
    int status = serve_listen(&listener, host, port);
    if (status == CLI_OK) {
        site->checks_host = listener.loopback || *site->hosts;
        site->address = listener.host;
        site->name = host;
        status = serve_daemon_start(&daemon);
    }
    if (status == CLI_OK) {
        render_format(call->out, "%s\n", listener.url);
        render_flush(call->out);
        if (system_is_terminal(STDERR_FILENO))
            console_note(name, "serving until Ctrl-C");
        if (viewing && !cli_has(call, "no-browser"))
            open_browser(listener.url);
        serve_until_signal(&listener, &daemon);
        serve_daemon_stop(&daemon);
    }
    serve_listener_close(&listener);
    return status;
}

static int run_serve(const cli_call *call)
{
    const char *folder = call->operands[0];
    serve_site site;
    int status = init_site(&site, call);
    int failure = status == CLI_OK ? serve_root_init(&site.cache.root, folder, NULL) : 0;
    if (failure)
        status = console_fail(folder, "%s%s", system_reason(failure),
                              failure == ENOTDIR ? "; 'sdtf view' serves one file" : "");
    if (status == CLI_OK)
        status = run_site(call, &site, folder, false);
    serve_cache_free(&site.cache);
    return status;
}

/* A local file goes through the cache, so that the page shows it anew once it is replaced. It is
 * read here first, so that a bad one is reported in the terminal. */
static int view_file(const cli_call *call, serve_site *site, const char *file)
{
    const char *name = file + sdtf_os_folder_length(file);
    sdtf_os_path folder;
    snprintf(folder.text, sizeof folder, "%.*s.", (int)(name - file), file);
    int failure = serve_root_init(&site->cache.root, folder.text, name);
    if (failure)
        return console_fail(file, "%s", system_reason(failure));
    serve_entry *entry = NULL;
    sdtf_error error;
    sdtf_status status =
        serve_cache_get(&site->cache, name, serve_cache_moment(&site->cache), &entry, &error);
    if (status == SDTF_OK)
        status = serve_entry_load(entry, &site->options, &error);
    serve_entry_release(entry);
    return status == SDTF_OK ? run_site(call, site, file, true) : cli_error(file, &error);
}

static int view_input(const cli_call *call, serve_site *site, const char *file)
{
    cli_call unmapped = *call;
    unmapped.options.flags |= SDTF_NO_MAP;
    cli_input input;
    int status = cli_open(&unmapped, file, CLI_NEED_ALL, &input);
    if (status == CLI_OK) {
        const char *name = input.name + sdtf_os_folder_length(input.name);
        if (!serve_names_asset(name) || serve_is_hidden(name))
            name = "asset";
        sdtf_error error;
        sdtf_source *source = input.source;
        input.source = NULL;
        status = serve_entry_adopt(name, input.asset, source, &site->cache.fixed, &error) == SDTF_OK
                     ? run_site(call, site, input.name, true)
                     : cli_error(input.name, &error);
    }
    serve_entry_release(site->cache.fixed);
    site->cache.fixed = NULL;
    cli_close(&input);
    return status;
}

static int run_view(const cli_call *call)
{
    const char *file = call->operands[0];
    sdtf_os_info found;
    bool exists = strcmp(file, "-") != 0 && sdtf_os_examine(-1, file, &found) == 0;
    if (exists && found.folder)
        return console_fail(file, "%s; 'sdtf serve' shows a folder", system_reason(EISDIR));
    bool plain = exists && found.regular && !serve_is_hidden(file + sdtf_os_folder_length(file)) &&
                 !cli_has(call, "allow-network");
    serve_site site;
    int status = init_site(&site, call);
    if (viewer_file_count == 0)
        console_note(NULL, "this build has no viewer, which needs Node.js; only /api/ is served");
    if (status == CLI_OK)
        status = plain ? view_file(call, &site, file) : view_input(call, &site, file);
    serve_cache_free(&site.cache);
    return status;
}

const cli_command cli_command_serve = {
    .name = "serve",
    .summary = "serve a folder of assets over HTTP",
    .operands = "DIR",
    .description =
        "Serves the sdTF and gs-JSON files below DIR, and prints its address. / is the viewer, "
        "/api/ lists the assets, /files/PATH is a file itself, and /api/PATH/info, "
        "/api/PATH/items/N and /api/PATH/views/N give what info --json, get and cat do. "
        "/api/PATH/geometry.glb is the geometry, as convert writes it.\n"
        "Only this machine can connect unless --host says otherwise. There is no login: whoever "
        "can connect can read every file below DIR whose name does not start with a dot. SIGTERM "
        "or Ctrl-C ends it.",
    .flags = serve_flags,
    .groups = CLI_LIMITS,
    .examples =
        (const cli_example[]){
            {"sdtf serve models", "serve a folder at http://127.0.0.1:8080/"},
            {"sdtf serve models --host 0.0.0.0 --cors '*'", "let any machine and any page read it"},
            {0}},
    .run = run_serve};

const cli_command cli_command_view = {
    .name = "view",
    .summary = "show an asset in a browser",
    .operands = "FILE",
    .description =
        "Serves one sdTF or gs-JSON file, prints the address, and opens it with $BROWSER "
        "or the desktop's browser. The page has the tree, the values and a 3D view, and "
        "needs no network. SIGTERM or Ctrl-C ends it.",
    .flags = view_flags,
    .groups = CLI_READS,
    .examples = (const cli_example[]){{"sdtf view tower.sdtf", "look inside an asset"},
                                      {"sdtf view tower.sdtf --port 8080 --no-browser",
                                       "the same at a fixed address, as through ssh -L"},
                                      {0}},
    .run = run_view};
