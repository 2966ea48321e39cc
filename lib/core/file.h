/* Opening files to read, and writing files that appear whole or not at all. */
#ifndef SWI_CORE_FILE_H
#define SWI_CORE_FILE_H

#include "core/memory.h"
#include "core/team.h"

#include <stdio.h>

/* A stream that is only read, and is closed when it goes out of scope. */
static inline void close_file_at(FILE **file) {
    if (*file) (void)fclose(*file);
}
#define SCOPED_FILE SCOPED_BY(close_file_at) FILE

/* Opens an ordinary file to read. */
swe_status swi_open_any_size(const char *path, FILE **file, uint64_t *size);

/* The first error in writing is kept until the file is closed, so a writer need check only once. */
typedef struct output_file output_file;

/* `path` must last until the file is closed. */
swe_status swi_output_open(const char *path, output_file **file);

/* The same for a team. Rank zero writes the file, and the others' bytes are dropped. */
swe_status swi_output_open_for(swe_team *team, const char *path, output_file **file);

/* The same for a file that another library writes, under the name `draft`. That has the path's
 * extension, and is NULL on all but rank zero. */
swe_status swi_output_lend(swe_team *team, const char *path, output_file **file,
                           const char **draft);

/* Lets each rank in turn write its own part of the file. */
typedef void (*part_writer)(output_file *file, const void *source);
swe_status swi_output_in_turn(output_file *file, turns order, part_writer write,
                              const void *source);

/* Frees the file, and returns the outcome of it all. The file takes its name only if the writer's
 * own `status` is SWE_OK and every byte has reached the disk. */
swe_status swi_output_close(output_file *file, swe_status status);

void swi_output_bytes(output_file *file, const void *bytes, size_t count);
byte_sink swi_output_sink(output_file *file);
void swi_output_text(output_file *file, const char *text);

/* For a few lines of the library's own text. It must convert no double, for the locale's sake. */
PRINTF_LIKE_AT(2) void swi_output_format(output_file *file, const char *format, ...);

/* Waits until what another library has written to a file has reached the disk. */
swe_status swi_file_store(const char *path);

/* Puts a copy in a file's place. Whoever has the file open keeps the old one, and its locks. */
swe_status swi_file_renew(const char *path);

#endif
