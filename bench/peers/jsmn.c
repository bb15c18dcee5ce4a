/* jsmn over the whole content, with parent links and its array of tokens reused. */
#include "driver.h"

#include <stdlib.h>
#include <string.h>

#define JSMN_STATIC
#define JSMN_PARENT_LINKS
#include <jsmn.h>

typedef struct document {
    const char *text;
    const jsmntok_t *tokens, *end;
} document;

static document tokenize(const bench_file *file)
{
    static jsmntok_t *tokens;
    static int capacity;
    jsmn_parser parser;
    if (!tokens) {
        jsmn_init(&parser);
        capacity = jsmn_parse(&parser, file->content, file->content_size, NULL, 0);
        tokens = capacity > 0 ? malloc((size_t)capacity * sizeof *tokens) : NULL;
        if (!tokens)
            bench_fail("cannot allocate the tokens");
    }
    jsmn_init(&parser);
    int count = jsmn_parse(&parser, file->content, file->content_size, tokens, (unsigned)capacity);
    if (count <= 0)
        bench_fail("the content is not JSON");
    return (document){file->content, tokens, tokens + count};
}

static const jsmntok_t *after(const document *json, const jsmntok_t *value)
{
    const jsmntok_t *next = value + 1;
    while (next < json->end && next->start < value->end)
        next++;
    return next;
}

static const jsmntok_t *member(const document *json, const jsmntok_t *object, const char *name)
{
    const jsmntok_t *key = object + 1;
    for (int i = 0; i < object->size && key + 1 < json->end; i++, key = after(json, key + 1)) {
        size_t length = (size_t)(key->end - key->start);
        if (length == strlen(name) && memcmp(json->text + key->start, name, length) == 0)
            return key + 1;
    }
    return NULL;
}

static double sum_numbers(const document *json, const jsmntok_t *value)
{
    double sum = 0;
    if (!value)
        return sum;
    for (const jsmntok_t *end = after(json, value); value < end; value++)
        if (value->type == JSMN_PRIMITIVE)
            sum += strtod(json->text + value->start, NULL); /* 0 for true, false and null */
    return sum;
}

static double read_item(const bench_task *task)
{
    bench_file file = bench_map(task->paths[0]);
    document json = tokenize(&file);
    const jsmntok_t *items = member(&json, json.tokens, "items");
    if (!items || task->index >= (uint32_t)items->size)
        bench_fail("there is no such item");
    const jsmntok_t *item = items + 1;
    for (uint32_t i = 0; i < task->index; i++)
        item = after(&json, item);
    double answer = sum_numbers(&json, member(&json, item, "value")) +
                    sum_numbers(&json, member(&json, item, "typeHint")) +
                    sum_numbers(&json, member(&json, item, "accessor"));
    bench_unmap(&file);
    return answer;
}

const bench_job bench_jobs[] = {{"item", read_item}, {NULL, NULL}};
