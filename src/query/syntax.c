#include "query/syntax.h"

#include "base/utf8.h"
#include "json/characters.h"

#include <assert.h>
#include <string.h>

/* Those that accept nothing are slips, which would otherwise match nothing in silence. */
static const struct sign {
    const char *text;
    unsigned accepted;
} signs[] = {
    {"!=", SDTF_LESS | SDTF_GREATER | SDTF_UNLIKE},
    {"<=", SDTF_LESS | SDTF_EQUAL},
    {">=", SDTF_GREATER | SDTF_EQUAL},
    {"==", SDTF_EQUAL},
    {"=>", 0},
    {"=<", 0},
    {"=", SDTF_EQUAL},
    {"<", SDTF_LESS},
    {">", SDTF_GREATER},
};

static const struct {
    const char *text;
    sdtf_term_kind kind;
} prefixes[] = {{"has:", SDTF_TERM_CONDITION},
                {"chunk:", SDTF_TERM_CHUNK},
                {"branch:", SDTF_TERM_BRANCH},
                {"type:", SDTF_TERM_TYPE}};

typedef struct parser {
    char *room;
    bool literal; /* quotes, brackets and stars are characters like any other */
} parser;

static bool starts_with(const char *at, const char *start)
{
    return strncmp(at, start, strlen(start)) == 0;
}

static const char *past_spaces(const char *at)
{
    return at + strspn(at, " ");
}

static const struct sign *sign_at(const char *at)
{
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (starts_with(at, signs[i].text))
            return &signs[i];
    return NULL;
}

/* Past one character, or past what stands in the quotes or brackets that it opens. */
static const char *step(const char *at, const char *end)
{
    int closer = *at == '"' ? '"' : *at == '[' ? ']' : *at == '{' ? '}' : 0;
    const char *close = closer ? memchr(at + 1, closer, (size_t)(end - at - 1)) : NULL;
    return (close ? close : at) + 1;
}

/* Copies text without its quotes, inside which "" is a quote. `*starred` is set if there is a star
 * outside them. */
static const char *keep(parser *in, const char *at, const char *end, bool *starred)
{
    const char *copy = in->room;
    for (bool quoted = false; at < end; at++) {
        if (*at == '"' && !in->literal && !(quoted && at + 1 < end && at[1] == '"')) {
            quoted = !quoted;
            continue;
        }
        at += *at == '"' && !in->literal;
        if (starred && *at == '*' && !quoted && !in->literal)
            *starred = true;
        *in->room++ = *at;
    }
    *in->room++ = '\0';
    return copy;
}

/* The name ends at the first operator. Returns whether there is one. */
static bool read_condition(parser *in, const char *begin, const char *end, sdtf_term *out)
{
    *out = (sdtf_term){.sign = "", .operand = "", .accepted = SDTF_ANYHOW};
    const char *at = begin;
    const struct sign *sign = NULL;
    while (at < end && !(sign = sign_at(at)))
        at = in->literal ? at + 1 : step(at, end);
    if (sign) {
        out->sign = sign->text;
        out->accepted = sign->accepted;
        bool takes_stars = !sdtf_accepts_by_order(sign->accepted);
        out->operand = keep(in, past_spaces(at + strlen(sign->text)), end,
                            takes_stars ? &out->wildcards : NULL);
        while (at > begin && at[-1] == ' ')
            at--;
    }
    out->name = keep(in, begin, at, NULL);
    return sign != NULL;
}

/* False for a word that is no term. */
static bool read_term(parser *in, const char *begin, const char *end, sdtf_term *out)
{
    *out = (sdtf_term){.sign = "", .operand = "", .accepted = SDTF_ANYHOW};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (starts_with(begin, prefixes[i].text)) {
            out->kind = prefixes[i].kind;
            out->name = keep(in, begin + strlen(prefixes[i].text), end, NULL);
            return true;
        }
    }
    if (!strchr("[{", *begin) || begin + 2 + strspn(begin + 1, "0123456789 ,;*") != end)
        return read_condition(in, begin, end, out);
    out->kind = SDTF_TERM_BRANCH;
    out->name = keep(in, begin, end, NULL);
    return true;
}

/* A word ends at a space, but not at one beside an operator. */
static const char *end_of_word(const char *at, const char *end)
{
    while (at < end && (*at != ' ' || strchr("=<>", at[-1]) || sign_at(past_spaces(at))))
        at = *at == ' ' ? past_spaces(at) : step(at, end);
    return at < end ? at : end;
}

/* What stands between two "and"s: terms, or else one condition with spaces in its name or value. */
static size_t read_clause(parser *in, const char *begin, const char *end, sdtf_term *out)
{
    char *room = in->room;
    size_t count = 0;
    for (const char *at = begin; at < end; count++) {
        const char *after = end_of_word(at, end);
        if (!read_term(in, at, after, &out[count])) {
            in->room = room;
            return read_condition(in, begin, end, out);
        }
        at = past_spaces(after);
    }
    return count;
}

/* The length of an "and" with the spaces around it, or 0. */
static size_t conjunction_at(const char *at)
{
    static const char *const spellings[] = {"and ", "AND ", "&& "};
    const char *word = past_spaces(at);
    for (size_t i = 0; word > at && i < sizeof spellings / sizeof *spellings; i++)
        if (starts_with(word, spellings[i]))
            return (size_t)(past_spaces(word + strlen(spellings[i])) - at);
    return 0;
}

size_t sdtf_read_terms(const char *text, char *room, sdtf_term *out)
{
    size_t quotes = 0, count = 0, length = strlen(text);
    for (const char *at = text; *at; at++)
        quotes += *at == '"';
    const char *end = text + length;
    while (end > text && end[-1] == ' ')
        end--;
    parser in = {room, false};
    for (const char *at = past_spaces(text); quotes % 2 == 0 && at < end;) {
        const char *stop = at;
        while (stop < end && !conjunction_at(stop))
            stop = step(stop, end);
        size_t found = read_clause(&in, at, stop, out + count);
        if (found == 0)
            return 0;
        count += found;
        at = stop + conjunction_at(stop);
    }
    assert(count <= length / 2 + 1 && (uint64_t)(in.room - room) <= SDTF_TERM_ROOM(length));
    return count == 1 && *out->sign && quotes == 0 && !out->wildcards ? 0 : count;
}

sdtf_term sdtf_read_literally(const char *text, char *room)
{
    sdtf_term term;
    read_condition(&(parser){room, true}, text, text + strlen(text), &term);
    return term;
}

bool sdtf_term_is_sound(const sdtf_term *term)
{
    return term->kind != SDTF_TERM_CONDITION ||
           (*term->name && term->accepted &&
            !(sdtf_accepts_by_order(term->accepted) && strchr("<>=", *term->operand)));
}

/* Only the last star needs another try, so this is no worse than the product of the lengths. */
bool sdtf_fits_pattern(const char *pattern, const sdtf_string *text)
{
    const char *pattern_end = pattern + strlen(pattern), *end = text->data + text->size;
    const char *after_star = NULL, *retry = NULL;
    for (const char *at = text->data; at < end;) {
        uint32_t wanted = 0;
        size_t length = *pattern ? sdtf_utf8_read(pattern, pattern_end, &wanted) : 0;
        if (wanted == '*') {
            after_star = ++pattern;
            retry = at;
        } else if (length > 0 && wanted == sdtf_string_next(text, &at)) {
            pattern += length;
        } else if (after_star) {
            pattern = after_star;
            sdtf_string_next(text, &retry);
            at = retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}
