#include "fuzz/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The harness's own loops would only slow a fuzzer and blur its view of the library. */
#if defined(__clang__) && __clang_major__ >= 13
#define UNWATCHED __attribute__((no_sanitize("coverage")))
#else
#define UNWATCHED
#endif

void broken(const char *file, int line, const char *promise)
{
    fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, promise);
    abort();
}

static void *allocate(void *user, size_t size)
{
    trial *run = user;
    uint64_t number = ++run->allocations;
    if (run->refuse_at && (run->refuse_rest ? number >= run->refuse_at : number == run->refuse_at))
        return NULL;
    run->held += size;
    return malloc(size);
}

static void release(void *user, void *memory, size_t size)
{
    ((trial *)user)->held -= size;
    free(memory);
}

static sdtf_status resolve(void *user, const char *uri, sdtf_source **out, sdtf_error *error)
{
    static const uint8_t zeros[1024];
    if (!strstr(uri, ".bin"))
        return sdtf_set_error(error, SDTF_ERROR_DENIED, "only .bin files exist here");
    return sdtf_source_memory(zeros, sizeof zeros, &((trial *)user)->options, out, error);
}

void trial_begin(trial *run)
{
    *run = (trial){.options = {
                       .limits = {.max_inflated = 1 << 18,
                                  .max_visits = 1 << 13,
                                  .max_memory = 1 << 26,
                                  .max_findings = 16},
                       .allocator = {allocate, release, run},
                       .resolve = resolve,
                       .resolve_user = run,
                   }};
}

void trial_end(trial *run)
{
    REQUIRE(run->held == 0);
}

void trial_run(exercise_fn exercise, sdtf_bytes input)
{
    trial run;
    trial_begin(&run);
    exercise(&run, input);
    trial_end(&run);
    REQUIRE(!has_seen(&run, SDTF_ERROR_MEMORY));
}

bool passed(trial *run, sdtf_status status)
{
    if (status == SDTF_OK)
        return true;
    REQUIRE(status <= SDTF_ERROR_CANCELLED);
    run->statuses |= 1U << status;
    see_number(run, status);
    if (status == SDTF_END)
        return false;
    sdtf_error *error = &run->error;
    REQUIRE(error->status == status && error->cause[0] && error->message[0]);
    REQUIRE(error->pointer[0] == '/' || !error->pointer[0]);
    see_text(run, error->message);
    see_text(run, error->cause);
    see_text(run, error->pointer);
    error->status = SDTF_OK;
    run->failures++;
    return false;
}

bool has_seen(const trial *run, sdtf_status status)
{
    return run->statuses >> status & 1;
}

bool fell_short(const trial *run)
{
    return has_seen(run, SDTF_ERROR_MEMORY) || has_seen(run, SDTF_ERROR_LIMIT);
}

UNWATCHED void see_number(trial *run, uint64_t number)
{
    uint64_t mixed = (run->digest + number + 1) * UINT64_C(0x9e3779b97f4a7c15);
    run->digest = mixed ^ mixed >> 32;
}

UNWATCHED void see_bytes(trial *run, const void *data, size_t size)
{
    const uint8_t *at = data;
    uint64_t sum = size;
    for (uint64_t word; size >= sizeof word; size -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        sum = sum * 31 + word;
    }
    while (size-- > 0)
        sum = sum * 31 + *at++;
    see_number(run, sum);
}

/* Written from RFC 3629, apart from the library's own check. */
UNWATCHED static bool is_text(const char *text, size_t size, bool controls)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    for (size_t at = 0; at < size;) {
        uint32_t code = (uint8_t)text[at++];
        if (code >= 0x20 && code < 0x7f)
            continue;
        unsigned more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);
        if ((code >= 0x80 && !more) || code > 0xf4 || more > size - at)
            return false;
        code &= more ? 0x3fU >> more : 0x7f;
        for (unsigned i = 0; i < more; i++) {
            if ((text[at] & 0xc0) != 0x80)
                return false;
            code = code << 6 | (text[at++] & 0x3f);
        }
        if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
            return false;
        if (code < 0xa0 && !controls)
            return false;
    }
    return true;
}

void see_utf8(trial *run, const char *data, size_t size)
{
    REQUIRE(is_text(data, size, true));
    see_bytes(run, data, size);
}

void see_string(trial *run, const sdtf_string *string)
{
    REQUIRE(string->data || string->size == 0);
    see_utf8(run, string->data, string->size);
    if (!string->escaped) {
        REQUIRE(!string->data || !memchr(string->data, '\\', string->size));
        return;
    }
    char *decoded = malloc(string->size + 1);
    size_t size = sdtf_string_decode(string, decoded, string->size + 1);
    REQUIRE(size <= string->size && is_text(decoded, size, true));
    REQUIRE(sdtf_string_equals(string, decoded) == (strlen(decoded) == size));
    REQUIRE(sdtf_string_compare(string, &(sdtf_string){decoded, size, false}) == 0);
    REQUIRE(sdtf_string_decode(string, decoded, size / 2 + 1) == size);
    REQUIRE(is_text(decoded, strlen(decoded), true));
    free(decoded);
}

void see_text(trial *run, const char *text)
{
    size_t size = strlen(text);
    REQUIRE(is_text(text, size, false));
    see_bytes(run, text, size);
}

bool same_bytes(sdtf_bytes a, sdtf_bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

char *text_of(sdtf_bytes input)
{
    return strndup(input.size ? (const char *)input.data : "", input.size);
}

sdtf_status collect(void *user, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    collected *all = user;
    if (size == 0)
        return SDTF_OK;
    uint8_t *grown = realloc(all->data, all->size + size);
    REQUIRE(grown);
    memcpy(grown + all->size, data, size);
    *all = (collected){grown, all->size + size};
    return SDTF_OK;
}
