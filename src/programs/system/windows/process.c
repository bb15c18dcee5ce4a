#include "programs/system/system.h"

#include "reader/os/windows/win32.h"

#include <shellapi.h>
#include <stdlib.h>

/* The UCRT has these, but older headers of MinGW do not. */
_CRTIMP int _configure_wide_argv(int mode); /* NOLINT(bugprone-reserved-identifier) */
enum { UNEXPANDED_ARGUMENTS = 1 };

/* The console outlives the command, so it gets back what it had. */
static struct {
    UINT code_page;
    DWORD modes[STDERR_FILENO + 1];
    HANDLE handles[STDERR_FILENO + 1];
} console;

static void restore_console(void)
{
    SetConsoleOutputCP(console.code_page);
    for (int fd = STDERR_FILENO; fd >= STDOUT_FILENO; fd--)
        if (console.handles[fd])
            SetConsoleMode(console.handles[fd], console.modes[fd]);
}

/* UTF-8, and the escape sequence that clears the line of progress. */
static void ready_console(void)
{
    console.code_page = GetConsoleOutputCP();
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        int copy;
        if (!GetConsoleMode(sdtf_win_handle(fd), &console.modes[fd]) ||
            sdtf_os_duplicate(fd, &copy) != 0)
            continue;
        console.handles[fd] = sdtf_win_handle(copy);
        SetConsoleMode(console.handles[fd], console.modes[fd] | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        SetConsoleOutputCP(CP_UTF8);
    }
    if (console.handles[STDOUT_FILENO] || console.handles[STDERR_FILENO])
        atexit(restore_console);
}

void system_start(int *count, char ***arguments)
{
    ready_console();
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
