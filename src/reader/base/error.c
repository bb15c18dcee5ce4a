#include "reader/base/error.h"

#include "reader/base/utf8.h"
#include "reader/os/os.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

const char *sdtf_status_name(sdtf_status status)
{
    static const char *const names[] = {
        "ok",        "end",   "argument",    "io",     "memory",  "limit",   "format",
        "header",    "json",  "record",      "range",  "type",    "gzip",    "cycle",
        "not-found", "space", "unsupported", "denied", "network", "changed", "cancelled",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

sdtf_digits sdtf_grouped(uint64_t number)
{
    char plain[24];
    int length = snprintf(plain, sizeof plain, "%llu", (unsigned long long)number);
    sdtf_digits out = {{0}};
    char *to = out.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *to++ = ',';
        *to++ = plain[i];
    }
    return out;
}

/* Controls, and the marks that break a line or reorder the text around them. */
static bool steers_a_terminal(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

static void copy_printable(char *to, size_t capacity, const char *from)
{
    const char *end = from + strlen(from);
    size_t used = 0;
    while (from < end) {
        uint32_t code = 0;
        size_t length = sdtf_utf8_read(from, end, &code);
        if (used + length + 1 + sizeof "..." > capacity) {
            memcpy(to + used, "...", sizeof "...");
            return;
        }
        if (length == 0 || steers_a_terminal(code)) {
            to[used++] = '?';
        } else {
            memcpy(to + used, from, length);
            used += length;
        }
        from += length ? length : 1;
    }
    to[used] = '\0';
}

void sdtf_error_place(sdtf_error *error, const char *pointer, uint64_t offset)
{
    if (!error)
        return;
    char clean[sizeof error->pointer];
    copy_printable(clean, sizeof clean, pointer ? pointer : "");
    memcpy(error->pointer, clean, strlen(clean) + 1);
    error->offset = offset;
    char byte[48] = "";
    if (offset != SDTF_NO_OFFSET)
        snprintf(byte, sizeof byte, " (at byte %s)", sdtf_grouped(offset).text);
    snprintf(error->message, sizeof error->message, "%s%s%s%s", clean, clean[0] ? ": " : "",
             error->cause, byte);
}

void sdtf_error_vformat(sdtf_error *error, sdtf_status status, const char *format, va_list values)
{
    if (!error)
        return;
    /* Formatted apart, so that a new cause may quote the old one. */
    char cause[sizeof error->cause + 8];
    vsnprintf(cause, sizeof cause, format, values);
    error->status = status;
    error->system_error = 0;
    copy_printable(error->cause, sizeof error->cause, cause);
    sdtf_error_place(error, NULL, SDTF_NO_OFFSET);
}

void sdtf_error_format(sdtf_error *error, sdtf_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    sdtf_error_vformat(error, status, format, values);
    va_end(values);
}

void sdtf_tell(sdtf_note_fn note, void *user, const char *format, ...)
{
    if (!note)
        return;
    sdtf_error told;
    va_list values;
    va_start(values, format);
    sdtf_error_vformat(&told, SDTF_OK, format, values);
    va_end(values);
    note(user, told.cause);
}

sdtf_status sdtf_set_error(sdtf_error *error, sdtf_status status, const char *cause)
{
    return SDTF_FAIL(error, status, "%s", cause ? cause : sdtf_status_name(status));
}

bool sdtf_means_no_file(int number)
{
    static const int numbers[] = {ENOENT, ENOTDIR, ELOOP, ENAMETOOLONG,
                                  EINVAL, EACCES,  EPERM, ENXIO};
    for (size_t i = 0; i < SDTF_COUNT(numbers); i++)
        if (number == numbers[i])
            return true;
    return false;
}

sdtf_status sdtf_fail_system(sdtf_error *error, int number, const char *format, ...)
{
    sdtf_status status = number == ENOMEM ? SDTF_ERROR_MEMORY : SDTF_ERROR_IO;
    if (!error)
        return status;
    char what[sizeof error->cause - 64], text[64];
    va_list values;
    va_start(values, format);
    vsnprintf(what, sizeof what, format, values);
    va_end(values);
    sdtf_error_format(error, status, "%s: %s", what, sdtf_os_error_text(number, text, sizeof text));
    error->system_error = number;
    return status;
}
