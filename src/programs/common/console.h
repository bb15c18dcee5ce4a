/* Standard output, messages on standard error, and the line of progress that shares a terminal with
 * them. */
#ifndef COMMON_CONSOLE_H
#define COMMON_CONSOLE_H

#include "programs/common/buffer.h"

#include <stdarg.h>
#include <stdlib.h>

/* The buffer of standard output. */
render_buffer *console_stdout(void);

/* Writes the text and frees it. */
void console_write_stderr(render_buffer *text);

/* Shows "Extracting 12.0 MiB of 1.0 GiB (1%)" once work has taken half a second, if standard error
 * is a terminal. `size` is 0 if unknown. It is cheap, and any thread may call it. A message,
 * output to a terminal and the end of the command each clear the line. */
void console_progress(const char *verb, uint64_t done, uint64_t size);
void console_count(const char *words, uint64_t done, uint64_t count); /* of things, not bytes */
void console_progress_clear(void);

/* One line on standard error, "sdtf: NAME: cause", with any control character in it escaped. `name`
 * may be NULL. console_fail is also the exit status, and console_say puts `ending` after the cause.
 */
SDTF_PRINTF(2, 3) void console_note(const char *name, const char *format, ...);
#define console_fail(...) (console_note(__VA_ARGS__), EXIT_FAILURE)
SDTF_PRINTF(3, 0)
void console_say(const char *name, const char *ending, const char *format, va_list arguments);

#endif
