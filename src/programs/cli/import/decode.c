#include "programs/cli/import/decode.h"

#include "reader/base/utf8.h"

#define BOM "\xef\xbb\xbf"
#define TO_UTF8 "save the file as UTF-8"

enum { GLANCE = 256, LONGEST_ACCENTS = 3 };

/* Letters are in lower case here, and match either. */
static const struct {
    const char *start, *looks_like;
} others[] = {
    {"pk\3\4", "a workbook or a ZIP archive; save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
    {"\x1f\x8b", "gzip data; decompress it first"},
    {"sdtf\1", "a damaged sdTF; 'sdtf validate' tells more"},
    {"%pdf-", "a PDF document"},
    {"<!doctype", "an HTML page"},
    {"<html", "an HTML page"},
    {"<?xml", "XML"},
    {"```", "Markdown; remove the lines of ``` around the data"},
    {"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"},
};

/* Windows-1252 from 0x80 to 0x9f. Its five gaps map to themselves, as all other bytes do. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
    0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};

/* Without the NULs or Ctrl-Z that some programs end a file with, and without byte-order marks. */
static bool adopt(import_job *job, render_buffer *bytes)
{
    while (bytes->size > 0 &&
           (!bytes->data[bytes->size - 1] || bytes->data[bytes->size - 1] == 0x1a))
        bytes->size--;
    if (!import_append(job, bytes, "", 1))
        return false;
    job->end = bytes->data + --bytes->size;
    for (job->text = bytes->data; strncmp(job->text, BOM, strlen(BOM)) == 0;)
        job->text += strlen(BOM);
    const char *nul = job->text + strlen(job->text);
    if (nul < job->end)
        return import_fail(job, nul, 0,
                           "has a NUL, which text does not; remove it, or give --encoding if the "
                           "file is UTF-16");
    return bytes->size <= INT32_MAX || import_fail(job, NULL, 0, "has more than 2 GiB of text");
}

static bool replace(import_job *job, render_buffer *bytes, render_buffer decoded)
{
    render_free(bytes);
    *bytes = decoded;
    return adopt(job, bytes);
}

static void put_code(render_buffer *out, uint32_t code)
{
    char character[4];
    render_bytes(out, character, sdtf_utf8_write(code, character));
}

/* By the byte-order mark, or else by the zeros that are one half of each ASCII character. */
static import_encoding find_utf16(const uint8_t *data, size_t size)
{
    size_t zeros[2] = {0}, seen = size < GLANCE ? size : GLANCE;
    for (size_t i = 0; i < seen; i++)
        zeros[i % 2] += data[i] == 0;
    for (int high = 0; high < 2 && size >= 2; high++)
        if ((data[high] == 0xfe && data[!high] == 0xff) ||
            (zeros[high] * 4 > seen && zeros[!high] * 4 < zeros[high]))
            return high ? IMPORT_UTF16_LITTLE : IMPORT_UTF16_BIG;
    return IMPORT_GUESS;
}

static bool decode_utf16(import_job *job, render_buffer *bytes, bool big)
{
    const uint8_t *at = (const uint8_t *)bytes->data, *end = at + bytes->size;
    render_buffer out = {0};
    uint32_t code;
    for (size_t length;
         end - at >= 2 && (length = sdtf_utf16_read(at, (size_t)(end - at), big, &code));
         at += length)
        put_code(&out, code);
    /* Tools that know only bytes add a one-byte line end. */
    bool whole = at == end || (at + 1 == end && *at == '\n');
    return replace(job, bytes, out) &&
           (whole || import_fail(job, job->end, 0, "the UTF-16 text has half of a character"));
}

static uint32_t from_1252(uint8_t byte)
{
    return byte >= 0x80 && byte < 0xa0 ? windows_1252[byte - 0x80] : byte;
}

static bool decode_1252(import_job *job, render_buffer *bytes)
{
    render_buffer out = {0};
    for (const char *at = job->text; at < job->end; at++)
        put_code(&out, from_1252((uint8_t)*at));
    return replace(job, bytes, out);
}

static const char *find_bad_utf8(const char *at, const char *end)
{
    uint32_t code;
    for (size_t length; at < end; at += length) {
        uint64_t word = UINT64_MAX;
        if ((size_t)(end - at) >= sizeof word)
            memcpy(&word, at, sizeof word);
        length = word & UINT64_C(0x8080808080808080) ? sdtf_utf8_read(at, end, &code) : sizeof word;
        if (length == 0)
            return at;
    }
    return NULL;
}

/* Western text has its accents a few at a time, and hardly ever in an order that is also UTF-8.
 * Text in other scripts' code pages has long runs of high bytes. */
static bool looks_like_1252(const char *at, const char *end)
{
    uint32_t code;
    for (size_t run = 0; at < end; at++) {
        uint8_t byte = (uint8_t)*at;
        run = byte >= 0x80 ? run + 1 : 0;
        if (run &&
            (run > LONGEST_ACCENTS || from_1252(byte) < 0xa0 || sdtf_utf8_read(at, end, &code)))
            return false;
    }
    return true;
}

static bool decode_bytes(import_job *job, render_buffer *bytes, import_encoding encoding)
{
    if (!adopt(job, bytes))
        return false;
    if (encoding == IMPORT_WINDOWS_1252)
        return decode_1252(job, bytes);
    const char *bad = find_bad_utf8(job->text, job->end);
    if (!bad)
        return true;
    if (encoding == IMPORT_UTF8 || job->text != bytes->data ||
        !looks_like_1252(job->text, job->end))
        return import_fail(job, bad, 0,
                           "the byte 0x%02X is not UTF-8; " TO_UTF8
                           ", or give --encoding windows-1252 if it is that",
                           (uint8_t)*bad);
    import_note(job, bad, 0, "is not UTF-8, so the file is read as Windows-1252");
    return decode_1252(job, bytes);
}

bool import_decode(import_job *job, render_buffer *bytes)
{
    const char *data = bytes->data;
    size_t size = bytes->size;
    for (size_t i = 0; i < SDTF_COUNT(others); i++)
        if (size >= strlen(others[i].start) &&
            sdtf_ascii_matches(data, others[i].start, strlen(others[i].start)))
            return import_fail(job, NULL, 0, "looks like %s", others[i].looks_like);
    if (size >= 4 && (memcmp(data, "\xff\xfe\0\0", 4) == 0 || memcmp(data, "\0\0\xfe\xff", 4) == 0))
        return import_fail(job, NULL, 0, "the text is in UTF-32; " TO_UTF8);
    import_encoding given = job->options.encoding, encoding = given;
    if (given == IMPORT_GUESS || given == IMPORT_UTF16)
        encoding = find_utf16((const uint8_t *)data, size);
    if (size > 0 &&
        (given == IMPORT_UTF16 || encoding == IMPORT_UTF16_LITTLE || encoding == IMPORT_UTF16_BIG))
        return decode_utf16(job, bytes, encoding == IMPORT_UTF16_BIG);
    return decode_bytes(job, bytes, encoding);
}
