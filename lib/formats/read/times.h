/* The times of a table's rows: numbers, durations or dates. */
#ifndef SWI_FORMATS_READ_TIMES_H
#define SWI_FORMATS_READ_TIMES_H

#include "formats/read/column.h"
#include "formats/read/date.h"

extern const column_quantity swi_time_quantity;

typedef struct {
    size_t time, date; /* `date` is NO_COLUMN unless it has a column of its own */
    bool dated;
    instant origin; /* of dated rows: the first, which is time zero */
} time_columns;

/* Fills in each row's time in seconds, and checks that none is before the one above. */
swe_status swi_times_read(const csv_table *table, time_columns *columns, double *times);

#endif
