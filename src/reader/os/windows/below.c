/* Opening below a folder. The text of the path must hold only plain names, and not climb out. Then
 * the file is opened, and the system is asked where the open file lies, so no link that is swapped
 * in meanwhile can mislead the check. */
#include "reader/os/windows/win32.h"

#include "reader/os/compiler.h"

#include <stdio.h>

/* In any folder, and with any extension, these names mean a device. */
static bool is_reserved(const char *name)
{
    static const char *const whole[] = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"};
    static const char *const numbers[] = {"0", "1", "2", "3",        "4",        "5",       "6",
                                          "7", "8", "9", "\xc2\xb9", "\xc2\xb2", "\xc2\xb3"};
    size_t size = strcspn(name, "./");
    while (size > 0 && name[size - 1] == ' ')
        size--;
    bool port = size > 3 && (_strnicmp(name, "COM", 3) == 0 || _strnicmp(name, "LPT", 3) == 0);
    const char *const *list = port ? numbers : whole;
    size_t skipped = port ? 3 : 0, count = port ? SDTF_COUNT(numbers) : SDTF_COUNT(whole);
    for (size_t i = 0; i < count; i++)
        if (strlen(list[i]) == size - skipped &&
            _strnicmp(name + skipped, list[i], size - skipped) == 0)
            return true;
    return false;
}

/* A colon starts a stream, and Windows drops the dots and spaces that end a name. */
static bool has_plain_names(const char *path)
{
    for (; *path; path += *path == '/') {
        size_t size = strcspn(path, "/");
        bool dots = size <= 2 && strspn(path, ".") == size;
        if (!dots && (strchr(". ", path[size - 1]) || is_reserved(path) ||
                      strcspn(path, "\\:*?\"<>|") < size))
            return false;
        path += size;
    }
    return true;
}

static int find(const char *path, DWORD access, HANDLE *file, sdtf_os_path *real)
{
    int failure = sdtf_win_open(path, access, OPEN_EXISTING, 0, NULL, file);
    if (!failure && real && (failure = sdtf_win_real_path(*file, path, real)))
        CloseHandle(*file);
    return failure;
}

int sdtf_os_open_below(const char *folder, const char *path, unsigned flags, int *fd,
                       sdtf_os_path *real)
{
    /* A file: URI has a slash before the drive. */
    path += path[0] == '/' && sdtf_os_drive_length(path + 1);
    bool absolute = sdtf_os_is_absolute(path), guarded = !(flags & SDTF_OS_ANYWHERE);
    if (guarded && (absolute || sdtf_os_climbs_out(path)))
        return SDTF_OS_OUTSIDE;
    if (strncmp(path, "//", 2) == 0 ||
        !has_plain_names(absolute ? path + sdtf_os_drive_length(path) : path))
        return ENOENT;
    HANDLE file;
    sdtf_os_path root, joined, own, *target = real ? real : guarded ? &own : NULL;
    int failure = guarded ? find(folder, 0, &file, &root) : 0;
    if (failure)
        return failure;
    if (guarded)
        CloseHandle(file);
    const char *start = absolute ? "" : guarded ? root.text : folder;
    const char *gap = start[sdtf_os_folder_length(start)] ? "/" : "";
    if ((size_t)snprintf(joined.text, sizeof joined, "%s%s%s", start, gap, path) >= sizeof joined)
        return ENAMETOOLONG;
    failure = find(joined.text, fd ? GENERIC_READ : 0, &file, target);
    failure = failure == EILSEQ ? ENOENT : failure;
    if (failure)
        return flags & SDTF_OS_DISCREET && failure == ENOENT ? SDTF_OS_OUTSIDE : failure;
    /* A short name such as GIT~1 would hide from the caller that a name starts with a dot. */
    bool discreet = flags & SDTF_OS_DISCREET || strchr(path, '~');
    if (guarded && !sdtf_os_part_below(root.text, target->text, discreet))
        failure = SDTF_OS_OUTSIDE;
    if (!failure && fd)
        return sdtf_win_adopt(file, fd);
    CloseHandle(file);
    return failure;
}
