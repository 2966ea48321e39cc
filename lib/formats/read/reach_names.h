/* Naming the reaches of a network. */
#ifndef SWI_FORMATS_READ_REACH_NAMES_H
#define SWI_FORMATS_READ_REACH_NAMES_H

#include "core/name_table.h"
#include "formats/read/column.h"

#include <swe/channel.h>

#define ALL_REACHES SIZE_MAX

extern const column_quantity swi_reach_quantity;

/* Fills an empty index, whose slots the caller frees even after a failure. */
swe_status swi_index_reaches(const swe_mesh *mesh, name_table *names);

/* Finds a reach in any letter case, or suggests the nearest. */
swe_status swi_find_reach(const swe_mesh *mesh, const name_table *names, const char *name,
                          size_t *index);

/* The index of each row's reach, in a new array that the caller frees even after a failure. A table
 * without a 'reach' column is all of `usual`; if that is ALL_REACHES, a network needs the column.
 */
swe_status swi_reach_column_read(const csv_table *table, const swe_mesh *mesh, size_t usual,
                                 double **reaches);

#endif
