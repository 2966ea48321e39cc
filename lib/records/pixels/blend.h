/* The water on a window of pixels. The planes of the cells round a pixel are blended, so that a
 * sloping river has no steps. */
#ifndef SWI_RECORDS_PIXELS_BLEND_H
#define SWI_RECORDS_PIXELS_BLEND_H

#include "records/pixels/surface.h"

/* The cells that some rows of pixels need, and the pixels of each. It starts as zeros. */
typedef struct {
    const raster *grid;
    const pixel_window *window;
    size_t first, count;    /* among the held cells */
    size_t *starts, *owned; /* a cell's pixels are owned[starts[k]] up to owned[starts[k + 1]] */
    ground_pixel *ground;   /* room for those of any one */
} pixel_groups;

/* A pixel's owner may be a neighbour of the cell over it, and is blended with its own neighbours.
 */
enum { BLENDING_REACH = 2 };

/* The window must have every pixel of the cells of these rows. Free them even after a failure. */
swe_status swi_group_pixels(const raster *grid, const pixel_window *window, row_range cell_rows,
                            pixel_groups *groups);
void swi_free_pixel_groups(pixel_groups *groups);

typedef struct {
    cell_surface surface;
    double carried[2]; /* any two speeds of the cell */
} cell_sample;

/* One for each of the cells, in a new array; or NULL. Their speeds are left as zero. */
cell_sample *swi_fit_cells(const pixel_groups *groups, const cell_masses *masses,
                           bool with_conveyance);

typedef struct {
    double depth, level;
    double carried[2]; /* those speeds on this pixel, if the cells have their conveyance */
} pixel_water;

/* The place among those cells of the owner of a pixel with data. */
static inline size_t owner_among(const pixel_groups *groups, size_t at) {
    return groups->window->map.owner[at] - groups->grid->mesh.first_cell - groups->first;
}

pixel_water swi_water_on_pixel(const pixel_groups *groups, const cell_sample *cells, size_t at);

#endif
