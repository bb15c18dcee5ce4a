/* What every Criterion suite shares: files, assets from strings, memory, and seeded numbers. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "sdtf.h"

#include <criterion/criterion.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct test_path {
    char text[1024];
} test_path;

/* A path below the checkout, such as "corpus/tower.sdtf". */
test_path source_path(const char *relative);

/* A path below the public samples, such as "sdtf/char.sdtf". Skips the test if they are missing. */
test_path sample_path(const char *relative);

/* Memory from malloc, with no byte to spare, so that a sanitizer sees a read past the end. */
typedef struct test_file {
    uint8_t *data;
    size_t size;
} test_file;

test_file read_file(const char *path);

/* A binary sdTF with that content and attached buffer. */
test_file make_binary(const char *content, size_t content_size, const void *attached,
                      size_t attached_size);

/* Opens JSON text, which must outlive the asset, or fails the test. */
sdtf_asset *open_json(const char *json, const sdtf_options *options);

/* Grants `left` allocations, refuses one, and grants the rest. So a `left` that has turned negative
 * tells of the refusal, and one that starts so refuses nothing. */
typedef struct ration {
    long left;
    size_t held; /* bytes */
} ration;

sdtf_allocator rationed(ration *memory);

/* The next number of the sequence that `state` seeds; the same below `bound`. */
uint64_t next_random(uint64_t *state);
uint32_t random_below(uint64_t *state, uint32_t bound);

/* Both need an sdtf_error named `error` in scope. */
#define ASSERT_OK(call) cr_assert((call) == SDTF_OK, "%s: %s", #call, error.message)
#define ASSERT_FAILS(call, expected, words)                                                        \
    assert_failure((call), (expected), &error, (words), #call, __LINE__)

void assert_failure(sdtf_status status, sdtf_status expected, const sdtf_error *error,
                    const char *words, const char *call, int line);

#endif
