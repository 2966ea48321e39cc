#include "formats/read/series.h"

#include <swe/io.h>

#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"

swe_status swi_series_rows_allocate(series_rows *rows, size_t count) {
    rows->count = count;
    rows->times = swi_allocate(count, sizeof *rows->times);
    rows->values = swi_allocate(count, sizeof *rows->values);
    return rows->times && rows->values ? SWE_OK : SWE_NO_MEMORY;
}

void swi_series_rows_release(series_rows *rows) {
    free(rows->times);
    free(rows->values);
}

swe_status swi_series_table_read(const char *path, csv_table *table, time_columns *clock,
                                 series_rows *rows) {
    TRY(swi_table_read(path, &swi_time_quantity, table));
    TRY(swi_series_rows_allocate(rows, table->row_count));
    TRY(swi_times_read(table, clock, rows->times));
    rows->dated = clock->dated;
    rows->origin = clock->origin;
    rows->first_line = table->rows[0].line;
    rows->last_line = table->rows[table->row_count - 1].line;
    return SWE_OK;
}

swe_status swi_series_rows_read(const char *path, const column_quantity *wanted, bool has_start,
                                series_rows *rows) {
    SCOPED_TABLE(table);
    time_columns clock;
    TRY(swi_series_table_read(path, &table, &clock, rows));
    column_quantity held = *wanted;
    held.is_in_series = true;
    const size_t taken[] = {clock.time, clock.date};
    if (held.kind == RAIN_RATE) return swi_rain_read(&table, &held, taken, has_start, rows);
    size_t column = 0;
    TRY(swi_column_find_values(&table, &held, taken, &column));
    return swi_column_numbers(&table, column, &held, rows->values);
}

swe_status swe_series_read(const char *path, const char *quantity, double *times, double *values,
                           size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(times);
    if (capacity > 0) REQUIRE(values);
    static const char *const quantities[] = {"level", "depth",  "head",   "discharge", "inflow",
                                             "rain",  "wind_x", "wind_y", NULL};
    size_t index = 0;
    TRY(swi_find_name("quantity", quantity, swi_name_in_array, quantities, &index));

    SCOPED_BY(swi_series_rows_release) series_rows rows = {0};
    TRY(swi_series_rows_read(path, swi_named_quantity(quantity), false, &rows));
    for (size_t row = 0; row < rows.count && row < capacity; row++) {
        times[row] = rows.times[row];
        values[row] = rows.values[row];
    }
    *found = rows.count;
    return SWE_OK;
}
