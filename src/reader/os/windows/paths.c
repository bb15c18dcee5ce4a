#include "reader/os/windows/win32.h"

#include "reader/os/compiler.h"

#include <wchar.h>

int sdtf_win_widen(const char *path, sdtf_win_path *out)
{
    enum { ROOM = sizeof(sdtf_os_path), PREFIX = sizeof "\\\\?\\UNC" - 1 };
    wchar_t given[ROOM], *full = out->text + PREFIX;
    if (!*path)
        return ENOENT;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, ROOM))
        return GetLastError() == ERROR_INSUFFICIENT_BUFFER ? ENAMETOOLONG : EILSEQ;
    /* The prefix switches off all reading of the path, so slashes and dots are dealt with first. */
    DWORD length = GetFullPathNameW(given, ROOM, full, NULL);
    if (length == 0 || length >= ROOM)
        return length ? ENAMETOOLONG : sdtf_win_check(false);
    bool dotted = wcsncmp(full, L"\\\\.\\", 4) == 0;
    bool prefixed = dotted || wcsncmp(full, L"\\\\?\\", 4) == 0,
         shared = !prefixed && *full == '\\';
    const wchar_t *prefix = prefixed ? L"" : shared ? L"\\\\?\\UNC" : L"\\\\?\\";
    out->device = dotted && (length < 7 || full[5] != ':');
    wmemmove(out->text + wcslen(prefix), full + shared, length + 1 - shared);
    wmemcpy(out->text, prefix, wcslen(prefix));
    return 0;
}

int sdtf_win_narrow(const wchar_t *text, sdtf_os_path *out)
{
    return WideCharToMultiByte(CP_UTF8, 0, text, -1, out->text, sizeof out->text, NULL, NULL)
               ? 0
               : ENAMETOOLONG;
}

bool sdtf_win_is_link(const wchar_t *path)
{
    WIN32_FIND_DATAW entry;
    DWORD attributes = GetFileAttributesW(path);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        return false;
    HANDLE search = FindFirstFileW(path, &entry);
    return search != INVALID_HANDLE_VALUE && FindClose(search) &&
           IsReparseTagNameSurrogate(entry.dwReserved0);
}

static bool passes_a_link(sdtf_win_path path)
{
    for (wchar_t *end; (end = wcsrchr(path.text, '\\')); *end = '\0')
        if (sdtf_win_is_link(path.text))
            return true;
    return false;
}

int sdtf_win_real_path(HANDLE file, const char *path, sdtf_os_path *out)
{
    sdtf_win_path real;
    DWORD length = GetFinalPathNameByHandleW(file, real.text, SDTF_COUNT(real.text), 0);
    if (length >= SDTF_COUNT(real.text))
        return ENAMETOOLONG;
    /* Some drivers cannot tell, such as those of RAM disks. A path without links then will do. */
    int failure = sdtf_win_check(length > 0);
    if (failure && (sdtf_win_widen(path, &real) != 0 || passes_a_link(real) ||
                    GetLongPathNameW(real.text, real.text, SDTF_COUNT(real.text)) - 1 >=
                        SDTF_COUNT(real.text)))
        return failure;
    for (wchar_t *at = real.text; *at; at++)
        *at = *at == '\\' ? '/' : *at;
    /* //?/UNC/host/share becomes //host/share, and //?/C:/ becomes C:/. */
    if (wcsncmp(real.text, L"//?/UNC/", 8) != 0)
        return sdtf_win_narrow(real.text + 4, out);
    real.text[6] = '/';
    return sdtf_win_narrow(real.text + 6, out);
}

void sdtf_os_path_base(const char *path, sdtf_os_path *out)
{
    wchar_t here[sizeof out->text];
    DWORD length = GetCurrentDirectoryW(SDTF_COUNT(here), here);
    if (sdtf_os_is_absolute(path) || sdtf_os_drive_length(path))
        out->text[0] = '\0';
    else if (length == 0 || length >= SDTF_COUNT(here) || sdtf_win_narrow(here, out) != 0 ||
             sdtf_os_join(out->text, strlen(out->text), "/", out) != 0)
        sdtf_os_join("", 0, "./", out);
}
