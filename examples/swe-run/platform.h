/* What swe-run does differently on Windows. There windows.manifest makes its arguments and the
 * names of its files UTF-8. */
#ifndef SWE_RUN_PLATFORM_H
#define SWE_RUN_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__MINGW32__) && !defined(__clang__) /* where "printf" means Microsoft's, before C99 */
#define PRINTF_LIKE __attribute__((format(gnu_printf, 1, 2)))
#else
#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))
#endif

/* Lets the console show UTF-8 and the progress bar, until the program ends. */
void prepare_console(void);

/* Whether the standard error is a terminal on which a line can be drawn again. */
bool can_redraw_line(void);

/* From now on, a first request to stop is only noted: Ctrl-C, or the signals of a scheduler. */
void catch_interruptions(void);
bool is_interrupted(void);

bool is_separator(char letter);

/* Of the start of a path that cannot be made: C: or \\server\share. */
size_t drive_length(const char *path);

/* It sets errno if it fails. */
bool create_folder(const char *path);

#endif
