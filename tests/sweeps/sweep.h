/* What the sweeps share: the files, a guard page, and the name of the case under way. */
#ifndef TESTS_SWEEPS_SWEEP_H
#define TESTS_SWEEPS_SWEEP_H

#include "fuzz/targets.h"
#include "support.h"

typedef struct subject {
    const char *path;
    sdtf_bytes bytes;
    const exercise_fn *exercises; /* those for its format */
    size_t exercise_count;
} subject;

/* Calls back for each file below the checkout that the pattern matches. There must be one. */
void for_each_file(const char *pattern, void (*callback)(const subject *file));

/* A copy whose last byte stands before a page that cannot be read. The next call replaces it. */
uint8_t *guarded_copy(sdtf_bytes bytes);

/* Names the case, which is printed if the process dies in it. */
__attribute__((format(printf, 1, 2))) void begin_case(const char *format, ...);

/* Whether SDTF_SWEEP=full asks for every combination, where a run would take turns among them. */
bool sweeps_in_full(void);

/* From one position to the next: 1, or with SDTF_SWEEP=brief a step that still gives every exercise
 * and replacement byte its turn. */
size_t sweep_step(void);

#endif
