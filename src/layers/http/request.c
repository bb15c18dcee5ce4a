#include "layers/http/request.h"

#include "layers/http/failure.h"
#include "reader/os/os.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_REDIRECTS = 10,
    MAX_DRAINED = 64 << 10, /* an unwanted body is read up to here, to keep the connection */
    RECEIVE_SIZE = 256 << 10
};

typedef struct transfer {
    const sdtf_http_settings *settings;
    sdtf_request *request;
    char *location;
    bool headers_done, silent;
    uint64_t received, heard_at;
    sdtf_status status; /* of the callback that stopped it */
    sdtf_error *error;
    sdtf_os_sigpipe sigpipe;
    char curl_error[CURL_ERROR_SIZE];
} transfer;

static bool succeeded(const sdtf_reply *reply)
{
    return reply->code == 200 || reply->code == 206;
}

/* Reads digits and then `after`. */
static uint64_t read_number(const char **at, char after)
{
    size_t count = strspn(*at, "0123456789");
    if (count == 0 || count > 18 || (*at)[count] != after)
        return SDTF_HTTP_UNKNOWN;
    uint64_t number = strtoull(*at, NULL, 10);
    *at += count + (after != '\0');
    return number;
}

static const char *header_value(const char *line, const char *name)
{
    const char *value = sdtf_http_after(line, name);
    return value ? value + strspn(value, " \t") : NULL;
}

static void read_status_line(const char *line, sdtf_reply *reply)
{
    *reply = (sdtf_reply){.length = SDTF_HTTP_UNKNOWN,
                          .first = SDTF_HTTP_UNKNOWN,
                          .last = SDTF_HTTP_UNKNOWN,
                          .total = SDTF_HTTP_UNKNOWN};
    char *reason;
    reply->code = strtol(line + strcspn(line, " "), &reason, 10);
    snprintf(reply->reason, sizeof reply->reason, "%s", reason);
}

static void read_encoding(const char *list, sdtf_reply *reply)
{
    size_t used = strlen(reply->encoding);
    snprintf(reply->encoding + used, sizeof reply->encoding - used, "%s%s", used ? ", " : "", list);
    reply->coding = sdtf_coding_add(reply->coding, list);
}

static void read_header(const char *line, sdtf_reply *reply)
{
    const char *value;
    if ((value = header_value(line, "etag:")))
        snprintf(reply->etag, sizeof reply->etag, "%s", value);
    if ((value = header_value(line, "last-modified:")))
        snprintf(reply->modified, sizeof reply->modified, "%s", value);
    if ((value = header_value(line, "content-encoding:")))
        read_encoding(value, reply);
    if ((value = header_value(line, "content-length:")))
        reply->length = read_number(&value, '\0');
    if ((value = header_value(line, "content-range:")) && sdtf_http_after(value, "bytes")) {
        value += strlen("bytes");
        value += strspn(value, " =");
        reply->first = read_number(&value, '-');
        reply->last = read_number(&value, '/');
        reply->total = read_number(&value, '\0');
    }
}

static sdtf_status take_line(transfer *run, const char *line)
{
    sdtf_request *request = run->request;
    const char *location = header_value(line, "location:");
    if (sdtf_http_after(line, "http/")) {
        read_status_line(line, &request->reply);
    } else if (location) {
        free(run->location);
        run->location = sdtf_http_copy("", location);
        return run->location ? SDTF_OK : HTTP_NO_MEMORY(run->error);
    } else if (*line) {
        read_header(line, &request->reply);
    } else if (request->reply.code >= 200) {
        run->headers_done = true;
        if (succeeded(&request->reply))
            return request->begin(request->user, &request->reply, run->error);
    }
    return SDTF_OK;
}

static size_t on_header(char *data, size_t one, size_t size, void *user)
{
    (void)one;
    transfer *run = user;
    run->heard_at = sdtf_os_now_ms();
    if (run->headers_done)
        return size;
    size_t length = size;
    while (length > 0 && (uint8_t)data[length - 1] <= ' ')
        length--;
    char *line = calloc(length + 1, 1);
    run->status = line ? take_line(run, memcpy(line, data, length)) : HTTP_NO_MEMORY(run->error);
    free(line);
    return run->status == SDTF_OK ? size : 0;
}

static sdtf_status tell_progress(const transfer *run)
{
    const sdtf_reply *reply = &run->request->reply;
    const sdtf_http_options *options = &run->settings->options;
    bool known = reply->length != SDTF_HTTP_UNKNOWN && !run->request->decodes;
    run->error->status = SDTF_OK;
    sdtf_status status = options->progress(options->progress_user, run->received,
                                           known ? reply->length : 0, run->error);
    if (status == SDTF_END)
        return HTTP_FAIL(run->error, SDTF_ERROR_CANCELLED, "the transfer was stopped");
    /* A callback may return a status and leave the error alone. */
    if (status != run->error->status)
        sdtf_set_error(run->error, status, "the transfer was stopped");
    return status;
}

