#include "programs/serve/patience.h"

#include "programs/system/sockets.h"
#include "reader/os/os.h"

#define POLL_MILLISECONDS 10

sdtf_status serve_go_on(serve_patience *patience, sdtf_error *error)
{
    if (*patience->stopping)
        return sdtf_set_error(error, SDTF_ERROR_CANCELLED, "the server is stopping");
    if (patience->socket < 0 || sdtf_os_now_ms() - patience->looked < POLL_MILLISECONDS)
        return SDTF_OK;
    if (system_has_left(patience->socket))
        return sdtf_set_error(error, SDTF_ERROR_CANCELLED,
                              "the client has closed its side of the connection");
    patience->looked = sdtf_os_now_ms();
    return SDTF_OK;
}
