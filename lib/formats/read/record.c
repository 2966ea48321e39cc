#include "formats/read/record.h"

#include "core/letters.h"

/* Copies up to the closing quote, and returns whether there was one. */
static bool copy_quoted(record_cursor *cursor, char **store) {
    for (cursor->at++; *cursor->at; cursor->at++) {
        if (*cursor->at == '"') {
            cursor->at++;
            if (*cursor->at != '"') return true;
        }
        cursor->line += *cursor->at == '\n';
        *(*store)++ = *cursor->at;
    }
    return false;
}

static bool at_end_of_cell(const record_cursor *cursor) {
    return !*cursor->at || *cursor->at == '\n' || *cursor->at == cursor->separator;
}

static void take_cell(record_cursor *cursor, char **store, csv_record *record) {
    char *cell = *store, *end = cell;
    while (is_blank(*cursor->at) && !at_end_of_cell(cursor)) cursor->at++;
    if (*cursor->at == '"' && !copy_quoted(cursor, &end)) record->unclosed = true;
    while (!at_end_of_cell(cursor)) *end++ = *cursor->at++;
    *end = '\0';

    const char *trimmed = trim(cell);
    size_t length = strlen(trimmed);
    memmove(cell, trimmed, length + 1);
    *store += length + 1;
    record->count++;
    if (length > 0) record->used = record->count;
}

csv_record swi_next_record(record_cursor *cursor, char **store) {
    csv_record record = {.cells = *store, .line = cursor->line};
    take_cell(cursor, store, &record);
    while (*cursor->at == cursor->separator) {
        cursor->at++;
        take_cell(cursor, store, &record);
    }
    if (*cursor->at == '\n') {
        cursor->at++;
        cursor->line++;
    }
    return record;
}

const char *swi_record_cell(const csv_record *record, size_t column) {
    if (column >= record->used) return "";
    const char *cell = record->cells;
    for (; column > 0; column--) cell = cell_after(cell);
    return cell;
}
