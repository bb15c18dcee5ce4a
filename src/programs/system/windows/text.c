#include "programs/system/system.h"

#include <windows.h>

uint32_t system_fold(uint32_t code)
{
    wchar_t letter = (wchar_t)code;
    if (letter != code)
        return code;
    LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, &letter, 1, &letter, 1);
    LCMapStringW(LOCALE_INVARIANT, LCMAP_LOWERCASE, &letter, 1, &letter, 1);
    /* Windows gives the final sigma no capital. */
    return letter == 0x3c2 ? 0x3c3 : letter;
}

/* For a word of at least one byte. */
void *memmem(const void *text, size_t size, const void *word, size_t word_size)
{
    const char *at = text, *end = at + size;
    for (; (at = memchr(at, *(const char *)word, (size_t)(end - at))); at++)
        if ((size_t)(end - at) >= word_size && memcmp(at, word, word_size) == 0)
            return (void *)at;
    return NULL;
}
