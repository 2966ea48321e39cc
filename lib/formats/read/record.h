/* Splitting CSV text into records and cells, as in RFC 4180 but with any separator. */
#ifndef SWI_FORMATS_READ_RECORD_H
#define SWI_FORMATS_READ_RECORD_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *at;
    size_t line;
    char separator;
} record_cursor;

typedef struct {
    char *cells;  /* `count` strings, one after another, trimmed and without their quotes */
    size_t count; /* at least one */
    size_t used;  /* up to the last that is not empty */
    size_t line;
    bool unclosed; /* a quote ran to the end of the text */
} csv_record;

/* Takes the next record. Its cells go to `*store`, which moves on by no more than the cursor does,
 * plus one at the end of the text. */
csv_record swi_next_record(record_cursor *cursor, char **store);

/* A record's cell, which is empty beyond its last. */
const char *swi_record_cell(const csv_record *record, size_t column);

/* Walks a record's cells in linear time. */
static inline const char *cell_after(const char *cell) { return cell + strlen(cell) + 1; }

#endif
