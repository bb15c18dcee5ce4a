/* libsdtf-http: assets over HTTP(S), fetched by ranges as they are read.
 *
 * Opening takes two requests, or three if the file's size suggests a stored index, through which
 * records are then fetched as they are read. A view takes one, and an external buffer one more.
 * Assets share connections until the last remote one closes. An asset that changes on the server
 * while it is open fails with SDTF_ERROR_CHANGED. A server that ignores ranges or compresses its
 * reply is read once, into a temporary file. libcurl is loaded on first use, and follows the usual
 * proxy variables. SIGPIPE is blocked while it runs, but not in your callbacks. The rules at the
 * top of sdtf.h hold here too.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_HTTP_H
#define SDTF_HTTP_H

#include "sdtf.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    /* Let a remote asset's buffers lie on other origins. They get no token and no headers. */
    SDTF_HTTP_OTHER_ORIGINS = 1 << 0
};

/* Called on the reading thread as a reply arrives, with its bytes so far and in all; `total` is 0
 * where it is not known. Any status but SDTF_OK stops the transfer and becomes its result. */
typedef sdtf_status (*sdtf_http_progress_fn)(void *user, uint64_t done, uint64_t total,
                                             sdtf_error *error);

/* Zeroed options, or NULL, mean the defaults. The strings are copied. */
typedef struct sdtf_http_options {
    uint32_t flags;
    uint32_t attempts;     /* at each request, the first included; 4 */
    uint32_t timeout_ms;   /* to connect, and of silence in a reply; 30,000 */
    uint32_t max_wait_ms;  /* between attempts; a longer Retry-After is a failure; 30,000 */
    uint64_t max_download; /* bytes from a server that ignores ranges; 4 GiB */
    /* Only one origin gets the token and the headers, also after a redirect: that of the URL
     * `origin`, by default the asset's own. */
    const char *bearer_token;
    const char *const *headers; /* "Name: value" lines, then NULL */
    const char *origin;
    const char *ca_file; /* certificates to trust in place of the system's */
    sdtf_http_progress_fn progress;
    void *progress_user;
    uint64_t reserved[8];
} sdtf_http_options;

/* Whether the text starts with http:// or https://, in any letter case. */
SDTF_API bool sdtf_http_is_url(const char *text);

/* As sdtf_open and sdtf_source_path, for a URL. Buffer URIs are relative to the URL after its
 * redirects or, if the server refuses them there, to the URL as given. They never name a local
 * file. The status is SDTF_ERROR_NOT_FOUND for a 404 or 410, SDTF_ERROR_UNSUPPORTED without
 * libcurl, and SDTF_ERROR_NETWORK for other failed transfers. */
SDTF_API sdtf_status sdtf_http_open(const char *url, const sdtf_http_options *http,
                                    const sdtf_options *options, sdtf_asset **out,
                                    sdtf_error *error);
SDTF_API sdtf_status sdtf_http_source(const char *url, const sdtf_http_options *http,
                                      const sdtf_options *options, sdtf_source **out,
                                      sdtf_error *error);

/* Set this as `resolve` in sdtf_options to let a local asset's buffers be http(s) URLs; it passes
 * other URIs on. `resolve_user` is NULL, or an sdtf_http_options that outlives the asset. Its token
 * and headers are sent only if its `origin` is set, since the asset chooses the host. */
SDTF_API sdtf_status sdtf_http_resolve(void *http_options, const char *uri, sdtf_source **out,
                                       sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
