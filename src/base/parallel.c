#include "base/parallel.h"

#include <pthread.h>
#include <stdbool.h>

typedef struct job {
    void (*work)(void *shared, uint32_t worker);
    void *shared;
    pthread_t thread;
    uint32_t worker;
    bool started;
} job;

static void *run(void *argument)
{
    job *own = argument;
    own->work(own->shared, own->worker);
    return NULL;
}

void sdtf_run_parallel(uint32_t count, void (*work)(void *shared, uint32_t worker), void *shared)
{
    job jobs[SDTF_MAX_THREADS];
    for (uint32_t i = 0; i < count; i++) {
        jobs[i] = (job){.work = work, .shared = shared, .worker = i};
        jobs[i].started = i > 0 && pthread_create(&jobs[i].thread, NULL, run, &jobs[i]) == 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (jobs[i].started)
            pthread_join(jobs[i].thread, NULL);
        else
            run(&jobs[i]);
    }
}
