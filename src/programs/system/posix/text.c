#include "programs/system/system.h"

#include <locale.h>
#include <wctype.h>

#ifdef __APPLE__
#include <xlocale.h>
#define UNICODE_LOCALE "UTF-8"
#else
#define UNICODE_LOCALE "C.UTF-8"
#endif

static locale_t letters;

static void load_letters(void)
{
    letters = newlocale(LC_CTYPE_MASK, UNICODE_LOCALE, (locale_t)0);
}

uint32_t system_fold(uint32_t code)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_letters);
    return letters ? (uint32_t)towlower_l(towupper_l((wint_t)code, letters), letters) : code;
}
