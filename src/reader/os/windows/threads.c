/* Threads and time. */
#include "reader/os/windows/win32.h"

#include "reader/os/compiler.h"

#include <assert.h>
#include <fenv.h>

enum { STACK_SIZE = 8 << 20 }; /* as on Linux; the default is the program's, often 1 MiB */

typedef struct job {
    void (*work)(void *shared, uint32_t worker);
    void *shared;
    const fenv_t *arithmetic;
    HANDLE thread;
    uint32_t worker;
} job;

/* A new thread has the x87 unit set to another precision than MinGW's first, which would make the
 * last bit of a sine depend on the thread. */
static DWORD WINAPI run(void *argument)
{
    const job *own = argument;
    fesetenv(own->arithmetic);
    own->work(own->shared, own->worker);
    return 0;
}

void sdtf_os_run_parallel(uint32_t count, void (*work)(void *shared, uint32_t worker), void *shared)
{
    assert(count <= SDTF_MAX_THREADS);
    job jobs[SDTF_MAX_THREADS];
    fenv_t arithmetic;
    fegetenv(&arithmetic);
    for (uint32_t i = 0; i < count; i++) {
        jobs[i] = (job){work, shared, &arithmetic, .worker = i};
        if (i > 0)
            jobs[i].thread = CreateThread(NULL, STACK_SIZE, run, &jobs[i],
                                          STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!jobs[i].thread) {
            work(shared, i);
            continue;
        }
        WaitForSingleObject(jobs[i].thread, INFINITE);
        CloseHandle(jobs[i].thread);
    }
}

uint32_t sdtf_os_cores(void)
{
    DWORD_PTR own = 0, all;
    GetProcessAffinityMask(GetCurrentProcess(), &own, &all);
    /* The mask is empty for a process that spans groups of 64 cores. */
    return own ? (uint32_t)SDTF_COUNT_ONES(own) : SDTF_MAX_THREADS;
}

/* Zeros are a valid lock and a valid condition. */
void sdtf_os_lock(sdtf_os_mutex *mutex)
{
    AcquireSRWLockExclusive((SRWLOCK *)mutex->room);
}

void sdtf_os_unlock(sdtf_os_mutex *mutex)
{
    ReleaseSRWLockExclusive((SRWLOCK *)mutex->room);
}

void sdtf_os_wait(sdtf_os_mutex *mutex)
{
    SleepConditionVariableSRW((CONDITION_VARIABLE *)mutex->waiting_room, (SRWLOCK *)mutex->room,
                              INFINITE, 0);
}

void sdtf_os_wake(sdtf_os_mutex *mutex)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)mutex->waiting_room);
}

void sdtf_os_wake_one(sdtf_os_mutex *mutex)
{
    WakeConditionVariable((CONDITION_VARIABLE *)mutex->waiting_room);
}

uint64_t sdtf_os_now_ms(void)
{
    return GetTickCount64();
}

void sdtf_os_sleep_ms(uint64_t duration)
{
    Sleep(duration < INFINITE ? (DWORD)duration : INFINITE - 1);
}
