#include "reader/os/shared.h"

#include <errno.h>

int sdtf_os_join(const char *path, size_t keep, const char *tail, sdtf_os_path *out)
{
    size_t size = strlen(tail) + 1;
    if (keep + size > sizeof out->text)
        return ENAMETOOLONG;
    memmove(out->text, path, keep);
    memcpy(out->text + keep, tail, size);
    return 0;
}

bool sdtf_os_climbs_out(const char *path)
{
    for (size_t depth = 0; *path; path += *path == '/') {
        size_t length = strcspn(path, "/");
        if (length == 2 && path[0] == '.' && path[1] == '.') {
            if (depth-- == 0)
                return true;
        } else if (length > 1 || (length == 1 && path[0] != '.')) {
            depth++;
        }
        path += length;
    }
    return false;
}

char *sdtf_os_part_below(const char *root, char *target, bool discreet)
{
    size_t shared = strlen(root);
    shared -= root[shared - 1] == '/';
    if (strncmp(target, root, shared) != 0 || (target[shared] && target[shared] != '/'))
        return NULL;
    return discreet && strstr(target + shared, "/.") ? NULL : target + shared;
}
