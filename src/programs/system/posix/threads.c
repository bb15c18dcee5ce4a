#include "programs/system/system.h"

int system_start_thread(void *(*run)(void *user), void *user, system_thread *out)
{
    enum { STACK_SIZE = 8 << 20 }; /* as on Linux; macOS would give 512 KiB */
    pthread_attr_t attributes;
    pthread_t own;
    int failure = pthread_attr_init(&attributes);
    if (failure)
        return failure;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_attr_setdetachstate(&attributes,
                                out ? PTHREAD_CREATE_JOINABLE : PTHREAD_CREATE_DETACHED);
    failure = pthread_create(out ? out : &own, &attributes, run, user);
    pthread_attr_destroy(&attributes);
    return failure;
}

void system_join_thread(system_thread thread)
{
    pthread_join(thread, NULL);
}