static sdtf_status take_body(transfer *run, const char *data, size_t size)
{
    const sdtf_request *request = run->request;
    run->received += size;
    if (!succeeded(&request->reply))
        return run->received > MAX_DRAINED ? SDTF_END : SDTF_OK;
    sdtf_status status = run->settings->options.progress ? tell_progress(run) : SDTF_OK;
    return status == SDTF_OK ? request->body(request->user, data, size, run->error) : status;
}

static size_t on_body(char *data, size_t one, size_t size, void *user)
{
    (void)one;
    transfer *run = user;
    /* The caller's callbacks run with the caller's signals: a sink may write to a closed pipe. */
    sdtf_os_restore_sigpipe(run->sigpipe);
    if (size > 0)
        run->status = take_body(run, data, size);
    run->sigpipe = sdtf_os_hold_sigpipe();
    /* Taken afterwards: the time that the caller's sink takes is not the server's silence. */
    run->heard_at = sdtf_os_now_ms();
    return run->status == SDTF_OK ? size : 0;
}

static int on_tick(void *user, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d)
{
    (void)a, (void)b, (void)c, (void)d;
    transfer *run = user;
    run->silent = sdtf_os_now_ms() - run->heard_at > run->settings->options.timeout_ms;
    return run->silent;
}

static CURLcode perform(CURL *handle, const sdtf_url *url, transfer *run)
{
    const sdtf_http_settings *settings = run->settings;
    const sdtf_request *request = run->request;
    char range[48];
    snprintf(range, sizeof range, "%" PRIu64 "-%" PRIu64, request->offset,
             request->offset + request->size - 1);
    bool trusted = sdtf_same_origin(&settings->trusted, &url->origin);
    const struct {
        CURLoption option;
        const void *value;
    } pointers[] = {
        {CURLOPT_URL, url->text},
        {CURLOPT_RANGE, request->size ? range : NULL},
        {CURLOPT_HTTPHEADER, trusted ? settings->private_headers : settings->public_headers},
        {CURLOPT_USERAGENT, "libsdtf"},
        {CURLOPT_ACCEPT_ENCODING, request->decodes ? "" : NULL},
        {CURLOPT_CAINFO, settings->ca_file},
        {CURLOPT_ERRORBUFFER, run->curl_error},
        {CURLOPT_HEADERDATA, run},
        {CURLOPT_WRITEDATA, run},
        {CURLOPT_XFERINFODATA, run},
    };
    CURLcode code = CURLE_OK;
    for (size_t i = 0; code == CURLE_OK && i < sizeof pointers / sizeof *pointers; i++)
        if (pointers[i].value)
            code = sdtf_curl.easy_setopt(handle, pointers[i].option, pointers[i].value);
    if (settings->ca_file)
        sdtf_curl.easy_setopt(handle, CURLOPT_CAPATH, (const char *)NULL);
#if SDTF_OS_WINDOWS
    /* Windows would refuse every certificate that names no list of revoked ones. */
    sdtf_curl.easy_setopt(handle, CURLOPT_SSL_OPTIONS, (long)CURLSSLOPT_REVOKE_BEST_EFFORT);
#endif
    sdtf_curl.easy_setopt(handle, CURLOPT_HEADERFUNCTION, on_header);
    sdtf_curl.easy_setopt(handle, CURLOPT_WRITEFUNCTION, on_body);
    sdtf_curl.easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, on_tick);
    sdtf_curl.easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
    sdtf_curl.easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    sdtf_curl.easy_setopt(handle, CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
    sdtf_curl.easy_setopt(handle, CURLOPT_BUFFERSIZE, (long)RECEIVE_SIZE);
    sdtf_curl.easy_setopt(handle, CURLOPT_CONNECTTIMEOUT_MS, (long)settings->options.timeout_ms);
    if (code != CURLE_OK)
        return code;
    run->heard_at = sdtf_os_now_ms();
    /* Some versions of libcurl let the TLS library raise SIGPIPE on a reset connection, and their
     * own cure is to ignore the signal in the whole process for a while. */
    run->sigpipe = sdtf_os_hold_sigpipe();
    code = sdtf_curl.easy_perform(handle);
    sdtf_os_restore_sigpipe(run->sigpipe);
    return code;
}

sdtf_status sdtf_http_cannot_decode(const sdtf_reply *reply, const char *cause, sdtf_error *error)
{
    return HTTP_FAIL(error, SDTF_ERROR_NETWORK,
                     "cannot undo the server's Content-Encoding \"%s\": %s", reply->encoding,
                     cause);
}

