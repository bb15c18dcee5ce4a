/* The folder that `extract` fills. A file is written under a temporary name and gets its own only
 * when it is whole. No link is followed, and nothing is replaced unless that was asked for. */
#ifndef CLI_FOLDER_H
#define CLI_FOLDER_H

#include "sdtf.h"

typedef struct cli_folder {
    const char *path;
    bool replace;
    uint64_t input; /* the identity of the file that is extracted, which is never replaced; or 0 */
} cli_folder;

/* The view's index, what is harmless of its name, and an extension: "view-3-roof.png".
 * The caller frees it; NULL if memory runs out. */
char *cli_name_view(const sdtf_view *view, sdtf_index view_count, bool raw);

/* These return 0 or an errno. Any number of threads may each work on files of their own. */

/* Makes the folder and its parents where they are missing. */
int cli_folder_make(const cli_folder *folder);

/* EEXIST, EISDIR or, for the input, ETXTBSY if a file of that name could not be put there. */
int cli_folder_check(const cli_folder *folder, const char *name);

/* Adds bytes to a file, which `first` begins and `last` puts in place. A failure discards it. */
int cli_folder_append(const cli_folder *folder, const char *name, sdtf_bytes bytes, bool first,
                      bool last);

/* Removes a file that was begun and not finished. */
void cli_folder_discard(const cli_folder *folder, const char *name);

#endif
