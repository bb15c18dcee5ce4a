/* One run of an exercise over one input: its options, its memory, and a digest of all it saw. The
 * fuzzers, the sweeps and the thread tests share it. A broken promise aborts. */
#ifndef TESTS_FUZZ_TRIAL_H
#define TESTS_FUZZ_TRIAL_H

#include "sdtf.h"

#include <stdatomic.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(condition) ((condition) ? (void)0 : broken(__FILE__, __LINE__, #condition))

_Noreturn void broken(const char *file, int line, const char *promise);

typedef struct trial {
    sdtf_options options;
    sdtf_error error;
    uint64_t digest;
    uint64_t failures;        /* calls that failed */
    uint32_t statuses;        /* a bit for each status that a call gave */
    uint64_t refuse_at;       /* the allocation to refuse, from 1; 0 for none */
    bool refuse_rest;         /* and all after it */
    atomic_ulong allocations; /* that were asked for */
    atomic_size_t held;       /* bytes */
} trial;

typedef void (*exercise_fn)(trial *run, sdtf_bytes input);

/* Sets low limits, a counting allocator, and a resolver that answers every URI from memory, so that
 * no input can name a file. trial_end requires that all memory has come back. */
void trial_begin(trial *run);
void trial_end(trial *run);
void trial_run(exercise_fn exercise, sdtf_bytes input);

/* Whether a call that was given &run->error succeeded. If not, the error must be fit to show. */
bool passed(trial *run, sdtf_status status);
bool has_seen(const trial *run, sdtf_status status);

/* Whether a call has met a limit or run out of memory, so that results need not agree. */
bool fell_short(const trial *run);

/* Each reads every byte into the digest. Strings must be UTF-8, and text fit for one line too. */
void see_number(trial *run, uint64_t number);
void see_bytes(trial *run, const void *data, size_t size);
void see_utf8(trial *run, const char *data, size_t size);
void see_string(trial *run, const sdtf_string *string);
void see_text(trial *run, const char *text);

bool same_bytes(sdtf_bytes a, sdtf_bytes b);

/* The input up to its first NUL, from malloc and with no byte to spare. */
char *text_of(sdtf_bytes input);

/* A sink that appends to a `collected`, whose data is from malloc. */
typedef struct collected {
    uint8_t *data;
    size_t size;
} collected;

sdtf_status collect(void *user, const void *data, size_t size, sdtf_error *error);

#endif
