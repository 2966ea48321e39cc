/* Rasters that are laid over one another, and read by windows on to a model's cells. A cell's value
 * does not depend on the window. */
#ifndef SWI_FORMATS_RASTER_MOSAIC_H
#define SWI_FORMATS_RASTER_MOSAIC_H

#include "formats/raster/sample.h"

/* Files that follow one another and line up. They are sampled as one, so that tiles have no seams.
 */
typedef struct {
    size_t first, end; /* among the files */
    georeference georef;
    cell_box box;
    bool is_on_cells; /* its grid is the model's */
    int64_t stride;   /* the cells between two control points, which alone are reprojected */
} tile_set;

/* It starts as zeros. Free it even after a failure. */
typedef struct {
    const swe_formats *formats;
    size_t count;
    map_source *sources;
    raster_file *files;
    cell_box *places; /* of each file, in its tile set */
    LIST_OF(tile_set) tile_sets;
    char *crs;          /* the model's */
    georeference model; /* over polygons, the map itself */
    cell_box box;       /* of the whole model on its grid; empty over polygons */
    sampler sampler;
} mosaic;

void swi_mosaic_free(mosaic *m);
#define SCOPED_MOSAIC(name) SCOPED_BY(swi_mosaic_free) mosaic name = {0}

/* The paths must last as long as it does. */
swe_status swi_mosaic_open(mosaic *m, const swe_formats *formats, const char *const *paths,
                           size_t count);

/* Notes which files have to be reprojected, once they are examined and `crs` is set. */
swe_status swi_mosaic_find_warped(mosaic *m);

/* Then, once the model's grid and box are set, makes it ready to be read. */
swe_status swi_mosaic_prepare(mosaic *m);

/* Whether both outer edges of a file lie within a hundredth of a cell of a grid's lines, as they do
 * when a header is rounded; and if so, which cells it covers. */
bool swi_is_aligned(const raster_file *file, const cell_grid *grid, cell_box *place);

/* These give NaN to a cell that has no data. */
swe_status swi_mosaic_read(mosaic *m, cell_box window, double *values);
swe_status swi_mosaic_read_polygons(mosaic *m, const swe_mesh *mesh, double *values);

/* blame.c: finds the pixel that gave a cell its value: the nearest that has it, or else the one
 * under the cell's centre. The pixel's file is NULL if there is none. */
swe_status swi_mosaic_find(mosaic *m, const swe_mesh *mesh, size_t cell, double value,
                           file_pixel *pixel);

/* For a cell that stands out on the mesh. Fails if its value is a code for missing data that the
 * file does not declare, as an absurd one always is. */
swe_status swi_mosaic_check_gap(mosaic *m, const swe_mesh *mesh, size_t cell, double value);

/* A collective phase, after the values of a first reading have passed the checks. */
swe_status swi_mosaic_needs_second_reading(mosaic *m, swe_team *team, bool *needs);

#endif
