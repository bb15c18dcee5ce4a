/* Between our paths, descriptors and error numbers and those of Windows. */
#ifndef SDTF_OS_WINDOWS_WIN32_H
#define SDTF_OS_WINDOWS_WIN32_H

#include "reader/os/shared.h"

#include <errno.h>
#include <windows.h>

/* A file that we have open can still be written, renamed and deleted, as on POSIX. */
enum { SDTF_WIN_SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

/* An absolute path in the form that has no limit of 260 characters. */
typedef struct sdtf_win_path {
    wchar_t text[sizeof(sdtf_os_path) + sizeof "\\\\?\\UNC\\"];
    bool device; /* such as NUL or \\.\pipe\NAME */
} sdtf_win_path;

int sdtf_win_widen(const char *path, sdtf_win_path *out);

/* UTF-16 to UTF-8. A lone surrogate becomes U+FFFD. */
int sdtf_win_narrow(const wchar_t *text, sdtf_os_path *out);

/* A link or a junction, but not the placeholder of a file that is kept in a cloud. */
bool sdtf_win_is_link(const wchar_t *path);

/* The absolute path of a file that was opened by `path`, with slashes and without links. */
int sdtf_win_real_path(HANDLE file, const char *path, sdtf_os_path *out);

/* 0 after a call that succeeded, and else the errno value for GetLastError(). */
int sdtf_win_check(bool succeeded);

/* CreateFileW for a file or folder. `security` may be NULL. */
int sdtf_win_open(const char *path, DWORD access, DWORD how, DWORD flags, void *security,
                  HANDLE *out);

/* Makes a descriptor of a handle, and takes it even on failure. */
int sdtf_win_adopt(HANDLE file, int *fd);

/* NULL, with which every call fails, for a descriptor that is not open. */
HANDLE sdtf_win_handle(int fd);

#endif
