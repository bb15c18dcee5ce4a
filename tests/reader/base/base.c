#include "support.h"

#include "reader/base/context.h"
#include "reader/base/error.h"
#include "reader/base/names.h"
#include "reader/base/utf8.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

Test(error, the_message_holds_the_pointer_the_cause_and_the_offset)
{
    sdtf_error_format(&error, SDTF_ERROR_RANGE, "too %s", "far");
    sdtf_error_place(&error, "/items/17", 1234567);
    cr_assert_str_eq(error.message, "/items/17: too far (at byte 1,234,567)");
    cr_assert(sdtf_fail_system(&error, ENOENT, "cannot open") == SDTF_ERROR_IO);
    cr_assert_str_eq(error.message, "cannot open: No such file or directory");
    cr_assert(error.system_error == ENOENT && error.offset == SDTF_NO_OFFSET);
}

Test(error, text_from_a_file_cannot_steer_a_terminal_or_overflow)
{
    sdtf_set_error(&error, SDTF_ERROR_IO, "a\x1b[2J\n\xc2\x9b\xff\xc3\xa7");
    cr_assert_str_eq(error.message, "a?[2J???\xc3\xa7");
    /* A line separator, an override and an isolate with their ends, and then a dash.
     */
    sdtf_set_error(&error, SDTF_ERROR_IO,
                   "\xe2\x80\xa8\xe2\x80\xae\xe2\x80\xac\xe2\x81\xa6\xe2\x81\xa9\xe2\x80\x94");
    cr_assert_str_eq(error.message + strspn(error.message, "?"), "\xe2\x80\x94");
    char long_text[2000] = "";
    memset(long_text, 'x', sizeof long_text - 1);
    sdtf_set_error(&error, SDTF_ERROR_IO, long_text);
    cr_assert_str_eq(error.cause + strlen(error.cause) - 4, "x...");
    cr_assert_str_eq(sdtf_status_name(SDTF_ERROR_CANCELLED), "cancelled");
    cr_assert_str_eq(sdtf_status_name(99), "unknown");
}

Test(names, are_listed_once_and_cut_short)
{
    sdtf_names names = {0};
    for (int i = 0; i < 200; i++) {
        char name[8];
        sdtf_names_add(&names, &(sdtf_string){name, (size_t)sprintf(name, "n%d", i / 2), false});
    }
    cr_assert(names.full && strncmp(names.text, "\"n0\", \"n1\", ", 12) == 0);
    cr_assert_str_eq(names.text + strlen(names.text) - 6, "\", ...");
}

Test(memory, goes_back_to_the_allocator_with_its_size_even_after_the_context)
{
    ration memory = {.left = -1};
    sdtf_options options = {.allocator = rationed(&memory), .folder = "x"};
    sdtf_context *context;
    ASSERT_OK(sdtf_context_create(&options, &context, &error));
    sdtf_vector vector = {0};
    for (int i = 0; i < 1000; i++)
        ASSERT_OK(sdtf_vector_append(context, &vector, &i, 1, sizeof i, &error));
    sdtf_context_release(context);
    cr_assert(memory.held >= 4000 && ((int *)vector.data)[999] == 999 &&
              ((int *)vector.data)[3] == 3);
    sdtf_free(vector.data);
    cr_assert(memory.held == 0);
}

Test(memory, past_the_limit_or_past_64_bits_is_refused)
{
    sdtf_context *context;
    ASSERT_OK(sdtf_context_create(&(sdtf_options){.limits.max_memory = 1000}, &context, &error));
    sdtf_status status;
    void *first = sdtf_allocate(context, 600, 1, &status, &error);
    cr_assert(first && !sdtf_allocate(context, 600, 1, &status, &error));
    ASSERT_FAILS(status, SDTF_ERROR_LIMIT, "1,000 bytes");
    cr_assert(!sdtf_allocate(context, UINT64_C(1) << 61, 8, &status, &error));
    sdtf_free(first);
    first = sdtf_allocate(context, 600, 1, &status, &error);
    cr_assert(first);
    sdtf_free(first);
    sdtf_context_release(context);
}

Test(memory, without_a_limit_no_size_wraps)
{
    sdtf_context *context;
    sdtf_status status;
    ASSERT_OK(sdtf_context_create(&(sdtf_options){.limits.max_memory = SDTF_UNLIMITED}, &context,
                                  &error));
    for (uint64_t size = UINT64_MAX; size >= (uint64_t)INT64_MAX; size /= 2)
        cr_assert(!sdtf_allocate(context, size, 1, &status, &error) && status != SDTF_OK);
    sdtf_vector vector = {0};
    ASSERT_OK(sdtf_vector_append(context, &vector, "a", 1, 1, &error));
    cr_assert(sdtf_vector_reserve(context, &vector, SIZE_MAX, 1, &error) != SDTF_OK &&
              vector.count == 1);
    sdtf_free(vector.data);
    sdtf_context_release(context);
}

Test(text, is_cut_between_characters)
{
    static const size_t fits[] = {0, 0, 0, 3, 4, 4, 6};
    for (size_t most = 0; most < COUNT(fits); most++)
        cr_assert_eq(sdtf_utf8_fit("€aç", 6, most), fits[most]);
}

Test(options, half_an_allocator_and_unknown_flags_are_refused)
{
    sdtf_context *context;
    sdtf_options options = {.allocator.allocate = rationed(NULL).allocate};
    ASSERT_FAILS(sdtf_context_create(&options, &context, &error), SDTF_ERROR_ARGUMENT, "both");
    options = (sdtf_options){.flags = 1 << 30};
    ASSERT_FAILS(sdtf_context_create(&options, &context, &error), SDTF_ERROR_ARGUMENT, "flag");
}
