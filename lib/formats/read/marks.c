#include "formats/read/marks.h"

#include "formats/number.h"

static char doubtful_mark(const char *cell) { return swi_doubtful_mark(cell, strlen(cell)); }

/* Whether some number in the table has this mark where it can only be the decimal one. */
static bool is_proven(const csv_table *table, char mark) {
    for (const csv_record *row = table->rows; row < table->rows + table->row_count; row++) {
        const char *cell = row->cells;
        double unused = 0;
        for (size_t k = 0; k < row->used; k++, cell = cell_after(cell))
            if (strchr(cell, mark) && !doubtful_mark(cell) &&
                swi_parse_number(cell, strlen(cell), &unused))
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
    /* Between semicolons, 4.521 above 1.196 is a fixed format, but 800 above 1.200 is not. */
    return mark == '.' && is_in_every_row(table, column, mark);
}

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

swe_status swi_check_decimal_marks(const csv_table *table, size_t column) {
    TRY(check_mark(table, column, '.'));
    return check_mark(table, column, ',');
}
