#include "support.h"

#include "reader/json/number.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

static sdtf_value parse(const char *text)
{
    sdtf_value value;
    if (sdtf_value_parse(text, strlen(text), NULL, &value, &error) != SDTF_OK)
        cr_assert_fail("%s: %s", text, error.message);
    return value;
}

/* The vector code takes a number only if it may read on past its end. */
static double parse_with_room(const char *text)
{
    char array[1000];
    snprintf(array, sizeof array, "[%s,1234567890123456789012345678901234567890]", text);
    sdtf_value value = parse(array);
    sdtf_numbers numbers = sdtf_value_numbers(&value);
    double first = NAN;
    sdtf_numbers_doubles(&numbers, &first, 1);
    return first;
}

static double random_double(uint64_t *state, bool subnormal)
{
    uint64_t bits = next_random(state);
    bits &= subnormal ? UINT64_C(0x800fffffffffffff) : UINT64_MAX;
    double number;
    memcpy(&number, &bits, sizeof number);
    return isfinite(number) ? number : DBL_MAX;
}

/* Halfway between a double and the next, in all its digits; or that nudged by the last of 800. */
static void spell_halfway(uint64_t *state, char *text)
{
    double low = fabs(random_double(state, random_below(state, 4) == 0));
    long double above = low == DBL_MAX ? ldexpl(1, 1024) : nextafter(low, INFINITY);
    sprintf(text, "%.799Le", (low + above) / 2);
    uint32_t nudge = random_below(state, 3);
    if (nudge == 1)
        text[800] = '1';
    for (int i = 800; nudge == 2 && i > 1; i--) {
        nudge = text[i] == '0' ? 2 : 0;
        text[i] = (char)(nudge ? '9' : text[i] - 1);
    }
}

/* Among them numbers at or close to halfway between two doubles or floats. */
static void spell_number(uint64_t *state, uint32_t number, char *text)
{
    uint64_t odd = (next_random(state) >> 10 | UINT64_C(1) << 53 | 1) << random_below(state, 10);
    if (number % 100 == 0)
        spell_halfway(state, text);
    else if (number % 10 == 6)
        sprintf(text, "%.*Lf", 8 + (int)random_below(state, 22),
                ldexpl(odd, -64 - (int)random_below(state, 12) + (int)random_below(state, 55)));
    else if (number % 10 == 1)
        sprintf(text, "%llu", (unsigned long long)odd + random_below(state, 3) - 1);
    else if (number % 50 == 2)
        sprintf(text, "%.17g", random_double(state, true));
    else if (number % 10 == 3)
        sprintf(text, "%llue%d",
                (unsigned long long)(next_random(state) >> random_below(state, 64)),
                (int)random_below(state, 700) - 360);
    else if (number % 10 == 4)
        sprintf(text, "%.*e", (int)random_below(state, 25), random_double(state, false));
    else if (number % 10 == 5)
        sprintf(text, "%.*e", 15 + (int)random_below(state, 12),
                ldexp((double)(next_random(state) >> 40 | 0x1000001),
                      (int)random_below(state, 280) - 175));
    else
        sprintf(text, "%.*f", (int)random_below(state, 22),
                ldexp((double)(int64_t)next_random(state), -43 - (int)random_below(state, 30)));
}

/* Numbers are spelled, and read by strtod, in the C locale; ours reads them in `locale`. */
static void assert_same_bits_as_strtod(locale_t locale, uint64_t state)
{
    char text[900];
    for (uint32_t i = 0; i < 1000000; i++) {
        spell_number(&state, i, text);
        const double wide = strtod(text, NULL);
        const float narrow = strtof(text, NULL);
        double ours_wide = 0;
        float ours_narrow = 0;
        uselocale(locale);
        sdtf_value value = parse(text);
        sdtf_value_double(&value, &ours_wide, NULL);
        sdtf_value_float(&value, &ours_narrow, NULL);
        double in_array = parse_with_room(text);
        uselocale(LC_GLOBAL_LOCALE);
        if (ours_wide != wide || signbit(ours_wide) != signbit(wide) || ours_narrow != narrow ||
            in_array != wide || signbit(in_array) != signbit(wide))
            cr_assert_fail("%s: %a and %a, not %a and %a", text, ours_wide, ours_narrow, wide,
                           narrow);
    }
}

