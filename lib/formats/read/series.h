/* A series in time, from a table. */
#ifndef SWI_FORMATS_READ_SERIES_H
#define SWI_FORMATS_READ_SERIES_H

#include "formats/read/times.h"

#include <swe/base.h>

typedef struct {
    double *times, *values;
    size_t count;
    bool dated;
    instant origin;               /* of a dated series: its time zero */
    size_t first_line, last_line; /* in its file */
} series_rows;

/* Rain comes as rates, whatever the table holds. `has_start` says that the caller has a date for
 * time zero, in place of the first row's. The rows start as zeros. Release them even after a
 * failure. */
swe_status swi_series_rows_read(const char *path, const column_quantity *wanted, bool has_start,
                                series_rows *rows);

/* Reads a series' table and its times, and leaves the values at zero. */
swe_status swi_series_table_read(const char *path, csv_table *table, time_columns *clock,
                                 series_rows *rows);

/* Makes room for the rows, which start as zeros. */
swe_status swi_series_rows_allocate(series_rows *rows, size_t count);

void swi_series_rows_release(series_rows *rows);

/* Gives rates to a series that has the table's times, which are in the `taken` columns. Depths
 * become a rate that is even over each interval, with a jump at each end. */
swe_status swi_rain_read(const csv_table *table, const column_quantity *rate, const size_t taken[2],
                         bool has_start, series_rows *rows);

#endif
