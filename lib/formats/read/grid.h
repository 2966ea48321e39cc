/* ESRI ASCII grids. */
#ifndef SWI_FORMATS_READ_GRID_H
#define SWI_FORMATS_READ_GRID_H

#include <swe/team.h>

#include <stdlib.h>

/* Counted from the south. */
typedef struct {
    size_t first, count;
} row_band;

typedef struct {
    size_t columns, rows;
    double dx, dy, west, south;
    size_t first_line; /* of the values, if each row has one line; or else zero */
    row_band kept;
    double *values; /* of those rows, from the south-west, as on a mesh; NaN for no data */
} esri_grid;

static inline void free_grid(esri_grid *grid) { free(grid->values); }

#define ALL_ROWS ((row_band){0, SIZE_MAX})

/* Keeps the wanted rows; or for a team of several, a band for each process with about as many
 * values in each. Free the grid even after a failure. */
swe_status swi_grid_read(const char *path, swe_team *team, row_band wanted, esri_grid *grid);

/* Fails, since the kept value at `index` is a code for missing data that the header lacks. */
swe_status swi_grid_refuse_gap(const char *path, const esri_grid *grid, size_t index);

/* For messages, which count from the top of the file: the row of the kept value at `index`. */
static inline size_t row_in_file(const esri_grid *grid, size_t index) {
    return grid->rows - grid->kept.first - index / grid->columns;
}

#endif
