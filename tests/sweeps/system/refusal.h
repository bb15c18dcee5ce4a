/* Makes each call of the system fail in turn. The linker leads the library's calls through here. */
#ifndef TESTS_SWEEPS_SYSTEM_REFUSAL_H
#define TESTS_SWEEPS_SYSTEM_REFUSAL_H

#include "support.h"

/* Only `act` meets failures, and only on its own thread. The other two may be NULL. */
typedef struct scenario {
    void (*prepare)(void);
    sdtf_status (*act)(sdtf_error *error);
    void (*check)(bool succeeded);
} scenario;

/* Fails each call that the scenario makes: once, and from then on; with several values of errno; on
 * this system, and on one that has none of Linux's newer calls. The act must succeed or give that
 * errno, and leave no descriptor open. */
void refuse_each_call(scenario steps);

#endif
