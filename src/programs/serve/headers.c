#include "programs/serve/headers.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "programs/serve/target.h"
#include "programs/system/sockets.h"
#include "programs/system/system.h"

#define DATE_FORMAT "%a, %d %b %Y %H:%M:%S GMT"

void serve_note_header(serve_headers *headers, const char *name, const char *value)
{
    static const struct {
        const char *name;
        size_t member;
    } kept[] = {
        {"Host", offsetof(serve_headers, host)},
        {"Accept-Encoding", offsetof(serve_headers, accept_encoding)},
        {"Range", offsetof(serve_headers, range)},
        {"Origin", offsetof(serve_headers, origin)},
        {"If-None-Match", offsetof(serve_headers, if_none_match)},
        {"If-Modified-Since", offsetof(serve_headers, if_modified_since)},
        {"If-Match", offsetof(serve_headers, if_match)},
        {"If-Unmodified-Since", offsetof(serve_headers, if_unmodified_since)},
        {"If-Range", offsetof(serve_headers, if_range)},
    };
    for (size_t i = 0; i < sizeof kept / sizeof *kept; i++) {
        if (strcasecmp(name, kept[i].name) != 0)
            continue;
        const char **member = (const char **)((char *)headers + kept[i].member);
        headers->several_hosts |= member == &headers->host && headers->host;
        *member = value;
        return;
    }
    headers->has_body |= strcasecmp(name, "Transfer-Encoding") == 0 ||
                         (strcasecmp(name, "Content-Length") == 0 && strcmp(value, "0") != 0);
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

unsigned serve_parse_range(const char *range, uint64_t size, uint64_t *first, uint64_t *length)
{
    if (strncasecmp(range, "bytes=", 6) != 0)
        return 200;
    uint64_t from = 0;
    uint64_t to = UINT64_MAX;
    const char *start = skip_blanks(range + 6);
    const char *after_from = serve_read_number(start, &from);
    const char *dash = after_from ? after_from : start;
    if (*dash != '-')
        return 200;
    const char *after_to = serve_read_number(dash + 1, &to);
    if (*skip_blanks(after_to ? after_to : dash + 1) || (!after_from && !after_to) || to < from)
        return 200;
    if (!after_from) {
        /* No Content-Range can describe the last bytes of an empty body. */
        if (size == 0 && to > 0)
            return 200;
        from = to < size ? size - to : 0;
        to = UINT64_MAX;
    }
    if (from >= size)
        return 416;
    *first = from;
    *length = (to < size ? to + 1 : size) - from;
    return 206;
}

static bool lists_etag(const char *list, const char *etag, bool weak_counts)
{
    size_t size = strlen(etag);
    for (;;) {
        list += strspn(list, " \t,");
        if (*list == '*')
            return true;
        bool weak = strncmp(list, "W/", 2) == 0;
        list += weak ? 2 : 0;
        const char *end = *list == '"' ? strchr(list + 1, '"') : NULL;
        if (!end)
            return false;
        if ((weak_counts || !weak) && strncmp(list, etag, size) == 0)
            return true;
        list = end + 1;
    }
}

/* The three forms of RFC 9110, 5.6.7. */
static bool parse_date(const char *text, time_t *out)
{
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    struct tm t = {0};
    char month[4] = "";
    int end = 0;
    if (text)
        sscanf(text, "%*[A-Za-z], %2d%*1[ -]%3s%*1[ -]%4d %2d:%2d:%2d GMT%n", &t.tm_mday, month,
               &t.tm_year, &t.tm_hour, &t.tm_min, &t.tm_sec, &end);
    if (text && !end)
        sscanf(text, "%*3[A-Za-z] %3s %2d %2d:%2d:%2d %4d%n", month, &t.tm_mday, &t.tm_hour,
               &t.tm_min, &t.tm_sec, &t.tm_year, &end);
    while (t.tm_mon < 12 && strncasecmp(months + (size_t)3 * t.tm_mon, month, 3) != 0)
        t.tm_mon++;
    t.tm_year += t.tm_year < 69 ? 100 : t.tm_year < 100 ? 0 : -1900;
    if (!end || *skip_blanks(text + end) || t.tm_mon == 12 || (unsigned)t.tm_mday - 1 > 30 ||
        (unsigned)t.tm_hour > 23 || (unsigned)t.tm_min > 59 || (unsigned)t.tm_sec > 60)
        return false;
    *out = timegm(&t);
    return true;
}

/* The command never leaves the C locale, so the names of days and months are HTTP's. */
void serve_format_date(time_t time, char out[SERVE_DATE_SIZE])
{
    struct tm parts;
    if (!gmtime_r(&time, &parts) || !strftime(out, SERVE_DATE_SIZE, DATE_FORMAT, &parts))
        out[0] = '\0';
}

unsigned serve_check_conditions(const serve_headers *headers, const char *etag, time_t modified)
{
    time_t date = 0;
    if (headers->if_match) {
        if (!lists_etag(headers->if_match, etag, false))
            return 412;
    } else if (modified && parse_date(headers->if_unmodified_since, &date) && modified > date) {
        return 412;
    }
    if (headers->if_none_match)
        return lists_etag(headers->if_none_match, etag, true) ? 304 : 200;
    /* Only the same date counts: a file can be replaced by an older one. */
    bool same = modified && parse_date(headers->if_modified_since, &date) && modified == date;
    return same ? 304 : 200;
}

bool serve_range_applies(const serve_headers *headers, const char *etag, time_t modified)
{
    time_t date = 0;
    if (!headers->range)
        return false;
    return !headers->if_range || strcmp(headers->if_range, etag) == 0 ||
           (modified && parse_date(headers->if_range, &date) && modified == date);
}

static bool is_word(const char *text, size_t size, const char *word)
{
    return size == strlen(word) && strncasecmp(text, word, size) == 0;
}

/* Whether what follows a coding's name is other than ";q=0". */
static bool has_weight(const char *text)
{
    text += strspn(text, " \t;");
    if (strncasecmp(text, "q=", 2) != 0)
        return true;
    text += 2 + strspn(text + 2, "0.");
    return *text >= '1' && *text <= '9';
}

bool serve_accepts_gzip(const char *accept_encoding)
{
    bool any = false;
    for (const char *at = accept_encoding; at && *at; at += strcspn(at, ",")) {
        at += strspn(at, " \t,");
        size_t size = strcspn(at, " \t,;");
        if (is_word(at, size, "gzip") || is_word(at, size, "x-gzip"))
            return has_weight(at + size);
        if (is_word(at, size, "*"))
            any = has_weight(at + size);
    }
    return any;
}

/* The length of a Host without its port; 0 if it is malformed. */
static size_t name_size(const char *host)
{
    size_t size = strcspn(host, *host == '[' ? "]" : ":");
    size += host[size] == ']';
    const char *port = host + size + (host[size] == ':');
    bool fits = !host[size] || (host[size] == ':' && !port[strspn(port, "0123456789")]);
    return fits ? size : 0;
}

bool serve_host_is(const char *host, const char *name)
{
    size_t size = name_size(host);
    return size > 0 && size == name_size(name) && strncasecmp(host, name, size) == 0;
}

bool serve_host_is_loopback(const char *host)
{
    size_t size = name_size(host);
    if (is_word(host, size, "127.0.0.1") || is_word(host, size, "localhost") ||
        is_word(host, size, "[::1]"))
        return true;
    char name[INET_ADDRSTRLEN] = "";
    unsigned char address[4];
    if (size >= sizeof name)
        return false;
    memcpy(name, host, size);
    return inet_pton(AF_INET, name, address) == 1 && address[0] == 127;
}
