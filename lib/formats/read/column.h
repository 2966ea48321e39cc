/* Finding a table's columns, and reading them as numbers in SI units. */
#ifndef SWI_FORMATS_READ_COLUMN_H
#define SWI_FORMATS_READ_COLUMN_H

#include "formats/read/table.h"

#define NO_COLUMN SIZE_MAX

/* Finds the column named for a quantity, or gives NO_COLUMN. Two that match alike are an error. */
swe_status swi_column_look_for(const csv_table *table, const column_quantity *wanted,
                               size_t *column);

/* The same, where it is an error if there is none. */
swe_status swi_column_find(const csv_table *table, const column_quantity *wanted, size_t *column);

/* Finds the column named for a quantity, or else the only one but the two that are taken. Either
 * of those may be NO_COLUMN. */
swe_status swi_column_find_values(const csv_table *table, const column_quantity *wanted,
                                  const size_t taken[2], size_t *column);

/* The unit that the heading or the row of units gives a column; empty if neither does. */
short_word swi_column_unit(const csv_table *table, size_t column, const column_quantity *held);

/* Fills in a value for each row. A code for missing data is an error: see gaps.h. */
swe_status swi_column_numbers(const csv_table *table, size_t column, const column_quantity *held,
                              double *values);

/* Finds a column and reads it, into a new array that the caller frees even after a failure. */
swe_status swi_column_read(const csv_table *table, const column_quantity *wanted, double **values);

/* The same, but leaves `values` alone if there is no such column. */
swe_status swi_column_read_if_there(const csv_table *table, const column_quantity *wanted,
                                    double **values);

#endif
