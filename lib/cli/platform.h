/* What swe-run does differently on Windows. There windows.manifest makes its arguments and the
 * names of its files UTF-8. */
#ifndef SWE_RUN_PLATFORM_H
#define SWE_RUN_PLATFORM_H

#include "core/file.h"
#include "core/platform.h"

/* Lets the console show UTF-8 and the progress bar, until the program ends. */
void prepare_console(void);

/* Whether the standard error is a terminal on which a line can be drawn again. */
bool can_redraw_line(void);

/* From now on, a first request to stop is only noted: Ctrl-C, the signals of a scheduler, a
 * hang-up or a closed pipe. */
void catch_interruptions(void);
bool is_interrupted(void);

bool is_separator(char letter);

/* Of the start of a path that cannot be made: C: or \\server\share. */
size_t drive_length(const char *path);

/* A LINK is a symbolic one, to a file or to nothing. Pipes, devices and folders are SPECIAL, even
 * through a link. */
typedef enum { ABSENT, PLAIN_FILE, LINK, SPECIAL } entry_kind;
entry_kind kind_of_entry(const char *path);

/* Links are followed. */
static inline bool is_ordinary_file(const char *path) {
    return swi_file_facts(path).kind == ORDINARY_FILE;
}

/* What all the names of a file or a folder share, whatever links lead to it. */
typedef struct {
    uint64_t device, number;
} file_identity;

bool identify(const char *path, file_identity *identity);

static inline bool is_same_file(file_identity one, file_identity other) {
    return one.device == other.device && one.number == other.number;
}

/* Fails only if another process has the lock: a disk that has no locks is no reason not to run. The
 * lock ends with the process, and when any of its descriptors of that file is closed. */
bool try_to_lock(int file);
void close_locked(FILE *file, const char *path, bool and_remove);

/* Sets errno if it fails. */
bool create_folder(const char *path);

#endif
