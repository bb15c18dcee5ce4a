#include "programs/serve/root.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programs/common/buffer.h"
#include "programs/serve/file.h"
#include "reader/os/shared.h"

int serve_root_init(serve_root *root, const char *folder, const char *only)
{
    *root = (serve_root){.only = only};
    sdtf_os_info about;
    int fd = -1, failure = sdtf_os_examine(-1, folder, &about);
    failure = failure ? failure : about.folder ? sdtf_os_open(folder, &fd) : ENOTDIR;
    sdtf_os_close(fd);
    if (failure)
        return failure;
    sdtf_os_path here;
    sdtf_os_path_base(folder, &here);
    if (asprintf(&root->path, "%s%s/", here.text, folder) >= 0)
        return 0;
    root->path = NULL;
    return ENOMEM;
}

void serve_root_free(serve_root *root)
{
    free(root->path);
    root->path = NULL;
}

static bool join(const serve_root *root, const char *path, sdtf_os_path *out)
{
    return root->path && (!root->only || strcmp(path, root->only) == 0) &&
           sdtf_os_join(root->path, strlen(root->path), path, out) == 0;
}

bool serve_root_stat(const serve_root *root, const char *path, sdtf_os_info *out)
{
    sdtf_os_path whole;
    return join(root, path, &whole) && sdtf_os_examine(-1, whole.text, out) == 0;
}

static sdtf_status refuse(int failure, sdtf_error *error)
{
    if (failure != SDTF_OS_OUTSIDE && failure != ENOENT && failure != ENOTDIR && failure != ELOOP &&
        failure != ENAMETOOLONG && failure != ENXIO)
        return serve_system_error(error, failure);
    return sdtf_set_error(error, SDTF_ERROR_NOT_FOUND,
                          "there is no such file in the served folder, or it is a link that leads "
                          "out of it");
}

sdtf_status serve_root_open(const serve_root *root, const char *path, int *fd, char **folder,
                            char **home, sdtf_error *error)
{
    sdtf_os_path file, parent, real_parent;
    unsigned flags = root->only ? SDTF_OS_ANYWHERE : SDTF_OS_DISCREET;
    int failure =
        join(root, path, &file) ? sdtf_os_open_below(root->path, path, flags, fd, &file) : ENOENT;
    if (failure)
        return refuse(failure, error);

    /* The folder must be inside too: a path can lead out through one link and back through another.
     */
    sdtf_os_info status;
    snprintf(parent.text, sizeof parent.text, "%.*s", (int)sdtf_os_folder_length(path), path);
    bool fits =
        sdtf_os_examine(*fd, NULL, &status) == 0 && status.regular &&
        sdtf_os_open_below(root->path, parent.text, SDTF_OS_DISCREET, NULL, &real_parent) == 0;
    file.text[sdtf_os_folder_length(file.text) - 1] = '\0';
    *folder = fits ? strdup(real_parent.text) : NULL;
    *home = fits ? strdup(file.text) : NULL;
    if (*folder && *home)
        return SDTF_OK;
    free(*folder);
    free(*home);
    *folder = *home = NULL;
    sdtf_os_close(*fd);
    *fd = -1;
    return fits ? render_no_memory(error) : refuse(ENOENT, error);
}