static sdtf_status judge_transfer(const transfer *run, CURLcode code)
{
    /* A handshake that breaks off is CURLE_SSL_CONNECT_ERROR; a bad certificate has other codes. */
    static const CURLcode transient[] = {
        CURLE_COULDNT_CONNECT, CURLE_OPERATION_TIMEDOUT, CURLE_PARTIAL_FILE,
        CURLE_GOT_NOTHING,     CURLE_SEND_ERROR,         CURLE_RECV_ERROR,
        CURLE_HTTP2,           CURLE_HTTP2_STREAM,       CURLE_SSL_CONNECT_ERROR};
    if (run->status != SDTF_OK || code == CURLE_OK)
        return run->status == SDTF_END ? SDTF_OK : run->status;
    if (code == CURLE_OUT_OF_MEMORY)
        return HTTP_NO_MEMORY(run->error);
    const char *cause = run->curl_error[0] ? run->curl_error : sdtf_curl.easy_strerror(code);
    if (code == CURLE_BAD_CONTENT_ENCODING)
        return sdtf_http_cannot_decode(&run->request->reply, cause, run->error);
    run->request->transient = run->silent;
    if (run->silent)
        return HTTP_FAIL(run->error, SDTF_ERROR_NETWORK,
                         "timed out: the server was silent for %" PRIu32 " ms",
                         run->settings->options.timeout_ms);
    for (size_t i = 0; i < sizeof transient / sizeof *transient; i++)
        run->request->transient |= code == transient[i];
    return HTTP_FAIL(run->error, SDTF_ERROR_NETWORK, "the transfer failed: %s", cause);
}

static sdtf_status judge_reply(CURL *handle, sdtf_request *request, sdtf_error *error)
{
    long code = request->reply.code;
    if (succeeded(&request->reply))
        return SDTF_OK;
    request->transient =
        code == 408 || code == 429 || code == 500 || code == 502 || code == 503 || code == 504;
    curl_off_t seconds = 0;
    sdtf_curl.easy_getinfo(handle, CURLINFO_RETRY_AFTER, &seconds);
    if (seconds > 0)
        request->retry_after_ms = seconds < UINT32_MAX ? (uint64_t)seconds * 1000 : UINT64_MAX;
    return HTTP_FAIL(error, code == 404 || code == 410 ? SDTF_ERROR_NOT_FOUND : SDTF_ERROR_NETWORK,
                     "the server answered %ld%s%s", code, request->reply.reason,
                     code == 401 || code == 403 ? "; is a token missing, or has the link expired?"
                                                : "");
}

static bool redirects(const transfer *run)
{
    long code = run->request->reply.code;
    return run->location &&
           (code == 301 || code == 302 || code == 303 || code == 307 || code == 308);
}

/* Followed here and not by libcurl, which would send the caller's headers on to any host. */
static sdtf_status follow(sdtf_url *url, const char *location, sdtf_error *error)
{
    sdtf_url next;
    sdtf_status status = sdtf_url_resolve(url->text, location, SDTF_ERROR_DENIED, &next, error);
    if (status != SDTF_OK)
        return HTTP_FAIL(error, status, "cannot follow a redirect: %s", error->cause);
    if (sdtf_http_after(url->origin.text, "https") && !sdtf_http_after(next.origin.text, "https")) {
        free(next.text);
        return HTTP_FAIL(error, SDTF_ERROR_DENIED, "the server redirects from https to plain http");
    }
    free(url->text);
    *url = next;
    return SDTF_OK;
}

sdtf_status sdtf_http_get(const sdtf_http_settings *settings, sdtf_url *url, sdtf_request *request,
                          sdtf_error *error)
{
    request->transient = false;
    request->retry_after_ms = 0;
    for (int hops = 0; hops <= MAX_REDIRECTS; hops++) {
        request->reply.code = 0;
        CURL *handle = sdtf_curl_borrow();
        if (!handle)
            return HTTP_NO_MEMORY(error);
        transfer run = {.settings = settings, .request = request, .error = error};
        sdtf_status status = judge_transfer(&run, perform(handle, url, &run));
        if (status == SDTF_OK && !run.headers_done) {
            request->transient = true;
            status = HTTP_FAIL(error, SDTF_ERROR_NETWORK, "the reply ends inside its headers");
        }
        bool again = status == SDTF_OK && redirects(&run);
        if (status == SDTF_OK)
            status = again ? follow(url, run.location, error) : judge_reply(handle, request, error);
        sdtf_curl_return(handle);
        free(run.location);
        if (!again || status != SDTF_OK)
            return status;
    }
    return HTTP_FAIL(error, SDTF_ERROR_NETWORK, "the server redirects more than %d times",
                     MAX_REDIRECTS);
}
