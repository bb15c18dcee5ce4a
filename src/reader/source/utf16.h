/* UTF-16, as Notepad and PowerShell save text. */
#ifndef SDTF_SOURCE_UTF16_H
#define SDTF_SOURCE_UTF16_H

#include "reader/base/context.h"

/* Converts to UTF-8 in a new allocation, without the byte-order mark. */
sdtf_status sdtf_utf16_decode(sdtf_context *context, sdtf_bytes text, bool big_endian, void **out,
                              size_t *size, sdtf_error *error);

#endif
