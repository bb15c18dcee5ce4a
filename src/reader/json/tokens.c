#include "reader/json/tokens.h"

#include "reader/json/check.h"
#include "reader/json/scan.h"

#include <assert.h>

/* Without parent links jsmn is quadratic on long arrays. Its strict mode is left off: it would
 * refuse to start in the middle of an object. */
#define JSMN_PARENT_LINKS
#define JSMN_STATIC
#include <jsmn.h>

/* What calls jsmn is flattened, so that the parser's state can stay in registers. */

/* A string's token leaves out the quotes. */
static const char *token_begin(const char *base, const jsmntok_t *token)
{
    return base + token->start - (token->type == JSMN_STRING);
}

static const char *token_end(const char *base, const jsmntok_t *token)
{
    return base + token->end + (token->type == JSMN_STRING);
}

static sdtf_string token_string(const char *base, const jsmntok_t *token)
{
    return sdtf_quoted(token_begin(base, token), token_end(base, token));
}

/* jsmn starts afresh on one window after another, each from the end of a value, so the names are
 * the tokens with no parent. A value that runs past its window holds indices, coordinates or
 * base64, for which nobody needs tokens: jsmn says where it begins, and the rest is skipped. */
SDTF_FLATTEN bool sdtf_tokenize_members(const sdtf_value *object, sdtf_member_fn member, void *user)
{
    enum { WINDOW_TOKENS = 10, WINDOW_BYTES = 256 };
    assert(object->kind == SDTF_OBJECT);
    const char *at = object->data + 1, *end = object->data + object->size - 1;
    for (size_t window = WINDOW_BYTES;;) {
        const char *base = at, *limit = (size_t)(end - at) > window ? at + window : end;
        jsmntok_t tokens[WINDOW_TOKENS];
        jsmn_parser parser;
        jsmn_init(&parser);
        int result = jsmn_parse(&parser, base, (size_t)(limit - base), tokens, WINDOW_TOKENS);
        if (result == JSMN_ERROR_INVAL)
            return false;
        const char *stop = base + parser.pos;
        for (const jsmntok_t *key = tokens, *past = tokens + parser.toknext; key < past; key++) {
            const jsmntok_t *value = key + 1;
            /* Without a token for the value, jsmn has stopped at its start, or not reached it. */
            if (key->parent >= 0 || (value == past && stop == limit))
                continue;
            const char *begin = value < past ? token_begin(base, value) : stop;
            bool whole =
                value < past && value->end >= 0 && (limit == end || token_end(base, value) < limit);
            at = whole ? token_end(base, value) : sdtf_outline_skip(object->origin, begin, end);
            sdtf_string name = token_string(base, key);
            member(user, &name, begin, at);
        }
        if (limit == end && (result >= 0 || at == base))
            return result >= 0 && stop == end;
        /* Only a long name or much white space leaves a window without a member. */
        window = at == base ? 2 * window : WINDOW_BYTES;
    }
}

/* ---- The token index ---- */

/* A token takes a byte at least, so 16 bits can number them all. */
typedef uint16_t token_number;
_Static_assert(SDTF_TOKEN_INDEX_LIMIT < UINT16_MAX, "every token has a number");

struct sdtf_token_index {
    size_t count;
    bool escapes; /* the text has a backslash */
    token_number *elements[SDTF_OUTLINE_MEMBERS];
    jsmntok_t tokens[]; /* and then room for `elements` */
};

/* SDTF_END if jsmn refuses the text. `*index` is to be freed in any case. */
SDTF_FLATTEN static sdtf_status tokenize_whole(const sdtf_text *text, sdtf_token_index **index)
{
    jsmn_parser parser;
    jsmn_init(&parser);
    int result = JSMN_ERROR_NOMEM;
    for (size_t room = text->size / 6 + 1; result == JSMN_ERROR_NOMEM; room *= 2) {
        sdtf_status status;
        size_t size = sizeof **index + room * (sizeof(jsmntok_t) + sizeof(token_number));
        sdtf_token_index *grown = sdtf_reallocate(text->context, *index, 1, size, &status, NULL);
        if (!grown)
            return status;
        *index = grown;
        result = jsmn_parse(&parser, text->data, text->size, grown->tokens, (unsigned)room);
        grown->count = parser.toknext;
        if (parser.toknext < room)
            break;
    }
    return result > 0 ? SDTF_OK : SDTF_END;
}

static sdtf_string key_of(const sdtf_token_index *index, const char *base, const jsmntok_t *key)
{
    return index->escapes
               ? token_string(base, key)
               : (sdtf_string){base + key->start, (size_t)(key->end - key->start), false};
}

/* The root is the parent of its keys, and an array that of its elements. */
static void list_elements(sdtf_token_index *index, const char *base, sdtf_outline *outline)
{
    const jsmntok_t *tokens = index->tokens;
    token_number *free_slot = (token_number *)(index->tokens + index->count);
    for (int i = 1, array = -1; i < (int)index->count; i++) {
        if (tokens[i].parent == array)
            *free_slot++ = (token_number)i;
        if (tokens[i].parent != 0)
            continue;
        sdtf_string name = key_of(index, base, &tokens[i]);
        sdtf_member_outline *member = sdtf_outline_member(outline, &name);
        const jsmntok_t *value = &tokens[++i];
        if (!member)
            continue;
        array = value->type == JSMN_ARRAY ? i : -1;
        *member = (sdtf_member_outline){token_begin(base, value), token_end(base, value),
                                        array < 0 ? 0 : (uint32_t)value->size};
        index->elements[member - outline->members] = free_slot;
    }
}

sdtf_status sdtf_token_index_build(const sdtf_text *text, sdtf_outline *outline,
                                   sdtf_token_index **out, sdtf_error *error)
{
    assert(text->size <= SDTF_TOKEN_INDEX_LIMIT);
    *out = NULL;
    sdtf_value root;
    sdtf_status status = sdtf_json_check(text, text->data, text->data + text->size, 0, &root, NULL);
    if (status == SDTF_OK)
        status = root.kind == SDTF_OBJECT ? tokenize_whole(text, out) : SDTF_END;
    if (status == SDTF_OK && *out) {
        (*out)->escapes = memchr(text->data, '\\', text->size) != NULL;
        list_elements(*out, text->data, outline);
        return SDTF_OK;
    }
    sdtf_free(*out);
    *out = NULL;
    if (status != SDTF_ERROR_MEMORY)
        return SDTF_OK;
    return SDTF_FAIL(error, status, "out of memory: could not allocate the token index");
}

sdtf_value sdtf_token_index_element(const sdtf_token_index *index, const sdtf_text *text,
                                    uint32_t array, uint32_t element, sdtf_member_fn member,
                                    void *user)
{
    const char *base = text->data;
    int number = index->elements[array][element];
    const jsmntok_t *own = &index->tokens[number], *key = own + 1;
    for (int left = own->type == JSMN_OBJECT ? own->size : 0; left > 0; left--, key += 2) {
        while (key->parent != number)
            key++;
        sdtf_string name = key_of(index, base, key);
        member(user, &name, token_begin(base, key + 1), token_end(base, key + 1));
    }
    return sdtf_text_value(text, token_begin(base, own), token_end(base, own));
}
