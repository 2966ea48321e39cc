/* Text files, however they were saved. Every reader starts here. */
#ifndef SWI_FORMATS_READ_TEXT_H
#define SWI_FORMATS_READ_TEXT_H

#include "core/error.h"

/* Loads a file in UTF-8, UTF-16 or Windows-1252 as a UTF-8 string, to be freed. Line ends become
 * '\n', no-break spaces become spaces, the typographic minus becomes '-', and invisible marks go.
 */
swe_status swi_text_load(const char *path, char **text);

/* Loads a file as it is, with a zero after its bytes, to be freed. */
swe_status swi_bytes_load(const char *path, char **bytes, size_t *count);

/* Puts the file and line before the present message. Line zero stands for the whole file. */
void swi_blame_line(const char *path, size_t line);

/* Sets a message about a file's content, and yields its status. */
#define BAD_LINE(path, line, ...)                                                                  \
    (swi_set_message(__VA_ARGS__), swi_blame_line(path, line), (swe_status)SWE_BAD_FILE)
#define BAD_FILE(path, ...) BAD_LINE(path, 0, __VA_ARGS__)

#endif
