/* UTF-16, as Notepad and PowerShell save text. */
#ifndef SDTF_SOURCE_UTF16_H
#define SDTF_SOURCE_UTF16_H

#include "reader/base/context.h"

/* The bytes of the character at the start of at least two; 0 for half of a surrogate pair. */
size_t sdtf_utf16_read(const uint8_t *at, size_t size, bool big_endian, uint32_t *code);

/* Converts to UTF-8 in a new allocation, without the byte-order mark. */
sdtf_status sdtf_utf16_decode(sdtf_context *context, sdtf_bytes text, bool big_endian, void **out,
                              size_t *size, sdtf_error *error);

#endif