/* Each batch has another length, and its last numbers lie at the end of the text. */
Test(numbers, every_kernel_converts_a_batch_to_the_bits_of_strtod)
{
    enum { MOST = 150 };
    static const char *const plain[] = {"0", "-0", "-0.0", "7", "1E2", "-1234567890123456.5"};
    static char text[MOST * 900];
    uint64_t state = 3;
    for (uint32_t round = 0; round < 4000; round++) {
        const char *starts[MOST];
        const size_t count = 1 + round % MOST;
        char *end = text;
        for (size_t i = 0; i < count; i++) {
            starts[i] = end;
            if (random_below(&state, 10) == 0)
                sprintf(end, "%s", plain[random_below(&state, COUNT(plain))]);
            else
                spell_number(&state, random_below(&state, 1000), end);
            end += strlen(end);
            *end++ = ",]} \n\r\t"[random_below(&state, 7)];
        }
        for (sdtf_kernel kernel = SDTF_KERNEL_PORTABLE; sdtf_kernel_name(kernel); kernel++) {
            if (!sdtf_kernel_available(kernel))
                continue;
            double ours[MOST];
            sdtf_parse_doubles(sdtf_kernel_find(kernel), starts, count, end, ours);
            for (size_t i = 0; i < count; i++) {
                const double right = strtod(starts[i], NULL);
                if (ours[i] != right || signbit(ours[i]) != signbit(right))
                    cr_assert_fail("%.40s: %a with kernel %d", starts[i], ours[i], kernel);
            }
        }
    }
}

Test(numbers, a_million_parse_to_the_bits_of_strtod_and_strtof)
{
    assert_same_bits_as_strtod(LC_GLOBAL_LOCALE, 1);
}

Test(numbers, a_million_parse_alike_under_a_german_locale)
{
    const char *build = getenv("SDTF_BUILD_DIR");
    char folder[1024];
    snprintf(folder, sizeof folder, "%s/tests/reader/json", build ? build : "build");
    setenv("LOCPATH", folder, 1);
    if (!setlocale(LC_NUMERIC, "de_DE"))
        cr_skip_test("there is no German locale; it is made from Debian's locales package");
    cr_assert(strtod("1,5", NULL) == 1.5);
    locale_t german = duplocale(LC_GLOBAL_LOCALE);
    setlocale(LC_NUMERIC, "C");
    assert_same_bits_as_strtod(german, 2);
    freelocale(german);
}

Test(numbers, the_edges_parse_as_strtod_parses_them)
{
    static const char *const edges[] = {"-0",
                                        "0e999999999999999999999",
                                        "1e999999999999999999999",
                                        "1e-999999999999999999999",
                                        "2.2250738585072011e-308",
                                        "2.2250738585072014e-308",
                                        "4.9e-324",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "1.7976931348623158e308",
                                        "1.7976931348623159e308",
                                        "9007199254740993",
                                        "18446744073709551616",
                                        "0.00000000000000000000000000001",
                                        "1E+23"};
    for (size_t i = 0; i < sizeof edges / sizeof *edges; i++) {
        sdtf_value value = parse(edges[i]);
        double ours;
        ASSERT_OK(sdtf_value_double(&value, &ours, &error));
        double expected = strtod(edges[i], NULL);
        cr_assert(ours == expected && signbit(ours) == signbit(expected), "%s", edges[i]);
    }
}

Test(numbers, integers_are_exact_to_64_bits_in_any_spelling)
{
    static const struct {
        const char *text;
        bool is_signed, is_unsigned;
        uint64_t bits;
    } cases[] = {
        {"9223372036854775807", true, true, INT64_MAX},
        {"9223372036854775808", false, true, UINT64_C(1) << 63},
        {"-9223372036854775808", true, false, UINT64_C(1) << 63},
        {"-9223372036854775809", false, false, 0},
        {"18446744073709551615", false, true, UINT64_MAX},
        {"18446744073709551616", false, false, 0},
        {"1.8446744073709551615e19", false, true, UINT64_MAX},
        {"9007199254740993.000", true, true, 9007199254740993},
        {"700e-2", true, true, 7},
        {"-0.0", true, true, 0},
        {"0e99999999999", true, true, 0},
        {"1e99999999999", false, false, 0},
        {"7.5", false, false, 0},
        {"\"7\"", false, false, 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sdtf_value value = parse(cases[i].text);
        int64_t as_signed = 1;
        uint64_t as_unsigned = 1;
        cr_assert((sdtf_value_int64(&value, &as_signed, &error) == SDTF_OK) == cases[i].is_signed,
                  "%s", cases[i].text);
        cr_assert((sdtf_value_uint64(&value, &as_unsigned, &error) == SDTF_OK) ==
                      cases[i].is_unsigned,
                  "%s", cases[i].text);
        cr_assert(!cases[i].is_signed || as_signed == (int64_t)cases[i].bits);
        cr_assert(!cases[i].is_unsigned || as_unsigned == cases[i].bits);
    }
}

Test(numbers, are_found_at_any_depth_and_in_pieces_but_not_in_strings)
{
    sdtf_value value = parse("[1, [-2.5e1, true], {\"3\": \"4\\\"5\", \"e\": 6}, false]");
    sdtf_numbers numbers = sdtf_value_numbers(&value);
    double wide[2];
    float narrow[2];
    cr_assert(sdtf_numbers_doubles(&numbers, wide, 2) == 2 && wide[0] == 1 && wide[1] == -25);
    cr_assert(sdtf_numbers_floats(&numbers, narrow, 2) == 1 && narrow[0] == 6);
    cr_assert(sdtf_numbers_doubles(&numbers, wide, 2) == 0);
}
