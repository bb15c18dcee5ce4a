#include "programs/cli/diff/digest.h"

#include "programs/common/names.h"
#include "programs/common/text.h"
#include "reader/os/os.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum {
    DEEPEST = 256,     /* the default of --max-depth */
    LONG_DIGEST = 64,  /* numbers */
    ROUGH_SAMPLES = 8, /* numbers */
    ROUGH_CELL = 16    /* tolerances */
};

static uint64_t seed;

void diff_seed_hashes(void)
{
    seed = render_mix((uintptr_t)&seed, sdtf_os_now_ms());
}

bool diff_pool_failed(const diff_pool *pool)
{
    return pool->numbers.failure || pool->members.failure;
}

void diff_pool_free(diff_pool *pool)
{
    render_free(&pool->numbers);
    render_free(&pool->members);
}

/* ---- Bytes and text ---- */

uint64_t diff_hash_bytes(const void *data, size_t size)
{
    return render_hash(seed, data, size);
}

uint64_t diff_hash_string(diff_pool *pool, const sdtf_string *string)
{
    if (!string->escaped)
        return diff_hash_bytes(string->data, string->size);
    size_t before = pool->members.size; /* the room behind them is free */
    render_decoded(&pool->members, string);
    size_t size = pool->members.size - before;
    pool->members.size = before;
    return size > 0 ? diff_hash_bytes(pool->members.data + before, size) : 0;
}

uint64_t diff_hash_path(diff_pool *pool, const sdtf_string *name)
{
    sdtf_path path;
    return sdtf_string_path(name, &path)
               ? ~diff_hash_bytes(path.levels, path.count * sizeof *path.levels)
               : diff_hash_string(pool, name);
}

/* ---- Numbers ---- */

