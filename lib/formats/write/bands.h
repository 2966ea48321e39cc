/* Sends a field to a provider, in bounded memory. A raster goes in bands of whole rows, from
 * the north. Polygons go in their order, as rows of one cell. */
#ifndef SWI_FORMATS_WRITE_BANDS_H
#define SWI_FORMATS_WRITE_BANDS_H

#include "formats/view.h"

typedef struct {
    size_t columns, rows;
    size_t band_rows; /* the most in one band */
    own_cells own;
    swe_team *team;
    raster_shape grid; /* all zeros for polygons */
} band_layout;

/* Of a mesh's cells; and of its maps, which are on its pixels if it has any. */
band_layout swi_band_layout(const swe_mesh *mesh);
band_layout swi_map_layout(const swe_mesh *mesh);

static inline size_t rows_in_band(const band_layout *layout, size_t first_row) {
    const size_t left = layout->rows - first_row;
    return left < layout->band_rows ? left : layout->band_rows;
}

typedef struct {
    /* On every process: gives the values of some of its own cells. */
    void (*read)(const void *context, size_t first, double *values, size_t count);
    /* On rank zero. */
    swe_status (*write)(const void *context, size_t first_row, size_t rows, double *values);
    const void *context;
} band_callbacks;

/* A collective phase. Only rank zero learns of a failure to write. */
swe_status swi_write_bands(const band_layout *layout, band_callbacks callbacks);

/* GDAL's six numbers, for a raster whose rows come from the north. */
void swi_north_up_transform(const raster_shape *grid, double transform[6]);

#endif
