#include "layers/table/adder.h"

#include "reader/json/lexer.h"
#include "reader/json/number.h"
#include "reader/json/outline.h"
#include "reader/json/repeats.h"
#include "reader/values/spellings.h"

#include <assert.h>

/* Values this large start at least as far apart, so each has a slot of its own by its offset. */
enum { LARGE_VALUE = 2048 };

_Static_assert(LARGE_VALUE / 2 <= SDTF_SUM_BATCH, "the numbers of a small value fit one batch");

typedef struct sdtf_shared_value {
    uint32_t offset, size, uses;
} shared_value;

void sdtf_adder_start(sdtf_adder *adder, const sdtf_text *text, sdtf_error *error)
{
    adder->into = NULL;
    adder->status = SDTF_OK;
    adder->error = error;
    adder->text = text;
    adder->shared = NULL;
    adder->waiting = 0;
    sdtf_sum_start(&adder->sum);
}

void sdtf_adder_free(sdtf_adder *adder)
{
    sdtf_free(adder->shared);
}

static void add_numbers(sdtf_adder *adder, const char *const *starts, size_t count)
{
    double numbers[SDTF_SUM_BATCH];
    sdtf_parse_doubles(adder->text->outline->kernel, starts, count,
                       adder->text->data + adder->text->size, numbers);
    if (!adder->into)
        sdtf_sum_add(&adder->sum, numbers, count);
    else if (adder->status == SDTF_OK)
        adder->status =
            sdtf_short_sum_add(adder->text->context, adder->into, numbers, count, adder->error);
}

void sdtf_adder_flush(sdtf_adder *adder)
{
    add_numbers(adder, adder->batch, adder->waiting);
    adder->waiting = 0;
}

static void skip(sdtf_skipped *skipped, const sdtf_value *value)
{
    skipped->all++;
    skipped->text += sdtf_is_number_as_text(value);
}

static sdtf_skipped *skipped_of(sdtf_adder *adder)
{
    return adder->into ? &adder->into->skipped : &adder->sum.skipped;
}

/* One pass over an array or object. If `repeats` has `searched` it, the pass leaves out the members
 * that a later one overrides; otherwise it adds them, and makes the search on its way. */
SDTF_INLINE void add_text(sdtf_adder *adder, const sdtf_value *value, sdtf_repeats *repeats,
                          bool searched)
{
    const char *at = value->data, *end = at + value->size;
    const char *limit = adder->text->data + adder->text->size;
    for (size_t next = 0; at < end;) {
        sdtf_lexeme lexeme = sdtf_lex(at, limit);
        if (lexeme.kind == SDTF_LEX_NUMBER) {
            sdtf_adder_number(adder, at);
        } else if (lexeme.kind == SDTF_LEX_STRING || lexeme.kind == SDTF_LEX_WORD) {
            sdtf_value other = sdtf_text_value(adder->text, at, lexeme.end);
            skip(skipped_of(adder), &other);
        } else if (!searched) {
            sdtf_repeats_take(repeats, at, lexeme);
        } else if (lexeme.kind == SDTF_LEX_NAME && sdtf_is_overridden(repeats, &next, at + 1)) {
            sdtf_string name;
            lexeme.end = sdtf_skip_value(sdtf_skip_name(at, limit, &name), limit);
            const sdtf_string *found = repeats->found.data;
            while (next < repeats->found.count && found[next].data < lexeme.end)
                next++;
        }
        at = lexeme.end;
    }
}

/* Most large values are arrays of nothing but numbers, whose starts can be found without a branch
 * for each. False if it is any other value: a word or an object has a byte above 'e'. */
static bool add_plain_numbers(sdtf_adder *adder, const sdtf_value *value)
{
    const char *at = value->data + 1, *end = value->data + value->size;
    if (adder->text->data + adder->text->size - end < 16)
        return false;
    uint32_t others = 0;
    for (const char *block = value->data; block < end && !others; block += 16) {
        sdtf_lanes bytes = sdtf_lanes_load(block);
        others = sdtf_lanes_bits((bytes > 'e') | (bytes == '"'));
        others &= end - block < 16 ? (1U << (end - block)) - 1 : UINT32_MAX;
    }
    if (others)
        return false;
    size_t waiting = adder->waiting;
    for (; at < end; at += 16) {
        if (waiting > SDTF_SUM_BATCH - 16) {
            adder->waiting = waiting;
            sdtf_adder_flush(adder);
            waiting = 0;
        }
        sdtf_lanes bytes = sdtf_lanes_load(at), before = sdtf_lanes_load(at - 1);
        uint32_t starts = sdtf_lanes_bits((bytes >= '-') & (bytes <= '9') &
                                          ((before <= ' ') | (before == ',') | (before == '[')));
        starts &= end - at < 16 ? (1U << (end - at)) - 1 : UINT32_MAX;
        do {
            adder->batch[waiting] = at + SDTF_TRAILING_ZEROS32(starts | 1U << 15);
            waiting += starts != 0;
        } while (starts &= starts - 1);
    }
    adder->waiting = waiting;
    return true;
}

