#include "formats/read/column.h"

#include "core/memory.h"
#include "formats/number.h"
#include "formats/read/gaps.h"
#include "formats/read/table.h"

#include <math.h>
#include <stdio.h>

static const char *heading_of(const csv_table *table, size_t column) {
    return swi_record_cell(&table->header, column);
}

swe_status swi_column_look_for(const csv_table *table, const column_quantity *wanted,
                               size_t *column) {
    heading_match best = NO_MATCH;
    size_t rival = NO_COLUMN;
    *column = NO_COLUMN;
    const char *heading = table->header.cells;
    for (size_t k = 0; k < table->header.used; k++, heading = cell_after(heading)) {
        heading_match match = swi_read_heading(heading, wanted).match;
        if (match == NO_MATCH || match < best) continue;
        rival = match == best ? *column : NO_COLUMN;
        best = match;
        *column = k;
    }
    if (rival == NO_COLUMN) return SWE_OK;
    return BAD_HEADER(table, "both '%.60s' and '%.60s' could be the %s; name only one '%s'",
                      heading_of(table, rival), heading_of(table, *column), wanted->names[0],
                      wanted->names[0]);
}

static swe_status missing(const csv_table *table, const column_quantity *wanted) {
    char headings[MESSAGE_CAPACITY / 4] = "";
    size_t used = 0;
    for (size_t k = 0; k < table->header.used && used + 1 < sizeof headings; k++) {
        (void)snprintf(headings + used, sizeof headings - used, "%s'%s'", k ? ", " : "",
                       heading_of(table, k));
        used = strlen(headings);
    }
    return BAD_HEADER(table, "there is no '%s' column among %s", wanted->names[0], headings);
}

swe_status swi_column_find(const csv_table *table, const column_quantity *wanted, size_t *column) {
    TRY(swi_column_look_for(table, wanted, column));
    return *column == NO_COLUMN ? missing(table, wanted) : SWE_OK;
}

swe_status swi_column_find_values(const csv_table *table, const column_quantity *wanted,
                                  const size_t taken[2], size_t *column) {
    TRY(swi_column_look_for(table, wanted, column));
    if (*column != NO_COLUMN) return SWE_OK;
    size_t others = 0;
    const char *heading = table->header.cells;
    for (size_t k = 0; k < table->header.used; k++, heading = cell_after(heading))
        if (*heading && k != taken[0] && k != taken[1]) {
            others++;
            *column = k;
        }
    return others == 1 ? SWE_OK : missing(table, wanted);
}

static const char *unit_below(const csv_table *table, size_t column) {
    const char *unit = swi_record_cell(&table->units, column);
    return same_word(unit, "-") ? "" : unit;
}

short_word swi_column_unit(const csv_table *table, size_t column, const column_quantity *held) {
    column_heading heading = swi_read_heading(heading_of(table, column), held);
    const char *below = unit_below(table, column);
    bool in_doubt = !*heading.unit.text || heading.match == MATCH_WITH_SUFFIX;
    return in_doubt && *below ? lowered(below) : heading.unit;
}

static swe_status find_scale(const csv_table *table, size_t column, const column_quantity *held,
                             unit_scale *scale) {
    short_word unit = swi_column_unit(table, column, held);
    *scale = swi_default_unit(held->kind);
    if (*unit.text && !swi_find_unit(unit.text, held->kind, scale))
        return BAD_HEADER(table,
                          "unknown unit '%s' for the %s in column '%.60s'; give one of these in "
                          "brackets: %s",
                          unit.text, held->names[0], heading_of(table, column),
                          swi_unit_choices(held->kind));
    const char *below = unit_below(table, column);
    unit_scale second = *scale;
    if (*below && !(swi_find_unit(below, held->kind, &second) && second.times == scale->times &&
                    second.per == scale->per))
        return BAD_LINE(table->path, table->units.line,
                        "the unit '%.60s' disagrees with the heading '%.60s'", below,
                        heading_of(table, column));
    return SWE_OK;
}

static swe_status not_a_number(const csv_table *table, size_t row, size_t column) {
    const char *cell = table_cell(table, row, column), *heading = heading_of(table, column);
    if (!*cell) return BAD_ROW(table, row, "there is no value in column '%.60s'", heading);
    const char *digits = cell + is_one_of(*cell, "+-");
    bool grouped = is_digit(*digits) && !digits[strspn(digits, "0123456789.,' ")];
    return BAD_ROW(table, row, "'%.60s' in column '%.60s' is not a finite number%s", cell, heading,
                   grouped ? "; write it without thousands separators" : "");
}

/* Coordinates and times are not searched for gaps, since they may well start at −999. */
static bool is_coordinate(const column_quantity *held) {
    static const column_quantity coordinates = {.names = {"time", "x", "y", "chainage", "station"}};
    return swi_read_heading(held->names[0], &coordinates).match != NO_MATCH;
}

