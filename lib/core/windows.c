/* The platform on Windows, where only the wide functions reach every file. */
#include "core/platform.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 4096, REPLACE_ATTEMPTS = 8 };

typedef struct {
    wchar_t text[LONGEST_PATH + sizeof "\\\\?\\UNC"];
} wide_path;

static bool fail_with(int error_number) {
    errno = error_number;
    return false;
}

static bool fail_as_windows_did(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return fail_with(ENOENT);
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
    case ERROR_LOCK_VIOLATION:
    case ERROR_SHARING_VIOLATION: return fail_with(EACCES);
    case ERROR_HANDLE_DISK_FULL:
    case ERROR_DISK_FULL: return fail_with(ENOSPC);
    case ERROR_INSUFFICIENT_BUFFER:
    case ERROR_FILENAME_EXCED_RANGE: return fail_with(ENAMETOOLONG);
    default: return fail_with(EIO);
    }
}

static bool starts_with(const wchar_t *text, const wchar_t *start) {
    return wcsncmp(text, start, wcslen(start)) == 0;
}

/* The full name, in the form \\?\ that may be longer than MAX_PATH, or \\.\ for a device. What is
 * not UTF-8 is taken to be in the host's code page, as the arguments of main() are. */
static bool widen(const char *path, wide_path *wide) {
    wchar_t given[LONGEST_PATH], full[LONGEST_PATH];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, LONGEST_PATH) &&
        !MultiByteToWideChar(CP_ACP, 0, path, -1, given, LONGEST_PATH))
        return fail_as_windows_did();
    const DWORD length = GetFullPathNameW(given, LONGEST_PATH, full, NULL);
    if (length == 0 || length >= LONGEST_PATH) return fail_with(length ? ENAMETOOLONG : ENOENT);

    const bool has_form = starts_with(full, L"\\\\?\\") || starts_with(full, L"\\\\.\\");
    const bool is_shared = !has_form && starts_with(full, L"\\\\");
    wcscpy(wide->text, has_form ? L"" : is_shared ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(wide->text, full + is_shared);
    return true;
}

/* Opens a file or a folder to ask about it, which hinders no other user. */
static bool look_at(const wide_path *path, HANDLE *file) {
    *file = CreateFileW(path->text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                        OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    return *file != INVALID_HANDLE_VALUE || fail_as_windows_did();
}

file_facts swi_file_facts(const char *path) {
    wide_path wide;
    HANDLE file = NULL;
    BY_HANDLE_FILE_INFORMATION about;
    if (!widen(path, &wide)) return (file_facts){NO_FILE, 0};
    if (starts_with(wide.text, L"\\\\.\\")) return (file_facts){PIPE_OR_DEVICE, 0};
    if (!look_at(&wide, &file)) return (file_facts){NO_FILE, 0};
    const bool is_known = GetFileInformationByHandle(file, &about) || fail_as_windows_did();
    CloseHandle(file);
    if (!is_known) return (file_facts){NO_FILE, 0};
    if (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) return (file_facts){FOLDER, 0};
    return (file_facts){ORDINARY_FILE, (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow};
}

const char *swi_file_name(const char *path) {
    const char *name = path[0] && path[1] == ':' ? path + 2 : path;
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\') name = at + 1;
    return name;
}

FILE *swi_file_open(const char *path, file_access access) {
    static const int flags[] = {[TO_READ] = _O_RDONLY,
                                [TO_WRITE] = _O_WRONLY | _O_CREAT | _O_TRUNC,
                                [TO_CREATE] = _O_WRONLY | _O_CREAT | _O_EXCL,
                                [TO_UPDATE] = _O_WRONLY};
    wide_path wide;
    if (!widen(path, &wide)) return NULL;
    const int file =
        _wopen(wide.text, flags[access] | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    if (file < 0) {
        const int cause = errno;
        errno = swi_file_facts(path).kind == FOLDER ? EISDIR : cause;
        return NULL;
    }
    FILE *stream = _fdopen(file, access == TO_READ ? "rb" : "wb");
    if (!stream) _close(file);
    return stream;
}

char *swi_file_resolve(const char *path) {
    wide_path wide;
    HANDLE file = NULL;
    if (!widen(path, &wide) || !look_at(&wide, &file)) return NULL;
    const DWORD length = GetFinalPathNameByHandleW(file, wide.text, LONGEST_PATH, 0);
    CloseHandle(file);
    if (length == 0 || length >= LONGEST_PATH) return NULL;
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide.text, -1, NULL, 0, NULL, NULL);
    char *resolved = size > 0 ? malloc((size_t)size) : NULL;
    if (resolved) WideCharToMultiByte(CP_UTF8, 0, wide.text, -1, resolved, size, NULL, NULL);
    return resolved;
}

bool swi_file_sync(FILE *stream) {
    if (FlushFileBuffers((HANDLE)_get_osfhandle(_fileno(stream)))) return true;
    const DWORD cause = GetLastError();
    return cause == ERROR_INVALID_FUNCTION || cause == ERROR_NOT_SUPPORTED || fail_as_windows_did();
}

/* An open file cannot be replaced, and virus scanners open each new one for a moment. */
bool swi_file_replace(const char *from, const char *to) {
    wide_path old, next;
    if (!widen(from, &old) || !widen(to, &next)) return false;
    for (int attempt = 1;; attempt++) {
        if (MoveFileExW(old.text, next.text, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return true;
        fail_as_windows_did();
        if (errno != EACCES || attempt == REPLACE_ATTEMPTS) return false;
        Sleep(2U << attempt); /* half a second in all */
    }
}

bool swi_file_remove(const char *path) {
    wide_path wide;
    return widen(path, &wide) && (DeleteFileW(wide.text) || fail_as_windows_did());
}

/* Here strerror() has a buffer for each thread. */
void swi_describe_error(int error_number, char *text, size_t capacity) {
    (void)snprintf(text, capacity, "%s", strerror(error_number));
}

/* MinGW's strtod() rounds some numbers up to a power of two that are nearer to the double below.
 * Rounding twice, by way of a long double, is right unless that falls midway between doubles. */
double swi_nearest_double(const char *text) {
    const long double precise = strtold(text, NULL);
    const double rounded = (double)precise;
    const long double opposite = precise + (precise - rounded);
    return opposite != rounded && opposite == (double)opposite ? strtod(text, NULL) : rounded;
}

void *swi_try_to_align(size_t alignment, size_t size) {
    (void)alignment;
    return calloc(1, size);
}

bool swi_start_thread(pthread_t *thread, void *(*work)(void *), void *argument) {
    return pthread_create(thread, NULL, work, argument) == 0;
}

/* On x86-64, doubles are in the SSE unit, which MinGW's fesetenv() neither resets nor restores. */
static unsigned exchange_sse_control(unsigned control) {
    unsigned former = 0;
#if defined(__x86_64__)
    __asm__ volatile("stmxcsr %0; ldmxcsr %1" : "=m"(former) : "m"(control));
#else
    (void)control;
#endif
    return former;
}

fp_mode swi_enter_standard_fp_mode(void) {
    const unsigned all_masked = 0x1f80;
    fp_mode former = {.sse_control = exchange_sse_control(all_masked)};
    (void)fegetenv(&former.environment);
    (void)fesetenv(FE_DFL_ENV);
    exchange_sse_control(all_masked);
    return former;
}

void swi_restore_fp_mode(const fp_mode *former) {
    (void)fesetenv(&former->environment);
    exchange_sse_control(former->sse_control);
}
#endif
