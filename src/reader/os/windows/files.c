/* Descriptors: opening, describing, reading and writing. All goes through the handle, so it does
 * not matter whether the C runtime has a descriptor in text mode. */
#include "reader/os/windows/win32.h"

#include <fcntl.h>
#include <io.h>
#include <stdlib.h>

/* In the tenths of a microsecond since 1601 that Windows counts. */
#define YEAR_1970 INT64_C(116444736000000000)

int sdtf_win_open(const char *path, DWORD access, DWORD how, DWORD flags, void *security,
                  HANDLE *out)
{
    sdtf_win_path wide;
    SECURITY_ATTRIBUTES attributes = {sizeof attributes, security, FALSE};
    int failure = sdtf_win_widen(path, &wide);
    if (failure)
        return failure;
    *out = CreateFileW(wide.text, access, SDTF_WIN_SHARE_ALL, &attributes, how,
                       flags | (how == OPEN_EXISTING ? FILE_FLAG_BACKUP_SEMANTICS : 0), NULL);
    return sdtf_win_check(*out != INVALID_HANDLE_VALUE);
}

int sdtf_win_adopt(HANDLE file, int *fd)
{
    *fd = _open_osfhandle((intptr_t)file, _O_NOINHERIT);
    if (*fd < 0)
        CloseHandle(file);
    return *fd < 0 ? EMFILE : 0;
}

/* The UCRT has it, but older headers of MinGW do not. */
typedef _invalid_parameter_handler objector;
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
_CRTIMP objector _set_thread_local_invalid_parameter_handler(objector handler);

static void go_on(const wchar_t *expression, const wchar_t *function, const wchar_t *file,
                  unsigned line, uintptr_t reserved)
{
    (void)expression, (void)function, (void)file, (void)line, (void)reserved;
}

HANDLE sdtf_win_handle(int fd)
{
    /* By default the C runtime ends the process when it is given a bad descriptor. */
    objector before = _set_thread_local_invalid_parameter_handler(go_on);
    intptr_t handle = _get_osfhandle(fd);
    _set_thread_local_invalid_parameter_handler(before);
    return handle < 0 ? NULL : (HANDLE)handle; /* NOLINT(performance-no-int-to-ptr) */
}

int sdtf_os_open(const char *path, int *fd)
{
    HANDLE file;
    *fd = -1;
    int failure = sdtf_win_open(path, GENERIC_READ, OPEN_EXISTING, 0, NULL, &file);
    return failure ? failure : sdtf_win_adopt(file, fd);
}

int sdtf_os_duplicate(int fd, int *copy)
{
    HANDLE own = GetCurrentProcess(), file;
    *copy = -1;
    int failure = sdtf_win_check(
        DuplicateHandle(own, sdtf_win_handle(fd), own, &file, 0, FALSE, DUPLICATE_SAME_ACCESS));
    return failure ? failure : sdtf_win_adopt(file, copy);
}

int sdtf_os_close(int fd)
{
    return fd < 0 || _close(fd) == 0 ? 0 : errno;
}

/* The number of a file has 128 bits on ReFS. FAT knows only the older call. */
static uint64_t identify(HANDLE file)
{
    FILE_ID_INFO id;
    BY_HANDLE_FILE_INFORMATION old = {0};
    uint64_t halves[2];
    if (GetFileInformationByHandleEx(file, FileIdInfo, &id, sizeof id)) {
        memcpy(halves, &id.FileId, sizeof halves);
        return sdtf_os_identity(sdtf_os_identity(id.VolumeSerialNumber, halves[1]), halves[0]);
    }
    GetFileInformationByHandle(file, &old);
    return sdtf_os_identity(old.dwVolumeSerialNumber,
                            (uint64_t)old.nFileIndexHigh << 32 | old.nFileIndexLow);
}

static int describe(HANDLE file, sdtf_os_info *out)
{
    FILE_STANDARD_INFO about;
    FILE_BASIC_INFO times;
    DWORD type = GetFileType(file);
    out->pipe = type == FILE_TYPE_PIPE;
    if (type != FILE_TYPE_DISK)
        return file ? 0 : EBADF;
    if (!GetFileInformationByHandleEx(file, FileStandardInfo, &about, sizeof about) ||
        !GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times))
        return sdtf_win_check(false);
    out->size = (uint64_t)about.EndOfFile.QuadPart;
    out->identity = identify(file);
    out->modified = (uint64_t)(times.LastWriteTime.QuadPart - YEAR_1970) * 100;
    out->changed = (uint64_t)(times.ChangeTime.QuadPart - YEAR_1970) * 100;
    out->names = about.NumberOfLinks;
    out->folder = about.Directory;
    out->regular = out->seekable = out->stored = !out->folder;
    return 0;
}

int sdtf_os_examine(int fd, const char *path, sdtf_os_info *out)
{
    *out = (sdtf_os_info){0};
    if (!path)
        return describe(sdtf_win_handle(fd), out);
    sdtf_win_path wide;
    HANDLE file;
    int failure = sdtf_win_widen(path, &wide);
    /* Merely to open a named pipe would use up its connection. */
    if (failure || wide.device) {
        out->pipe = !failure && _wcsnicmp(wide.text, L"\\\\.\\pipe\\", 9) == 0;
        return failure;
    }
    out->link = sdtf_win_is_link(wide.text);
    if (!(failure = sdtf_win_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0, NULL, &file))) {
        failure = describe(file, out);
        CloseHandle(file);
    }
    return failure;
}

/* Reading at an offset moves the descriptor too, so it is put back. Threads that do so at once may
 * leave it anywhere, but the library then has no use for where it stands. */
int sdtf_os_read(int fd, uint64_t offset, void *to, size_t size, size_t *got)
{
    HANDLE file = sdtf_win_handle(fd);
    OVERLAPPED place = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    LARGE_INTEGER stood;
    bool placed = offset != SDTF_OS_NEXT;
    bool moves = placed && SetFilePointerEx(file, (LARGE_INTEGER){0}, &stood, FILE_CURRENT);
    DWORD count = 0;
    bool done;
    /* A pipe that is still open gives no bytes for each empty write to it. */
    do
        done = ReadFile(file, to, (DWORD)sdtf_os_portion(size), &count, placed ? &place : NULL);
    while (done && count == 0 && size > 0 && !placed &&
           PeekNamedPipe(file, NULL, 0, NULL, NULL, NULL));
    DWORD code = GetLastError();
    int failure = sdtf_win_check(done || code == ERROR_HANDLE_EOF || code == ERROR_BROKEN_PIPE ||
                                 code == ERROR_MORE_DATA);
    if (moves)
        SetFilePointerEx(file, stood, NULL, FILE_BEGIN);
    *got = count;
    sdtf_os_info about;
    return failure && sdtf_os_examine(fd, NULL, &about) == 0 && about.folder ? EISDIR : failure;
}

int sdtf_os_write(int fd, const void *data, size_t size)
{
    HANDLE file = sdtf_win_handle(fd);
    DWORD count;
    for (size_t done = 0; done < size; done += count) {
        if (!WriteFile(file, (const char *)data + done, (DWORD)sdtf_os_portion(size - done), &count,
                       NULL))
            return sdtf_win_check(false);
        if (count == 0)
            return EIO;
    }
    return 0;
}
