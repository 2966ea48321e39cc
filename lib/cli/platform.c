#include "platform.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static atomic_bool interrupted;

bool is_interrupted(void) { return interrupted; }

#ifdef _WIN32
#include <io.h>
#include <windows.h>

static UINT former_code_page;
static DWORD former_mode;
static bool takes_escapes;

static void restore_console(void) {
    SetConsoleOutputCP(former_code_page);
    if (takes_escapes) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), former_mode);
}

static BOOL WINAPI restore_on_interrupt(DWORD event) {
    (void)event;
    restore_console();
    return FALSE; /* the next handler ends the program */
}

void prepare_console(void) {
    HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
    (void)setvbuf(stderr, NULL, _IONBF, 0); /* or a log would lag behind the run */
    former_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    takes_escapes = GetConsoleMode(errors, &former_mode) &&
                    SetConsoleMode(errors, former_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    SetConsoleCtrlHandler(restore_on_interrupt, TRUE);
    (void)atexit(restore_console);
}

static BOOL WINAPI note_interruption(DWORD event) {
    return (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) &&
           !atomic_exchange(&interrupted, true);
}

void catch_interruptions(void) { SetConsoleCtrlHandler(note_interruption, TRUE); }

bool can_redraw_line(void) { return takes_escapes; }

bool is_separator(char letter) { return letter == '/' || letter == '\\'; }

size_t drive_length(const char *path) {
    if (!is_separator(path[0]) || !is_separator(path[1])) return path[0] && path[1] == ':' ? 2 : 0;
    const size_t server = 2 + strcspn(path + 2, "/\\");
    return path[server] ? server + 1 + strcspn(path + server + 1, "/\\") : server;
}

entry_kind kind_of_entry(const char *path) {
    WIN32_FIND_DATAA about;
    HANDLE search = FindFirstFileA(path, &about);
    if (search == INVALID_HANDLE_VALUE) return ABSENT;
    FindClose(search);
    if (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) return SPECIAL;
    const bool is_link = (about.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
                         about.dwReserved0 == IO_REPARSE_TAG_SYMLINK;
    return is_link ? LINK : PLAIN_FILE;
}

bool identify(const char *path, file_identity *identity) {
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) return false;
    BY_HANDLE_FILE_INFORMATION about;
    const bool is_known = GetFileInformationByHandle(file, &about);
    CloseHandle(file);
    if (is_known)
        *identity = (file_identity){about.dwVolumeSerialNumber,
                                    (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow};
    return is_known;
}

/* The byte lies far past the end, since no one else may read one that is locked. */
bool try_to_lock(int file) {
    return LockFile((HANDLE)_get_osfhandle(file), 0, 0x7FFFFFFF, 1, 0) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}

/* A file cannot be removed while another process has it open. */
void close_locked(FILE *file, const char *path, bool and_remove) {
    (void)fclose(file);
    if (and_remove) (void)remove(path);
}

bool create_folder(const char *path) { return mkdir(path) == 0; }

#else
void prepare_console(void) {}

static void note_interruption(int number) {
    (void)number;
    interrupted = true;
}

/* A signal that is ignored, as in a background job, stays so. A scheduler may send its own twice.
 * A limit on the size of files is to act as a full disk does. */
void catch_interruptions(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGHUP, SIGXCPU, SIGPIPE};
    (void)signal(SIGXFSZ, SIG_IGN);
    for (size_t k = 0; k < COUNT_OF(signals); k++) {
        struct sigaction former, action = {0};
        action.sa_handler = note_interruption;
        action.sa_flags = (int)(SA_RESTART | (signals[k] == SIGINT ? SA_RESETHAND : 0));
        if (sigaction(signals[k], NULL, &former) == 0 && former.sa_handler != SIG_IGN)
            (void)sigaction(signals[k], &action, NULL);
    }
}

bool can_redraw_line(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool is_separator(char letter) { return letter == '/'; }

size_t drive_length(const char *path) {
    (void)path;
    return 0;
}

entry_kind kind_of_entry(const char *path) {
    struct stat about;
    if (lstat(path, &about) != 0) return ABSENT;
    if (S_ISREG(about.st_mode)) return PLAIN_FILE;
    return stat(path, &about) != 0 || S_ISREG(about.st_mode) ? LINK : SPECIAL;
}

bool identify(const char *path, file_identity *identity) {
    struct stat about;
    if (stat(path, &about) != 0) return false;
    *identity = (file_identity){about.st_dev, about.st_ino};
    return true;
}

bool try_to_lock(int file) {
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(file, F_SETLK, &whole) == 0 || (errno != EACCES && errno != EAGAIN);
}

void close_locked(FILE *file, const char *path, bool and_remove) {
    if (and_remove) (void)remove(path);
    (void)fclose(file);
}

bool create_folder(const char *path) { return mkdir(path, 0777) == 0; }

#endif
