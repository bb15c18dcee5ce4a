#include "programs/system/system.h"

#include "reader/os/windows/win32.h"

#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

int system_make_folder(const char *path)
{
    sdtf_win_path wide;
    int failure = sdtf_win_widen(path, &wide);
    return failure ? failure : sdtf_win_check(CreateDirectoryW(wide.text, NULL));
}

/* A star gives way one letter at a time, and only the last one needs to. */
static bool matches(const wchar_t *pattern, const wchar_t *name)
{
    const wchar_t *after_star = NULL, *tried = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            tried = name;
        } else if (*pattern == '?' || system_fold(*pattern) == system_fold(*name)) {
            pattern++, name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++tried;
        } else {
            return false;
        }
    }
    return !pattern[wcsspn(pattern, L"*")];
}

/* Windows also tries a pattern on short names, so that *.3dm would find a.3dmbak. */
static int search(const char *pattern, DWORD unwanted, void (*found)(void *user, const char *name),
                  void *user)
{
    sdtf_win_path wide;
    sdtf_os_path name;
    WIN32_FIND_DATAW entry;
    int failure = sdtf_win_widen(pattern, &wide);
    if (failure)
        return failure;
    HANDLE names = FindFirstFileW(wide.text, &entry);
    if (names == INVALID_HANDLE_VALUE)
        return sdtf_win_check(false);
    do
        if (!(entry.dwFileAttributes & unwanted) &&
            matches(wcsrchr(wide.text, '\\') + 1, entry.cFileName) &&
            sdtf_win_narrow(entry.cFileName, &name) == 0)
            found(user, name.text);
    while (FindNextFileW(names, &entry));
    FindClose(names);
    return 0;
}

int system_list(const char *folder, void (*found)(void *user, const char *name), void *user)
{
    sdtf_os_path pattern;
    int failure = sdtf_os_join(folder, strlen(folder), "*", &pattern);
    return failure ? failure : search(pattern.text, 0, found, user);
}

uint64_t system_position(int fd)
{
    return (uint64_t)_telli64(fd);
}

/* ---- Patterns ---- */

typedef struct expansion {
    const char *pattern;
    const char **list;
    size_t count;
    bool starved;
} expansion;

static void add(expansion *to, const char *text)
{
    const char **longer = text ? realloc((void *)to->list, (to->count + 1) * sizeof text) : NULL;
    to->starved |= !longer;
    if (longer)
        (to->list = longer)[to->count++] = text;
}

/* The path lasts as long as the process, like any argument. */
static void add_match(void *user, const char *name)
{
    expansion *to = user;
    char *path;
    int folder = (int)sdtf_os_folder_length(to->pattern);
    if (name[0] != '.' || to->pattern[folder] == '.')
        add(to, asprintf(&path, "%.*s%s", folder, to->pattern, name) < 0 ? NULL : path);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* No file's name has a * or a ?, so nothing needs quoting. A pattern that matches nothing stays. */
bool system_expand(const char ***operands, size_t *count, size_t first)
{
    expansion all = {0};
    for (size_t i = 0; i < *count; i++) {
        size_t before = all.count;
        const char *each = all.pattern = (*operands)[i];
        if (i >= first && strpbrk(each + sdtf_os_folder_length(each), "*?") && !strstr(each, "://"))
            search(each, FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM,
                   add_match, &all);
        if (all.count == before)
            add(&all, each);
        else
            qsort((void *)(all.list + before), all.count - before, sizeof each, by_text);
    }
    free((void *)*operands);
    *operands = all.list;
    *count = all.count;
    return !all.starved;
}
