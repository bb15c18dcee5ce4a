#include "reader/os/temporary.h"

#include <inttypes.h>
#include <stdio.h>

int sdtf_os_hidden_name(const char *beside, uint64_t unique, sdtf_os_path *out)
{
    char name[32];
    snprintf(name, sizeof name, ".sdtf-%016" PRIx64, unique);
    return sdtf_os_join(beside, sdtf_os_folder_length(beside), name, out);
}

int sdtf_os_name_part(sdtf_os_new_file *file, unsigned process)
{
    const char *path = file->final.text;
    size_t folder = sdtf_os_folder_length(path);
    char name[160];
    snprintf(name, sizeof name, ".%.128s.%u.part", path + folder, process);
    file->replaces = !(file->flags & SDTF_OS_KEEP_OLD) &&
                     sdtf_os_examine(-1, path, &file->old) == 0 && file->old.regular &&
                     !file->old.link;
    return sdtf_os_join(path, folder, name, &file->temporary);
}

void sdtf_os_clear(sdtf_os_new_file *file, unsigned flags)
{
    memset(file, 0, offsetof(sdtf_os_new_file, final));
    file->fd = -1;
    file->flags = flags;
    file->final.text[0] = file->temporary.text[0] = '\0';
}

int sdtf_os_named(sdtf_os_new_file *file, int failure)
{
    if (failure)
        file->temporary.text[0] = '\0';
    return failure;
}
