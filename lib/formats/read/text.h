/* Text files, however they were saved. Every reader starts here. */
#ifndef SWI_FORMATS_READ_TEXT_H
#define SWI_FORMATS_READ_TEXT_H

#include "core/error.h"
#include "core/platform.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* From the last point of a file's name on, or else the empty end of the path. */
static inline const char *extension_of(const char *file) {
    const char *point = strrchr(swi_file_name(file), '.');
    return point ? point : file + strlen(file);
}

/* Either may be NULL. */
static inline bool is_same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Loads a file in UTF-8, UTF-16 or Windows-1252 as a UTF-8 string, to be freed. Line ends become
 * '\n', no-break spaces become spaces, the typographic minus becomes '-', and invisible marks go.
 */
swe_status swi_text_load(const char *path, char **text);

/* A text file, a piece at a time, as swi_text_load() would give it whole. */

typedef struct text_stream text_stream;

/* Reads the file through to check it, and finds the length of its text. `path` must last until the
 * stream is closed. */
swe_status swi_stream_open(const char *path, text_stream **stream, size_t *length);

/* Returns `status`, or else a failure that the stream has had since it was opened. */
swe_status swi_stream_close(text_stream *stream, swe_status status);

/* A place between two pieces, to which a stream can go back. */
typedef struct {
    fpos_t read_to;
    long unread;
    size_t line;
    bool after_return;
} text_place;
text_place swi_stream_place(text_stream *stream);
void swi_stream_go_to(text_stream *stream, const text_place *place);

/* Fills all but a character's room of `text`, or takes what is left, and ends it with a zero.
 * Returns its length: zero at the end, or after a failure. */
size_t swi_stream_read(text_stream *stream, char *text, size_t room);

/* Loads a file as it is, with a zero after its bytes, to be freed. */
swe_status swi_bytes_load(const char *path, char **bytes, size_t *count);

/* Puts the file and line before the present message. Line zero stands for the whole file. */
void swi_blame_line(const char *path, size_t line);

/* Sets a message about a file's content, and yields its status. */
#define BAD_LINE(path, line, ...)                                                                  \
    (swi_set_message(__VA_ARGS__), swi_blame_line(path, line), (swe_status)SWE_BAD_FILE)
#define BAD_FILE(path, ...) BAD_LINE(path, 0, __VA_ARGS__)

#endif
