/* The temporary names of new files, for posix/ and windows/ alike. */
#ifndef SDTF_OS_TEMPORARY_H
#define SDTF_OS_TEMPORARY_H

#include "reader/os/shared.h"

/* The temporary name of a new file, and that of a part, which also learns what it replaces. */
int sdtf_os_hidden_name(const char *beside, uint64_t unique, sdtf_os_path *out);
int sdtf_os_name_part(sdtf_os_new_file *file, unsigned process);

void sdtf_os_clear(sdtf_os_new_file *file, unsigned flags);

/* Passes on the result of making the temporary name: if that failed, it is not ours to remove. */
int sdtf_os_named(sdtf_os_new_file *file, int failure);

#endif
