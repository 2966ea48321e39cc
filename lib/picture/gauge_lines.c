#include "picture/gauge_lines.h"

#include "core/memory.h"
#include "core/name_table.h"
#include "formats/read/number.h"
#include "formats/read/text.h"
#include "formats/write/quote.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* `table` has room for the times and one field. */
static swe_status add_field(const swe_stepper *stepper, const char *name, const char *field,
                            double *table, size_t count, envelope *line) {
    TRY(swe_stepper_get_gauge(stepper, name, "time", table, count, &count));
    TRY(swe_stepper_get_gauge(stepper, name, field, table + count, count, &count));
    for (size_t k = 0; k < count; k++)
        swi_envelope_add(line, (timed_value){table[k], table[count + k]});
    return SWE_OK;
}

swe_status swi_lines_of_records(const swe_stepper *stepper, gauge_lines *lines, size_t count) {
    for (size_t k = 0; k < count; k++) {
        const char *name = swe_stepper_gauge_name(stepper, k);
        size_t records = 0;
        TRY(swe_stepper_get_gauge(stepper, name, "time", NULL, 0, &records));
        double *table = swi_allocate(records, 2 * sizeof *table);
        if (!table) return SWE_NO_MEMORY;
        swe_status status = add_field(stepper, name, "level", table, records, &lines[k].level);
        if (status == SWE_OK)
            status = add_field(stepper, name, "discharge", table, records, &lines[k].discharge);
        free(table);
        TRY(status);
    }
    return SWE_OK;
}

enum { TIME, NAME, DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, DISCHARGE, COLUMNS };
enum { LONGEST_ROW = 1 << 20 };

#define HEADER "time,name,depth,level,velocity_x,velocity_y,discharge"

typedef struct {
    const char *path;
    FILE *file;
    char *piece; /* of LONGEST_ROW bytes and a zero */
    size_t line;
    char *names[MOST_DRAWN_GAUGES]; /* as the table spells them */
    name_table places;
    gauge_lines *lines;
} table_reader;

/* Ends each field with a zero, and returns their count. */
static size_t split_row(char *row, const char *fields[COLUMNS]) {
    size_t count = 0;
    bool is_quoted = false;
    for (fields[count++] = row; *(row += strcspn(row, "\",")); row++) {
        is_quoted ^= *row == '"';
        if (is_quoted || *row == '"') continue;
        if (count == COLUMNS) return count + 1;
        *row = '\0';
        fields[count++] = row + 1;
    }
    return count;
}

/* A run that failed is drawn too. */
static bool read_number(const char *text, double *value) {
    if (swi_parse_number(text, strlen(text), value)) return true;
    const bool is_negative = *text == '-', is_infinite = strcmp(text + is_negative, "inf") == 0;
    *value = !is_infinite ? NAN : is_negative ? -INFINITY : INFINITY;
    return is_infinite || strcmp(text, "nan") == 0;
}

static swe_status add_row(const table_reader *reader, char *row) {
    const char *fields[COLUMNS];
    if (split_row(row, fields) != COLUMNS)
        return BAD_LINE(reader->path, reader->line, "the row does not have %d fields", COLUMNS);
    const size_t gauge = swi_name_table_place(&reader->places, fields[NAME]);
    if (gauge == SIZE_MAX) return SWE_OK;
    static const int drawn[] = {TIME, LEVEL, DISCHARGE};
    double values[COLUMNS] = {0};
    for (size_t k = 0; k < COUNT_OF(drawn); k++) {
        const char *text = fields[drawn[k]];
        if (!read_number(text, &values[drawn[k]]))
            return BAD_LINE(reader->path, reader->line, "'%.60s' is not a number", text);
    }
    gauge_lines *lines = &reader->lines[gauge];
    swi_envelope_add(&lines->level, (timed_value){values[TIME], values[LEVEL]});
    swi_envelope_add(&lines->discharge, (timed_value){values[TIME], values[DISCHARGE]});
    return SWE_OK;
}

static swe_status take_row(table_reader *reader, char *row, char *end) {
    end[end > row && end[-1] == '\r' ? -1 : 0] = '\0';
    if (++reader->line > 1) return *row ? add_row(reader, row) : SWE_OK;
    if (strcmp(row, HEADER) == 0) return SWE_OK;
    return BAD_LINE(reader->path, 1, "a table of gauges' records starts with '" HEADER "'");
}

/* The line end that is not within quotes, or NULL. */
static char *end_of_row(char *row) {
    for (bool is_quoted = false; *(row += strcspn(row, "\"\n")); row++) {
        is_quoted ^= *row == '"';
        if (*row == '\n' && !is_quoted) return row;
    }
    return NULL;
}

/* A last row without its end may be half written, and is left out. */
static swe_status read_rows(table_reader *reader) {
    for (size_t held = 0, added = 1; added > 0;) {
        added = fread(reader->piece + held, 1, LONGEST_ROW - held, reader->file);
        reader->piece[held += added] = '\0';
        char *row = reader->piece;
        for (char *end; (end = end_of_row(row)); row = end + 1) TRY(take_row(reader, row, end));
        held -= (size_t)(row - reader->piece);
        if (held == LONGEST_ROW)
            return BAD_LINE(reader->path, reader->line + 1, "the row has no end");
        memmove(reader->piece, row, held);
    }
    if (!ferror(reader->file)) return SWE_OK;
    swi_set_file_message("read", reader->path, errno);
    return SWE_FILE_ERROR;
}

static swe_status read_table(table_reader *reader, const swe_stepper *stepper, size_t count) {
    TRY(swi_name_table_reserve(&reader->places, count));
    for (size_t k = 0; k < count; k++) {
        reader->names[k] = swi_csv_field(swe_stepper_gauge_name(stepper, k));
        if (!reader->names[k]) return SWE_NO_MEMORY;
        swi_name_table_add(&reader->places, reader->names[k]);
    }
    TRY(swi_open_any_size(reader->path, &reader->file, &(uint64_t){0}));
    TRY(read_rows(reader));
    for (size_t k = 0; k < count; k++)
        if (reader->lines[k].level.count > 0) return SWE_OK;
    return BAD_FILE(reader->path, "it has no row of any gauge that is drawn");
}

swe_status swi_lines_of_table(const swe_stepper *stepper, const char *path, gauge_lines *lines,
                              size_t count) {
    table_reader reader = {path, .piece = swi_allocate(LONGEST_ROW + 1, 1), .lines = lines};
    const swe_status status = reader.piece ? read_table(&reader, stepper, count) : SWE_NO_MEMORY;
    if (reader.file) (void)fclose(reader.file);
    for (size_t k = 0; k < count; k++) free(reader.names[k]);
    free(reader.places.slots);
    free(reader.piece);
    return status;
}
