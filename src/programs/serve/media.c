#include "programs/serve/media.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "programs/common/media.h"

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define TYPE_CHARACTERS ALPHANUMERIC "!#$&^_.+-"
#define NAME_SIZE 128

static bool ends_with(const char *text, size_t size, const char *ending)
{
    size_t length = strlen(ending);
    return size > length && strncasecmp(text + size - length, ending, length) == 0;
}

bool serve_names_asset(const char *path)
{
    size_t size = strlen(path);
    size -= ends_with(path, size, ".gz") ? 3 : 0;
    return ends_with(path, size, ".sdtf") || ends_with(path, size, ".jsdtf") ||
           ends_with(path, size, ".gs");
}

/* Browsers take the last type of a list, so no comma gets through, even among the parameters. */
static bool is_media_type(const char *text)
{
    size_t major = strspn(text, TYPE_CHARACTERS);
    if (major == 0 || text[major] != '/')
        return false;
    size_t minor = strspn(text + major + 1, TYPE_CHARACTERS);
    const char *rest = text + major + 1 + minor;
    return minor > 0 && (!*rest || rest[strspn(rest, " ")] == ';') &&
           !rest[strspn(rest, TYPE_CHARACTERS " ;=\"")];
}

/* The viewer's policy trusts scripts and styles of its own origin, so a view must never be one. */
static bool is_runnable(const char *type)
{
    static const char *const words[] = {"script", "html", "/css", "/wasm", "xsl", "multipart/"};
    for (; *type && *type != ';'; type++)
        for (size_t i = 0; i < sizeof words / sizeof *words; i++)
            if (strncasecmp(type, words[i], strlen(words[i])) == 0)
                return true;
    return false;
}

const char *serve_file_type(const char *path)
{
    const char *type = render_content_type(path);
    return type && !is_runnable(type) ? type : SERVE_OCTETS;
}

const char *serve_view_type(const sdtf_view *view, char buffer[SERVE_TYPE_SIZE])
{
    size_t size = sdtf_string_decode(&view->content_type, buffer, SERVE_TYPE_SIZE);
    bool usable = size == strlen(buffer) && is_media_type(buffer) && !is_runnable(buffer);
    return usable ? buffer : SERVE_OCTETS;
}

void serve_view_disposition(const sdtf_view *view, char out[SERVE_DISPOSITION_SIZE])
{
    char whole[NAME_SIZE];
    sdtf_string_decode(&view->name, whole, sizeof whole);
    const char *name = whole;
    for (char *at = whole; *at; at++) {
        if (*at == '/' || *at == '\\')
            name = at + 1;
        else if ((unsigned char)*at < ' ' || *at == 0x7f)
            *at = '_';
    }
    name += strspn(name, ". ");
    if (!*name) {
        snprintf(whole, sizeof whole, "view-%u", (unsigned)view->index);
        name = whole;
    }

    char plain[NAME_SIZE] = "";
    char escaped[3 * NAME_SIZE] = "";
    for (size_t from = 0, to = 0; name[from]; from++) {
        bool safe = strchr(ALPHANUMERIC "._-", name[from]);
        plain[from] = (char)(safe ? name[from] : '_');
        if (safe)
            escaped[to++] = name[from];
        else
            to += (size_t)snprintf(escaped + to, 4, "%%%02X", (unsigned char)name[from]);
    }
    const char *known = render_extension(&view->content_type);
    char extension[16] = "";
    if (!strchr(name, '.'))
        snprintf(extension, sizeof extension, ".%s", known ? known : "bin");
    snprintf(out, SERVE_DISPOSITION_SIZE, "attachment; filename=\"%s%s\"; filename*=UTF-8''%s%s",
             plain, extension, escaped, extension);
}
