/* The water on a window of pixels. The planes of the cells round a pixel are blended, so that a
 * sloping river has no steps. */
#ifndef SWI_RECORDS_PIXELS_BLEND_H
#define SWI_RECORDS_PIXELS_BLEND_H

#include "records/pixels/lines.h"
#include "records/pixels/surface.h"

/* The cells that some rows of pixels need, and the pixels of each. It starts as zeros. */
typedef struct {
    const raster *grid;
    const pixel_window *window;
    size_t first, count;    /* among the held cells */
    size_t *starts, *owned; /* a cell's pixels are owned[starts[k]] up to owned[starts[k + 1]] */
    size_t most;            /* in any one */
    parted_window parted;
} pixel_groups;

/* A pixel may show a neighbour of the cell over it, which is blended with its own neighbours. */
enum { BLENDING_REACH = 2 };

/* The window must have every pixel of the cells of these rows. Free them even after a failure. */
swe_status swi_group_pixels(const raster *grid, const structure_set *structures,
                            const pixel_window *window, row_range cell_rows, pixel_groups *groups);
void swi_free_pixel_groups(pixel_groups *groups);

/* The ground of the k-th of those cells. `room` is for the most pixels. */
cell_ground swi_ground_of_cell(const pixel_groups *groups, size_t k, ground_pixel *room);

typedef struct {
    cell_surface surface;
    double carried[2]; /* any two speeds of the cell */
    double spilled[2]; /* the same for what spills into it, at a depth of one metre */
} cell_sample;

/* The place among those cells of the one whose water a pixel with data shows. */
static inline size_t shown_among(const pixel_groups *groups, size_t at) {
    return groups->parted.shown.map.owner[at] - groups->grid->mesh.first_cell - groups->first;
}

/* A cell near a pixel: how many columns and rows it is from the one shown, and its weight. */
typedef struct {
    const cell_sample *cell;
    double x, y, weight;
} partner;

/* The cell shown, and the three towards the pixel as far as they share its surface. */
typedef struct {
    ground_pixel pixel;
    partner all[4];
    size_t count;
} partners;

partners swi_find_partners(const pixel_groups *groups, const cell_sample *cells, size_t at);

typedef struct {
    double depth, level;
    double carried[2]; /* those speeds on this pixel, if the cells have their conveyance */
} pixel_water;

pixel_water swi_water_on_pixel(const pixel_groups *groups, const cell_sample *cells, size_t at);

#endif
