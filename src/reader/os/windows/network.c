/* Windows has no SIGPIPE. */
#include "reader/os/os.h"

sdtf_os_sigpipe sdtf_os_hold_sigpipe(void)
{
    return (sdtf_os_sigpipe){0};
}

void sdtf_os_restore_sigpipe(sdtf_os_sigpipe before)
{
    (void)before;
}
