/* A raster that is laid over a mesh in 2D. */
#ifndef SWI_FORMATS_RASTER_OVERLAY_H
#define SWI_FORMATS_RASTER_OVERLAY_H

#include "formats/raster/mosaic.h"

/* Opens a mosaic of one file. Its sampler is then the caller's to set. */
swe_status swi_overlay_open(mosaic *m, const swe_formats *formats, const char *path,
                            const swe_mesh *mesh, bool has_heights);

/* Whether the file has the very cells of the mesh, by its numbers alone. */
bool swi_overlay_has_same_grid(const mosaic *m);

/* A value for each cell, with NaN in those that have none or are inactive. */
swe_status swi_overlay_read(mosaic *m, const swe_mesh *mesh, double *values);

/* Refuses those values if one is a code for missing data. Otherwise it makes them final. */
swe_status swi_overlay_check_gaps(mosaic *m, const swe_mesh *mesh, double *values);

/* Fails, since the file does not reach a cell; or with NO_CELL, any cell. */
swe_status swi_overlay_refuse_miss(const mosaic *m, const swe_mesh *mesh, size_t cell);

#endif
