#include "reader/source/utf16.h"

#include "reader/base/error.h"
#include "reader/base/utf8.h"

/* With a NULL `to`, only measures. */
static sdtf_status convert(sdtf_bytes text, bool big_endian, char *to, uint64_t *size,
                           sdtf_error *error)
{
    *size = 0;
    size_t at = sdtf_utf16_unit(text.data, big_endian) == 0xfeff ? 2 : 0;
    for (size_t length; text.size - at >= 2; at += length) {
        uint32_t code;
        if (!(length = sdtf_utf16_read(text.data + at, text.size - at, big_endian, &code)))
            return SDTF_FAIL_AT(error, SDTF_ERROR_JSON, NULL, at,
                                "the UTF-16 text has half of a surrogate pair");
        char unused[4];
        *size += sdtf_utf8_write(code, to ? to + *size : unused);
    }
    /* Tools that know only bytes add a one-byte line end. */
    if (at < text.size && text.data[at] != '\n')
        return SDTF_FAIL_AT(error, SDTF_ERROR_JSON, NULL, at,
                            "the UTF-16 text ends in half a character; was it cut short?");
    return SDTF_OK;
}

sdtf_status sdtf_utf16_decode(sdtf_context *context, sdtf_bytes text, bool big_endian, void **out,
                              size_t *size, sdtf_error *error)
{
    uint64_t needed;
    sdtf_status status = convert(text, big_endian, NULL, &needed, error);
    if (status != SDTF_OK)
        return status;
    *out = sdtf_allocate(context, needed, 1, &status, error);
    *size = (size_t)needed;
    return *out ? convert(text, big_endian, *out, &needed, error) : status;
}
