#include "support.h"

#include "reader/os/os.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/time.h>

enum { WORKERS = 5 };

static void note_cores(void *shared, uint32_t worker)
{
    sched_getaffinity(0, sizeof(cpu_set_t), (cpu_set_t *)shared + worker);
}

static void assert_workers_have_the_callers_cores(void)
{
    cpu_set_t own, seen[WORKERS] = {0};
    cr_assert(sched_getaffinity(0, sizeof own, &own) == 0);
    sdtf_os_run_parallel(WORKERS, note_cores, seen);
    for (int i = 0; i < WORKERS; i++)
        cr_assert(CPU_EQUAL(&seen[i], &own), "worker %d", i);
}

Test(parallel, every_worker_runs_on_the_cores_that_the_caller_may_use)
{
    assert_workers_have_the_callers_cores();
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    cr_assert(sched_setaffinity(0, sizeof one, &one) == 0);
    assert_workers_have_the_callers_cores();
}

static void count_up(void *count, uint32_t worker)
{
    static sdtf_os_mutex mutex;
    for (uint32_t i = 0; i < 10000; i++) {
        sdtf_os_lock(&mutex);
        *(volatile uint32_t *)count += worker;
        sdtf_os_unlock(&mutex);
    }
}

Test(parallel, a_zeroed_mutex_lets_one_thread_in_at_a_time)
{
    uint32_t count = 0;
    sdtf_os_run_parallel(WORKERS, count_up, &count);
    cr_assert_eq(count, 10000 * (1 + 2 + 3 + 4));
}

/* As a service has it under systemd's SystemCallFilter=~@resources. */
Test(parallel, threads_work_where_a_change_of_affinity_is_fatal)
{
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_sched_setaffinity, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0)
        cr_skip_test("this system has no seccomp filters");
    assert_workers_have_the_callers_cores();
}

static void interrupt(int number)
{
    (void)number;
}

Test(time, a_signal_does_not_cut_a_sleep_short)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = interrupt}, NULL);
    uint64_t start = sdtf_os_now_ms();
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 10000}, NULL);
    sdtf_os_sleep_ms(50);
    cr_assert(sdtf_os_now_ms() - start >= 50);
}
