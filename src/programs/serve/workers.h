/* Threads for the work that takes time: opening an asset, inflating, making a slice. */
#ifndef SERVE_WORKERS_H
#define SERVE_WORKERS_H

#include <sys/queue.h>

#include "programs/system/system.h"

typedef struct serve_job {
    void (*run)(struct serve_job *job);
    STAILQ_ENTRY(serve_job) queue;
} serve_job;

typedef struct serve_workers {
    sdtf_os_mutex lock;
    STAILQ_HEAD(, serve_job) jobs;
    bool closed;
    size_t count;
    system_thread *threads;
} serve_workers;

/* Returns 0 or an errno. Stop and free them either way. */
int serve_workers_start(serve_workers *workers, size_t count);

/* Queues the job, unless the workers have been told to stop. */
bool serve_workers_add(serve_workers *workers, serve_job *job);

/* Returns once every job that was accepted has run. */
void serve_workers_stop(serve_workers *workers);
void serve_workers_free(serve_workers *workers);

#endif
