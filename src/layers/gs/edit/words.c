/* The names and values of an editor: JSON without white space, each stored once. */
#include "layers/gs/edit/editor.h"
#include "layers/write/datum.h"
#include "reader/json/characters.h"
#include "reader/json/lexer.h"
#include "reader/json/number.h"
#include "reader/json/order.h"

/* The brackets that are open around an attribute's value in a file. No value lies deeper. */
enum { VALUE_DEPTH = 6 };

/* The same for values that sdtf_value_order finds equal. */
static uint64_t hash_value(const sdtf_value *value, uint64_t hash)
{
    const char *end = value->data + value->size;
    for (const char *at = value->data, *after; at < end; at = sdtf_skip_space(after, end)) {
        after = sdtf_lex(at, end).end;
        uint64_t bits = (uint8_t)*at;
        if (sdtf_starts_number(*at)) {
            double number;
            sdtf_parse_double(at, after, &number);
            number += 0.0; /* -0 becomes 0 */
            memcpy(&bits, &number, sizeof bits);
        } else if (*at == '"') {
            for (at++; at < after - 1;)
                hash = sdtf_scramble(hash + sdtf_next_character(&at, after - 1));
        }
        hash = sdtf_scramble(hash + bits);
    }
    return hash;
}

static bool put_text(void *editor, const char *text, size_t size)
{
    sdtf_gs_editor *e = editor;
    return SDTF_TASK_DO(e->task, sdtf_vector_append(e->task->context, &e->text.any, text, size, 1,
                                                    &e->task->error));
}

sdtf_value sdtf_gs_word_value(const sdtf_gs_editor *e, uint32_t word)
{
    assert(word > 0 && word < e->words.count);
    const char *text = e->text.data + e->words.data[word].offset;
    return sdtf_text_value(NULL, text, text + e->words.data[word].size);
}

sdtf_string sdtf_gs_word_name(const sdtf_gs_editor *e, uint32_t word)
{
    sdtf_value value = sdtf_gs_word_value(e, word);
    return sdtf_quoted(value.data, value.data + value.size);
}

uint32_t sdtf_gs_word(sdtf_gs_editor *e, uint32_t scope, const sdtf_value *value)
{
    if (value->kind == SDTF_ABSENT || !gs_ok(e))
        return 0;
    /* The editor's address goes into the hash, so that a file cannot choose values that collide.
     * Those that still do take the next key. */
    sdtf_key key = {scope, hash_value(value, sdtf_scramble((uintptr_t)e))};
    uint32_t word;
    for (; (word = sdtf_map_get(&e->dictionary, key)) != SDTF_NONE; key.high += UINT64_C(1) << 32) {
        sdtf_value known = sdtf_gs_word_value(e, word);
        if ((known.size == value->size && memcmp(known.data, value->data, known.size) == 0) ||
            sdtf_value_order(&known, value) == 0)
            return word;
    }
    size_t offset = e->text.count;
    word = (uint32_t)e->words.count;
    if (word == INT32_MAX)
        sdtf_task_fail(e->task, SDTF_ERROR_LIMIT, "the model has too many distinct values");
    sdtf_value_print(value, 0, put_text, e);
    SDTF_PUSH(e->task, e->words, (gs_word){offset, e->text.count - offset, scope, {SDTF_NONE}});
    sdtf_map_add(&e->dictionary, e->task, key, word);
    return gs_ok(e) ? word : 0;
}

/* Only of a long text has a part moved on to `json`. */
uint32_t sdtf_gs_take_word(sdtf_gs_editor *e, uint32_t scope)
{
    const char *text = e->spool.data;
    size_t size = e->spool.used;
    if (e->json.count > 0 &&
        SDTF_TASK_DO(e->task, sdtf_target_write(e->spool.target, text, size, &e->task->error))) {
        text = e->json.data;
        size = e->json.count;
    }
    e->spool.used = e->json.count = 0;
    if (!gs_ok(e))
        return 0;
    sdtf_value value = sdtf_text_value(NULL, text, text + size);
    return sdtf_gs_word(e, scope, &value);
}

uint32_t sdtf_gs_datum_word(sdtf_gs_editor *e, uint32_t scope, sdtf_datum datum)
{
    if (datum.kind == SDTF_DATUM_UNSET || datum.accessor != SDTF_NONE)
        sdtf_task_fail(e->task, SDTF_ERROR_ARGUMENT,
                       "the value needs a function sdtf_datum_* to make it, and no accessor");
    else if (datum.kind == SDTF_DATUM_NULL)
        sdtf_spool_text(&e->spool, "null");
    else
        sdtf_spool_datum(&e->spool, &datum, VALUE_DEPTH);
    return sdtf_gs_take_word(e, scope);
}

uint32_t sdtf_gs_text_word(sdtf_gs_editor *e, uint32_t scope, const char *name)
{
    if (sdtf_gs_check_list(e, name, 1, "the name"))
        sdtf_spool_member(&e->spool, "", name, "the name");
    return sdtf_gs_take_word(e, scope);
}

uint32_t sdtf_gs_string_word(sdtf_gs_editor *e, uint32_t scope, const sdtf_string *name)
{
    sdtf_spool_text(&e->spool, "\"");
    sdtf_spool_put(&e->spool, name->data, name->size);
    sdtf_spool_text(&e->spool, "\"");
    return sdtf_gs_take_word(e, scope);
}

uint32_t sdtf_gs_rest_word(sdtf_gs_editor *e, sdtf_iterator elements)
{
    size_t count = 0;
    for (sdtf_value each; sdtf_iterator_next(&elements, NULL, &each); count++) {
        sdtf_spool_text(&e->spool, count ? "," : "[");
        sdtf_spool_put(&e->spool, each.data, each.size);
    }
    if (count == 0)
        return 0;
    sdtf_spool_text(&e->spool, "]");
    return sdtf_gs_take_word(e, GS_VALUES);
}
