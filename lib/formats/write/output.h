/* A file that appears whole or not at all. The first error in writing is kept until the file is
 * closed, so that a writer need check only once. */
#ifndef SWI_FORMATS_WRITE_OUTPUT_H
#define SWI_FORMATS_WRITE_OUTPUT_H

#include "core/team.h"

typedef struct output_file output_file;

/* `path` must last until the file is closed. */
swe_status swi_output_open(const char *path, output_file **file);

/* The same for a team. Rank zero writes the file; what the others write counts only in their turns.
 */
swe_status swi_output_open_for(swe_team *team, const char *path, output_file **file);

typedef void (*part_writer)(output_file *file, const void *source);
swe_status swi_output_in_turn(output_file *file, turns order, part_writer write,
                              const void *source);

/* Frees the file, and returns the outcome of it all. The file takes its name only if the writer's
 * own `status` is SWE_OK and every byte has reached the disk. */
swe_status swi_output_close(output_file *file, swe_status status);

void swi_output_bytes(output_file *file, const void *bytes, size_t count);
byte_sink swi_output_sink(output_file *file);
void swi_output_text(output_file *file, const char *text);

/* In the form of swi_format_number(). */
void swi_output_number(output_file *file, double value);

#endif
