/* The folder that is served, and the way into it that cannot lead out again. */
#ifndef SERVE_ROOT_H
#define SERVE_ROOT_H

#include "reader/os/os.h"
#include "sdtf.h"

typedef struct serve_root {
    char *path;       /* absolute, and ending in a slash; NULL where no folder is served */
    const char *only; /* if set, the one name that is served, wherever it may lead */
} serve_root;

/* `folder` may be a link, which is followed anew for each request. Returns 0 or an errno. */
int serve_root_init(serve_root *root, const char *folder, const char *only);
void serve_root_free(serve_root *root);

/* What `path` names now. This follows every link, so it only serves to recognise a file that
 * serve_root_open has let through. */
bool serve_root_stat(const serve_root *root, const char *path, sdtf_os_info *out);

/* Opens a regular file. What is missing, hidden, of another kind or outside is alike
 * SDTF_ERROR_NOT_FOUND, so that a link tells nothing of the files beyond it. The caller closes
 * `*fd` and frees `*folder`, in which the file's relative URIs start, and `*home`, the folder of
 * the file that a link leads to. */
sdtf_status serve_root_open(const serve_root *root, const char *path, int *fd, char **folder,
                            char **home, sdtf_error *error);

#endif
