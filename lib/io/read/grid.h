/* ESRI ASCII grids. */
#ifndef SWI_IO_READ_GRID_H
#define SWI_IO_READ_GRID_H

#include <swe/base.h>

typedef struct {
    size_t columns, rows;
    double dx, dy, west, south;
    double *values; /* from the south-west corner, as on a mesh; NaN for no data */
} esri_grid;

/* After a success the caller frees `values`. */
swe_status swi_grid_read(const char *path, esri_grid *grid);

#endif
