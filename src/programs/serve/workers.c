#include "programs/serve/workers.h"

#include <errno.h>
#include <stdlib.h>

static serve_job *next_job(serve_workers *workers)
{
    sdtf_os_lock(&workers->lock);
    while (STAILQ_EMPTY(&workers->jobs) && !workers->closed)
        sdtf_os_wait(&workers->lock);
    serve_job *job = STAILQ_FIRST(&workers->jobs);
    if (job)
        STAILQ_REMOVE_HEAD(&workers->jobs, queue);
    sdtf_os_unlock(&workers->lock);
    return job;
}

static void *work(void *user)
{
    for (serve_job *job; (job = next_job(user));)
        job->run(job);
    return NULL;
}

int serve_workers_start(serve_workers *workers, size_t count)
{
    *workers = (serve_workers){.threads = calloc(count, sizeof(system_thread))};
    STAILQ_INIT(&workers->jobs);
    int failure = workers->threads ? 0 : ENOMEM;
    while (failure == 0 && workers->count < count) {
        failure = system_start_thread(work, workers, &workers->threads[workers->count]);
        workers->count += failure == 0;
    }
    return failure;
}

bool serve_workers_add(serve_workers *workers, serve_job *job)
{
    sdtf_os_lock(&workers->lock);
    bool open = !workers->closed;
    if (open)
        STAILQ_INSERT_TAIL(&workers->jobs, job, queue);
    sdtf_os_unlock(&workers->lock);
    sdtf_os_wake_one(&workers->lock);
    return open;
}

void serve_workers_stop(serve_workers *workers)
{
    sdtf_os_lock(&workers->lock);
    workers->closed = true;
    sdtf_os_wake(&workers->lock);
    sdtf_os_unlock(&workers->lock);
    for (; workers->count > 0; workers->count--)
        system_join_thread(workers->threads[workers->count - 1]);
}

void serve_workers_free(serve_workers *workers)
{
    free(workers->threads);
}
