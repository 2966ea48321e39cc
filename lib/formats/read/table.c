#include "formats/read/table.h"

#include "core/letters.h"
#include "core/limits.h"
#include "core/memory.h"
#include "formats/number.h"

/* Text is split as in RFC 4180, but with any separator. */
typedef struct {
    const char *at;
    size_t line;
    char separator;
} record_cursor;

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

/* Takes the next record. Its cells go to `*store`, which moves on by no more than the cursor does,
 * plus one at the end of the text. */
static csv_record next_record(record_cursor *cursor, char **store) {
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

typedef struct {
    record_cursor start;
    size_t width; /* zero if no header has been found */
    size_t key_column;
} header_place;

static csv_record peek(record_cursor cursor, char *scratch) {
    return next_record(&cursor, &scratch);
}

/* Tries a line as the header, with the separator that gives it the most columns. */
static header_place try_header(record_cursor line, const column_quantity *key, char *scratch) {
    header_place best = {0};
    for (const char *separator = ";\t,"; *separator; separator++) {
        line.separator = *separator;
        csv_record record = peek(line, scratch);
        if (record.unclosed || record.used <= best.width) continue;
        heading_match closest = NO_MATCH;
        const char *cell = record.cells;
        for (size_t column = 0; column < record.used; column++, cell = cell_after(cell)) {
            heading_match match = swi_read_heading(cell, key).match;
            if (match <= closest) continue;
            closest = match;
            best = (header_place){line, record.used, column};
        }
    }
    return best;
}

static bool starts_data(record_cursor line, header_place header, char *scratch) {
    line.separator = header.start.separator;
    csv_record record = peek(line, scratch);
    return swi_starts_like_number(swi_record_cell(&record, header.key_column));
}

/* A title may name the key too, as in "Date,1 May", so the last such line above the data wins. */
static header_place find_header(const char *text, const column_quantity *key, char *scratch) {
    header_place found = {0};
    for (record_cursor line = {text, 1, ','}; *line.at && line.line <= LAST_HEADER_LINE;
         line.line++) {
        if (found.width > 1 && starts_data(line, found, scratch)) break;
        header_place here = try_header(line, key, scratch);
        if (here.width > 1 || here.width > found.width) found = here;
        line.at += strcspn(line.at, "\n");
        line.at += *line.at == '\n';
    }
    return found;
}

/* The first line that has several columns. */
static header_place first_header(const char *text, char *scratch) {
    header_place found = {0};
    for (record_cursor line = {text, 1, ','};
         *line.at && !found.width && line.line <= LAST_HEADER_LINE; line.line++) {
        for (const char *separator = ";\t,"; *separator; separator++) {
            line.separator = *separator;
            const size_t width = peek(line, scratch).used;
            if (width > 2 && width > found.width) found = (header_place){line, width, 0};
        }
        line.at += strcspn(line.at, "\n");
        line.at += *line.at == '\n';
    }
    return found;
}

/* In a lone column, a spreadsheet's error such as "#N/A" is a value, and a bad one. */
static bool is_comment(const csv_record *record) {
    return record->count == 1 && *record->cells == '#' &&
           !is_any(record->cells, WORDS("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"));
}

/* It must name a unit, or a row of data that only lacks its number would pass for one. */
static bool is_row_of_units(const csv_record *record, size_t key_column) {
    bool has_unit = false;
    const char *cell = record->cells;
    for (size_t column = 0; column < record->used; column++, cell = cell_after(cell)) {
        if (swi_starts_like_number(cell)) return false;
        has_unit = has_unit || swi_is_unit(cell);
    }
    const char *key = swi_record_cell(record, key_column);
    return *key ? swi_is_unit(key) : has_unit;
}

static swe_status check_row(const csv_table *table, const csv_record *row) {
    if (row->unclosed)
        return BAD_LINE(table->path, row->line, "a quote is opened and never closed");
    if (row->count > table->header.count && row->used > table->header.used)
        return BAD_LINE(table->path, row->line, "the row has %zu values, but the header has %zu%s",
                        row->used, table->header.used,
                        table->separator == ',' ? "; a comma within a value needs quotes" : "");
    return SWE_OK;
}

static swe_status read_rows(csv_table *table, header_place header) {
    record_cursor cursor = header.start;
    char *store = table->store;
    table->separator = cursor.separator;
    table->header = next_record(&cursor, &store);
    while (*cursor.at) {
        csv_record row = next_record(&cursor, &store);
        TRY(check_row(table, &row));
        if (row.used == 0 || is_comment(&row)) continue;
        if (!table->row_count && !table->units.used && is_row_of_units(&row, header.key_column)) {
            table->units = row;
            continue;
        }
        RESERVE(table->rows, table->row_capacity, table->row_count + 1);
        table->rows[table->row_count++] = row;
    }
    if (table->row_count == 0) return BAD_HEADER(table, "there is no row below the header");

    size_t last = table->row_count - 1;
    if (cursor.at[-1] != '\n' && last > 0 && table->rows[last].count < table->header.used &&
        table->rows[last - 1].count >= table->header.used)
        return BAD_ROW(table, last, "the file ends in the middle of a row: it is truncated");
    return SWE_OK;
}

static swe_status read_file(const char *path, const column_quantity *key, size_t least_width,
                            csv_table *table) {
    *table = (csv_table){.path = path};
    SCOPED char *text = NULL;
    TRY(swi_text_load(path, &text));
    MAKE_ARRAY(table->store, strlen(text) + 1);
    header_place header =
        key ? find_header(text, key, table->store) : first_header(text, table->store);
    if (header.width == 0 && !key) return BAD_FILE(path, "it has no line of several columns");
    if (header.width == 0)
        return BAD_FILE(table->path,
                        "no header names a '%s' column, between commas, semicolons or tabs",
                        key->names[0]);
    if (header.width < least_width)
        return BAD_LINE(table->path, header.start.line,
                        "the header has only one column; separate columns by commas, semicolons "
                        "or tabs");
    return read_rows(table, header);
}

swe_status swi_table_read(const char *path, const column_quantity *key, csv_table *table) {
    return read_file(path, key, 2, table);
}

swe_status swi_list_read(const char *path, const column_quantity *key, csv_table *table) {
    return read_file(path, key, 1, table);
}

swe_status swi_bare_table_read(const char *path, csv_table *table) {
    return read_file(path, NULL, 2, table);
}

void swi_table_release(csv_table *table) {
    free(table->rows);
    free(table->store);
}
