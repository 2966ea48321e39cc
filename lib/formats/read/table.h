/* CSV tables as people and spreadsheets save them. column.h reads their columns. */
#ifndef SWI_FORMATS_READ_TABLE_H
#define SWI_FORMATS_READ_TABLE_H

#include "formats/read/heading.h"
#include "formats/read/text.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
    char *cells;  /* `count` strings, one after another, trimmed and without their quotes */
    size_t count; /* at least one */
    size_t used;  /* up to the last that is not empty */
    size_t line;
    bool unclosed; /* a quote ran to the end of the text */
} csv_record;

/* A record's cell, which is empty beyond its last. */
const char *swi_record_cell(const csv_record *record, size_t column);

/* Walks a record's cells in linear time. */
static inline const char *cell_after(const char *cell) { return cell + strlen(cell) + 1; }

typedef struct {
    const char *path; /* borrowed */
    char separator;
    csv_record header;
    csv_record units; /* a row of them below the header; all empty if there is none */
    csv_record *rows; /* at least one, and none of them empty */
    size_t row_count, row_capacity;
    char *store;
} csv_table;

/* Reads a table. Its header is told from any titles above it by naming `key`, a quantity whose
 * values are numbers or dates. Release the table even after a failure. */
swe_status swi_table_read(const char *path, const column_quantity *key, csv_table *table);

/* The same, where the key's column may be the only one. */
swe_status swi_list_read(const char *path, const column_quantity *key, csv_table *table);

/* The same, where no name marks the header: it is the first line with three columns or more. */
swe_status swi_bare_table_read(const char *path, csv_table *table);

void swi_table_release(csv_table *table);
#define SCOPED_TABLE(name) SCOPED_BY(swi_table_release) csv_table name = {0}

static inline const char *table_cell(const csv_table *table, size_t row, size_t column) {
    return swi_record_cell(&table->rows[row], column);
}

#define BAD_ROW(table, row, ...) BAD_LINE((table)->path, (table)->rows[row].line, __VA_ARGS__)
#define BAD_HEADER(table, ...) BAD_LINE((table)->path, (table)->header.line, __VA_ARGS__)

#endif
