#include "layers/http/libcurl.h"

#include "layers/http/failure.h"
#include "reader/os/os.h"

enum { MAX_IDLE = 16 };

struct sdtf_curl sdtf_curl;

static struct {
    sdtf_os_mutex lock;
    bool loaded;
    size_t users, idle_count;
    CURL *idle[MAX_IDLE];
} pool;

#define ADDRESS(name) curl_##name,
#define SYMBOL(name) {"curl_" #name, &sdtf_curl.name},

static sdtf_status load(sdtf_error *error)
{
#if SDTF_OS_WINDOWS
    sdtf_curl = (struct sdtf_curl){SDTF_CURL_FUNCTIONS(ADDRESS)};
#else
    static const struct {
        const char *name;
        void *member;
    } symbols[] = {SDTF_CURL_FUNCTIONS(SYMBOL)};
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        const char *why;
        void *function = sdtf_os_find_function(SDTF_OS_LIBRARY(curl, 4), symbols[i].name, &why);
        if (why)
            return HTTP_FAIL(error, SDTF_ERROR_UNSUPPORTED, "reading a URL needs libcurl: %s", why);
        if (!function)
            return HTTP_FAIL(error, SDTF_ERROR_UNSUPPORTED, "libcurl is too old: it lacks %s",
                             symbols[i].name);
        memcpy(symbols[i].member, &function, sizeof function);
    }
#endif
    if (sdtf_curl.global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        return HTTP_FAIL(error, SDTF_ERROR_NETWORK, "libcurl did not start");
    pool.loaded = true;
    return SDTF_OK;
}

sdtf_status sdtf_curl_acquire(sdtf_error *error)
{
    sdtf_os_lock(&pool.lock);
    sdtf_status status = pool.loaded ? SDTF_OK : load(error);
    pool.users += status == SDTF_OK;
    sdtf_os_unlock(&pool.lock);
    return status;
}

/* Closing a TLS connection writes to it. Without CURLOPT_NOSIGNAL, which a reset clears, libcurl
 * would ignore SIGPIPE in the whole process meanwhile. */
static void close_handle(CURL *handle)
{
    sdtf_curl.easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    sdtf_os_sigpipe before = sdtf_os_hold_sigpipe();
    sdtf_curl.easy_cleanup(handle);
    sdtf_os_restore_sigpipe(before);
}

void sdtf_curl_release(void)
{
    sdtf_os_lock(&pool.lock);
    if (--pool.users == 0)
        while (pool.idle_count > 0)
            close_handle(pool.idle[--pool.idle_count]);
    sdtf_os_unlock(&pool.lock);
}

CURL *sdtf_curl_borrow(void)
{
    sdtf_os_lock(&pool.lock);
    CURL *handle = pool.idle_count > 0 ? pool.idle[--pool.idle_count] : NULL;
    sdtf_os_unlock(&pool.lock);
    return handle ? handle : sdtf_curl.easy_init();
}

void sdtf_curl_return(CURL *handle)
{
    sdtf_curl.easy_reset(handle);
    sdtf_os_lock(&pool.lock);
    bool kept = pool.idle_count < MAX_IDLE;
    if (kept)
        pool.idle[pool.idle_count++] = handle;
    sdtf_os_unlock(&pool.lock);
    if (!kept)
        close_handle(handle);
}
