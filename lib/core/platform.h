/* What differs between POSIX (posix.c) and Windows (windows.c). Paths are UTF-8. The functions for
 * files set errno when they fail, and none sets the message. */
#ifndef SWI_CORE_PLATFORM_H
#define SWI_CORE_PLATFORM_H

#include <fenv.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum { NO_FILE, ORDINARY_FILE, FOLDER, PIPE_OR_DEVICE } file_kind;

typedef struct {
    file_kind kind;
    uint64_t size; /* in bytes */
} file_facts;

/* Links are followed. */
file_facts swi_file_facts(const char *path);

/* The part of a path that follows its folder. */
const char *swi_file_name(const char *path);

/* TO_CREATE fails with EEXIST if the name is taken. TO_UPDATE keeps the bytes that are there. */
typedef enum { TO_READ, TO_WRITE, TO_CREATE, TO_UPDATE } file_access;

/* A binary stream, or NULL. */
FILE *swi_file_open(const char *path, file_access access);

/* The path with its links followed, to be freed, or NULL. The file must exist. */
char *swi_file_resolve(const char *path);

/* Waits until a flushed stream has reached the disk, if that disk can tell. */
bool swi_file_sync(FILE *stream);

/* Renames a file in one move, over any other of that name, and waits until the disk has the new
 * name, if it can tell. Windows refuses while another program keeps that other file open. */
bool swi_file_replace(const char *from, const char *to);

bool swi_file_remove(const char *path);

/* The text of an errno value. */
void swi_describe_error(int error_number, char *text, size_t capacity);

/* strtod(), correctly rounded. */
double swi_nearest_double(const char *text);

/* Memory that free() releases. It starts on a multiple of `alignment` where the system can do both,
 * which Windows cannot. The size is a multiple of the alignment. */
void *swi_try_to_align(size_t alignment, size_t size);

/* The thread takes no signals, so that the host's handlers run on the host's threads. */
bool swi_start_thread(pthread_t *thread, void *(*work)(void *), void *argument);

typedef struct {
    fenv_t environment;
    unsigned sse_control; /* only for MinGW */
} fp_mode;

/* Sets rounding to nearest, no traps and no flushing to zero, and returns the former mode. */
fp_mode swi_enter_standard_fp_mode(void);
void swi_restore_fp_mode(const fp_mode *former);

#endif
