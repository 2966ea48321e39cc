/* Whether "1,200" or "1.200" in a table is a little over one, or over a thousand. */
#ifndef SWI_FORMATS_READ_MARKS_H
#define SWI_FORMATS_READ_MARKS_H

#include "formats/read/table.h"

/* Refuses a column of numbers unless every point and comma in it is surely a decimal mark. */
swe_status swi_check_decimal_marks(const csv_table *table, size_t column);

#endif
