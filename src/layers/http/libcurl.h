/* libcurl, loaded on first use: linking it and its thirty libraries would slow the start of every
 * program, also of one that reads only local files. On Windows it is linked, without those. */
#ifndef SDTF_HTTP_LIBCURL_H
#define SDTF_HTTP_LIBCURL_H

#include "reader/os/compiler.h"
#include "sdtf.h"

#include <curl/curl.h>

/* clang-format off */
#define SDTF_CURL_FUNCTIONS(X) \
    X(global_init) X(free) X(slist_append) X(slist_free_all) \
    X(easy_init) X(easy_reset) X(easy_setopt) X(easy_perform) X(easy_getinfo) X(easy_strerror) \
    X(easy_cleanup) X(url) X(url_set) X(url_get) X(url_cleanup)
/* clang-format on */

#define SDTF_CURL_MEMBER(name) SDTF_TYPE_OF(curl_##name) * (name);

/* Valid between sdtf_curl_acquire and sdtf_curl_release. */
extern struct sdtf_curl {
    SDTF_CURL_FUNCTIONS(SDTF_CURL_MEMBER)
} sdtf_curl;

/* Connections stay open for reuse until the last user releases. */
sdtf_status sdtf_curl_acquire(sdtf_error *error);
void sdtf_curl_release(void);

/* A handle with default options, and perhaps open connections; NULL without memory. */
CURL *sdtf_curl_borrow(void);
void sdtf_curl_return(CURL *handle);

#endif
