/* A CSV file of swe-run's own. It is written as a draft, and once it has its name it grows only by
 * whole rows. The first error in writing is kept until the table is next flushed. */
#ifndef SWE_RUN_TABLE_H
#define SWE_RUN_TABLE_H

#include "folder.h"
#include "formats/read/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

/* It starts as all zeros, which is a table that is not open. */
typedef struct {
    FILE *file;
    path name, draft;   /* the latter is empty once the table has its name */
    off_t length;       /* of the rows that have been written */
    LIST_OF(char) rows; /* that have not */
    int error;
    bool has_failed; /* and has said so */
} table;

bool open_table(table *made, const path *name);

/* These add a field and a comma. A number reads back to the same bits. */
void put_number(table *out, double value);
void put_text(table *out, const char *text);

void put_bytes(table *out, const char *bytes, size_t count);
void end_row(table *out);

/* Writes the waiting rows at any place of a draft, and returns their length. */
off_t write_rows_at(table *out, off_t place);

/* All of these do well on a table that is not open. Publishing gives the draft its name, and
 * syncing waits for the disk. Closing publishes it too, unless it has failed. */
bool flush_table(table *out);
bool sync_table(table *out);
bool publish_table(table *out);
bool close_table(table *out);

/* Closes a table, and removes it if it is still a draft. */
void abandon_table(table *out);

/* swi_visit_rows(), with a complaint if it fails. An empty path has no rows. */
bool visit_rows(const char *table_path, row_visitor visit, void *context);

static inline double time_in(const table_row *row) { return strtod(row->text, NULL); }

#endif
