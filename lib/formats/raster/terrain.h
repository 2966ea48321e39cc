/* A raster mesh from a mosaic. */
#ifndef SWI_FORMATS_RASTER_TERRAIN_H
#define SWI_FORMATS_RASTER_TERRAIN_H

#include "formats/raster/mosaic.h"
#include "formats/read/mesh.h"

/* A terrain on its own pixels, in metres. It starts as zeros. Free it even after a failure. */
typedef struct {
    mosaic mosaic; /* its `model` is their grid, and its `box` holds all that may have data */
    double dx, dy, degrees;
    size_t finest; /* the file that they are taken from */
    const tile_set *widest;
    unstated_heights in_fields;
    plane_xy *domain; /* in columns and rows; NULL if there is none */
    size_t domain_count;
} terrain_pixels;

static inline void free_terrain_pixels(terrain_pixels *t) {
    swi_mosaic_free(&t->mosaic);
    free(t->domain);
}

/* layout.c: opens the files, and chooses the system and the grid. It reads no pixel. */
swe_status swi_terrain_open(const swe_formats *formats, const swe_terrain *asked,
                            terrain_pixels *t);

/* The bed in any window, with NaN where there is no data and outside the domain. */
swe_status swi_terrain_window(terrain_pixels *t, cell_box window, double *bed);

/* A mesh with a cell for each pixel. Release it even after a failure. */
swe_status swi_terrain_make_mesh(terrain_pixels *t, swe_team *team, swe_mesh **mesh);

/* The pixels that such a mesh would have. It checks the first window that has data. */
swe_status swi_terrain_find_pixels(terrain_pixels *t, cell_box *whole);

/* Makes that mesh's checks on a window that has data. */
swe_status swi_terrain_check_window(terrain_pixels *t, cell_box window);

/* source.c: a mesh of coarse cells, which keeps the files open. It takes `subgrid` over. */
swe_status swi_terrain_make_subgrid(const swe_formats *formats, const swe_terrain *asked,
                                    swe_subgrid *subgrid, swe_mesh **mesh, terrain_notes *notes);

/* If its widest part was warped, notes the lines on which that part's sides lie in the mesh. */
swe_status swi_terrain_find_sides(const terrain_pixels *t, const swe_mesh *mesh,
                                  terrain_notes *notes);

/* Results should match their terrain pixel for pixel, so it is cropped only where that pays. */
static inline bool spares_many_cells(cell_box whole, cell_box part) {
    return area_of(whole) - area_of(part) > greater(1e6, 0.2 * area_of(whole));
}

#endif
