#include "programs/common/console.h"

#include "programs/common/text.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <stdio.h>

#define FIRST_PROGRESS_MS 500
#define NEXT_PROGRESS_MS 100
#define ERASE_LINE "\r\033[K"

static struct {
    sdtf_os_mutex lock;
    bool asked, terminal, shown;
    uint64_t due; /* in milliseconds */
} progress;

void console_write_stderr(render_buffer *text)
{
    system_show(STDERR_FILENO, text->data, text->size);
    render_free(text);
}

static void show_progress(const char *verb, uint64_t done, uint64_t size,
                          spelled (*spell)(uint64_t))
{
    render_buffer line = {0};
    render_format(&line, ERASE_LINE "%s %s", verb, spell(done).text);
    if (size >= done && size > 0)
        render_format(&line, " of %s (%d%%)", spell(size).text,
                      (int)(100.0 * (double)done / (double)size));
    console_write_stderr(&line);
    progress.shown = true;
}

static void advance(const char *verb, uint64_t done, uint64_t size, spelled (*spell)(uint64_t))
{
    uint64_t now = sdtf_os_now_ms();
    sdtf_os_lock(&progress.lock);
    if (!progress.asked) {
        progress.asked = true;
        progress.terminal = system_is_terminal(STDERR_FILENO);
        progress.due = now + FIRST_PROGRESS_MS;
    }
    if (progress.terminal && now >= progress.due) {
        progress.due = now + NEXT_PROGRESS_MS;
        show_progress(verb, done, size, spell);
    }
    sdtf_os_unlock(&progress.lock);
}

void console_progress(const char *verb, uint64_t done, uint64_t size)
{
    advance(verb, done, size, spell_size);
}

void console_count(const char *words, uint64_t done, uint64_t count)
{
    advance(words, done, count, spell_grouped);
}

void console_progress_clear(void)
{
    sdtf_os_lock(&progress.lock);
    if (progress.shown)
        system_show(STDERR_FILENO, ERASE_LINE, strlen(ERASE_LINE));
    progress.shown = false;
    sdtf_os_unlock(&progress.lock);
}

static int write_stdout(void *user, const void *data, size_t size)
{
    (void)user;
    if (system_is_terminal(STDOUT_FILENO))
        console_progress_clear();
    return system_show(STDOUT_FILENO, data, size);
}

render_buffer *console_stdout(void)
{
    static render_buffer out = {.sink = write_stdout};
    return &out;
}

void console_say(const char *name, const char *ending, const char *format, va_list arguments)
{
    char cause[2048];
    vsnprintf(cause, sizeof cause, format, arguments);
    render_buffer line = {0};
    render_text(&line, "sdtf: ");
    if (name) {
        render_plain(&line, name);
        render_text(&line, ": ");
    }
    render_plain(&line, cause);
    render_format(&line, "%s\n", ending);
    console_progress_clear();
    console_write_stderr(&line);
}

void console_note(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_say(name, "", format, arguments);
    va_end(arguments);
}
