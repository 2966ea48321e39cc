/* The pixels of a mesh, by windows of whole rows. */
#ifndef SWI_MESH_SUBGRID_WINDOWS_H
#define SWI_MESH_SUBGRID_WINDOWS_H

#include "mesh/subgrid/subgrid.h"

#include <swe/subgrid.h>

typedef struct {
    size_t first, end;
} row_range;

typedef struct {
    row_range rows;
    size_t columns;
    pixel_map map;
    double *roughness; /* NULL if it was not asked for, or is even */
    double *runoff;    /* NULL if it was not asked for: see runoff.c */
} pixel_window;

/* Of a row's first pixel in the window's arrays. */
static inline size_t row_in_window(const pixel_window *window, size_t row) {
    return (row - window->rows.first) * window->columns;
}

enum { WITH_ROUGHNESS = 1, WITH_RUNOFF = 2, WITH_CRESTS = 4 };

/* Calls `work` with a window that has at least these rows. The last one is kept for the next call,
 * and one thread at a time has it. */
typedef swe_status (*window_work)(const pixel_window *window, void *context);
swe_status swi_with_pixels(const swe_mesh *mesh, row_range rows, unsigned extras, window_work work,
                           void *context);

/* The same, for work that needs banks only in some columns of cells: see pixel_map. */
swe_status swi_with_some_pixels(const swe_mesh *mesh, row_range rows, const bool *is_needed,
                                unsigned extras, window_work work, void *context);

/* runoff.c: for some rows. It is right on those that are RUNOFF_REACH rows or more from a cut. */
enum { RUNOFF_REACH = 10 };
swe_status swi_find_runoff(const swe_mesh *mesh, const double *bed, size_t rows, double *runoff);

/* Within such work: lets a host fill in the depths on some of the window's rows. */
swe_status swi_ask_for_depths(const swe_mesh *mesh, const pixel_window *window, row_range rows,
                              swe_pixel_callback fill, void *data, double *depth);

/* The rows of the pixels that the cells of some rows of the whole may own: their own, and their
 * neighbours'. */
row_range swi_pixel_rows_of(const raster *grid, row_range cells);

/* The rows of the held cells that are within `reach` of those over some rows of pixels. */
row_range swi_cell_rows_over(const raster *grid, row_range pixels, size_t reach);

/* Checks a request for the values of some rows of pixels, which must be the process's own. */
swe_status swi_check_pixel_rows(const swe_mesh *mesh, size_t first_row, size_t rows,
                                const double *values, size_t count);

#define MESH_PIXEL_FIELDS "bed", "roughness", "cell", "crest"

#endif
