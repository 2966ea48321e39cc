/* Rain from a table of rates, of depths for each interval, or of cumulative depths. */
#ifndef SWI_FORMATS_READ_RAIN_H
#define SWI_FORMATS_READ_RAIN_H

#include "formats/read/series.h"
#include "formats/read/table.h"

/* Gives rates to a series that has the table's times, which are in the `taken` columns. Depths
 * become a rate that is even over each interval, with a jump at each end. */
swe_status swi_rain_read(const csv_table *table, const column_quantity *rate, const size_t taken[2],
                         bool has_start, series_rows *rows);

#endif
