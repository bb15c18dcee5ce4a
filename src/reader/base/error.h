/* Filling an sdtf_error. Every function but sdtf_callback_result takes a NULL error. */
#ifndef SDTF_BASE_ERROR_H
#define SDTF_BASE_ERROR_H

#include "reader/os/compiler.h"
#include "sdtf.h"

#include <stdarg.h>

/* Sets the cause, with no place. Control characters and bad UTF-8 in it are replaced, so it may
 * quote a file. Do not format floating-point numbers with it: printf follows the locale. */
SDTF_COLD void sdtf_error_format(sdtf_error *error, sdtf_status status, const char *format, ...)
    SDTF_PRINTF(3, 4);
void sdtf_error_vformat(sdtf_error *error, sdtf_status status, const char *format, va_list values)
    SDTF_PRINTF(3, 0);

/* Gives an error its place, and rebuilds the message. `pointer` may be NULL. */
SDTF_COLD void sdtf_error_place(sdtf_error *error, const char *pointer, uint64_t offset);

/* The cause "<what>: <the text of errno `number`>". Returns SDTF_ERROR_MEMORY or SDTF_ERROR_IO. */
SDTF_COLD sdtf_status sdtf_fail_system(sdtf_error *error, int number, const char *format, ...)
    SDTF_PRINTF(3, 4);

/* Whether an errno value says that a path leads to no file within reach. Any other leaves that
 * open: the file may well be there. */
bool sdtf_means_no_file(int number);

/* Passes on what a user's callback returned. It may have left the error alone, whose status was
 * SDTF_OK before the call; the error then gets that cause. */
static inline sdtf_status sdtf_callback_result(sdtf_status status, sdtf_error *error,
                                               const char *cause)
{
    if (status != SDTF_OK && error->status != status)
        sdtf_error_format(error, status, "%s", cause);
    return status;
}

/* Whether a failure is the system's, and says nothing about the file. What passes over bad records
 * must not pass over these. */
static inline bool sdtf_is_fatal(sdtf_status status)
{
    return status == SDTF_ERROR_MEMORY || status == SDTF_ERROR_IO || status == SDTF_ERROR_DENIED ||
           status == SDTF_ERROR_NETWORK || status == SDTF_ERROR_CHANGED ||
           status == SDTF_ERROR_CANCELLED;
}

/* Formats a note as it would a cause, and passes it on. `note` may be NULL. */
SDTF_COLD void sdtf_tell(sdtf_note_fn note, void *user, const char *format, ...) SDTF_PRINTF(3, 4);

/* Macros, so that compilers and analysers see which status comes back. */
#define SDTF_FAIL(error, status, ...) (sdtf_error_format(error, status, __VA_ARGS__), (status))
#define SDTF_FAIL_AT(error, status, pointer, offset, ...)                                          \
    (sdtf_error_format(error, status, __VA_ARGS__), sdtf_error_place(error, pointer, offset),      \
     (status))

/* A number with its thousands grouped, for messages: sdtf_grouped(9120).text is "9,120". */
typedef struct sdtf_digits {
    char text[28];
} sdtf_digits;

sdtf_digits sdtf_grouped(uint64_t number);

#endif
