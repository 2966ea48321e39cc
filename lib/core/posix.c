/* The platform everywhere but on Windows. */
#define _DEFAULT_SOURCE /* NOLINT: it declares realpath() and madvise() */

#include "core/platform.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

file_facts swi_file_facts(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0) return (file_facts){NO_FILE, 0};
    if (S_ISREG(about.st_mode)) return (file_facts){ORDINARY_FILE, (uint64_t)about.st_size};
    return (file_facts){S_ISDIR(about.st_mode) ? FOLDER : PIPE_OR_DEVICE, 0};
}

const char *swi_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

FILE *swi_file_open(const char *path, file_access access) {
    static const char *const modes[] = {
        [TO_READ] = "rb", [TO_WRITE] = "wb", [TO_CREATE] = "wbx", [TO_UPDATE] = "r+b"};
    return fopen(path, modes[access]);
}

char *swi_file_resolve(const char *path) { return realpath(path, NULL); }

static bool reach_disk(int file) {
    while (fsync(file) != 0)
        if (errno != EINTR) return errno == EINVAL;
    return true;
}

bool swi_file_sync(FILE *stream) { return reach_disk(fileno(stream)); }

/* A name is stored in its folder. The file has been replaced by now, so this must not fail. */
static void sync_folder_of(const char *path) {
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "%.*s.", (int)(swi_file_name(path) - path), path);
    const int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return;
    (void)reach_disk(folder);
    (void)close(folder);
}

bool swi_file_replace(const char *from, const char *to) {
    if (rename(from, to) != 0) return false;
    sync_folder_of(to);
    return true;
}

bool swi_file_remove(const char *path) { return remove(path) == 0; }

void swi_describe_error(int error_number, char *text, size_t capacity) {
    (void)strerror_r(error_number, text, capacity);
}

double swi_nearest_double(const char *text) { return strtod(text, NULL); }

/* A flood touches a short piece of each row of each field, and with small pages would spend a tenth
 * of its time on their addresses. */
void *swi_try_to_align(size_t alignment, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 1 << 21 };
    void *large = NULL;
    if (size >= HUGE_PAGE) {
        if (posix_memalign(&large, HUGE_PAGE, size) == 0) (void)madvise(large, size, MADV_HUGEPAGE);
        return large;
    }
#endif
    return aligned_alloc(alignment, size);
}

bool swi_start_thread(pthread_t *thread, void *(*work)(void *), void *argument) {
    sigset_t all, hosts;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &hosts);
    const bool started = pthread_create(thread, NULL, work, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
    return started;
}

fp_mode swi_enter_standard_fp_mode(void) {
    fp_mode former = {0};
    (void)fegetenv(&former.environment);
    (void)fesetenv(FE_DFL_ENV);
    return former;
}

void swi_restore_fp_mode(const fp_mode *former) { (void)fesetenv(&former->environment); }
#endif
