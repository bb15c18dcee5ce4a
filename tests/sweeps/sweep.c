#include "sweep.h"

#include <glob.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ROOM = 1 << 20, GUARD = 1 << 16 }; /* whole pages, whatever their size */

static char current[1200];
static size_t current_size;

static void print_case(void)
{
    if (write(STDERR_FILENO, current, current_size) < 0)
        _exit(EXIT_FAILURE);
}

/* AddressSanitizer calls this before its report. */
void __asan_on_error(void) /* NOLINT(bugprone-reserved-identifier) */
{
    print_case();
}

static void on_death(int number)
{
    print_case();
    signal(number, SIG_DFL);
    raise(number);
}

void begin_case(const char *format, ...)
{
    if (current_size == 0) {
        signal(SIGABRT, on_death);
        signal(SIGSEGV, on_death);
    }
    va_list values;
    va_start(values, format);
    vsnprintf(current, sizeof current - 1, format, values);
    va_end(values);
    current_size = strlen(current);
    current[current_size++] = '\n';
}

void for_each_file(const char *pattern, void (*callback)(const subject *file))
{
    static const exercise_fn for_gs[] = {exercise_gs, exercise_gs_edit};
    static const exercise_fn for_sdtf[] = {exercise_container, exercise_values, exercise_stream,
                                           exercise_convert, exercise_geometry};
    static const exercise_fn for_3dm[] = {exercise_rhino};
    glob_t found;
    cr_assert(glob(source_path(pattern).text, 0, NULL, &found) == 0, "nothing is at %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        test_file file = read_file(path);
        bool gs = strcmp(path + strlen(path) - 3, ".gs") == 0;
        bool rhino = strcmp(path + strlen(path) - 4, ".3dm") == 0;
        callback(&(subject){path,
                            {file.data, file.size},
                            gs      ? for_gs
                            : rhino ? for_3dm
                                    : for_sdtf,
                            gs      ? COUNT_OF(for_gs)
                            : rhino ? 1
                                    : COUNT_OF(for_sdtf)});
        free(file.data);
    }
    globfree(&found);
}

uint8_t *guarded_copy(sdtf_bytes bytes)
{
    static uint8_t *room;
    if (!room) {
        room = mmap(NULL, ROOM + GUARD, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        REQUIRE(room != MAP_FAILED && mprotect(room + ROOM, GUARD, PROT_NONE) == 0);
    }
    REQUIRE(bytes.size <= ROOM);
    return memcpy(room + ROOM - bytes.size, bytes.data, bytes.size);
}

static bool extent_is(const char *name)
{
    const char *extent = getenv("SDTF_SWEEP");
    return extent && strcmp(extent, name) == 0;
}

bool sweeps_in_full(void)
{
    return extent_is("full");
}

size_t sweep_step(void)
{
    return extent_is("brief") ? 5 : 1;
}
