#include "programs/serve/routes.h"

#include <stdio.h>

#include "programs/serve/bytes.h"
#include "programs/serve/listing.h"
#include "programs/serve/made/made.h"
#include "programs/serve/records.h"

#define METHODS "GET, HEAD, OPTIONS"

/* A page elsewhere can make its own name resolve to 127.0.0.1, and then read this server as its
 * own origin. Only the Host gives that away. */
static bool host_is_allowed(const serve_site *site, const char *host)
{
    if (!site->checks_host || !host || serve_host_is_loopback(host))
        return true;
    for (const char *const *each = site->hosts; *each; each++)
        if (serve_host_is(host, *each))
            return true;
    return serve_host_is(host, site->address) || serve_host_is(host, site->name);
}

bool serve_screen(serve_exchange *exchange, char *target)
{
    const serve_headers *headers = &exchange->headers;
    const char *problem = NULL;
    unsigned status = serve_parse_target(target, &exchange->target, &problem);
    if (headers->several_hosts) {
        serve_refuse(exchange, 400, "the request has several Host headers");
    } else if (!host_is_allowed(exchange->site, headers->host) ||
               !host_is_allowed(exchange->site, exchange->target.host)) {
        serve_refuse(exchange, 403, "the Host is not this server's; --allow-host adds a name");
    } else if (strcmp(exchange->method, "GET") != 0 && strcmp(exchange->method, "HEAD") != 0) {
        if (strcmp(exchange->method, "OPTIONS") == 0)
            exchange->reply.status = 204;
        else
            serve_refuse(exchange, 405, "the methods are " METHODS);
        serve_add_field(exchange, "Allow", METHODS);
    } else if (headers->has_body) {
        serve_refuse(exchange, 400, "a request may not have a body");
    } else if (status != 0) {
        serve_refuse(exchange, status, problem);
    } else {
        return false;
    }
    serve_finish_reply(exchange);
    return true;
}

static sdtf_status answer_from_file(serve_exchange *exchange, sdtf_error *error)
{
    serve_site *site = exchange->site;
    serve_route route = exchange->target.route;
    sdtf_status status = serve_cache_get(&site->cache, exchange->target.path, exchange->arrival,
                                         &exchange->entry, error);
    if (status != SDTF_OK)
        return status;
    if (route == SERVE_FILE)
        return serve_whole_file(exchange, error);
    if (!exchange->entry->asset) {
        if (!exchange->may_wait)
            return SERVE_LATER;
        status = serve_entry_load(exchange->entry, &site->options, error);
        serve_cache_trim(&site->cache);
        if (status != SDTF_OK)
            return status;
    }
    if (route >= SERVE_GLB)
        return serve_made(exchange, error);
    const serve_target *target = &exchange->target;
    bool indexed = route != SERVE_INFO && route != SERVE_RECORDS && route != SERVE_SEARCH;
    sdtf_index count = sdtf_count(exchange->entry->asset, target->array);
    if (indexed && target->index >= count) {
        char cause[80];
        snprintf(cause, sizeof cause, "the index is past the end of /%s, whose length is %u",
                 sdtf_array_name(target->array), (unsigned)count);
        return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND, cause);
    }
    return route == SERVE_VIEW ? serve_view(exchange, error) : serve_records(exchange, error);
}

static sdtf_status try_route(serve_exchange *exchange, sdtf_error *error)
{
    serve_route route = exchange->target.route;
    if (!exchange->may_wait && route >= SERVE_ASSETS && route < SERVE_GLB)
        return SERVE_LATER;
    if (route == SERVE_VIEWER)
        return serve_viewer_file(exchange, error);
    if (route == SERVE_ASSETS)
        return serve_listing(exchange, error);
    return answer_from_file(exchange, error);
}

static bool forget_if_spent(serve_exchange *exchange, sdtf_status status)
{
    bool spent = exchange->entry && serve_entry_is_spent(exchange->entry, status);
    if (spent)
        serve_cache_forget(&exchange->site->cache, exchange->entry);
    return spent;
}

bool serve_answer(serve_exchange *exchange)
{
    sdtf_error error;
    sdtf_status status = try_route(exchange, &error);
    if (forget_if_spent(exchange, status) && status != SDTF_OK) {
        serve_clear_reply(exchange);
        status = try_route(exchange, &error);
        forget_if_spent(exchange, status);
    }
    if (status == SERVE_LATER) {
        serve_clear_reply(exchange);
        return false;
    }
    if (status != SDTF_OK)
        serve_fail(exchange, &error);
    serve_finish_reply(exchange);
    return true;
}
