#include "reader/os/windows/win32.h"

#include "reader/os/compiler.h"

#include <stdio.h>

/* With words of our own where the C runtime has none, or odd ones. */
static const struct {
    int number;
    const char *text;
    DWORD codes[8];
} errors[] = {
    {ENOENT,
     NULL,
     {ERROR_FILE_NOT_FOUND, ERROR_PATH_NOT_FOUND, ERROR_INVALID_NAME, ERROR_INVALID_DRIVE,
      ERROR_BAD_PATHNAME, ERROR_BAD_NETPATH, ERROR_BAD_NET_NAME, ERROR_DELETE_PENDING}},
    {EACCES, NULL, {ERROR_ACCESS_DENIED, ERROR_PRIVILEGE_NOT_HELD, ERROR_LOGON_FAILURE, WSAEACCES}},
    {EBUSY,
     "Another program is using the file",
     {ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION, ERROR_USER_MAPPED_FILE, ERROR_PIPE_BUSY}},
    {EEXIST, NULL, {ERROR_FILE_EXISTS, ERROR_ALREADY_EXISTS}},
    {ENOTDIR, NULL, {ERROR_DIRECTORY}},
    {ENOSPC, NULL, {ERROR_DISK_FULL, ERROR_HANDLE_DISK_FULL}},
    {EFBIG, NULL, {ERROR_FILE_TOO_LARGE}},
    {EROFS, NULL, {ERROR_WRITE_PROTECT}},
    {ENOMEM,
     "Cannot allocate memory",
     {ERROR_NOT_ENOUGH_MEMORY, ERROR_OUTOFMEMORY, ERROR_COMMITMENT_LIMIT, WSAENOBUFS}},
    {EMFILE, NULL, {ERROR_TOO_MANY_OPEN_FILES, WSAEMFILE}},
    {EBADF, NULL, {ERROR_INVALID_HANDLE}},
    {EINVAL, NULL, {ERROR_INVALID_PARAMETER, ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED}},
    {EPIPE, NULL, {ERROR_BROKEN_PIPE, ERROR_NO_DATA, ERROR_PIPE_NOT_CONNECTED}},
    {EFAULT, NULL, {ERROR_NOACCESS, ERROR_INVALID_USER_BUFFER}},
    {EAGAIN, NULL, {WSAEWOULDBLOCK}},
    {ENAMETOOLONG, "File name too long", {ERROR_FILENAME_EXCED_RANGE}},
    {ELOOP, "Too many levels of symbolic links", {ERROR_CANT_RESOLVE_FILENAME}},
    {EILSEQ, "The path is not UTF-8", {ERROR_NO_UNICODE_TRANSLATION}},
    {EADDRINUSE, "Address already in use", {WSAEADDRINUSE}},
    {EADDRNOTAVAIL, "Cannot assign requested address", {WSAEADDRNOTAVAIL}},
    {ECONNABORTED, "The connection was aborted", {WSAECONNABORTED, WSAECONNRESET}},
};

int sdtf_win_check(bool succeeded)
{
    if (succeeded)
        return 0;
    DWORD code = GetLastError();
    for (size_t i = 0; code && i < SDTF_COUNT(errors); i++)
        for (size_t j = 0; j < SDTF_COUNT(errors[i].codes); j++)
            if (errors[i].codes[j] == code)
                return errors[i].number;
    return EIO;
}

const char *sdtf_os_error_text(int number, char *text, size_t capacity)
{
    strerror_s(text, capacity, number);
    for (size_t i = 0; i < SDTF_COUNT(errors); i++)
        if (errors[i].number == number && errors[i].text)
            snprintf(text, capacity, "%s", errors[i].text);
    return text;
}
