#include "programs/serve/mhd.h"

#include "programs/system/sockets.h"
#include "reader/os/os.h"

const char *serve_mhd_load(serve_mhd *out)
{
#if SDTF_OS_WINDOWS
#define ADDRESS(name) MHD_##name,
    *out = (serve_mhd){SERVE_MHD_FUNCTIONS(ADDRESS)};
#else
    static const struct {
        const char *name;
        size_t member;
    } functions[] = {
#define ROW(name) {"MHD_" #name, offsetof(serve_mhd, name)},
        SERVE_MHD_FUNCTIONS(ROW)};
    for (size_t i = 0; i < SDTF_COUNT(functions); i++) {
        const char *why;
        void *function =
            sdtf_os_find_function(SDTF_OS_LIBRARY(microhttpd, 12), functions[i].name, &why);
        if (!function)
            return why ? why : "it is too old";
        memcpy((char *)out + functions[i].member, &function, sizeof function);
    }
#endif
    return NULL;
}

bool serve_mhd_add(const serve_mhd *mhd, struct MHD_Daemon *instance, int socket)
{
    /* The library wants the peer's address, but nothing here depends on it. */
    static const struct sockaddr_in nobody = {.sin_family = AF_INET};
    return mhd->add_connection(instance, socket, (const struct sockaddr *)&nobody, sizeof nobody) ==
           MHD_YES;
}
