#include "formats/read/times.h"

#include <stdio.h>

#define ISO_FORM "such as 2024-01-31 23:59:00"

const column_quantity swi_time_quantity = {.kind = DURATION,
                                           .names = {"time", "t", "date", "datetime", "date time",
                                                     "date/time", "timestamp", "elapsed time"}};

static const column_quantity date_quantity = {.kind = NO_DIMENSION, .names = {"date"}};

static short_word time_text(const csv_table *table, const time_columns *columns, size_t row) {
    short_word joined;
    bool apart = columns->date != NO_COLUMN && columns->dated;
    (void)snprintf(joined.text, sizeof joined.text, "%s%s%s",
                   apart ? table_cell(table, row, columns->date) : "", apart ? " " : "",
                   table_cell(table, row, columns->time));
    return joined;
}

static bool parse_row(const csv_table *table, const time_columns *columns, size_t row,
                      date_order order, instant *when) {
    return swi_parse_instant(time_text(table, columns, row).text, order, when);
}

static size_t rows_in_order(const csv_table *table, const time_columns *columns, date_order order) {
    size_t row = 0;
    instant unused;
    while (row < table->row_count && parse_row(table, columns, row, order, &unused)) row++;
    return row;
}

/* Day and month are told apart by a row that fits only one order. */
static swe_status choose_order(const csv_table *table, const time_columns *columns,
                               date_order *order) {
    size_t day_first = rows_in_order(table, columns, DAY_FIRST);
    size_t month_first = rows_in_order(table, columns, MONTH_FIRST);
    size_t read = day_first > month_first ? day_first : month_first;
    if (read < table->row_count)
        return BAD_ROW(table, read, "'%s' is not a date and time " ISO_FORM,
                       time_text(table, columns, read).text);
    *order = day_first == read ? DAY_FIRST : MONTH_FIRST;
    for (size_t row = 0; day_first == month_first && row < table->row_count; row++) {
        instant one = {0}, other = {0};
        (void)parse_row(table, columns, row, DAY_FIRST, &one);
        (void)parse_row(table, columns, row, MONTH_FIRST, &other);
        if (one.seconds != other.seconds)
            return BAD_ROW(table, row,
                           "'%s' is ambiguous: the day or the month could be first; write "
                           "dates " ISO_FORM,
                           time_text(table, columns, row).text);
    }
    return SWE_OK;
}

static swe_status read_dates(const csv_table *table, time_columns *columns, double *times) {
    date_order order = DAY_FIRST;
    TRY(choose_order(table, columns, &order));
    for (size_t row = 0; row < table->row_count; row++) {
        instant when = {0};
        (void)parse_row(table, columns, row, order, &when);
        if (row == 0) columns->origin = when;
        if (when.zoned != columns->origin.zoned)
            return BAD_ROW(table, row, "some times have a time zone and some have none");
        times[row] = seconds_between(columns->origin, when);
    }
    return SWE_OK;
}

static swe_status read_durations(const csv_table *table, size_t column, double *times) {
    for (size_t row = 0; row < table->row_count; row++)
        if (!swi_parse_duration(table_cell(table, row, column), &times[row]))
            return BAD_ROW(table, row,
                           "'%.60s' is not a time; write hours, minutes and seconds such as "
                           "1:30:00, or a date " ISO_FORM,
                           table_cell(table, row, column));
    return SWE_OK;
}

/* Spreadsheets count days from 1900, and Unix counts seconds from 1970. */
static bool look_like_dates(const double *times, size_t count) {
    bool serial_days =
        times[0] > 20000 && times[0] < 80000 && count > 1 && times[1] <= times[0] + 1;
    return serial_days || times[0] > 1e7;
}

static swe_status read_numbers(const csv_table *table, const time_columns *columns,
                               bool has_date_column, double *times) {
    TRY(swi_column_numbers(table, columns->time, &swi_time_quantity, times));
    bool has_unit = *swi_column_unit(table, columns->time, &swi_time_quantity).text;
    if (has_unit || !(has_date_column || look_like_dates(times, table->row_count))) return SWE_OK;
    return BAD_ROW(table, 0,
                   "'%.60s' is ambiguous: it could be a date or a time of day kept as a number; "
                   "write dates " ISO_FORM ", or head the column 'time (s)'",
                   table_cell(table, 0, columns->time));
}

/* Only the shape, so that a date that does not exist is reported as a date. */
static bool is_written_as_date(const char *text) {
    const char *after = text + strspn(text, "0123456789");
    if (after == text) return false;
    if (*after == ' ') return is_letter(after[1]) && is_digit(text[strlen(text) - 1]);
    return is_one_of(*after, "-/") || (*after == '.' && strchr(after + 1, '.'));
}

swe_status swi_times_read(const csv_table *table, time_columns *columns, double *times) {
    *columns = (time_columns){0};
    TRY(swi_column_find(table, &swi_time_quantity, &columns->time));
    TRY(swi_column_look_for(table, &date_quantity, &columns->date));
    const char *first = table_cell(table, 0, columns->time);
    bool has_date_column = columns->date != NO_COLUMN, has_date = is_written_as_date(first);
    bool has_clock = strchr(first, ':');
    if (has_date || columns->date == columns->time) columns->date = NO_COLUMN;
    columns->dated = has_date || (has_clock && columns->date != NO_COLUMN);

    if (columns->dated) TRY(read_dates(table, columns, times));
    else if (has_clock) TRY(read_durations(table, columns->time, times));
    else TRY(read_numbers(table, columns, has_date_column, times));

    for (size_t row = 1; row < table->row_count; row++)
        if (times[row] < times[row - 1])
            return BAD_ROW(table, row, "the time falls from %s to %s",
                           time_text(table, columns, row - 1).text,
                           time_text(table, columns, row).text);
    return SWE_OK;
}
