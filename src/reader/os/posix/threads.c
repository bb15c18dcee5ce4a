#include "reader/os/posix/extras.h"

#include <assert.h>

typedef struct job {
    void (*work)(void *shared, uint32_t worker);
    void *shared;
    pthread_t creator, thread;
    uint32_t worker;
    bool steered, started;
} job;

static void *run(void *argument)
{
    job *own = argument;
    if (own->steered)
        sdtf_extra_unsteer(own->creator);
    own->work(own->shared, own->worker);
    return NULL;
}

static bool start(job *own)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    own->steered = sdtf_extra_steer(&attributes);
    bool started = own->steered && pthread_create(&own->thread, &attributes, run, own) == 0;
    pthread_attr_destroy(&attributes);
    if (started)
        return true;
    own->steered = false;
    return pthread_create(&own->thread, NULL, run, own) == 0;
}

void sdtf_os_run_parallel(uint32_t count, void (*work)(void *shared, uint32_t worker), void *shared)
{
    assert(count <= SDTF_MAX_THREADS);
    job jobs[SDTF_MAX_THREADS];
    for (uint32_t i = 0; i < count; i++) {
        jobs[i] = (job){.work = work, .shared = shared, .creator = pthread_self(), .worker = i};
        jobs[i].started = i > 0 && start(&jobs[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (jobs[i].started)
            pthread_join(jobs[i].thread, NULL);
        else
            run(&jobs[i]);
    }
}

/* Zeros are no valid pthread mutex everywhere, so the first thread to lock one sets it up. */
void sdtf_os_lock(sdtf_os_mutex *mutex)
{
    static pthread_mutex_t setting_up = PTHREAD_MUTEX_INITIALIZER;
    static_assert(sizeof mutex->room >= sizeof setting_up, "a mutex fits in its room");
    static_assert(sizeof mutex->waiting_room >= sizeof(pthread_cond_t), "and so does a condition");
    if (!atomic_load(&mutex->ready)) {
        pthread_mutex_lock(&setting_up);
        if (!atomic_load(&mutex->ready)) {
            pthread_mutex_init((pthread_mutex_t *)mutex->room, NULL);
            pthread_cond_init((pthread_cond_t *)mutex->waiting_room, NULL);
        }
        atomic_store(&mutex->ready, true);
        pthread_mutex_unlock(&setting_up);
    }
    pthread_mutex_lock((pthread_mutex_t *)mutex->room);
}

void sdtf_os_unlock(sdtf_os_mutex *mutex)
{
    pthread_mutex_unlock((pthread_mutex_t *)mutex->room);
}

void sdtf_os_wait(sdtf_os_mutex *mutex)
{
    /* NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions): the caller loops */
    pthread_cond_wait((pthread_cond_t *)mutex->waiting_room, (pthread_mutex_t *)mutex->room);
}

void sdtf_os_wake(sdtf_os_mutex *mutex)
{
    pthread_cond_broadcast((pthread_cond_t *)mutex->waiting_room);
}

void sdtf_os_wake_one(sdtf_os_mutex *mutex)
{
    pthread_cond_signal((pthread_cond_t *)mutex->waiting_room);
}
