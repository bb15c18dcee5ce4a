/* Scratch files, and new files that replace old ones. Both are made under a temporary name in the
 * folder that they belong to, and a rename publishes a new file. */
#include "reader/os/windows/win32.h"

#include "reader/os/compiler.h"
#include "reader/os/temporary.h"

#include <assert.h>
#include <stdlib.h>
#include <wchar.h>

/* A virus scanner holds a fresh file for a moment. */
enum { ATTEMPTS = 10, PAUSE_MS = 50 };

static int hidden_name(const char *beside, sdtf_os_path *out)
{
    static atomic_uint calls;
    LARGE_INTEGER now;
    QueryPerformanceCounter(&now);
    return sdtf_os_hidden_name(
        beside, (uint64_t)GetCurrentProcessId() << 40 ^ (uint64_t)now.QuadPart << 10 ^ calls++,
        out);
}

/* Unlike DeleteFileW, this also takes a file that is mapped: it goes once its last user lets go. */
static int remove_file(const char *path)
{
    HANDLE file;
    int failure =
        sdtf_win_open(path, DELETE, OPEN_EXISTING,
                      FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, NULL, &file);
    return failure ? failure : sdtf_win_check(CloseHandle(file));
}

/* The access list of a file, to be freed; NULL where the file system has none. */
static void *read_rights(const char *path)
{
    sdtf_win_path wide;
    DWORD size = 0;
    if (!path || sdtf_win_widen(path, &wide) != 0)
        return NULL;
    GetFileSecurityW(wide.text, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *rights = size ? malloc(size) : NULL;
    if (rights && GetFileSecurityW(wide.text, DACL_SECURITY_INFORMATION, rights, size, &size))
        return rights;
    free(rights);
    return NULL;
}

static int open_temporary(sdtf_os_new_file *file, const char *like, DWORD flags)
{
    HANDLE made;
    bool resumes = file->flags & SDTF_OS_RESUME;
    void *rights = resumes ? NULL : read_rights(like);
    int failure = sdtf_win_open(file->temporary.text, GENERIC_READ | GENERIC_WRITE | DELETE,
                                resumes ? OPEN_EXISTING : CREATE_NEW,
                                flags | FILE_FLAG_OPEN_REPARSE_POINT, rights, &made);
    free(rights);
    if (!failure && resumes)
        SetFilePointerEx(made, (LARGE_INTEGER){0}, NULL, FILE_END);
    return failure ? failure : sdtf_win_adopt(made, &file->fd);
}

static int open_hidden(sdtf_os_new_file *file, const char *like, DWORD flags)
{
    int failure = hidden_name(file->final.text, &file->temporary);
    return sdtf_os_named(file, failure ? failure : open_temporary(file, like, flags));
}

/* Until it is sealed, a new file goes with its handle, so that Ctrl-C leaves nothing behind. Some
 * file servers would refuse to write to such a file. */
static int set_fleeting(int fd, BOOLEAN fleeting)
{
    HANDLE file = sdtf_win_handle(fd);
    FILE_STANDARD_INFO about;
    FILE_REMOTE_PROTOCOL_INFO remote;
    if (GetFileInformationByHandleEx(file, FileRemoteProtocolInfo, &remote, sizeof remote))
        return 0;
    int failure = sdtf_win_check(SetFileInformationByHandle(
        file, FileDispositionInfo, &(FILE_DISPOSITION_INFO){fleeting}, sizeof fleeting));
    bool stays = GetFileInformationByHandleEx(file, FileStandardInfo, &about, sizeof about) &&
                 !about.DeletePending;
    return stays ? 0 : failure;
}

static int open_new(sdtf_os_new_file *file, const char *like)
{
    int failure = open_hidden(file, like, 0);
    if (!failure)
        set_fleeting(file->fd, TRUE);
    return failure;
}

static BOOL WINAPI find_scratch_folder(INIT_ONCE *once, void *out, void **unused)
{
    (void)once, (void)unused;
    wchar_t path[sizeof(sdtf_os_path)];
    DWORD length = GetEnvironmentVariableW(L"TMPDIR", path, SDTF_COUNT(path));
    length = length ? length : GetTempPathW(SDTF_COUNT(path), path);
    if (length == 0 || length >= SDTF_COUNT(path) || sdtf_win_narrow(path, out) != 0)
        sdtf_os_join("", 0, ".", out);
    return TRUE;
}

int sdtf_os_open_scratch(const char **folder, bool or_memory, int *fd)
{
    (void)or_memory;
    static INIT_ONCE once;
    static sdtf_os_path usual;
    if (!*folder || !**folder) {
        InitOnceExecuteOnce(&once, find_scratch_folder, &usual, NULL);
        *folder = usual.text;
    }
    sdtf_os_new_file file;
    sdtf_os_clear(&file, 0);
    const char *gap = (*folder)[sdtf_os_folder_length(*folder)] ? "/" : "";
    int failure = sdtf_os_join(*folder, strlen(*folder), gap, &file.final);
    if (!failure)
        failure = open_hidden(&file, NULL, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
    *fd = file.fd;
    return failure;
}

static int open_part(sdtf_os_new_file *file)
{
    if (sdtf_os_name_part(file, GetCurrentProcessId()) != 0)
        return ENAMETOOLONG;
    const char *like = file->replaces ? file->final.text : NULL;
    int failure = open_temporary(file, like, 0);
    /* A killed run can have left that name. */
    if (failure == EEXIST && remove_file(file->temporary.text) == 0)
        failure = open_temporary(file, like, 0);
    return failure;
}

int sdtf_os_create(sdtf_os_new_file *file, const char *path, const char *like, unsigned flags)
{
    assert(flags & SDTF_OS_PART ? !like : !flags);
    sdtf_os_clear(file, flags);
    int failure = sdtf_os_join(path, 0, path, &file->final);
    if (failure || flags & SDTF_OS_PART)
        return failure ? failure : open_part(file);
    const char *name = path + sdtf_os_folder_length(path);
    int missing = sdtf_os_examine(-1, path, &file->old);
    file->direct = !missing && !file->old.regular;
    /* A colon would put the bytes in a stream of another file, where few would find them. */
    if (!file->direct && strpbrk(name, ":*?\"<>|"))
        return EINVAL;
    if (missing)
        return missing != ENOENT || !*name || file->old.link ? missing : open_new(file, like);
    if (file->old.folder)
        return EISDIR;
    /* Renaming would get round the protection of a read-only file. */
    HANDLE old;
    if ((failure = sdtf_win_open(path, GENERIC_WRITE, OPEN_EXISTING, 0, NULL, &old)))
        return failure;
    if (file->direct)
        return sdtf_win_adopt(old, &file->fd);
    failure = file->old.link ? sdtf_win_real_path(old, path, &file->final) : 0;
    CloseHandle(old);
    file->replaces = true;
    return failure ? failure : open_new(file, path);
}

int sdtf_os_seal(sdtf_os_new_file *file, bool sync)
{
    if (file->fd < 0)
        return 0;
    int failure =
        sdtf_win_check(file->direct || !sync || FlushFileBuffers(sdtf_win_handle(file->fd)));
    if (!failure || failure == EINVAL)
        failure = file->direct || file->flags & SDTF_OS_PART ? 0 : set_fleeting(file->fd, FALSE);
    int closing = sdtf_os_close(file->fd);
    file->fd = -1;
    return failure ? failure : closing;
}

/* On NTFS this replaces even a file that is open, in one step. */
static bool rename_as_posix(const char *from, const sdtf_win_path *to)
{
    enum { RENAME_INFO_EX = 22, REPLACE_IF_EXISTS = 1, POSIX_SEMANTICS = 2 };
    struct {
        DWORD flags;
        HANDLE root;
        DWORD size;
        sdtf_win_path name;
    } request = {REPLACE_IF_EXISTS | POSIX_SEMANTICS, NULL,
                 (DWORD)(wcslen(to->text) * sizeof(wchar_t)), *to};
    HANDLE file;
    if (sdtf_win_open(from, DELETE, OPEN_EXISTING, 0, NULL, &file) != 0)
        return false;
    bool done = SetFileInformationByHandle(file, (FILE_INFO_BY_HANDLE_CLASS)RENAME_INFO_EX,
                                           &request, sizeof request);
    CloseHandle(file);
    return done;
}

/* Elsewhere an open file cannot be replaced, but it can be renamed. For a moment the name is then
 * missing, and a kill at that moment leaves both files under temporary names. */
static int step_aside(const char *final, const sdtf_win_path *from, const sdtf_win_path *to)
{
    sdtf_os_path name;
    sdtf_win_path aside;
    int failure = hidden_name(final, &name);
    if (failure || (failure = sdtf_win_widen(name.text, &aside)) ||
        (failure = sdtf_win_check(MoveFileExW(to->text, aside.text, 0))))
        return failure;
    if ((failure = sdtf_win_check(MoveFileExW(from->text, to->text, 0))))
        MoveFileExW(aside.text, to->text, 0);
    else if (remove_file(name.text) != 0 && SetFileAttributesW(aside.text, FILE_ATTRIBUTE_NORMAL))
        remove_file(name.text);
    return failure;
}

static int move_into_place(const sdtf_os_new_file *file)
{
    sdtf_win_path from, to;
    sdtf_os_info old;
    bool replaces = !(file->flags & SDTF_OS_KEEP_OLD);
    int failure = sdtf_win_widen(file->temporary.text, &from);
    if (failure || (failure = sdtf_win_widen(file->final.text, &to)))
        return failure;
    failure =
        sdtf_win_check(MoveFileExW(from.text, to.text, replaces ? MOVEFILE_REPLACE_EXISTING : 0));
    if (!replaces || (failure != EACCES && failure != EBUSY) ||
        sdtf_os_examine(-1, file->final.text, &old) != 0)
        return failure;
    if (old.folder)
        return EISDIR;
    return rename_as_posix(file->temporary.text, &to) ? 0
                                                      : step_aside(file->final.text, &from, &to);
}

int sdtf_os_publish(sdtf_os_new_file *file)
{
    assert(file->fd < 0);
    int failure = file->direct ? 0 : move_into_place(file);
    for (int attempt = 1; failure == EBUSY && attempt < ATTEMPTS; attempt++) {
        Sleep(PAUSE_MS);
        failure = move_into_place(file);
    }
    if (!failure)
        file->temporary.text[0] = '\0';
    return failure;
}

void sdtf_os_discard(sdtf_os_new_file *file)
{
    sdtf_os_close(file->fd);
    if (file->temporary.text[0])
        remove_file(file->temporary.text);
}

int sdtf_os_link(const sdtf_os_new_file *file, const char *path, sdtf_os_new_file *twin)
{
    sdtf_win_path from, to;
    sdtf_os_clear(twin, 0);
    int failure = hidden_name(path, &twin->temporary);
    if (!failure && !(failure = sdtf_win_widen(file->temporary.text, &from)) &&
        !(failure = sdtf_win_widen(twin->temporary.text, &to)))
        failure = sdtf_win_check(CreateHardLinkW(to.text, from.text, NULL));
    return sdtf_os_named(twin, failure);
}