static size_t find_gap(const double *numbers, size_t rows, const column_quantity *held) {
    gap_search search = {.either_sign = held->is_in_series && held->is_gauged};
    size_t codes = 0;
    for (size_t row = 0; row < rows; row++) {
        const double beside[] = {row > 0 ? numbers[row - 1] : NAN,
                                 row + 1 < rows ? numbers[row + 1] : NAN};
        swi_gap_search_add(&search, row, numbers[row], beside, COUNT_OF(beside));
        codes += swi_is_gap_code(numbers[row], search.either_sign);
    }
    /* A series of nothing but codes is a dead gauge. In a bed it may be a flat sea floor. */
    const bool is_dead = held->is_in_series || is_below_any_bed(numbers[0]);
    return codes == rows && is_dead ? 0 : swi_gap_search_result(&search);
}

static swe_status refuse_gap(const csv_table *table, size_t row, size_t column) {
    return BAD_ROW(table, row,
                   "'%.60s' in column '%.60s' looks like a code for missing data; delete the row, "
                   "or give its value. If that is its value, change it by 0.01",
                   table_cell(table, row, column), heading_of(table, column));
}

/* "1,200" or "1.200" may be a little over one, or over a thousand. */
static char doubtful_mark(const char *cell) { return swi_doubtful_mark(cell, strlen(cell)); }

/* Whether some number in the table has this mark where it can only be the decimal one. */
static bool is_proven(const csv_table *table, char mark) {
    for (const csv_record *row = table->rows; row < table->rows + table->row_count; row++) {
        const char *cell = row->cells;
        for (size_t k = 0; k < row->used; k++, cell = cell_after(cell))
            if (strchr(cell, mark) && !doubtful_mark(cell) &&
                swi_parse_number(cell, strlen(cell), &(double){0}))
                return true;
    }
    return false;
}

static bool is_in_every_row(const csv_table *table, size_t column, char mark) {
    for (size_t row = 0; row < table->row_count; row++)
        if (!strchr(table_cell(table, row, column), mark)) return false;
    return true;
}

static bool is_decimal(const csv_table *table, size_t column, char mark) {
    bool customary = mark == (table->separator == ';' ? ',' : '.');
    if (is_proven(table, mark == '.' ? ',' : '.')) return customary && is_proven(table, mark);
    if (customary || is_proven(table, mark)) return true;
    /* Between semicolons, a point marks decimals only if every row of the column has one. */
    return mark == '.' && is_in_every_row(table, column, mark);
}

/* Refuses a column of numbers unless this mark is surely a decimal one wherever it stands. */
static swe_status check_mark(const csv_table *table, size_t column, char mark) {
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        if (doubtful_mark(cell) != mark) continue;
        if (is_decimal(table, column, mark)) break;
        return BAD_ROW(table, row,
                       "'%s' is ambiguous: its '%c' could mark decimals or thousands; write it "
                       "without thousands separators, or with a fourth decimal",
                       cell, mark);
    }
    return SWE_OK;
}

swe_status swi_column_numbers(const csv_table *table, size_t column, const column_quantity *held,
                              double *values) {
    unit_scale scale;
    TRY(find_scale(table, column, held, &scale));
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        double number = values[row] = NAN;
        if (!*cell && held->may_be_blank) continue;
        if (!swi_parse_number(cell, strlen(cell), &number) || isinf(to_si(number, scale)))
            return not_a_number(table, row, column);
        if (held->never_negative && number < 0)
            return BAD_ROW(table, row, "the %s is negative (%.60s)%s", held->names[0], cell,
                           swi_is_gap_code(number, false)
                               ? "; if that marks missing data, delete the row or give its value"
                               : "");
        values[row] = number;
    }
    const size_t gap = is_coordinate(held) ? NO_GAP : find_gap(values, table->row_count, held);
    if (gap != NO_GAP) return refuse_gap(table, gap, column);
    for (size_t row = 0; row < table->row_count; row++) values[row] = to_si(values[row], scale);
    TRY(check_mark(table, column, '.'));
    return check_mark(table, column, ',');
}

swe_status swi_column_read_if_there(const csv_table *table, const column_quantity *wanted,
                                    double **values) {
    size_t column = 0;
    TRY(swi_column_look_for(table, wanted, &column));
    return column == NO_COLUMN ? SWE_OK : swi_column_read(table, wanted, values);
}

swe_status swi_column_read(const csv_table *table, const column_quantity *wanted, double **values) {
    size_t column = 0;
    TRY(swi_column_find(table, wanted, &column));
    MAKE_ARRAY(*values, table->row_count);
    return swi_column_numbers(table, column, wanted, *values);
}
