/* A field on a mesh from a file: a raster in 2D, or a table along the reaches of a channel. */
#ifndef SWI_FORMATS_READ_FIELD_H
#define SWI_FORMATS_READ_FIELD_H

#include "core/name_table.h"
#include "formats/read/column.h"
#include "formats/read/heading.h"

#include <swe/channel.h>
#include <swe/format.h>
#include <swe/mesh.h>

#define ALL_REACHES SIZE_MAX

/* Fills an empty table, which ignores letter case. Free it even after a failure. */
swe_status swi_index_reaches(const swe_mesh *mesh, name_table *names);

/* The index of each row's reach, in a new array that the caller frees even after a failure. A table
 * without a 'reach' column is all of `usual`; if that is ALL_REACHES, a network needs the column.
 */
swe_status swi_reach_column_read(const csv_table *table, const swe_mesh *mesh, size_t usual,
                                 double **reaches);

/* The metres in the unit of heights that a file does not state, by the unit of its map. Zero where
 * that would be a guess. */
typedef struct {
    double on_feet, elsewhere;
} unstated_heights;

typedef struct {
    const swe_formats *formats;
    const char *path;
    const column_quantity *held; /* NULL if that is not known, as in swe_field_read() */
    unstated_heights heights;
    size_t reach;        /* in a channel only this is filled in, unless it is ALL_REACHES */
    const size_t *cells; /* in 2D only these need a value, unless it is NULL */
    size_t cell_count;
} field_request;

/* Gives the values in the quantity's default unit. Some quantities refuse a negative one. */
swe_status swi_field_read(const field_request *asked, const swe_mesh *mesh, double *values);

/* Fills in the cells of `only`, which may be ALL_REACHES, in the quantity's default unit. Values
 * are linear between rows and held beyond them, and a repeated chainage marks a jump. If `held` is
 * NULL there must be just one column of values. */
swe_status swi_profile_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                            size_t only, double *values);

#endif
