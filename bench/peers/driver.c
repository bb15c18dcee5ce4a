/* Times one job of one reader, and prints a line of JSON a run. */
#include "driver.h"

#include "../clock.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { HEADER_SIZE = 20, CONTENT_LENGTH_AT = 12, PADDING = 64 };
enum { SMALL_PAGE = 4096, HUGE_PAGE = 2 << 20 };

typedef struct driver_call {
    bench_task task;
    uint32_t runs;
    uint32_t repeat;  /* jobs in one run, for those too brief to time singly */
    uint32_t stepped; /* one run for each line of input, so that readers can take turns */
    uint32_t memory;  /* one run, for the peak of private memory instead of the time */
} driver_call;

void bench_fail(const char *cause)
{
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, cause);
    exit(1);
}

static char *map(void *address, size_t size, int flags, int fd)
{
    char *data = mmap(address, size, PROT_READ, MAP_PRIVATE | flags, fd, 0);
    if (data == MAP_FAILED)
        bench_fail(strerror(errno));
    return data;
}

/* The rest of a file's last page is padding enough, unless the file nearly fills it. */
static bench_file map_padded(int fd, size_t size)
{
    if ((-size & (SMALL_PAGE - 1)) >= PADDING) {
        char *data = map(NULL, size, 0, fd);
        return (bench_file){data, size, data, data, size, size};
    }
    size_t space_size = size + 2 * (size_t)HUGE_PAGE;
    char *space = map(NULL, space_size, MAP_ANONYMOUS, -1);
    /* Aligned as the kernel aligns a plain mapping, or the page cache's huge pages go unused. */
    char *data = map(space + (-(uintptr_t)space & (HUGE_PAGE - 1)), size, MAP_FIXED, fd);
    return (bench_file){space, space_size, data, data, size, size};
}

bench_file bench_map(const char *path)
{
    struct stat status;
    int fd = open(path, O_RDONLY);
    if (fd < 0 || fstat(fd, &status) != 0)
        bench_fail(strerror(errno));
    if (status.st_size == 0)
        bench_fail("the file is empty");
    bench_file file = map_padded(fd, (size_t)status.st_size);
    close(fd);

    if (file.size >= HEADER_SIZE && strncasecmp(file.data, "sdtf", 4) == 0) {
        uint32_t length;
        memcpy(&length, file.data + CONTENT_LENGTH_AT, sizeof length);
        if (length > file.size - HEADER_SIZE)
            bench_fail("the content is longer than the file");
        file.content = file.data + HEADER_SIZE;
        file.content_size = length;
    }
    /* Every peer reads all of the content, and one call is cheaper than its page faults. */
    if (file.content_size > HUGE_PAGE)
        madvise((void *)file.data, (size_t)(file.content - file.data) + file.content_size,
                MADV_POPULATE_READ);
    return file;
}

void bench_unmap(const bench_file *file)
{
    munmap(file->space, file->space_size);
}

static void time_run(const bench_job *job, const driver_call *call)
{
    double answer = 0, start = milliseconds();
    for (uint32_t n = 0; n < call->repeat; n++)
        answer = job->run(&call->task);
    printf("{\"ms\": %.6f, \"answer\": ", (milliseconds() - start) / call->repeat);
    if (isfinite(answer))
        printf("%.17g}\n", answer);
    else
        puts("null}");
    fflush(stdout);
}

static bool watching_memory;
static atomic_ullong peak_memory;

static void note_memory(void)
{
    static const char label[] = "Anonymous:";
    char line[256];
    unsigned long long now = 0, peak = 0;
    FILE *file = fopen("/proc/self/smaps_rollup", "r");
    if (!file)
        bench_fail("cannot read /proc/self/smaps_rollup");
    while (fgets(line, sizeof line, file))
        if (strncmp(line, label, strlen(label)) == 0)
            now = strtoull(line + strlen(label), NULL, 10) * 1024;
    fclose(file);
    while (peak < now && !atomic_compare_exchange_weak(&peak_memory, &peak, now))
        continue;
}

/* Replaces the C library's, to see the memory that a reader maps without malloc. */
int munmap(void *addr, size_t len)
{
    if (watching_memory)
        note_memory();
    return (int)syscall(SYS_munmap, addr, len);
}

/* Sampling would miss the peak of a job that takes milliseconds. Instead malloc is told to give
 * nothing back, so that memory can only shrink in munmap, and is read there and at the end. */
static void measure_memory(const bench_job *job, const bench_task *task)
{
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    watching_memory = true;
    job->run(task);
    note_memory();
    printf("{\"memory\": %llu}\n", atomic_load(&peak_memory));
}

__attribute__((noreturn)) static void usage(void)
{
    fprintf(
        stderr,
        "usage: %s JOB [--runs=N] [--index=N] [--reads=N] [--attribute=NAME] [--threads=N]\n"
        "       [--kernel=NAME] [--plain=1] [--repeat=N] [--memory=1] [--stepped=1] FILE...\njobs:",
        program_invocation_short_name);
    for (const bench_job *job = bench_jobs; job->name; job++)
        fprintf(stderr, " %s", job->name);
    fputc('\n', stderr);
    exit(2);
}

static void set_option(driver_call *call, const char *argument)
{
    const struct {
        const char *prefix;
        uint32_t *number;
        const char **text;
    } options[] = {
        {"--runs=", &call->runs, NULL},
        {"--repeat=", &call->repeat, NULL},
        {"--stepped=", &call->stepped, NULL},
        {"--memory=", &call->memory, NULL},
        {"--index=", &call->task.index, NULL},
        {"--reads=", &call->task.reads, NULL},
        {"--threads=", &call->task.threads, NULL},
        {"--plain=", &call->task.plain, NULL},
        {"--attribute=", NULL, &call->task.attribute},
        {"--kernel=", NULL, &call->task.kernel},
    };
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        size_t length = strlen(options[i].prefix);
        if (strncmp(argument, options[i].prefix, length) != 0)
            continue;
        if (options[i].number)
            *options[i].number = (uint32_t)strtoul(argument + length, NULL, 10);
        else if (options[i].text)
            *options[i].text = argument + length;
        return;
    }
    usage();
}

int main(int argc, char **argv)
{
    if (argc < 3)
        usage();
    const bench_job *job = bench_jobs;
    while (job->name && strcmp(job->name, argv[1]) != 0)
        job++;

    driver_call call = {
        .task = {.kernel = "auto", .reads = 100000, .threads = 1}, .runs = 7, .repeat = 1};
    char **argument = argv + 2;
    for (; *argument && strncmp(*argument, "--", 2) == 0; argument++)
        set_option(&call, *argument);
    call.task.paths = argument;
    if (!job->name || !*argument || !call.repeat || !call.task.threads ||
        call.task.threads > BENCH_MAX_THREADS)
        usage();

    if (call.memory) {
        measure_memory(job, &call.task);
    } else if (call.stepped) {
        while (getchar() == '\n')
            time_run(job, &call);
    } else {
        job->run(&call.task);
        for (uint32_t run = 0; run < call.runs; run++)
            time_run(job, &call);
    }
    return 0;
}
