/* A series in time, from a table. */
#ifndef SWI_IO_READ_SERIES_H
#define SWI_IO_READ_SERIES_H

#include "io/read/date.h"
#include "io/read/quantity.h"

#include <swe/base.h>

typedef struct {
    double *times, *values;
    size_t count;
    bool dated;
    instant origin; /* of a dated series: its time zero */
} series_rows;

/* Release the series even after a failure. */
swe_status swi_series_rows_read(const char *path, const column_quantity *wanted, series_rows *rows);

/* Makes room for the rows, which start as zeros. */
swe_status swi_series_rows_allocate(series_rows *rows, size_t count);

void swi_series_rows_release(series_rows *rows);

#endif
