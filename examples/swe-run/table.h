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

/* A number reads back to the same bits. */
void put_number(table *out, double value);
void put_text(table *out, const char *text);
void end_row(table *out);

/* A table that is not open closes well. */
bool close_table(table *out);

#endif
