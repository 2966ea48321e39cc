/* A CSV file of swe-run's own. Errors in writing are found when it is closed. */
#ifndef SWE_RUN_TABLE_H
#define SWE_RUN_TABLE_H

#include "folder.h"

#include <stdio.h>

typedef struct {
    FILE *file; /* NULL unless it is open */
    path name;
    bool row_begun;
} table;

bool open_table(table *made, const char *folder, const char *name);

/* Opens a table whose rows start with their times, to add to those up to `time`. The later ones go.
 * `has_header` is false if there was no such table. */
bool reopen_table(table *made, const char *folder, const char *name, double time, bool *has_header);

/* A number reads back to the same bits. */
void put_number(table *out, double value);
void put_text(table *out, const char *text);
void end_row(table *out);

/* These do well on a table that is not open. */
bool flush_table(table *out);
bool close_table(table *out);

#endif