static uint64_t bits_of(double number)
{
    uint64_t bits;
    number += 0.0; /* makes -0 into 0 */
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

diff_digest diff_begin(const diff_pool *pool)
{
    return (diff_digest){seed, seed, (uint32_t)(pool->numbers.size / sizeof(double)), 0};
}

void diff_add_number(diff_pool *pool, diff_digest *digest, double number)
{
    digest->figures = render_mix(digest->figures, bits_of(number));
    if (pool->tolerance == 0)
        return;
    if (digest->first + digest->count == UINT32_MAX)
        pool->numbers.failure = ENOMEM;
    if (pool->numbers.failure)
        return;
    assert(digest->first + digest->count == pool->numbers.size / sizeof number);
    render_bytes(&pool->numbers, &number, sizeof number);
    digest->count += !pool->numbers.failure;
}

void diff_append(diff_digest *digest, const diff_digest *part)
{
    assert(part->first == digest->first + digest->count);
    diff_add_word(digest, part->form);
    digest->figures = render_mix(digest->figures, part->figures);
    digest->count += part->count;
}

/* From the first digit that is not 0 to the last. With its double, this tells a number exactly. */
static uint64_t hash_digits(const sdtf_value *number)
{
    uint64_t hash = 0, with_zeros = seed;
    for (size_t i = 0; i < number->size && (number->data[i] | 0x20) != 'e'; i++) {
        char digit = number->data[i];
        if (digit > '0' || (digit == '0' && hash))
            with_zeros = render_mix(with_zeros, (uint64_t)digit);
        if (digit > '0')
            hash = with_zeros;
    }
    return hash;
}

/* A number is as precise as its type. Past 2^53, where a double lacks an integer's last digits,
 * those join the form, to which no tolerance applies. */
static void add_json_number(diff_pool *pool, diff_digest *digest, const sdtf_value *value,
                            sdtf_type type)
{
    double number = 0;
    float single = 0;
    sdtf_value_double(value, &number, NULL);
    if (type == SDTF_TYPE_SINGLE && !sdtf_value_float(value, &single, NULL) && isfinite(single))
        number = single;
    diff_add_number(pool, digest, number);
    if (type == SDTF_TYPE_DECIMAL)
        digest->figures = render_mix(digest->figures, hash_digits(value));
    else if (fabs(number) >= 0x1p53 && type != SDTF_TYPE_DOUBLE && type != SDTF_TYPE_SINGLE &&
             type < SDTF_TYPE_ARC)
        diff_add_word(digest, hash_digits(value));
}

/* ---- Values ---- */

typedef struct member {
    sdtf_string name;
    sdtf_value value;
} member;

static int order_names(const void *left, const void *right)
{
    const sdtf_string *a = left, *b = right;
    int order = sdtf_string_compare(a, b);
    return order ? order : (a->data > b->data) - (a->data < b->data);
}

void diff_sort_by_name(void *members, size_t count, size_t size)
{
    if (count > 1)
        qsort(members, count, size, order_names);
}

/* Puts an object's members on the pool's stack, sorted. */
static void push_members(diff_pool *pool, const sdtf_value *object)
{
    size_t before = pool->members.size;
    member each;
    for (sdtf_iterator all = sdtf_value_iterate(object);
         sdtf_iterator_next(&all, &each.name, &each.value);)
        render_bytes(&pool->members, &each, sizeof each);
    if (pool->members.size > before)
        diff_sort_by_name(pool->members.data + before, (pool->members.size - before) / sizeof each,
                          sizeof each);
}

static bool add_text(void *digest, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        diff_add_word(digest, (uint8_t)text[i]);
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): what lies deeper than DEEPEST is taken as text */
static void add_json(diff_pool *pool, diff_digest *digest, const sdtf_value *value, sdtf_type type,
                     unsigned depth)
{
    member each;
    diff_add_word(digest, value->kind == SDTF_ABSENT ? SDTF_NULL : value->kind);
    if (value->kind == SDTF_NUMBER) {
        add_json_number(pool, digest, value, type);
    } else if (value->kind == SDTF_STRING) {
        sdtf_value_string(value, &each.name, NULL);
        diff_add_word(digest, diff_hash_string(pool, &each.name));
    } else if (value->kind < SDTF_ARRAY || depth == DEEPEST) {
        sdtf_value_print(value, 0, add_text, digest);
    } else if (value->kind == SDTF_ARRAY) {
        for (sdtf_iterator all = sdtf_value_iterate(value);
             sdtf_iterator_next(&all, NULL, &each.value);)
            add_json(pool, digest, &each.value, type, depth + 1);
        diff_add_word(digest, ']');
    } else {
        size_t before = pool->members.size;
        push_members(pool, value);
        for (size_t i = before / sizeof each, end = pool->members.size / sizeof each; i < end;
             i++) {
            const member *all = (const member *)pool->members.data; /* the stack can move */
            each = all[i];
            if (i + 1 < end && sdtf_string_compare(&each.name, &all[i + 1].name) == 0)
                continue; /* the last of a name counts */
            diff_add_word(digest, diff_hash_string(pool, &each.name));
            add_json(pool, digest, &each.value, type, depth + 1);
        }
        pool->members.size = before;
        diff_add_word(digest, '}');
    }
}

/* Three types have spellings of their own. A value that does not fit its type is plain JSON. */
diff_digest diff_digest_value(diff_pool *pool, const sdtf_value *value, sdtf_type type)
{
    diff_digest digest = diff_begin(pool);
    sdtf_typed typed;
    sdtf_string text = {0};
    if (value->kind == SDTF_STRING && !sdtf_value_string(value, &text, NULL) &&
        render_is_guid(&text))
        type = SDTF_TYPE_GUID; /* whatever its hint, as for a filter */
    if (type == SDTF_TYPE_GRASSHOPPER_PATH && text.data) {
        diff_add_word(&digest, diff_hash_path(pool, &text));
    } else if ((type != SDTF_TYPE_GUID && type != SDTF_TYPE_COLOR) ||
               sdtf_value_typed(value, type, &typed, NULL) || !typed.has_value) {
        add_json(pool, &digest, value, type, 0);
    } else if (type == SDTF_TYPE_GUID) {
        diff_add_word(&digest, diff_hash_bytes(&typed.as.guid, sizeof typed.as.guid));
    } else {
        sdtf_color color = typed.as.color;
        const double channels[] = {color.r, color.g, color.b, color.a};
        for (size_t i = 0; i < SDTF_COUNT(channels); i++)
            diff_add_number(pool, &digest, channels[i]);
    }
    return digest;
}

/* ---- Comparing ---- */

static const double *numbers_of(const diff_pool *pool, const diff_digest *digest)
{
    return (const double *)pool->numbers.data + digest->first;
}

static bool numbers_are_near(const diff_pool *pool, const diff_digest *a, const diff_digest *b)
{
    /* A little more, since as doubles 1.1 - 1 is above 0.1. */
    double most = pool->tolerance * (1 + 1e-9);
    const double *x = numbers_of(pool, a), *y = numbers_of(pool, b);
    for (uint32_t i = 0; i < a->count; i++)
        if (x[i] != y[i] && !(fabs(x[i] - y[i]) <= most))
            return false;
    return true;
}

bool diff_near(diff_pool *pool, const diff_digest *a, const diff_digest *b)
{
    if (a->form != b->form || a->figures == b->figures || pool->tolerance == 0)
        return a->form == b->form && a->figures == b->figures;
    if (a->count != b->count || a->count < LONG_DIGEST)
        return a->count == b->count && (a->count == 0 || numbers_are_near(pool, a, b));
    uint64_t pair = render_mix(a->figures, b->figures);
    struct diff_verdict *known = &pool->verdicts[pair % SDTF_COUNT(pool->verdicts)];
    if (known->pair != pair)
        *known = (struct diff_verdict){pair, numbers_are_near(pool, a, b)};
    return known->near;
}

/* The means of near digests are near, so they seldom lie in different cells of a coarse grid. Its
 * lines avoid the round numbers that models are full of. */
uint64_t diff_rough(const diff_pool *pool, const diff_digest *digest)
{
    if (digest->count == 0)
        return diff_exact(digest);
    uint64_t samples = digest->count < ROUGH_SAMPLES ? digest->count : ROUGH_SAMPLES;
    double mean = 0;
    for (uint64_t i = 0; i < samples; i++)
        mean += numbers_of(pool, digest)[i * digest->count / samples] / (double)samples;
    return render_mix(digest->form, bits_of(floor(mean / (ROUGH_CELL * pool->tolerance) + 0.382)));
}
