/* The outline's kernels, and the choice among them. */
#ifndef SDTF_JSON_KERNELS_KERNEL_H
#define SDTF_JSON_KERNELS_KERNEL_H

#include "reader/os/compiler.h"
#include "sdtf.h"

enum { SDTF_SEGMENT_SIZE = 1024 };

/* The state of a pass. It is all zero just inside the opening bracket. */
typedef struct sdtf_mark {
    uint32_t commas; /* between elements, so far */
    uint32_t state;  /* depth * SDTF_MARK_LEVEL, plus the two flags */
} sdtf_mark;

enum { SDTF_MARK_IN_STRING = 1, SDTF_MARK_ESCAPED = 2, SDTF_MARK_LEVEL = 4 };

enum { SDTF_BLOCK_SIZE = 64, SDTF_SIEVE_BLOCKS = 64, SDTF_SIEVE_INITIALS = 20 };

/* A window on an array, with a bit for each byte that ends an element, and for each quote that
 * opens a string directly inside one: a key, if all is well. Most keys that start with neither a
 * backslash nor one of `initials` are left out. */
typedef struct sdtf_sieve {
    const char *window, *next; /* this window, and the one after it */
    sdtf_mark state;           /* at `next` */
    uint8_t initial_count;     /* at least 1 */
    char initials[SDTF_SIEVE_INITIALS];
    uint64_t filled; /* a bit for each block that has any */
    uint64_t blocks[SDTF_SIEVE_BLOCKS];
} sdtf_sieve;

enum { SDTF_CONVERTED_AT_ONCE = 64 };

/* The passes follow strings and brackets only, and read nothing at or past `end`. A comma counts
 * if it stands directly inside the array or object that the pass began in. */
typedef struct sdtf_kernel_code {
    /* Takes `*state` from `at` to the closing bracket; or to `end`, and then gives NULL. Unless
     * `marks` is NULL, it stores the state at the end of each segment. `at` lies `lead` bytes into
     * the first, and if that is not 0, follows no backslash. */
    const char *(*measure)(const char *at, const char *end, size_t lead, sdtf_mark *state,
                           sdtf_mark *marks);
    /* From a segment's or an element's start, to the comma that makes the count `wanted`. */
    const char *(*seek)(const char *at, const char *end, sdtf_mark from, uint32_t wanted);
    /* Moves the window to `next`, which is before `end`. Unless it is `wide`, it stops in the first
     * block in which an element ends. */
    void (*sift)(sdtf_sieve *sieve, const char *end, bool wide);
    /* Optional. Converts most of a few checked numbers, and returns a bit for each that it did. */
    uint64_t (*convert)(const char *const *starts, size_t count, const char *end, double *out);
} sdtf_kernel_code;

extern const sdtf_kernel_code sdtf_portable_kernel, sdtf_avx2_kernel, sdtf_avx512_kernel,
    sdtf_neon_kernel, sdtf_simd128_kernel;

/* NULL if this build or processor cannot run it. */
const sdtf_kernel_code *sdtf_kernel_find(sdtf_kernel kernel);

#endif
