#include "platform.h"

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

bool create_folder(const char *path) { return mkdir(path) == 0; }
#else
void prepare_console(void) {}

static void note_interruption(int number) {
    (void)number;
    interrupted = true;
}

/* A signal that is ignored, as in a background job, stays so. A scheduler may send its own twice.
 */
void catch_interruptions(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGUSR1};
    for (size_t k = 0; k < sizeof signals / sizeof signals[0]; k++) {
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

bool create_folder(const char *path) { return mkdir(path, 0777) == 0; }
#endif
