/* A text file, a piece at a time, as swi_text_load() would give it whole. */
#ifndef SWI_FORMATS_READ_STREAM_H
#define SWI_FORMATS_READ_STREAM_H

#include "formats/read/encoding.h"

#include <stdio.h>

typedef struct text_stream text_stream;

/* Reads the file through to check it, and finds the length of its text. `path` must last until the
 * stream is closed. */
swe_status swi_stream_open(const char *path, text_stream **stream, size_t *length);

/* Returns `status`, or else a failure that the stream has had since it was opened. */
swe_status swi_stream_close(text_stream *stream, swe_status status);

void swi_stream_rewind(text_stream *stream);

/* Fills all but a character's room of `text`, or takes what is left, and ends it with a zero.
 * Returns its length: zero at the end, or after a failure. */
size_t swi_stream_read(text_stream *stream, char *text, size_t room);

/* Opens an ordinary file within the limit of size. */
swe_status swi_open_to_read(const char *path, FILE **file, size_t *size);

#endif
