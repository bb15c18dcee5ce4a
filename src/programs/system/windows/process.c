#include "programs/system/system.h"

#include "reader/base/utf8.h"
#include "reader/os/windows/win32.h"

#include <shellapi.h>
#include <stdlib.h>

/* The UCRT has these, but older headers of MinGW do not. */
_CRTIMP int _configure_wide_argv(int mode); /* NOLINT(bugprone-reserved-identifier) */
enum { UNEXPANDED_ARGUMENTS = 1 };

void system_start(int *count, char ***arguments)
{
    /* For the escape sequence that clears the line of progress. */
    DWORD mode;
    if (GetConsoleMode(sdtf_win_handle(STDERR_FILENO), &mode))
        SetConsoleMode(sdtf_win_handle(STDERR_FILENO), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    if (_configure_wide_argv(UNEXPANDED_ARGUMENTS) != 0 ||
        !(*arguments = calloc((size_t)__argc + 1, sizeof **arguments)))
        abort();
    for (*count = 0; *count < __argc; ++*count) {
        int size = WideCharToMultiByte(CP_UTF8, 0, __wargv[*count], -1, NULL, 0, NULL, NULL);
        char *text = (*arguments)[*count] = malloc((size_t)size);
        if (!text)
            abort();
        WideCharToMultiByte(CP_UTF8, 0, __wargv[*count], -1, text, size, NULL, NULL);
    }
}

/* The C runtime's isatty is true for NUL too. */
bool system_is_terminal(int fd)
{
    return GetConsoleMode(sdtf_win_handle(fd), &(DWORD){0});
}

/* A console's code page is shared with other programs, so it is left alone and gets UTF-16. */
int system_show(int fd, const void *data, size_t size)
{
    enum { PIECE = 4096 };
    static _Thread_local struct {
        char bytes[PIECE];
        size_t size; /* between calls, of a character that has only begun */
    } held;
    if (!system_is_terminal(fd))
        return sdtf_os_write(fd, data, size);
    for (size_t done = 0, more; done < size; done += more) {
        more = size - done < PIECE - held.size ? size - done : PIECE - held.size;
        memcpy(held.bytes + held.size, (const char *)data + done, more);
        size_t all = held.size + more, last = sdtf_utf8_fit(held.bytes, all, all - 1);
        uint8_t lead = (uint8_t)held.bytes[last];
        size_t needed = 1U + (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
        size_t whole = all - last < needed ? last : all;
        wchar_t text[PIECE];
        int count = MultiByteToWideChar(CP_UTF8, 0, held.bytes, (int)whole, text, PIECE);
        held.size = all - whole;
        memmove(held.bytes, held.bytes + whole, held.size);
        if (count > 0 && !WriteConsoleW(sdtf_win_handle(fd), text, (DWORD)count, &(DWORD){0}, NULL))
            return sdtf_win_check(false);
    }
    return 0;
}

const char *system_reason(int number)
{
    static _Thread_local char text[96];
    return sdtf_os_error_text(number, text, sizeof text);
}

static void (*on_fault)(void);

static LONG WINAPI on_exception(EXCEPTION_POINTERS *about)
{
    if (about->ExceptionRecord->ExceptionCode == EXCEPTION_IN_PAGE_ERROR)
        on_fault();
    return EXCEPTION_CONTINUE_SEARCH;
}

void system_guard_mappings(void (*fault)(void))
{
    on_fault = fault;
    AddVectoredExceptionHandler(0, on_exception);
}

/* That of the C runtime. Sockets do not count against it, so it errs on the safe side. */
uint64_t system_raise_descriptor_limit(void)
{
    return 8192;
}

int system_open_browser(const char *url, const char **program)
{
    wchar_t address[256], chosen[MAX_PATH];
    DWORD length = GetEnvironmentVariableW(L"BROWSER", chosen, MAX_PATH);
    bool own = length > 0 && length < MAX_PATH;
    *program = own ? "BROWSER" : "the default browser";
    MultiByteToWideChar(CP_UTF8, 0, url, -1, address, sizeof address / sizeof *address);
    SHELLEXECUTEINFOW call = {sizeof call, SEE_MASK_FLAG_NO_UI | SEE_MASK_NOASYNC,
                              .lpFile = own ? chosen : address,
                              .lpParameters = own ? address : NULL, .nShow = SW_SHOWNORMAL};
    /* Linking it would slow the start of every command. */
    HMODULE shell = LoadLibraryExW(L"shell32.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    BOOL(WINAPI * execute)(SHELLEXECUTEINFOW *);
    FARPROC found = shell ? GetProcAddress(shell, "ShellExecuteExW") : NULL;
    memcpy(&execute, &found, sizeof execute);
    return sdtf_win_check(execute && execute(&call));
}
