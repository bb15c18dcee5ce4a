#include "programs/system/system.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <windows.h>

typedef struct call {
    void *(*run)(void *user);
    void *user;
} call;

static DWORD WINAPI enter(void *argument)
{
    call own = *(call *)argument;
    free(argument);
    _fpreset(); /* the precision of the main thread, so that results are the same */
    own.run(own.user);
    return 0;
}

int system_start_thread(void *(*run)(void *user), void *user, system_thread *out)
{
    call *own = malloc(sizeof *own);
    if (own)
        *own = (call){run, user};
    HANDLE thread = own ? CreateThread(NULL, 0, enter, own, 0, NULL) : NULL;
    if (!thread)
        free(own);
    else if (out)
        *out = thread;
    else
        CloseHandle(thread);
    return thread ? 0 : EAGAIN;
}

void system_join_thread(system_thread thread)
{
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}
