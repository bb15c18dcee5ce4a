#include "programs/cli/folder.h"

#include "programs/common/media.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_STEM 80
#define LONGEST_EXTENSION 8

/* ---- Names ---- */

/* Keeps letters, digits and what is beyond ASCII; each run of anything else becomes one "_". */
static void keep_harmless(char *text)
{
    char *out = text;
    bool gap = false;
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        /* C1 controls, and the punctuation whose marks can reverse or hide part of a name. */
        size_t hidden = at[0] == 0xc2 ? 2 : at[0] == 0xe2 && (at[1] & 0xfe) == 0x80 ? 3 : 0;
        if (hidden || !(*at >= 0x80 || isalnum(*at) || *at == '-')) {
            gap = out > text;
            at += hidden ? hidden - 1 : 0;
            continue;
        }
        if (gap)
            *out++ = '_';
        gap = false;
        *out++ = (char)*at;
    }
    *out = '\0';
}

/* Cuts a plausible extension off the name, and returns it; NULL if it has none. */
static char *split_extension(char *name)
{
    char *dot = strrchr(name, '.');
    size_t size = 0;
    while (dot && isalnum((unsigned char)dot[1 + size]))
        size++;
    if (size == 0 || size > LONGEST_EXTENSION || dot[1 + size] != '\0')
        return NULL;
    *dot = '\0';
    return dot + 1;
}

char *cli_name_view(const sdtf_view *view, sdtf_index view_count, bool raw)
{
    char stem[LONGEST_STEM + 1] = "";
    bool whole =
        !view->name.data || sdtf_string_decode(&view->name, stem, sizeof stem) < sizeof stem;
    const char *own = whole ? split_extension(stem) : NULL;
    const char *extension = render_extension(&view->content_type);
    const char *encoding = !raw || view->encoding == SDTF_ENCODING_NONE ? ""
                           : view->encoding == SDTF_ENCODING_GZIP       ? ".gz"
                                                                        : ".encoded";
    keep_harmless(stem);
    /* Padded, so that the files sort as the views do. */
    int width = 1;
    for (sdtf_index last = view_count - 1; last >= 10 && width < 10; last /= 10)
        width++;
    char *name = NULL;
    int length = asprintf(&name, "view-%0*u%s%s.%s%s", width, view->index, *stem ? "-" : "", stem,
                          extension ? extension
                          : own     ? own
                                    : "bin",
                          encoding);
    return length < 0 ? NULL : name;
}

/* ---- Files ---- */

int cli_folder_make(const cli_folder *folder)
{
    char *path = strdup(folder->path);
    if (!path)
        return ENOMEM;
    for (char *at = path + (*path != '\0'); *at; at++) {
        char slash = *at;
        if (!sdtf_os_is_slash(slash))
            continue;
        *at = '\0';
        system_make_folder(path);
        *at = slash;
    }
    int failure = system_make_folder(path);
    failure = failure == EEXIST ? 0 : failure;
    free(path);
    sdtf_os_info made;
    int unusable = sdtf_os_examine(-1, folder->path, &made);
    unusable = unusable || made.folder ? unusable : ENOTDIR;
    return unusable && failure ? failure : unusable;
}

/* A byte more than the system takes, so that a path that was cut is refused, not used. */
typedef struct file_path {
    char text[sizeof(sdtf_os_path) + 1];
} file_path;

static file_path path_of(const cli_folder *folder, const char *name)
{
    file_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder->path, name);
    return path;
}

int cli_folder_check(const cli_folder *folder, const char *name)
{
    sdtf_os_info there;
    if (sdtf_os_examine(-1, path_of(folder, name).text, &there) != 0 && !there.link)
        return 0;
    if (!there.link && there.identity == folder->input)
        return ETXTBSY;
    return there.folder && !there.link ? EISDIR : folder->replace ? 0 : EEXIST;
}

void cli_folder_discard(const cli_folder *folder, const char *name)
{
    sdtf_os_new_file file;
    sdtf_os_create(&file, path_of(folder, name).text, NULL, SDTF_OS_PART | SDTF_OS_RESUME);
    sdtf_os_discard(&file);
}

int cli_folder_append(const cli_folder *folder, const char *name, sdtf_bytes bytes, bool first,
                      bool last)
{
    /* Opened anew for each piece: any number of overlapping views can be under way at once. */
    sdtf_os_new_file file;
    unsigned flags =
        SDTF_OS_PART | (first ? 0 : SDTF_OS_RESUME) | (folder->replace ? 0 : SDTF_OS_KEEP_OLD);
    int failure = sdtf_os_create(&file, path_of(folder, name).text, NULL, flags);
    if (!failure)
        failure = sdtf_os_write(file.fd, bytes.data, bytes.size);
    if (!failure && !last) {
        failure = sdtf_os_close(file.fd);
        file.fd = -1;
    } else if (!failure && !(failure = sdtf_os_seal(&file, false))) {
        failure = sdtf_os_publish(&file);
    }
    if (failure || last)
        sdtf_os_discard(&file);
    return failure;
}