/* A small value is added on the bet that it repeats no name. Its numbers are still in the batch
 * when that is known, so they can be taken back. */
static void add_value(sdtf_adder *adder, const sdtf_value *value)
{
    if (value->kind == SDTF_ARRAY && add_plain_numbers(adder, value))
        return;
    if (adder->waiting + value->size / 2 > SDTF_SUM_BATCH)
        sdtf_adder_flush(adder);
    size_t waiting = adder->waiting;
    sdtf_skipped skipped = *skipped_of(adder);
    sdtf_repeats repeats;
    sdtf_repeats_start(&repeats, adder->text->context, adder->error);
    bool small = value->size < LARGE_VALUE;
    if (small)
        add_text(adder, value, &repeats, false);
    sdtf_status status =
        small ? sdtf_repeats_finish(&repeats) : sdtf_repeats_at_any_depth(&repeats, value);
    if (status != SDTF_OK) {
        adder->status = status;
    } else if (!small || repeats.found.count > 0) {
        adder->waiting = waiting;
        *skipped_of(adder) = skipped;
        add_text(adder, value, &repeats, true);
    }
    sdtf_repeats_free(&repeats);
}

static size_t slot_count(const sdtf_adder *adder)
{
    return adder->text->size / LARGE_VALUE + 1;
}

static void count_use(sdtf_adder *adder, const sdtf_value *value)
{
    if (!adder->shared)
        adder->shared = sdtf_allocate_zeroed(adder->text->context, slot_count(adder),
                                             sizeof *adder->shared, &adder->status, adder->error);
    if (!adder->shared)
        return;
    uint32_t offset = (uint32_t)(value->data - adder->text->data);
    shared_value *slot = &adder->shared[offset / LARGE_VALUE];
    *slot = (shared_value){offset, (uint32_t)value->size, slot->uses + 1};
}

void sdtf_adder_other(sdtf_adder *adder, const sdtf_value *value, bool shared)
{
    assert(!(shared && adder->into));
    if (value->kind < SDTF_ARRAY)
        skip(skipped_of(adder), value);
    else if (shared && value->size >= LARGE_VALUE)
        count_use(adder, value);
    else
        add_value(adder, value);
}

/* They are sorted by kind first, so that no branch has to guess the next in a mix. */
void sdtf_adder_scalars(sdtf_adder *adder, const char **starts, size_t count)
{
    _Static_assert((int)SDTF_SCALAR_ROOM <= SDTF_SUM_BATCH, "they fit one batch");
    const char *strings[SDTF_SCALAR_ROOM];
    size_t numbers = 0, string_count = 0;
    while (numbers < count && sdtf_starts_number(*starts[numbers]))
        numbers++;
    for (size_t i = numbers; i < count; i++) {
        const char *at = starts[numbers] = strings[string_count] = starts[i];
        numbers += sdtf_starts_number(*at);
        string_count += *at == '"';
    }
    sdtf_skipped *skipped = skipped_of(adder);
    skipped->all += count - numbers;
    for (size_t i = 0; i < string_count; i++)
        skipped->text += sdtf_is_number_as_text(&(sdtf_value){strings[i], .kind = SDTF_STRING});
    add_numbers(adder, starts, numbers);
}

sdtf_status sdtf_adder_finish(sdtf_adder *adder)
{
    sdtf_adder_flush(adder);
    sdtf_sum all = adder->sum;
    for (size_t i = 0; adder->shared && i < slot_count(adder) && adder->status == SDTF_OK; i++) {
        const shared_value *slot = &adder->shared[i];
        if (slot->uses == 0)
            continue;
        const char *text = adder->text->data + slot->offset;
        sdtf_sum_start(&adder->sum);
        sdtf_value value = sdtf_text_value(adder->text, text, text + slot->size);
        add_value(adder, &value);
        sdtf_adder_flush(adder);
        sdtf_sum_merge(&all, &adder->sum, slot->uses);
    }
    adder->sum = all;
    return adder->status;
}
