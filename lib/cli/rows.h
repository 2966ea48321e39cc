/* Reading back a table whose rows start with a time and a name, in bounded memory. */
#ifndef SWE_RUN_ROWS_H
#define SWE_RUN_ROWS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text; /* with its line end, and no zero after it */
    size_t length;
    const char *name; /* as it is spelled there, with the comma after it */
    size_t name_length;
} table_row;

double time_in(const table_row *row);

/* Visits each row below the header, but for a last one that a crash cut short. */
typedef void (*row_visitor)(void *context, const table_row *row);
bool visit_rows(const char *table_path, row_visitor visit, void *context);

#endif
