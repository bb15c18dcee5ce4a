#include "programs/system/system.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes it */
void system_start(int *count, char ***arguments)
{
    (void)count, (void)arguments;
    /* A closed standard descriptor would be given to the next file that is opened, and output meant
     * for it would land there. Opened the wrong way round, it still fails when it is used. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    /* A limit on file size then fails a write as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes it */
bool system_expand(const char ***operands, size_t *count, size_t first)
{
    (void)operands, (void)count, (void)first;
    return true;
}

bool system_is_terminal(int fd)
{
    return isatty(fd);
}

int system_show(int fd, const void *data, size_t size)
{
    return sdtf_os_write(fd, data, size);
}

const char *system_reason(int number)
{
    return strerror(number);
}

static void (*on_fault)(void);

static void on_bus_error(int number)
{
    (void)number;
    on_fault();
}

void system_guard_mappings(void (*fault)(void))
{
    on_fault = fault;
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = on_bus_error}, NULL);
}

uint64_t system_raise_descriptor_limit(void)
{
    enum { MOST_ON_MACOS = 10240 }; /* it states no hard limit, but refuses more */
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return UINT64_MAX;
    struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    if (raised.rlim_cur == RLIM_INFINITY && limit.rlim_cur < MOST_ON_MACOS)
        raised.rlim_cur = MOST_ON_MACOS;
    return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}
