#include "programs/common/numbers.h"

#include "sdtf_write.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void render_uint(render_buffer *out, uint64_t number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    enum { MOST = 20 };
    char *room =
        out->capacity - out->size > MOST ? out->data + out->size : render_reserve(out, MOST);
    if (!room)
        return;
    size_t length = 1;
    for (uint64_t power = 10; length < MOST && number >= power; power *= 10)
        length++;
    out->size += length;
    for (; length >= 2; length -= 2, number /= 100)
        memcpy(room + length - 2, pairs + number % 100 * 2, 2);
    if (length)
        room[0] = (char)('0' + number);
}

SDTF_PRINTF(1, 2) static spelled spell(const char *format, ...)
{
    spelled out;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out.text, sizeof out.text, format, arguments);
    va_end(arguments);
    return out;
}

/* The digits are the library's, and the layout is that of printf's %.15g, or of %.16g and %.17g
 * where there are more digits: 7, 0.0001, 1e-05 and 1e+15. */
spelled spell_double(double number)
{
    const char *sign = signbit(number) ? "-" : "";
    if (isnan(number))
        return spell("null");
    if (isinf(number) || number == 0)
        return spell("%s%s", sign, number == 0 ? "0" : "1e999");
    char text[32];
    sdtf_double_to_text(fabs(number), text, sizeof text);
    char *end = text + strcspn(text, "e"), *point = text + strcspn(text, ".e");
    long exponent = point - text - 1 + (*end ? strtol(end + 1, NULL, 10) : 0);
    *end = '\0';
    if (*point == '.')
        memmove(point, point + 1, strlen(point));
    const char *digits = text + strspn(text, "0");
    exponent -= digits - text;
    int count = (int)strlen(digits), whole = (int)exponent + 1;
    while (digits[count - 1] == '0')
        count--;
    assert(count >= 1 && count <= 17);
    if (exponent < -4 || (whole > 15 && whole > count))
        return spell("%s%c%s%.*se%+03ld", sign, *digits, count > 1 ? "." : "", count - 1,
                     digits + 1, exponent);
    if (whole <= 0)
        return spell("%s0.%.*s%s", sign, -whole, "000", digits);
    return spell("%s%.*s%s%s", sign, whole, digits, count > whole ? "." : "",
                 count > whole ? digits + whole : "");
}

spelled spell_grouped(uint64_t number)
{
    uint64_t power = 1;
    while (number / power >= 1000)
        power *= 1000;
    spelled out = spell("%u", (unsigned)(number / power));
    while (power /= 1000)
        out = spell("%s,%03u", out.text, (unsigned)(number / power % 1000));
    return out;
}

spelled spell_count(uint64_t number, const char *noun)
{
    const char *plural = noun[strlen(noun) - 1] == 'h' ? "es" : "s";
    return spell("%s %s%s", spell_grouped(number).text, noun, number == 1 ? "" : plural);
}

spelled spell_size(uint64_t bytes)
{
    if (bytes < 1024)
        return spell_count(bytes, "byte");
    const char *unit = "KMGTPE";
    double amount = (double)bytes / 1024;
    for (; amount >= 1023.95; unit++)
        amount /= 1024;
    return spell("%.1f %ciB", amount, *unit);
}
